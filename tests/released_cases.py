"""Calls whose results a release stored in tests/released. Never write those files anew."""

import inspect
import itertools

import numpy as np
from levysphere.mlmc import Level
from scipy import stats

import levysphere as ls
from levysphere import plot
from levysphere.kernels import Kernel

LAW, START = ls.PowerLaw(3, a0=0.5), ls.Field(np.cos(np.arange(9.0)))
JUMPS = ls.CompoundPoisson(3, stats.norm(1, 2))
PROCESSES = {
    "Wiener": ls.Wiener(0.5),
    "Poisson": ls.Poisson(2),
    "busy Poisson": ls.Poisson(1e4),
    "diffusion": (ls.Wiener() + ls.Poisson() + JUMPS + ls.Wiener(2)).compensated(),
}
NOISES = {
    **{
        f"{name}, shared {shared}": ls.SeriesNoise(process, LAW, shared)
        for (name, process), shared in itertools.product(PROCESSES.items(), [None, "degree", "all"])
    },
    "shot": ls.ShotNoise(ls.Poisson(9), LAW),
    "two shots": ls.ShotNoise((JUMPS + ls.Poisson(4)).compensated(), [1, 2, 3]),
    "sum": ls.ShotNoise(JUMPS, LAW) + ls.SeriesNoise(ls.Wiener(), START),
}


def seeded(name):
    """Samples of one noise, by every way of drawing them. Degree 48 forgets its old jumps."""
    equation = ls.HeatEquation(NOISES[name], ls.GaussianField(LAW, mean=START))
    coupled = ["noise", "exact", ("forward", 12), ("backward", 8), ("exponential", 4)]
    kappa = 6 if "busy" in name else 48
    runs = [
        ls.simulate(equation, 1, kappa, seed=1),
        ls.simulate(equation, 1, kappa, "backward", 2**20, seed=2),
        ls.simulate(equation, 2, 48, "exponential", 10, save_at=[0, 0.6, 2], seed=3),
        ls.simulate(equation, 1, 3, "forward", 12, seed=4),
        *ls.simulate_coupled(equation, 1, 3, coupled, save_at=[0.25, 1], seed=5),
    ]
    rows = ls.sample(equation, 0.5, 2, samples=3, seed=6)
    mean = ls.monte_carlo(equation, ls.Field.norm, 1e-2, 2, samples=600, seed=7).value
    return [*ends(*runs), rows[:, -1], [mean]]


def cubic(x):
    return x - x**3


def cubic_flow(x, h):
    return x / np.sqrt(x**2 + (1 - x**2) * np.exp(-2 * h))


def sunlit(x, lat, lon):
    return np.cos(np.radians(lat)) * (2 + np.sin(np.radians(lon))) - np.tanh(x)


def trapezoid():
    return ls.Scheme(lambda z: (2 - z) / (2 + z), lambda z: 2 / (2 + z), name="trapezoid")


def ends(*paths):
    return [field.coefficients[[0, 2, -5, -1]] for path in paths for field in path]


def nonlinear(noise, f=cubic, flow=cubic_flow, partner="accelerated"):
    """Every scheme alone and coupled; the last estimate takes several batches."""
    start = ls.GaussianField(0.2 * LAW, mean=0.2 * START)
    equation = ls.SemilinearEquation(ls.HeatEquation(0.2 * noise, start), f, flow=flow)
    schemes = ["backward", "exponential", "accelerated", trapezoid(), *["splitting"] * bool(flow)]
    coupled = ["noise", ("forward", 24), ("backward", 8), (partner, 12)]
    paths = [
        *(ls.simulate(equation, 0.5, 8, s, 16, save_at=[0.25, 0.5], seed=1) for s in schemes),
        ls.simulate(equation, 0.1, 40, "backward", 50, seed=2),
        *ls.simulate_coupled(equation, 0.5, 3, coupled, seed=3),
    ]
    rows = ls.sample(equation, 0.5, 2, "backward", 8, samples=3, seed=4)
    mean = ls.monte_carlo(
        equation, ls.Field.norm, 0.5, 1, [("backward", 1024)], samples=250, seed=5, progress=False
    )
    return [*ends(*paths), rows[:, -1], [mean.value]]


def linear(noise, scheme, dissipation=()):
    """The exact solution and one scheme, alone and coupled. Degree 40 forgets its old steps."""
    equation = ls.HeatEquation(noise, START, **dict(dissipation))
    paths = [
        ls.simulate(equation, 1, 12, save_at=[0.3, 1], seed=1),
        ls.simulate(equation, 1, 40, scheme, 2048, seed=2),
        ls.simulate(equation, 1, 5, scheme, 10, save_at=[0.2, 1], seed=3),
        *ls.simulate_coupled(equation, 1, 3, ["noise", (scheme, 4), ("backward", 8)], seed=4),
    ]
    rows = ls.sample(equation, 0.5, 2, scheme, 4, samples=3, seed=5)
    mean = ls.monte_carlo(equation, ls.Field.norm, 0.5, 2, samples=600, seed=6)
    return [*ends(*paths), rows[:, -1], [mean.value]]


