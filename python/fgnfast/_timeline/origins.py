"""A column or an index of any origin, as times. No library is imported here."""

from __future__ import annotations

import contextlib
import datetime
import functools
import re
import sys
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._types import Integers
from . import digits, written
from .calendar import NO_ROWS, Times
from .spellings import Texts, parts_of

_EPOCH = datetime.datetime(1970, 1, 1, tzinfo=datetime.timezone.utc)
NO_SUCH_TIME = "is not a time such as 2024-01-31 12:00:00.25, 31 Jan 2024 or 12:00"


class Parsed(NamedTuple):
    #: None if they are no times, or if most cannot be read.
    times: Times | None
    #: The rows whose text has figures, but is no time.
    unreadable: Integers = NO_ROWS
    #: The rows that would change if the day, and not the month, came first. Nothing shows which.
    ambiguous: Integers = NO_ROWS

    def fault(self, cells: Any, places: Callable[[Integers], str]) -> str:
        row = self.unreadable[:1] if self.unreadable.size else np.zeros(1, np.int64)
        text = as_texts(cells[row])[0].decode(errors="replace")
        return f"{places(row)}: {text[:40]!r} {NO_SUCH_TIME}"

    def doubt(self, cells: Any, places: Callable[[Integers], str], column: str) -> str:
        """Words for a warning, if some cannot be read."""
        if self.times is not None and not self.unreadable.size:
            return ""
        fault, others = self.fault(cells, places), self.unreadable.size - 1
        if self.times is None:
            return (
                f"{column} looks like times, but cannot be read ({fault}). So the "
                "rows are taken as they stand: evenly spaced, and the oldest first"
            )
        more = f" Nor can {others:,} more be read." if others else ""
        return f"{fault}.{more} The rows are kept, but their times are not checked"


def parsed(labels: Any, reading: str | None = None) -> Parsed:
    """Dates, text, periods, intervals, durations, another calendar's dates, or numbers."""
    array = as_array(labels)
    if array.ndim == 1 and array.dtype.kind in "OUTS":
        first = next((label for label in array if not is_missing(label)), None)
        if isinstance(first, (str, bytes)):
            return _from_text(as_texts(array), reading)
        try:
            array = _from_objects(array)
        except (AttributeError, IndexError, TypeError, ValueError, OverflowError):
            return Parsed(None)
    if array.ndim != 1 or array.dtype.kind not in "Mmiuf":
        return Parsed(None)
    if array.dtype.kind in "Mm":
        return Parsed(array.astype("M8[D]") if array.dtype in ("M8[Y]", "M8[M]") else array)
    dates = digits.as_dates(array)
    return Parsed(array if dates is None else dates[0])


def as_times(labels: Any) -> Times | None:
    """Dates or durations; of an index with several levels, the first level that holds them."""
    if getattr(labels, "nlevels", 1) > 1:
        levels = map(as_times, map(labels.get_level_values, range(labels.nlevels)))
        return next((times for times in levels if times is not None), None)
    times = None if labels is None else parsed(labels).times
    return times if times is not None and times.dtype.kind in "Mm" else None


def zone_of(labels: Any) -> Any:
    """That of the first label, which may be an item of any library's column."""
    first: Any = next(iter(() if labels is None else labels), None)
    return getattr(first.as_py() if hasattr(first, "as_py") else first, "tzinfo", None)


def has_zone(label: Any) -> bool:
    text = str(label)
    return "sign" in parts_of(text) or text.endswith(("Z", "UTC"))


def keys(*sides: Any) -> list[list[Any]]:
    """Labels in a form that pairs them: times of one sort match whatever their unit, zone or library."""
    each = (as_times(side) for side in sides if getattr(side, "nlevels", 1) == 1)
    times = [own for own in each if own is not None and own.size]
    if len(times) == len(sides) and any(hasattr(side[0], "calendar") for side in sides):
        return list(map(_spelt_dates, sides, times))
    if len(times) < len(sides) or len({own.dtype.kind for own in times}) > 1:
        return [np.asarray(side, object).tolist() for side in sides]
    if len(periods := [side for side in sides if type(side).__name__ == "PeriodIndex"]) == 1:
        return [_period_counts(*own, periods[0].freq) for own in zip(sides, times, strict=True)]
    return [own.astype(np.result_type(*times)).view(np.int64).tolist() for own in times]


