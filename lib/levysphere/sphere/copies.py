"""Which modes are driven by the same copy of a process."""

from functools import cached_property, lru_cache
from typing import Any

import numpy as np

from ..checks import Array
from .amplitudes import by_degree, by_mode, depends_on_order
from .modes import spread


class Columns:
    """A sampler fills one column for each mode, or for each degree if its modes share a copy."""

    def __init__(self, kappa: int, shared: str | None, amplitude: Any) -> None:
        self.kappa, self.shared, self.amplitude = kappa, shared, amplitude
        self.widths = np.ones(kappa + 1, dtype=int) if shared else 2 * np.arange(kappa + 1) + 1
        self.starts = np.cumsum(self.widths) - self.widths
        self.count = int(self.widths.sum())

    def widen(self, values: Array) -> Array:
        """Repeat a value per degree (last axis) for each column of that degree."""
        return np.repeat(values, self.widths[: values.shape[-1]], axis=-1)

    def pick(self, ell: np.ndarray, samples: int, rng: np.random.Generator) -> np.ndarray:
        """For each degree in ell, a uniform sample and column of that degree, as a flat index."""
        sample = rng.integers(samples, size=len(ell))
        return sample * self.count + self.starts[ell] + rng.integers(self.widths[ell])

    def multiply(self, matrices: Array, vectors: Array) -> Array:
        """matrices[l] @ vectors[:, sample, column], for each sample and column of the degree l."""
        if matrices.shape[1:] == (1, 1):
            return self._scale(vectors, matrices[:, 0, 0])
        out = np.empty((matrices.shape[1], *vectors.shape[1:]))
        for matrix, start, width in zip(matrices, self.starts, self.widths):
            block = slice(start, start + width)
            out[..., block] = np.tensordot(matrix, vectors[..., block], axes=1)
        return out

    def to_modes(self, values: Array) -> Array:
        """For each mode (last axis), its amplitude times the value of its column."""
        if depends_on_order(self.amplitude):
            return (spread(values) if self.shared else values) * by_mode(self.amplitude, self.kappa)
        values = self._scale(values, self._by_degree)
        return spread(values) if self.shared else values

    @cached_property
    def _by_degree(self) -> Array:
        return by_degree(self.amplitude, np.arange(self.kappa + 1.0))

    def _scale(self, values: Array, factors: Array) -> Array:
        """Multiply each column, in place, by the factor of its degree."""
        if self.shared:
            values *= factors
        elif self.count < 2**19:
            values *= _spread(np.asarray(factors, dtype=float).tobytes())
        else:  # a loop is quicker than fresh memory of that size
            for factor, start, width in zip(factors, self.starts.tolist(), self.widths.tolist()):
                values[..., start : start + width] *= factor
        return values


@lru_cache(maxsize=8)
def _spread(factors: bytes) -> Array:
    """Kept, since each step of a nonlinear equation needs the same factors."""
    return spread(np.frombuffer(factors))
