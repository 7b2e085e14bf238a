"""Checks and conversions of array arguments."""

from __future__ import annotations

import math
import numbers
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _checks, _memory
from ._types import Doubles, Floats

MIN_POINTS = 16
LONG_PATH = 2**18
_FLOAT64 = np.dtype(np.float64)


def numeric(values: Any, name: str) -> NDArray[Any]:
    """An array of real numbers, of whatever type they came in."""
    if type(values) is not np.ndarray:
        _refuse_masked(values, name)
        try:
            values = np.asarray(values)
        except ValueError:
            raise ValueError(f"{name} has rows of different lengths") from None
    array: NDArray[Any] = values
    kind = array.dtype.kind
    if kind in "fiub":
        return array
    if kind == "c":
        raise TypeError(f"{name} is complex, and must be real")
    if kind != "O":
        raise TypeError(f"{name} must hold numbers, got {'text' if kind in 'UST' else array.dtype}")
    for index, value in np.ndenumerate(array):
        is_decimal = isinstance(value, numbers.Number) and not isinstance(value, numbers.Complex)
        if not (is_decimal or isinstance(value, numbers.Real)):
            raise TypeError(f"{name} holds {value!r:.40}{_at(index)}, which is not a real number")
    try:
        return array.astype(np.float64)
    except OverflowError:
        raise ValueError(f"{name} holds an integer too large for float64") from None


def doubles(values: Any, name: str) -> Doubles:
    """C-contiguous, aligned, native float64, without a copy where it already is."""
    array = numeric(values, name)
    if array.dtype == np.float64 and array.flags.c_contiguous and array.flags.aligned:
        return array
    _memory.require(8 * array.size, f"a float64 copy of {name}")
    with np.errstate(over="ignore"):  # the infinity is reported with its place later
        return np.array(array, dtype=np.float64, order="C")


def finite_doubles(values: Any, name: str) -> Doubles:
    array = doubles(values, name)
    require_finite(array, name)
    return array


def require_finite(array: NDArray[Any], name: str) -> None:
    finite = np.isfinite(array)
    if not finite.all():
        index = np.unravel_index(np.argmin(finite), array.shape)
        what = "NaN" if np.isnan(array[index]) else "an infinite value"
        count = array.size - np.count_nonzero(finite)
        more = f" ({count} values are not finite)" if count > 1 else ""
        raise ValueError(f"{name} holds {what}{_at(index)}{more}")


def series(x: Any, kind: Any, axis: Any = -1, minimum: int = MIN_POINTS) -> Doubles:
    """The noise to analyse, with time along the last axis. It may still hold NaN."""
    if type(x) is np.ndarray and x.dtype is _FLOAT64 and x.ndim == 1 and len(x) >= minimum:
        # What needs no conversion skips the rest, which would cost a short series much of its time.
        flags = x.flags
        if flags.c_contiguous and flags.aligned and (kind, axis) == ("noise", -1):
            return x
    is_path = _checks.choice(kind, "kind", ("noise", "path"))
    given = numeric(x, "x")
    if given.ndim == 0:
        raise ValueError("x must be a series, not a single number")
    array = given
    if type(axis) is not int or axis != -1:
        axis = _checks.whole(axis, "axis", -given.ndim)
        if axis >= given.ndim:
            raise ValueError(f"axis must be below {given.ndim}, the dimensions of x, got {axis}")
        array = np.moveaxis(given, axis, -1)
    if array.shape[-1] < minimum + is_path:
        where = f" along axis {axis} (its shape is {given.shape})" if given.ndim > 1 else ""
        raise ValueError(
            f"x has {array.shape[-1]} points{where}, but at least {minimum + is_path} are needed"
        )
    exact = array.dtype.kind != "f"
    if exact and array.itemsize == 8 and array.size:
        # Large integers, such as times in nanoseconds, would lose their last digits as floats.
        array = array.astype(np.uint64) - array.min(axis=-1, keepdims=True).astype(np.uint64)
    if not is_path:
        return doubles(array, "x")
    require_finite(given, "x")
    rounding = 0.0 if exact else float(np.finfo(array.dtype).eps)
    return _differences(doubles(array, "x"), rounding)


def one_series(x: Any, kind: Any, minimum: int = MIN_POINTS) -> Doubles:
    """A single, finite series that is not constant."""
    given = numeric(x, "x")
    if given.ndim > 1:
        raise ValueError(f"x must be one series, but its shape is {given.shape}")
    noise = series(given, kind, minimum=minimum)
    require_finite(noise, "x")
    if noise.min() == noise.max():
        raise ValueError("x is constant, so it has no Hurst parameter")
    return noise


def output(
    out: Any, shape: tuple[int, ...], dtype: type[np.floating[Any]], scratch: int = 0
) -> Floats:
    """The array to fill: `out` if it will do, else a new one. The work needs `scratch` bytes."""
    if out is None:
        size = math.prod(shape) * (8 if dtype is np.float64 else 4)
        if size < 8 * LONG_PATH:
            return np.empty(shape, dtype)
        _memory.require(size + scratch, f"an array of shape {shape}")
        # Aligned output: each strided store of a long transform then touches two cache lines,
        # not three.
        memory = np.empty(size + 64, np.uint8)
        start = -memory.ctypes.data % 64
        return memory[start : start + size].view(dtype).reshape(shape)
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
    _memory.require(scratch, "the work on such a path")
    return out


def position(index: tuple[Any, ...]) -> str:
    return str(int(index[0]) if len(index) == 1 else tuple(map(int, index)))


def _at(index: tuple[Any, ...]) -> str:
    return f" at index {position(index)}" if index else ""


def _refuse_masked(values: Any, name: str) -> None:
    rows = values if isinstance(values, (list, tuple)) else ()
    if len(rows) and isinstance(rows[0], np.ndarray):
        for number, row in enumerate(rows):
            _refuse_masked(row, f"{name}[{number}]")
    if isinstance(values, np.ndarray) and np.ma.is_masked(values):
        index = np.unravel_index(np.argmax(np.ma.getmaskarray(values)), values.shape)
        raise ValueError(f"{name} holds a masked value{_at(index)}")


def _differences(path: Doubles, rounding: float) -> Doubles:
    with np.errstate(over="ignore"):
        steps: Doubles = np.diff(path)
        lowest, highest = steps.min(axis=-1), steps.max(axis=-1)
        spread = highest - lowest
    if np.isinf(lowest).any() or np.isinf(highest).any():
        raise ValueError("the differences of x overflow: rescale it")
    # A line's steps differ by rounding alone, and the H of rounding errors would mislead.
    straight = spread <= 4 * rounding * np.abs(path[..., [0, -1]]).max(axis=-1)
    if straight.any():
        which = (
            "x" if path.ndim == 1 else f"series {position(tuple(np.argwhere(straight)[0]))} of x"
        )
        raise ValueError(f"{which} is constant or a straight line, so it has no Hurst parameter")
    return steps
