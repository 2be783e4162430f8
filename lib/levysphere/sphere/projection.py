"""To a grid and back, prepared once for the many steps of a nonlinear equation."""

import functools
import inspect
import math
from collections.abc import Callable
from typing import Any

import numpy as np
from scipy.fft import next_fast_len

from .. import checks as check
from ..checks import Array
from . import grids, transforms
from .harmonics import legendre_by_degree
from .modes import degrees

_DENSE_UP_TO = 48  # up to this degree, matrix products are quicker than ducc0
_CHUNK = 2**17  # grid values that are held at once


def rings(nlat: Any, kappa: int) -> int:
    """The latitudes for a degree. By default they are enough to project a cubic exactly."""
    if nlat is None:
        return next_fast_len(2 * kappa + 1, real=True)
    return check.integer("nlat", nlat(kappa) if callable(nlat) else nlat, at_least=kappa + 1)


class Pointwise:
    """A reader's function of the values on a grid, and perhaps of lat and lon."""

    def __init__(self, name: str, function: Callable[..., Any], arguments: int) -> None:
        if not callable(function):
            raise TypeError(f"{name} must be a function of an array of values, not {function!r}")
        self.name, self.function, self.places = name, check.in_floats(function), []
        try:
            parameters = list(inspect.signature(function).parameters.values())
        except ValueError:  # written in C
            return
        variable = inspect.Parameter.VAR_POSITIONAL, inspect.Parameter.VAR_KEYWORD
        self.places = [p.name for p in parameters[arguments:] if p.name in ("lat", "lon")]
        others = [p for p in parameters[arguments:] if p.name not in self.places]
        misplaced = any(p.name in ("lat", "lon") for p in parameters[:arguments])
        if (
            misplaced
            or any(p.default is p.empty and p.kind not in variable for p in others)
            or (len(parameters) < arguments and not any(p.kind in variable for p in parameters))
        ):
            first = "the values" if arguments == 1 else "the values and a time"
            raise TypeError(
                f"{name} must take {first}, and then may take lat and lon by these names, "
                f"but takes ({', '.join(p.name for p in parameters)})"
            )

    def __call__(self, values: Array, places: dict[str, Array], *more: float) -> Any:
        try:
            result = self.function(values, *more, **{name: places[name] for name in self.places})
        except (TypeError, ValueError) as error:
            raise (TypeError if isinstance(error, TypeError) else ValueError)(
                f"{self.name} must work on a whole array of the shape {values.shape}, as NumPy's "
                f"functions do, but it failed: {error}"
            ) from error
        if type(result) is np.ndarray and (result.shape, result.dtype) == (values.shape, float):
            return result
        if np.ma.is_masked(result) or np.asarray(result).dtype.kind not in "biuf":
            raise TypeError(f"{self.name} must return real numbers, not {result!r:.60}")
        # A constant or a function of lat alone is fine. A vector would be taken for a row.
        shape = np.shape(result)
        if shape not in (values.shape, (), *(places[name].shape for name in self.places)):
            raise ValueError(
                f"{self.name} must return one value for each point of the grid, the shape "
                f"{values.shape}, not {shape}"
            )
        return result


def check_functions(f: Any, flow: Any, nlat: Any) -> None:
    """Refuse at once what would otherwise fail in the first step."""
    Pointwise("f", f, 1)
    if flow is not None:
        _require_flow(Pointwise("flow", flow, 2))
    if not callable(nlat):
        rings(nlat, 0)


def _require_flow(flow: Pointwise) -> None:
    """In no time a flow moves nothing. This finds arguments in the wrong order."""
    x, origin = np.array([[0.25, 0.75]]), np.zeros((1, 1))
    try:
        with np.errstate(all="ignore"):
            moved = abs(flow(x.copy(), {"lat": origin, "lon": origin}, 0.0) - x).max() > 1e-6
    except (ArithmeticError, LookupError, TypeError, ValueError):
        return  # it needs a whole grid, or a positive time; the first step will tell
    if moved:
        raise ValueError("flow(x, 0) must be x: flow takes the values first, and then the time")


