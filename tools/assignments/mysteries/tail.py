"""Assignment 3: the rate and the error of truncation, from samples that are truncated too."""

import math

import numpy as np
from numpy.random import RandomState

from tools.assignments.modes import degrees, mode_variance, normal_fields
from tools.assignments.mystery import Answers, Data, Mistake, Mystery, Quantity, log_uniform

T = 1.0
REFERENCE = 64
KAPPA = 48
SAMPLES = 100
FAR = 10_000


class Tail(Mystery):
    number = 3
    name = "tail"
    quantities = (
        # A fit against kappa instead of kappa + 1 is sound, but has a bias of up to 0.06.
        Quantity("rate", "the strong rate of truncation", 0.1, relative=False),
        Quantity("error", f"the strong error of the degree {KAPPA}", 0.08),
    )
    advice = "The tail decays slowly: check that your sum over the degrees has converged."

    def __init__(self, rng: RandomState) -> None:
        self.alpha = rng.uniform(0.6, 2)
        self.v = log_uniform(rng, 0.001, 1)

    def draw(self, rng: RandomState) -> Data:
        variances = self.v * mode_variance(degrees(1, REFERENCE), self.alpha, T)
        return {"samples": normal_fields(rng, variances, SAMPLES).astype(np.float32)}

    def squared_error(self, reference: int) -> float:
        ell = degrees(KAPPA + 1, reference)
        return self.v * float(np.sum((2 * ell + 1) * mode_variance(ell, self.alpha, T)))

    def truth(self) -> Answers:
        beyond = self.v * (FAR + 1) ** -self.alpha / self.alpha  # good to a relative 1/FAR
        return {"rate": self.alpha / 2, "error": math.sqrt(self.squared_error(FAR) + beyond)}

    def mistakes(self) -> list[Mistake]:
        return [
            Mistake(
                "reference for truth",
                f"You measured the distance to the degree {REFERENCE}. The degrees beyond it "
                "belong to the error too.",
                {"error": math.sqrt(self.squared_error(REFERENCE))},
            ),
            Mistake(
                "rate of the square",
                "Your rate is that of the squared error, which is twice the strong rate.",
                {"rate": self.alpha},
            ),
            Mistake(
                "no root",
                "The strong error is the root of the mean square.",
                {"error": self.truth()["error"] ** 2},
            ),
            Mistake(
                "no 2l + 1",
                "Each degree has 2l + 1 modes, and all of them count in the norm.",
                {"rate": (self.alpha + 1) / 2},
            ),
        ]
