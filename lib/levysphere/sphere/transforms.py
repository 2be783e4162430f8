"""Spherical harmonic transforms: the only module that touches SHTns and ducc0.

SHTns transforms on Gaussian grids if it is installed and the grid suits it. ducc0 does the rest.
Angles are in radians, and the rings of a grid run from north to south.
"""

import contextlib
import ctypes
import functools
import io
import math
import os
import threading
from collections.abc import Iterator
from typing import Any

import ducc0
import numpy as np
from numpy.typing import NDArray

from .. import checks as check
from ..checks import Array

GAUSSIAN = "GL"  # ducc0's name for the Gauss-Legendre grid
_NEGLIGIBLE = 1e-20  # a value of a harmonic that is far below the rounding of a step

_lock = threading.RLock()  # SHTns keeps all its plans in one global list
_forked = False


def transform_library() -> str:
    """The library that transforms on Gaussian grids: "shtns" if it works here, else "ducc0".

    Set the environment variable LEVYSPHERE_TRANSFORMS to either name to insist on it. The few
    grids that SHTns cannot take, such as those of fewer than 32 latitudes, always go to ducc0.
    So do fields of degree 512 and up, and all work in a forked child, where SHTns can hang.
    """
    wanted = os.environ.get("LEVYSPHERE_TRANSFORMS")
    if wanted and check.choice("LEVYSPHERE_TRANSFORMS", wanted, ("shtns", "ducc0")) == "ducc0":
        return "ducc0"
    with _lock:
        shtns = _import_shtns()
    if not isinstance(shtns, Exception):
        return "shtns"
    if wanted:
        raise ImportError(
            f"LEVYSPHERE_TRANSFORMS is 'shtns', but SHTns is missing or broken ({shtns}): "
            "install it with `pip install shtns`, or unset the variable"
        ) from shtns
    return "ducc0"


def gaussian_colatitudes(nlat: int) -> Array:
    """The angles whose cosines are the roots of the Legendre polynomial of degree nlat."""
    return ducc0.misc.GL_thetas(nlat)


def gaussian_weights(nlat: int, nlon: int) -> Array:
    """The area that one point of each ring of a Gaussian grid stands for."""
    return ducc0.misc.GL_weights(nlat, nlon)


def evaluate(coefficients: Array, colatitude: Array, longitude: Array) -> Array:
    """The values at scattered points."""
    kappa, count = math.isqrt(coefficients.size) - 1, colatitude.size
    if count == 0:
        return np.zeros(0)
    longitude = longitude % (2 * math.pi)
    common = {"alm": to_complex(coefficients)[None], "lmax": kappa, "spin": 0}
    if count <= max(100, kappa):
        # Few points: sum the series at each, as a ring of one point.
        return ducc0.sht.synthesis(
            **common,
            theta=colatitude,
            phi0=longitude,
            nphi=np.ones(count, dtype=np.uint64),
            ringstart=np.arange(count, dtype=np.uint64),
        )[0]
    # Many points: one grid transform and a non-uniform FFT, at the best accuracy on offer.
    return ducc0.sht.synthesis_general(
        **common,
        loc=np.column_stack([colatitude, longitude]),
        epsilon=2.1e-13,
        nthreads=0 if count > 50_000 else _threads(kappa),
    )[0]


def synthesise(coefficients: Array, nlat: int, nlon: int) -> Array:
    """The values on a Gaussian grid of any size, whose first longitude is zero."""
    kappa = math.isqrt(coefficients.size) - 1
    alm = to_complex(coefficients, _workspace(kappa, threading.get_ident()))
    if uses_shtns(kappa, nlat, nlon):
        with _lock:
            return _plan(kappa, nlat, nlon, _threads(kappa)).synth(alm)
    return ducc0.sht.synthesis_2d(
        alm=alm[None],
        lmax=kappa,
        spin=0,
        geometry=GAUSSIAN,
        ntheta=nlat,
        nphi=nlon,
        nthreads=_threads(kappa),
    )[0]


