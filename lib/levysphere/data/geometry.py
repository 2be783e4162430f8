"""Recognise a global grid from its latitudes and longitudes, or say what is wrong with them."""

import numpy as np

from ..checks import Array
from ..sphere import transforms

# Equally spaced rings: the steps left free at the north and at the south pole.
# The names are ducc0's; the two Driscoll-Healy grids reach it as "CC", with a pole added.
MARGINS = {
    "CC": (0, 0),  # Clenshaw-Curtis
    "F1": (0.5, 0.5),  # cell centres, Fejér's first rule
    "F2": (1, 1),  # Fejér's second rule
    "DH": (0, 1),  # Driscoll-Healy
    "DHflip": (1, 0),
    "MW": (0.5, 0),  # McEwen-Wiaux
    "MWflip": (0, 0.5),
}


def standardise(values: Array, lat: Array, lon: Array) -> tuple[Array, str, float]:
    """The values from north to south and west to east, the geometry, and the first longitude."""
    if lat[0] < lat[-1]:
        values, lat = values[::-1], lat[::-1]
    geometry = _geometry(lat)
    if geometry is None:
        raise ValueError(_latitude_problem(lat))
    values, first_longitude = _one_turn(values, lon)
    return values, geometry, first_longitude


def _tolerances(given: Array, span: float) -> tuple[float, float]:
    """How far a coordinate may be off: through float32 or three decimals, and through fewer."""
    strict = min(1e-3, 3.6 / len(given))
    for unit in (0.1, 0.01):
        if abs(given - unit * np.rint(given / unit)).max() < 5e-5:
            # Beyond a quarter of a step, a grid that lacks a row would pass for a whole one.
            return strict, max(strict, min(unit / 2 + 5e-5, span / len(given) / 4))
    return strict, strict


def _distances(lat: Array) -> dict[str, float]:
    """How far these descending latitudes are from those of each global grid of their number."""
    nlat = len(lat)
    grids = {transforms.GAUSSIAN: np.degrees(transforms.gaussian_colatitudes(nlat))}
    if nlat > 1:
        for name, (north, south) in MARGINS.items():
            grids[name] = 180 * (north + np.arange(nlat)) / (north + nlat - 1 + south)
    distances = {name: float(abs(90 - lat - grid).max()) for name, grid in grids.items()}
    if nlat > 3:  # a polar cell of half the size may be labelled by its middle, not by the pole
        middles = grids["CC"].clip(45 / (nlat - 1), 180 - 45 / (nlat - 1))
        distances["CC"] = min(distances["CC"], abs(90 - lat - middles).max())
    return distances


def _geometry(lat: Array) -> str | None:
    """The name of the global grid that has these descending latitudes, if just one has."""
    distances = _distances(lat)
    strict, rounded = _tolerances(lat, 180)
    best, second, *_ = *sorted(distances, key=distances.__getitem__), ""
    unique = distances[best] <= rounded < distances.get(second, np.inf)
    return best if unique or distances[best] <= strict else None


def _latitude_problem(lat: Array) -> str:
    """Why these descending latitudes are not those of a global grid."""
    span = f"runs from {lat.min():g} to {lat.max():g}"
    if _geometry(np.degrees(lat)):
        return f"lat must be in degrees, but {span}, like radians: pass np.degrees(lat)"
    if _geometry(90 - np.degrees(lat[::-1])):
        return f"lat {span}, like colatitudes in radians: pass 90 - np.degrees(lat)"
    if _geometry(90 - lat[::-1]):
        return f"lat {span}, like colatitudes: pass 90 - lat"
    if abs(lat).max() > 90.001:
        return f"lat must lie between -90 and 90, but {span}: are these longitudes or colatitudes?"
    if len(lat) == 1 or 90 - min(lat.max(), -lat.min()) > 1.01 * abs(np.diff(lat)).max():
        return f"lat must cover the globe, but {span}: a regional grid does not determine a field"
    return (
        "lat is irregular: it must be sorted, and either Gaussian or equally spaced with each end "
        "on a pole, or half a step or one step from it. The closest such grid is up to "
        f"{min(_distances(lat).values()):.2g} degrees away: if that is rounding, pass the exact "
        "latitudes, and otherwise interpolate first"
    )


