"""Chapter 11: samples of the integrals of k(t - s) dL(s), for several kernels on one noise.

By Theorem 11.1 a drift needs the integral of k, a Wiener part the integrals of the products of
the kernels, and a jump the value of k at its age. The exact kernel alone also has a known law
for a gamma process (Theorem 11.7). Any other process is stepped.
"""

import math
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Any

import numpy as np
from numpy.random import Generator

from . import checks as check
from .checks import Array, costs
from .data import laws
from .kernels import Exact, Kernel, horizon
from .noise import AREA, Noise, SeriesNoise, ShotNoise, summands
from .precise.gram import gram_root
from .precise.intervals import intervals
from .precise.variates import repeat_indices
from .processes import Poisson, Scaled, decompose, gamma_parts
from .sphere.amplitudes import by_degree
from .sphere.copies import Columns
from .sphere.harmonics import add_by_sample, harmonics_by_degree


class SeriesIntegrals:
    """Draws the integrals against a ``SeriesNoise``; ``lam`` has the decay rate of each degree.

    ``out`` has the shape (kernels, samples, columns). A column is a mode, or a whole degree if
    its modes share their process. ``columns.widen`` repeats a degree's value for its columns.
    """

    def __init__(self, noise: SeriesNoise, kernels: Sequence[Kernel], lam: Array) -> None:
        self.kernels, self.lam, self.t = kernels, lam, kernels[0].t
        self.columns = Columns(len(lam) - 1, noise.shared, noise.amplitude)
        self.one_path = noise.shared == "all"
        horizons = np.array([horizon(k, lam) for k in kernels])
        self.horizon: Array = horizons.max(axis=0)  # older noise is lost
        self.parts = decompose(noise.process)
        self.exact = any(isinstance(k, Exact) for k in kernels)
        if self.exact:
            check.exactly_samplable(self.parts.others, len(set(kernels)) > 1, self.one_path)
        else:  # a staircase needs no ages, so very many unit jumps are counted step by step
            costs.count_crowded(self.parts, kernels, self.horizon, self.columns.widths)
        self.cost = costs.series(self.parts, kernels, self.exact, lam, self.horizon, self.columns)

    def draw(self, samples: int, rng: Generator) -> Array:
        """Wiener part + drift + jumps + the rest, times the amplitude."""
        shape = (len(self.kernels), samples, self.columns.count)
        out = self.wiener(samples, rng) if self.parts.sigma else np.zeros(shape)
        if self.parts.slope:
            out += self.drift()
        for jumps in self.parts.jumps:
            self.add_jumps(out, jumps, rng)
        for process in self.parts.others:
            (self.add_gamma if self.exact else self.add_steps)(out, process, rng)
        return self.columns.to_modes(out)

    def drift(self) -> Array:
        """The slope times the integral of each kernel."""
        integrals = np.array([k.integral(self.lam) for k in self.kernels])
        return self.columns.widen(self.parts.slope * integrals)[:, None, :]

    @cached_property
    def root(self) -> Array:
        """For each degree, sigma times the square root of the matrix of integrals of k_i k_j."""
        return self.parts.sigma * gram_root(self.kernels, Exact(self.t), self.lam, self.one_path)

    def wiener(self, samples: int, rng: Generator) -> Array:
        """That root times standard normals: for one kernel, sigma sqrt(integral of k**2) G."""
        count = self.root.shape[-1]
        if self.one_path:  # the same normals serve all degrees
            normals = rng.standard_normal((samples, count))
            return np.ascontiguousarray(normals @ self.root.transpose(1, 2, 0))
        normals = rng.standard_normal((count, samples, self.columns.count))
        return self.columns.multiply(self.root, normals)

    def add_jumps(self, out: Array, jumps: Any, rng: Generator) -> None:
        """A Poisson number of jumps with uniform ages; each adds its size times k(age)."""
        samples = out.shape[1]
        if self.one_path:  # each jump reaches all degrees
            chunk = 2**16 // len(self.lam)
            for sample, age, size in marks(jumps, self.horizon.max(), samples, chunk, rng):
                for row, k in zip(out, self.kernels):
                    np.add.at(row, sample, size[:, None] * k(self.lam, age[:, None]))
            return
        # The copies of a degree, in all samples, are one process whose jumps pick their copy.
        counts = rng.poisson(jumps.process.rate * self.horizon * self.columns.widths * samples)
        for ell in repeat_indices(counts):  # the degree of each jump, many jumps at a time
            age = self.horizon[ell] * rng.random(len(ell))
            place = self.columns.pick(ell, samples, rng)  # a uniform sample and column
            size = sizes(jumps, len(ell), rng)
            for row, k in zip(out, self.kernels):
                np.add.at(row.reshape(-1), place, size * k(self.lam[ell], age))

    def add_gamma(self, out: Array, process: Scaled, rng: Generator) -> None:
        """A gamma variable that has decayed for the whole time, plus exponential jumps."""
        samples, t, lam, columns = out.shape[1], self.horizon, self.lam, self.columns
        for shape, scale in gamma_parts(process):
            oldest = rng.gamma(columns.widen(shape * t), size=(samples, columns.count))
            total = columns.widen(np.exp(-lam * t)) * oldest
            for ell in repeat_indices(
                rng.poisson(shape * lam * t**2 / 2 * columns.widths * samples)
            ):
                age = t[ell] * np.sqrt(rng.random(len(ell)))
                size = rng.exponential(np.exp(-lam[ell] * age))
                np.add.at(total.reshape(-1), columns.pick(ell, samples, rng), size)
            out += scale * total

    def add_steps(self, out: Array, process: Scaled, rng: Generator) -> None:
        """The sum of k times the increment, over the steps that a degree still remembers."""
        L, samples, horizon = process.process, out.shape[1], self.horizon
        if isinstance(L, Poisson):  # all steps, so that a seed keeps its sample
            horizon = np.full_like(horizon, float(self.t))
        for h, values in intervals(self.kernels, self.lam, horizon, samples * self.columns.widths):
            weights = self.columns.widen(process.factor * values)
            _, steps, count = weights.shape  # a kernel, a step j, a column c
            dL = L.increments(h, (steps, samples, 1 if self.one_path else count), rng)
            for row, k in zip(out, weights):
                row[:, :count] += np.einsum("jc,jsc->sc", k, dL)


