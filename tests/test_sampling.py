"""The shortcut sampler: against the plain step loop on the same noise, and against exact laws."""

import itertools
import pickle
import random
import re
import tracemalloc
from fractions import Fraction

import numpy as np
import pytest
from definitions import STEPPED, assert_mean, product_integral, recursion
from numpy.testing import assert_allclose, assert_array_equal
from roundoff import assert_close
from scipy import stats

import levysphere as ls

START = ls.Field(np.cos(np.arange(16.0)))
LAW = ls.PowerLaw(2, a0=0.5)
DIFFUSION = ls.Wiener(0.5) + ls.Poisson(20) + ls.CompoundPoisson(10, stats.norm(1)) + ls.Drift(-25)
INFINITE = [
    ls.Gamma(20, 0.3),
    ls.VarianceGamma(1, 2, 0.1),
    ls.NormalInverseGaussian(1, -2, 0.1),
    ls.TemperedStable(0.4, 5, 0.5),
]
SHARED = [None, "degree", "all"]
KAPPA, ELL = 3, ls.degrees(3)
LAM = ELL * (ELL + 1.0)


def heat(process, shared=None, initial=None, amplitude=LAW):
    return ls.HeatEquation(ls.SeriesNoise(process, amplitude, shared), initial)


def step_loop(scheme, h, increments):
    """The states of the textbook recursion, from START on."""
    states, x = [START.coefficients], LAM * h
    for increment in increments:
        if scheme == "forward":
            states.append(states[-1] - x * states[-1] + increment)
        elif scheme == "backward":
            states.append((states[-1] + increment) / (1 + x))
        else:
            weight = np.divide(-np.expm1(-x), x, out=np.ones_like(x), where=x > 0)
            states.append(np.exp(-x) * states[-1] + weight * increment)
    return np.array(states)


def rows(path):
    return np.array([field.coefficients for field in path])


@pytest.mark.parametrize("shared", SHARED)
@pytest.mark.parametrize("process", [DIFFUSION, *INFINITE, INFINITE[0] + DIFFUSION], ids=repr)
def test_step_loop_on_the_saved_noise(process, shared):
    schemes = ["noise", *((scheme, 8) for scheme in STEPPED)]
    equation, times = heat(process, shared, START), np.linspace(0, 0.9, 9)
    noise, *paths = ls.simulate_coupled(equation, 0.9, KAPPA, schemes, times, seed=1)
    assert noise[0].norm() == 0 < noise[1].norm()
    for scheme, path in zip(STEPPED, paths):
        assert_array_equal(path.times, times)
        expected = step_loop(scheme, 0.9 / 8, np.diff(rows(noise), axis=0))
        assert_close(rows(path), expected, 1e-12)


def replay_jumps(rate, t, shared, seed):
    """The time, the modes and the size of each jump that the sampler draws from this seed."""
    rng = np.random.default_rng(seed)
    if shared == "all":
        ages = t * rng.random(rng.poisson(rate * t))
        modes = np.ones((len(ages), 16))
    else:
        widths = np.ones(4, dtype=int) if shared else np.array([1, 3, 5, 7])
        ell = np.repeat(range(4), rng.poisson(rate * t * widths))
        ages = t * rng.random(len(ell))
        index = ell**2 + rng.integers(widths[ell])
        modes = ell[:, None] == ELL if shared else np.eye(16)[index]
    return t - ages, modes * rng.normal(1, 1, len(ages))[:, None] * LAW(ELL)


