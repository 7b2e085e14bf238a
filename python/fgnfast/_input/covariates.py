"""The times and regressors that go with a batch."""

from __future__ import annotations

import sys
from collections.abc import Hashable
from typing import Any

import numpy as np

from .._types import Doubles, Integers
from .._warnings import DataWarning, warn
from .._wording import listed
from . import arrays
from .batch import Batch, is_newest_first, read
from .digits import centred
from .times import as_times, days_since_first, first_step_back, is_dated


def at_times(batch: Batch, times: Any) -> tuple[Batch, Doubles]:
    """The batch from its oldest value on, and its times: in their own unit, or in days for dates."""
    n = batch.values.shape[-1]
    if hasattr(times, "iloc") and times.ndim == 1:
        side = Batch(np.empty(0), np.empty(0), index=times.index, is_dated=is_dated(times.index))
        if (rows := _rows_by_label(batch, side, "times")) is not None:
            _require_rows(batch, side, rows < 0, "times")
            times = times.iloc[rows]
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
    is_backwards = step_back is not None and not ever_rises
    if dates is not None and batch.is_dated and is_newest_first(batch.index) != is_backwards:
        raise ValueError(
            "the dates of x and `times` run opposite ways, so they do not belong together"
        )
    if not is_backwards:
        return batch, elapsed
    return batch.turned_round(), elapsed[::-1].copy()


def _numbers(times: Any) -> Any:
    try:
        return arrays.numeric(times, "times")
    except TypeError as error:
        raise TypeError(
            f"{error}. Dates must be all with a zone or all without, and as text like 2024-01-31"
        ) from None


def regressors_of(batch: Batch, regressors: Any, gaps: bool) -> tuple[Doubles, list[Hashable]]:
    """A row for each regressor, and their names. Where both sides have labels, those pair them."""
    table = read(regressors, 0, gaps=gaps, follows_dates=False, name="regressors")
    values = _paired(batch, table, gaps)
    name = getattr(regressors, "name", None) if table.given.ndim == 1 else None
    names = [name] if name is not None else list(table.axes[0][1]) if table.axes else []
    return values, names or [f"regressor {k}" for k in range(len(values))]


def _paired(batch: Batch, table: Batch, gaps: bool) -> Doubles:
    n, rows = batch.values.shape[-1], _rows_by_label(batch, table, "regressors")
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
    _require_rows(batch, table, is_needed & (rows < 0), "regressors")
    paired: Doubles = np.pad(values, [(0, 0), (0, 1)], constant_values=np.nan)[:, rows]
    for place in np.flatnonzero(is_needed & ~np.isfinite(paired).all(axis=0))[:1]:
        raise ValueError(f"regressors is not finite at the label {batch.index[int(place)]}")
    return np.ascontiguousarray(paired)


def _require_rows(batch: Batch, table: Batch, is_lacking: Any, name: str) -> None:
    if (lacking := np.flatnonzero(is_lacking)).size:
        labels = listed(("label", "labels"), [batch.index[int(k)] for k in lacking[:3]])
        own = (
            f"Its own run from {table.index[0]} to {table.index[-1]}. " if len(table.index) else ""
        )
        raise ValueError(
            f"{name} has no row for {lacking.size:,} of the {is_lacking.size:,} points of x, such as the "
            f"{labels}. {own}To pair them by position, pass an array"
        )


def _rows_by_label(batch: Batch, table: Batch, name: str) -> Integers | None:
    """For each point, its row of the table or -1. None if they are to be paired by position."""
    if batch.index is None or table.index is None:
        return None
    if batch.is_dated != table.is_dated:
        undated = batch if table.is_dated else table
        if np.array_equal(undated.index, np.arange(len(undated.index))):
            if name == "regressors":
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
            f"{name} has the label {table.index[twice]} more than once, so it cannot be "
            "aligned with x. To pair them by position, pass an array"
        )
    return np.array([places.get(key, -1) for key in ours], np.int64)


def _keys(*sides: Batch) -> list[list[Any]]:
    """Times of one sort match whatever their unit, zone or library."""
    times = [own for side in sides if (own := side.times) is not None]
    periods = [side.index for side in sides if type(side.index).__name__ == "PeriodIndex"]
    if (
        len(periods) == 1
        and len(times) == len(sides)
        and all(own.dtype.kind == "M" for own in times)
    ):
        # A date belongs to the period that holds it, by its own wall clock.
        pandas = sys.modules["pandas"]
        local = (
            side.index.tz_localize(None) if hasattr(side.index, "tz") else own
            for side, own in zip(sides, times, strict=True)
        )
        return [pandas.DatetimeIndex(own).to_period(periods[0].freq).asi8.tolist() for own in local]
    is_flat = all(getattr(side.index, "nlevels", 1) == 1 for side in sides)
    if len(times) < len(sides) or not is_flat or len({own.dtype.kind for own in times}) > 1:
        return [np.asarray(side.index, object).tolist() for side in sides]
    common = np.result_type(*times)
    return [
        (own.astype(common).view(np.int64) if common.kind in "Mm" else own).tolist()
        for own in times
    ]
