"""Carries the labels of a series on into the future."""

from __future__ import annotations

from typing import Any

import numpy as np

from .._input.containers import as_index
from .._input.times import as_times
from .._warnings import DataWarning, warn


def with_future(labels: Any, n: int, steps: int, pandas: Any) -> Any:
    """A pandas Index of n + steps labels. Those that cannot go on give way to positions."""
    index = None if labels is None or not n else as_index(labels, pandas)
    if index is not None and steps:
        index = _carried_on(index, steps, pandas)
    return pandas.RangeIndex(n + steps) if index is None else index


def _carried_on(index: Any, steps: int, pandas: Any) -> Any:
    if index.nlevels > 1:
        levels = map(index.get_level_values, range(index.nlevels))
        index = next((level for level in levels if as_times(level) is not None), None)
        return None if index is None else _carried_on(index, steps, pandas)
    if index.dtype.kind not in "iufMm" and not isinstance(index, pandas.PeriodIndex):
        times = as_times(index)
        if times is None or hasattr(index[0], "calendar"):
            return None
        zone = getattr(index[0], "tzinfo", None)
        index = pandas.Index(times, name=index.name)
        index = index if zone is None else index.tz_localize("UTC").tz_convert(zone)
    if pandas.isna(index[-1]):
        raise ValueError("the last label of x is missing, so the labels cannot be carried on")
    step = _step(index, pandas)
    if index.dtype.kind == "M":
        future = pandas.date_range(index[-1], periods=steps + 1, freq=step)[1:]
    else:
        future = pandas.Index([index[-1] + k * step for k in range(1, steps + 1)])
    return index.append(future).rename(index.name)


def _step(index: Any, pandas: Any) -> Any:
    if getattr(index, "freq", None) is not None and index.is_monotonic_increasing:
        return index.freq if index.dtype.kind != "m" else pandas.Timedelta(index.freq.nanos)
    known = index.dropna().unique()
    if len(known) < 2:
        if index.dtype.kind in "iu":
            return 1
        raise ValueError("x has only one label, so its step is not known")
    if isinstance(index, pandas.PeriodIndex):
        return _usual(np.diff(known.asi8))
    if index.dtype.kind == "M" and (rule := _calendar_rule(known, pandas)) is not None:
        return rule
    return _usual(known[1:] - known[:-1])


def _calendar_rule(dates: Any, pandas: Any) -> Any:
    """Months, days or working days, also where holidays or other dates are missing."""
    local, offsets = dates.tz_localize(None), pandas.offsets
    if (local - local.normalize()).nunique() > 1:
        return None
    months = np.diff(12 * local.year + local.month)
    if local.is_month_end.all():
        return offsets.MonthEnd(_usual(months))
    if local.day.nunique() == 1:
        return pandas.DateOffset(months=_usual(months))
    for rule in (offsets.BMonthEnd, offsets.BMonthBegin):
        if np.mean([rule().is_on_offset(date) for date in local[-24:]]) > 0.8:
            return rule(_usual(months))
    days = (local[1:] - local[:-1]).days
    if (local.day_of_week < 5).all() and np.median(days) == 1 and days.max() >= 3:
        return offsets.BDay()
    return pandas.DateOffset(days=_usual(days))


def _usual(steps: Any) -> Any:
    middle = steps[np.argsort(steps)[(len(steps) - 1) // 2]]
    if np.mean(np.abs(np.asarray(steps / middle) - 1) < 0.01) < 0.5:
        warn(
            f"The labels of x are unevenly spaced, so the future ones go on by their median step, {middle}.",
            DataWarning,
        )
    return middle.item() if isinstance(middle, np.generic) else middle