def _one_turn(values: Array, lon: Array) -> tuple[Array, float]:
    """The columns of one eastward turn around the globe, and the longitude of the first."""
    for direction in (1, -1):
        for nlon in (len(lon), len(lon) - 1):  # the last column may repeat the first
            start = _start(lon[::direction], nlon)
            if start is None:
                continue
            values = values[:, ::direction]
            if nlon == len(lon):
                return values, start
            if not _seam_closes(values):
                raise ValueError(
                    f"lon = {lon[0]:g} and {lon[-1]:g} are the same meridian, but the first and "
                    "last columns of values differ: correct lon, or drop the last column"
                )
            first = np.where(np.isnan(values[:, 0]), values[:, -1], values[:, 0])
            return np.column_stack([first, values[:, 1:-1]]), start
    raise ValueError(_longitude_problem(lon))


def _seam_closes(values: Array) -> bool:
    """Whether the first and last columns agree, outside gaps and up to the file's rounding."""
    seam = np.nan_to_num(abs(values[:, 0] - values[:, -1])).max()
    if seam == 0 or seam <= 1e-3 * np.nanmax(abs(values)):
        return True
    # Rounded data change in multiples of one step. That of a mask is too large to be rounding.
    changes = abs(np.diff(values, axis=0))
    changes = changes[changes > 0]
    step = changes.min() if changes.size else 0
    if not seam / 1.01 <= step <= (np.nanmax(values) - np.nanmin(values)) / 20:
        return False
    return bool(abs(changes / step - np.rint(changes / step)).max() < 0.25)


def _start(lon: Array, nlon: int) -> float | None:
    """The first longitude, if lon goes east in steps of 360 / nlon; it may jump by 360."""
    offset = np.unwrap(lon - 360 * np.arange(len(lon)) / nlon, period=360)
    mean = offset[0] + (offset - offset[0]).mean()  # averages the rounding of float32 away
    strict, rounded = _tolerances(lon, 360)
    # Of the starts that coarse rounding allows, prefer the edge or the middle of a cell at 0.
    usual = round(mean * nlon / 180) * 180 / nlon
    middle = (offset.min() + offset.max()) / 2
    for start, tolerance in ((mean, strict), (usual, rounded), (middle, rounded)):
        if abs(offset - start).max() <= tolerance:
            return float(start % 360)
    return None


def _longitude_problem(lon: Array) -> str:
    """Why these longitudes do not go once around the globe."""
    span = f"runs from {lon[0]:g} to {lon[-1]:g}"
    if any(_start(np.degrees(np.sort(lon)), n) is not None for n in (len(lon), len(lon) - 1)):
        return f"lon must be in degrees, but {span}, like radians: pass np.degrees(lon)"
    lon = np.unwrap(lon, period=360)
    step = abs(lon[-1] - lon[0]) / (len(lon) - 1)
    uneven = abs(lon - np.linspace(lon[0], lon[-1], len(lon))).max()
    if uneven > 2 * _tolerances(lon, 360)[1]:
        return f"lon is irregular: it must be sorted and equally spaced, but is {uneven:.2g} off"
    if min(abs(step * n - 360) for n in (len(lon), len(lon) - 1)) < min(0.9 * step, 1):
        return (
            f"lon {span} in steps of {step:.7g}, which do not quite close the circle: if rounding "
            "has made them drift, as in a float32 arange, pass the exact longitudes"
        )
    if abs(lon[-1] - lon[0]) < 360:
        return f"lon must cover the globe in equal steps, but {span}: is this a regional grid?"
    return f"lon must go around the globe only once, but {span}"
