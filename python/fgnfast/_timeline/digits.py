"""Dates that are written as numbers, such as 20240131."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._types import Integers
from .calendar import DAY, NO_TIME, Times, days_since_1970, full_year, monday_of

#: As strftime spells them. The first that fits every number counts.
_WHOLE_FORMS = (
    *("%Y%m", "%y%m%d", "%G%V", "%Y%m%d", "%d%m%Y", "%m%d%Y", "%Y%j"),
    *("%Y%m%d%H", "%Y%m%d%H%M", "%Y%m%d%H%M%S"),
)
_DECIMAL_FORMS = ("%Y.%m", "%m.%Y")
_WIDTHS = {"Y": 4, "G": 4, "j": 3}
_LIKELY_YEARS = range(1600, 2200)


def as_dates(numbers: NDArray[Any]) -> tuple[Times, str] | None:
    """The dates and their form, if all the numbers are dates in one form."""
    is_known = numbers == numbers
    known = numbers[is_known]
    if not known.size or not 1 <= known.min() <= known.max() < 1e14:
        return None
    is_whole = known.dtype.kind != "f" or not np.any(known % 1)
    if is_whole and known.max() <= 9999:
        return None
    forms = list(_WHOLE_FORMS if is_whole else _DECIMAL_FORMS)
    if is_whole and np.ptp(known // 10**4 % 100) == 0:
        # If both orders give dates, the part that stays the same is the day.
        forms.append(forms.pop(forms.index("%d%m%Y")))
    few = known[:: 1 + known.size // 64]  # which rule out most forms
    for form in forms:
        if _seconds(few, form) is not None and (seconds := _seconds(known, form)) is not None:
            dates = np.full(numbers.shape, NO_TIME)
            dates[is_known] = seconds
            return dates.view("M8[s]"), form
    return None


def units_a_day(numbers: NDArray[Any]) -> float | None:
    """If they count from 1970 to recent decades, in seconds or in a thousandth part of them."""
    low, high = numbers.min(), numbers.max()
    return next((DAY * 1e3**k for k in range(4) if 6e8 * 1e3**k < low <= high < 4e9 * 1e3**k), None)


def _seconds(numbers: NDArray[Any], form: str) -> Integers | None:
    scaled = numbers * 10 ** _WIDTHS.get(form[-1], 2) if "." in form else numbers
    rest = np.rint(scaled).astype(np.int64)
    if np.any(np.abs(scaled - rest) > 1e-4):
        return None
    part: dict[str, Any] = {"m": 1, "d": 1, "H": 0, "M": 0, "S": 0}
    for letter in filter(str.isalpha, reversed(form)):
        rest, part[letter] = np.divmod(rest, 10 ** _WIDTHS.get(letter, 2))
    year = full_year(part["y"]) if "y" in part else part["G" if "G" in part else "Y"]
    if rest.any() or int(year.min()) not in _LIKELY_YEARS or int(year.max()) not in _LIKELY_YEARS:
        return None
    if form[-1] in "jV" and year.min() == year.max():
        return None  # within one year they may as well be a counter
    if "V" in part:
        days = _weeks(year, part["V"])
    else:
        days = days_since_1970(year, part["m"], part.get("j", part["d"]), 12 if "j" in part else 1)
    is_sound = (days != NO_TIME) & (part["H"] <= 24) & (part["M"] < 60) & (part["S"] <= 60)
    return days * DAY + 3600 * part["H"] + 60 * part["M"] + part["S"] if is_sound.all() else None


def _weeks(year: Integers, week: Integers) -> Integers:
    """Countries number weeks in several ways, so a year has a week 0 or 53 if the column shows one."""
    years = year - year.min()
    has_0, has_52, has_53 = (np.bincount(years, week == k) > 0 for k in (0, 52, 53))
    # The days of a week 0 are taken from the year before.
    lasts = 51 + (has_52 | has_53 | ~np.append(has_0[1:], False)) + has_53
    count = (np.cumsum(lasts + has_0) - lasts)[years] + week - has_0[0]
    return np.where(week <= 53, monday_of(year.min(), 0) + 7 * count, NO_TIME)
