"""Series as float64, without the loss of their last digits."""

from __future__ import annotations

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._types import Doubles
from . import arrays

_EPSILON = float(np.finfo(np.float64).eps)


def precision_of(array: NDArray[Any]) -> float:
    """The epsilon of a type that is coarser than float64, and 0 for any other."""
    return float(np.finfo(array.dtype).eps) if array.dtype.char in "ef" else 0.0


def centred(array: NDArray[Any]) -> tuple[Doubles, Doubles | float]:
    """Each series along the last axis, less an offset where it would otherwise be rounded.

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
    if offset.any():
        # What is left of the level makes float64 round as the type itself did. The core can then
        # tell a line, whose steps differ by rounding alone.
        offset *= 1 - _own_epsilon(array, values) / _EPSILON
    if not offset.any():
        return values, 0.0
    exact = array - offset if kind == "f" else np.frompyfunc(_exact_difference, 2, 1)(array, offset)
    return arrays.doubles(exact, "x"), offset


def _own_epsilon(array: NDArray[Any], values: Doubles) -> Doubles:
    """Of each series: float64's if it was made in that type, and 0 if its numbers are exact."""
    if array.dtype.kind == "O":
        is_float = np.vectorize(lambda one: isinstance(one, float) and not math.isnan(one), [bool])
        return np.where(is_float(array).any(axis=-1, keepdims=True), _EPSILON, 0.0)
    is_narrow = ((array == values) | np.isnan(values)).all(axis=-1, keepdims=True)
    return np.where(is_narrow, _EPSILON, float(np.finfo(array.dtype).eps))


def _exact_difference(value: Any, offset: float) -> float:
    from fractions import Fraction  # slow to import, and seldom needed

    if not math.isfinite(value):
        return float(value)
    ratio = (int(value), 1) if isinstance(value, np.integer) else value.as_integer_ratio()
    return float(Fraction(*ratio) - Fraction(offset))
