"""The nonlinear equation, against the damped linear one, an ODE solver and a plain loop."""

import math
import os
import re
import subprocess
import sys
import tracemalloc
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context

import numpy as np
import pytest
from definitions import assert_mean
from numpy.testing import assert_allclose, assert_array_equal
from roundoff import assert_close
from scipy.integrate import solve_ivp

import levysphere as ls

LAW = ls.PowerLaw(3, a0=0.5)
START = ls.GaussianField(LAW).sample(kappa=4, seed=1)
NOISES = {
    "Wiener": ls.SeriesNoise(ls.Wiener(), LAW),
    "jumps": ls.SeriesNoise(ls.Poisson(3), LAW, "degree") + ls.ShotNoise(ls.Poisson(20), LAW),
    "gamma": ls.SeriesNoise(ls.Gamma(3), LAW),
}
DISSIPATION = {"diffusivity": 0.3, "damping": 0.4, "power": 0.8}


def cubic(x):
    return x - x**3


def cubic_flow(x, h):
    return x / np.sqrt(np.exp(-2 * h) - np.expm1(-2 * h) * x**2)


def allen_cahn(noise=None, initial=START, **options):
    linear = ls.HeatEquation(noise, initial, **DISSIPATION)
    return ls.SemilinearEquation(linear, cubic, flow=cubic_flow, **options)


def projected(f, coefficients):
    """By the public transforms, on a grid that is much finer than a cubic needs."""
    field = ls.Field(coefficients)
    grid = field.to_grid(nlat=3 * field.kappa + 7)
    values = f(grid.values)
    return ls.Field.from_grid(values, lat=grid.lat, lon=grid.lon, kappa=field.kappa).coefficients


def rates(kappa):
    return 0.3 * ls.eigenvalue(ls.degrees(kappa)) ** 0.8 + 0.4


