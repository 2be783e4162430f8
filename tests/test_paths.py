"""A path's parameters, and its way through xarray and NetCDF."""

import pathlib
import pickle
import subprocess
import sys

import numpy as np
import pytest
import xarray as xr
from numpy.testing import assert_allclose, assert_array_equal
from roundoff import assert_close

import levysphere as ls

EQUATION = ls.HeatEquation(ls.SeriesNoise(ls.Wiener() + ls.Poisson(), ls.PowerLaw(3)))
PATH = ls.simulate(EQUATION, 0.1, 6, "backward", 4, [0, 0.025, 0.1], seed=1)


def assert_same(path, expected):
    assert_array_equal(path.times, expected.times)
    assert repr(path.parameters) == repr(expected.parameters)  # the types too
    for field, other in zip(path, expected, strict=True):
        assert field.kappa == other.kappa
        assert (field - other).norm() <= 1e-13 * other.norm()


def test_parameters_are_plain_and_read_only():
    path = ls.simulate(EQUATION, 1, np.int8(2), np.str_("backward"), 1e3, seed=np.uint64(7))
    expected = {"scheme": "backward", "steps": 1000, "t": 1.0, "kappa": 2, "seed": 7}
    assert repr(dict(path.parameters)) == repr({"equation": repr(EQUATION)} | expected)
    with pytest.raises(TypeError):
        path.parameters["seed"] = 2


@pytest.mark.parametrize("seed", [None, [1, 2], np.random.default_rng(1)])
def test_each_coupled_path_has_its_scheme_and_only_an_integer_is_a_seed(seed):
    exact, euler = ls.simulate_coupled(EQUATION, 1, 2, ["exact", ("backward", 3)], seed=seed)
    assert set(exact.parameters) == {"equation", "scheme", "t", "kappa"}
    assert euler.parameters == {**exact.parameters, "scheme": "backward", "steps": 3}


def test_slices_and_pickles_keep_the_parameters_and_arithmetic_does_not():
    assert PATH[1:].parameters == PATH.parameters
    assert_same(pickle.loads(pickle.dumps(PATH)), PATH)
    assert (PATH - PATH).parameters == ls.Path(PATH.times, PATH).parameters == {}


def test_the_dataset_holds_point_values_on_cf_coordinates():
    data = PATH.to_xarray(9, 13)
    assert data.field.dims == ("time", "lat", "lon") and data.field.shape == (3, 9, 13)
    expected = PATH[1].at(lat=data.lat.values[:, None], lon=data.lon.values)
    assert_close(data.field.sel(time=0.025), expected, 1e-11)
    assert (data.lat.units, data.lon.units) == ("degrees_north", "degrees_east")
    assert data.attrs == {"Conventions": "CF-1.8", "levysphere_format": 1, **PATH.parameters}
    assert (ls.Field.from_grid(data.field[-1], kappa=6) - PATH[-1]).norm() < 1e-13 * PATH[-1].norm()


@pytest.mark.parametrize("engine", ["scipy", "netCDF4", "h5netcdf"])
@pytest.mark.parametrize(
    "path",
    [
        PATH,
        ls.simulate(EQUATION, 1 / 3, 40, "backward", 2**40, seed=2**127 + 1),
        ls.simulate(EQUATION, 0, 0, "backward", 2**31, seed=2**31 - 1),
        ls.Path([2, -1, 2], [ls.Field([1e30]), ls.Field.harmonic(5, -5), ls.Field([1, 2, 3, 4])]),
    ],
)
def test_a_path_survives_netcdf(path, engine, tmp_path):
    pytest.importorskip(engine)
    path.to_xarray().to_netcdf(tmp_path / "path.nc", engine=engine.lower())
    with xr.open_dataset(tmp_path / "path.nc", engine=engine.lower()) as data:
        assert_same(ls.Path.from_xarray(data), path)


def test_a_dataset_may_be_rearranged_or_cut_in_time():
    data = PATH.to_xarray(12)
    assert_same(ls.Path.from_xarray(data.sortby("lat").transpose("lon", ...)), PATH)
    assert_same(ls.Path.from_xarray(data.isel(time=[1, 2])), PATH[1:])
    assert_same(ls.Path.from_xarray(data.isel(time=-1)), PATH[-1:])
    assert_same(ls.Path.from_xarray(PATH[:0].to_xarray()), PATH[:0])


def test_a_stored_file_of_format_1_opens():
    # Never write this file anew: it stands for those that readers have saved.
    path = ls.Path.from_xarray(
        xr.load_dataset(pathlib.Path(__file__).parent / "released/format-1.nc")
    )
    assert path.times.tolist() == [0, 0.5]
    assert_allclose(path[0].coefficients, [1, 2, 3, 4])
    assert_allclose(path[1].coefficients, [1, 2 / np.e, 3 / np.e, 4 / np.e])
    parameters = dict(path.parameters)
    assert parameters.pop("equation").startswith("HeatEquation(")
    assert parameters == {"scheme": "backward", "steps": 2**40, "t": 0.5, "kappa": 1, "seed": 7}


@pytest.mark.parametrize(
    "change, message",
    [
        (lambda data: data.assign_attrs(levysphere_format=2), "format 2.*upgrade"),
        (lambda data: data.assign_attrs(levysphere_format="new"), "levysphere_format"),
        (lambda data: data.drop_attrs(), "Field.from_grid"),
        (lambda data: data.field, "whole Dataset"),
        (lambda data: "path.nc", "whole Dataset"),
        (lambda data: data.rename(field="u"), "lacks.*field"),
        (lambda data: data.expand_dims(member=2), "dimensions"),
        (lambda data: data.isel(lat=slice(3)), "whole grid"),
        (lambda data: data.isel(lon=slice(None, None, 2)), "whole grid"),
        (lambda data: data.where(data.lat > 0), "NaN"),
    ],
)
def test_other_data_are_refused_with_the_cause(change, message):
    with pytest.raises((ValueError, TypeError), match=message):
        ls.Path.from_xarray(change(PATH.to_xarray()))


@pytest.mark.parametrize("shape", [(6, 20), (7, 12), (7.5, 20), (7, "20"), (10**6, 10**6)])
def test_a_grid_that_cannot_hold_the_path_is_refused(shape):
    with pytest.raises((ValueError, TypeError), match="nlat|nlon"):
        PATH.to_xarray(*shape)


def test_xarray_is_optional(monkeypatch):
    code = "import sys, levysphere; assert not {'xarray', 'healpy', 'pyshtools'} & set(sys.modules)"
    subprocess.run([sys.executable, "-c", code], check=True)
    monkeypatch.setitem(sys.modules, "xarray", None)
    assert ls.Field.from_grid([[1]], lat=[0], lon=[0], kappa=0).kappa == 0
    with pytest.raises(ImportError, match="pip install xarray"):
        PATH.to_xarray()


def test_a_path_as_one_array_and_at_a_place():
    path = ls.Path([0, 1], [ls.Field([2]), ls.Field([0, 0, 3, 0])])
    assert path.coefficients.tolist() == [[2, 0, 0, 0], [0, 0, 3, 0]]
    expected = np.array([[2, 2], [3 * np.sqrt(3), 0]]) / np.sqrt(4 * np.pi)
    assert_close(path.at(lat=[90, 0], lon=0), expected, 1e-15)
    assert path.at(lat=90, lon=0).shape == (2,)
