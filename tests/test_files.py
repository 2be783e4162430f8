"""Packed and missing values in real NetCDF files, however they are opened."""

import contextlib

import netCDF4
import numpy as np
import pytest
import xarray as xr
from readers import ENGINES, READERS
from scipy.io import netcdf_file

import levysphere as ls
from levysphere import Field
from levysphere.data.decoding import DEFAULT_FILL

LAT, LON = np.arange(85.0, -90, -10), np.arange(0.0, 360, 10)
SHAPE = Field(np.random.default_rng(1).normal(size=25)).at(lat=LAT[:, None], lon=LON)
LEVELS = np.rint(10 + 80 * (SHAPE - SHAPE.min()) / np.ptp(SHAPE))  # whole numbers from 10 to 90
GAPS = (abs(LAT[:, None] - 10) < 30) & (LON < 100)
PACKED = {"scale_factor": 0.01, "add_offset": 273.15}
SINGLE = {key: np.float32(value) for key, value in PACKED.items()}
UNSIGNED = {"_Unsigned": "true", "scale_factor": 0.5}

# The stored type, the attributes, and the number in the gaps; None leaves them unwritten.
ENCODINGS = {
    "fill value": ("f4", {"_FillValue": 50.5}, 50.5),
    "NaN": ("f8", {"_FillValue": np.nan}, np.nan),
    "infinite fill value": ("f4", {"_FillValue": -np.inf}, -np.inf),
    "two missing values": ("i2", {"missing_value": np.int16([1, 2])}, 2),
    "a more precise mark": ("f4", {"missing_value": 50.1}, 50.1),
    "a mark as text": ("i2", {"missing_value": "-5"}, -5),
    "packed": ("i2", PACKED | {"_FillValue": 0}, 0),
    "packed floats": ("f4", SINGLE | {"missing_value": 0.1}, 0.1),
    "undeclared and packed": ("i2", PACKED, -9999),
    "undeclared beside a declared one": ("i2", SINGLE | {"_FillValue": 0}, -32768),
    **{f"unwritten {t}": (t, {}, None) for t in DEFAULT_FILL},
    **{f"unwritten packed {t}": (t, SINGLE, None) for t in ("u1", "i2", "u2", "i4", "f4")},
    "range": ("u1", {"scale_factor": 0.01, "valid_range": np.uint8([10, 90])}, 91),
    "range in single precision": ("i2", SINGLE | {"valid_range": np.int16([10, 90])}, 9),
    "minimum": ("f4", {"valid_min": 10.0}, 9.5),
    "maximum": ("i4", PACKED | {"valid_max": np.int32(90)}, 91),
    "negative scale": ("i2", {"scale_factor": -2.0, "valid_max": np.int16(90)}, 91),
    "range of true values": ("i2", PACKED | {"valid_range": np.float32([273.25, 274.05])}, 95),
    "stored range as floats": ("i2", PACKED | {"valid_range": [5.0, 99.0], "_FillValue": 0}, 0),
    "true range as integers": ("i2", PACKED | {"valid_min": np.int16(150), "_FillValue": 0}, 0),
    "signed range of unsigned": ("u2", {"valid_range": np.int16([10, -1])}, 9),
    "no minimum, in words": ("f4", {"valid_min": "N/A", "valid_max": 90.0}, 91),
    "unsigned fill value": ("i1", UNSIGNED | {"_FillValue": -3}, -3),
    "unsigned missing value": ("i1", UNSIGNED | {"missing_value": np.int8(-120)}, -120),
    "unsigned range": ("i1", UNSIGNED | {"valid_range": np.int8([0, -106])}, -105),
}


def write(file, dtype, attrs, mark, format="NETCDF4"):
    with netCDF4.Dataset(file, "w", format=format) as out:
        for name, axis in (("time", [0]), ("x", LON), ("y", LAT)):
            out.createDimension(name, len(axis))
            out.createVariable(name, "f4", name)[:] = axis
        out["x"].units, out["y"].units = "degree_E", "degreesN"
        attrs = dict(attrs)
        fill = attrs.pop("_FillValue", None)
        variable = out.createVariable("v", dtype, ("time", "x", "y"), fill_value=fill)
        variable.set_auto_maskandscale(False)
        variable.setncatts(attrs)
        for j in range(len(LON)):
            rows = np.flatnonzero(~GAPS[:, j] | (mark is not None))
            variable[0, j, rows] = np.where(GAPS, mark or 0, LEVELS)[rows, j].astype(dtype)
    return file


def openings(file):
    """The arguments of from_grid, by each way of opening a file."""
    for engine in ENGINES:
        for decode in (True, False):
            yield xr.load_dataset(file, engine=engine, mask_and_scale=decode)["v"], {}
    with xr.open_dataset(file, chunks={}) as data:
        yield data["v"].isel(time=0).sortby("y"), {}
    for reader in READERS:
        with reader(file, "r") as data:
            yield data["v"], {"lat": data["y"], "lon": data["x"]}


