"""The times that come next. They keep the pattern of the past, but future holidays are not known."""

from __future__ import annotations

from typing import Any

import numpy as np

from .._warnings import DataWarning, warn
from .calendar import ONE_DAY, Times


def following(times: Times, steps: int) -> Times:
    """By the pattern that dates show in months or in weeks, or else by the usual step."""
    known = times[times == times]
    if known.dtype.kind != "M" or known.size < 3:
        return by_usual_step(known, steps)
    is_fine = np.any(known != known.astype("M8[us]"))  # microseconds reach far beyond 2262
    known = known if is_fine else known.astype("M8[us]")
    for pattern in (_in_months, _in_weeks):
        if (later := pattern(known, steps)) is not None:
            return np.asarray(later[later > known[-1]][:steps], known.dtype)
    return by_usual_step(known, steps)


def by_usual_step(known: Times, steps: int) -> Times:
    spans = np.diff(known)
    spans = spans[spans.astype(bool)]
    if not spans.size and known.dtype.kind != "i":
        raise ValueError("x has only one label, so its step is not known")
    return np.asarray(known[-1] + np.arange(1, steps + 1) * (_usual(spans) if spans.size else 1))


def _usual(spans: Times) -> Any:
    middle = np.sort(spans)[(spans.size - 1) // 2]
    if np.mean(np.abs(spans / middle - 1) < 0.01) < 0.5:
        result = "so the future ones go on by their median step"
        warn(f"The labels of x are unevenly spaced, {result}.", DataWarning)
    return middle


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
    working = np.busday_offset(last, 0, "backward"), np.busday_offset(first, 0, "forward")
    return np.array([last, *working])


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
