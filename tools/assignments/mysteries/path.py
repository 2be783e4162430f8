"""Assignment 5: the steps of a run, and the errors of two schemes, on one realisation."""

import numpy as np
from numpy.random import RandomState

from tools.assignments.modes import decay_integral, degrees, eigenvalue
from tools.assignments.mystery import Answers, Array, Data, Mistake, Mystery, Quantity

T = 1.0
RATE = 5
KAPPA = 16
# The degree of each mode but the constant one, which has no noise.
ELL = np.repeat(degrees(1, KAPPA), 2 * np.arange(1, KAPPA + 1) + 1)
LAM = eigenvalue(ELL)


def distance(first: Array, second: Array) -> float:
    return float(np.linalg.norm(first - second))


class OnePath(Mystery):
    number = 5
    name = "path"
    quantities = (
        Quantity("steps", "the number $n$ of steps", 0, whole=True),
        Quantity("backward", "the error of the backward scheme on this path", 1e-5),
        Quantity("exponential", "that of the exponential scheme", 1e-5),
    )
    advice = "A run with many steps is not the exact solution. Nor are four digits enough."

    def __init__(self, rng: RandomState) -> None:
        amplitude = ELL ** (-rng.uniform(1, 3) / 2)
        self.steps = int(rng.randint(20, 201))
        self.modes = np.repeat(np.arange(len(ELL)), rng.poisson(RATE * T, len(ELL)))
        self.times = rng.uniform(0, T, len(self.modes))
        self.sizes = amplitude[self.modes] * rng.exponential(size=len(self.modes))
        self.drift = -RATE * amplitude  # which compensates the jumps
        self.z = LAM * T / self.steps

    def jump_sum(self, kernel_at_jumps: Array) -> Array:
        return np.bincount(self.modes, self.sizes * kernel_at_jumps, len(ELL)).astype(float)

    def exact_jumps(self) -> Array:
        return self.jump_sum(np.exp(-LAM[self.modes] * (T - self.times)))

    def exact(self) -> Array:
        return self.exact_jumps() + self.drift * decay_integral(LAM, T)

    def scheme(self, xi: Array, weight: Array) -> Array:
        h = T / self.steps
        later_steps = np.floor((T - self.times) / h)
        drift = self.drift * h * (1 - xi**self.steps) / (1 - xi)
        return weight * (self.jump_sum(xi[self.modes] ** later_steps) + drift)

    def backward(self) -> Array:
        return self.scheme(1 / (1 + self.z), 1 / (1 + self.z))

    def errors(self, solution: Array) -> Answers:
        exponential = self.scheme(np.exp(-self.z), -np.expm1(-self.z) / self.z)
        return {
            "backward": distance(solution, self.backward()),
            "exponential": distance(solution, exponential),
        }

    def draw(self, rng: RandomState) -> Data:
        order = np.argsort(self.times)
        return {
            "modes": self.modes[order] + 1,
            "times": self.times[order],
            "sizes": self.sizes[order],
            "drift": np.append(0, self.drift),
            "result": np.append(0, self.backward()),
        }

    def truth(self) -> Answers:
        return {"steps": self.steps, **self.errors(self.exact())}

    def mistakes(self) -> list[Mistake]:
        decay = np.exp(-self.z)
        return [
            Mistake(
                "no drift",
                "Your exact solution sums the jumps, but leaves out the drift.",
                {"backward": self.errors(self.exact_jumps())["backward"]},
            ),
            Mistake(
                "weight one",
                "Your exponential scheme gives the increment the weight 1. It should have the "
                "average of the kernel over the step.",
                {"exponential": distance(self.exact(), self.scheme(decay, np.ones_like(decay)))},
            ),
            Mistake(
                "decay for weight",
                "Your exponential scheme gives the increment the weight exp(-z). It should have "
                "the average of the kernel over the step.",
                {"exponential": distance(self.exact(), self.scheme(decay, decay))},
            ),
            Mistake(
                "no root",
                "The error is the norm of the difference, not its square.",
                {"backward": self.truth()["backward"] ** 2},
            ),
        ]