class ShotIntegrals:
    """Draws the integrals against a ``ShotNoise``: the sum of J k(age) a_l Y_lm(x) over impacts."""

    def __init__(self, noise: ShotNoise, kernels: Sequence[Kernel], lam: Array) -> None:
        self.kernels, self.lam, self.parts = kernels, lam, decompose(noise.process)
        self.amplitude = by_degree(noise.amplitude, np.arange(len(lam), dtype=float))
        # An old impact is felt by low degrees only. No degree may look further back than a lower.
        ages = np.max([horizon(k, lam) for k in kernels], axis=0)
        self.horizon = np.maximum.accumulate(ages[::-1])[::-1]
        self.cost = costs.impacts(self.parts, self.horizon)

    def draw(self, samples: int, rng: Generator) -> Array:
        """The drift, which is spread evenly, plus the impacts."""
        out = np.zeros((len(self.kernels), samples, len(self.lam) ** 2))
        for row, k in zip(out, self.kernels) if self.parts.slope else ():
            row[:, 0] = self.parts.slope * k.integral(self.lam[0]) * self.amplitude[0] / AREA**0.5
        for jumps in self.parts.jumps:
            for impacts in marks(jumps, self.horizon[0], samples, 2**20 // len(self.lam), rng):
                self.add_impacts(out, impacts, rng)
        return out

    def add_impacts(self, out: Array, impacts: Sequence[Any], rng: Generator) -> None:
        """Place the impacts, youngest first. A uniform place has a uniform height (Archimedes)."""
        by_age = np.argsort(impacts[1])
        sample, age, size = (mark[by_age] for mark in impacts)
        height, longitude = rng.uniform(-1, 1, len(age)), rng.uniform(0, 2 * math.pi, len(age))
        counts = [int(n) for n in np.searchsorted(age, self.horizon, side="right") if n]
        for ell, Y in enumerate(harmonics_by_degree(height, longitude, counts)):
            young, modes = slice(len(Y)), slice(ell**2, (ell + 1) ** 2)
            for row, k in zip(out, self.kernels):
                weight = self.amplitude[ell] * size[young] * k(self.lam[ell], age[young])
                add_by_sample(row[:, modes], sample[young], weight, Y)


def marks(jumps: Any, reach: float, samples: int, chunk: int, rng: Generator) -> Iterator[Any]:
    """The jumps younger than ``reach``, in chunks: whose they are, their ages, their sizes."""
    for sample in repeat_indices(rng.poisson(jumps.process.rate * reach, samples), chunk):
        yield sample, reach * rng.random(len(sample)), sizes(jumps, len(sample), rng)


def sizes(jumps: Any, count: int, rng: Generator) -> Array:
    """So many jumps of a scaled Poisson or compound Poisson process."""
    if isinstance(jumps.process, Poisson):
        return np.full(count, jumps.factor)
    return jumps.factor * laws.sample(jumps.process.jumps, count, rng)


def integrals(noise: Noise | None, kernels: Sequence[Kernel], lam: Array) -> list[Any]:
    """An object with ``draw(samples, rng)`` and ``cost`` for each independent part of a noise."""
    return [
        (ShotIntegrals if isinstance(part, ShotNoise) else SeriesIntegrals)(part, kernels, lam)
        for part in summands(noise)
    ]
