"""Carries the labels of a series on into the future."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._input.containers import as_index
from .._input.times import ONE_DAY, Times, as_times, date_of
from .._warnings import DataWarning, warn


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
    if times is None:
        future = _numbers(np.asarray(index.dropna()), steps)
    elif hasattr(index[-1], "calendar"):
        future = _model_dates(index, times, steps)
    elif times.dtype.kind == "m":
        future = _by_usual_step(times[~np.isnat(times)], steps)
    elif hasattr(index[-1], "to_timestamp"):
        future = pandas.DatetimeIndex(_dates(times, steps)).to_period(index[-1].freq)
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
        return _in_zone(pandas.DatetimeIndex(_by_usual_step(known, steps)), index.tz)
    local = pandas.DatetimeIndex(_dates(np.asarray(index.tz_localize(None)), steps))
    return local.tz_localize(index.tz, np.ones(steps, bool), "shift_forward")


def _dates(times: Times, steps: int) -> Times:
    """By the pattern that the dates show in months or in weeks, or else by their usual step."""
    known = times[~np.isnat(times)]
    is_fine = np.any(known != known.astype("M8[us]"))  # microseconds reach far beyond 2262
    known = known if is_fine else known.astype("M8[us]")
    for pattern in (_in_months, _in_weeks):
        if known.size > 2 and (later := pattern(known, steps)) is not None:
            return np.asarray(later[later > known[-1]][:steps], known.dtype)
    return _by_usual_step(known, steps)


def _in_months(known: Times, steps: int) -> Times | None:
    """The same days of each month, its last day, or its first or last working day."""
    months, days = known.astype("M8[M]"), known.astype("M8[D]")
    seen, places = np.unique(months), np.unique(known - months)
    if seen.size < 3 or np.unique(known - days).size > 1 or known.size > 4 * seen.size:
        return None
    ahead = seen[-1] + np.arange(steps + 2) * _usual(np.diff(seen))
    if places.size * seen.size < 1.25 * known.size and places[-1] < 28 * ONE_DAY:
        return np.ravel(ahead[:, np.newaxis] + places)
    fits = np.mean(_ends_of(months) == days, axis=1)
    if fits.max() < 0.8:
        return None
    return np.asarray(_ends_of(ahead)[fits.argmax()] + (known[-1] - days[-1]))


def _ends_of(months: Times) -> Times:
    """Rows of each month's last day, last working day and first working day."""
    first, last = months.astype("M8[D]"), months + np.timedelta64(1, "M") - ONE_DAY
    return np.array(
        [last, np.busday_offset(last, 0, "backward"), np.busday_offset(first, 0, "forward")]
    )


def _in_weeks(known: Times, steps: int) -> Times | None:
    """The hours that most days have, on the weekdays that most weeks have."""
    days = known.astype("M8[D]")
    seen = np.unique(days)
    every = np.arange(seen[0], seen[-1] + ONE_DAY, ONE_DAY)
    weeks, counts = (np.bincount(own.astype(np.int64) % 7, minlength=7) for own in (every, seen))
    is_open = counts >= 0.6 * weeks
    hours, often = np.unique(known - days, return_counts=True)
    hours = hours[2 * often >= seen.size]
    is_explained = np.isin(known - days, hours) & is_open[days.astype(np.int64) % 7]
    if seen.size < 3 or np.mean(is_explained) < 0.9:
        return None
    weeks_ahead = steps // (hours.size * np.count_nonzero(is_open)) + 2
    ahead = seen[-1] + np.arange(7 * weeks_ahead) * ONE_DAY
    return np.ravel(ahead[is_open[ahead.astype(np.int64) % 7], np.newaxis] + hours)


def _model_dates(index: Any, times: Times, steps: int) -> list[Any]:
    """Those of cftime, whose calendars NumPy lacks. Uneven ones repeat their last year."""
    last = index[-1]
    if np.unique(np.diff(times)).size == 1:
        return [last + (last - index[-2]) * k for k in range(1, steps + 1)]
    year = [date for date in index[-400:] if date > last.replace(year=last.year - 1)]
    later = ((year[k % len(year)], 1 + k // len(year)) for k in range(steps))
    return [date.replace(year=date.year + years) for date, years in later]


def _numbers(known: NDArray[Any], steps: int) -> NDArray[Any]:
    """Whole numbers such as 20240131 or 202401, which step unevenly, go on as the dates they are."""
    if known.dtype.kind == "f":
        return _by_usual_step(known, steps)
    known = known.astype(np.int64)
    scale = 100 if known[-1] < 10**6 else 1
    full = known * scale + (scale > 1)
    is_uneven = np.unique(np.diff(known)).size > 1 and 15_000_000 < full.min() < 30_000_000
    dates = date_of(full // 10_000, full // 100 % 100, full % 100) if is_uneven else None
    if dates is None:
        return _by_usual_step(known, steps)
    later = np.datetime_as_string(_dates(dates, steps), "D")
    return np.char.replace(later, "-", "").astype(np.int64) // scale


def _by_usual_step(known: NDArray[Any], steps: int) -> NDArray[Any]:
    spans = np.diff(known)
    spans = spans[spans.astype(bool)]
    if not spans.size and known.dtype.kind != "i":
        raise ValueError("x has only one label, so its step is not known")
    return np.asarray(known[-1] + np.arange(1, steps + 1) * (_usual(spans) if spans.size else 1))


def _usual(spans: NDArray[Any]) -> Any:
    middle = np.sort(spans)[(spans.size - 1) // 2]
    if np.mean(np.abs(spans / middle - 1) < 0.01) < 0.5:
        warn(
            "The labels of x are unevenly spaced, so the future ones go on by their median step.",
            DataWarning,
        )
    return middle
