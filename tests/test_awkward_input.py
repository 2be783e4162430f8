"""Valid input at the edges: very many jumps, huge orders, fill values, copies, float32 times."""

import copy
import pickle
import tracemalloc

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats

import levysphere as ls

LAT, LON = np.arange(-87.5, 90, 5), np.arange(0, 360, 5)


def equation(process, shared=None):
    return ls.HeatEquation(ls.SeriesNoise(process, ls.PowerLaw(3, a0=1), shared))


@pytest.mark.parametrize("shared", [None, "degree", "all"])
@pytest.mark.parametrize("scheme", [("noise", None), ("backward", 10), ("exponential", 3)])
def test_a_million_jumps_per_unit_time_keep_their_law(shared, scheme):
    busy = equation(ls.Poisson(1e6), shared)
    draws = ls.sample(busy, 1e3, 2, *scheme, samples=4000, seed=1)  # 4e13 jumps
    mean, variance = (busy.cumulant(n, 1e3, 2, *scheme) for n in (1, 2))
    assert abs(ls.Estimate.from_samples(draws).z_score(mean)).max() < 4.5
    assert abs(ls.Estimate.from_samples((draws - mean) ** 2).z_score(variance)).max() < 4.5


def test_counted_jumps_drive_the_noise_and_the_scheme_alike():
    times = np.linspace(0, 1, 5)
    noise, path = ls.simulate_coupled(
        equation(ls.Poisson(1e6)), 1, 128, ["noise", ("backward", 4)], times, seed=1
    )
    state = 0
    for increment in np.diff([field.coefficients for field in noise], axis=0):
        state = (state + increment) / (1 + ls.eigenvalue(ls.degrees(128)) / 4)
    assert_allclose(path[-1].coefficients, state, rtol=1e-11)


def test_a_costly_run_is_refused_before_its_covariance_is_made():
    tracemalloc.start()
    with pytest.raises(ValueError, match="hours"):
        ls.simulate(equation(ls.Poisson(1e12) + ls.Wiener(), "all"), 1, 3000)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 8 * 3000**2


def test_a_huge_covariance_is_refused_before_a_field_is_allocated():
    tracemalloc.start()
    with pytest.raises(ValueError, match="kappa .* GB"):
        ls.simulate(equation(ls.Wiener(), "all"), 1, 15_000)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 1e7


def test_absent_degrees_do_not_overflow_a_norm():
    assert ls.Field.harmonic(1, 0).truncate(1024).norm(52) == pytest.approx(3.0**26)
    one_degree = ls.HeatEquation(ls.SeriesNoise(ls.Wiener(), [0, 1]))
    assert one_degree.second_moment(1, 128, "noise", order=80) == pytest.approx(3.0**81)
    with pytest.raises(ValueError, match="order"):
        ls.Field.harmonic(1024, 0).norm(52)


@pytest.mark.parametrize(
    ("level", "mark"),
    [(15, -99999), (15, 9999), (15, 32767), (15, -1e9), (15, -99.9), (1013, -999), (101325, -9999)],
)
def test_a_fill_value_outside_the_data_is_found(level, mark):
    values = level + 10 * np.cos(np.radians(LAT))[:, None] + 0 * LON
    values[5:9, :20] = mark
    with pytest.raises(ValueError, match="fill value"):
        ls.Field.from_grid(values, lat=LAT, lon=LON, kappa=4)


def test_the_same_numbers_among_the_data_are_data():
    values = 12000 * np.sin(np.radians(LAT))[:, None] + 0 * LON
    values[30, 0], values[5, 0] = 9999, -9999
    field = ls.Field.from_grid(values, lat=LAT, lon=LON, kappa=1)
    assert field.at(lat=90, lon=0) == pytest.approx(12000, rel=1e-3)


def test_a_mask_and_a_grid_can_be_expanded():
    north = ls.Field.from_grid((LAT > 0)[:, None] & (LON >= 0), lat=LAT, lon=LON, kappa=3)
    assert north.coefficients[0] == pytest.approx(np.sqrt(np.pi))
    assert (ls.Field.from_grid(north.to_grid(), kappa=3) - north).norm() < 1e-13


def test_copies_of_a_field_are_read_only():
    field = ls.Field([1, 2, 3, 4])
    for other in (copy.deepcopy(field), pickle.loads(pickle.dumps(field))):
        assert other.norm() == field.norm() and not other.coefficients.flags.writeable


def test_sum_adds_fields_and_processes():
    assert sum([ls.Field([1]), ls.Field([2])]).norm() == 3
    assert sum([ls.Wiener(2), ls.Poisson(3)]).variance == 7


def test_float32_times_are_saved_and_found():
    times = [np.float32(0.1), 0.2]
    path = ls.simulate(equation(ls.Wiener()), 1, 2, "backward", 10, times, seed=1)
    assert path.at_time(0.1) is path[0]


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: ls.Field([1]) / 0, "divisor"),
        (lambda: ls.CompoundPoisson(1, stats.invweibull(0.67)), "jumps"),
        (lambda: ls.spectral_rates(ls.Wiener()), "a HeatEquation, a noise, or beta"),
        (lambda: ls.SeriesNoise(ls.Wiener(), lambda ell, m: 1), "Field"),
        (lambda: ls.SeriesNoise(ls.Wiener(), lambda ell: ell**-1.5), "PowerLaw"),
        (lambda: ls.SeriesNoise(ls.Wiener, [1]), "class Wiener"),
        (lambda: ls.simulate(equation(ls.Wiener()), 1, 1, allow_unstable="no"), "allow_unstable"),
    ],
)
def test_near_misses_are_told_what_would_be_right(call, words):
    with pytest.raises((ValueError, TypeError), match=words):
        call()
