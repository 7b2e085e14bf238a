"""Arithmetic on days, for whole arrays."""

from __future__ import annotations

import functools
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from .._types import Doubles, Integers

#: datetime64 in UTC, timedelta64, or numbers in a unit of their own. NaT or NaN is no time.
Times: TypeAlias = NDArray[Any]
ONE_DAY = np.timedelta64(1, "D")
#: In seconds.
DAY = 86_400
#: NaT, as a whole number.
NO_TIME = -(2**63)

_NAMES = "january february march april may june july august september october november december"
MONTHS = {name[:size]: k for k, name in enumerate(_NAMES.split(), 1) for size in (3, 4, 9)}
_OLDER_UNITS = {"H": "h", "T": "m", "min": "m", "S": "s", "L": "ms", "U": "us", "N": "ns"}
NO_ROWS: Integers = np.empty(0, np.int64)


@functools.cache
def _first_days() -> Integers:
    """Of each month from the year 0 on. NumPy's own cast of months is several times as slow."""
    return np.arange("0000", "10002", dtype="M8[M]").astype("M8[D]").view(np.int64)


def days_since_1970(year: Any, month: Any, day: Any, months: int = 1) -> Integers:
    """NO_TIME where there is no such day within so many months."""
    count = 12 * year + month - 1
    days = _first_days().take(count, mode="clip") + (day - 1)
    is_inside = (day >= 1) & (days < _first_days().take(count + months, mode="clip"))
    return np.where(is_inside & (month >= 1) & (month <= 12), days, NO_TIME)


def monday_of(year: Any, week: Any) -> Integers:
    """ISO's first week holds 4 January."""
    fourth = days_since_1970(year, 1, 4)
    return np.where(week <= 53, fourth - (fourth + 3) % 7 + 7 * (week - 1), NO_TIME)


def full_year(short: Any) -> Any:
    """Two digits mean 1969 to 2068, as in POSIX."""
    return short + np.where(short < 69, 2000, 1900)


def as_days(times: Times) -> Doubles:
    """Since 1970, or of durations."""
    days: Doubles = (times - np.zeros((), times.dtype)) / ONE_DAY
    return days


def as_datetimes(days: Doubles) -> Times:
    return np.rint(days * (DAY * 1e6)).astype("M8[us]")


def elapsed(times: Times) -> Doubles:
    """Since the earliest, in days or in the numbers' own unit. No digit is lost to their size."""
    since: Any = times - np.fmin.reduce(times) if times.size else np.empty(0)
    return np.asarray(since / ONE_DAY if since.dtype.kind == "m" else since, np.float64)


def start_of_periods(counts: Integers, frequency: str) -> Times:
    """pandas counts periods from the one that holds the start of 1970. "Q-MAR" ends years in March."""
    unit, _, last = frequency.lstrip("0123456789").partition("-")
    if unit == "W":
        end = (("MON", "TUE", "WED", "THU", "FRI", "SAT", "SUN").index(last or "SUN") + 1) % 7
        return (7 * counts + end - 10).astype("M8[D]")
    if unit == "B":
        return np.asarray(np.busday_offset(np.zeros(1, "M8[D]"), counts))
    if months := {"M": 1, "Q": 3, "Y": 12, "A": 12}.get(unit):
        return (months * counts + MONTHS.get(last.lower(), 12) - 12).astype("M8[M]").astype("M8[D]")
    unit = _OLDER_UNITS.get(unit, unit)
    return counts.astype(f"M8[{unit}]").astype("M8[ns]" if unit == "ns" else "M8[us]")
