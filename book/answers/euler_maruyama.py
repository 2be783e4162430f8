"""Model answers for Chapters 7 and 8. Each starts at the label of its exercise."""

import numpy as np

import levysphere as ls


# %% ex-slow-forgetting
def forgetting_ratio(j, c):
    """The left side of part 2 divided by its right side, with C = 1.

    Take the backward scheme at z = 1.
    """
    power = ls.kernel("backward", t=j, steps=j).decay(lam=1)
    return abs(power - np.exp(-j)) / (j * np.exp(-c * j))


# %% ex-kernel-constant
def kernel_ratio(scheme, z, n):
    """The integral of (k - k^h)^2 over n steps, divided by z^2 / lambda.

    The scheme is "forward" or "backward", and z is one number below 1.
    """
    mode = ls.HeatEquation(ls.SeriesNoise(ls.Wiener(), ls.Field.harmonic(1, 0)))
    error = ls.temporal_error(mode, n * z / 2, 1, scheme, steps=n)  # lambda is 2
    return error.strong**2 / (z**2 / 2)


# %% ex-fixed-kappa
def fixed_degree_error(steps):
    """The backward scheme's exact strong error, against the solution of degree 16.

    Take Wiener noise with alpha = 1, kappa = 16, t = 1 and no initial value.
    """
    equation = ls.HeatEquation(ls.SeriesNoise(ls.Wiener(), ls.PowerLaw(alpha=1)))
    return ls.temporal_error(equation, 1, 16, "backward", steps).strong


# The rate in h that you observe for fine steps.
fixed_degree_rate = 1


# %% ex-average-schemes
def averaged_error(alpha, kappa):
    """How far the average of the two second moments is from the exact one.

    Return the absolute value. Take t = 1 and kappa^2 steps, and truncate all
    three at kappa.
    """
    equation = ls.HeatEquation(ls.SeriesNoise(ls.Wiener(), ls.PowerLaw(alpha)))
    forward = equation.second_moment(1, kappa, "forward", steps=kappa**2)
    backward = equation.second_moment(1, kappa, "backward", steps=kappa**2)
    return abs((forward + backward) / 2 - equation.second_moment(1, kappa))


# The three rates in h that you predict for alpha = 1, 2 and 6, as a list.
averaged_rates = [min(alpha / 2, 2) for alpha in (1, 2, 6)]
