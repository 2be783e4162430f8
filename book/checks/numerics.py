"""Chapters 9 and 10."""

import numpy as np
from scipy import stats

import levysphere as ls

from .answer import MARGIN, Wrong, part_of
from .common import (
    COMPENSATED,
    EXACTLY,
    SQUARED_RATE,
    UNCOUPLED,
    band,
    local_rate,
    power_law,
    powers,
)


@part_of("ex-neighbours")
def neighbour_distance(answer):
    for alpha, kappa in [(2.5, 3), (1.5, 20)]:
        result = answer.call(alpha=alpha, kappa=kappa)
        equation = power_law(alpha, ls.Poisson())
        square = band(equation, 1, kappa, 2 * kappa)
        squares = {
            "Compare with the degree 2κ, not with the whole solution.": band(
                equation, 1, kappa, None
            ),
            COMPENSATED: band(power_law(alpha), 1, kappa, 2 * kappa),
        }
        mistakes = {advice: np.sqrt(value) for advice, value in squares.items()}
        uncoupled = np.sqrt(square + 2 * equation.variance(1, kappa))
        is_uncoupled = np.isclose(result.numbers, uncoupled, rtol=0.2)
        hint = UNCOUPLED if is_uncoupled else EXACTLY
        target = np.sqrt(square)
        result.compare(target, mistakes | powers(target), hint=hint)


@part_of("ex-shift")
def shifted_rate(answer):
    def fitted(process, shift):
        kappas = np.array([8, 16, 32])
        tails = [band(power_law(5, process), 1, kappa, None) for kappa in kappas]
        return -stats.linregress(np.log(kappas + shift), np.log(tails)).slope

    for shift in (0.25, 2):
        result, target = answer.call(shift=shift), fitted(ls.Poisson(), shift)
        mistakes = {
            "Fit the squared error.": target / 2,
            "That is the slope, which has the other sign.": -target,
            "Shift the levels of the fit.": fitted(ls.Poisson(), 0),
            COMPENSATED: fitted(ls.Wiener(), shift),
        }
        result.compare(target, mistakes, atol=0.003)


def truncation_error(amplitude, kappa):
    noise = ls.SeriesNoise(ls.Poisson(), amplitude(np.arange(1024)))
    return np.sqrt(band(ls.HeatEquation(noise), 1, kappa, None))


def mistaken_amplitude(ell):
    return (ell > 0) / np.maximum(ell, 1) ** 3


@part_of("ex-wrong-amplitude")
def mistaken_error(answer):
    for kappa in (3, 10):
        result = answer.call(kappa=kappa)
        target = truncation_error(mistaken_amplitude, kappa)
        correct = truncation_error(ls.PowerLaw(3), kappa)
        mistakes = {"That is the correct program: PowerLaw halves its α.": correct}
        result.compare(target, mistakes | powers(target), rtol=1e-3)


@part_of("ex-wrong-amplitude")
def mistaken_rate(answer):
    result = answer.value()
    rate = local_rate(lambda n: truncation_error(mistaken_amplitude, n - 1), 48)
    mistakes = {
        "That is the correct program's rate.": rate / 2,
        SQUARED_RATE: 2 * rate,
    }
    result.compare(rate, mistakes, atol=0.1)


def compare_misses(result, process):
    """Repeat the experiment, with one-sided t-tests in place of the intervals."""
    repeats, equation = 5000, power_law(5, process)
    fields = ls.sample(equation, 1, 8, samples=20 * repeats, seed=1, progress=False)
    lost = np.sum(fields[:, ls.degrees(8) > 4] ** 2, axis=1).reshape(20, repeats)
    below = stats.ttest_1samp(
        lost, band(equation, 1, 4, 8), alternative="less"
    ).pvalue
    shares = np.array([np.mean(below < 0.025), np.mean(below > 0.975)])
    # Both the student's shares and ours are sampled.
    bound = MARGIN * np.sqrt(2 * shares * (1 - shares) / repeats)
    low, high = result.numbers
    if low == high:
        raise Wrong(f"{result.source} has equal shares. Count each side's misses.")
    if low + high > 0.5:
        hint = "Give the shares that miss, as fractions. Are the degrees coupled?"
    elif low < high:
        hint = "An interval is too low if it lies below the exact value."
    else:
        hint = "Is this the right process, with 20 samples in each experiment?"
    result.compare(shares, atol=bound, hint=hint)


@part_of("ex-coverage")
def wiener_misses(answer):
    compare_misses(answer.value((2,)), ls.Wiener())


@part_of("ex-coverage")
def poisson_misses(answer):
    compare_misses(answer.value((2,)), ls.Poisson())


def error_of_mean(alpha, kappa, steps):
    equation = power_law(alpha, ls.Poisson())
    return (
        equation.mean(1, kappa) - equation.mean(1, kappa, "backward", steps)
    ).norm()


@part_of("ex-mean-late")
def late_mean_constant(answer):
    result = answer.value()
    target = 10**5 * error_of_mean(1, kappa=1, steps=10**5)
    mistakes = {
        "That is one mode. A degree has 2ℓ + 1 of them.": target / np.sqrt(3),
        "The errors of the modes add up in squares.": target * np.sqrt(3),
        "A factor 2 is too many. Recall the mean of a mode.": 2 * target,
    }
    result.compare(target, mistakes, rtol=0.02)


@part_of("ex-mean-late")
def late_mean_error(answer):
    for alpha, kappa, steps in [(1.5, 6, 10), (3.5, 30, 900)]:
        result = answer.call(alpha=alpha, kappa=kappa, steps=steps)
        target = error_of_mean(alpha, kappa, steps)
        errors = ls.temporal_error(
            power_law(alpha, ls.Poisson()), 1, kappa, "backward", steps
        )
        mistakes = {
            COMPENSATED: 0,
            "That is the strong error.": errors.strong,
            "Return the error itself, not divided by h.": steps * target,
        }
        result.compare(target, mistakes | powers(target))


@part_of("ex-doubling")
def doubled_integral(answer):
    def by_library(lam, t, steps):
        noise = ls.SeriesNoise(ls.Wiener(), ls.Field([1]))
        mode = ls.HeatEquation(noise, damping=lam)
        return ls.temporal_error(mode, t, 0, "backward", steps).strong ** 2

    cancels = (
        "Fewer steps were right. Does a difference of close numbers lose digits?"
    )
    for lam, doublings, hint in [(3, 12, ""), (5.3, 24, cancels)]:
        result, steps = answer.call(lam=lam, doublings=doublings), 2**doublings
        mistakes = {
            "There is one doubling too few.": by_library(lam, 1 / 2, steps // 2),
            "There is one doubling too many.": by_library(lam, 2, 2 * steps),
        }
        result.compare(by_library(lam, 1, steps), mistakes, rtol=1e-6, hint=hint)
