"""Shot noise and its harmonics, against SciPy, plain loops and exact moments."""

import itertools
import math
from dataclasses import astuple

import numpy as np
import pytest
from definitions import STEPPED, assert_mean, recursion
from numpy.testing import assert_allclose, assert_array_equal
from roundoff import assert_close
from scipy import integrate, special, stats

import levysphere as ls
from levysphere.sphere.harmonics import harmonics_by_degree, mean_powers

AREA = 4 * math.pi
LAW, START = ls.PowerLaw(2, a0=0.5), ls.Field(np.cos(np.arange(16.0)))
IMPACTS = ls.CompoundPoisson(12, stats.uniform(-1, 3))
SHOTS = ls.ShotNoise(IMPACTS, LAW)
MIXED = SHOTS + ls.SeriesNoise(ls.Wiener(0.2) + ls.Poisson(), [0.5, 0.25])
SPECS = [("exact", None), ("noise", None), *((scheme, 4) for scheme in STEPPED)]


def scipy_harmonics(kappa, height, longitude):
    """The real harmonics without the Condon-Shortley sign, one row per point."""
    ell = ls.degrees(kappa)
    m = np.arange(len(ell)) - ell * (ell + 1)
    Y = special.sph_harm_y(ell, abs(m), np.arccos(height)[:, None], longitude[:, None])
    return np.where(m < 0, Y.imag, Y.real) * np.where(m, (-1.0) ** m * math.sqrt(2), 1)


def test_harmonics_agree_with_scipy_as_points_drop_out():
    height, longitude = np.array([0.3, 1, -0.999, -1, 0, 0.8]), np.arange(6) + 0.5
    counts = [6] * 20 + [5] * 12 + [3] * 32 + [1] * 7
    expected = scipy_harmonics(70, height, longitude)
    for ell, Y in zip(range(71), harmonics_by_degree(height, longitude, counts), strict=True):
        assert_close(Y, expected[: counts[ell], ell**2 : (ell + 1) ** 2], 1e-12)


def test_harmonics_of_degree_4096():
    # At latitude 68 the orders near 1500 start far below the smallest float, and grow to size one.
    ell, lat, lon = 4096, np.array([89.9, -89, 68, 67.9, 5]), np.array([10.0, 200, 33, 33.1, 300])
    height = np.sin(np.radians(lat))
    for Y in harmonics_by_degree(height, np.radians(lon), [5] * (ell + 1)):  # noqa: B007
        pass
    sine, size = np.cos(np.radians(lat)), (2 * ell + 1) / AREA
    cosines = np.outer(height, height) + np.outer(sine, sine) * np.cos(
        np.radians(lon[:, None] - lon)
    )
    np.fill_diagonal(cosines, 1)
    # A Legendre polynomial has a slope of up to l**2 / 2, which magnifies the rounded height.
    slack = ell**2 * np.finfo(float).eps
    assert_allclose(Y @ Y.T / size, special.eval_legendre(ell, cosines), rtol=0, atol=slack)
    top = np.random.default_rng(1).normal(size=2 * ell + 1)
    expected = ls.Field(np.pad(top, (ell**2, 0))).at(lat=lat, lon=lon)
    assert_allclose(Y @ top, expected, rtol=0, atol=slack * math.sqrt(size))


@pytest.mark.parametrize("power", [1, 2, 3, 4, 5, 6])
@pytest.mark.parametrize("kappa", [0, 5])
def test_mean_powers_agree_with_quadrature(power, kappa):
    height, weights = special.roots_legendre(20)
    Y = scipy_harmonics(kappa, np.repeat(height, 32), np.tile(np.arange(32) * np.pi / 16, 20))
    assert_close(mean_powers(power, kappa), np.repeat(weights, 32) @ Y**power / 64, 1e-13)


def test_mean_squares_at_a_high_degree():
    assert_allclose(mean_powers(2, 200), 1 / AREA, rtol=1e-11)


