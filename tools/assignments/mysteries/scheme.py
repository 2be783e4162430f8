"""Assignment 4: the factor and the weight of a scheme, from its last two states."""

import math

import numpy as np
from numpy.random import RandomState

from tools.assignments.modes import by_mode, decay_integral, degrees, eigenvalue, normal_fields
from tools.assignments.mystery import Answers, Array, Data, Mistake, Mystery, Quantity, log_uniform

T = 1.0
STEPS = 500
H = T / STEPS
RUNS = 200
ELL = degrees(1, 32)
LAM = eigenvalue(ELL)
Z = LAM * H


class UnknownScheme(Mystery):
    number = 4
    name = "scheme"
    quantities = (
        Quantity("limit", "the largest $z$ for which the scheme is stable", 0.12),
        Quantity("b", "the number $b$ in its weight", 0.06),
        Quantity("error", "its strong error", 0.04),
    )
    advice = "Fit each degree on its own. The strong error compares two kernels on one noise."

    def __init__(self, rng: RandomState) -> None:
        self.limit = log_uniform(rng, 2.5, 7)  # above the largest z, which is 2.112
        self.b = log_uniform(rng, 0.45, 1.5)
        self.alpha = round(rng.uniform(0.5, 2), 2)  # the student is told this
        self.theta = 1 / 2 - 1 / self.limit
        self.xi = (1 - (1 - self.theta) * Z) / (1 + self.theta * Z)
        self.weight = 1 / (1 + self.b * Z)

    def squared_kernel(self, steps: int) -> Array:
        """The integral of the squared staircase over some steps."""
        return H * self.weight**2 * (1 - self.xi ** (2 * steps)) / (1 - self.xi**2)

    def draw(self, rng: RandomState) -> Data:
        before = normal_fields(rng, ELL**-self.alpha * self.squared_kernel(STEPS - 1), RUNS)
        increments = normal_fields(rng, ELL**-self.alpha * H, RUNS)
        after = by_mode(self.xi) * before + by_mode(self.weight) * increments
        return {
            "alpha": np.array(self.alpha),
            "before": before.astype(np.float32),
            "after": after.astype(np.float32),
        }

    def error(self, covariance: Array) -> float:
        """The distance from the solution, if their modes had this covariance for a_l = 1."""
        squares = decay_integral(2 * LAM, T) - 2 * covariance + self.squared_kernel(STEPS)
        return math.sqrt(np.sum((2 * ELL + 1) * ELL**-self.alpha * squares))

    def truth(self) -> Answers:
        ratio = self.xi * np.exp(-Z)
        covariance = self.weight * decay_integral(LAM, H) * (1 - ratio**STEPS) / (1 - ratio)
        return {"limit": self.limit, "b": self.b, "error": self.error(covariance)}

    def mistakes(self) -> list[Mistake]:
        deviations = np.sqrt(decay_integral(2 * LAM, T) * self.squared_kernel(STEPS))
        return [
            Mistake(
                "the forward limit",
                "The limit 2 is that of the forward scheme, which has another factor.",
                {"limit": 2},
            ),
            Mistake(
                "factor zero",
                "Where the factor passes zero the scheme starts to oscillate. It stays stable "
                "until the factor reaches -1.",
                {"limit": 1 / (1 - self.theta)},
            ),
            Mistake(
                "no coupling",
                "You compared the scheme with a solution on an independent noise.",
                {"error": self.error(np.zeros_like(LAM))},
            ),
            Mistake(
                "one seed",
                "You compared the standard deviations of the modes, as two runs with one seed "
                "do. A seed is not a coupling.",
                {"error": self.error(deviations)},
            ),
            Mistake(
                "no root",
                "The strong error is the root of the mean square.",
                {"error": self.truth()["error"] ** 2},
            ),
        ]
