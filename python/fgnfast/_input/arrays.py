"""Checks and conversions of array arguments."""

from __future__ import annotations

import math
import numbers
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._timeline.origins import is_missing
from .._types import Doubles, Floats
from . import memory

#: Gives what the labels say of a place.
Labeller = Callable[[tuple[Any, ...]], str] | None

LONG_PATH = 2**18
#: Whole numbers beyond this lose digits in float64.
EXACT_INTEGERS = 2**53
_GAP_HINT = '; mle and analyze take gaps with nan_policy="omit"'
_SCALARS = (int, float, np.generic, str, bytes, type(None))


def numeric(values: Any, name: str, gaps: bool = False) -> NDArray[Any]:
    """An array of real numbers with all their digits, if need be as Python objects.

    With `gaps`, whatever is masked or marked as missing becomes NaN.
    """
    array: NDArray[Any] = values if type(values) is np.ndarray else _as_array(values, name, gaps)
    kind = array.dtype.kind
    if kind in "fiub":
        return array
    if kind == "c":
        raise TypeError(f"{name} is complex, and must be real")
    if kind != "O":
        raise TypeError(f"{name} must hold numbers, got {'text' if kind in 'UST' else array.dtype}")
    if gaps:
        array = np.where(np.vectorize(is_missing, [bool])(array), np.nan, array)
    if not all(map(is_real, set(map(type, array.flat)))):
        index, value = next(item for item in np.ndenumerate(array) if not is_real(type(item[1])))
        raise TypeError(f"{name} holds {value!r:.40}{at(index)}, which is not a real number")
    return array


def is_real(kind: type) -> bool:
    is_decimal = issubclass(kind, numbers.Number) and not issubclass(kind, numbers.Complex)
    return is_decimal or issubclass(kind, numbers.Real)


def _as_array(values: Any, name: str, gaps: bool) -> NDArray[Any]:
    values = _without_masks(values, name, gaps)
    try:
        array = np.asarray(values)
    except ValueError:
        raise ValueError(f"{name} has rows of different lengths") from None
    # Integers beside floats have been rounded by now, in a list or among a table's columns.
    is_mixed = array.dtype.kind == "f" and not isinstance(getattr(values, "dtype", None), np.dtype)
    if is_mixed and is_large(array):
        is_frame = hasattr(values, "iloc")
        return np.asarray(values.to_numpy(dtype=object) if is_frame else values, object)
    return array


def is_large(array: NDArray[Any]) -> bool:
    """Whether float64 may round its whole numbers."""
    ends = (np.fmin, np.fmax) if array.size and array.dtype.kind in "fiu" else ()
    return any(abs(float(end.reduce(array, None))) >= EXACT_INTEGERS for end in ends)


def of_one_type(parts: list[NDArray[Any]]) -> list[NDArray[Any]]:
    """So that they can be joined. Large integers would otherwise meet the others in float64."""
    is_lossy = len({own.dtype for own in parts}) > 1 and any(map(is_large, parts))
    return [own.astype(object) for own in parts] if is_lossy else parts


def _without_masks(values: Any, name: str, gaps: bool, depth: int = 0) -> Any:
    """NumPy's own conversion would drop the mask of anything but a masked array itself."""
    if isinstance(values, Sequence) and not isinstance(values, (str, bytes, memoryview, range)):
        if depth > 64 or all(issubclass(kind, _SCALARS) for kind in set(map(type, values))):
            return values
        return [
            _without_masks(row, f"{name}[{i}]", gaps, depth + 1) for i, row in enumerate(values)
        ]
    if hasattr(values, "__dask_graph__"):
        values = values.compute()
    if hasattr(values, "__array__") and not hasattr(values, "iloc"):
        values = np.asanyarray(values)
    is_subclass = isinstance(values, np.ndarray) and type(values) is not np.ndarray
    if is_subclass and np.ma.is_masked(values):
        if gaps:
            is_wide = values.dtype.kind != "f" and values.itemsize >= 8
            data = np.ma.getdata(values).astype(object) if is_wide else np.ma.getdata(values)
            return np.where(np.ma.getmaskarray(values), np.nan, data)
        index = np.unravel_index(np.argmax(np.ma.getmaskarray(values)), values.shape)
        raise ValueError(
            f"{name} holds a masked value{at(index)}{_GAP_HINT * name.startswith('x')}"
        )
    return values


