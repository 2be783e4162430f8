"""Quadrature, and the analysis of global grids as data files have them."""

import dataclasses

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from roundoff import assert_close

from levysphere import Field


def random_field(kappa):
    return Field(np.random.default_rng(kappa).normal(size=(kappa + 1) ** 2) / (kappa + 1))


def latitudes(kind, n):
    """n descending latitudes, and the highest degree that they resolve."""
    return {
        "gaussian": (-np.degrees(np.arcsin(np.polynomial.legendre.leggauss(n)[0])), n - 1),
        "both poles": (np.linspace(90, -90, n), n - 2),
        "cell centres": (np.linspace(90, -90, 2 * n + 1)[1::2], n - 1),
        "north pole": (np.linspace(90, -90, n + 1)[:-1], n - 1),
        "south pole": (np.linspace(90, -90, n + 1)[1:], n - 1),
        "north pole, half step": (np.linspace(90, -90, 2 * n)[::2], n - 1),
        "south pole, half step": (np.linspace(90, -90, 2 * n)[1::2], n - 1),
        "no pole": (np.linspace(90, -90, n + 2)[1:-1], (n - 1) // 2),
    }[kind]


KINDS = ["gaussian", "both poles", "cell centres", "north pole", "south pole", "no pole"]
KINDS += ["north pole, half step", "south pole, half step"]
LAT, LON = np.arange(85.0, -90, -10), np.arange(0.0, 360, 10)
FIELD = random_field(8)
VALUES = FIELD.at(lat=LAT[:, None], lon=LON)


def test_the_coordinates_and_weights_are_those_of_gauss():
    grid = FIELD.to_grid(7, 5)
    nodes, weights = np.polynomial.legendre.leggauss(7)
    assert_close(np.sin(np.radians(grid.lat)), nodes[::-1], 1e-15)
    assert_array_equal(grid.lon, [0, 72, 144, 216, 288])
    assert_allclose(grid.weights, np.outer(weights, np.full(5, 2 * np.pi / 5)), rtol=1e-13)
    assert grid.weights.sum() == pytest.approx(4 * np.pi, rel=1e-14)
    assert repr(grid) == "<Grid of 7 latitudes and 5 longitudes>"
    with pytest.raises(dataclasses.FrozenInstanceError):
        grid.lat = nodes


def test_integrals():
    grid = FIELD.to_grid(20)
    assert grid.integral() == pytest.approx(np.sqrt(4 * np.pi) * FIELD.coefficients[0], abs=1e-14)
    x = np.outer(np.cos(np.radians(grid.lat)), np.cos(np.radians(grid.lon)))
    exponential = dataclasses.replace(grid, values=np.exp(x))
    assert exponential.integral() == pytest.approx(4 * np.pi * np.sinh(1), rel=1e-14)


@pytest.mark.parametrize("shape", [(10**6, 10**6), (10**9, 1), (1, 10**10), (1e200, 1e200)])
def test_absurd_grids_are_refused_with_their_cost(shape):
    with pytest.raises(ValueError, match="would take .* GB"):
        FIELD.to_grid(*shape)


@pytest.mark.parametrize("direction", [1, -1])
@pytest.mark.parametrize("nlat", [2, 3, 4, 17, 40])
@pytest.mark.parametrize("kind", KINDS)
def test_every_kind_of_grid_is_exact_up_to_its_limit(kind, nlat, direction):
    lat, highest = latitudes(kind, nlat)
    lat, lon = lat[::direction], np.arange(-180, 180, 4)
    field = random_field(highest)
    values = field.at(lat=lat[:, None], lon=lon)
    for kappa in {0, highest // 3, highest}:
        back = Field.from_grid(values, lat=lat, lon=lon, kappa=kappa)
        assert back.kappa == kappa
        assert (back - field.truncate(kappa)).norm() < 1e-11
    with pytest.raises(ValueError, match=f"kappa must be at most {highest},"):
        Field.from_grid(values, lat=lat, lon=lon, kappa=highest + 1)


@pytest.mark.parametrize(
    "lon",
    [
        LON - 180,
        LON + 3.21,
        LON + 720,
        LON[::-1],
        np.roll(LON, 7),
        np.linspace(0, 360, 18),
        np.linspace(-180, 180, 37),
        np.linspace(180, -180, 37),
        np.linspace(0, 360, 37) % 360,
    ],
)
def test_longitudes_may_start_anywhere_and_repeat_the_first(lon):
    back = Field.from_grid(FIELD.at(lat=LAT[:, None], lon=lon), lat=LAT, lon=lon, kappa=8)
    assert (back - FIELD).norm() < 1e-11


@pytest.mark.parametrize("dtype", ["<f4", ">f4", ">f8"])
@pytest.mark.parametrize("kind", KINDS)
def test_stored_precision_and_byte_order(kind, dtype):
    lat, lon = latitudes(kind, 47)[0], np.linspace(0, 360, 71) - 179.9
    values = FIELD.at(lat=lat[:, None], lon=lon).astype(dtype)
    back = Field.from_grid(values, lat=lat.astype(dtype), lon=lon.astype(dtype), kappa=8)
    assert (back - FIELD).norm() < (1e-11 if dtype == ">f8" else 1e-6)


def test_gaussian_latitudes_with_three_decimals():
    grid = FIELD.to_grid(94)
    back = Field.from_grid(grid.values, lat=grid.lat.round(3), lon=grid.lon, kappa=8)
    assert (back - FIELD).norm() < 1e-13 * FIELD.norm()


def test_integers_and_lists():
    values = np.full((3, 4), 7, dtype=np.uint8)
    field = Field.from_grid(values, lat=[-90, 0, 90], lon=[0, 90, 180, 270], kappa=1)
    assert_close(field.coefficients, [7 * np.sqrt(4 * np.pi), 0, 0, 0], 1e-13)


@pytest.mark.parametrize("scale", [1e-30, 1e19, 1e30])
def test_a_large_or_small_field_is_not_taken_for_fill_values(scale):
    back = Field.from_grid(scale * VALUES, lat=LAT, lon=LON, kappa=8)
    assert (back / scale - FIELD).norm() < 1e-11


def test_the_arguments_are_left_unchanged():
    values, lat, lon = np.ma.array(VALUES[::-1].copy()), LAT[::-1].copy(), LON - 180
    Field.from_grid(values, lat=lat, lon=lon, kappa=8)
    assert_array_equal(values, VALUES[::-1])
    assert_array_equal(lat, LAT[::-1])
    assert_array_equal(lon, LON - 180)


@pytest.mark.parametrize(
    "change, message",
    [
        ({"values": np.where(VALUES > 0.3, np.nan, VALUES)}, "NaN"),
        ({"values": np.ma.masked_greater(VALUES, 0.3)}, "masked"),
        ({"values": np.where(VALUES > 0.3, 1e30, VALUES)}, r"1e\+30.*fill value"),
        ({"values": np.where(VALUES > 0.3, -1e20, VALUES).astype(">f4")}, "fill value"),
        ({"values": np.where(VALUES > 0.3, -9999, VALUES)}, "-9999.*fill value"),
        ({"values": VALUES.T}, "transposed"),
        ({"values": VALUES[1:]}, r"\(18, 36\), not \(17, 36\)"),
        ({"values": np.stack([VALUES, VALUES])}, "shape"),
        ({"lat": LAT[:, None] + LON / 100}, "curvilinear"),
        ({"lat": 45}, "lat must be a non-empty vector"),
        ({"lat": LAT + 0.3}, "up to 0.3 degrees away"),
        ({"lon": 1.0001 * LON + 0.0001}, "drift"),
        ({"lon": []}, "lon must be a non-empty vector"),
        ({"lat": LAT / 2}, "lat .*regional"),
        ({"lat": LAT / 2 + 45}, "lat .*regional"),
        ({"lon": LON / 2}, "lon .*regional"),
        ({"lat": np.radians(LAT)}, "lat must be in degrees.*radians"),
        ({"lon": np.radians(LON)}, "lon must be in degrees.*radians"),
        ({"lat": 90 - LAT}, "like colatitudes:"),
        ({"lat": np.radians(90 - LAT)}, "colatitudes in radians"),
        ({"values": VALUES.T, "lat": LON, "lon": LAT}, "are these longitudes"),
        ({"lat": LAT + 0.1 * np.cos(LAT)}, "lat is irregular"),
        ({"lat": np.roll(LAT, 3)}, "lat is irregular"),
        ({"lon": LON + 0.1 * np.cos(LON)}, "lon is irregular"),
        ({"lon": 2 * LON}, "only once"),
        ({"lon": np.linspace(0, 360, 36)}, "same meridian"),
        ({"kappa": 18}, "kappa must be at most 17,"),
        ({"values": VALUES[:, ::3], "lon": LON[::3]}, "kappa must be at most 5,"),
        ({"kappa": -1}, "kappa"),
    ],
)
def test_bad_grids_are_refused_with_the_cause(change, message):
    with pytest.raises(ValueError, match=message):
        Field.from_grid(**{"values": VALUES, "lat": LAT, "lon": LON, "kappa": 8} | change)
