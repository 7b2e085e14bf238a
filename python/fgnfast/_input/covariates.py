"""The times and regressors that go with a batch."""

from __future__ import annotations

from typing import Any

import numpy as np

from .._types import Doubles, Integers
from .._warnings import DataWarning, warn
from .._wording import listed
from . import arrays
from .batch import Batch, read
from .digits import centred
from .times import as_times, days_since_first, first_step_back


def at_times(batch: Batch, times: Any) -> tuple[Batch, Doubles]:
    """The batch from its oldest value on, and its times: in their own unit, or in days for dates."""
    n = batch.values.shape[-1]
    if np.shape(times) != (n,):
        raise ValueError(
            f"times must have one value for each of the {n} points, but its shape is {np.shape(times)}"
        )
    if (dates := as_times(times)) is not None:
        for place in np.flatnonzero(np.isnat(dates))[:1]:
            raise ValueError(f"times holds a missing date at index {place}")
        elapsed = days_since_first(dates)
    else:
        elapsed = centred(_numbers(times))[0]
        arrays.require_finite(elapsed, "times")
    step_back, ever_rises = first_step_back(elapsed)
    if step_back is None or ever_rises:
        return batch, elapsed
    return batch.turned_round(), elapsed[::-1].copy()


def _numbers(times: Any) -> Any:
    try:
        return arrays.numeric(times, "times")
    except TypeError as error:
        raise TypeError(
            f"{error}. Dates must be all with a zone or all without, and as text like 2024-01-31"
        ) from None


def regressors_of(batch: Batch, regressors: Any, gaps: bool) -> Doubles:
    """A row for each regressor. Where both sides have labels, they are paired by those."""
    table = read(regressors, 0, gaps=gaps, follows_dates=False, name="regressors")
    n, rows = batch.values.shape[-1], _rows_by_label(batch, table)
    if table.given.ndim > 2 or (rows is None and len(table.given) != n):
        raise ValueError(
            f"regressors must have a row for each of the {n} points, but its shape is {table.given.shape}"
        )
    values = np.atleast_2d(arrays.doubles(table.values, "regressors"))
    if rows is None:
        if not gaps:
            arrays.require_finite(table.given, "regressors")
        return np.ascontiguousarray(values[:, ::-1] if batch.is_turned_round else values)
    is_needed: Any = np.ones(n, bool)
    if gaps:
        is_needed = ~np.isnan(arrays.doubles(batch.values, "x")).reshape(-1, n).all(axis=0)
    if (lacking := np.flatnonzero(is_needed & (rows < 0))).size:
        labels = listed(("label", "labels"), [batch.index[int(k)] for k in lacking[:3]])
        raise ValueError(
            f"regressors has no row for {lacking.size:,} of the {n:,} points of x, such as the "
            f"{labels}. To pair them by position, pass an array"
        )
    paired: Doubles = np.pad(values, [(0, 0), (0, 1)], constant_values=np.nan)[:, rows]
    for place in np.flatnonzero(is_needed & ~np.isfinite(paired).all(axis=0))[:1]:
        raise ValueError(f"regressors is not finite at the label {batch.index[int(place)]}")
    return np.ascontiguousarray(paired)


def _rows_by_label(batch: Batch, table: Batch) -> Integers | None:
    """For each point, its row of the table or -1. None if they are to be paired by position."""
    if batch.index is None or table.index is None:
        return None
    if (batch.times is None) != (table.times is None):
        undated = table if table.times is None else batch
        if np.array_equal(undated.index, np.arange(len(undated.index))):
            warn(
                "Only one of x and regressors has dates, so they are paired by position. "
                "Give both the same index, or pass regressors as an array.",
                DataWarning,
            )
            return None
    ours, theirs = _keys(batch, table)
    in_callers_order = ours[::-1] if batch.is_turned_round else ours
    if in_callers_order == theirs:
        return batch.place_of(np.arange(len(ours)))  # type: ignore[no-any-return]
    places = {key: place for place, key in enumerate(theirs)}
    if len(places) < len(theirs):
        twice = next(place for place, key in enumerate(theirs) if places[key] != place)
        raise ValueError(
            f"regressors has the label {table.index[twice]} more than once, so it cannot be "
            "aligned with x. To pair them by position, pass an array"
        )
    return np.array([places.get(key, -1) for key in ours], np.int64)


def _keys(*sides: Batch) -> list[list[Any]]:
    """Times of one sort match whatever their unit, zone or library."""
    times = [side.times for side in sides if side.times is not None]
    is_flat = all(getattr(side.index, "nlevels", 1) == 1 for side in sides)
    if len(times) < len(sides) or not is_flat or len({own.dtype.kind for own in times}) > 1:
        return [np.asarray(side.index, object).tolist() for side in sides]
    common = np.result_type(*times)
    return [
        (own.astype(common).view(np.int64) if common.kind in "Mm" else own).tolist()
        for own in times
    ]
