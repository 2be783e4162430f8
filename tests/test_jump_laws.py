"""What is sampled is the law whose moments are reported, and those moments are right."""

import copy
import math
import pickle
import warnings

import cloudpickle
import numpy as np
import pytest
from definitions import assert_mean, mp
from scipy import integrate, special, stats
from scipy.stats._distr_params import distcont, distdiscrete

import levysphere as ls
from levysphere.data import laws

# SciPy's own examples of its laws. These have no variance.
HEAVY = [
    "alpha",
    "cauchy",
    "crystalball",
    "dpareto_lognorm",
    "foldcauchy",
    "halfcauchy",
    "kappa3",
    "landau",
    "levy",
    "levy_l",
    "levy_stable",
    "lomax",
    "skewcauchy",
]
# These take SciPy seconds for each moment.
COSTLY = ["ksone", "kstwo", "studentized_range"]
CATALOGUE = {
    name: shapes
    for name, shapes in distcont + distdiscrete
    if isinstance(name, str) and name not in COSTLY
}


def moments(jumps, *orders):
    process = ls.CompoundPoisson(1, jumps)
    return [process.cumulant(n) for n in orders]


def assert_samples_fit(jumps, count=20_000):
    """The mean and, if its standard error can be estimated, the second moment."""
    values = laws.sample(jumps, count, np.random.default_rng(1))
    mean, square = moments(jumps, 1, 2)
    assert abs(values.mean() - mean) < 4.5 * math.sqrt((square - mean**2) / count)
    try:
        fourth, _ = moments(jumps, 4, 6)
    except ValueError:
        return
    error = math.sqrt(max(fourth - square**2, 0) / count)
    assert abs(np.mean(values**2) - square) <= 4.5 * error


def by_plain_quadrature(family, shapes, loc, scale, n):
    if isinstance(family, stats.rv_discrete):
        k = np.arange(-20_000, 20_000)
        return family.pmf(k, *shapes) @ (loc + k) ** n
    low, high = (-np.pi, np.pi) if family is stats.vonmises else family.support(*shapes)
    middle = family.median(*shapes)
    with warnings.catch_warnings(action="ignore"):
        return sum(
            integrate.quad(lambda y: (loc + scale * y) ** n * family.pdf(y, *shapes), *ends)[0]
            for ends in ((low, middle), (middle, high))
        )


@pytest.mark.slow
@pytest.mark.parametrize("name", CATALOGUE)
def test_the_catalogue_shifted_and_scaled(name):
    family, shapes = getattr(stats, name), CATALOGUE[name]
    loc, scale = (-0.5, 1) if isinstance(family, stats.rv_discrete) else (2.5, 1.7)
    jumps = family(*shapes, loc) if scale == 1 else family(*shapes, loc=loc, scale=scale)
    if name in HEAVY:
        with pytest.raises(ValueError, match="jumps must have a finite second moment.*infinite$"):
            ls.CompoundPoisson(1, jumps)
        return
    assert_samples_fit(jumps, 300 if name in ("gausshyper", "rel_breitwigner") else 20_000)
    n = 2 if name in ("pareto", "rel_breitwigner", "t") else 3
    expected = by_plain_quadrature(family, shapes, loc, scale, n)
    assert moments(jumps, n) == pytest.approx([expected], rel=1e-6, abs=1e-12)


def test_jumps_of_plus_or_minus_one_half():
    process = ls.CompoundPoisson(2, stats.bernoulli(0.5, loc=-0.5))
    assert [process.cumulant(n) for n in (1, 2, 3, 4)] == pytest.approx([0, 0.5, 0, 0.125])
    values = process.increments(1, 20_000, seed=1)
    assert_mean(np.column_stack([values, values**2]), [0, 0.5])