def _spelt_dates(labels: Any, times: Times) -> list[str]:
    """Calendars agree on dates, but not on counts of days."""
    dates = labels if times.dtype.kind == "m" else times.astype("M8[us]").tolist()
    return [getattr(date, "isoformat", date.__repr__)() for date in dates]


def _period_counts(labels: Any, times: Times, frequency: Any) -> Any:
    """A date belongs to the period that holds it, by its own wall clock."""
    local = labels.tz_localize(None) if hasattr(labels, "tz") else times
    return sys.modules["pandas"].DatetimeIndex(local).to_period(frequency).asi8.tolist()


def joined(columns: Sequence[Any], marks: Sequence[bytes] = ()) -> Any:
    """The parts of a time from several columns as one text, each before its mark or a blank."""
    if len(columns) == 1:
        return columns[0]
    texts = list(map(as_texts, columns))
    parts = map(np.char.add, texts, marks or [b" "] * len(texts))
    is_empty = texts[0] == b""
    return np.where(is_empty, b"", np.char.strip(functools.reduce(np.char.add, parts)))


def as_texts(labels: Any) -> Texts:
    array = np.asarray(labels)
    if array.dtype.kind == "f" and not np.any(np.abs(array) > 1e18) and not np.any(array % 1 > 0):
        return np.where(np.isnan(array), b"", np.nan_to_num(array).astype(np.int64).astype("S"))
    if array.dtype.kind == "M" and np.all((array == array.astype("M8[D]")) | np.isnat(array)):
        array = array.astype("M8[D]")
    try:
        return np.asarray(array.astype(object) if array.dtype.kind == "T" else array, "S")
    except UnicodeEncodeError:
        return np.array([str(label).encode(errors="replace") for label in array])


def is_missing(label: Any) -> bool:
    return type(label).__name__ in ("NoneType", "NAType", "NaTType") or label != label


def as_array(labels: Any) -> NDArray[Any]:
    """A period or an interval stands at its start."""
    dtype = getattr(labels, "dtype", None)
    if type(dtype).__name__ == "IntervalDtype":
        return as_array(sys.modules["pandas"].IntervalIndex(labels).left)
    if type(dtype).__name__ == "PeriodDtype":
        labels = sys.modules["pandas"].PeriodIndex(labels).to_timestamp()
    elif getattr(dtype, "tz", None) is not None:
        labels = sys.modules["pandas"].DatetimeIndex(labels).tz_convert(None)
    return np.asarray(labels)


def _from_text(cells: Texts, reading: str | None) -> Parsed:
    times, ambiguous = written.read(cells, reading)
    unread = np.flatnonzero(np.isnat(times))
    if unread.size == cells.size:
        is_empty = np.isin(cells, [b"", b"None", b"<NA>"])
        with contextlib.suppress(ValueError):
            return parsed(np.where(is_empty, b"nan", cells).astype(float))
    unreadable = unread[[re.search(rb"\d", cell) is not None for cell in cells[unread].tolist()]]
    is_lost = unread.size == cells.size or 2 * unreadable.size > cells.size - unread.size
    return Parsed(None if is_lost else times, unreadable, ambiguous)


def _from_objects(labels: NDArray[Any]) -> Times:
    is_known = np.array([not is_missing(label) for label in labels])
    given = labels[is_known].tolist()
    first = given[0]
    if hasattr(first, "left") or hasattr(first, "to_timestamp"):
        starts = [own.left if hasattr(first, "left") else own.to_timestamp() for own in given]
        times = _from_objects(np.array(starts, object))
    elif hasattr(first, "calendar"):  # cftime's dates, which may be ones that NumPy lacks
        origin = first.replace(year=1970, month=1, day=1, hour=0, minute=0, second=0, microsecond=0)
        times = np.array([date - origin for date in given], "m8[us]")
    elif isinstance(first, datetime.time):
        times = written.read(as_texts(np.array(given, object)), None)[0]
    elif any(getattr(time, "tzinfo", None) is not None for time in given):
        # Between two times of one zone, Python subtracts what the wall clock shows.
        times = np.array([time - _EPOCH for time in given], "m8[us]").astype("M8[us]")
    elif isinstance(first, (datetime.timedelta, np.timedelta64)):
        times = np.array(given, "m8[us]")
    else:
        is_date = isinstance(first, (datetime.date, np.datetime64))
        times = np.array(given, "M8[us]" if is_date else np.longdouble)
    every = np.full(len(labels), "NaT" if times.dtype.kind in "Mm" else "nan", times.dtype)
    every[is_known] = times
    return every