def step_loop(scheme, h, kappa, increments):
    factors = [recursion(scheme, ell * (ell + 1), h) for ell in range(kappa + 1)]
    xi, weight = np.array(factors, dtype=float)[ls.degrees(kappa)].T
    states = [START.truncate(kappa).coefficients]
    for increment in increments:
        states.append(xi * states[-1] + weight * increment)
    return np.array(states)


@pytest.mark.parametrize("noise", [SHOTS, ls.ShotNoise(IMPACTS.compensated(), LAW), MIXED])
def test_step_loop_on_the_saved_noise(noise):
    schemes, times = ["noise", *((scheme, 8) for scheme in STEPPED)], np.linspace(0, 0.9, 9)
    paths = ls.simulate_coupled(ls.HeatEquation(noise, START), 0.9, 3, schemes, times, seed=2)
    driver, *rows = np.array([[field.coefficients for field in path] for path in paths])
    assert not driver[0].any() and driver[-1].all()
    for scheme, found in zip(STEPPED, rows):
        expected = step_loop(scheme, 0.9 / 8, 3, np.diff(driver, axis=0))
        assert_close(found, expected, 1e-12)


@pytest.mark.parametrize(
    ("kappa", "t", "scheme", "steps"),
    [
        *((3, 0.9, scheme, steps) for scheme, steps in [*SPECS[:2], ("forward", 50)]),
        *itertools.product([0, 3], [0.9], ["backward", "exponential"], [1, 7]),
        (3, 0.9, "forward", 6),  # xi = -0.8 at the top degree
        (3, 0.9, "forward", 3),  # xi = -2.6
        (3, 1, "forward", 6),  # xi = 0 at degree 2, and -1 at degree 3
        (40, 2, "exact", None),  # high degrees skip the old impacts
        (40, 2, "exponential", 300),
        (40, 1, "forward", 820),  # degree 28 forgets at once, and degree 40 never
    ],
)
def test_plain_loop_on_the_same_impacts(kappa, t, scheme, steps):
    equation = ls.HeatEquation(ls.ShotNoise(IMPACTS + ls.Drift(-2), LAW), START)
    found = ls.sample(equation, t, kappa, scheme, steps, samples=3, seed=3, allow_unstable=True)

    rng, ell = np.random.default_rng(3), ls.degrees(kappa)
    owner = np.repeat(range(3), rng.poisson(12 * t, 3))
    age, size = t * rng.random(len(owner)), rng.uniform(-1, 2, len(owner))
    owner, age, size = np.array([owner, age, size])[:, age.argsort()]
    places = rng.uniform(-1, 1, len(age)), rng.uniform(0, 2 * np.pi, len(age))
    jumps = size[:, None] * LAW(ell) * scipy_harmonics(kappa, *places)
    drift, lam = -2 * LAW(0) / math.sqrt(AREA) * (ell == 0), ell * (ell + 1)
    for i, row in enumerate(found):
        ages, own = age[owner == i], jumps[owner == i]
        if scheme == "noise":
            expected = own.sum(axis=0) + t * drift
        elif scheme == "exact":
            expected = (np.exp(-np.outer(ages, lam)) * own).sum(axis=0) + t * drift
            expected += np.exp(-t * lam) * START.truncate(kappa).coefficients
        else:
            increments = np.tile(drift * t / steps, (steps, 1))
            np.add.at(increments, ((1 - ages / t) * steps).astype(int), own)
            expected = step_loop(scheme, t / steps, kappa, increments)[-1]
        assert_close(row, expected, 1e-12)


def test_no_impact_is_lost_between_chunks():
    equation = ls.HeatEquation(ls.ShotNoise(ls.Poisson(2e5), [math.sqrt(AREA)]))
    counts = ls.sample(equation, 1, 1, samples=3, seed=4)[:, 0]  # a chunk holds 2**19 impacts
    assert_allclose(counts, np.random.default_rng(4).poisson(2e5, 3), rtol=1e-10)