def doubles(values: Any, name: str) -> Doubles:
    """C-contiguous, aligned, native float64, without a copy where it already is."""
    array = numeric(values, name)
    if array.dtype == np.float64 and array.flags.c_contiguous and array.flags.aligned:
        return array
    memory.require(8 * array.size, f"a float64 copy of {name}")
    try:
        with np.errstate(over="ignore"):  # the infinity is reported with its place later
            return np.array(array, dtype=np.float64, order="C")
    except OverflowError:
        raise ValueError(f"{name} holds an integer too large for float64") from None


def finite_doubles(values: Any, name: str) -> Doubles:
    array = doubles(values, name)
    require_finite(array, name)
    return array


def require_finite(
    array: NDArray[Any], name: str, labels_at: Labeller = None, hints_at_gaps: bool = True
) -> None:
    array = doubles(array, name) if array.dtype == object else array
    _refuse(array, ~np.isfinite(array), name, "are not finite", labels_at, hints_at_gaps)


def require_no_nan(array: NDArray[Any], name: str, labels_at: Labeller = None) -> None:
    _refuse(array, array != array, name, "are NaN", labels_at)


def _refuse(
    array: NDArray[Any],
    is_bad: NDArray[np.bool_],
    name: str,
    what_all_are: str,
    labels_at: Labeller,
    hints_at_gaps: bool = True,
) -> None:
    if count := np.count_nonzero(is_bad):
        index = np.unravel_index(np.argmax(is_bad), array.shape)
        what = "NaN" if math.isnan(array[index]) else "an infinite value"
        more = f" ({count} values {what_all_are})" if count > 1 else ""
        hint = _GAP_HINT if hints_at_gaps and (name, what) == ("x", "NaN") else ""
        raise ValueError(
            f"{name} holds {what}{at(index)}{labels_at(index) if labels_at else ''}{more}{hint}"
        )


def output(
    out: Any, shape: tuple[int, ...], dtype: type[np.floating[Any]], scratch: int = 0
) -> Floats:
    """The array to fill: `out` if it will do, else a new one. The work needs `scratch` bytes."""
    if out is None:
        size = math.prod(shape) * (8 if dtype is np.float64 else 4)
        if size < 8 * LONG_PATH and scratch < memory.WORTH_CHECKING:
            return np.empty(shape, dtype)
        memory.require(size + scratch, f"an array of shape {shape}")
        # Aligned output: each strided store of a long transform then touches two cache lines,
        # not three.
        block = np.empty(size + 64, np.uint8)
        start = -block.ctypes.data % 64
        return block[start : start + size].view(dtype).reshape(shape)
    if not isinstance(out, np.ndarray):
        raise TypeError(f"out must be a NumPy array, got {type(out).__name__}")
    if out.dtype != dtype:
        raise TypeError(f"out has dtype {out.dtype}, but dtype is {np.dtype(dtype)}")
    if out.shape != shape:
        raise ValueError(f"out has shape {out.shape}, but the result has shape {shape}")
    if not out.flags.writeable:
        raise ValueError("out is read-only")
    if not (out.flags.c_contiguous and out.flags.aligned):
        raise ValueError("out must be C-contiguous and aligned")
    memory.require(scratch, "the work on such a path")
    return out


def at(index: tuple[Any, ...]) -> str:
    place = tuple(map(int, index))
    return f" at index {place[0] if len(place) == 1 else place}" if place else ""
