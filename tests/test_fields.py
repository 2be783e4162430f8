"""Fields: closed forms, arithmetic, norms and bad input."""

import math

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from roundoff import assert_close

from levysphere import Field

F = Field([1, 2, 3, 4])
G = Field(np.arange(9))


def test_low_harmonics_are_the_familiar_polynomials():
    rng = np.random.default_rng(0)
    lat, lon = rng.uniform(-90, 90, 30), rng.uniform(-720, 720, 30)
    ring, z = np.cos(np.radians(lat)), np.sin(np.radians(lat))
    x, y = ring * np.cos(np.radians(lon)), ring * np.sin(np.radians(lon))
    polynomials = {
        (0, 0): np.ones(30),
        (1, 1): 3**0.5 * x,
        (1, -1): 3**0.5 * y,
        (1, 0): 3**0.5 * z,
        (2, -2): 15**0.5 * x * y,
        (2, 0): 5**0.5 * (3 * z**2 - 1) / 2,
        (2, 1): 15**0.5 * x * z,
    }
    for (ell, m), expected in polynomials.items():
        values = Field.harmonic(ell, m).at(lat=lat, lon=lon)
        assert_close(np.sqrt(4 * np.pi) * values, expected, 1e-13)


@pytest.mark.parametrize("ell", [0, 5, 1000])
def test_zonal_harmonics_at_the_poles(ell):
    values = Field.harmonic(ell, 0).at(lat=[90, -90], lon=33)
    assert_allclose(
        values, np.sqrt((2 * ell + 1) / (4 * np.pi)) * np.array([1, (-1) ** ell]), 1e-10
    )


def test_points_broadcast():
    table = G.at(lat=[[10], [20]], lon=[0, 1, 2])
    assert table.shape == (2, 3)
    assert type(G.at(lat=20, lon=1)) is float
    assert G.at(lat=20, lon=1) == pytest.approx(table[1, 1], rel=1e-14)
    assert G.at(lat=np.zeros((0, 3)), lon=0).shape == (0, 3)


def test_default_grids():
    assert G.to_grid().values.shape == (3, 6)
    assert G.to_grid(5).values.shape == (5, 10)
    assert G.to_grid(nlon=7).values.shape == (3, 7)


def test_arithmetic_pads_the_lower_degree():
    assert_array_equal((F + G).coefficients, [1, 3, 5, 7, 4, 5, 6, 7, 8])
    assert_array_equal((F - G).coefficients, [1, 1, 1, 1, -4, -5, -6, -7, -8])
    for double in (2 * F, F * 2, np.float64(2) * F, F / 0.5, -(-2 * F)):
        assert_array_equal(double.coefficients, [2, 4, 6, 8])


def test_norms_and_spectrum():
    assert F.norm() == pytest.approx(np.sqrt(30))
    assert F.norm(order=1) == pytest.approx(np.sqrt(1 + 3 * 29))
    assert F.norm(order=-0.5) == pytest.approx(np.sqrt(1 + 29 / np.sqrt(3)))
    assert F.inner(G) == G.inner(F) == 20
    assert F.inner(G, order=2) == 9 * 20
    assert_allclose(G.spectrum(), [0, 14 / 3, 190 / 5])


def test_the_inner_product_is_the_integral_of_the_product():
    f, g = F.to_grid(3), G.to_grid(3)
    assert (f.weights * f.values * g.values).sum() == pytest.approx(F.inner(G), rel=1e-13)


def test_truncation_cuts_or_pads():
    assert_array_equal(G.truncate(1).coefficients, [0, 1, 2, 3])
    assert_array_equal(F.truncate(2).coefficients, [1, 2, 3, 4, 0, 0, 0, 0, 0])
    assert repr(F.truncate(7)) == "<Field of degree 7>"


def test_a_field_neither_changes_nor_changes_its_arguments():
    source, lat, lon = np.ones(4), np.array([10.0]), np.array([-400.0])
    field = Field(source)
    source[0] = 5
    field.at(lat=lat, lon=lon)
    field.to_grid(32)
    assert_array_equal(field.coefficients, np.ones(4))
    assert (lat[0], lon[0]) == (10, -400)
    with pytest.raises(ValueError, match="read-only"):
        field.coefficients[0] = 2


