"""Chapter 2: Lévy processes on the line. Each class gives its cumulants and its increments."""

import math
from abc import ABC, abstractmethod
from functools import reduce
from operator import add
from typing import Any, NamedTuple, cast

import numpy as np
from numpy.polynomial import Polynomial
from numpy.random import default_rng

from . import checks as check
from .checks import Array, Seed
from .checks.arithmetic import Linear
from .data import laws
from .precise import variates


class Process(Linear, ABC):
    """A Lévy process L (Definition 2.1). For one of your own, write the first two methods.

    Numbers scale a process. In ``a + b`` and ``a - b`` the two are independent.

    >>> process = Wiener(sigma=2) + 0.5 * Poisson(rate=4)
    >>> process.mean, process.variance, process.compensated().mean
    (2.0, 5.0, 0.0)
    """

    @abstractmethod
    def cumulant(self, n: int) -> float:
        """The n-th cumulant of L(1), or infinity; that of L(t) is t times as large."""

    @abstractmethod
    def increments(self, h: float, size: Any, seed: Seed = None) -> Array:
        """An array of the shape ``size`` of independent variables with the law of L(h)."""

    def __init_subclass__(cls) -> None:
        check.guard_methods(cls)  # so the two methods get valid arguments, and a tuple as size

    @property
    def mean(self) -> float:
        """The mean of L(1)."""
        return self.cumulant(1)

    @property
    def variance(self) -> float:
        """The variance of L(1)."""
        return self.cumulant(2)

    def compensated(self) -> "Process":
        """The martingale L(t) - t E L(1)."""
        return self + Drift(-self.mean) if check.cumulant(self, 1) else self

    def __add__(self, other: "Process") -> "Process":
        first = self.parts if isinstance(self, Sum) else (self,)
        return Sum((*first, other)) if isinstance(other, Process) else NotImplemented

    def __mul__(self, factor: float) -> "Process":
        return Scaled(factor, self)

    def __repr__(self) -> str:
        arguments = (f"{key}={value!r}" for key, value in vars(self).items())
        return f"{type(self).__name__}({', '.join(arguments)})"


class Drift(Process):
    """L(t) = slope * t."""

    def __init__(self, slope: float = 1) -> None:
        self.slope = check.number("slope", slope)

    def cumulant(self, n: int) -> float:
        return self.slope if n == 1 else 0

    def increments(self, h: float, size: Any, seed: Seed = None) -> Array:
        return np.full(size, self.slope * h)


class Wiener(Process):
    """L(t) = sigma W(t), for a standard Brownian motion W."""

    def __init__(self, sigma: float = 1) -> None:
        self.sigma = check.number("sigma", sigma, at_least=0)

    def cumulant(self, n: int) -> float:
        return self.sigma**2 if n == 2 else 0

    def increments(self, h: float, size: Any, seed: Seed = None) -> Array:
        return default_rng(seed).normal(0, self.sigma * math.sqrt(h), size)


class Poisson(Process):
    """L(t) = N(t), which counts jumps that come at the given rate. It is not centred."""

    def __init__(self, rate: float = 1) -> None:
        self.rate = check.number("rate", rate, at_least=0)

    def cumulant(self, n: int) -> float:
        return self.rate

    def increments(self, h: float, size: Any, seed: Seed = None) -> Array:
        return variates.poisson(self.rate * h, size, default_rng(seed))


class CompoundPoisson(Process):
    """L(t) = J_1 + ... + J_N(t). The law of J is ``jumps``, such as ``scipy.stats.norm(0, 3)``."""

    def __init__(self, rate: float, jumps: Any) -> None:
        self.rate, self.jumps = check.number("rate", rate, at_least=0), jumps
        laws.check_law(jumps)

    def cumulant(self, n: int) -> float:
        return self.rate * laws.moment(self.jumps, n)

    def increments(self, h: float, size: Any, seed: Seed = None) -> Array:
        check.work("h and rate", self.rate * h * math.prod(size), "jumps")
        rng = default_rng(seed)
        counts = rng.poisson(self.rate * h, size)
        return variates.sums(counts, lambda count: laws.sample(self.jumps, count, rng))

    def __repr__(self) -> str:
        return f"CompoundPoisson(rate={self.rate!r}, jumps=<{laws.name(self.jumps)} distribution>)"


class Gamma(Process):
    """The increasing process with the Lévy density ``shape * exp(-y / scale) / y`` on y > 0."""

    def __init__(self, shape: float = 1, scale: float = 1) -> None:
        self.shape = check.number("shape", shape, above=0)
        self.scale = check.number("scale", scale, above=0)

    def cumulant(self, n: int) -> float:
        return self.shape * math.factorial(n - 1) * self.scale**n

    def increments(self, h: float, size: Any, seed: Seed = None) -> Array:
        return default_rng(seed).gamma(self.shape * h, self.scale, size)


class TemperedStable(Process):
    """Increasing, with the Lévy density ``intensity * exp(-y / scale) / y**(1 + index)``."""

    def __init__(self, index: float = 0.5, intensity: float = 1, scale: float = 1) -> None:
        self.index = check.number("index", index, above=0)
        if self.index >= 1:
            raise ValueError(f"index must lie strictly between 0 and 1, not {index}")
        self.intensity = check.number("intensity", intensity, above=0)
        self.scale = check.number("scale", scale, above=0)

    @property
    def effort(self) -> float:
        """An increment over a time h is the sum of about ``1 + h * effort`` stable variables."""
        return self.intensity * math.gamma(1 - self.index) / (self.index * self.scale**self.index)

    def cumulant(self, n: int) -> float:
        return self.intensity * math.gamma(n - self.index) * self.scale ** (n - self.index)

    def increments(self, h: float, size: Any, seed: Seed = None) -> Array:
        rng = default_rng(seed)
        return self.scale * variates.tempered_stable(self.index, h * self.effort, size, rng)