@pytest.mark.parametrize("shared", SHARED)
def test_step_loop_on_the_same_jumps_with_only_the_end_saved(shared):
    equation = heat(ls.CompoundPoisson(30, stats.norm(1)) + ls.Drift(-2), shared, START)
    specs = list(itertools.product(STEPPED, [6, 7, 500]))
    noise, exact, *paths = ls.simulate_coupled(
        equation, 0.9, KAPPA, ["noise", "exact", *specs], seed=2
    )
    times, jumps = replay_jumps(30, 0.9, shared, seed=2)
    drift = -2 * LAW(ELL)
    assert_close(noise[0].coefficients, jumps.sum(axis=0) + 0.9 * drift, 1e-12)
    solution = np.exp(-0.9 * LAM) * START.coefficients
    solution += (np.exp(-np.outer(0.9 - times, LAM)) * jumps).sum(axis=0)
    solution += drift * np.r_[0.9, -np.expm1(-0.9 * LAM[1:]) / LAM[1:]]
    assert_close(exact[0].coefficients, solution, 1e-12)
    for (scheme, steps), path in zip(specs, paths):
        increments = np.tile(drift * 0.9 / steps, (steps, 1))
        np.add.at(increments, (times / 0.9 * steps).astype(int), jumps)
        expected = step_loop(scheme, 0.9 / steps, increments)[-1]
        assert_close(path[0].coefficients, expected, 1e-12)


@pytest.mark.parametrize("shared", SHARED)
@pytest.mark.parametrize("counts", [(8,), (6, 24), (6, 10, 15)])
def test_step_loop_on_the_same_increments_with_only_the_end_saved(counts, shared):
    specs = list(itertools.product(STEPPED, counts))
    paths = ls.simulate_coupled(heat(ls.Gamma(20), shared, START), 0.9, KAPPA, specs, seed=3)
    cuts = sorted({Fraction(i, n) for n in counts for i in range(n + 1)})
    column, rng = (
        {None: np.arange(16), "degree": ELL, "all": 0 * ELL}[shared],
        np.random.default_rng(3),
    )
    newest_first = [rng.gamma(18 * float(d), size=column.max() + 1)[column] for d in np.diff(cuts)]
    noise = np.cumsum([np.zeros(16), *newest_first[::-1]], axis=0) * LAW(ELL)
    for (scheme, steps), path in zip(specs, paths):
        grid = [cuts.index(Fraction(i, steps)) for i in range(steps + 1)]
        expected = step_loop(scheme, 0.9 / steps, np.diff(noise[grid], axis=0))[-1]
        assert_close(path[0].coefficients, expected, 1e-12)


def assert_cumulants(samples, cumulants):
    """The first four moments are those that belong to these cumulants."""
    first, second, third, fourth = cumulants
    for power, expected in enumerate([0, second, third, fourth + 3 * second**2], start=1):
        assert_mean((samples - first) ** power, expected)


@pytest.mark.parametrize(
    ("process", "scheme", "steps"),
    [
        *((ls.Wiener(0.5) + ls.Poisson(3), s, None) for s in ("exact", "noise")),
        *((ls.Wiener(0.5) + ls.Poisson(3), s, 2) for s in STEPPED),
        (ls.CompoundPoisson(5, stats.uniform(-1, 3)).compensated(), "backward", 2**30),
        *((process, s, 3) for process, s in zip(INFINITE, itertools.cycle(STEPPED))),
        (INFINITE[0], "noise", None),
    ],
    ids=repr,
)
def test_sampled_cumulants(process, scheme, steps):
    equation = heat(process, initial=ls.GaussianField([0.2, 0.5], mean=START))
    arguments = (0.5, 2, scheme, steps)
    samples = ls.sample(equation, *arguments, samples=40_000, seed=4)
    assert_cumulants(samples, [equation.cumulant(n, *arguments) for n in (1, 2, 3, 4)])