DIFFUSION = NOISES["diffusion, shared None"]
SLOW = {"diffusivity": 0.3, "damping": 1, "power": 0.75}
# Each gives a list of short vectors, from one field or one estimate each.
MODELS = {
    "nonlinear, Wiener": lambda: nonlinear(NOISES["Wiener, shared None"]),
    "nonlinear, diffusion": lambda: nonlinear(DIFFUSION),
    "nonlinear, shot": lambda: nonlinear(NOISES["shot"]),
    "nonlinear, gamma": lambda: nonlinear(ls.SeriesNoise(ls.Gamma(), LAW), partner="exponential"),
    "nonlinear, f of the place": lambda: nonlinear(NOISES["sum"], sunlit, flow=None),
    "gamma": lambda: linear(ls.SeriesNoise(ls.Gamma(2, 3), LAW), "backward"),
    "gamma, shared degree": lambda: linear(ls.SeriesNoise(ls.Gamma(), LAW, "degree"), "backward"),
    "gamma and Wiener": lambda: linear(
        ls.SeriesNoise((ls.Gamma() + ls.Wiener()).compensated(), LAW), "exponential", SLOW
    ),
    "variance gamma": lambda: linear(ls.SeriesNoise(ls.VarianceGamma(), LAW), "exponential"),
    "own scheme, diffusion": lambda: linear(DIFFUSION, trapezoid()),
    "own scheme, shot": lambda: linear(NOISES["shot"], trapezoid(), SLOW),
    "own scheme, gamma": lambda: linear(ls.SeriesNoise(ls.Gamma(), LAW), trapezoid()),
}


def signatures():
    """The arguments of every public function, class and method, and None for other names."""
    things = {f"ls.{name}": getattr(ls, name) for name in ls.__all__}
    things |= {f"plot.{name}": getattr(plot, name) for name in plot.__all__}
    things |= {"Kernel": Kernel, "Level": Level}
    for name, owner in list(things.items()):
        if isinstance(owner, type) and not issubclass(owner, Exception):
            inherited = {*dir(float), *dir(tuple)}
            keys = [key for key in dir(owner) if not key.startswith("_") and key not in inherited]
            things |= {f"{name}.{key}": getattr(owner, key) for key in keys}
    # Nobody could make these three: they are abstract, or an exception.
    things |= dict.fromkeys(["Kernel", "ls.Noise", "ls.RateError"])
    return {name: arguments(thing) if callable(thing) else None for name, thing in things.items()}


def arguments(function):
    return [
        [p.name, p.kind.name, None if p.default is p.empty else repr(p.default)]
        for p in inspect.signature(function).parameters.values()
    ]


def results():
    """One of each kind of result."""
    equation = ls.HeatEquation(NOISES["Poisson, shared None"], START)
    estimate = ls.spectral_weak_error(equation, ls.NormPower(2), 1, [1, 2], 4, samples=50, seed=1)
    return {
        "field": START,
        "path": ls.simulate(equation, 1, 2, "backward", 4, save_at=[0.5, 1], seed=1),
        "grid": START.to_grid(),
        "estimate": estimate,
        "errors": ls.temporal_error(equation, 1, 4, "backward", 8),
        "rates": ls.temporal_rates(ls.SeriesNoise(ls.Wiener(), ls.PowerLaw(4))),
        "study": ls.ConvergenceStudy([2, 3], estimate, 3, reference=5),
        "log study": ls.ConvergenceStudy([2, 4, 8], [1, 0.75, 0.5], ls.Rate(1, 1)),
        "table": ls.Table(["a", "b"], [(1, 0.5)], caption="c"),
        "multilevel": ls.multilevel(equation, ls.NormPower(2), 1, 0.5, seed=1),
    }


def models():
    """What is likely to have been stored beside the results."""
    infinite = ls.Gamma() + ls.VarianceGamma() + ls.NormalInverseGaussian() + ls.TemperedStable()
    noise = (
        ls.SeriesNoise((ls.Wiener() + ls.Poisson()).compensated(), LAW, "degree")
        + ls.SeriesNoise(infinite, START)
        + ls.SeriesNoise(ls.Wiener(), np.cos)
        + ls.ShotNoise(JUMPS, [1, 2])
    )
    return {
        "equation": ls.HeatEquation(noise, ls.GaussianField(LAW, mean=START)),
        "phi": ls.NormPower(3, order=1),
        "kernels": [
            *(ls.kernel(scheme, 0.5) for scheme in ("exact", "noise")),
            *(ls.kernel(scheme, 0.5, 4) for scheme in ("forward", "backward", "exponential")),
        ],
    }
