"""The rules of CF and NetCDF for packed and missing values, whether or not xarray has been there.

xarray knows neither valid ranges nor default fill values, and netCDF4 decodes only its own
variables. So we unpack each mark and each limit as the data were unpacked, and compare there.
"""

import warnings
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..checks import Array
from . import marks, sources

# What a cell of a NetCDF file holds if it was never written, and no _FillValue is declared.
DEFAULT_FILL = {
    **{f"i{size}": 1 - 2 ** (8 * size - 1) for size in (1, 2, 4)},
    **{f"u{size}": 2 ** (8 * size) - 1 for size in (1, 2, 4)},
    "i8": 2 - 2**63,
    "u8": 2**64 - 2,
    "f4": 15 * 2.0**119,
    "f8": 15 * 2.0**119,
}
PACKING = ("scale_factor", "add_offset")
MARKING = ("_FillValue", "missing_value")
LIMITS = ("valid_range", "valid_min", "valid_max")
# Flags take few different values. A range that excludes many is probably not about these numbers.
FEW, MANY, NEARLY_ALL = 16, 0.25, 0.9


def unpack(name: str, source: Any) -> np.ma.MaskedArray:
    """The true values of a coordinate. It has no gaps, and its valid range is often out of date."""
    return _Variable(name, source).values


def decode(name: str, source: Any, *, may_be_level: bool = False) -> tuple[Array, str]:
    """A new array of the true values with NaN in each gap, and what the gaps held, in words.

    A map of nothing but undeclared marks has no data, unless it ``may_be_level`` at any height.
    """
    variable = _Variable(name, source)
    values = np.ma.filled(variable.values.astype(np.float64), np.nan)
    causes = ["masked entries" if np.ma.is_masked(variable.values) else "NaN"]

    def drop(gaps: NDArray[np.bool_], cause: str) -> None:
        if gaps.any():
            values[gaps] = np.nan
            causes.append(cause)

    for cause, mark in variable.declared_marks().items():
        drop(np.isin(values, variable.unpack(mark)), cause)
    drop(variable.invalid(values), "entries outside its valid range")
    if np.isinf(values).any():
        raise ValueError(f"{name} must be finite, but holds infinity")
    for found, held in ((marks.find(values), values), variable.disguised_marks(values)):
        if found.any() and not (may_be_level and found.all()):
            drop(found, f"{held[found][0]:.7g}, which {marks.DOUBT}")
    return values, causes[-1]


