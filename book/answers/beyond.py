"""Model answers for Chapters 15 to 18. Each starts at the label of its exercise."""

import numpy as np
from scipy import stats

import levysphere as ls


def cauchy(size, rng):
    return np.tan(rng.uniform(-np.pi / 2, np.pi / 2, size))


# %% ex-flicker
def flicker_variance(process, alpha, t, K):
    """The exact variance of K^alpha times the squared norm of the octave K of X(t).

    The modes are independent copies of process, which has mean zero, with the
    amplitudes of PowerLaw(alpha). The octave has the degrees K <= l < 2 K.
    """
    equation = ls.HeatEquation(ls.SeriesNoise(process, ls.PowerLaw(alpha)))
    c2, c4 = (equation.cumulant(p, t, 2 * K - 1)[K**2 :] for p in (2, 4))
    return K ** (2 * alpha) * np.sum(c4 + 2 * c2**2)


# %% ex-stable-limit
# The median of the limit law, to three digits or more.
limit_median = np.sqrt(2 / np.pi) / stats.halfnorm.median()

# The probability that the limit exceeds ten times its median.
limit_share = stats.halfnorm.cdf(stats.halfnorm.median() / 10)


def octave_ratios(kappa, samples, rng):
    """An array of so many samples of the norm of U, divided by its scale.

    Take theta = 1, alpha = 2 and t = 1. Draw from the NumPy random generator rng.
    """
    ell = ls.degrees(2 * kappa)[(kappa + 1) ** 2 :]
    lam = ls.eigenvalue(ell)
    sigma = -np.expm1(-lam) / lam / ell
    U = sigma * cauchy((samples, len(sigma)), rng)
    return np.linalg.norm(U, axis=1) / sigma.sum()


# %% ex-stable-coupling
def fine_gap(lam, steps):
    k, kh = ls.kernel("exact", t=1), ls.kernel("backward", t=1, steps=steps)
    age = (np.arange(64 * steps) + 0.5) / (64 * steps)
    return k(lam, age) - kh(lam, age)


def false_median(lam, steps):
    """The median of the absolute "error" with one variable.

    Here and below, theta = 1 and t = 1.
    """
    k, kh = ls.kernel("exact", t=1), ls.kernel("backward", t=1, steps=steps)
    return abs(k.integral(lam) - kh.integral(lam))


def true_median(lam, steps):
    """The median of the true absolute error, from D, to within one per cent."""
    return np.mean(abs(fine_gap(lam, steps)))


def coupled_errors(lam, steps, samples, rng):
    """An array of so many samples of the true absolute error.

    Cut each step into 32 pieces or more. Draw from the NumPy random generator rng.
    """
    gap = fine_gap(lam, steps)
    increments = cauchy((samples, len(gap)), rng) / len(gap)
    return abs(increments @ gap)


# %% ex-taming
def tamed_value(start, t, steps):
    """The value of the tamed backward scheme at the time t, for f(y) = y - y^3.

    There is no noise, and the initial value is the constant function start.
    """
    h, y = t / steps, start
    for _ in range(steps):  # the Laplacian of a constant is zero
        y = y + h * (y - y**3) / (1 + h * abs(y - y**3))
    return y


# %% ex-station
def station_correlation(amplitude, d, g, tau, kappa):
    """The exact correlation, in equilibrium, of one place's values at the lag tau.

    The Wiener noise has the amplitudes amplitude(l), for the degrees 0 to kappa.
    The diffusivity is d, the damping is g, and the power is one.
    """
    ell = np.arange(kappa + 1)
    decay = d * ell * (ell + 1) + g
    terms = (2 * ell + 1) / (4 * np.pi) * amplitude(ell) ** 2 / (2 * decay)
    return terms @ np.exp(-decay * tau) / terms.sum()


# %% ex-ramp
def settled_pole(ramp):
    Q, A, B, D = 1365.2 / 4, 210, 2, 0.555
    capacity = 4.1813e7 / 3.15569e7

    def f(X, lat):
        ice = (1 - np.tanh((X + 10) / ramp)) / 2
        P2 = (3 * np.sin(np.radians(lat)) ** 2 - 1) / 2
        albedo = (1 - ice) * (0.3 + 0.078 * P2) + ice * 0.62
        return (Q * (1 - 0.48 * P2) * (1 - albedo) - A) / capacity

    hot = ls.Field([0]) + 45
    linear = ls.HeatEquation(None, hot, D / capacity, B / capacity)
    model = ls.SemilinearEquation(linear, f)
    return ls.simulate(model, 120, 32, "accelerated", 60)[-1].at(lat=90, lon=0)


# The pole's temperatures in °C for the three ramps, as a list, to two decimals.
# Take kappa = 32 or more, and the book's Q = 1365.2 / 4, A = 210, B = 2, D = 0.555.
ramp_poles = [settled_pole(ramp) for ramp in (0.25, 0.5, 1)]