@pytest.mark.parametrize("kappa", [0, 4, 20, 50])  # by matrices, and by a transform library
def test_a_plain_loop_on_the_saved_noise(kappa):
    schemes = ["noise", ("backward", 6), ("backward", 4, kappa // 2)]
    model, times = allen_cahn(NOISES["jumps"] + NOISES["Wiener"]), np.linspace(0, 0.3, 13)
    noise = ls.simulate_coupled(model, 0.3, kappa, ["noise", ("backward", 12)], times, seed=2)[0]
    end, *paths = ls.simulate_coupled(model, 0.3, kappa, schemes, seed=2)
    assert_close(end.coefficients[0], noise.coefficients[-1], 1e-13)
    for path, steps, degree in zip(paths, (6, 4), (kappa, kappa // 2)):
        X, h = START.truncate(degree).coefficients, 0.3 / steps
        for dL in np.diff(noise.coefficients[:: 12 // steps, : len(X)], axis=0):
            X = (X + h * projected(cubic, X) + dL) / (1 + h * rates(degree))
        assert_close(path.coefficients[0], X, 1e-12)


@pytest.mark.parametrize("scheme", ["backward", "accelerated", "splitting"])
def test_first_order_against_an_ode_solver(scheme):
    def slope(t, x):
        return projected(cubic, x) - rates(4) * x + 0.5 * LAW(ls.degrees(4))

    expected = solve_ivp(slope, (0, 1), START.coefficients, rtol=1e-10, atol=1e-12).y[:, -1]
    model = allen_cahn(ls.SeriesNoise(ls.Drift(0.5), LAW))
    coarse, fine = (ls.simulate(model, 1, 4, scheme, n).coefficients[0] for n in (1000, 2000))
    errors = np.linalg.norm(
        [coarse - expected, fine - expected, 2 * fine - coarse - expected], axis=1
    )
    assert errors[0] / errors[1] == pytest.approx(2, abs=0.01)
    assert errors[2] < errors[1] / 100


@pytest.mark.parametrize("scheme", ["backward", "accelerated", "splitting"])
@pytest.mark.parametrize("noise", NOISES)
def test_a_linear_f_gives_the_damped_equation(noise, scheme):
    linear = ls.HeatEquation(NOISES[noise], ls.GaussianField(LAW, START), diffusivity=0.5)
    model = ls.SemilinearEquation(linear, lambda x: -2 * x, flow=lambda x, h: np.exp(-2 * h) * x)
    damped = ls.HeatEquation(linear.noise, linear.initial, diffusivity=0.5, damping=2)
    samples = ls.sample(model, 0.25, 2, scheme, 100, samples=1500, seed=3)
    mean, variance = (damped.cumulant(n, 0.25, 2) for n in (1, 2))
    assert_mean(samples, mean)  # the bias, 1 %, is far below the standard error
    assert_mean((samples - mean) ** 2, variance)


@pytest.mark.parametrize("scheme", ["accelerated", "splitting"])
def test_without_f_the_exact_noise_makes_the_steps_irrelevant(scheme):
    linear = ls.HeatEquation(NOISES["Wiener"] + NOISES["jumps"], START)
    model = ls.SemilinearEquation(linear, lambda x: 0, flow=lambda x, h: x)
    paths = ls.simulate_coupled(model, 1, 5, [(scheme, 2), (scheme, 9), (scheme, 6, 3)], seed=4)
    assert (paths[0][-1] - paths[1][-1]).norm() < 1e-13 < paths[0][-1].norm()
    assert (paths[0][-1].truncate(3) - paths[2][-1]).norm() < 1e-13


def test_increments_and_exact_noise_are_coupled():
    linear = ls.HeatEquation(NOISES["Wiener"] + NOISES["jumps"], START)
    model, schemes = (
        ls.SemilinearEquation(linear, np.zeros_like),
        [("accelerated", 3), ("backward", 4)],
    )
    found = ls.monte_carlo(
        model, lambda a, b: (a - b).norm() ** 2, 0.5, 3, schemes, samples=4000, seed=5
    )
    assert abs(found.z_score(ls.temporal_error(linear, 0.5, 3, "backward", 4).strong ** 2)) < 4.5


def test_f_may_depend_on_the_place():
    def source(lat, lon):
        return np.sin(np.radians(lat)) + np.cos(np.radians(lat)) * np.sin(np.radians(lon))

    expected = math.sqrt(4 * math.pi / 3) * -np.expm1(-2) / 2 * np.array([0, 1, 1, 0])
    for f, part in [
        (lambda x, lat, lon: source(lat, lon), [0, 1, 1, 0]),
        (lambda x, lon, lat, unused=1: source(lat, lon), [0, 1, 1, 0]),
        (lambda x, lat: source(lat, 0), [0, 0, 1, 0]),
    ]:
        path = ls.simulate(ls.SemilinearEquation(ls.HeatEquation(), f), 1, 1, "accelerated", 3)
        assert_close(path.coefficients[0], expected * part, 1e-14)


@pytest.mark.parametrize("kappa", [5, 16, 52])
def test_the_default_grid_projects_a_cubic_exactly_and_a_coarser_one_does_not(kappa):
    rough = ls.GaussianField(np.ones(kappa + 1)).sample(kappa, seed=6) / kappa
    expected = (rough.coefficients + projected(cubic, rough.coefficients)) / (1 + rates(kappa))

    def miss(nlat):
        samples = ls.sample(allen_cahn(None, rough, nlat=nlat), 1, kappa, "backward", 1, samples=2)
        return abs(samples - expected).max()

    assert max(miss(None), miss(2 * kappa + 1), miss(lambda degree: 3 * degree)) < 1e-12
    assert miss(3 * kappa // 2) > 1e-7


@pytest.mark.parametrize("kappa", [8, 20, 50, 128])
@pytest.mark.parametrize("form", ["own", "fortran", "reversed", "argument", "integer"])
def test_f_may_return_any_array_and_its_own_is_left_alone(library, kappa, form):
    own = np.ones((2 * kappa + 2, 4 * kappa + 4))
    same, f = {
        "own": (np.ones_like, lambda x: own),
        "fortran": (cubic, lambda x: np.asfortranarray(cubic(x))),
        "reversed": (cubic, lambda x: cubic(x[::-1].copy())[::-1]),
        "argument": (np.square, lambda x: np.square(x, out=x)),
        "integer": (np.ones_like, lambda x: np.ones(x.shape, dtype=int)),
    }[form]
    rough = ls.GaussianField(np.ones(kappa + 1)).sample(kappa, seed=7) / kappa
    model = ls.SemilinearEquation(ls.HeatEquation(None, rough, **DISSIPATION), f, nlat=len(own))
    X = rough.coefficients
    for _ in range(2):
        X = (X + 1e-2 * projected(same, X)) / (1 + 1e-2 * rates(kappa))
    samples = ls.sample(model, 2e-2, kappa, "backward", 2, samples=2)
    assert_close(samples, [X, X], 1e-14)
    assert (own == 1).all()


def test_saving_does_not_change_the_path():
    model = allen_cahn(NOISES["Wiener"])
    saved = ls.simulate(model, 1, 3, "splitting", 10, [0, 0.3, 1], seed=7)
    assert_array_equal(saved[0].coefficients, START.truncate(3).coefficients)
    assert_array_equal(
        saved.coefficients[2:], ls.simulate(model, 1, 3, "splitting", 10, seed=7).coefficients
    )
    assert saved.parameters["scheme"] == "splitting" and "cubic" in saved.parameters["equation"]


def test_workers_give_the_same_estimate():
    model = ls.SemilinearEquation(ls.HeatEquation(NOISES["Wiener"]), lambda x: np.cos(x))
    arguments = (model, ls.NormPower(2), 1, 2, [("backward", 4)])
    with ProcessPoolExecutor(1, get_context("spawn")) as executor:
        found = ls.monte_carlo(*arguments, samples=600, seed=8, executor=executor)
    assert found.value == pytest.approx(ls.monte_carlo(*arguments, samples=600, seed=8).value)


def test_a_lower_degree_is_another_solution_and_not_a_truncation():
    model, phi = allen_cahn(), lambda field: field.coefficients[0]
    ends = [phi(ls.simulate(model, 1, kappa, "backward", 20)[-1]) for kappa in (4, 1, 2)]
    found = ls.spectral_weak_error(model, phi, 1, [1, 2], 4, "backward", 20, samples=2)
    assert_allclose(found.value, ends[0] - np.array(ends[1:]), rtol=1e-10)
    assert abs(found.value).min() > 1e-5
    result = ls.multilevel(model, phi, 1, 0.05, "backward", kappa=1, steps=5)
    finest = result.levels[-1]
    end = ls.simulate(model, 1, finest.kappa, "backward", finest.steps)[-1]
    assert result.value == pytest.approx(phi(end), rel=1e-10)  # the sum telescopes


def test_multilevel_finds_the_damped_second_moment():
    model = ls.SemilinearEquation(ls.HeatEquation(NOISES["Wiener"]), lambda x: -x)
    result = ls.multilevel(model, ls.NormPower(2), 0.5, 0.02, "accelerated", kappa=1, seed=9)
    expected = ls.HeatEquation(NOISES["Wiener"], damping=1).second_moment(0.5)
    assert abs(result.value - expected) < 4.5 * result.standard_error + 0.02


def test_memory_does_not_grow_with_the_steps():
    def peak(steps):
        tracemalloc.start()
        try:
            ls.simulate(allen_cahn(NOISES["Wiener"]), 1, 15, "backward", steps, progress=False)
            return tracemalloc.get_traced_memory()[1]
        finally:
            tracemalloc.stop()

    assert peak(600) * 1.1 > peak(3000)


def test_a_blow_up_stops_with_its_time_and_splitting_cures_it():
    model = allen_cahn(None, ls.Field([200]))
    with pytest.raises(ValueError, match="blew up.*steps=10.*splitting") as error:
        ls.simulate(model, 1, 2, "backward", 10)
    x, steps = 200 / math.sqrt(4 * math.pi), 0
    while abs(x) * math.sqrt(4 * math.pi) < 1e100:
        x, steps = (x + 0.1 * cubic(x)) / 1.04, steps + 1
    assert float(re.search(r"t = ([\d.]+)", str(error.value))[1]) == steps / 10
    assert 0 < ls.simulate(model, 1, 2, "splitting", 10)[-1].at(lat=0, lon=0) < 1.5


def run(f, scheme="backward", noise=None, **options):
    model = ls.SemilinearEquation(ls.HeatEquation(noise, START), f, **options)
    return ls.simulate(model, 1, 4, scheme, None if scheme in ("exact", "noise") else 5)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: run(np.log), "blew up at t = 0.2.*f was not finite"),
        (lambda: run(np.ravel), r"f must return.*shape \(9, 18\), not \(162,\)"),
        (lambda: run(lambda x: x[0]), "f must return.*shape"),
        (lambda: run(lambda x: None), "f must return real numbers"),
        (lambda: run(lambda x: 1j * x), "f must return real numbers"),
        (lambda: run(math.cos), "f must.*array"),
        (lambda: run(lambda x: max(x, 0)), "f must.*array"),
        (lambda: run(lambda t, x: x), "f must take the values.*lat and lon"),
        (lambda: run(lambda lat, lon: lat), "f must take the values, and then"),
        (lambda: run(cubic, flow=lambda t, x: x * np.exp(-t)), "values first, and then the time"),
        (
            lambda: ls.simulate(allen_cahn(), 1, 2, "accelerated"),
            "steps must be given.*accelerated",
        ),
        (
            lambda: ls.simulate_coupled(
                allen_cahn(), 1, 2, [("backward", 1000), ("backward", 1002)]
            ),
            "too few common factors",
        ),
        (lambda: run(3), "f must be a function"),
        (lambda: run(cubic, flow=cubic), "flow must take the values and a time"),
        (lambda: run(cubic, "splitting"), "needs the flow"),
        (lambda: run(cubic, "exact"), "must take steps"),
        (lambda: run(cubic, "noise"), "simulate .equation"),
        (lambda: run(cubic, "euler"), "scheme must be one of.*accelerated"),
        (lambda: run(cubic, "forward"), "unstable"),
        (lambda: run(cubic, nlat=4), "nlat must be.*at least 5"),
        (
            lambda: run(cubic, "accelerated", ls.SeriesNoise(ls.TemperedStable(), LAW)),
            "accelerated",
        ),
        (lambda: ls.SemilinearEquation(NOISES["Wiener"], cubic), "equation must be a HeatEq"),
        (lambda: ls.simulate(allen_cahn(), 1, 64, "backward", 10**9), "hours"),
        (lambda: allen_cahn().second_moment(1), "couples the modes.*monte_carlo"),
        (lambda: allen_cahn().mean(1, 4), "couples the modes"),
        (lambda: ls.spectral_error(allen_cahn(), 1, 4), "couples the modes"),
        (lambda: ls.temporal_error(allen_cahn(), 1, 4, "accelerated", 4), "couples the modes"),
        (lambda: ls.temporal_rates(allen_cahn()), "couples the modes"),
    ],
)
def test_refusals_name_their_cause(call, message):
    with pytest.raises((ValueError, TypeError), match=message):
        call()


PROGRESS = """
import sys
import levysphere as ls
model = ls.SemilinearEquation(ls.HeatEquation(), abs)
for ls.checks.progress._QUIET_SECONDS, progress in [(0, True), (0, False), (1e6, True)]:
    ls.simulate(model, 1, 1, "backward", 7, progress=progress)
    sys.stderr.write("@")
"""


def test_a_long_run_shows_its_progress():
    environment = {key: value for key, value in os.environ.items() if not key.startswith("TQDM")}
    command, environment["TQDM_MININTERVAL"] = [sys.executable, "-c", PROGRESS], "0"
    done = subprocess.run(command, env=environment, capture_output=True, check=True, timeout=120)
    assert [b"57%" in part for part in done.stderr.split(b"@")[:-1]] == [True, False, False]
