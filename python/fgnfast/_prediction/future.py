"""Carries the labels of a series on into the future."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._input.containers import as_index
from .._timeline import digits
from .._timeline.calendar import ONE_DAY, Times
from .._timeline.future import by_usual_step, following
from .._timeline.origins import as_times


def with_future(labels: Any, n: int, steps: int, pandas: Any) -> Any:
    """A pandas Index of n + steps labels. Those that do not say when give way to positions."""
    index = None if labels is None or not n else as_index(labels, pandas)
    try:
        index = _carried_on(index, steps, pandas) if index is not None and steps else index
    except (OverflowError, pandas.errors.OutOfBoundsDatetime):
        raise ValueError(
            f"the dates of x cannot hold {steps:,} more steps: give them a coarser unit, as with as_unit('s')"
        ) from None
    return pandas.RangeIndex(n + steps) if index is None else index


def _carried_on(index: Any, steps: int, pandas: Any) -> Any:
    if index.nlevels > 1:
        levels = map(index.get_level_values, range(index.nlevels))
        index = next((level for level in levels if as_times(level) is not None), None)
        return None if index is None else _carried_on(index, steps, pandas)
    times = as_times(index)
    if times is None and index.dtype.kind not in "iuf":
        return None
    if pandas.isna(index[-1]):
        raise ValueError("the last label of x is missing, so the labels cannot be carried on")
    future: Any
    if times is None or index.dtype.kind in "iuf":
        future = _numbers(np.asarray(index.dropna()), steps, pandas)
    elif hasattr(index[-1], "calendar"):
        future = _model_dates(index, times, steps)
    elif times.dtype.kind == "m":
        future = by_usual_step(times[~np.isnat(times)], steps)
    elif hasattr(index[-1], "to_timestamp"):
        future = pandas.DatetimeIndex(following(times, steps)).to_period(index[-1].freq)
    else:
        zone = getattr(index[-1], "tzinfo", None)
        if index.dtype.kind != "M" or not isinstance(index, pandas.DatetimeIndex):
            index = _in_zone(pandas.DatetimeIndex(times, name=index.name), zone)
        future = _timestamps(index, times, steps, pandas)
    return index.append(pandas.Index(future)).rename(index.name)


def _in_zone(utc: Any, zone: Any) -> Any:
    return utc if zone is None else utc.tz_localize("UTC").tz_convert(zone)


def _timestamps(index: Any, times: Times, steps: int, pandas: Any) -> Any:
    """Even steps of less than a day go on in elapsed time, and all else by the wall clock."""
    if index.freq is not None and index.tz is None and index.is_monotonic_increasing:
        return pandas.date_range(index[-1], periods=steps + 1, freq=index.freq)[1:]
    known = times[~np.isnat(times)]
    spans = np.diff(known)
    step = np.median(spans) if spans.size else ONE_DAY
    if step < ONE_DAY and step * spans.size > 0.9 * spans.sum():  # round the clock
        return _in_zone(pandas.DatetimeIndex(by_usual_step(known, steps)), index.tz)
    local = pandas.DatetimeIndex(following(np.asarray(index.tz_localize(None)), steps))
    return local.tz_localize(index.tz, np.ones(steps, bool), "shift_forward")


def _model_dates(index: Any, times: Times, steps: int) -> list[Any]:
    """Those of cftime, whose calendars NumPy lacks. Uneven ones repeat their last year."""
    last = index[-1]
    if np.unique(np.diff(times)).size == 1:
        return [last + (last - index[-2]) * k for k in range(1, steps + 1)]
    year = [date for date in index[-400:] if date > last.replace(year=last.year - 1)]
    later = ((year[k % len(year)], 1 + k // len(year)) for k in range(steps))
    return [date.replace(year=date.year + years) for date, years in later]


def _numbers(known: NDArray[Any], steps: int, pandas: Any) -> NDArray[Any]:
    """Numbers such as 20240131 or 202401, which step unevenly, go on as the dates they are."""
    known = known if known.dtype.kind == "f" else known.astype(np.int64)
    if np.unique(np.diff(known)).size < 2 or (found := digits.as_dates(known)) is None:
        return by_usual_step(known, steps)
    later = pandas.DatetimeIndex(following(found[0], steps)).strftime(found[1])
    return np.asarray(later.astype(known.dtype))
