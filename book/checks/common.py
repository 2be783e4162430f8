"""What several checks share: usual mistakes, and ways to an independent value."""

from collections.abc import Callable

import numpy as np

import levysphere as ls

EXACTLY = (
    "The check needs the exact value. Is an index off by one, or did you sample?"
)
LOST_MODES = "Have you lost the factor 2ℓ + 1, the number of modes of a degree?"
UNCOUPLED = "The two are not coupled: they must be driven by the same noise."
UNCOMPENSATED = "The mean of the noise is still there: compensate the process."
COMPENSATED = "This noise is not compensated: its mean counts too."
SQUARED_RATE = "That is the rate of the squared error."
NO_GAUSSIAN_TERM = "Even normal modes have squares that vary: that term is missing."


def powers(target: float) -> dict[str, float]:
    """The mistakes of a root too few, and of one too many."""
    return {
        "A square root is missing.": target**2,
        "There is a square root too many.": np.sqrt(target),
    }


def power_law(alpha: float, process: ls.Process | None = None) -> ls.HeatEquation:
    """Independent modes, by default of Wiener noise."""
    noise = ls.SeriesNoise(process or ls.Wiener(), ls.PowerLaw(alpha))
    return ls.HeatEquation(noise)


def band(equation: ls.HeatEquation, t: float, low: int, high: int | None) -> float:
    """The expected squared norm of the degrees above low and up to high."""
    return equation.second_moment(t, high) - equation.second_moment(t, low)


def local_rate(error: Callable[[int], float], level: int) -> float:
    """The rate that an error shows between a level and twice that level."""
    return np.log2(error(level) / error(2 * level))


def kernel_gap(
    scheme: str, lam: float, t: float, steps: int
) -> tuple[np.ndarray, np.ndarray]:
    """The values of k - k^h at Gauss nodes in each step, and the nodes' weights."""
    nodes, weights = np.polynomial.legendre.leggauss(40)
    h = t / steps
    ages = h * np.add.outer(np.arange(steps), (1 + nodes) / 2).ravel()
    gap = np.exp(-lam * ages) - ls.kernel(scheme, t, steps)(lam, ages)
    return gap, np.tile(weights * h / 2, steps)


def mode_error(
    scheme: str, lam: float, t: float, steps: int, mean: float = 0
) -> float:
    """A scheme's squared error in a mode whose noise has variance one."""
    gap, weights = kernel_gap(scheme, lam, t, steps)
    return weights @ gap**2 + (mean * weights @ gap) ** 2
