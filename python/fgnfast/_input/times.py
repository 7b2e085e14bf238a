"""Labels that say when: dates, periods and durations, from any library."""

from __future__ import annotations

import datetime
import re
import sys
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from .._types import Doubles, Integers

#: datetime64 in UTC, or timedelta64. NaT stands where a label is missing.
Times: TypeAlias = NDArray[Any]
ONE_DAY = np.timedelta64(1, "D")

# A year and a month alone could be a sample's name, unless the year is a likely one.
_ISO_DATE = re.compile(
    r"(1[5-9]|2[0-2])\d\d-\d\d|\d{4}-\d\d-\d\d([T ][\d:.]+(?P<zone>Z|[+-][\d:]+)?)?"
)
_OTHER_DATE = re.compile(
    r"(\d{4}|\d\d?)([/.-])(\d\d?)\2(\d{4}|\d\d?)(?: (\d\d?):(\d\d)(?::(\d\d))?)?"
)
_EPOCH = datetime.datetime(1970, 1, 1, tzinfo=datetime.timezone.utc)


def is_dated(labels: Any) -> bool:
    """By the first few, since labels that are objects or text are slow to convert."""
    if labels is None or getattr(getattr(labels, "dtype", None), "kind", "O") in "iufb":
        return False
    return as_times(getattr(labels, "iloc", labels)[:16]) is not None


def as_times(labels: Any) -> Times | None:
    """None for labels of any other sort, numbers among them. A period stands at its start."""
    dtype = getattr(labels, "dtype", None)
    if labels is None or getattr(dtype, "kind", "O") in "iufb":
        return None
    if getattr(labels, "nlevels", 1) > 1:
        levels = (as_times(labels.get_level_values(level)) for level in range(labels.nlevels))
        return next((times for times in levels if times is not None), None)
    if type(dtype).__name__ == "PeriodDtype":
        labels = sys.modules["pandas"].PeriodIndex(labels).to_timestamp()
    elif getattr(dtype, "tz", None) is not None:
        labels = sys.modules["pandas"].DatetimeIndex(labels).tz_convert(None)
    array = np.asarray(labels)
    if array.dtype.kind in "Mm":
        return array.astype("M8[D]") if array.dtype in ("M8[Y]", "M8[M]") else array
    return _from_objects(array) if array.dtype.kind in "OUT" and array.ndim == 1 else None


def _from_objects(labels: NDArray[Any]) -> Times | None:
    first = next((label for label in labels if not _is_missing(label)), None)
    text = _ISO_DATE.fullmatch(first) if isinstance(first, str) else None
    is_text = text or (isinstance(first, str) and _OTHER_DATE.fullmatch(first))
    is_period = hasattr(first, "to_timestamp")
    if not (is_text or is_period or hasattr(first, "timetuple") or hasattr(first, "total_seconds")):
        return None
    known = np.array([not _is_missing(label) for label in labels])
    try:
        given = labels[known].tolist()
        is_zoned = bool(text and text["zone"])
        times = _from_other_text(given) if is_text and not text else _from_known(given, is_zoned)
    except (AttributeError, TypeError, ValueError, OverflowError):
        return None
    every = np.full(len(labels), "NaT", times.dtype)
    every[known] = times
    return every


def _from_known(labels: list[Any], is_zoned_text: bool) -> Times:
    if is_zoned_text:
        labels = [datetime.datetime.fromisoformat(text.replace("Z", "+00:00")) for text in labels]
    first = labels[0]
    if hasattr(first, "to_timestamp"):
        labels = [period.to_timestamp() for period in labels]
    elif hasattr(first, "calendar"):  # cftime's dates, which may be ones that NumPy lacks
        origin = first.replace(year=1970, month=1, day=1, hour=0, minute=0, second=0, microsecond=0)
        labels = [date - origin for date in labels]
    elif getattr(first, "tzinfo", None) is not None:
        # Between two times of one zone, Python subtracts what the wall clock shows.
        return np.array([time - _EPOCH for time in labels], "m8[us]").astype("M8[us]")
    elif any(getattr(time, "tzinfo", None) is not None for time in labels):
        raise TypeError("only some have a zone")
    return np.array(labels, "m8[us]" if isinstance(labels[0], datetime.timedelta) else "M8[us]")


def _from_other_text(labels: list[str]) -> Times:
    """Such as 2024/01/31 or 31.1.2024 9:30. Of day first and month first, the steadier counts."""
    matches: list[Any] = list(map(_OTHER_DATE.fullmatch, labels))
    parts = np.array([match.groups("0") for match in matches])
    a, b, c, hour, minute, second = parts[:, [0, 2, 3, 4, 5, 6]].astype(np.int64).T
    clock = (3600 * hour + 60 * minute + second).astype("m8[s]")
    orders = [order for order in ((a, b, c), (c, a, b), (c, b, a)) if order[0].min() > 999]
    readings = [dates + clock for order in orders if (dates := date_of(*order)) is not None]

    def unsteadiness(times: Times) -> float:
        spans = np.abs(np.diff(times).astype(float))
        return float(spans.max() / max(1.0, float(np.median(spans)))) if spans.size else 0

    return np.asarray(min(readings, key=unsteadiness))


def date_of(year: Integers, month: Integers, day: Integers) -> Times | None:
    """None unless every one exists."""
    months = (12 * (year - 1970) + month - 1).astype("M8[M]")
    dates: Times = months.astype("M8[D]") + (day - 1) * ONE_DAY
    return (
        dates if np.all((month >= 1) & (month <= 12) & (dates.astype("M8[M]") == months)) else None
    )


def _is_missing(label: Any) -> bool:
    return (
        label is None
        or type(label).__name__ in ("NAType", "NaTType")
        or (isinstance(label, float) and label != label)
    )


def first_step_back(times: NDArray[Any]) -> tuple[int | None, bool]:
    """The place of the first time that is before the last known one, and whether any is after."""
    if np.all(times[1:] >= times[:-1]):
        return None, True
    places = np.flatnonzero(times == times)
    known = times[places]
    falls = np.flatnonzero(known[1:] < known[:-1])
    return int(places[falls[0] + 1]) if falls.size else None, bool(np.any(known[1:] > known[:-1]))


def as_days(times: Times) -> Doubles:
    """Since 1970, or of durations."""
    days: Doubles = (times - np.zeros((), times.dtype)) / ONE_DAY
    return days


def days_since_first(times: Times) -> Doubles:
    days: Doubles = (times - times[:1]) / ONE_DAY
    return days
