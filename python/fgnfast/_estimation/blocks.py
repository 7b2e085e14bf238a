"""Large batches, converted a block at a time so that no copy of the whole is made."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from .._arguments import arrays
from .._arguments.series import as_noise, is_ready, time_last
from .._types import Doubles
from . import fitting

_BLOCK = 2**18  # values for each worker


class Fitted(NamedTuple):
    #: A row for each series.
    table: Doubles
    #: Any array with the shape of the rows that the core saw.
    rows: Doubles


def in_blocks(
    fit: Callable[[Any, Any], Fitted], x: Any, axis: Any, nan_policy: str, workers: int
) -> Fitted:
    """Equals fit(x, axis)."""
    if type(x) is np.ndarray and (x.ndim < 2 or x.size <= _BLOCK * workers):
        return fit(x, axis)
    given = arrays.numeric(x, "x", nan_policy != "raise")
    if given.ndim < 2 or given.size <= _BLOCK * workers:
        return fit(given, axis)
    series = time_last(given, axis, 0)
    *batch, n = series.shape
    count, size = math.prod(batch), workers * max(1, _BLOCK * min(workers, 4) // n)
    table = None
    try:
        for start in range(0, count, size):
            rows = slice(start, min(count, start + size))
            part = fit(
                series[rows if series.ndim == 2 else np.unravel_index(np.r_[rows], batch)], -1
            )
            table = np.empty((count, part.table.shape[1]), order="F") if table is None else table
            table[rows] = part.table
    except ValueError:
        return fit(given, axis)  # only the whole can name the place
    return Fitted(np.asarray(table), np.broadcast_to(0.0, (*batch, part.rows.shape[-1])))


def fit_noise(
    core: Callable[..., Doubles],
    x: Any,
    kind: str,
    axis: Any,
    run: fitting.Run,
    options: tuple[Any, ...],
    minimum: int,
) -> tuple[Doubles, Doubles]:
    """For the estimators that take noise without gaps."""
    if axis is None and type(kind) is str and kind == "noise" and is_ready(x, axis, minimum):
        return fitting.fit_rows(core, x, x, run, options), x
    nan_policy = "propagate" if run[1] else "raise"

    def fit(block: Any, block_axis: Any) -> Fitted:
        noise = as_noise(block, kind, block_axis, minimum, nan_policy)
        return Fitted(fitting.fit_rows(core, block, noise, run, options), noise)

    return in_blocks(fit, x, axis, nan_policy, run[0])