@pytest.mark.parametrize(
    "call, error, message",
    [
        (lambda: Field([]), ValueError, "coefficients must be a vector"),
        (lambda: Field([1, 2, 3]), ValueError, "coefficients must be a vector"),
        (lambda: Field(np.ones((2, 2))), ValueError, "coefficients must be a vector"),
        (lambda: Field([np.nan]), ValueError, "coefficients must be finite"),
        (lambda: Field([1j]), TypeError, "coefficients must hold real"),
        (lambda: Field.harmonic(2, 3), ValueError, "m must"),
        (lambda: Field.harmonic(2, -3), ValueError, "m must"),
        (lambda: Field.harmonic(-1, 0), ValueError, "ell must"),
        (lambda: F.truncate(1.5), ValueError, "kappa must be a whole number"),
        (lambda: F.truncate(10**6), ValueError, "GB"),
        (lambda: F.norm("1"), TypeError, "order must"),
        (lambda: F.inner(np.ones(4)), TypeError, "other must be a Field"),
        (lambda: F.at(lat=91, lon=0), ValueError, "between -90 and 90"),
        (lambda: F.at(lat=0, lon=np.inf), ValueError, "lon must be finite"),
        (lambda: F.at(lat=[0, 1], lon=[0, 1, 2]), ValueError, "must broadcast"),
        (lambda: F.to_grid(0), ValueError, "nlat must"),
        (lambda: F.to_grid(4, 2.5), ValueError, "nlon must"),
        (lambda: F + "1", TypeError, "unsupported operand"),
        (lambda: F * G, TypeError, "factor of a field"),
        (lambda: F / 0, ValueError, "must not be zero"),
    ],
)
def test_bad_input(call, error, message):
    with pytest.raises(error, match=message):
        call()


def test_a_number_adds_as_a_constant_function():
    place, value = {"lat": 10, "lon": 20}, F.at(lat=10, lon=20)
    fields = [F + 2, 2 + F, F - np.uint8(2), np.float32(2) - F]
    assert_allclose([f.at(**place) for f in fields], [value + 2, value + 2, value - 2, 2 - value])


@pytest.mark.parametrize(
    "function",
    [
        lambda lat, lon: np.cos(np.radians(lat)) * np.sin(np.radians(lon)),
        lambda lon, lat: np.cos(np.radians(lat)) * np.sin(np.radians(lon)),
        lambda longitude, latitude: np.cos(np.radians(latitude)) * np.sin(np.radians(longitude)),
        lambda a, b: math.cos(math.radians(a)) * math.sin(math.radians(b)),
        (math.sqrt(4 * math.pi / 3) * Field.harmonic(1, -1)).at,
    ],
)
def test_a_function_is_expanded_however_it_is_written(function):
    expected = math.sqrt(4 * math.pi / 3) * np.eye(9)[1]  # the coordinate y
    assert_close(Field.from_function(function, kappa=2).coefficients, expected, 1e-13)


def test_constants_masks_and_bumps_are_expanded():
    assert Field.from_function(lambda lat, lon: 3, 2).at(lat=1, lon=2) == pytest.approx(3)
    north = Field.from_function(lambda lat, lon: lat > 0, 0)
    assert north.at(lat=0, lon=0) == pytest.approx(0.5)
    bump = Field.from_function(lambda lat, lon: np.exp(-(lat**2 + lon**2) / 400), kappa=40)
    assert_allclose(bump.at(lat=0, lon=[-20, 0, 20]), np.exp([-1, 0, -1]), rtol=1e-6)


@pytest.mark.parametrize(
    ("function", "message"),
    [
        (3, "function must be a function"),
        (lambda x, y, z: z, "function must take lat and lon"),
        (lambda lat, lon: lat[0], "function must return one value for each place"),
        (lambda lat, lon: np.where(lat > 0, 1, np.nan), "function must be finite"),
    ],
)
def test_a_bad_function_is_named(function, message):
    with pytest.raises((TypeError, ValueError), match=message):
        Field.from_function(function, kappa=2)
