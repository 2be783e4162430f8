"""Model answers for Chapters 9 and 10. Each starts at the label of its exercise."""

import numpy as np
from scipy import stats

import levysphere as ls


def poisson_model(alpha):
    return ls.HeatEquation(ls.SeriesNoise(ls.Poisson(rate=1), ls.PowerLaw(alpha)))


# %% ex-neighbours
def neighbour_distance(alpha, kappa):
    """The exact strong distance between the truncations at kappa and at 2 kappa.

    Take Poisson modes of rate one, not compensated, and t = 1.
    """
    return ls.spectral_error(poisson_model(alpha), 1, kappa, 2 * kappa).strong


# %% ex-shift
def shifted_rate(shift):
    """The rate of the squared error, fitted against kappa + shift for 8, 16 and 32.

    Take Poisson modes of rate one, not compensated, with alpha = 5 and t = 1.
    """
    coarse, equation = np.array([8, 16, 32]), poisson_model(alpha=5)
    squares = [ls.spectral_error(equation, 1, k).strong ** 2 for k in coarse]
    return ls.ConvergenceStudy(coarse + shift, squares).rate


# %% ex-wrong-amplitude
def mistaken_error(kappa):
    """The strong error at the degree kappa that the mistaken program finds.

    Take Poisson modes of rate one, not compensated, with alpha = 3 and t = 1.
    """
    return ls.spectral_error(poisson_model(alpha=2 * 3), t=1, kappa=kappa).strong


# The strong rate that it shows.
mistaken_rate = 3


# %% ex-coverage
def misses(driver):
    equation = ls.HeatEquation(ls.SeriesNoise(driver, ls.PowerLaw(alpha=5)))
    exact = ls.spectral_error(equation, t=1, kappa=4, reference=8).second_moment
    draws = ls.sample(equation, t=1, kappa=8, samples=100_000, seed=5)
    runs = np.sum(draws[:, 5**2 :] ** 2, axis=1).reshape(5000, 20)
    miss = (runs.mean(axis=1) - exact) / stats.sem(runs, axis=1)
    quantile = stats.t(df=19).ppf(0.975)
    return np.mean(miss < -quantile), np.mean(miss > quantile)


# The share of your 5000 intervals that lie too low, and the share that lie too
# high, as a pair of fractions. Take Student's intervals, t = 1 and any seed.
wiener_misses = misses(ls.Wiener())

# The same for Poisson modes of rate one, not compensated.
poisson_misses = misses(ls.Poisson())


# %% ex-mean-late
# The number c for which you predict an error of about c h, to three digits.
late_mean_constant = np.sqrt(3) * np.exp(-2)


def late_mean_error(alpha, kappa, steps):
    """The exact error of the backward scheme's mean at t = 1.

    Take Poisson modes of rate one, not compensated, and no initial value.
    """
    return ls.temporal_error(poisson_model(alpha), 1, kappa, "backward", steps).mean


# %% ex-doubling
def doubled_integral(lam, doublings):
    """The integral of (k - k^h)^2 from 0 to 1, for 2^doublings backward steps.

    Seven digits should be right for lam <= 6 and for 12 to 24 doublings.
    """
    h = 2.0**-doublings
    z = lam * h
    b = z**2 / 2 - z**3 / 3 + z**4 / 4
    y, w = np.polynomial.legendre.leggauss(4)
    u = z * (y + 1) / 2
    F = np.array([np.exp(-u), np.expm1(-u) + z / (1 + z)])
    G = h / 2 * (F * w) @ F.T
    for N in 2 ** np.arange(doublings):
        A = np.exp(-N * z) * np.array([[1, 0], [-np.expm1(N * b), np.exp(N * b)]])
        G = G + A @ G @ A.T
    return G[1, 1]
