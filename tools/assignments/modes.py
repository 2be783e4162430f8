"""The closed forms that several mysteries share. The library is left for the tests to use."""

import numpy as np
from numpy.random import RandomState

from tools.assignments.mystery import Array


def degrees(lowest: int, highest: int) -> Array:
    return np.arange(lowest, highest + 1.0)


def eigenvalue(ell: Array) -> Array:
    return ell * (ell + 1)


def decay_integral(rate: Array, t: float) -> Array:
    """The integral of exp(-rate u) from 0 to t."""
    return -np.expm1(-rate * t) / rate


def mode_variance(ell: Array, alpha: float, t: float) -> Array:
    """Of the solution, under the power law with a process of variance one."""
    return ell**-alpha * decay_integral(2 * eigenvalue(ell), t)


def by_mode(values: Array) -> Array:
    """Repeat the values of the degrees 1, 2, ... for each order. The constant mode gets zero."""
    orders = 2 * np.arange(len(values) + 1) + 1
    return np.repeat([0.0, *values], orders)


def normal_fields(rng: RandomState, variances: Array, samples: int) -> Array:
    """Rows of independent centred modes, with a variance for each of the degrees 1, 2, ..."""
    deviations = by_mode(np.sqrt(variances))
    return deviations * rng.standard_normal((samples, len(deviations)))
