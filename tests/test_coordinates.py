"""Coordinates as files name, store and round them; the seam; and a grid with one pole."""

import numpy as np
import pytest
import xarray as xr
from readers import READERS

from levysphere import Field

# A square grid, on which a transposed array would go unnoticed.
LAT, LON = np.arange(85.0, -90, -10), np.arange(0.0, 360, 20)
FIELD = Field(np.random.default_rng(1).normal(size=81) / 9)
VALUES = FIELD.at(lat=LAT[:, None], lon=LON)
LATS, LONS = np.meshgrid(LAT, LON, indexing="ij")
BARE = xr.DataArray(VALUES.T, dims=["i", "j"])


def assert_read(values, **options):
    assert (Field.from_grid(values, kappa=8, **options) - FIELD).norm() < 1e-11


def on(lat, lon, field=FIELD):
    return field.at(lat=np.asarray(lat)[:, None], lon=lon)


@pytest.mark.parametrize(
    "north, east",
    [
        *(
            ({"units": f"degree{s}{north}"}, {"units": f"degree{s}{east}"})
            for s in ("", "s")
            for north, east in [("_north", "_east"), ("_N", "_E"), ("N", "E")]
        ),
        ({"standard_name": "latitude"}, {"standard_name": "longitude"}),
        ({"standard_name": "projection_y_coordinate", "units": "degrees_north"}, {"axis": "X"}),
        ({"long_name": "Latitude"}, {"long_name": "Longitude"}),
        ({"axis": "Y", "units": "degrees"}, {"axis": "X"}),
        ({"units": np.bytes_("Degrees North")}, {"_CoordinateAxisType": "Lon"}),
    ],
)
def test_coordinates_are_found_by_their_attributes(north, east):
    assert_read(BARE.assign_coords(j=("j", LAT, north), i=("i", LON, east)))


@pytest.mark.parametrize(
    "attrs", [{"axis": "Y", "standard_name": "grid_latitude"}, {"axis": "Y", "units": "km"}]
)
def test_a_rotated_or_projected_axis_is_no_latitude(attrs):
    with pytest.raises(ValueError, match="no coordinate named lat"):
        Field.from_grid(BARE.assign_coords(j=("j", LAT, attrs), lon=("i", LON)), kappa=8)


@pytest.mark.parametrize("unit", ["degrees_west", "degree_W", "degreesW", "°W", "degrees (west)"])
def test_degrees_west_and_south(unit):
    data = xr.DataArray(
        VALUES, [("y", -LAT, {"units": "degrees_south"}), ("x", -LON, {"units": unit})]
    )
    assert_read(data)
    assert_read(data.values, lat=data.y, lon=data.x)
    assert_read(data, lon=LON)
    with xr.set_options(keep_attrs=True), pytest.raises(ValueError, match="plain array"):
        assert_read(data, lon=-data.x)


def test_western_longitudes_of_a_file_may_be_sorted_but_not_replaced(tmp_path):
    west = BARE.assign_coords(lat=("j", LAT), i=("i", -LON, {"units": "degrees_west"}))
    west.to_netcdf(tmp_path / "v.nc")
    data = xr.load_dataarray(tmp_path / "v.nc")
    for moved in (data.T, data.sortby("i"), data.roll(i=3, roll_coords=True), data + 0):
        assert_read(moved)
    with xr.set_options(keep_attrs=True), pytest.raises(ValueError, match="plain array"):
        assert_read(data.assign_coords(i=-data.i))


