"""Assignment 1: the jumps and the Wiener part of a noise, from the values of one mode."""

import math

import numpy as np
from numpy.random import RandomState

from tools.assignments.mystery import Answers, Data, Mistake, Mystery, Quantity, log_uniform

LAM = 12.0
T = 2.0
SAMPLES = 500_000


class Noise(Mystery):
    number = 1
    name = "noise"
    quantities = (
        Quantity("J", "the size $J$ of the jumps, with its sign", 0.10),
        Quantity("r", "their rate $r$", 0.25),
        Quantity("sigma", r"the factor $\sigma$ of the Wiener process", 0.10),
    )
    advice = "Check the kernel's integral for each power, and that your moments are centred."

    def __init__(self, rng: RandomState) -> None:
        self.J = float(rng.choice([-1, 1])) * log_uniform(rng, 0.3, 3)
        self.r = log_uniform(rng, 0.5, 2.5)
        # Neither part of the variance may drown the other.
        self.sigma = math.sqrt(log_uniform(rng, 0.4, 1) * self.r) * abs(self.J)
        self.drift = rng.uniform(-3, 3) * abs(self.J)

    def draw(self, rng: RandomState) -> Data:
        owner = np.repeat(np.arange(SAMPLES), rng.poisson(self.r * T, SAMPLES))
        ages = rng.uniform(0, T, len(owner))
        jumps = self.J * np.bincount(owner, np.exp(-LAM * ages), SAMPLES)
        mean = self.drift * -math.expm1(-LAM * T) / LAM
        deviation = self.sigma * math.sqrt(-math.expm1(-2 * LAM * T) / (2 * LAM))
        values = rng.normal(mean, deviation, SAMPLES) + jumps
        return {"values": values.astype(np.float32)}

    def truth(self) -> Answers:
        return {"J": self.J, "r": self.r, "sigma": self.sigma}

    def mistakes(self) -> list[Mistake]:
        v = self.sigma**2 + self.r * self.J**2
        moment_over_cumulant = 1 + 3 * v**2 / (LAM * self.r * self.J**4)
        return [
            Mistake(
                "moment for cumulant",
                "The fourth central moment is not the fourth cumulant: subtract three times the "
                "squared variance.",
                {"J": self.J * moment_over_cumulant},
            ),
            Mistake(
                "one integral for all powers",
                "The p-th cumulant needs the integral of the p-th power of the kernel, which "
                "depends on p.",
                {"J": 3 / 4 * self.J},
            ),
            Mistake(
                "no jumps in the variance",
                "The jumps add to the variance too: subtract their share before you solve for "
                "sigma.",
                {"sigma": math.sqrt(v)},
            ),
            Mistake("no root", "You gave the square of sigma.", {"sigma": self.sigma**2}),
            Mistake("no sign", "The third cumulant gives the sign of J.", {"J": -self.J}),
        ]
