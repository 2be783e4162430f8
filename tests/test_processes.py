"""Processes, against their characteristic exponents in closed form."""

import math

import numpy as np
import pytest
from definitions import assert_mean, mp
from scipy import stats

import levysphere as ls


def tempered(index, intensity, scale):
    def exponent(z):
        s, rate = mp.mpf(index), 1 / mp.mpf(scale)
        return intensity * mp.gamma(-s) * ((rate - z) ** s - rate**s)

    return ls.TemperedStable(index, intensity, scale), exponent


# Each process with log E exp(z L(1)).
PROCESSES = {
    "Wiener": (ls.Wiener(1.5), lambda z: 1.125 * z**2),
    "Poisson": (ls.Poisson(3), lambda z: 3 * mp.expm1(z)),
    "normal jumps": (
        ls.CompoundPoisson(2, stats.norm(0.5, 2)),
        lambda z: 2 * mp.expm1(z / 2 + 2 * z**2),
    ),
    "exponential jumps": (ls.CompoundPoisson(2, stats.expon(scale=0.5)), lambda z: 2 * z / (2 - z)),
    "two sizes": (
        ls.CompoundPoisson(4, stats.rv_discrete(values=([-1, 2], [0.25, 0.75]))),
        lambda z: mp.expm1(-z) + 3 * mp.expm1(2 * z),
    ),
    "one size": (ls.CompoundPoisson(3, stats.randint(2, 3)), lambda z: 3 * mp.expm1(2 * z)),
    "gamma": (ls.Gamma(2, 0.5), lambda z: -2 * mp.log(1 - z / 2)),
    "variance gamma": (
        ls.VarianceGamma(2, -0.5, 0.25),
        lambda z: -4 * mp.log(1 - (2 * z**2 - z / 2) / 4),
    ),
    "NIG": (
        ls.NormalInverseGaussian(2, -0.5, 0.25),
        lambda z: 4 * (1 - mp.sqrt(1 - (2 * z**2 - z / 2) / 2)),
    ),
    "tempered 0.05": tempered(0.05, 0.1, 2),
    "tempered 0.5": tempered(0.5, 0.7, 3),
    "tempered 0.95": tempered(0.95, 0.1, 0.5),
    "sum": (
        (ls.Wiener() + ls.Poisson(2) + ls.Gamma()).compensated() + ls.Drift(0.25),
        lambda z: z**2 / 2 + 2 * mp.expm1(z) - mp.log(1 - z) - 2.75 * z,
    ),
}


@pytest.mark.parametrize("name", PROCESSES)
def test_cumulants_are_derivatives_of_the_exponent(name):
    process, exponent = PROCESSES[name]
    expected = [float(mp.diff(exponent, 0, n)) for n in range(1, 7)]
    found = [process.cumulant(n) for n in range(1, 7)]
    assert found[:4] == pytest.approx(expected[:4], rel=1e-13)
    assert found[4:] == pytest.approx(expected[4:], rel=1e-7)  # SciPy may integrate for these
    assert [process.mean, process.variance] == found[:2]
    centred = process.compensated()
    assert [centred.cumulant(n) for n in (1, 2, 3)] == [0, *found[1:3]]


@pytest.mark.parametrize("h", [1e-9, 1e-3, 0.4, 12])
@pytest.mark.parametrize("name", PROCESSES)
def test_increments_have_the_characteristic_function(name, h):
    process, exponent = PROCESSES[name]
    values = process.increments(h, (100, 200), seed=1)
    assert values.shape == (100, 200)
    # A short step shows its law only at high frequencies.
    for u in [*np.array([0.3, 1, 2.5]) / math.sqrt(h * process.variance), 0.2 / h, 1 / h]:
        phi, double = (mp.exp(h * exponent(mp.mpc(0, v))) for v in (u, 2 * u))
        found = np.exp(1j * u * values).mean()
        for part, mean, sign in ((found.real, phi.real, 1), (found.imag, phi.imag, -1)):
            variance = max(float((1 + sign * double.real) / 2 - mean**2), 0)
            # Bernstein's inequality, which holds for rare jumps too: it fails with chance 2e-6.
            bound = math.sqrt(28 * variance / values.size) + 19 / values.size
            assert abs(part - float(mean)) < bound


@pytest.mark.parametrize("h", [1e-9, 1e-3, 1e3])
def test_the_inverse_gaussian_clock_against_scipy(h):
    values = ls.NormalInverseGaussian(sigma=0, theta=1, nu=2).increments(h, 20_000, seed=2)
    assert stats.kstest(values, stats.invgauss(2 / h, scale=h * h / 2).cdf).pvalue > 1e-6


@pytest.mark.parametrize("h", [1e-9, 1e-3, 5])
def test_the_tempered_stable_law_of_index_one_half_is_inverse_gaussian(h):
    values = ls.TemperedStable(0.5).increments(h, 20_000, seed=3)
    mean, shape = h * math.sqrt(math.pi), 2 * math.pi * h * h
    assert stats.kstest(values, stats.invgauss(mean / shape, scale=shape).cdf).pvalue > 1e-6


@pytest.mark.parametrize("name", PROCESSES)
def test_no_time_and_no_samples(name):
    process = PROCESSES[name][0]
    assert process.increments(0, 3).tolist() == [0, 0, 0]
    assert process.increments(1, (0, 2)).shape == (0, 2)


def test_drift_and_extreme_rates():
    assert ls.Drift(-2).increments(0.25, 2).tolist() == [-0.5, -0.5]
    assert not (ls.Poisson(0) + ls.CompoundPoisson(0, stats.norm())).increments(9, 50).any()
    values = ls.Poisson(1e6).increments(1, 5000, seed=4) - 1e6
    assert_mean(np.column_stack([values, values**2]), [0, 1e6])
    many = ls.CompoundPoisson(1e6, stats.bernoulli(1)).increments(1, 2, seed=4)
    assert (abs(many - 1e6) < 5e3).all()


def test_the_jump_rate_is_that_of_the_sampled_jumps():
    process = 3 * ls.Poisson(2) + ls.CompoundPoisson(0.5, stats.expon())
    quiet = np.mean(process.increments(0.2, 20_000, np.random.default_rng(1)) == 0)
    expected = np.exp(-0.2 * ls.jump_rate(process))
    assert abs(quiet - expected) < 4.5 * np.sqrt(expected * (1 - expected) / 20_000)
    assert ls.jump_rate(ls.Wiener() + ls.Drift(1)) == 0
    assert ls.jump_rate(process + ls.VarianceGamma()) == np.inf
    with pytest.raises(TypeError, match="process"):
        ls.jump_rate(2)