@pytest.mark.parametrize(
    ("jumps", "mean"),
    [(stats.vonmises(1, loc=3, scale=2), 3), (stats.wrapcauchy(0.5, -3, 2), 2 * math.pi - 3)],
)
def test_a_circular_law_is_shifted_along_the_line(jumps, mean):
    assert moments(jumps, 1) == pytest.approx([mean])
    assert_samples_fit(jumps)


@pytest.mark.parametrize(
    "jumps",
    [
        stats.norm(0.3, 1.7),
        stats.gamma(scale=3, a=2, loc=-1),
        stats.binom(5, 0.3, loc=-2),
        stats.poisson(4, 1),
        stats.skellam(3, 2),
        stats.nbinom(5, 0.3),
        stats.vonmises(2),
        stats.rv_discrete(values=([-0.5, 2], [0.25, 0.75])),
        stats.expon,
    ],
)
def test_where_scipy_is_right_a_seed_gives_its_samples(jumps):
    found = laws.sample(jumps, 100, np.random.default_rng(5))
    assert found.tolist() == jumps.rvs(size=100, random_state=np.random.default_rng(5)).tolist()


def student(df, n):
    return 0 if n % 2 else math.prod(df * (2 * k - 1) / (df - 2 * k) for k in range(1, n // 2 + 1))


class PowerTail(stats.rv_continuous):
    def _pdf(self, x):
        return 3.5 * x**-4.5


# Each law with its moments in closed form, and the first order at which they are infinite.
CLOSED_FORMS = {
    "Fréchet": (stats.invweibull(3.5), lambda n: math.gamma(1 - n / 3.5), 4),
    "Student, on the edge": (stats.t(4), lambda n: student(4, n), 4),
    "Student, just inside": (stats.t(4.01), lambda n: student(4.01, n), 5),
    "Student, nearly normal": (stats.t(30), lambda n: student(30, n), 30),
    "Pareto": (stats.pareto(6.5, scale=2), lambda n: 2**n * 6.5 / (6.5 - n), 7),
    "Lomax": (stats.pareto(5.1, loc=-1), lambda n: 5.1 * special.beta(n + 1, 5.1 - n), 6),
    "Zipf": (stats.zipf(6.2), lambda n: mp.zeta(6.2 - n) / mp.zeta(6.2), 6),
    "one's own": (PowerTail(a=1)(), lambda n: 3.5 / (3.5 - n), 4),
    "new Student": (stats.make_distribution(stats.t)(df=5), lambda n: student(5, n), 5),
    "log-normal": (stats.lognorm(1), lambda n: math.exp(n * n / 2), None),
    "wide log-normal": (stats.lognorm(3), lambda n: math.exp(9 * n * n / 2), None),
    "new log-normal": (stats.exp(stats.Normal()), lambda n: math.exp(n * n / 2), None),
    "Weibull": (stats.weibull_min(0.1), lambda n: math.gamma(1 + 10 * n), None),
    "a pole": (stats.gamma(1e-3), lambda n: mp.rf(1e-3, n), None),
    "two poles": (stats.beta(0.1, 0.1), lambda n: mp.rf(0.1, n) / mp.rf(0.2, n), None),
    "a narrow peak": (stats.gamma(1e5), lambda n: mp.rf(1e5, n), None),
    "a power cut off far out": (
        stats.geninvgauss(-3, 1e-6),
        lambda n: mp.besselk(n - 3, 1e-6) / mp.besselk(3, 1e-6),
        None,
    ),
    "stable": (
        stats.levy_stable(2, 0),
        lambda n: 0 if n % 2 else math.factorial(n) / math.factorial(n // 2),
        None,
    ),
    "many integers": (
        stats.randint(0, 10**12),  # whose variance overflows SciPy's integers
        lambda n: (mp.bernpoly(n + 1, 10**12) - mp.bernoulli(n + 1)) / (n + 1) / 10**12,
        None,
    ),
    "Poisson": (
        stats.poisson(1e12),
        lambda n: sum(mp.stirling2(n, k) * 1e12**k for k in range(n + 1)),
        None,
    ),
    "Skellam": (
        stats.skellam(3, 2, loc=0.5),
        lambda n: mp.diff(lambda z: mp.exp(3 * mp.expm1(z) + 2 * mp.expm1(-z) + z / 2), 0, n),
        None,
    ),
    "von Mises": (
        stats.vonmises(1, loc=3, scale=2),
        lambda n: (
            mp.quad(lambda y: (3 + 2 * y) ** n * mp.exp(mp.cos(y)), [-mp.pi, 0, mp.pi])
            / (2 * mp.pi * mp.besseli(0, 1))
        ),
        None,
    ),
    "a histogram": (
        stats.rv_histogram(([1, 0, 3], [0, 1, 2, 3]), density=False),
        lambda n: (1 + 3 * (3 ** (n + 1) - 2 ** (n + 1))) / (4 * n + 4),
        None,
    ),
    "a rare, narrow component": (
        stats.Mixture(
            [stats.Uniform(a=0, b=1), stats.Uniform(a=1000, b=1001)], weights=[1 - 1e-7, 1e-7]
        ),
        lambda n: (1 - 1e-7 + 1e-7 * (1001 ** (n + 1) - 1000 ** (n + 1))) / (n + 1),
        None,
    ),
}


@pytest.mark.parametrize("name", CLOSED_FORMS)
def test_a_moment_is_right_or_infinite(name):
    jumps, formula, infinite = CLOSED_FORMS[name]
    orders = range(1, infinite or 9)
    expected = [float(formula(n)) for n in orders]
    for n, found, moment in zip(orders, moments(jumps, *orders), expected, strict=True):
        # A zero moment keeps a round-off relative to E|J|**n, which the one before bounds below.
        size = abs(expected[n - 2]) ** (n / (n - 1)) if n > 1 and moment == 0 else 1
        assert found == pytest.approx(moment, rel=1e-8, abs=1e-12 * size), n
    for n in [infinite, infinite + 1, 100] if infinite else []:
        with pytest.raises(ValueError, match=f"^n is too large.* order {n} .*is infinite$"):
            moments(jumps, n)


@pytest.mark.parametrize("jumps", [stats.lognorm(1), stats.poisson(2), stats.uniform(0, 1e9)])
def test_a_moment_too_large_for_a_float_is_refused(jumps):
    with pytest.raises(ValueError, match="^n is too large.*overflows"):
        moments(jumps, 400)


@pytest.mark.parametrize(
    ("new", "classic"),
    [
        (stats.Normal(), stats.norm()),
        (stats.Normal(mu=1, sigma=2), stats.norm(1, 2)),
        (2 * stats.Normal(mu=1, sigma=2) - 1, stats.norm(1, 4)),
        (stats.Uniform(a=-1, b=2), stats.uniform(-1, 3)),
        (stats.Binomial(n=5, p=0.3), stats.binom(5, 0.3)),
        (stats.abs(stats.Normal()), stats.halfnorm()),
        (stats.truncate(stats.Normal(), 1, 3), stats.truncnorm(1, 3)),
    ],
)
def test_scipys_newer_objects(new, classic):
    assert moments(new, 1, 2, 3, 4) == pytest.approx([classic.moment(n) for n in (1, 2, 3, 4)])
    assert_samples_fit(new)
    process = ls.CompoundPoisson(2, new)
    assert str(new) in repr(process)
    values = process.increments(1, 50, seed=1)
    sent = [pickle.loads(module.dumps(process)) for module in (pickle, cloudpickle)]
    for twin in [*sent, copy.deepcopy(process)]:
        assert (twin.increments(1, 50, seed=1) == values).all()
        assert twin.variance == process.variance
    assert not process.increments(1e-30, 5, seed=1).any()


class TooMuchMass(stats.rv_continuous):
    def _pdf(self, x):
        return np.exp(-x * x)

    def _cdf(self, x):
        return special.erfc(-x) * math.sqrt(math.pi) / 2

    def _stats(self):
        return 0, 0.5, 0, 0


@pytest.mark.parametrize(
    ("jumps", "error", "message"),
    [
        (stats.Normal, TypeError, "with its parameters"),
        (stats.Normal(mu=[0, 1]), TypeError, "one real variable"),
        (stats.multivariate_normal([0, 0]), TypeError, "one real variable"),
        (stats.Normal(sigma=-1), ValueError, "valid parameters"),
        (stats.norm(math.inf), ValueError, "valid parameters"),
        (stats.invweibull(1.5), ValueError, "finite second moment"),
        (stats.zipf(3), ValueError, "finite second moment"),
        (TooMuchMass()(), ValueError, "total probability 1, not 1.772"),
    ],
)
def test_what_is_no_jump_law_is_refused(jumps, error, message):
    with pytest.raises(error, match=f"^jumps must.*{message}"):
        ls.CompoundPoisson(1, jumps)


def test_an_object_without_a_density_is_taken_at_its_word():
    class Signs:
        def stats(self, moments):
            return 0, 1

        def rvs(self, size, random_state):
            return random_state.choice([-1, 1], size)

    assert moments(Signs(), 1, 2) == [0, 1]
    assert_samples_fit(Signs())
    with pytest.raises(ValueError, match="n is too large"):
        moments(Signs(), 3)


def test_a_moment_is_integrated_once():
    calls = []

    class Counted(stats.rv_continuous):
        def _pdf(self, x):
            calls.append(x)
            return 2 * x

    process = ls.CompoundPoisson(1, Counted(a=0, b=1)())
    assert process.cumulant(5) == pytest.approx(2 / 7)
    calls.clear()
    assert [process.cumulant(n) for n in (1, 2, 5)] == pytest.approx([2 / 3, 1 / 2, 2 / 7])
    assert not calls


@pytest.mark.parametrize("mean", [1e13, 1.01e13, 3e13, 1e15, 1e18])
def test_poisson_variables_with_a_huge_mean(mean):
    increments = ls.Poisson(mean).increments(1, 400_000, seed=1)
    jumps = laws.sample(stats.poisson(mean), 400_000, np.random.default_rng(2))
    for values in (increments, jumps):
        assert (values % 1 == 0).all()
        z = (values - mean) / math.sqrt(mean)  # normal, but for terms of order 1e-7
        assert_mean(np.column_stack([z, z**2, z**3, z**4]), [0, 1, 0, 3])


@pytest.mark.parametrize(
    ("jumps", "mean", "variance"),
    [
        (stats.nbinom(1e15, 0.5), 1e15, 2e15),
        (stats.skellam(1e15, 3e15), -2e15, 4e15),
        (stats.make_distribution(stats.poisson)(mu=1e15), 1e15, 1e15),
    ],
)
def test_laws_that_are_drawn_through_poisson_variables(jumps, mean, variance):
    z = (laws.sample(jumps, 400_000, np.random.default_rng(2)) - mean) / math.sqrt(variance)
    assert_mean(np.column_stack([z, z**2, z**3, z**4]), [0, 1, 0, 3])


@pytest.mark.parametrize("jumps", [stats.t(math.inf), stats.geom(1e-20), stats.poisson(1e19)])
def test_draws_that_scipy_gets_wrong_are_refused(jumps):
    with pytest.raises(ValueError, match="^jumps must"):
        ls.CompoundPoisson(1, jumps).increments(1, 100, seed=1)


@pytest.mark.parametrize("mean", [0.5, 1e6, 1e13])
def test_where_numpy_is_right_a_seed_gives_its_poisson_variables(mean):
    found = ls.Poisson(mean).increments(1, 100, seed=np.random.default_rng(1))
    assert (found == np.random.default_rng(1).poisson(mean, 100)).all()
