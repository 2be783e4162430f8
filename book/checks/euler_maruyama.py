"""Chapters 7 and 8."""

import numpy as np

import levysphere as ls

from .answer import part_of
from .common import (
    EXACTLY,
    LOST_MODES,
    SQUARED_RATE,
    UNCOUPLED,
    band,
    local_rate,
    mode_error,
    power_law,
    powers,
)


@part_of("ex-slow-forgetting")
def forgetting_ratio(answer):
    flow = ls.HeatEquation(initial=ls.Field.harmonic(1, 0))
    for j, c in [(3, 0.9), (25, 0.5)]:
        result = answer.call(j=j, c=c)
        backward, forward = (  # λ = 2 and h = 1/2
            ls.temporal_error(flow, j / 2, 1, scheme, j).mean * np.exp(c * j) / j
            for scheme in ("backward", "forward")
        )
        mistakes = {
            "That is the forward scheme's ξ.": forward,
            "The right side has a factor j.": j * backward,
            "The left side is an absolute value.": -backward,
        }
        result.compare(backward, mistakes)


@part_of("ex-kernel-constant")
def kernel_ratio(answer):
    for scheme, other in [("forward", "backward"), ("backward", "forward")]:
        for z, n in [(0.3, 8), (0.04, 300)]:
            result = answer.call(scheme=scheme, z=z, n=n)
            target = mode_error(scheme, z, n, n) / z  # with h = 1
            exact, stepped = ls.kernel("exact", n), ls.kernel(scheme, n, n)
            apart = abs(exact.integral(z, 2) - stepped.integral(z, 2)) / z
            mistakes = {
                "That is the limit. Compute the ratio itself.": 5 / 48,
                "That is the other scheme.": mode_error(other, z, n, n) / z,
                "Square the difference, and do not subtract the squares.": apart,
                "Divide by z² / λ, not by z².": target / z,
            }
            result.compare(target, mistakes, rtol=1e-3)


@part_of("ex-fixed-kappa")
def fixed_degree_error(answer):
    equation, ell = power_law(1), np.arange(1, 17)
    for steps in (32, 200):
        result = answer.call(steps=steps)
        by_mode = [
            mode_error("backward", lam, 1, steps) for lam in ls.eigenvalue(ell)
        ]
        square = (2 * ell + 1) / ell @ by_mode
        both = equation.second_moment(1, 16)
        both += equation.second_moment(1, 16, "backward", steps)
        mistakes = {
            LOST_MODES: np.sqrt(1 / ell @ by_mode),
            "Compare with the exact solution of the same degree.": np.sqrt(
                square + band(equation, 1, 16, None)
            ),
        }
        is_uncoupled = np.isclose(result.numbers, np.sqrt(both), rtol=0.2)
        hint = UNCOUPLED if is_uncoupled else EXACTLY
        target = np.sqrt(square)
        result.compare(target, mistakes | powers(target), rtol=1e-4, hint=hint)


@part_of("ex-fixed-kappa")
def fixed_degree_rate(answer):
    def error(kappa, steps):
        return ls.temporal_error(power_law(1), 1, kappa, "backward", steps).strong

    result = answer.value()
    rate = local_rate(lambda steps: error(16, steps), 2**16)
    uniform = local_rate(lambda kappa: error(kappa, kappa**2), 256) / 2
    mistakes = {
        SQUARED_RATE: 2 * rate,
        "That is the rate when κ grows as the step shrinks.": uniform,
    }
    result.compare(rate, mistakes, atol=0.05, hint="Have the local rates settled?")


def excesses(alpha, kappa):
    """The forward and the backward second moment, each minus the exact one."""
    equation = power_law(alpha)
    forward, backward = (
        ls.temporal_error(equation, 1, kappa, scheme, kappa**2).second_moment
        for scheme in ("forward", "backward")
    )
    return np.array([forward, -backward])


@part_of("ex-average-schemes")
def averaged_error(answer):
    for alpha, kappa in [(1.5, 8), (3, 20)]:
        result, both = answer.call(alpha=alpha, kappa=kappa), excesses(alpha, kappa)
        cut_off = band(power_law(alpha), 1, kappa, None)
        mistakes = {
            "Average the moments, not the sizes of their errors.": abs(both).mean(),
            "Truncate the exact solution at κ too.": abs(both.mean() - cut_off),
            "The average is half the sum.": abs(both.sum()),
            "Return the absolute value.": -abs(both.mean()),
        }
        result.compare(abs(both.mean()), mistakes)


@part_of("ex-average-schemes")
def averaged_rates(answer):
    def rate(alpha):
        return local_rate(lambda kappa: excesses(alpha, kappa).sum(), 256) / 2

    result, alphas = answer.value((3,)), np.array([1, 2, 6])
    rates = np.array([rate(alpha) for alpha in alphas])
    mistakes = {
        "These are rates in κ. Give those in h.": 2 * rates,
        "That is the cap of one scheme. What cancels?": np.minimum(alphas / 2, 1),
        "However smooth the noise is, the rate has a cap.": alphas / 2,
    }
    result.compare(rates, mistakes, atol=0.1)