@pytest.mark.parametrize("steps", [5, 2**30])
@pytest.mark.parametrize("scheme", STEPPED)
@pytest.mark.parametrize(
    ("process", "shared"),
    [(ls.Wiener(), None), (ls.Wiener(), "all"), (DIFFUSION, "degree")],
    ids=repr,
)
def test_coupled_samples_have_the_exact_strong_error(process, shared, scheme, steps):
    equation = heat(process, shared, ls.GaussianField(LAW, mean=START))
    specs = ["exact", (scheme, steps), (scheme, 3 * steps)]
    exact = [ls.temporal_error(equation, 0.4, KAPPA, *spec).strong ** 2 for spec in specs[1:]]

    def squares(solution, *others):
        return [((solution.coefficients - other.coefficients) ** 2).sum() for other in others]

    found = ls.monte_carlo(equation, squares, 0.4, KAPPA, specs, samples=2500, seed=5)
    assert (abs(found.value - exact) < 5 * found.standard_error).all()
    assert (found.standard_error < 0.05 * found.value).all()


@pytest.mark.parametrize("shared", SHARED)
@pytest.mark.parametrize(
    ("process", "spec"),
    [
        (ls.Wiener(), ("exact", None)),
        (ls.Wiener(), ("forward", 2)),
        (ls.Poisson(10), ("exact", None)),
        (ls.Gamma(10), ("backward", 3)),
    ],
    ids=repr,
)
def test_cross_covariances(process, spec, shared):
    amplitude, ell = np.cos(np.arange(9.0)), ELL[:9].tolist()
    equation = heat(process, shared, amplitude=ls.Field(amplitude))
    centred = ls.sample(equation, 0.5, 2, *spec, samples=20_000, seed=6)
    centred -= equation.mean(0.5, 2, *spec).coefficients
    lam = [0, 2, 6]
    products = np.array(
        [[product_integral(spec, x, spec, y, 0.5) for x in lam] for y in lam], float
    )
    same_path = {None: np.eye(9), "degree": np.equal.outer(ell, ell), "all": 1}[shared]
    expected = process.variance * np.outer(amplitude, amplitude) * products[np.ix_(ell, ell)]
    assert_mean(centred[:, :, None] * centred[:, None, :], same_path * expected)


def test_added_noises_are_independent():
    noise = ls.SeriesNoise(ls.Poisson(5), LAW) + ls.SeriesNoise(ls.Poisson(5), [1, -2], "all")
    equation = ls.HeatEquation(noise)
    samples = ls.sample(equation, 0.5, 2, samples=40_000, seed=7)
    assert_cumulants(samples, [equation.cumulant(n, 0.5, 2) for n in (1, 2, 3, 4)])


@pytest.mark.parametrize(
    ("scheme", "steps"), [("exact", None), ("forward", 100), ("backward", 100)]
)
def test_restarts_keep_the_law(scheme, steps):
    # The modes of one degree are independent copies, so that one path holds 201 samples.
    t, lam, rng = 4e-4, 10100, np.random.default_rng(8)
    amplitude = np.eye(101)[100]
    process = ls.Wiener(30) + ls.Poisson(5000)
    equation = heat(process, initial=ls.GaussianField(amplitude), amplitude=amplitude)
    times = [0.1 * t, 0.75 * t, t]
    paths = [ls.simulate(equation, t, 100, scheme, steps, times, rng) for _ in range(60)]
    _, early, late = np.hstack([rows(path)[:, 10_000:] for path in paths])
    assert_cumulants(late, [equation.cumulant(n, t, 100, scheme, steps)[-1] for n in (1, 2, 3, 4)])
    mean, variance = (equation.cumulant(n, times[1], 100, scheme, steps and 75)[-1] for n in (1, 2))
    decay = float(recursion(scheme, lam, t / 100)[0] ** 25) if steps else np.exp(-lam * t / 4)
    assert_mean((early - mean) * late, decay * variance)


