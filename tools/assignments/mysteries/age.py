"""Assignment 2: the smoothness of the noise and the age of the solution, from snapshots."""

import numpy as np
from numpy.random import RandomState

from tools.assignments.modes import degrees, mode_variance, normal_fields
from tools.assignments.mystery import Answers, Data, Mistake, Mystery, Quantity, log_uniform

KAPPA = 255
SAMPLES = 8


class Age(Mystery):
    number = 2
    name = "age"
    quantities = (
        Quantity("alpha", r"the exponent $\alpha$", 0.15, relative=False),
        Quantity("t", "the time $t$", 0.30),
    )
    advice = "One straight line cannot fit a spectrum that bends. Plot the residuals of your fit."

    def __init__(self, rng: RandomState) -> None:
        self.alpha = rng.uniform(1, 5)
        self.t = log_uniform(rng, 5e-5, 1e-3)  # the spectrum bends between the degrees 22 and 100
        self.v = log_uniform(rng, 1, 1e4)

    def draw(self, rng: RandomState) -> Data:
        variances = self.v * mode_variance(degrees(1, KAPPA), self.alpha, self.t)
        return {"snapshots": normal_fields(rng, variances, SAMPLES).astype(np.float32)}

    def truth(self) -> Answers:
        return {"alpha": self.alpha, "t": self.t}

    def mistakes(self) -> list[Mistake]:
        return [
            Mistake(
                "no 1/(2 lambda)",
                "You gave the decay of the solution's high degrees. The heat flow has divided "
                "the variance of the noise by 2 lambda there.",
                {"alpha": self.alpha + 2},
            ),
            Mistake(
                "a sum over m",
                "A sum over the orders m is 2l + 1 times the variance of one mode.",
                {"alpha": self.alpha - 1},
            ),
            Mistake(
                "amplitude for variance",
                "The amplitude decays with the exponent alpha/2, and its square with alpha.",
                {"alpha": self.alpha / 2},
            ),
            Mistake(
                "kernel not squared",
                "The variance is the integral of the squared kernel, so it settles at the rate "
                "2 lambda, not lambda.",
                {"t": 2 * self.t},
            ),
        ]