class VarianceGamma(Process):
    """L(t) = theta C(t) + sigma W(C(t)), on a gamma clock C(t) of mean t and variance nu t."""

    def __init__(self, sigma: float = 1, theta: float = 0, nu: float = 1) -> None:
        self.sigma = check.number("sigma", sigma, at_least=0)
        self.theta, self.nu = check.number("theta", theta), check.number("nu", nu, above=0)

    def cumulant(self, n: int) -> float:
        return on_clock(self, n, [math.factorial(j) * self.nu**j for j in range(n)])

    def increments(self, h: float, size: Any, seed: Seed = None) -> Array:
        rng = default_rng(seed)
        clock = rng.gamma(h / self.nu, self.nu, size)
        return self.theta * clock + self.sigma * np.sqrt(clock) * rng.standard_normal(size)


class NormalInverseGaussian(Process):
    """L(t) = theta C(t) + sigma W(C(t)), as for ``VarianceGamma`` but C is inverse Gaussian."""

    def __init__(self, sigma: float = 1, theta: float = 0, nu: float = 1) -> None:
        self.sigma = check.number("sigma", sigma, at_least=0)
        self.theta, self.nu = check.number("theta", theta), check.number("nu", nu, above=0)

    def cumulant(self, n: int) -> float:
        return on_clock(self, n, [math.prod(range(1, 2 * j, 2)) * self.nu**j for j in range(n)])

    def increments(self, h: float, size: Any, seed: Seed = None) -> Array:
        rng = default_rng(seed)
        clock = variates.inverse_gaussian(h, self.nu, size, rng)
        return self.theta * clock + self.sigma * np.sqrt(clock) * rng.standard_normal(size)


def on_clock(process: Any, n: int, clock: list[float]) -> float:
    """The n-th cumulant of theta C + sigma W(C), from the first n cumulants of the clock C."""
    # Put theta y + sigma**2 y**2 / 2 into the clock's cumulant series, and collect y**n.
    series = Polynomial([c / math.factorial(j) for j, c in enumerate([0, *clock])])
    inner = Polynomial([0, process.theta, process.sigma**2 / 2])
    return math.factorial(n) * float(series(inner).coef[n : n + 1].sum())


class Scaled(Process):
    """factor * L(t)."""

    def __init__(self, factor: float, process: Process) -> None:
        self.factor, self.process = check.number("the factor of a process", factor), process

    def cumulant(self, n: int) -> float:
        return self.factor and self.factor**n * self.process.cumulant(n)

    def increments(self, h: float, size: Any, seed: Seed = None) -> Array:
        return self.factor * self.process.increments(h, size, seed)

    def __repr__(self) -> str:
        return f"{self.factor!r} * ({self.process!r})"


class Sum(Process):
    """L_1(t) + L_2(t) + ..., of independent processes."""

    def __init__(self, parts: tuple[Process, ...]) -> None:
        self.parts = parts

    def cumulant(self, n: int) -> float:
        # Added in order, so that a compensating drift cancels the mean exactly.
        return reduce(add, (part.cumulant(n) for part in self.parts))

    def increments(self, h: float, size: Any, seed: Seed = None) -> Array:
        rng = default_rng(seed)
        return reduce(add, (part.increments(h, size, rng) for part in self.parts))

    def __repr__(self) -> str:
        return " + ".join(map(repr, self.parts))


class Parts(NamedTuple):
    """L(t) = slope t + sigma W(t) + compound Poisson processes + the other processes."""

    slope: float
    sigma: float
    jumps: list[Any]  # each a Scaled, as are the others
    others: list[Any]


def decompose(process: Process, factor: float = 1) -> Parts:
    """The parts of factor * process, as in Theorem 2.2. A reader's own process is "other"."""
    law, own = check.law_of(process), cast(Any, process)
    if law is Scaled:
        return decompose(own.process, factor * own.factor)
    if law is Sum:
        slopes, sigmas, jumps, others = zip(*(decompose(part, factor) for part in own.parts))
        return Parts(sum(slopes), math.hypot(*sigmas), sum(jumps, []), sum(others, []))
    if law is Drift:
        return Parts(factor * own.slope, 0, [], [])
    if law is Wiener:
        return Parts(0, abs(factor) * own.sigma, [], [])
    if law in (Poisson, CompoundPoisson):
        return Parts(0, 0, [Scaled(factor, process)], [])
    return Parts(0, 0, [], [Scaled(factor, process)])


def jump_rate(process: Process) -> float:
    """The mean number of jumps in a unit of time, which is finite for a jump diffusion.

    A process of your own counts as having infinitely many.

    >>> jump_rate(Wiener() + Poisson(rate=2).compensated()), jump_rate(Gamma())
    (2.0, inf)
    """
    check.instance("process", process, Process, "a Process")
    parts = decompose(process)
    if parts.others:
        return math.inf
    return float(sum(jumps.process.rate for jumps in parts.jumps))


def gamma_parts(scaled: Any) -> list[tuple[float, float]]:
    """The shapes and signed scales of the gamma processes in a gamma or variance gamma process."""
    L, factor = scaled.process, scaled.factor
    if isinstance(L, Gamma):
        return [(L.shape, factor * L.scale)]
    # 1 - nu (theta y + sigma**2 y**2 / 2) is the product of the two 1 - scale * y.
    scales = Polynomial([-L.nu * L.sigma**2 / 2, -L.nu * L.theta, 1]).roots()
    return [(1 / L.nu, factor * scale) for scale in scales]
