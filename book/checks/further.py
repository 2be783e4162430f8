"""Chapters 11 to 14."""

import numpy as np
from scipy import integrate, special

import levysphere as ls

from .answer import MARGIN, Wrong, part_of
from .common import (
    LOST_MODES,
    NO_GAUSSIAN_TERM,
    SQUARED_RATE,
    UNCOMPENSATED,
    UNCOUPLED,
    band,
    local_rate,
    mode_error,
    power_law,
    powers,
)

AREA = 4 * np.pi


def factor_by_quadrature(alpha, t, kappa, steps):
    ell = np.arange(1, kappa + 1)

    def square(scheme):
        modes = [mode_error(scheme, lam, t, steps, 1) for lam in ls.eigenvalue(ell)]
        return (2 * ell + 1) / ell**alpha @ modes

    return np.sqrt(square("backward") / square("exponential"))


@part_of("ex-factor")
def predicted_factor(answer):
    result = answer.value()
    target = factor_by_quadrature(alpha=8, t=5, kappa=1, steps=4000)
    mistakes = {
        "That is the ratio of the squared errors.": target**2,
        "Divide the backward scheme's error by the other.": 1 / target,
    }
    result.compare(target, mistakes, rtol=0.015)


@part_of("ex-factor")
def error_factor(answer):
    for alpha, t, kappa, steps in [(3, 1, 6, 20), (5, 2, 10, 150)]:
        result = answer.call(alpha=alpha, t=t, kappa=kappa, steps=steps)
        target = factor_by_quadrature(alpha, t, kappa, steps)
        mistakes = {"Divide the backward scheme's error by the other.": 1 / target}
        result.compare(target, mistakes | powers(target))


def projection_error(ages, count_modes=True):
    """By Pythagoras: what the kernel loses when it is averaged between the ages."""
    ell = np.arange(1, 4096)
    lam, k = ls.eigenvalue(ell), ls.kernel("exact", t=1)
    areas = np.diff(np.exp(-np.outer(ages, lam)), axis=0) / lam
    lost = k.integral(lam, 2) - (1 / np.diff(ages)) @ areas**2
    modes = 2 * ell + 1 if count_modes else 1
    return np.sqrt(np.sum(modes * lost / ell**2))


@part_of("ex-graded")
def graded_error(answer):
    for n in (8, 20):
        result, even = answer.call(n=n), np.arange(n + 1) / n
        target = projection_error(even**4)
        mistakes = {
            LOST_MODES: projection_error(even**4, count_modes=False),
            "These are equal steps.": projection_error(even),
            "The grid is one of ages, not of times.": projection_error(
                1 - even[::-1] ** 4
            ),
        }
        hint = "Do you keep enough degrees?" if result.numbers < target else ""
        result.compare(target, mistakes | powers(target), rtol=0.01, hint=hint)


@part_of("ex-graded")
def graded_rate(answer):
    result = answer.value()
    rate = local_rate(lambda n: projection_error((np.arange(n + 1) / n) ** 4), 32)
    mistakes = {SQUARED_RATE: 2 * rate, "That is the rate of equal steps.": 1 / 2}
    result.compare(rate, mistakes, atol=0.05)


def covariance_by_quadrature():
    first, second = (ls.Field.harmonic(1, m).to_grid(nlat=8) for m in (0, 1))
    products = first.values * second.values
    field = ls.Field.from_grid(products, lat=first.lat, lon=first.lon, kappa=2)
    return field.norm() ** 2


@part_of("ex-dependence")
def squares_covariance(answer):
    result, target = answer.value(), covariance_by_quadrature()
    mistakes = {
        "The modes are uncorrelated, but their squares are not.": 0,
        "Subtract the product of the means of the squares.": 1 + target,
        "The rate r is missing.": target / AREA,
        "Take the average over the sphere, not the integral.": target * AREA,
    }
    result.compare(target, mistakes, rtol=0.01)


@part_of("ex-dependence")
def sample_pair(answer):
    samples, generator = 400_000, np.random.default_rng(1)
    result = answer.call((samples, 2), samples=samples, rng=generator)
    mistakes = {
        "The rate counts the impacts on the whole sphere.": 1 / AREA,
        "That is the solution X(1), not the noise.": ls.kernel("exact", 1).integral(
            2, 2
        ),
    }
    for mode in result.numbers.T:
        result.compare_mean("the mean of a mode", mode, 0)
        result.compare_mean("the variance of a mode", mode**2, 1, mistakes)
    result.compare_mean(
        "the covariance of the squares",
        np.prod(result.numbers**2 - 1, axis=1),
        covariance_by_quadrature(),
        {"These modes are independent. One impact must move both.": 0},
    )


