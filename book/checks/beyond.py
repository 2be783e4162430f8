"""Chapters 15 to 18."""

import numpy as np
from numpy.polynomial import legendre
from scipy import stats

import levysphere as ls

from .answer import part_of
from .common import LOST_MODES, NO_GAUSSIAN_TERM, UNCOUPLED, kernel_gap


@part_of("ex-flicker")
def flicker_variance(answer):
    process = 0.5 * ls.Poisson(rate=6).compensated()
    for alpha, t, K in [(1.5, 0.05, 3), (3, 1, 20)]:
        result = answer.call(process=process, alpha=alpha, t=t, K=K)
        ell, k = np.arange(K, 2 * K), ls.kernel("exact", t)
        scale, lam = (K / ell) ** (2 * alpha), ls.eigenvalue(ell)
        jumps = scale * process.cumulant(4) * k.integral(lam, 4)
        normal = scale * 2 * (process.variance * k.integral(lam, 2)) ** 2
        modes = 2 * ell + 1
        target = modes @ (jumps + normal)
        mistakes = {
            LOST_MODES: np.sum(jumps + normal),
            NO_GAUSSIAN_TERM: modes @ jumps,
            "The fourth cumulants of the jumps are missing.": modes @ normal,
            "A variance takes the square of the factor K^α.": target / K**alpha,
        }
        result.compare(target, mistakes, hint="The octave is K ≤ ℓ < 2K.")


# The square of the limit has Lévy's distribution.
SQUARED_LIMIT = stats.levy(scale=stats.halfnorm.mean() ** 2)


@part_of("ex-stable-limit")
def limit_median(answer):
    result, target = answer.value(), np.sqrt(SQUARED_LIMIT.median())
    b_1 = stats.halfnorm.mean()
    mistakes = {
        "The factor b_1 is missing.": target / b_1,
        "The limit is no constant.": b_1,
        "The median of |G| is not its mean.": 1,
    }
    result.compare(target, mistakes, rtol=0.015)


@part_of("ex-stable-limit")
def limit_share(answer):
    result, target = answer.value(), SQUARED_LIMIT.sf(100 * SQUARED_LIMIT.median())
    mistakes = {
        "G may have either sign.": target / 2,
        "Compare with ten medians, not with ten.": SQUARED_LIMIT.sf(100),
        "Give a fraction, not a percentage.": 100 * target,
    }
    result.compare(target, mistakes, rtol=0.03)


@part_of("ex-stable-limit")
def octave_ratios(answer):
    samples, generator = 4000, np.random.default_rng(1)
    result = answer.call((samples,), kappa=12, samples=samples, rng=generator)
    # At this degree the law is much nearer to its limit than 4000 samples can tell.
    hint = "Take the degrees κ < ℓ ≤ 2κ. For θ = 1 the scales of the modes add up."
    for level in (1.5, 4):
        mistakes = {"Take the norm, not its square.": SQUARED_LIMIT.sf(level)}
        target, above = SQUARED_LIMIT.sf(level**2), result.numbers > level
        result.compare_mean(
            f"the share above {level}", above, target, mistakes, hint
        )


def stable_scales(lam, steps):
    """Of the error with one variable, with one noise, and with two noises."""
    gap, weights = kernel_gap("backward", lam, 1, steps)
    area = ls.kernel("exact", t=1).integral(lam)
    return abs(weights @ gap), weights @ abs(gap), 2 * area - weights @ gap


@part_of("ex-stable-coupling")
def false_median(answer):
    for lam, steps in [(6, 8), (3, 5)]:
        result = answer.call(lam=lam, steps=steps)
        false, true, independent = stable_scales(lam, steps)
        mistakes = {
            "That is the true error.": true,
            "Use one variable for both modes.": independent,
            "The error is an absolute value.": -false,
        }
        result.compare(false, mistakes, rtol=0.02)


@part_of("ex-stable-coupling")
def true_median(answer):
    for lam, steps in [(6, 8), (30, 20)]:
        result = answer.call(lam=lam, steps=steps)
        false, true, independent = stable_scales(lam, steps)
        mistakes = {
            "Take the absolute value inside the integral.": false,
            UNCOUPLED: independent,
        }
        result.compare(true, mistakes, rtol=0.02)