def expected(attrs, fill=7.0):
    true = LEVELS * float(attrs.get("scale_factor", 1)) + float(attrs.get("add_offset", 0))
    return Field.from_grid(np.where(GAPS, fill, true), lat=LAT, lon=LON, kappa=8)


def assert_same(field, other):
    assert (field - other).norm() < 2e-7 * other.norm()  # xarray may unpack in single precision


@pytest.mark.filterwarnings("ignore:variable 'v' has multiple fill values")
@pytest.mark.parametrize("encoding", ENCODINGS)
def test_every_encoding_by_every_reader(encoding, tmp_path):
    dtype, attrs, mark = ENCODINGS[encoding]
    with contextlib.closing(openings(write(tmp_path / "v.nc", dtype, attrs, mark))) as ways:
        for values, coordinates in ways:
            with pytest.raises(ValueError, match=f"{GAPS.sum()} of 648 entries are missing"):
                Field.from_grid(values, **coordinates, kappa=8)
            assert_same(Field.from_grid(values, **coordinates, kappa=8, fill=7), expected(attrs))


@pytest.mark.parametrize("decode", [True, False])
@pytest.mark.parametrize("encoding", ["packed", "unwritten packed i2", "unsigned range"])
def test_netcdf_3_by_scipy(encoding, decode, tmp_path):
    dtype, attrs, mark = ENCODINGS[encoding]
    file = write(tmp_path / "v.nc", dtype, attrs, mark, "NETCDF3_CLASSIC")
    with netcdf_file(file, mmap=False, maskandscale=decode) as data:
        v, lat, lon = (data.variables[name] for name in "vyx")
        assert_same(Field.from_grid(v, lat=lat, lon=lon, kappa=8, fill=7), expected(attrs))


def test_the_default_fill_values_are_those_of_netcdf():
    assert {key: netCDF4.default_fillvals[key] for key in DEFAULT_FILL} == DEFAULT_FILL


@pytest.mark.parametrize("mask, scale", [(True, True), (False, True), (True, False)])
def test_a_netcdf4_variable_keeps_its_settings(mask, scale, tmp_path):
    with netCDF4.Dataset(write(tmp_path / "v.nc", *ENCODINGS["packed"])) as data:
        data.set_auto_mask(mask)
        data.set_auto_scale(scale)
        field = Field.from_grid(data["v"], lat=data["y"], lon=data["x"], kappa=8, fill=7)
        assert (data["v"].mask, data["v"].scale) == (mask, scale)
    assert_same(field, expected(PACKED))


@pytest.mark.parametrize("reader", [*READERS, xr.open_dataset])
def test_a_whole_file_is_told_to_pick_a_variable(reader, tmp_path):
    file = write(tmp_path / "v.nc", *ENCODINGS["packed"])
    with reader(file) as data, pytest.raises(TypeError, match=r"values\['v'\]"):
        Field.from_grid(data, lat=LAT, lon=LON, kappa=8)


def load(folder, *encoding):
    return xr.load_dataset(write(folder / "v.nc", *encoding))["v"]


@pytest.fixture
def kept_attributes():
    with xr.set_options(keep_attrs=True):
        yield


@pytest.mark.filterwarnings("error")
@pytest.mark.usefixtures("kept_attributes")
@pytest.mark.parametrize("mark", [np.nan, -9999])
def test_a_range_that_arithmetic_has_left_behind(mark, tmp_path):
    data = load(tmp_path, "f8", {"valid_range": [0.0, 100.0]}, mark)
    assert_same(Field.from_grid(data.astype("f4"), kappa=8, fill=7), expected({}))
    moved = data.where(data > 0) - 273.15
    assert_same(Field.from_grid(moved, kappa=8, fill=7), expected({"add_offset": -273.15}))


@pytest.mark.usefixtures("kept_attributes")
def test_a_range_that_may_be_out_of_date_is_not_applied_silently(tmp_path):
    data = load(tmp_path, "f8", {"valid_range": [0.0, 100.0]}, np.nan)
    with pytest.raises(ValueError, match="out of date.*flags or data.*drop_attrs"):
        Field.from_grid(data - 15, kappa=8, fill=7)
    field = Field.from_grid((data - 15).drop_attrs(deep=False), kappa=8, fill=7)
    assert_same(field, expected({"add_offset": -15}))
    for changed, shift in [(data - 43, -43), (data.copy(data=data.values + 100), 100)]:
        with pytest.warns(UserWarning, match="out of date.*taken for data"):
            assert_same(Field.from_grid(changed, kappa=8, fill=7), expected({"add_offset": shift}))
    with pytest.warns(UserWarning, match="out of date.*taken for data"):  # a flag has moved too
        Field.from_grid(data.fillna(254) - 273.15, kappa=8)
    data -= 43
    with pytest.warns(UserWarning, match="out of date.*taken for gaps"):
        Field.from_grid(data, kappa=8, fill=7)