class Pair:
    """Synthesis and analysis on one Gaussian grid, for a loop. It keeps its memory."""

    def __init__(self, kappa: int, nlat: int, nlon: int) -> None:
        threads = _threads(max(kappa, nlat - 1))  # a fine grid is as much work as a high degree
        self.kappa, self.plan = kappa, None
        self.room, self.grid = np.empty((kappa + 1) * (kappa + 2)), np.empty((nlat, nlon))
        self.alm = self.room.view(np.complex128)
        self.options = {"lmax": kappa, "spin": 0, "geometry": GAUSSIAN, "nthreads": threads}
        if uses_shtns(kappa, nlat, nlon):
            with _lock:
                self.plan = _plan(kappa, nlat, nlon, threads, _NEGLIGIBLE)

    def to_grid(self, coefficients: Array) -> Array:
        """The values, which the next transform may overwrite."""
        to_complex(coefficients, self.room)
        if self.plan is None:
            ducc0.sht.synthesis_2d(alm=self.alm[None], map=self.grid[None], **self.options)
        else:
            with _lock:
                self.plan.SH_to_spat(self.alm, self.grid)
        return self.grid

    def from_grid(self, values: Array, out: Array) -> None:
        """Put the coefficients into ``out``. The values may be anything that fills the grid."""
        # SHTns ignores strides, and may overwrite its input, which may be an array of the caller's.
        if self.plan is not None or (values.shape, values.dtype) != (self.grid.shape, float):
            self.grid[...] = values
            values = self.grid
        if self.plan is None:
            ducc0.sht.analysis_2d(map=values[None], alm=self.alm[None], **self.options)
        else:
            with _lock:
                self.plan.spat_to_SH(values, self.alm)
        to_real(self.alm, self.kappa, out)