@pytest.mark.parametrize(
    ("noise", "scheme", "steps"),
    [
        *((SHOTS, *spec) for spec in SPECS),
        (SHOTS, "forward", 2),  # xi = -0.5 at the top degree
        (ls.ShotNoise((IMPACTS + ls.Poisson(3)).compensated(), LAW), "exact", None),
        (MIXED, "backward", 4),
    ],
)
def test_sampled_cumulants(noise, scheme, steps):
    equation, arguments = ls.HeatEquation(noise, START), (0.5, 2, scheme, steps)
    samples = ls.sample(equation, *arguments, samples=30_000, seed=5)
    first, second, third, fourth = (equation.cumulant(n, *arguments) for n in (1, 2, 3, 4))
    for power, expected in enumerate([0, second, third, fourth + 3 * second**2], start=1):
        assert_mean((samples - first) ** power, expected)


def test_the_fourth_moment_of_the_norm_sees_the_dependence():
    equation, ell = ls.HeatEquation(ls.ShotNoise(ls.Poisson(6), [0, 1, 1, 1])), np.arange(1, 4)
    lam, width = ell * (ell + 1), 2 * ell + 1
    variances = 6 / AREA * -np.expm1(-2 * lam) / (2 * lam)
    gaussian = (width @ variances) ** 2 + 2 * width @ variances**2
    # By the addition theorem the norm of an impact does not depend on its place.
    excess = 6 * integrate.quad(lambda u: (width @ np.exp(-2 * lam * u) / AREA) ** 2, 0, 1)[0]
    fourth = (ls.sample(equation, 1, 3, samples=40_000, seed=6) ** 2).sum(axis=1) ** 2
    assert_mean(fourth, gaussian + excess)
    independent = gaussian + equation.cumulant(4, 1, 3).sum()
    assert fourth.mean() - independent > 10 * stats.sem(fourth)


@pytest.mark.parametrize("process", [IMPACTS, IMPACTS.compensated()])
def test_errors_and_rates_are_those_of_series_noise_with_the_same_moments(process):
    twin = ls.SeriesNoise(ls.Wiener(math.sqrt(process.variance / AREA)), LAW)
    twin += ls.SeriesNoise(ls.Drift(process.mean / math.sqrt(AREA)), [LAW(0)])

    def figures(noise):
        equation = ls.HeatEquation(noise, START)
        errors = [ls.spectral_error(equation, 0.3, 2), ls.spectral_error(equation, 0.3, 0, 9)]
        errors += [ls.temporal_error(equation, 0.3, 5, scheme, 9, order=-1) for scheme in STEPPED]
        moments = equation.second_moment(0.3), equation.variance(0.3, 5, "noise")
        return [
            *np.ravel([astuple(e) for e in errors]),
            *moments,
            *equation.mean(1, 2).coefficients,
        ]

    shots = ls.ShotNoise(process, LAW)
    assert_allclose(figures(shots), figures(twin), rtol=1e-12)
    assert ls.spectral_rates(shots).strong == ls.spectral_rates(twin).strong
    assert ls.temporal_rates(shots).strong == ls.temporal_rates(twin).strong


@pytest.mark.parametrize(("noise", "scheme"), [*((SHOTS, s) for s in STEPPED), (MIXED, "backward")])
def test_coupled_samples_have_the_exact_strong_error(noise, scheme):
    def squares(solution, *others):
        return [((solution.coefficients - other.coefficients) ** 2).sum() for other in others]

    equation, specs = ls.HeatEquation(noise, START), [(scheme, 3), (scheme, 2**20)]
    found = ls.monte_carlo(equation, squares, 0.4, 3, ["exact", *specs], samples=3000, seed=7)
    exact = [ls.temporal_error(equation, 0.4, 3, *spec).strong ** 2 for spec in specs]
    assert (abs(found.z_score(exact)) < 5).all()
    assert (found.standard_error < 0.05 * found.value).all()


