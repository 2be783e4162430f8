"""The layouts of pyshtools and healpy, held against the point values that those packages give."""

import importlib
import os

import numpy as np
import pytest
from numpy.testing import assert_allclose
from roundoff import assert_close

from levysphere import Field

RNG = np.random.default_rng(1)
LAT, LON = np.append(RNG.uniform(-90, 90, 20), [90, -90]), RNG.uniform(0, 360, 22)


def peer(name):
    try:
        return importlib.import_module(name)
    except ModuleNotFoundError:
        if os.environ.get("CI") == "true":
            pytest.fail(f"{name} must be installed when CI is true: run make peers")
        pytest.skip(f"{name} is not installed: run make peers")


def random_field(kappa):
    return Field(np.random.default_rng(kappa).normal(size=(kappa + 1) ** 2) / (kappa + 1))


def at_pixels(field, nside):
    healpy = peer("healpy")
    lon, lat = healpy.pix2ang(nside, np.arange(12 * nside**2), lonlat=True)
    return field.at(lat=lat, lon=lon)


@pytest.mark.parametrize("kappa", [0, 1, 2, 33])
def test_round_trips(kappa):
    field = random_field(kappa)
    assert (Field.from_pyshtools(field.to_pyshtools()) - field).norm() < 1e-15 * field.norm()
    assert (Field.from_healpy(field.to_healpy()) - field).norm() < 1e-15 * field.norm()
    assert (Field.from_healpy(field.to_healpy().astype(">c8")) - field).norm() < 1e-6


@pytest.mark.parametrize("kappa", [0, 1, 33])
def test_pyshtools_gives_our_values_with_its_defaults(kappa):
    field = random_field(kappa)
    theirs = peer("pyshtools").SHCoeffs.from_array(field.to_pyshtools())
    assert_close(theirs.expand(lat=LAT, lon=LON), field.at(lat=LAT, lon=LON), 1e-12)


@pytest.mark.parametrize("kind", ["real", "complex"])
@pytest.mark.parametrize("csphase", [1, -1])
@pytest.mark.parametrize("normalization", ["4pi", "ortho", "schmidt", "unnorm"])
def test_we_give_the_values_of_pyshtools_in_every_convention(normalization, csphase, kind):
    table = np.tril(np.random.default_rng(2).normal(size=(2, 8, 8)))
    theirs = peer("pyshtools").SHCoeffs.from_array(table)
    expected = theirs.expand(lat=LAT, lon=LON)
    theirs = theirs.convert(normalization=normalization, csphase=csphase, kind=kind)
    for given in (table, theirs):
        assert_close(Field.from_pyshtools(given).at(lat=LAT, lon=LON), expected, 1e-11)


def test_a_gravity_model_with_errors():
    table = random_field(4).to_pyshtools()
    model = peer("pyshtools").SHGravCoeffs.from_array(table, gm=1, r0=1, errors=abs(table))
    assert_allclose(Field.from_pyshtools(model).to_pyshtools(), model.coeffs)


@pytest.mark.parametrize("kappa", [0, 1, 33])
def test_healpy_gives_our_values(kappa):
    field = random_field(kappa)
    assert_allclose(peer("healpy").alm2map(field.to_healpy(), 2), at_pixels(field, 2), atol=1e-10)


def test_we_give_the_values_of_healpy():
    healpy, rng = peer("healpy"), np.random.default_rng(3)
    alm = rng.normal(size=55) + 1j * rng.normal(size=55)
    assert_allclose(at_pixels(Field.from_healpy(alm), 2), healpy.alm2map(alm, 2), atol=1e-10)


@pytest.mark.parametrize("lmax, mmax", [(32, 12), (9, 0), (9, 4), (9, 9), (0, 0)])
def test_healpy_with_fewer_orders_than_degrees(lmax, mmax):
    healpy, rng = peer("healpy"), np.random.default_rng(4)
    alm = rng.normal(size=(healpy.Alm.getsize(lmax, mmax), 2)) @ [1, 1j]
    field = Field.from_healpy(alm, mmax=mmax)
    assert field.kappa == lmax
    assert_allclose(at_pixels(field, 2), healpy.alm2map(alm, 2, lmax, mmax), atol=1e-10)


@pytest.mark.parametrize("mmax", [1, 3, -1, 0.5, "2"])
def test_an_mmax_that_does_not_fit_is_refused(mmax):
    with pytest.raises((ValueError, TypeError), match="mmax"):
        Field.from_healpy(np.ones(6, complex), mmax=mmax)


@pytest.mark.parametrize("extend", [True, False])
@pytest.mark.parametrize("kind", ["DH", "DH2", "GLQ"])
def test_a_grid_of_pyshtools(kind, extend):
    field = random_field(9)
    grid = (
        peer("pyshtools").SHCoeffs.from_array(field.to_pyshtools()).expand(grid=kind, extend=extend)
    )
    assert (Field.from_pyshtools(grid) - field).norm() < 1e-13 * field.norm()
    for given in (grid, grid.to_xarray()):
        assert (Field.from_grid(given, kappa=9) - field).norm() < 1e-13 * field.norm()


@pytest.mark.parametrize(
    "convert, given, message",
    [
        (Field.from_pyshtools, np.ones(4), "coefficients .*shape"),
        (Field.from_pyshtools, np.ones((2, 3, 2)), "coefficients .*shape"),
        (Field.from_pyshtools, np.ones((2, 0, 0)), "coefficients .*shape"),
        (Field.from_pyshtools, np.ones((2, 3, 3)), "swapped"),
        (Field.from_pyshtools, np.tril(np.ones((2, 3, 3), complex)), "real function"),
        (Field.from_pyshtools, [[[1j]], [[0]]], "real function"),
        (Field.from_pyshtools, None, "coefficients must"),
        (Field.from_healpy, np.ones(12), "map2alm"),
        (Field.from_healpy, np.ones((3, 6), complex), "pick one"),
        (Field.from_healpy, np.ones(5, complex), "pass mmax"),
        (Field.from_healpy, np.ones(0, complex), "length"),
        (Field.from_healpy, [complex(0, np.nan)], "alm must be finite"),
        (Field.from_healpy, np.ma.array([1j], mask=True), "alm has masked"),
        (Field.from_healpy, [[1j], [1, 2]], "alm must be a rectangular"),
    ],
)
def test_other_arrays_are_refused_with_the_cause(convert, given, message):
    with pytest.raises((ValueError, TypeError), match=message):
        convert(given)