@pytest.mark.filterwarnings("error")
@pytest.mark.usefixtures("kept_attributes")
def test_a_forgotten_packing_gives_a_warning_if_flags_may_hide(tmp_path):
    attrs = {"scale_factor": 0.01, "valid_range": np.uint8([0, 100])}
    with pytest.warns(UserWarning, match="flags may be taken for data") as caught:
        Field.from_grid(1.0 * load(tmp_path, "u1", attrs, 101), kappa=8)
    assert caught[0].filename == __file__
    smooth = xr.DataArray(SHAPE, {"lat": LAT, "lon": LON}, attrs={"valid_range": [-300, 4500]})
    assert_same(Field.from_grid(smooth, kappa=8), Field.from_grid(SHAPE, lat=LAT, lon=LON, kappa=8))


def test_a_gap_that_was_filled_by_hand_stays_filled(tmp_path):
    data = load(tmp_path, "f4", {"_FillValue": 0}, 0)
    data.values[data.isnull()] = 0
    assert_same(Field.from_grid(data, kappa=8), expected({}, fill=0))


def test_unsigned_bytes_that_only_the_range_declares(tmp_path):
    file = write(tmp_path / "v.nc", "i1", {"valid_range": np.int16([0, 255])}, -56)
    with pytest.raises(ValueError, match="mask_and_scale=False.*_Unsigned"):
        Field.from_grid(xr.load_dataset(file)["v"], kappa=8, fill=7)
    data = xr.load_dataset(file, mask_and_scale=False)["v"].assign_attrs(_Unsigned="true")
    assert_same(Field.from_grid(data, kappa=8), expected({}, fill=200))


@pytest.mark.parametrize(
    "attrs, message",
    [
        ({"scale_factor": 0.01, "valid_range": [0.0, 100.0]}, "a flag or a value"),
        ({"valid_range": [0, 1, 2]}, "two numbers"),
        ({"valid_range": "0 to 100"}, "valid_range of values must be numeric"),
        ({"scale_factor": "large"}, "scale_factor of values must be numeric"),
        ({"scale_factor": [1, 2]}, "one number"),
        ({"scale_factor": 0}, "scale_factor"),
    ],
)
def test_doubtful_attributes_are_refused(attrs, message):
    stored = np.where(GAPS, 254, LEVELS).astype("u1")
    data = xr.DataArray(stored, {"lat": LAT, "lon": LON}, attrs=attrs)
    with pytest.raises(ValueError, match=message):
        Field.from_grid(data, kappa=8, fill=0)


@pytest.mark.parametrize(
    "stored",
    [
        np.where(GAPS, 255, 0).astype("u1"),
        np.rint(255 * LEVELS / 90).astype("u1"),
        np.where(GAPS, 32767, -32766).astype("i2"),
        np.where(GAPS, 32767, LEVELS - 32766).astype("i2"),  # snow, with glaciers at the top
        np.where((LAT[:, None] == 5) & (LON == 50), 32767, LEVELS - 32766).astype("i2"),
    ],
)
def test_packing_may_use_the_whole_type(stored):
    data = xr.DataArray(stored, {"lat": LAT, "lon": LON}, attrs={"scale_factor": 0.25})
    true = Field.from_grid(stored / 4, lat=LAT, lon=LON, kappa=8)
    assert_same(Field.from_grid(data, kappa=8), true)


PATH = ls.Path([0, 0.5], [Field(np.arange(9.0)), Field(np.arange(16.0))])


@pytest.mark.parametrize("decode", [True, False])
@pytest.mark.parametrize("engine", ["scipy", *ENGINES])
def test_a_packed_path(engine, decode, tmp_path):
    packing = {"dtype": "i4", "scale_factor": 1e-6, "add_offset": 3.0, "_FillValue": -1}
    encoding = dict.fromkeys(["field", "time", "lat"], packing)
    PATH.to_xarray().to_netcdf(tmp_path / "path.nc", engine=engine, encoding=encoding)
    path = ls.Path.from_xarray(xr.load_dataset(tmp_path / "path.nc", mask_and_scale=decode))
    np.testing.assert_allclose(path.times, PATH.times, atol=1e-12)
    # Each value is off by at most half a step.
    assert max(error.norm() for error in map(Field.__sub__, path, PATH)) < 5e-7 * np.sqrt(4 * np.pi)


@pytest.mark.parametrize("decode", [True, False])
@pytest.mark.parametrize(
    "attrs, mark",
    [({"missing_value": 1.5}, 1.5), ({"valid_max": 40.0}, 41), ({}, -9999.99), ({}, np.ma.masked)],
)
def test_a_path_with_gaps_is_refused(attrs, mark, decode, tmp_path):
    PATH.to_xarray().to_netcdf(tmp_path / "path.nc")
    with netCDF4.Dataset(tmp_path / "path.nc", "a") as data:
        data["field"].setncatts(attrs)
        data["field"][1, 2, 3] = mark
    data = xr.load_dataset(tmp_path / "path.nc", mask_and_scale=decode)
    for damaged in (data, data.isel(time=1)):
        with pytest.raises(ValueError, match="at the time 0.5"):
            ls.Path.from_xarray(damaged)
    assert_same(ls.Path.from_xarray(data.isel(time=0))[0], PATH[0])
