"""Periods, in points and in the data's own unit of time."""

from __future__ import annotations

import datetime
import math
import re
from typing import Any, TypeAlias

import numpy as np

from .._wording import option

#: In points, or as a span of time: a timedelta of any library, or text such as "20s" or "3 days".
Period: TypeAlias = float | str | datetime.timedelta | np.timedelta64 | None

_SECONDS = {"ms": 1e-3, "s": 1, "min": 60, "h": 3600, "days": 86400, "years": 365.25 * 86400}
_SPELLINGS = {
    **_SECONDS,
    **{"millisecond": 1e-3, "sec": 1, "second": 1, "minute": 60, "hour": 3600},
    **dict.fromkeys(("d", "day"), 86400),
    **dict.fromkeys(("w", "week"), 7 * 86400),
    **dict.fromkeys(("y", "year"), _SECONDS["years"]),
    "month": _SECONDS["years"] / 12,
}
_CALENDAR_UNITS = {"Y": "year", "M": "month"}
_SPAN = re.compile(r"\s*(\d*\.?\d+(?:e[+-]?\d+)?)\s*([a-z]*)\s*")
# Weekends that are left out stretch the mean step by 1.45. Nights stretch it by more, and a
# period in time then means nothing.
_MOST_STRETCH = 1.6
# A weekend with holidays. A longer hole leaves the periods on either side of it as they are.
_LONGEST_BREAK = 5


def step_of(times: Any) -> float | None:
    """The seconds from point to point, if the times are about evenly spaced."""
    if times is None or len(times) < 2 or times.dtype.kind not in "Mm":
        return None
    steps = np.diff(times) / np.timedelta64(1, "s")
    usual = np.median(steps)
    if not 0 < steps.mean() < _MOST_STRETCH * usual:
        return None
    return float(steps[steps <= _LONGEST_BREAK * usual].mean())


def in_points(periods: Any, step: float | None) -> tuple[float | None, float | None]:
    if periods is None:
        return None, None
    if isinstance(periods, str) or np.shape(np.asarray(periods, object)) != (2,):
        raise ValueError(f"periods must be a pair, the shortest and the longest, got {periods!r}")
    shortest, longest = (_one_in_points(period, step) for period in periods)
    return shortest, longest


def _one_in_points(period: Any, step: float | None) -> float | None:
    if period is None:
        return None
    amount, is_time = amount_of(period)
    if not amount > 0:
        raise ValueError(f"a period must be positive, got {period!r}")
    if not is_time:
        return amount
    if step is None:
        raise ValueError(
            f"the series has no evenly spaced times, so {option('periods')} must be in points"
        )
    return amount / step


def is_span(period: Any) -> bool:
    try:
        return amount_of(period)[1]
    except ValueError:
        return False


def amount_of(period: Any) -> tuple[float, bool]:
    """A plain number, or else seconds."""
    if isinstance(period, datetime.timedelta):
        return period.total_seconds(), True
    if isinstance(period, np.timedelta64):
        if size := _CALENDAR_UNITS.get(np.datetime_data(period.dtype)[0]):
            return float(period.astype(np.int64)) * _SPELLINGS[size], True
        return float(period / np.timedelta64(1, "s")), True
    if isinstance(period, (int, float, np.integer, np.floating)) and not isinstance(period, bool):
        return float(period), False
    if isinstance(period, str) and (span := _SPAN.fullmatch(period.lower())):
        if not (word := span[2]):
            return float(span[1]), False
        if seconds := _SPELLINGS.get(word, _SPELLINGS.get(word.removesuffix("s"))):
            return float(span[1]) * seconds, True
    raise ValueError(
        f'a period must be a number, or a time such as "20s", "5min" or "3months", got {period!r}'
    )


def unit_for(points: float, step: float | None) -> tuple[str, float]:
    """The largest unit of which this period holds two, and how many of it a point is."""
    if step is None:
        return "points", 1.0
    seconds = points * step
    finest = "s" if seconds >= 0.995 else "ms"  # "24 h" reads well, but "1,000 ms" does not
    name = next((u for u in reversed(_SECONDS) if seconds >= 1.999 * _SECONDS[u] > 1), finest)
    return name, step / _SECONDS[name]


def in_words(points: float, step: float | None, digits: int = 2) -> str:
    """Such as "50 points", or "2.5 days"."""
    name, size = unit_for(points, step)
    amount = points * size
    places = digits - 1 - math.floor(math.log10(amount))
    text = f"{round(amount, places):,.{max(places, 0)}f}"
    return f"{text.rstrip('0').rstrip('.') if '.' in text else text} {name}"


def between(periods: tuple[float, float], step: float | None) -> str:
    """Such as "2 to 50 points"."""
    shortest, longest = (in_words(period, step) for period in periods)
    return f"{shortest.removesuffix(' ' + longest.split()[-1])} to {longest}"
