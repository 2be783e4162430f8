"""Chapters 5 and 6."""

from bisect import bisect_left

import numpy as np
from scipy import stats

import levysphere as ls

from .answer import part_of
from .common import LOST_MODES, UNCOMPENSATED, band, power_law, powers


@part_of("ex-spectral-constant")
def degree_for(answer):
    def by_search(error, alpha, v):
        equation = power_law(alpha, ls.Wiener(np.sqrt(v)))

        def is_enough(kappa):
            return band(equation, 1, kappa, None) <= error**2

        return bisect_left(range(4096), True, key=is_enough)

    for error, alpha, v in [(1e-4, 3, 0.4), (2e-3, 2, 3)]:
        result = answer.call(error=error, alpha=alpha, v=v)
        mistakes = {
            "The limit is that of the squared error.": by_search(
                error**0.5, alpha, v
            ),
            "The constant depends on α.": by_search(error, alpha, v * alpha),
            "The variance of the noise is missing.": by_search(error, alpha, 1),
        }
        result.compare(by_search(error, alpha, v), mistakes, rtol=0.01, atol=2)


@part_of("ex-white-start")
def white_share(answer):
    flow = ls.HeatEquation(initial=ls.GaussianField(np.ones(400)))
    for kappa, t in [(3, 0.05), (30, 0.001)]:
        result = answer.call(kappa=kappa, t=t)
        target = band(flow, t, kappa, None)
        by_degree = np.exp(-2 * t * ls.eigenvalue(np.arange(kappa + 1, 400)))
        approximate = np.exp(-2 * t * (kappa + 1) ** 2) / 2 / t
        mistakes = {
            LOST_MODES: by_degree.sum(),
            "The truncation keeps the degree κ itself.": band(
                flow, t, kappa - 1, None
            ),
            "The decay must be squared too.": band(flow, t / 2, kappa, None),
            "That is the approximation. Compute the share itself.": approximate,
        }
        result.compare(target, mistakes | powers(target))


@part_of("ex-weak-constant")
def fourth_to_second(answer):
    def ratio(process, kappa):
        equation = power_law(2, process)
        spread = (
            equation.cumulant(4, 1, 127) + 2 * equation.cumulant(2, 1, 127) ** 2
        )
        whole, kept = equation.second_moment(1), equation.second_moment(1, kappa)
        return whole + kept + spread[(kappa + 1) ** 2 :].sum() / (whole - kept)

    for kappa in (1, 3):
        result = answer.call(kappa=kappa)
        mistakes = {
            "The fourth cumulants of the jumps are missing.": ratio(
                ls.Wiener(), kappa
            ),
            "That is the limit, not the ratio.": 2 * power_law(2).second_moment(1),
        }
        target = ratio(ls.Poisson().compensated(), kappa)
        result.compare(target, mistakes, rtol=5e-4, hint="Are α = 2 and t = 1?")


@part_of("ex-weak-constant")
def fourth_to_second_limit(answer):
    result = answer.value()
    target = 2 * power_law(2).second_moment(1)
    mistakes = {
        UNCOMPENSATED: 2 * power_law(2, ls.Poisson()).second_moment(1),
        "The factor 2 is missing.": target / 2,
    }
    result.compare(target, mistakes, rtol=0.003)


@part_of("ex-no-doubling")
def octave_weak_error(answer):
    for kappa, alpha, epsilon, t in [(2, 1.5, 0.3, 0.05), (16, 4, 0.2, 1)]:
        result = answer.call(kappa=kappa, alpha=alpha, epsilon=epsilon, t=t)
        octave = slice((kappa + 1) ** 2, None)
        ell = ls.degrees(2 * kappa)[octave]
        deviations = np.sqrt(power_law(alpha).cumulant(2, t, 2 * kappa)[octave])
        b, sizes = ell ** (-1 - epsilon), stats.halfnorm(scale=deviations).mean()
        mistakes = {
            LOST_MODES: b @ (sizes / (2 * ell + 1)),
            "The mean of |U| is less than its standard deviation.": b @ deviations,
        }
        hint = "The degrees are those with κ < ℓ ≤ 2κ."
        result.compare(b @ sizes, mistakes, hint=hint)
