"""Model answers for Chapters 11 to 14. Each starts at the label of its exercise."""

import numpy as np
from scipy.special import eval_legendre

import levysphere as ls

# %% ex-factor
# The ratio that you predict: the backward scheme's error over the exponential's.
predicted_factor = np.sqrt(5 / 2)


def error_factor(alpha, t, kappa, steps):
    """The same ratio of the exact strong errors.

    Take Poisson modes of rate one, not compensated, and no initial value.
    """
    smooth = ls.HeatEquation(ls.SeriesNoise(ls.Poisson(rate=1), ls.PowerLaw(alpha)))
    backward, best = (
        ls.temporal_error(smooth, t, kappa, scheme, steps).strong
        for scheme in ("backward", "exponential")
    )
    return backward / best


# %% ex-graded
def graded_error(n):
    """The strong error at t = 1 on the uneven grid of n steps.

    Take Wiener noise with alpha = 2. Keep so many degrees that the rest changes
    the error by less than half a per cent.
    """
    ell = np.arange(1.0, 2**15 + 1)[:, None]
    lam, u = ell * (ell + 1), np.linspace(0, 1, n + 1) ** 4
    z = lam * np.diff(u)
    share = np.where(z < 1e-3, z**2 / 12, 1 - np.tanh(z / 2) / (z / 2))
    squares = np.exp(-2 * lam * u[:-1]) * -np.expm1(-2 * z) / (2 * lam) * share
    return np.sqrt(np.sum((2 * ell + 1) / ell**2 * squares))


# The rate in n that you observe.
graded_rate = 1


# %% ex-dependence
# The exact covariance of the squares of the two modes, to three digits or more.
squares_covariance = 3 / (20 * np.pi)


def sample_pair(samples, rng):
    """The modes (1, 0) and (1, 1) of L(1), as an array of shape (samples, 2).

    Draw from the NumPy random generator rng. The check asks for 400 000 samples.
    """
    equation = ls.HeatEquation(ls.ShotNoise(ls.Poisson(rate=4 * np.pi), [0, 1]))
    L = ls.sample(equation, t=1, kappa=1, scheme="noise", samples=samples, seed=rng)
    return L[:, 2:]


# %% ex-shot-by-hand
def shot_values(samples, rng):
    """An array of so many samples of X(1) at one point, with a_0 = 0.

    Draw from the NumPy random generator rng. The check asks for 40 000 samples.
    """
    ell = np.arange(1, 9)[:, None]
    owner = np.repeat(np.arange(samples), rng.poisson(4 * np.pi, samples))
    age, height = rng.random(len(owner)), rng.uniform(-1, 1, len(owner))
    profile = (2 * ell + 1) / (4 * np.pi) * ell**-1.5 * eval_legendre(ell, height)
    remains = np.sum(profile * np.exp(-ell * (ell + 1) * age), axis=0)
    return np.bincount(owner, remains, minlength=samples)


# %% ex-mlmc-by-hand
def smooth_model():
    centred = ls.Poisson(rate=1).compensated()
    return ls.HeatEquation(ls.SeriesNoise(centred, ls.PowerLaw(alpha=3)))


def level_counts(accuracy):
    """The numbers of samples on the four levels, the coarsest first.

    We estimate the mean of the squared norm of X(1), for compensated Poisson
    modes of rate one. One sample on a level is (kappa + 1)^2 units of work.
    """
    modes = (np.array([2, 4, 8, 16]) + 1) ** 2
    c2, c4 = (smooth_model().cumulant(p, 1, 16) for p in (2, 4))
    variances = np.cumsum(c4 + 2 * c2**2)[modes - 1]
    sigma = np.sqrt(np.diff(variances, prepend=0))
    N = 2 / accuracy**2 * sigma / np.sqrt(modes) * (sigma @ np.sqrt(modes))
    return np.ceil(N).astype(int)


def multilevel_estimate(counts, rng):
    """One estimate, from counts[j] samples on the level j.

    Draw from the NumPy random generator rng.
    """
    equation, total = smooth_model(), 0
    for kappa, known, count in zip([2, 4, 8, 16], [0, 3**2, 5**2, 9**2], counts):
        X = ls.sample(equation, 1, kappa, samples=count, seed=rng)
        total += np.mean(np.sum(X[:, known:] ** 2, axis=1))
    return total


# %% ex-mlmc-gamma
def bell_product():
    G, weight_of_G = np.polynomial.hermite_e.hermegauss(60)
    nodes, weights = np.polynomial.legendre.leggauss(30)
    exact = 1
    for ell in range(1, 201):
        lam = ell * (ell + 1)
        half = -np.expm1(-lam) / 2
        k = 1 - half * (1 + nodes)
        y = np.sqrt(2) * ell**-1.5 * np.outer(G, k)
        psi = -4 * np.log(1 - 0.5j * y) - 2j * y
        integral = psi @ (half * weights / (lam * k))
        factor = np.average(np.exp(integral).real, weights=weight_of_G)
        exact *= factor ** (2 * ell + 1)
    return exact


def bell_run(scheme):
    def bell(f):
        return np.exp(-(f.norm() ** 2))

    gamma = ls.Gamma(shape=4, scale=0.5).compensated()
    equation = ls.HeatEquation(ls.SeriesNoise(gamma, ls.PowerLaw(alpha=3)))
    return ls.multilevel(equation, bell, 1, 0.004, scheme, rate=2, seed=5).value


# The exact value, to three decimals or more.
bell_exact = bell_product()

# Your estimates with exact samples and with a scheme, as a pair. Take any seed.
bell_estimates = bell_run("exact"), bell_run("exponential")


# %% ex-shot-variance
def octave_variance(alpha, kappa):
    """The exact variance of part 1."""
    ell = np.arange(kappa + 1.0, 2 * kappa + 1)
    lam, modes = ell * (ell + 1), 2 * ell + 1
    v = ell**-alpha * -np.expm1(-2 * lam) / (2 * lam)
    w, pairs = modes * ell**-alpha / (4 * np.pi), 2 * np.add.outer(lam, lam)
    return 2 * modes @ v**2 + 4 * np.pi * w @ (-np.expm1(-pairs) / pairs) @ w


# The number p for which the cost of part 3 is of the order epsilon^-p.
cost_exponent = 8 / 3


# %% ex-global-mean
def global_mean(field):
    """The mean of any Field over the sphere, read from its coefficients."""
    return field.coefficients[0] / np.sqrt(4 * np.pi)


# %% ex-early-output
def needed_degree(equation, t, allowed):
    """The lowest degree whose truncation error at the time t is at most allowed.

    The error is in kelvin: a root mean square over the sphere and the noise. The
    chapter allows the truncation its tolerance divided by sqrt(2).
    """
    to_kelvin, needed = 1 / np.sqrt(4 * np.pi), 0
    while to_kelvin * ls.spectral_error(equation, t, needed).strong > allowed:
        needed += 1
    return needed


def initial_share(equation, t, kappa):
    """The fraction of the squared truncation error that the initial value causes.

    The initial value is a Field, and the noise has mean zero.
    """
    error = ls.spectral_error(equation, t, kappa)
    return (error.mean / error.strong) ** 2
