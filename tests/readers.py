"""The ways to open a NetCDF-4 file: xarray's engines, and the classes of other packages."""

import sys

import netCDF4

ENGINES, READERS = ["netcdf4"], [netCDF4.Dataset]
if sys.version_info < (3, 15):  # h5py has no wheel for later ones
    import h5netcdf
    import h5py

    ENGINES += ["h5netcdf"]
    READERS += [h5netcdf.File, h5py.File]