@pytest.mark.parametrize("shared", [None, "degree"])
@pytest.mark.parametrize(
    ("scheme", "steps"), [("exact", None), ("exponential", 50), ("backward", 10**6)]
)
def test_skipping_old_jumps_keeps_the_law_down_to_underflow(scheme, steps, shared):
    # At lam t = 1200 only the youngest jump counts, and log X tells its age.
    equation = heat(ls.Poisson(0.02), shared, amplitude=[0, 0, 0, 1])
    values = ls.sample(equation, 100, KAPPA, scheme, steps, samples=20_000, seed=9)[:, -1]
    for age in (10, 58):  # k(58) is near 1e-302
        threshold = ls.kernel(scheme, 100, steps)(12, age - 1e-6) * 0.99
        assert_mean(values > threshold, -np.expm1(-0.02 * age))


def test_no_jump_of_the_last_step_is_skipped_however_long_the_step():
    equation = heat(ls.Poisson(0.01), amplitude=[0, 1])
    values = ls.sample(equation, 1000, 1, "exponential", 1, samples=10_000, seed=13)
    assert_cumulants(2000 * values[:, 1:], [10] * 4)  # each jump has the weight 1 / (lam h)


def test_forward_with_xi_zero_keeps_just_the_last_increment():
    values = ls.sample(heat(ls.Poisson(3)), 50, 1, "forward", 100, samples=20_000, seed=10)
    assert_cumulants(values[:, 1:], [1.5] * 4)
    assert_allclose(values[:, 1:], np.round(values[:, 1:]), rtol=0, atol=1e-300)


@pytest.mark.parametrize(
    ("process", "few", "many"),
    [(DIFFUSION, 2**10, 2**40), (ls.Gamma(2**15), 2**11, 2**14)],
    ids=repr,
)
def test_memory_does_not_grow_with_the_steps(process, few, many):
    def peak(steps):
        tracemalloc.start()
        try:
            ls.simulate_coupled(
                heat(process), 1, 15, [("backward", steps), ("forward", 128)], seed=1
            )
            return tracemalloc.get_traced_memory()[1]
        finally:
            tracemalloc.stop()

    assert peak(many) < 1.1 * peak(few) + 100_000


def test_a_million_jumps_per_mode():
    equation = heat(ls.Poisson(1e6))
    values = ls.simulate(equation, 1, 1, seed=11)[-1].coefficients
    mean, variance = (equation.cumulant(n, 1, 1) for n in (1, 2))
    assert (abs(values - mean) < 5 * np.sqrt(variance)).all()


@pytest.mark.parametrize(("t", "kappa", "fewest"), [(1, 8, 36), (0.1, 19, 19), (0.05, 128, 413)])
def test_an_unstable_run_is_refused_with_the_fewest_steps(t, kappa, fewest):
    equation = heat(ls.Wiener())
    for call in (
        lambda n, **k: ls.simulate(equation, t, kappa, "forward", n, seed=1, **k)[-1].norm(),
        lambda n, **k: abs(
            ls.sample(equation, t, kappa, "forward", n, samples=1, seed=1, **k)
        ).max(),
        lambda n, **k: ls.temporal_error(equation, t, kappa, "forward", n, **k).strong,
        lambda n, **k: equation.second_moment(t, kappa, "forward", n, **k),
    ):
        for steps in (1, fewest - 1):
            with pytest.raises(ValueError, match=f"steps={steps} .*unstable.*least {fewest} steps"):
                call(steps)
        assert 0 < call(fewest) < 10
        assert 0 < call(fewest - 1, allow_unstable=True) < np.inf


def test_an_unstable_run_follows_the_recursion_until_it_overflows():
    equation, schemes = heat(DIFFUSION, initial=START), ["noise", ("forward", 4)]
    noise, path = ls.simulate_coupled(equation, 4, KAPPA, schemes, range(5), 1, allow_unstable=True)
    assert_allclose(rows(path), step_loop("forward", 1, np.diff(rows(noise), axis=0)), rtol=1e-10)
    for schemes in ([("forward", 1000)], ["exact", ("forward", 1000)]):
        with pytest.raises(ValueError, match="overflows"):
            ls.simulate_coupled(equation, 1000, KAPPA, schemes, seed=1, allow_unstable=True)


