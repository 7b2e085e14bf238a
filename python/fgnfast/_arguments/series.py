"""From a caller's series to the noise that the core analyses."""

from __future__ import annotations

import dataclasses
import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._types import Doubles
from .._wording import option
from . import arrays, checks
from .limits import MIN_POINTS

_FLOAT64 = np.dtype(np.float64)
_EPSILON = float(np.finfo(np.float64).eps)


def is_ready(x: Any, axis: Any, minimum: int) -> bool:
    """What needs no conversion skips it, since that would cost a short series much of its time."""
    if type(x) is not np.ndarray or x.dtype is not _FLOAT64:
        return False
    if x.ndim == 2 and type(axis) is int and axis == -1:  # rows may lie apart, or overlap
        return x.shape[1] >= minimum and x.strides[0] > 0 and x.strides[1] == 8 and x.flags.aligned
    if x.ndim != 1 or axis is not None:
        return False
    flags = x.flags
    return len(x) >= minimum and flags.c_contiguous and flags.aligned


def as_noise(
    x: Any, kind: Any, axis: Any = None, minimum: int = MIN_POINTS, nan_policy: str = "raise"
) -> Doubles:
    """The noise to analyse, with time along the last axis. It may still hold NaN."""
    if type(kind) is str and kind == "noise" and is_ready(x, axis, minimum):
        ready: Doubles = x
        return ready
    is_summed = checks.choice(kind, "kind", checks.KINDS) > 0
    levels = Levels.of(x, axis, minimum + is_summed, nan_policy)
    return levels.steps(kind) if is_summed else levels.values


@dataclasses.dataclass(frozen=True)
class Levels:
    """A caller's series as it was given, and as float64 with time along the last axis."""

    given: NDArray[Any]
    time_last: NDArray[Any]
    #: Less `offset`, which is 0 unless digits would be lost.
    values: Doubles
    offset: Doubles | float
    nan_policy: str

    @classmethod
    def of(cls, x: Any, axis: Any, minimum: int, nan_policy: str) -> Levels:
        given = arrays.numeric(x, "x", nan_policy != "raise")
        array = time_last(given, axis, minimum)
        return cls(given, array, *centred(array), nan_policy)

    def steps(self, kind: str) -> Doubles:
        """Of a path, or of the logarithm of prices. Under "propagate", unusable series get NaN."""
        if self.nan_policy == "raise":
            arrays.require_finite(self.given, "x")
        path, rounding = self.values, _rounding(self.time_last, self.values, self.offset)
        with np.errstate(all="ignore"):
            if kind == "price":
                prices = self.prices()
                path = np.log(prices)
                ends = np.fmax(prices[..., 0], prices[..., -1])
                rounding = rounding / ends + _EPSILON * np.fmax(
                    np.abs(path[..., 0]), np.abs(path[..., -1])
                )
            steps: Doubles = np.diff(path)
            lowest, highest = np.fmin.reduce(steps, -1), np.fmax.reduce(steps, -1)
            # A line's steps differ by rounding alone, and the H of rounding errors would mislead.
            straight = (highest - lowest <= 4 * rounding) & np.isfinite(rounding)
        if self.nan_policy == "omit":  # one step, or none, says nothing
            straight &= np.count_nonzero(~np.isnan(steps), axis=-1) >= MIN_POINTS
        if self.nan_policy == "propagate":
            steps[straight] = np.nan
        elif np.isinf([lowest, highest]).any() and not np.isinf(path).any():
            raise ValueError("the differences of x overflow: rescale it")
        elif straight.any():
            which = (
                "x"
                if path.ndim == 1
                else f"series {arrays.position(tuple(np.argwhere(straight)[0]))} of x"
            )
            line = "grows at one rate" if kind == "price" else "a straight line"
            raise ValueError(f"{which} is constant or {line}, so it has no Hurst parameter")
        return steps

    def prices(self) -> Doubles:
        prices: Doubles = self.values + self.offset if np.any(self.offset) else self.values
        if self.nan_policy != "propagate" and np.any(prices <= 0):
            index = np.unravel_index(
                np.argmax(arrays.doubles(self.given, "x") <= 0), self.given.shape
            )
            raise ValueError(
                f"prices must be positive, but x holds {self.given[index]}{arrays.at(index)}; "
                f"a running sum needs {option('kind', 'path')}"
            )
        return prices

    def for_core(self, kind: str) -> Doubles:
        """For estimators that take the differences themselves."""
        if kind == "noise":
            return self.values
        unusable = np.isnan(self.steps("price" if kind == "price" else "path")).all(
            axis=-1, keepdims=True
        )
        values = self.prices() if kind == "price" else self.values
        return np.where(unusable, np.nan, values) if self.nan_policy == "propagate" else values


def time_axis(x: Any, axis: Any) -> Any:
    """None is the index of a DataFrame, and the last axis of anything else."""
    return 0 if axis is None and type(x) is not np.ndarray and is_table(x) else axis


def is_table(x: Any) -> bool:
    return hasattr(x, "columns") and getattr(x, "ndim", 2) == 2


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


def time_last(given: NDArray[Any], axis: Any, minimum: int) -> NDArray[Any]:
    if given.ndim == 0:
        raise ValueError("x must be a series, not a single number")
    axis = -1 if axis is None else checks.axis(axis, given.ndim)
    array = given if axis == -1 else np.moveaxis(given, axis, -1)
    if array.shape[-1] < minimum:
        where = f" along axis {axis} (its shape is {given.shape})" if given.ndim > 1 else ""
        hint = "; if time runs down the columns, pass axis=0" if len(given) >= minimum else ""
        raise ValueError(
            f"x has {array.shape[-1]} points{where}, but at least {minimum} are needed{hint}"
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
    if np.isnan(ends).any():
        ends = np.stack([np.fmin.reduce(values, -1), np.fmax.reduce(values, -1)], -1)
    kind = array.dtype.kind
    if kind in "iub":
        converted = np.abs(ends).max(axis=-1)
        return np.where(converted > arrays.EXACT_INTEGERS, _EPSILON * converted, 0.0)
    if kind == "O":
        is_float = np.vectorize(
            lambda value: isinstance(value, float) and not math.isnan(value), [bool]
        )
        own = _EPSILON * is_float(array).any(axis=-1, keepdims=True)
    elif array.itemsize > 8 and np.array_equal(array, arrays.doubles(array, "x"), equal_nan=True):
        own = _EPSILON  # it was made in float64
    else:
        own = float(np.finfo(array.dtype).eps)
    rounding: Doubles = np.maximum(own * np.abs(ends + offset), _EPSILON * np.abs(ends)).max(
        axis=-1
    )
    return rounding
