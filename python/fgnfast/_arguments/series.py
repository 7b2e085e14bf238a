"""From a caller's series to the noise that the core analyses."""

from __future__ import annotations

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._types import Doubles
from . import arrays, checks
from .limits import MIN_POINTS

_FLOAT64 = np.dtype(np.float64)
_EPSILON = float(np.finfo(np.float64).eps)


def as_noise(x: Any, kind: Any, axis: Any = -1, minimum: int = MIN_POINTS) -> Doubles:
    """The noise to analyse, with time along the last axis. It may still hold NaN."""
    if type(x) is np.ndarray and x.dtype is _FLOAT64 and x.ndim == 1 and len(x) >= minimum:
        # What needs no conversion skips the rest, which would cost a short series much of its time.
        flags = x.flags
        if flags.c_contiguous and flags.aligned and (kind, axis) == ("noise", -1):
            return x
    is_path = checks.choice(kind, "kind", ("noise", "path"))
    given = arrays.numeric(x, "x")
    array = _time_last(given, axis, minimum + is_path)
    values, offset = centred(array)
    if not is_path:
        return values
    arrays.require_finite(given, "x")
    return _differences(values, _rounding(array, values, offset))


def one_series(x: Any, kind: Any, minimum: int = MIN_POINTS) -> Doubles:
    """A single, finite series that is not constant."""
    given = arrays.numeric(x, "x")
    if given.ndim > 1:
        raise ValueError(f"x must be one series, but its shape is {given.shape}")
    noise = as_noise(given, kind, minimum=minimum)
    arrays.require_finite(noise, "x")
    if noise.min() == noise.max():
        raise ValueError("x is constant, so it has no Hurst parameter")
    return noise


def _time_last(given: NDArray[Any], axis: Any, minimum: int) -> NDArray[Any]:
    if given.ndim == 0:
        raise ValueError("x must be a series, not a single number")
    array = given
    if type(axis) is not int or axis != -1:
        axis = checks.axis(axis, given.ndim)
        array = np.moveaxis(given, axis, -1)
    if array.shape[-1] < minimum:
        where = f" along axis {axis} (its shape is {given.shape})" if given.ndim > 1 else ""
        raise ValueError(
            f"x has {array.shape[-1]} points{where}, but at least {minimum} are needed"
        )
    return array


def centred(array: NDArray[Any]) -> tuple[Doubles, Doubles | float]:
    """Each series in float64, less an offset where it would otherwise lose its last digits.

    That happens to times in nanoseconds, and to any type that is wider than float64.
    """
    kind = array.dtype.kind
    if not array.size or (kind != "O" and array.itemsize < (9 if kind == "f" else 8)):
        return arrays.doubles(array, "x"), 0.0
    if kind in "iu":
        least = array.min(axis=-1, keepdims=True)
        if max(-int(least.min()), int(array.max())) <= arrays.EXACT_INTEGERS:
            return arrays.doubles(array, "x"), 0.0
        return arrays.doubles(array.astype(np.uint64) - least.astype(np.uint64), "x"), least * 1.0
    values = arrays.doubles(array, "x")
    low, high = (extreme.reduce(values, -1, keepdims=True) for extreme in (np.fmin, np.fmax))
    with np.errstate(invalid="ignore"):
        offset = np.where(high / 2 - low / 2 < 1e-3 * np.abs(low), low, 0.0)
    if not offset.any():
        return values, 0.0
    exact = array - offset if kind == "f" else np.frompyfunc(_exact_difference, 2, 1)(array, offset)
    return arrays.doubles(exact, "x"), offset


def _exact_difference(value: Any, offset: float) -> float:
    from fractions import Fraction  # slow to import, and seldom needed

    if not math.isfinite(value):
        return float(value)
    ratio = (int(value), 1) if isinstance(value, np.integer) else value.as_integer_ratio()
    return float(Fraction(*ratio) - Fraction(offset))


def _rounding(array: NDArray[Any], values: Doubles, offset: Doubles | float) -> Doubles:
    """The size of each series' rounding errors: its own type's, and those of making it float64."""
    ends = values[..., [0, -1]]
    kind = array.dtype.kind
    if kind in "iub":
        converted = np.abs(ends).max(axis=-1)
        return np.where(converted > arrays.EXACT_INTEGERS, _EPSILON * converted, 0.0)
    if kind == "O":
        is_float = np.vectorize(lambda value: isinstance(value, float), [bool])
        own = _EPSILON * is_float(array).any(axis=-1, keepdims=True)
    elif array.itemsize > 8 and np.array_equal(array, arrays.doubles(array, "x"), equal_nan=True):
        own = _EPSILON  # it was made in float64
    else:
        own = float(np.finfo(array.dtype).eps)
    rounding: Doubles = np.maximum(own * np.abs(ends + offset), _EPSILON * np.abs(ends)).max(
        axis=-1
    )
    return rounding


def _differences(path: Doubles, rounding: Doubles) -> Doubles:
    with np.errstate(over="ignore"):
        steps: Doubles = np.diff(path)
        lowest, highest = steps.min(axis=-1), steps.max(axis=-1)
        spread = highest - lowest
    if np.isinf(lowest).any() or np.isinf(highest).any():
        raise ValueError("the differences of x overflow: rescale it")
    # A line's steps differ by rounding alone, and the H of rounding errors would mislead.
    straight = spread <= 4 * rounding
    if straight.any():
        which = (
            "x"
            if path.ndim == 1
            else f"series {arrays.position(tuple(np.argwhere(straight)[0]))} of x"
        )
        raise ValueError(f"{which} is constant or a straight line, so it has no Hurst parameter")
    return steps