@part_of("ex-shot-by-hand")
def shot_values(answer):
    def shot(amplitude):
        return ls.HeatEquation(ls.ShotNoise(ls.Poisson(AREA), amplitude))

    samples, generator = 40_000, np.random.default_rng(1)
    result = answer.call((samples,), samples=samples, rng=generator)
    values, ell = result.numbers, np.arange(9)
    equation, thinned = (
        shot(ls.PowerLaw(3)),
        shot(ls.PowerLaw(3)(ell) / (2 * ell + 1)),
    )
    hint = "Is the height of an impact uniform, and is a_0 = 0?"
    result.compare_mean("the mean", values, 0, hint=hint)
    variance = equation.covariance(1, 8, angle=0)
    mistakes = {
        LOST_MODES: thinned.covariance(1, 8, angle=0),
        "An impact must decay with its age.": equation.covariance(
            1, 8, "noise", angle=0
        ),
        "The rate counts the impacts on the whole sphere.": variance / AREA,
        "The addition theorem has a factor 1 / (4π).": variance * AREA**2,
    }
    result.compare_mean("the second moment", values**2, variance, mistakes)
    fields = ls.sample(equation, 1, 8, samples=samples, seed=2, progress=False)
    at_pole = fields[:, ell**2 + ell] @ np.sqrt((2 * ell + 1) / AREA)
    what = "the excess of the third moment over the library's"
    hint = "The law of the value is skewed: add up the impacts themselves."
    result.compare_mean(what, values**3 - at_pole**3, 0, hint=hint)


LEVELS = np.array([2, 4, 8, 16])


def norm_variances():
    """The variance of the squared norm on each level."""
    equation = power_law(3, ls.Poisson().compensated())
    by_mode = equation.cumulant(4, 1, 16) + 2 * equation.cumulant(2, 1, 16) ** 2
    return np.cumsum(by_mode)[(LEVELS + 1) ** 2 - 1]


@part_of("ex-mlmc-by-hand")
def level_counts(answer):
    def cheapest(variances, accuracy):
        shares = np.sqrt(variances) / (LEVELS + 1)
        return shares * np.sum(variances / shares) / (accuracy**2 / 2)

    for accuracy in (0.0007, 0.003):
        result, fine = answer.call((4,), accuracy=accuracy), norm_variances()
        coarse = np.append(0, fine[:-1])
        target = cheapest(fine - coarse, accuracy)
        mistakes = {
            "Take the variances of the differences.": cheapest(fine, accuracy),
            UNCOUPLED: cheapest(fine + coarse, accuracy),
            "The variance may take only half of ε².": target / 2,
        }
        result.compare(target, mistakes, rtol=0.005, atol=1)


@part_of("ex-mlmc-by-hand")
def multilevel_estimate(answer):
    # With so few fine samples, levels that are not coupled scatter widely.
    counts, generator = np.array([20_000, 16, 16, 16]), np.random.default_rng(1)
    runs = [answer.call(counts=counts.copy(), rng=generator) for _ in range(30)]
    result, values = runs[0], np.array([run.numbers for run in runs])
    variance = np.sum(np.diff(norm_variances(), prepend=0) / counts)
    if values.var(ddof=1) < variance / 10:
        raise Wrong(
            f"{result.source} hardly varies. Draw counts[j] samples from rng."
        )
    moments = [power_law(3).second_moment(1, kappa) for kappa in LEVELS]
    mistakes = {
        "Add the differences between the levels, not the levels.": sum(moments),
        "The corrections of the finer levels are missing.": moments[0],
        UNCOMPENSATED: power_law(3, ls.Poisson()).second_moment(1, 16),
    }
    result.compare_mean("the mean of 30 runs", values, moments[-1], mistakes)
    if values.var(ddof=1) > 4 * variance:  # by chance, about once in 10**11
        raise Wrong(f"{result.source} scatters too much. {UNCOUPLED}")


def bell_values():
    """The exact value, through the dilogarithm, and those of the usual mistakes."""
    ell = np.arange(1, 101)
    lam, modes = ls.eigenvalue(ell), 2 * ell + 1
    frequency = np.linspace(-12, 12, 97)
    density = np.exp(-(frequency**2) / 4)
    new = 0.5j * np.outer(frequency, ell**-1.5)
    old = new * np.exp(-lam)
    jumps = 4 / lam * (special.spence(1 - new) - special.spence(1 - old))
    drift = 4 / lam * (new - old)
    centred = density @ np.exp(jumps - drift).real / density.sum()
    uncentred = density @ np.exp(jumps).real / density.sum()
    return np.prod(centred**modes), {
        LOST_MODES: np.prod(centred),
        UNCOMPENSATED: np.prod(uncentred**modes),
        "The mean of exp is not exp of the mean.": np.exp(
            -power_law(3).second_moment(1)
        ),
    }


@part_of("ex-mlmc-gamma")
def bell_exact(answer):
    answer.value().compare(*bell_values(), atol=6e-4)


@part_of("ex-mlmc-gamma")
def bell_estimates(answer):
    # The accuracy allows this much to the standard error, and as much to the bias.
    allowed = 0.004 / np.sqrt(2)
    answer.value((2,)).compare(*bell_values(), atol=(MARGIN + 1) * allowed)