@part_of("ex-stable-coupling")
def coupled_errors(answer):
    samples, generator = 4000, np.random.default_rng(1)
    result = answer.call((samples,), lam=6, steps=8, samples=samples, rng=generator)
    false, true, independent = stable_scales(6, 8)
    mistakes = {
        "One variable is no coupling.": stats.halfcauchy.cdf(true / false),
        UNCOUPLED: stats.halfcauchy.cdf(true / independent),
    }
    hint = "Is your grid much finer than the steps? An increment has the scale h."
    below = abs(result.numbers) < true
    result.compare_mean(
        "the share below the true median", below, 0.5, mistakes, hint
    )


@part_of("ex-taming")
def tamed_value(answer):
    def by_library(start, t, steps, brake):
        def reaction(y):
            return y * (1 - y * y) / (1 + brake(y * (1 - y * y)))

        linear = ls.HeatEquation(initial=ls.Field([0]) + start)
        model = ls.SemilinearEquation(linear, reaction)
        path = ls.simulate(model, t, 0, "backward", steps, progress=False)
        return path[-1].at(lat=0, lon=0)

    result, h = answer.call(start=2.5, t=0.5, steps=16), 0.5 / 16
    brakes = {
        "This reaction is not tamed.": lambda f: 0,
        "The denominator lacks the step h.": abs,
        "The denominator lacks the absolute value.": lambda f: h * f,
    }
    mistakes = {
        text: by_library(2.5, 0.5, 16, brake) for text, brake in brakes.items()
    }
    target = by_library(2.5, 0.5, 16, lambda f: h * abs(f))
    mistakes["Return the value, not the coefficient."] = np.sqrt(4 * np.pi) * target
    result.compare(target, mistakes)
    target = by_library(-20, 0.25, 32, lambda f: 0.25 / 32 * abs(f))
    answer.call(start=-20, t=0.25, steps=32).compare(target)


def lagged_share(variances, d, g, tau, kappa):
    """The heat flow for half the lag takes the second moment to the covariance."""
    initial = ls.GaussianField(ls.Field(np.sqrt(variances)))
    flow = ls.HeatEquation(initial=initial, diffusivity=d, damping=g)
    return flow.second_moment(tau / 2, kappa) / variances.sum()


@part_of("ex-station")
def station_correlation(answer):
    def amplitude(ell):
        return 2 / (1.0 + ell)

    for d, g, tau, kappa in [(0.2, 0.8, 0.3, 6), (0.05, 2, 1.1, 15)]:
        result = answer.call(amplitude=amplitude, d=d, g=g, tau=tau, kappa=kappa)
        noise = ls.SeriesNoise(ls.Wiener(), amplitude)
        equation = ls.HeatEquation(noise, diffusivity=d, damping=g)
        settled, ell = equation.cumulant(2, 100, kappa), ls.degrees(kappa)
        target = lagged_share(settled, d, g, tau, kappa)
        mistakes = {
            LOST_MODES: lagged_share(settled / (2 * ell + 1), d, g, tau, kappa),
            "Weight a mode by its own variance, not by that of its noise.": (
                lagged_share(amplitude(ell) ** 2, d, g, tau, kappa)
            ),
            "Only one of the two values decays over the lag.": lagged_share(
                settled, d, g, 2 * tau, kappa
            ),
            "That is the global mean.": np.exp(-g * tau),
            "Divide the covariance by the variance.": target
            * settled.sum()
            / (4 * np.pi),
        }
        result.compare(target, mistakes)


def zonal_pole(ramp, start):
    """Iterate the balance of a climate that depends on the latitude alone."""
    y, weights = legendre.leggauss(200)
    ell, P = np.arange(33), legendre.legvander(y, 32)
    sunlight = 1365.2 / 4 * (1 - 0.48 * P[:, 2])
    response = (ell + 0.5) / (2 + 0.555 * ls.eigenvalue(ell))
    series = start * (ell == 0)
    for _ in range(300):
        ice = (1 - np.tanh((P @ series + 10) / ramp)) / 2
        albedo = 0.62 * ice + (0.3 + 0.078 * P[:, 2]) * (1 - ice)
        series = response * ((weights * (sunlight * (1 - albedo) - 210)) @ P)
    return series.sum()


@part_of("ex-ramp")
def ramp_poles(answer):
    result, ramps = answer.value((3,)), (0.25, 0.5, 1)
    target = [zonal_pole(ramp, start=40) for ramp in ramps]
    mistakes = {
        "The ramp has not changed. Pass it on to the model.": target[1],
        "This planet is frozen all over. Start from a hot one.": zonal_pole(1, -60),
    }
    hint = "Has it settled, and are the constants those of the stub?"
    result.compare(target, mistakes, atol=0.1, hint=hint)
