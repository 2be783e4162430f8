"""Model answers for Chapters 5 and 6. Each starts at the label of its exercise."""

import numpy as np

import levysphere as ls


# %% ex-spectral-constant
def degree_for(error, alpha, v):
    """The degree that the limit suggests for this strong error.

    The process behind the noise has the variance v.
    """
    return int(np.ceil((alpha * error**2 / v) ** (-1 / alpha)))


# %% ex-white-start
def white_share(kappa, t):
    """The squared share of a white initial value in the error at the degree kappa.

    Compute it to six digits for t >= 0.0001, to test the approximation against.
    """
    white = ls.HeatEquation(noise=None, initial=ls.GaussianField(lambda ell: 1.0))
    return ls.spectral_error(white, t, kappa).strong ** 2


# %% ex-weak-constant
def centred_poisson():
    centred = ls.Poisson().compensated()
    return ls.HeatEquation(ls.SeriesNoise(centred, ls.PowerLaw(alpha=2)))


def fourth_to_second(kappa):
    """The weak error for the fourth power of the norm, over that for the square.

    Truncate at kappa. The modes are compensated Poisson processes of rate one,
    with alpha = 2, t = 1 and no initial value.
    """
    driven = centred_poisson()
    EA = driven.second_moment(1, kappa)
    EB = ls.spectral_error(driven, 1, kappa).second_moment
    c2, c4 = (driven.cumulant(p, 1, 256)[(kappa + 1) ** 2 :] for p in (2, 4))
    EB2 = EB**2 + np.sum(c4 + 2 * c2**2)
    return (2 * EA * EB + EB2) / EB


# The number to which this ratio should tend, to three digits or more.
fourth_to_second_limit = 2 * centred_poisson().second_moment(1)


# %% ex-no-doubling
def octave_weak_error(kappa, alpha, epsilon, t):
    """What the degrees kappa < l <= 2 kappa add to the mean of phi(X(t)), exactly.

    These contributions fall at the same rate as the weak error.
    """
    ell = np.arange(kappa + 1.0, 2 * kappa + 1)
    lam = ell * (ell + 1)
    variance = ell**-alpha * (1 - np.exp(-2 * lam * t)) / (2 * lam)
    terms = (2 * ell + 1) * ell ** (-1 - epsilon) * np.sqrt(2 * variance / np.pi)
    return terms.sum()
