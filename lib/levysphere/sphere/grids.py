"""Values on a Gaussian grid of latitudes and longitudes."""

import math
from dataclasses import dataclass

import numpy as np

from ..checks import Array
from . import transforms

MAX_GIGABYTES = 16  # enough for the default grid of the highest degree that a field can have


@dataclass(frozen=True, eq=False, repr=False)
class Grid:
    """A function on a Gaussian grid: values[i, j] belongs to lat[i] and lon[j].

    Both are in degrees; ``lat`` runs from north to south, and ``lon`` eastward from 0.
    """

    values: Array
    """One row for each latitude."""
    lat: Array
    """The Gaussian latitudes."""
    lon: Array
    """The equally spaced longitudes."""

    @property
    def weights(self) -> Array:
        """The area that each point stands for, shaped like values; the areas total 4 pi."""
        nlat, nlon = len(self.lat), len(self.lon)
        return np.broadcast_to(transforms.gaussian_weights(nlat, nlon)[:, None], (nlat, nlon))

    def integral(self) -> float:
        """The integral over the sphere by quadrature: exact below degree min(2 nlat, nlon)."""
        return float((self.weights * self.values).sum())

    def __repr__(self) -> str:
        return f"<Grid of {len(self.lat)} latitudes and {len(self.lon)} longitudes>"


def latitudes(nlat: int) -> Array:
    """The rings of a Gaussian grid in degrees, from north to south."""
    return 90 - np.degrees(transforms.gaussian_colatitudes(nlat))


def synthesise(coefficients: Array, nlat: int, nlon: int) -> Grid:
    """The true values at the points of a Gaussian grid, even one too coarse for the field."""
    # The values, a complex Fourier coefficient for each ring and order, and some bookkeeping.
    orders = math.isqrt(coefficients.size)
    gigabytes = 1e-9 * nlat * (8.0 * nlon + 16 * orders + 100) + 1e-7 * nlon
    if gigabytes > MAX_GIGABYTES:
        raise ValueError(
            f"nlat = {nlat} and nlon = {nlon} would take {gigabytes:,.0f} GB: "
            f"choose a grid that takes at most {MAX_GIGABYTES} GB"
        )
    return Grid(
        values=transforms.synthesise(coefficients, nlat, nlon),
        lat=latitudes(nlat),
        lon=360 * np.arange(nlon) / nlon,
    )