def test_given_coordinates_name_their_dimensions():
    lat, lon = xr.DataArray(LAT, dims="j"), xr.DataArray(LON, dims="i")
    assert_read(BARE, lat=lat, lon=lon)
    assert_read(BARE, lat=lat, lon=LON)
    assert_read(BARE.expand_dims("time", axis=1), lat=LAT, lon=lon)
    assert_read(BARE.rename(i="lon"), lat=LAT, lon=LON)
    assert_read(BARE.assign_coords(j=LAT, i=LON), lat=LAT, lon=LON)
    assert_read(BARE.assign_attrs(dimensions="j i"), lat=lat, lon=lon)
    assert_read(BARE.assign_coords(lat=("i", LAT), lon=("j", LON)), lat=lat, lon=lon)
    assert_read(xr.DataArray(VALUES), lat=xr.DataArray(LAT), lon=xr.DataArray(LON))


@pytest.mark.parametrize("reader", READERS)
def test_a_square_variable_of_a_file_is_not_transposed(reader, tmp_path):
    BARE.assign_coords(j=LAT, i=LON).to_dataset(name="v").to_netcdf(tmp_path / "v.nc")
    with reader(tmp_path / "v.nc") as file:
        assert_read(file["v"], lat=file["j"], lon=file["i"])


def test_matrices_of_coordinates():
    data = BARE.assign_coords(nav_lat=(("j", "i"), LATS), nav_lon=(("i", "j"), LONS.T))
    assert_read(data)
    assert_read(data, lat=LAT, lon=LON)
    assert_read(BARE, lat=data.nav_lat, lon=data.nav_lon)
    assert_read(VALUES, lat=LATS, lon=LONS)
    assert_read(VALUES.T, lat=LATS.T, lon=LONS.T)
    assert_read(VALUES, lat=LAT[:, None], lon=LON)
    bent = data.T.assign_coords(nav_lat=(("j", "i"), LATS + LONS / 100))
    with pytest.raises(ValueError, match="curvilinear"):
        assert_read(bent)
    assert_read(bent, lat=LAT, lon=LON)


@pytest.mark.parametrize("nlat", [46, 91])
def test_half_size_polar_cells_stand_for_the_poles(nlat):
    lat = np.linspace(-90, 90, nlat)
    labels = lat.clip(-90 + 45 / (nlat - 1), 90 - 45 / (nlat - 1))
    assert_read(on(lat, LON), lat=labels, lon=LON)


@pytest.mark.parametrize("dtype", ["f4", "f8"])
@pytest.mark.parametrize("decimals", [1, 2])
@pytest.mark.parametrize(
    "lat", [FIELD.to_grid(94).lat, np.linspace(-90, 90, 144), np.arange(-89.875, 90, 0.25)]
)
def test_rounded_coordinates(lat, decimals, dtype):
    lon = 1.875 * (np.arange(192) + 0.5)
    rounded = {"lat": lat.round(decimals).astype(dtype), "lon": lon.round(decimals).astype(dtype)}
    assert_read(on(lat, lon), **rounded)


def test_rounding_by_much_of_a_step_is_refused():
    lat = np.linspace(-90, 90, 2 * 1440 + 1)[1::2].round(1)
    with pytest.raises(ValueError, match="if that is rounding, pass the exact"):
        Field.from_grid(np.ones((1440, 4)), lat=lat, lon=[0, 90, 180, 270], kappa=1)


@pytest.mark.parametrize("direction", [1, -1])
@pytest.mark.parametrize("mark", [np.nan, -9999])
def test_either_copy_of_the_seam_may_hold_a_value(mark, direction):
    lon = np.linspace(0, 360, 19)[::direction]
    values = on(LAT, lon)
    values[:5, 0] = values[9:, -1] = mark
    for fill in (None, 0):
        assert_read(values, lat=LAT, lon=lon, fill=fill)


def test_a_seam_may_differ_by_one_step_of_the_rounding():
    lon = np.linspace(0, 360, 19)
    values = np.rint(30 * on(LAT, lon))
    true = Field.from_grid(values[:, :-1], lat=LAT, lon=lon[:-1], kappa=8)
    values[3, -1] += 1
    assert (Field.from_grid(values, lat=LAT, lon=lon, kappa=8) - true).norm() == 0
    values[3, -1] += 1
    for differing in (values, (LATS > 0) & (LONS < 100)):
        with pytest.raises(ValueError, match="same meridian"):
            Field.from_grid(
                differing, lat=LAT, lon=np.linspace(0, 360, differing.shape[1]), kappa=8
            )


