"""Assignment 6: the rate and the size of impacts, and what they mean for a multilevel method."""

import math

import numpy as np
from numpy.random import RandomState
from scipy.special import sph_legendre_p_all

from tools.assignments.modes import decay_integral, degrees, eigenvalue, mode_variance
from tools.assignments.mystery import Answers, Array, Data, Mistake, Mystery, Quantity, log_uniform

T = 1.0
ALPHA = 1.5
KAPPA = 3
SAMPLES = 50_000
LEVELS = (4, 8, 16, 32, 64)
EPSILON = 0.001
AREA = 4 * math.pi
# The degrees that each level adds.
BANDS = [degrees(below + 1, top) for below, top in zip((0, *LEVELS), LEVELS)]


def harmonics(colatitude: Array, longitude: Array) -> dict[tuple[int, int], Array]:
    """The real harmonics of the degrees 1 to KAPPA, by degree and order."""
    legendre = sph_legendre_p_all(KAPPA, KAPPA, colatitude)[0]
    values = {(ell, 0): legendre[ell, 0] for ell in range(1, KAPPA + 1)}
    for m in range(1, KAPPA + 1):
        factor = math.sqrt(2) * (-1) ** m  # SciPy has the Condon-Shortley sign
        cosine = factor * np.cos(m * longitude)
        sine = factor * np.sin(m * longitude)
        for ell in range(m, KAPPA + 1):
            values[ell, m] = legendre[ell, m] * cosine
            values[ell, -m] = legendre[ell, m] * sine
    return values


def finest_samples(variances: list[float]) -> int:
    deviations = np.sqrt(variances)
    root_work = np.array(LEVELS) + 1
    total = np.sum(deviations * root_work)
    return math.ceil(2 / EPSILON**2 * deviations[-1] / root_work[-1] * total)


class Impacts(Mystery):
    number = 6
    name = "impacts"
    quantities = (
        Quantity("r", "the rate $r$ of the impacts", 0.18),
        Quantity("J", "their size $J$", 0.10),
        Quantity("N", "the number $N_4$ of samples on the finest level", 0.15, whole=True),
    )
    advice = "An impact moves all degrees at once: square their sum, not each of them."

    def __init__(self, rng: RandomState) -> None:
        self.r = log_uniform(rng, 2.5, 9)
        self.J = log_uniform(rng, 0.6, 4)

    def draw(self, rng: RandomState) -> Data:
        owner = np.repeat(np.arange(SAMPLES), rng.poisson(self.r * T, SAMPLES))
        ages = rng.uniform(0, T, len(owner))
        colatitude = np.arccos(rng.uniform(-1, 1, len(owner)))
        longitude = rng.uniform(0, 2 * math.pi, len(owner))
        remains = {
            ell: self.J * ell ** (-ALPHA / 2) * np.exp(-ell * (ell + 1) * ages)
            for ell in range(1, KAPPA + 1)
        }
        samples = np.zeros((SAMPLES, (KAPPA + 1) ** 2), np.float32)
        for (ell, m), harmonic in harmonics(colatitude, longitude).items():
            samples[:, ell**2 + ell + m] = np.bincount(owner, remains[ell] * harmonic, SAMPLES)
        return {"samples": samples}

    def gaussian_term(self, ell: Array) -> float:
        """The variance that the squared norm of these degrees would have under Wiener noise."""
        variances = self.r * self.J**2 / AREA * mode_variance(ell, ALPHA, T)
        return 2 * float(np.sum((2 * ell + 1) * variances**2))

    def jump_term(self, ell: Array) -> float:
        """What the impacts add to it."""
        w = (2 * ell + 1) * ell**-ALPHA / AREA
        rates = 2 * np.add.outer(eigenvalue(ell), eigenvalue(ell))
        return self.r * self.J**4 * float(w @ decay_integral(rates, T) @ w)

    def variance(self, ell: Array) -> float:
        return self.gaussian_term(ell) + self.jump_term(ell)

    def truth(self) -> Answers:
        samples = finest_samples([self.variance(band) for band in BANDS])
        return {"r": self.r, "J": self.J, "N": samples}

    def mistakes(self) -> list[Mistake]:
        seen = degrees(1, KAPPA)
        alone = [self.variance(degrees(1, top)) for top in LEVELS]
        uncoupled = [fine + coarse for fine, coarse in zip(alone, [0, *alone])]
        return [
            Mistake(
                "no Gaussian term",
                "The squared norm would vary under Wiener noise too. Subtract that term before "
                "you solve for the rate.",
                {"r": self.r * self.jump_term(seen) / self.variance(seen)},
            ),
            Mistake(
                "no 4 pi",
                "The places are uniform on a sphere of area 4 pi, and that factor is lost.",
                {"J": self.J / math.sqrt(AREA)},
            ),
            Mistake(
                "Gaussian levels",
                "Your variances of the levels are those of Wiener noise. On the fine levels "
                "nearly all the variance comes from fresh impacts.",
                {"N": finest_samples([self.gaussian_term(band) for band in BANDS])},
            ),
            Mistake(
                "no coupling",
                "Both levels of a correction use the same realisation, so their variances do "
                "not add.",
                {"N": finest_samples(uncoupled)},
            ),
            Mistake(
                "no room for the bias",
                "The variance should be half the square of epsilon, not all of it.",
                {"N": self.truth()["N"] / 2},
            ),
        ]