def test_only_degree_zero_has_a_mean_and_compensation_removes_it():
    plain, centred = (
        ls.HeatEquation(ls.ShotNoise(process, LAW)) for process in (IMPACTS, IMPACTS.compensated())
    )
    mean = np.eye(9)[0] * 2 * 12 * 0.5 * LAW(0) / math.sqrt(AREA)
    assert_allclose(plain.mean(2, 2).coefficients, mean)
    assert centred.mean(2, 2).norm() == 0
    first, second = (ls.sample(equation, 2, 2, samples=4, seed=8) for equation in (plain, centred))
    assert_close(first - mean, second, 1e-13)


@pytest.mark.parametrize(("scheme", "steps"), [SPECS[0], *SPECS[2:]])
@pytest.mark.parametrize(("rate", "t"), [(0, 0.5), (5, 0), (1e-12, 0.5)])
def test_without_impacts_the_initial_value_decays(rate, t, scheme, steps):
    equation = ls.HeatEquation(ls.ShotNoise(ls.Poisson(rate), LAW), START)
    decay = ls.kernel(scheme, t, steps).decay(ls.eigenvalue(ls.degrees(3)))
    found = ls.simulate(equation, t, 3, scheme, steps, seed=9)[0]
    assert_array_equal(found.coefficients, decay * START.coefficients)
    assert equation.variance(t, 3, scheme, steps) <= rate * t


def test_point_values_have_the_same_moments_everywhere():
    ell = np.arange(1, 4)
    equation = ls.HeatEquation(ls.ShotNoise(ls.Poisson(8), [0, 1, 1, 1]))
    Y = scipy_harmonics(3, np.array([1, -1, 0, 0, 0.6]), np.array([0, 0, 0, 2, 4.0]))
    values = ls.sample(equation, 0.5, 3, samples=40_000, seed=10) @ Y.T
    # Campbell's formula, with the profile of an impact as a function of the angle from it.
    nodes, weights = special.roots_legendre(40)
    decay = np.exp(-np.outer((nodes + 1) / 4, ell * (ell + 1)))
    profile = decay * (2 * ell + 1) / AREA @ special.eval_legendre(ell[:, None], nodes)
    second, third, fourth = (8 * (weights / 4) @ profile**n @ (weights / 2) for n in (2, 3, 4))
    for power, expected in enumerate([0, second, third, fourth + 3 * second**2], start=1):
        assert_mean(values**power, expected)


def test_saved_times_have_the_exact_covariance():
    equation, rng = ls.HeatEquation(SHOTS), np.random.default_rng(11)
    paths = [ls.simulate(equation, 0.5, 1, save_at=[0.3, 0.5], seed=rng) for _ in range(700)]
    early, late = (
        np.array([path.at_time(t).coefficients for path in paths]) - equation.cumulant(1, t, 1)
        for t in (0.3, 0.5)
    )
    assert_mean(late**2, equation.cumulant(2, 0.5, 1))
    assert_mean(early * late, equation.cumulant(2, 0.3, 1) * np.exp([0, -0.4, -0.4, -0.4]))


def heat(rate):
    return ls.HeatEquation(ls.ShotNoise(ls.Poisson(rate), LAW))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: ls.ShotNoise(ls.Wiener() + ls.Poisson(), LAW), "process must be Poisson"),
        (lambda: ls.ShotNoise(ls.Gamma().compensated(), LAW), "process must be Poisson"),
        (lambda: ls.ShotNoise(ls.Poisson(), START), "amplitude.*degree alone"),
        (lambda: ls.simulate(heat(1), 1, 3, "forward", 3), "steps=3.*unstable"),
        (lambda: ls.simulate(heat(9), 99, 40, "forward", 200, allow_unstable=True), "overflows"),
        (lambda: ls.simulate(heat(1e12), 1, 0), "rate.*hours"),
        (lambda: ls.simulate(heat(1e5), 1e3, 4096), "rate.*hours"),
        (lambda: heat(1).cumulant(4, 1, 10_000), "kappa.*hours"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(ValueError, match=message):
        call()