@pytest.mark.parametrize("process", INFINITE[2:], ids=repr)
def test_exact_sampling_refuses_a_process_that_has_only_increments(process):
    with pytest.raises(ValueError, match=f"'exact'.*{re.escape(repr(process))}.*only the incr"):
        ls.simulate(heat(ls.Wiener() + ls.Gamma() + process), 1, 2)


@pytest.mark.parametrize(("scheme", "steps"), [("exact", None), ("forward", 1), ("backward", 1)])
def test_edge_cases_are_right(scheme, steps):
    start = ls.simulate(heat(DIFFUSION, initial=START), 0, KAPPA, scheme, steps, save_at=[0])
    assert_array_equal(start[0].coefficients, START.coefficients)
    assert ls.simulate(heat(ls.Poisson(0) + ls.Wiener(0)), 0.1, KAPPA, scheme, steps)[0].norm() == 0
    noise, path = ls.simulate_coupled(heat(DIFFUSION), 1e3, 0, ["noise", (scheme, steps)], seed=1)
    assert_allclose(path[0].coefficients, noise[0].coefficients, rtol=1e-13)


@pytest.mark.parametrize(
    ("t", "steps", "save_at", "expected"),
    [
        (0.3, 3, [0.3 - 0.1 - 0.2, 0.1, 0.1 + 0.2], [0, 0.1, 0.3]),
        (1, 10**6, np.cumsum(np.full(10**6, 1e-6))[-2:], [0.999999, 1]),
        (1, 10, np.float32([0.1, 0.7]), [0.1, 0.7]),
        (np.float32(0.1), 10, [0.05, 0.1], [0.05, 0.1]),
    ],
)
def test_round_off_is_not_off_the_grid(t, steps, save_at, expected):
    path = ls.simulate(heat(ls.Drift(2)), t, 0, "backward", steps, save_at)
    assert_allclose(rows(path)[:, 0], expected, rtol=1e-7)  # mode (0, 0) is the time


RANDOM = heat(DIFFUSION + ls.Gamma(), initial=ls.GaussianField(LAW))
SEQUENCE = np.random.SeedSequence(7)


@pytest.mark.parametrize(
    "draw",
    [
        lambda seed: rows(ls.simulate(RANDOM, 1, 2, "backward", 4, [0.5, 1], seed)),
        lambda seed: ls.sample(RANDOM, 1, 2, "noise", samples=2, seed=seed),
        lambda seed: (
            ls.monte_carlo(RANDOM, ls.Field.norm, 1, 2, ["noise"], samples=3, seed=seed).value
        ),
        lambda seed: RANDOM.initial.sample(2, seed).coefficients,
        lambda seed: sum(INFINITE, DIFFUSION).increments(1, 3, seed),
    ],
)
def test_seeds_reproduce_and_there_is_no_global_state(draw):
    def global_state():
        return pickle.dumps((np.random.get_state(), random.getstate()))  # noqa: NPY002

    before, expected, rng = global_state(), draw(7), np.random.default_rng(7)
    for seed in (7, np.uint8(7), [7], np.array([7]), SEQUENCE, SEQUENCE, np.random.PCG64(7), rng):
        assert_array_equal(draw(seed), expected)
    for seed in (8, 2**100, None, rng):  # the generator has moved on
        assert not np.array_equal(draw(seed), expected)
    assert global_state() == before


def test_a_gaussian_field_has_its_mean_and_spectrum():
    field, rng = ls.GaussianField(LAW, mean=START.truncate(1)), np.random.default_rng(12)
    samples = rows(field.sample(KAPPA, rng) for _ in range(8000))
    mean = np.r_[START.coefficients[:4], np.zeros(12)]
    assert stats.kstest(((samples - mean) / LAW(ELL)).ravel(), "norm").pvalue > 1e-6
    assert_mean(samples, mean)