def highest_degree(geometry: str, nlat: int) -> int:
    """The highest degree that nlat rings resolve, in a geometry as ducc0 names it."""
    return {"CC": nlat - 2, "F2": (nlat - 1) // 2}.get(geometry, nlat - 1)


def analyse(values: Array, geometry: str, first_longitude: float, kappa: int) -> Array:
    """The coefficients up to degree kappa, which the grid must resolve."""
    nlat, nlon = values.shape
    values = np.array(values, order="C")  # SHTns ignores strides, and may overwrite its input
    m, ell = np.triu_indices(kappa + 1)
    if uses_shtns(kappa, nlat, nlon) and geometry == GAUSSIAN:
        with _lock:
            alm = _plan(kappa, nlat, nlon, _threads(kappa)).analys(values)
    else:
        # On equally spaced rings ducc0 is exact only if the data hold no degree above lmax.
        # So ask for every degree that the rings resolve, and drop the surplus.
        lmax = kappa if geometry == GAUSSIAN else highest_degree(geometry, nlat)
        alm = ducc0.sht.analysis_2d(
            map=values[None],
            lmax=lmax,
            mmax=kappa,
            spin=0,
            geometry=geometry,
            nthreads=_threads(lmax),
        )[0, m * (2 * lmax + 1 - m) // 2 + ell]
    turn = np.exp(-1j * first_longitude * np.arange(kappa + 1))
    return to_real(alm * turn[m], kappa)


def misfit(values: Array) -> tuple[float, float]:
    """How well a field of the highest degree fits equally spaced rings that include both poles.

    Returns the largest misfit, and the root mean square of that degree's orders from 2 on.
    """
    nlat, nlon = values.shape
    lmax = highest_degree("CC", nlat)
    mmax = min(lmax, (nlon - 1) // 2)
    common = {"lmax": lmax, "mmax": mmax, "spin": 0, "geometry": "CC", "nthreads": _threads(lmax)}
    alm = ducc0.sht.analysis_2d(map=np.ascontiguousarray(values)[None], **common)
    fitted = ducc0.sht.synthesis_2d(alm=alm, ntheta=nlat, nphi=nlon, **common)[0]
    m = np.arange(2, mmax + 1)
    top = alm[0, m * (2 * lmax + 1 - m) // 2 + lmax]
    return float(abs(fitted - values).max()), math.hypot(*abs(top)) / math.sqrt(2 * math.pi)


@functools.lru_cache(maxsize=8)
def _layout(kappa: int) -> tuple[NDArray[np.intp], Array]:
    """Where each real and imaginary part of the libraries' coefficients comes from, and its factor.

    Both store a(l, m) for m >= 0, sorted by m and then by l, with the Condon-Shortley sign:
    a(l, 0) = c(l, 0) and a(l, m) = (-1)**m (c(l, m) - i c(l, -m)) / sqrt(2).
    """
    m, ell = np.triu_indices(kappa + 1)
    index = np.column_stack([ell * ell + ell + m, ell * ell + ell - m])
    factor = np.where(m % 2, -1.0, 1.0)[:, None] * [math.sqrt(0.5), -math.sqrt(0.5)]
    factor[: kappa + 1] = 1, 0
    return index.ravel(), factor.ravel()


@functools.lru_cache(maxsize=2)
def _workspace(kappa: int, thread: int) -> Array:
    """A thread's room for complex coefficients: fresh memory would slow every large transform."""
    return np.empty((kappa + 1) * (kappa + 2))


def to_complex(coefficients: Array, room: Array | None = None) -> NDArray[np.complex128]:
    index, factor = _layout(math.isqrt(coefficients.size) - 1)
    parts = coefficients.take(index, out=room, mode="clip")  # the default mode copies once more
    parts *= factor
    return parts.view(np.complex128)


def to_real(alm: NDArray[np.complex128], kappa: int, out: Array | None = None) -> Array:
    """Our coefficients. It overwrites ``alm``."""
    index, factor = _inverse_layout(kappa)
    parts = alm.view(np.float64)
    parts *= factor  # first, since a pass in order fetches what other cores wrote the fastest
    return parts.take(index, out=out, mode="clip")


@functools.lru_cache(maxsize=8)
def _inverse_layout(kappa: int) -> tuple[NDArray[np.intp], Array]:
    """Which real or imaginary part each of our coefficients comes from, and each part's factor."""
    index, factor = _layout(kappa)
    used = np.flatnonzero(factor)  # a(l, 0) has no imaginary part
    source = np.empty_like(used)
    source[index[used]] = used
    return source, 1 / np.where(factor == 0, 1, factor)


def _threads(kappa: int) -> int:
    """One thread for a small transform, where more cost more than they save; else 0, for all."""
    return 1 if kappa < 256 else 0


def uses_shtns(kappa: int, nlat: int, nlon: int) -> bool:
    """Whether to give these sizes to SHTns, which ends the process on a grid that it dislikes.

    It needs 32 rings to fill its vector registers, and a grid that resolves the field. It also
    exits if its Gauss weights fail a test to 1e-14, which rounding can cause on very many rings:
    on x86-64 every nlat up to 2100 passes, the worst with an error of 7e-15. From about
    degree 512 on, ducc0 is as fast, and up to twice as fast if nlon has a large prime factor.
    """
    return (
        transform_library() == "shtns"
        and not _forked
        and 1 <= kappa < 512
        and max(32, kappa + 1) <= nlat <= 2100
        and 2 * kappa < nlon <= 8400
    )


@functools.lru_cache(maxsize=8)
def _plan(kappa: int, nlat: int, nlon: int, threads: int, neglect: float = 0.0) -> Any:
    return _new_plan(_import_shtns(), kappa, nlat, nlon, threads, neglect)


def _new_plan(shtns: Any, kappa: int, nlat: int, nlon: int, threads: int, neglect: float) -> Any:
    plan = shtns.sht(kappa, nthreads=threads)
    # The quick set-up runs no timing trials, so every run picks the same algorithm.
    flags = shtns.sht_quick_init | shtns.SHT_PHI_CONTIGUOUS | shtns.SHT_SCALAR_ONLY
    plan.set_grid(nlat, nlon, flags, polar_opt=neglect)  # smaller harmonics, near the poles, are 0
    return plan


@functools.cache
def _import_shtns() -> Any:
    """The module, once it has passed a small test, or the exception that says why not."""
    try:
        with _silence():
            import shtns

        one = np.array([math.sqrt(4 * math.pi), 0, 0], dtype=np.complex128)
        if not np.allclose(_new_plan(shtns, 1, 32, 4, 1, 0.0).synth(one), 1):
            raise ArithmeticError("it transforms a constant wrongly")
    except Exception as error:  # a broken build can fail in any way
        return error
    return shtns


@contextlib.contextmanager
def _silence() -> Iterator[None]:
    """Discard what Python and C print: the banner of SHTns would end up in notebooks."""
    flush = ctypes.CDLL(None).fflush  # C keeps its own buffer
    flush(None)
    stdout = os.dup(1)
    try:
        with open(os.devnull, "wb") as sink, contextlib.redirect_stdout(io.StringIO()):
            os.dup2(sink.fileno(), 1)
            yield
    finally:
        flush(None)
        os.dup2(stdout, 1)
        os.close(stdout)


def _after_fork() -> None:
    """A forked child lacks its parent's threads, for which SHTns would wait for ever."""
    global _forked, _lock
    _forked, _lock = True, threading.RLock()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_after_fork)
