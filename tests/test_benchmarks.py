"""The benchmark's baselines and peers compute what the library does. Nothing is timed."""

from dataclasses import astuple

import numpy as np
import pytest
from numpy.testing import assert_allclose

import levysphere as ls
from benchmarks import baselines, peers, targets


@pytest.mark.parametrize("m", [1, 2, 4])
def test_the_sums_over_the_steps_give_the_errors_of_figure_5(m):
    summed = targets.figure_5(m, baselines.summed_errors)
    for found, expected in zip(summed, targets.figure_5(m, targets.library_errors), strict=True):
        assert astuple(found) == pytest.approx(astuple(expected), rel=1e-8, abs=1e-15)


def test_the_step_loop_has_the_law_of_the_backward_scheme():
    rng, count = np.random.default_rng(1), 2000
    draws = np.array([baselines.step_loop(3, 2, 4, rng) for _ in range(count)])
    equation = targets.model(ls.Poisson())
    mean, variance, fourth = (equation.cumulant(n, 1, 2, "backward", 4) for n in (1, 2, 4))
    assert (abs(draws.mean(0) - mean) <= 4.5 * np.sqrt(variance / count)).all()
    assert (abs(draws.var(0) - variance) <= 4.5 * np.sqrt((fourth + 2 * variance**2) / count)).all()


def test_the_increments_alone_are_as_many_as_a_path_takes():
    first, second = np.random.default_rng(1), np.random.default_rng(1)
    baselines.increments_alone(ls.Gamma(), 40, 100, first)
    ls.simulate(targets.model(ls.Gamma()), 1, 40, "backward", 100, seed=second)
    assert first.random() == second.random()


@pytest.mark.parametrize("name", ["shtns", "ducc0"])
def test_the_bare_transforms_give_the_same_grid(name):
    pytest.importorskip(name)
    field = ls.GaussianField(ls.PowerLaw(3)).sample(40, seed=1)
    assert_allclose(getattr(peers, f"{name}_synthesis")(field)(), field.to_grid().values, atol=1e-8)


@pytest.mark.parametrize("name", ["shtns", "ducc0"])
def test_the_bare_pairs_come_back_to_the_field(name):
    pytest.importorskip(name)
    field = ls.GaussianField(ls.PowerLaw(3)).sample(20, seed=1)
    assert_allclose(getattr(peers, f"{name}_pair")(field, 45)(), field.to_healpy(), atol=1e-8)


@pytest.mark.parametrize("name", ["pyshtools", "healpy"])
def test_the_peers_sample_the_same_field_on_about_as_many_points(name):
    pytest.importorskip(name)
    np.random.seed(1)  # noqa: NPY002, since both draw from NumPy's global generator
    values = getattr(peers, f"{name}_field")(np.ones(79))()
    assert values.size == pytest.approx(2 * 79**2, rel=0.05)
    assert values.var() == pytest.approx(79**2 / (4 * np.pi), rel=0.15)
