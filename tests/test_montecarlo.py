"""Monte Carlo estimates, against exact errors, NumPy and mpmath."""

import numpy as np
import pytest
from definitions import STEPPED, assert_mean, mp
from numpy.testing import assert_allclose
from roundoff import assert_close
from scipy import stats

import levysphere as ls
from levysphere.experiments.estimates import Tally

NOISE = ls.SeriesNoise(ls.Wiener() + ls.Poisson(5), ls.PowerLaw(2, a0=1))
EQUATION = ls.HeatEquation(NOISE, ls.GaussianField(ls.PowerLaw(3), ls.Field.harmonic(2, 1)))


def assert_covers(estimate, expected):
    assert (abs(estimate.value - expected) < 5 * estimate.standard_error).all()
    assert (estimate.standard_error < 0.1 * np.abs(expected)).all()


def test_spectral_weak_errors_of_the_squared_norm():
    functions = [ls.NormPower(2), ls.NormPower(2, order=-1)]
    found = ls.spectral_weak_error(EQUATION, functions, 0.2, [4, 0, 2], 8, samples=9000, seed=1)
    for estimate, order in zip(found, (0, -1), strict=True):
        errors = [ls.spectral_error(EQUATION, 0.2, kappa, 8, order=order) for kappa in (4, 0, 2)]
        assert_covers(estimate, [error.second_moment for error in errors])
        assert estimate.samples == 9000


@pytest.mark.parametrize("scheme", STEPPED)
def test_temporal_weak_errors_of_the_squared_norm(scheme):
    found = ls.temporal_weak_error(
        EQUATION, ls.NormPower(2), 0.4, 4, scheme, [4, 6], samples=40_000, seed=2
    )
    exact = EQUATION.second_moment(0.4, 4)
    assert_covers(found, [exact - EQUATION.second_moment(0.4, 4, scheme, n) for n in (4, 6)])


def test_a_stepped_reference_serves_infinitely_many_jumps():
    equation, fine = ls.HeatEquation(ls.SeriesNoise(ls.Gamma(9), [0, 1, 1])), ("exponential", 16)
    found = ls.temporal_weak_error(
        equation, ls.NormPower(2), 0.5, 2, "backward", [2, 4], fine, samples=5000, seed=3
    )
    coarse = np.array([equation.second_moment(0.5, 2, "backward", n) for n in (2, 4)])
    assert_covers(found, equation.second_moment(0.5, 2, *fine) - coarse)


@pytest.mark.parametrize(("p", "order"), [(0.5, 0), (2, 0), (3, -1), (6, 0.5)])
def test_a_generic_test_function_agrees_on_the_same_seed(p, order):
    for call in (
        lambda phi: ls.spectral_weak_error(EQUATION, phi, 0.3, [0, 2, 4], 4, samples=50, seed=4),
        lambda phi: ls.temporal_weak_error(
            EQUATION, phi, 0.3, 4, "backward", [1, 9], samples=50, seed=4
        ),
    ):
        plain, careful = call(lambda f: f.norm(order) ** p), call(ls.NormPower(p, order))
        assert_allclose(careful.value, plain.value, rtol=1e-10)
        assert_allclose(careful.covariance, plain.covariance, rtol=1e-10)


def collect(equation, kappa, schemes, samples, seed):
    """The realisations behind an estimate with this seed: (samples, schemes, modes)."""
    seen = []

    def keep(*fields):
        seen.append([field.coefficients for field in fields])
        return fields[0].coefficients[:3]

    estimate = ls.monte_carlo(equation, keep, 1, kappa, schemes, samples=samples, seed=seed)
    return np.array(seen), estimate


def cubed_norm(coefficients):
    return mp.fsum(mp.mpf(c) ** 2 for c in coefficients) ** 1.5


