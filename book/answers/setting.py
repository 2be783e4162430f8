"""Model answers for Chapters 1 to 4. Each starts at the label of its exercise."""

import numpy as np

import levysphere as ls


# %% ex-weak-norm
def weak_norm_error(f, kappa):
    """The distance in H^-1 between the Field f and its truncation at kappa."""
    return (f - f.truncate(kappa)).norm(order=-1)


# The rate in kappa that you predict for this distance, if f is the hemisphere.
weak_norm_rate = 3 / 2


# %% ex-heat-kernel
def pole_ratio(t):
    """The value at the pole, divided by that in the plane, for any t >= 0.001.

    Keep enough degrees for six digits.
    """
    ell = np.arange(257)
    value = np.sum((2 * ell + 1) / (4 * np.pi) * np.exp(-ell * (ell + 1) * t))
    return 4 * np.pi * t * value


# Your guess of the number c for which the ratio is about 1 + c t.
pole_correction = 1 / 3


# %% ex-vg
def gamma_parameters(sigma, b):
    """The shape and the scale of each of the two gamma processes, as a pair."""
    return 1 / b, sigma * np.sqrt(b / 2)


# %% ex-stationary
def sample_mode(r, lam, t, samples, rng):
    """An array of so many exact samples of Z at the time t, which may be short.

    The jumps have the rate r, the mode decays at the rate lam, and rng is a
    NumPy random generator.
    """
    owner = np.repeat(np.arange(samples), rng.poisson(r * t, size=samples))
    age, size = t * rng.random(len(owner)), rng.exponential(size=len(owner))
    return np.bincount(owner, weights=size * np.exp(-lam * age), minlength=samples)


# %% ex-spectrum
def fitted_alpha(field):
    """The estimate of alpha from a Field, over the degrees kappa / 4 to kappa.

    Here kappa is field.kappa, and is a multiple of four.
    """
    ell = np.arange(field.kappa // 4, field.kappa + 1)
    x = np.log(ell) - np.log(ell).mean()
    return -x / (x @ x) @ np.log(field.spectrum()[ell])


# %% ex-poles
def point_cumulants(lat, lon):
    """The cumulants of order 2 and 4 of L(1) at a place in degrees, as a pair."""
    Y = np.array([ls.Field.harmonic(1, m).at(lat=lat, lon=lon) for m in (-1, 0, 1)])
    return np.sum(Y**2), np.sum(Y**4)


# %% ex-stationary-spectrum
def expected_spectrum(ell, alpha, t):
    """The predicted mean square of one coefficient of X(t) of degree ell."""
    lam = ell * (ell + 1)
    return ell ** -float(alpha) / (2 * lam) * (1 - np.exp(-2 * lam * t))


# %% ex-sparse-copies
def degree_cumulants(ell, rho):
    """What a degree ell, a power of two, adds to the fourth cumulants in H^rho.

    This is the sum over m of the fourth cumulant of (1 + lambda)^(rho / 2) X_lm(1).
    """
    a = np.zeros(ell + 1)
    a[ell] = ell**-1.5
    sparse = ls.HeatEquation(ls.SeriesNoise(ls.Poisson(rate=1).compensated(), a))
    c4 = sparse.cumulant(4, t=1, kappa=ell)
    return (1 + ls.eigenvalue(ell)) ** (2 * rho) * c4.sum()
