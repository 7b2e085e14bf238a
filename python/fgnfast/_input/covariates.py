"""The times and regressors that go with a batch."""

from __future__ import annotations

from collections.abc import Hashable
from typing import Any

import numpy as np

from .._timeline import origins
from .._timeline.calendar import Times
from .._timeline.timeline import Timeline, sorted_rows
from .._types import Doubles, Integers
from .._warnings import DataWarning, warn
from .._wording import listed, option
from . import arrays, checks
from .batch import Batch, read


def asked_times(times: Any) -> Times:
    found = origins.parsed(times)
    for row in found.unreadable[:1]:
        raise ValueError(
            f"times holds {np.asarray(times)[row]!s:.40} at index {row}, which {origins.NO_SUCH_TIME}"
        )
    if found.times is None:
        raise TypeError(
            "times must hold numbers, durations or dates, and those all with a zone or all without"
        )
    return found.times


def warn_of_rests() -> None:
    warn(
        "The times pause for weekends or nights, and since they were given, those count as time "
        f"that passes. If it does not, as for prices, leave out {option('times')}.",
        DataWarning,
    )


def sorted_times(times: Any) -> tuple[Times, Integers]:
    """Times that were asked for, from the oldest on, and the row of each."""
    if np.ndim(times) != 1:
        raise ValueError(f"times must be one series, but its shape is {np.shape(times)}")
    stamps = asked_times(times)
    if stamps.dtype.kind not in "Mm":
        arrays.require_finite(stamps, "times")
    elif np.isnat(stamps).any():
        raise ValueError(f"times holds a missing date at index {np.isnat(stamps).argmax()}")
    order, twice = sorted_rows(stamps)
    for first, second in twice[:1]:
        raise ValueError(
            f"times must differ, but those at the indices {first} and {second} are the same"
        )
    return stamps[order], order


def at_times(batch: Batch, times: Any) -> tuple[Batch, Times]:
    """The batch from its oldest value on, and its times."""
    n = batch.values.shape[-1]
    if isinstance(times, str):
        raise TypeError(f"times must be the times themselves, such as table[{times!r}]")
    is_labelled = hasattr(times, "iloc") and times.ndim == 1
    if is_labelled and (rows := _rows_by_label(batch, times.index, "times")) is not None:
        _require_rows(batch, times.index, rows < 0, "times")
        times = times.iloc[rows]
    if np.shape(times) != (n,):
        raise ValueError(
            f"times must have one value for each of the {n} points, but its shape is {np.shape(times)}"
        )
    stamps, order = sorted_times(times)
    own = origins.as_times(batch.labels) if stamps.dtype.kind in "Mm" else None
    if own is not None and Timeline(own).runs_backwards != Timeline(order.argsort()).runs_backwards:
        raise ValueError(
            "the dates of x and `times` run opposite ways, so they do not belong together"
        )
    if stamps.dtype.kind == "M" and Timeline.of(stamps).has_rests:
        warn_of_rests()
    return batch if np.all(np.diff(order) > 0) else batch.picked(order), stamps


def regressors_of(batch: Batch, regressors: Any, gaps: bool) -> tuple[Doubles, list[Hashable]]:
    """A row for each regressor, and their labels if they have any."""
    table = read(regressors, 0, gaps=gaps, follows_dates=False, name="regressors")
    if table.given.ndim > 2:
        raise _wrong_rows(batch, table, "regressors")
    name = getattr(regressors, "name", None) if table.given.ndim == 1 else None
    names = [name] if name is not None else list(table.axes[0][1]) if table.axes else []
    return _paired(batch, table, gaps, "regressors"), names


def errors_of(batch: Batch, errors: Any) -> Doubles:
    """One row that all series share, or one for each."""
    if not hasattr(errors, "__len__") or getattr(errors, "ndim", 1) == 0:
        return np.full(batch.values.shape[-1], checks.not_negative(errors, "errors"))
    is_shared = len(np.shape(errors)) == 1
    table = read(
        errors, 0 if is_shared else batch.axis, gaps=True, follows_dates=False, name="errors"
    )
    if not is_shared and table.values.shape[:-1] != batch.values.shape[:-1]:
        raise ValueError(
            f"errors must have the shape of x, {batch.given.shape}, but it has {table.given.shape}"
        )
    values = _paired(batch, table, True, "errors", batch.values.ndim == table.values.ndim > 1)
    return values[0].copy() if is_shared else values.reshape(batch.values.shape).copy()


def _paired(batch: Batch, table: Batch, gaps: bool, name: str, is_each: bool = False) -> Doubles:
    """Rows in the order of the batch's points. Where both sides have labels, those pair them."""
    n, rows = batch.given.shape[batch.axis], _rows_by_label(batch, table.labels, name)
    if rows is None and table.values.shape[-1] != n:
        raise _wrong_rows(batch, table, name)
    values = arrays.doubles(table.values, name).reshape(-1, table.values.shape[-1])
    if rows is None and not gaps:
        arrays.require_finite(table.given, name)
    if rows is not None:
        is_gap = np.moveaxis(batch.given != batch.given, batch.axis, -1).reshape(-1, n) & gaps
        _require_rows(batch, table.labels, ~is_gap.all(axis=0) & (rows < 0), name)
        values = np.pad(values, [(0, 0), (0, 1)], constant_values=np.nan)[:, rows]
        is_needed = ~is_gap if is_each else ~is_gap.all(axis=0)
        for place in np.flatnonzero((is_needed & ~np.isfinite(values)).any(axis=0))[:1]:
            hint = ". If x is NaN there too, that is a gap" * gaps
            raise ValueError(f"{name} is not finite at the label {batch.labels[int(place)]}{hint}")
    return np.ascontiguousarray(values[:, slice(None) if batch.rows is None else batch.rows])


def _wrong_rows(batch: Batch, table: Batch, name: str) -> ValueError:
    n, shape = batch.given.shape[batch.axis], table.given.shape
    return ValueError(
        f"{name} must have a row for each of the {n} points, but its shape is {shape}"
    )


def _require_rows(batch: Batch, theirs: Any, is_lacking: Any, name: str) -> None:
    if (lacking := np.flatnonzero(is_lacking)).size:
        labels = listed(("label", "labels"), [batch.labels[int(k)] for k in lacking[:3]])
        own = f"Its own run from {theirs[0]} to {theirs[-1]}. " if len(theirs) else ""
        raise ValueError(
            f"{name} has no row for {lacking.size:,} of the {is_lacking.size:,} points of x, such as the "
            f"{labels}. {own}To pair them by position, pass an array"
        )


def _rows_by_label(batch: Batch, labels: Any, name: str) -> Integers | None:
    """For each of the caller's rows, its place among the labels or -1. None to pair by position."""
    if batch.labels is None or labels is None:
        return None
    counts = [np.array_equal(own, np.arange(len(own))) for own in (batch.labels, labels)]
    if any(counts) and origins.as_times(labels if counts[0] else batch.labels) is not None:
        if name != "times":
            warn(
                f"Only one of x and {name} has dates, so they are paired by position. "
                f"Give both the same index, or pass {name} as an array.",
                DataWarning,
            )
        return None
    ours, theirs = origins.keys(batch.labels, labels)
    if ours == theirs:
        return np.arange(len(ours))
    places = {key: place for place, key in enumerate(theirs)}
    if len(places) < len(theirs):
        twice = next(place for place, key in enumerate(theirs) if places[key] != place)
        raise ValueError(
            f"{name} has the label {labels[twice]} more than once, so it cannot be "
            "aligned with x. To pair them by position, pass an array"
        )
    return np.array([places.get(key, -1) for key in ours], np.int64)
