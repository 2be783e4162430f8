"""Seeded property tests over the whole range of parameters that the library promises."""

from dataclasses import astuple

import numpy as np
import pytest
from definitions import STEPPED, seeded, sums
from hypothesis import example, given
from hypothesis import strategies as st
from roundoff import assert_close

import levysphere as ls

times = st.just(0.0) | st.floats(-9, 3).map(lambda power: 10**power)
alphas = st.floats(0.1, 20)
orders = st.sampled_from([0, -1.5, 0.5])
sizes = st.sampled_from([0, 0.3, 1e6])
counts = st.integers(1, 40) | st.integers(1, 2**30)
schemes = st.sampled_from(STEPPED)


@st.composite
def fields(draw, kappa=24):
    rng = np.random.default_rng(draw(st.integers(0, 2**32)))
    return ls.Field(rng.normal(size=(draw(st.integers(0, kappa)) + 1) ** 2))


def model(alpha, rate, start):
    noise = ls.SeriesNoise(ls.Poisson(rate), ls.PowerLaw(alpha, a0=0.5))
    initial = ls.GaussianField([start] * 3, mean=ls.Field(np.full(4, -start)))

    def modes(ell, m):
        a = ell ** (-alpha / 2) if ell else 0.5
        return -start * (ell < 2), start**2 * (ell < 3), rate * a, rate * a * a

    return ls.HeatEquation(noise, initial), modes


@seeded
@given(times, alphas, st.integers(0, 8), orders, sizes, sizes)
@example(0, 0.1, 0, 0, 0.3, 0.3)
@example(1e-9, 20, 0, 0, 1e6, 0)
@example(1e3, 0.1, 0, 0, 0, 0)
def test_spectral_errors(t, alpha, kappa, order, rate, start):
    equation, modes = model(alpha, rate, start)
    error = ls.spectral_error(equation, t, kappa, 10, order=order)
    expected = sums(modes, t, range(kappa + 1, 11), order)["errors"]
    assert astuple(error) == pytest.approx(expected, rel=1e-10, abs=1e-150)  # squares underflow


@seeded
@given(times, alphas, st.integers(0, 8), schemes, counts, orders, sizes, sizes)
@example(1, 2, 1, "forward", 2, 0, 0.3, 0.3)  # xi = 0
@example(0.5, 2, 1, "forward", 1, 0, 0.3, 0.3)  # xi = 0 in the only step
@example(1, 2, 3, "forward", 6, 0, 0.3, 0.3)  # xi = -1, and xi = 0 at degree 2
@example(1, 2, 0, "backward", 1, 0, 0.3, 0.3)
@example(0, 2, 4, "backward", 1, 0, 0.3, 0.3)
@example(1, 2, 4, "backward", 9, 0, 0, 0)
@example(1e-9, 20, 8, "exponential", 2**30, 0, 0.3, 0)
@example(1e-9, 0.1, 8, "forward", 2**30, 0, 0.3, 0)
@example(1e3, 0.1, 8, "backward", 1, 0, 1e6, 0)
def test_temporal_errors(t, alpha, kappa, scheme, steps, order, rate, start):
    if scheme == "forward":
        steps = max(steps, int(np.ceil(kappa * (kappa + 1) * t / 2)))
    equation, modes = model(alpha, rate, start)
    expected = sums(modes, t, range(kappa + 1), order, scheme, steps)
    error = ls.temporal_error(equation, t, kappa, scheme, steps, order=order)
    # Below 1e-40 the reference is its own round-off.
    assert astuple(error) == pytest.approx(expected["errors"], rel=1e-9, abs=1e-40)
    square = equation.second_moment(t, kappa, scheme, steps, order=order)
    assert square == pytest.approx(expected["scheme"][0], rel=1e-10, abs=0)


@seeded
@given(times, st.integers(9, 400), schemes, counts)
def test_temporal_errors_of_one_high_degree(t, degree, scheme, steps):
    if scheme == "forward":
        steps = max(steps, int(np.ceil(degree * (degree + 1) * t / 2)))
    equation = ls.HeatEquation(ls.SeriesNoise(ls.Poisson(), [0] * degree + [1]))
    expected = sums(lambda ell, m: (0, 0, 1, 1), t, [degree], 0, scheme, steps)["errors"]
    error = ls.temporal_error(equation, t, degree, scheme, steps)
    assert astuple(error) == pytest.approx(expected, rel=1e-9, abs=1e-40)


@seeded
@given(fields(), st.integers(0, 12))
def test_parseval_and_round_trip(field, spare):
    grid = field.to_grid(field.kappa + 1 + spare)
    assert (grid.weights * grid.values**2).sum() == pytest.approx(field.norm() ** 2, rel=1e-12)
    back = ls.Field.from_grid(grid.values, lat=grid.lat, lon=grid.lon, kappa=field.kappa)
    assert (back - field).norm() < 1e-13 * field.norm()


@seeded
@given(fields(6), fields(6), st.floats(-3, 3), times.filter(lambda t: t <= 1), schemes)
def test_the_solution_is_linear_in_initial_value_and_amplitude(f, g, c, t, scheme):
    def solve(amplitude, initial):
        noise = ls.SeriesNoise(ls.Wiener() + ls.Poisson(), amplitude)
        return ls.simulate(ls.HeatEquation(noise, initial), t, 5, scheme, 20, seed=1)[-1]

    combined = solve(f + c * g, g + c * f)
    assert (combined - solve(f, g) - c * solve(g, f)).norm() < 1e-13 * (f.norm() + g.norm())


@seeded
@given(fields(8), times, st.integers(1, 50), st.integers(1, 50), st.sampled_from(STEPPED + [None]))
def test_semigroup_property(field, h, first, second, scheme):
    h = min(h, 1 / 40) if scheme == "forward" else h
    noise = ls.SeriesNoise(ls.Drift(), ls.PowerLaw(2))

    def advance(start, steps):
        method = (scheme, steps) if scheme else ("exact", None)
        return ls.simulate(ls.HeatEquation(noise, start), steps * h, 8, *method)[-1]

    twice, once = advance(advance(field, first), second), advance(field, first + second)
    assert_close(twice.coefficients, once.coefficients, 1e-13)
