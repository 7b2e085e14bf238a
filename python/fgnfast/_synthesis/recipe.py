"""What the calls that make fGn share: their options, batches and memory."""

from __future__ import annotations

from typing import Any

import numpy as np

from .._input import arrays, checks, memory
from .._types import Doubles

#: Method, approximation, terms, mean and standard deviation, as the core takes them.
Recipe = tuple[int, int, int | None, float, float]

# Bytes a point of each method for amplitudes and the transform, rounded up.
_PLAN_BYTES = (13, 26, 0)


def checked_recipe(method: Any, approximation: Any, terms: Any, mean: Any, std: Any) -> Recipe:
    return (
        checks.choice(method, "method", checks.METHODS),
        checks.choice(approximation, "approximation", checks.APPROXIMATIONS),
        checks.terms(terms),
        checks.real(mean, "mean"),
        checks.not_negative(std, "std"),
    )


def checked_batch(hurst: Any, paths: Any) -> tuple[float | Doubles, tuple[int, ...]]:
    """The Hurst parameter or parameters, and the shape of the batch."""
    batch = () if paths is None else (checks.whole(paths, "paths"),)
    if (
        isinstance(hurst, (float, str))
        or not hasattr(hurst, "__len__")
        or getattr(hurst, "ndim", 1) == 0
    ):
        return checks.fraction(hurst, "hurst"), batch
    hursts = arrays.finite_doubles(hurst, "hurst")
    if hursts.ndim != 1:
        raise ValueError(f"hurst must be a number or a 1-D array, but its shape is {hursts.shape}")
    if batch not in ((), hursts.shape):
        raise ValueError(f"hurst has {hursts.size} values, but paths is {paths}")
    for index in np.flatnonzero((hursts <= 0) | (hursts >= 1))[:1]:
        checks.fraction(hursts[index], f"hurst[{index}]")
    return hursts.copy(), hursts.shape  # the copy cannot change while the GIL is released


def scratch_bytes(
    n: int, recipe: Recipe, hursts: float | Doubles, rows: int = 1, workers: int = 1
) -> int:
    """A third for each table of amplitudes, and two thirds for each transform in progress."""
    slots = memory.rows_at_once(n, rows, workers)
    tables = 1 if isinstance(hursts, float) else 1 + slots
    return n * _PLAN_BYTES[recipe[0]] * (2 * slots + tables) // 3