def _keep_freed_memory(numbers: int) -> None:
    """Spare the temporary arrays of f a page fault for each of their pages, in every step.

    glibc's malloc gives freed memory back to the system, unless it is less than twice the largest
    block, of up to 32 MiB, that was ever freed. So free one. Elsewhere this is harmless.
    """
    np.empty(min(numbers, 4_000_000))


class Projection:
    """Applies f or its flow to fields of one degree, on nlat by 2 nlat Gaussian points."""

    def __init__(self, kappa: int, nlat: Any, f: Any, flow: Any) -> None:
        nlat = rings(nlat, kappa)
        self.kappa, self.shape = kappa, (nlat, 2 * nlat)
        self.functions = Pointwise("f", f, 1), flow and Pointwise("flow", flow, 2)
        check.memory("nlat", 8.0 * nlat * nlat)
        self.pair = transforms.Pair(kappa, *self.shape)
        _keep_freed_memory(8 * nlat * nlat)
        lon = 180 * np.r_[:nlat, -nlat:0] / nlat
        self.places = {"lat": grids.latitudes(nlat)[:, None], "lon": lon[None, :]}
        for coordinate in self.places.values():
            coordinate.flags.writeable = False

    def f(self, fields: Array) -> Array:
        """For each row of coefficients: to the grid, through f, and back."""
        return self._apply(self.functions[0], fields)

    def flow(self, fields: Array, h: float) -> Array:
        """For each row of coefficients: to the grid, along the flow for a time h, and back."""
        return self._apply(self.functions[1], fields, h)

    def _apply(self, function: Pointwise, fields: Array, *more: float) -> Array:
        out = np.empty_like(fields)
        if self.kappa > _DENSE_UP_TO or self.pair.plan is not None:
            for i in range(len(fields)):
                values = self.pair.to_grid(fields[i])
                self.pair.from_grid(np.asarray(function(values, self.places, *more)), out[i])
            return out
        matrices, chunk = _matrices(self.kappa, self.shape[0]), _CHUNK // math.prod(self.shape) + 1
        for start in range(0, len(fields), chunk):
            batch = matrices.to_grid(fields[start : start + chunk])
            for values in batch:
                values[...] = function(values, self.places, *more)
            out[start : start + chunk] = matrices.from_grid(batch)
        return out


class _Matrices:
    """The transforms as two matrix products: over the degrees, and then over the orders."""

    def __init__(self, kappa: int, nlat: int) -> None:
        orders, height = np.arange(-kappa, kappa + 1), np.cos(transforms.gaussian_colatitudes(nlat))
        self.legendre = np.zeros((len(orders), kappa + 1, nlat))
        for ell, values in enumerate(legendre_by_degree(height, [nlat] * (kappa + 1))):
            kept = slice(kappa - ell, kappa + ell + 1)
            self.legendre[kept, ell] = values.T[abs(orders[kept])]
        self.weighted = (self.legendre * transforms.gaussian_weights(nlat, 2 * nlat)).mT.copy()
        angles = np.outer(abs(orders), np.arange(2 * nlat) * np.pi / nlat)
        self.waves = math.sqrt(2) * np.where(orders[:, None] < 0, np.sin(angles), np.cos(angles))
        self.waves[kappa] = 1
        self.ell = degrees(kappa)
        self.order = np.arange(len(self.ell)) - self.ell * (self.ell + 1) + kappa

    def to_grid(self, fields: Array) -> Array:
        orders, ells, nlat = self.legendre.shape
        table = np.zeros((orders, len(fields), ells))
        table[self.order, :, self.ell] = fields.T
        by_ring = (table @ self.legendre).reshape(orders, -1)
        return (by_ring.T @ self.waves).reshape(len(fields), nlat, -1)

    def from_grid(self, values: Array) -> Array:
        by_ring = self.waves @ values.reshape(-1, values.shape[-1]).T
        table = by_ring.reshape(len(self.waves), *values.shape[:2]) @ self.weighted
        return table[self.order, :, self.ell].T


_matrices = functools.lru_cache(maxsize=8)(_Matrices)