class _Variable:
    """An array and the attributes that say how it is, or was, stored."""

    def __init__(self, name: str, source: Any) -> None:
        array, attrs = sources.load(name, source), sources.attributes(source)
        # When xarray applies an attribute, it moves it to the encoding.
        encoding = source.encoding if sources.is_xarray(source) else {}
        self.name, self.attrs = name, {**encoding, **attrs}
        self.filled = "_FillValue" not in attrs  # by xarray, if there is one
        self.packed = any(key in self.attrs for key in PACKING)
        decoded = self.packed and not any(key in attrs for key in PACKING)
        self.dtype = np.dtype(encoding.get("dtype", array.dtype))
        self.known = sources.is_in_file(source) or any(k in self.attrs for k in PACKING + MARKING)
        self.meant = self.dtype  # NetCDF-3 has no unsigned types, and says so in an attribute
        kind = {"true": "u", "false": "i"}.get(sources.text(self.attrs, "_Unsigned"))
        if kind and self.dtype.kind in "iu":
            self.meant = np.dtype(f"{kind}{self.dtype.itemsize}")
            array = np.ma.asarray(array, self.meant) if array.dtype.kind in "iu" else array
        self.scale, self.offset = self.number("scale_factor", 1), self.number("add_offset", 0)
        if self.scale == 0 or not np.isfinite([self.scale, self.offset]).all():
            raise ValueError(
                f"{name} must have a finite add_offset and scale_factor, the last not 0"
            )
        self.precision = array.dtype if decoded and array.dtype.kind == "f" else np.dtype(float)
        if self.packed and not decoded:
            array = np.ma.array(self.unpack(array.data), mask=array.mask)
        self.values = array

    def numbers(self, key: str) -> np.ndarray:
        """An attribute as a vector, which is empty if there is none."""
        given = self.attrs.get(key)
        array = np.ravel([] if given is None else given)
        if array.dtype.kind in "iuf":
            return array
        text = sources.text(self.attrs, key)
        try:
            return np.array(text.replace(",", " ").split(), dtype=float)
        except ValueError:
            if key not in PACKING and not any(map(str.isdigit, text)):  # such as "N/A"
                return np.empty(0)
            raise ValueError(
                f"the {key} of {self.name} must be numeric, not {given!r}: correct or delete it"
            ) from None

    def number(self, key: str, default: float) -> Any:
        array = self.numbers(key)
        if array.size > 1:
            raise ValueError(f"the {key} of {self.name} must be one number, not {array.size}")
        return array[0] if array.size else default

    def as_stored(self, numbers: np.ndarray) -> np.ndarray:
        """An attribute may be more precise than the data, or have the other signedness."""
        if self.dtype.kind == "f":
            with np.errstate(over="ignore"):
                return numbers.astype(self.dtype)
        if self.dtype.kind == self.meant.kind == "i":
            return numbers
        if numbers.dtype.kind in "iu" and numbers.itemsize == self.dtype.itemsize:
            return numbers.astype(self.meant)
        wrapped = self.dtype.kind == "i" and self.meant.kind == "u"
        return numbers % 2.0 ** (8 * self.dtype.itemsize) if wrapped else numbers

    def unpack(self, stored: np.ndarray) -> Array:
        """Scale and shift, with the same rounding as xarray if it has unpacked the data."""
        with np.errstate(over="ignore"):
            result = stored.astype(self.precision)
            result *= self.scale
            result += self.offset
        return result.astype(np.float64)

    def default_fill(self) -> np.ndarray:
        default = DEFAULT_FILL.get(self.dtype.str[1:])
        applies = self.known and default is not None and self.attrs.get("_FillValue") is None
        return self.as_stored(np.array([default] if applies else [], dtype=self.dtype))

    def declared_marks(self) -> dict[str, np.ndarray]:
        """The stored numbers that stand for a gap, each under its description."""
        # Even after xarray, which overlooks a mark of another precision or signedness.
        found = {f"its {key}": self.as_stored(self.numbers(key)) for key in MARKING}
        if self.filled and np.array_equal(found["its _FillValue"], self.numbers("_FillValue")):
            del found["its _FillValue"]  # whatever holds it now was put there on purpose
        # The default is an ordinary number among bytes, and in the middle of the unsigned ones.
        if self.dtype.itemsize > 1 and self.meant.kind == self.dtype.kind:
            found["NetCDF's default fill value, the mark of unwritten cells"] = self.default_fill()
        return found

    def disguised_marks(self, values: Array) -> tuple[NDArray[np.bool_], Array]:
        """Where the stored integers hold an undeclared mark, and these integers."""
        nowhere = np.zeros(values.shape, dtype=bool)
        if self.dtype.kind not in "iu" or not (self.packed or self.default_fill().size):
            return nowhere, values
        stored = np.rint((values - self.offset) / self.scale)
        levels = np.unique(stored[~np.isnan(stored)])
        # Packing sends the extremes to the ends of the type, however far apart they are. Data
        # start at 0 by themselves, but not at -32766.
        fitted = len(levels) > 1 and np.ptp(levels) > 0.99 * 2.0 ** (8 * self.dtype.itemsize)
        if fitted and (len(levels) == 2 or np.iinfo(self.meant).min < levels[0] < 0):
            return nowhere, stored
        found = marks.find(stored, also=self.default_fill())
        return found if 1 < found.sum() < (~np.isnan(stored)).sum() else nowhere, stored

    def invalid(self, values: Array) -> NDArray[np.bool_]:
        """Where the values lie outside the valid range."""
        both, low, high = (self.numbers(key) for key in LIMITS)
        if both.size not in (0, 2) or low.size > 1 or high.size > 1:
            raise ValueError(f"the valid range of {self.name} must be two numbers: correct it")
        low, high = (both[:1], both[1:]) if both.size else (low, high)
        if not (low.size or high.size):
            return np.zeros(values.shape, dtype=bool)
        # CF wants the limits in stored numbers.
        ends = [self.unpack(self.as_stored(limit)) for limit in (low, high)]
        outside = _outside(values, *(ends if self.scale > 0 else ends[::-1]))
        floats = any(limit.size and limit.dtype.kind == "f" for limit in (low, high))
        if self.packed and self.dtype.kind in "iu":  # some archives mean the true values
            slack = abs(float(self.scale)) / 2
            unpacked = _outside(values, low - slack, high + slack)
            if _share(values, outside) > (MANY if floats else NEARLY_ALL):
                outside = unpacked
            elif floats and _share(values, unpacked) <= MANY:
                self._refuse_two_readings(values, outside, unpacked)
                outside = unpacked
        if self.meant == "i1" and low.size and high.size and low[0] >= 0:
            # Such a range is NetCDF's older way to declare unsigned bytes.
            wrapped = np.rint((values[outside] - self.offset) / self.scale) + 256
            if (wrapped <= float(high[0]) % 256).any():
                raise ValueError(
                    f"{self.name} has signed bytes, but the valid range of unsigned ones: read it "
                    'with mask_and_scale=False, and set its attribute _Unsigned to "true"'
                )
        width = abs(float(high[0]) - float(low[0])) if low.size and high.size else np.inf
        return self._unless_outdated(values, outside, width, floats)

    def _refuse_two_readings(
        self, values: Array, stored: NDArray[np.bool_], unpacked: NDArray[np.bool_]
    ) -> None:
        flags = values[stored & ~unpacked]
        if flags.size and (~stored & ~np.isnan(values)).any():
            raise ValueError(
                f"{self.name} is packed, and its valid range may mean the stored numbers or the "
                f"true ones, so that {flags[0]:g} may be a flag or a value: give the range as "
                "stored integers, or delete it"
            )

    def _unless_outdated(
        self, values: Array, outside: NDArray[np.bool_], width: float, floats: bool
    ) -> NDArray[np.bool_]:
        """Arithmetic in xarray keeps the range, but changes the values and forgets the packing."""
        changed = not self.known and self.dtype.kind == "f"
        if changed:  # these go anyway
            values = np.where(
                marks.find(np.where(np.isinf(values), np.nan, values)), np.nan, values
            )
            outside = outside & ~np.isnan(values)
        share = _share(values, outside)
        applied = not changed and share < 1
        found = f"has {outside.sum()} entries outside its valid range, which may be out of date"
        way_on = (
            f"Mask what is invalid with {self.name}.where(...), and remove the range with "
            ".drop_attrs(deep=False). Or expand the variable as it was read, and change the field"
        )
        if changed and outside.any() and share <= MANY:
            raise ValueError(f"{self.name} {found}: they may be flags or data. {way_on}")
        doubt = ""
        shifted = changed and share == 1 and np.nanmax(values) - np.nanmin(values) <= width
        if share > MANY and not shifted:
            doubt = f"{found}: they are taken for {'gaps' if applied else 'data'}"
        elif changed and not floats and (values % 1 > 0).any() and _may_hold_flags(values):
            doubt = (
                "has a valid range of integers, which cannot be applied if they were packed: "
                "flags may be taken for data"
            )
        if doubt:
            warnings.warn(f"{self.name} {doubt}. {way_on}", stacklevel=7)
        return outside & applied


def _share(values: Array, outside: NDArray[np.bool_]) -> float:
    """Which part of the different values lies outside, or 0 if these are few."""
    count = len(np.unique(values[outside]))
    return count / len(np.unique(values[~np.isnan(values)])) if count > FEW else 0


def _may_hold_flags(values: Array) -> bool:
    """Whether the least or the greatest value is frequent, or some lie apart from the rest."""
    levels, counts = np.unique(values[~np.isnan(values)], return_counts=True)
    return bool(counts[[0, -1]].max() > 2 or np.diff(levels).max(initial=0) > np.ptp(levels) / 10)


def _outside(values: Array, low: np.ndarray, high: np.ndarray) -> NDArray[np.bool_]:
    """Each limit is a vector of one number, or of none."""
    return (values < (low[0] if low.size else -np.inf)) | (
        values > (high[0] if high.size else np.inf)
    )