def variance_terms(alpha, kappa):
    """The normal term, and that of the impacts, by quadrature over their age."""
    ell = np.arange(kappa + 1, 2 * kappa + 1)
    lam, totals = ls.eigenvalue(ell), (2 * ell + 1) * ell ** -float(alpha)
    memory = ls.kernel("exact", t=1).integral(lam, 2)
    log_age = np.linspace(-32, 0, 801)
    energy = np.exp(-2 * np.outer(np.exp(log_age), lam)) @ totals
    impacts = integrate.simpson(energy**2 * np.exp(log_age), x=log_age) / AREA
    return 2 * np.sum((totals * memory) ** 2 / (2 * ell + 1)), impacts


@part_of("ex-shot-variance")
def octave_variance(answer):
    for alpha, kappa in [(0.8, 2), (2, 12)]:
        result = answer.call(alpha=alpha, kappa=kappa)
        normal, impacts = variance_terms(alpha, kappa)
        alone = power_law(alpha, ls.Poisson()).cumulant(4, 1, 2 * kappa)
        alone = alone[(kappa + 1) ** 2 :].sum()
        mistakes = {
            NO_GAUSSIAN_TERM: impacts,
            "That is Wiener noise: the term of the impacts is missing.": normal,
            "These modes are not independent.": normal + alone,
            "The rate r is missing.": normal + impacts / AREA,
            "The squared norm of an impact has a factor 1 / (4π).": (
                normal + impacts * AREA**2
            ),
        }
        result.compare(normal + impacts, mistakes)


@part_of("ex-shot-variance")
def cost_exponent(answer):
    result = answer.value()
    a = local_rate(lambda kappa: band(power_law(1.5), 1, kappa, None), 256)
    b = local_rate(lambda kappa: sum(variance_terms(1.5, kappa)), 256)
    d = local_rate(lambda kappa: 1 / (kappa + 1) ** 2, 256)
    target = 2 + max(d - b, 0) / a
    mistakes = {
        "That needs a variance that falls faster than the work grows.": 2,
        "That is the cost of a single level.": 2 + d / a,
        "The cost is ε to the power minus this number.": -target,
    }
    result.compare(target, mistakes, atol=0.05)


@part_of("ex-global-mean")
def global_mean(answer):
    for seed in (1, 2):
        field = ls.GaussianField(ls.PowerLaw(2, a0=3)).sample(12, seed=seed)
        result, grid = answer.call(field=field), field.to_grid()
        target = grid.integral() / AREA
        mistakes = {
            "That is the coefficient. Y_00 is not 1.": field.coefficients[0],
            "That is the integral.": grid.integral(),
            "Y_00 has the norm one, not the integral one.": field.coefficients[0]
            / AREA,
            "The cells of a grid differ in area.": grid.values.mean(),
        }
        result.compare(target, mistakes)


def warm_start():
    """An equation in which both the initial value and the noise leave an error."""
    initial = ls.GaussianField(3 * ls.PowerLaw(2.5)).sample(60, seed=1)
    return ls.HeatEquation(ls.SeriesNoise(ls.Wiener(8), ls.PowerLaw(3)), initial)


@part_of("ex-early-output")
def needed_degree(answer):
    def first_within(equation, t, square):
        whole = equation.second_moment(t)
        kept = equation.cumulant(1, t, 200) ** 2 + equation.cumulant(2, t, 200)
        tails = whole - np.cumsum(np.bincount(ls.degrees(200), kept))
        return np.count_nonzero(tails > square)

    for t, allowed in [(0.001, 0.04), (0.01, 0.01)]:
        equation = warm_start()
        result = answer.call(equation=warm_start(), t=t, allowed=allowed)
        square, noise_only = AREA * allowed**2, ls.HeatEquation(equation.noise)
        target = first_within(equation, t, square)
        mistakes = {
            "The norm integrates over an area of 4π. Take the mean.": first_within(
                equation, t, allowed**2
            ),
            "The initial value has an error too.": first_within(
                noise_only, t, square
            ),
            "The degree before this one is already enough.": target + 1,
            "This is the last degree that is not enough.": target - 1,
        }
        result.compare(target, mistakes)


@part_of("ex-early-output")
def initial_share(answer):
    for t, kappa in [(0.001, 30), (0.004, 12)]:
        equation = warm_start()
        result = answer.call(equation=warm_start(), t=t, kappa=kappa)
        flow = ls.HeatEquation(initial=equation.initial)
        target = band(flow, t, kappa, None) / band(equation, t, kappa, None)
        mistakes = {
            "Shares add up to one only for the squared error.": np.sqrt(target),
            "That is the share of the noise.": 1 - target,
            "Give a fraction, not a percentage.": 100 * target,
        }
        result.compare(target, mistakes)