def test_spectral_differences_do_not_cancel():
    equation = ls.HeatEquation(ls.SeriesNoise(ls.Wiener(), ls.PowerLaw(20, a0=1)))
    plain, careful = (
        ls.spectral_weak_error(equation, phi, 1, [12], 16, samples=10, seed=5).value[0]
        for phi in (lambda f: f.norm() ** 3, ls.NormPower(3))
    )
    samples = collect(equation, 16, ["exact"], 10, 5)[0][:, 0]
    expected = float(mp.fsum(cubed_norm(x) - cubed_norm(x[:169]) for x in samples) / 10)
    assert careful == pytest.approx(expected, rel=1e-13, abs=0)
    assert abs(plain / expected - 1) > 0.9


def test_temporal_differences_do_not_cancel():
    equation = ls.HeatEquation(ls.SeriesNoise(ls.Poisson(5), [1e9, 1, 1]))
    plain, careful = (
        ls.temporal_weak_error(equation, phi, 1, 2, "backward", [1000], samples=10, seed=6).value[0]
        for phi in (lambda f: f.norm() ** 3, ls.NormPower(3))
    )
    samples = collect(equation, 2, ["exact", ("backward", 1000)], 10, 6)[0]
    expected = float(mp.fsum(cubed_norm(x) - cubed_norm(y) for x, y in samples) / 10)
    assert careful == pytest.approx(expected, rel=1e-12, abs=0)
    assert abs(plain / expected - 1) > 0.9


def test_batches_are_distinct_and_add_up_to_numpys_statistics():
    samples, estimate = collect(EQUATION, 1, ["exact"], 8193, 7)  # the last batch holds one
    data = samples[:, 0, :3]
    assert len(np.unique(data[:, 0])) == estimate.samples == 8193
    assert_allclose(estimate.value, data.mean(axis=0), rtol=1e-13)
    assert_close(estimate.covariance * 8193, np.cov(data.T), 1e-13)


def test_running_statistics_survive_a_large_mean():
    data = np.random.default_rng(8).normal(size=(1000, 2)) + 1e8
    tallies = [Tally.of(part) for part in np.split(data, [1, 10, 700])]
    estimate = sum(tallies[1:], tallies[0]).estimate()
    # The mean of a batch is rounded by about 1e-8; sums of raw squares would be off by 1.
    assert_allclose(estimate.covariance * 1000, np.cov((data - 1e8).T), rtol=0, atol=1e-7)


def test_intervals_are_students():
    data = np.random.default_rng(9).normal(size=7)
    estimate = ls.Estimate.from_samples(data)
    assert estimate.standard_error == pytest.approx(stats.sem(data))
    assert_allclose(estimate.interval(0.9), stats.ttest_1samp(data, 0).confidence_interval(0.9))
    assert repr(ls.Estimate.from_samples([1, 3])) == "<Estimate 2 ± 1 (standard error; 2 samples)>"


def test_intervals_cover_as_often_as_they_claim():
    equation, rng = ls.HeatEquation(ls.SeriesNoise(ls.Wiener(), [1])), np.random.default_rng(10)
    estimates = (
        ls.monte_carlo(equation, lambda f: f.coefficients[0], 1, 0, samples=3, seed=rng)
        for _ in range(1000)
    )
    assert_mean([low < 0 < high for low, high in (e.interval(0.8) for e in estimates)], 0.8)


def test_an_indicator_estimates_a_probability():
    equation = ls.HeatEquation(ls.SeriesNoise(ls.Poisson(), [1]))
    estimate = ls.monte_carlo(equation, lambda f: f.norm() == 0, 1, 0, samples=2000, seed=11)
    assert_covers(estimate, np.exp(-1))


@pytest.mark.parametrize("scheme", STEPPED)
def test_spectral_weak_errors_of_a_scheme_with_infinitely_many_jumps(scheme):
    equation = ls.HeatEquation(ls.SeriesNoise(ls.Gamma(9), ls.PowerLaw(2)))
    found = ls.spectral_weak_error(
        equation, ls.NormPower(2), 0.5, [0, 2], 3, scheme, 4, samples=5000, seed=12
    )
    full, *kept = (equation.second_moment(0.5, kappa, scheme, 4) for kappa in (3, 0, 2))
    assert_covers(found, full - np.array(kept))