def one_pole(n, sign=1):
    return sign * (90 - 180 * np.arange(n) / n), 180 * np.arange(2 * n) / n


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("n", [45, 60, 120])
@pytest.mark.parametrize(
    "rough",
    [
        lambda lat, lon: 1.0 * (abs(lat) <= 23) + 0 * lon,
        lambda lat, lon: 1.0 * (lat > 41) + 0 * lon,
        lambda lat, lon: 1.0 * (lat < -76) + 0 * lon,
        lambda lat, lon: 1.0 * (lat > 10) * (lat < 52) * (lon < 200),
        lambda lat, lon: (
            1.0 * (lat > 41) + np.cos(np.radians(lat)) ** 2 * np.cos(np.radians(2 * lon))
        ),
        lambda lat, lon: 1e5 + (lat > 41) + np.sin(np.radians(lat)) + 0 * lon,
    ],
)
def test_an_edge_does_not_reach_the_missing_pole(rough, n, sign):
    lat, lon = one_pole(n, sign)
    both = np.append(lat, -sign * 90)
    true = Field.from_grid(rough(both[:, None], lon), lat=both, lon=lon, kappa=n - 1)
    field = Field.from_grid(rough(lat[:, None], lon), lat=lat, lon=lon, kappa=n - 1)
    assert abs((field - true).at(lat=both, lon=0)).max() < 1e-6


def zonal(seed):
    coefficients, ell = np.zeros(1600), np.arange(40)
    coefficients[ell * ell + ell] = np.random.default_rng(seed).normal(size=40)
    return Field(coefficients)


def impact(kappa, lat):
    """The projection of a point mass: tall at its place, and small at most rings."""
    grid = Field([0]).to_grid(kappa + 1)
    cosine = np.sin(np.radians(lat)) * np.sin(np.radians(grid.lat))[:, None] + np.outer(
        np.cos(np.radians(lat)) * np.cos(np.radians(grid.lat)), np.cos(np.radians(grid.lon))
    )
    values = np.polynomial.legendre.legval(cosine, 2 * np.arange(kappa + 1) + 1)
    return Field.from_grid(values, lat=grid.lat, lon=grid.lon, kappa=kappa)


@pytest.mark.parametrize("dtype, tolerance", [("f8", 1e-11), ("f4", 1e-6)])
@pytest.mark.parametrize(
    "field",
    [
        *(Field.harmonic(ell, 0) for ell in (3, 20, 38, 39)),
        *(Field(np.random.default_rng(seed).normal(size=1600)) for seed in range(3)),
        *(zonal(seed) for seed in range(3)),
        impact(38, -90),
        impact(39, -89),
    ],
)
def test_a_band_limited_field_stays_exact_with_one_pole(field, dtype, tolerance):
    lat, lon = one_pole(40)
    back = Field.from_grid(on(lat, lon, field).astype(dtype), lat=lat, lon=lon, kappa=39)
    assert (back - field).norm() < tolerance * field.norm()


@pytest.mark.parametrize("degree, other", [(178, Field([0])), (179, Field.harmonic(179, 60))])
def test_a_true_peak_at_the_missing_pole_is_recovered(degree, other):
    # Dirichlet's kernel is of the size of its degree at the pole, and at most 2 at every ring.
    lat, lon = one_pole(180)
    peak = np.cos(np.outer(np.radians(lat + 90), np.arange(degree + 1))).sum(axis=1)
    field = Field.from_grid(peak[:, None] + on(lat, lon, other), lat=lat, lon=lon, kappa=179)
    assert field.at(lat=-90, lon=0) == pytest.approx(degree + 1, rel=1e-10)
