"""Dates and times of day as people write them, one cell at a time."""

from __future__ import annotations

import datetime
import functools
import re
from typing import NamedTuple

from .errors import FormatError

SECOND = 10**9
DAY = 86_400 * SECOND
_EPOCH = datetime.date(1970, 1, 1).toordinal()
_MONTH_NAMES = (
    "january",
    "february",
    "march",
    "april",
    "may",
    "june",
    "july",
    "august",
    "september",
    "october",
    "november",
    "december",
)
_MONTHS = {name[:size]: number for number, name in enumerate(_MONTH_NAMES, 1) for size in (3, 4, 9)}
_CLOCK = re.compile(
    r"(?:(?P<date>.*?\S)(?:T|_|(?<=/\d{4}):|,? +))??(?P<h>\d\d?):(?P<m>\d\d)(?::(?P<s>\d\d)(?:[.,](?P<part>\d+))?)?"
    r" ?(?P<half>[ap]\.?m\.?)? ?(?:(?P<offset>[+-]\d\d(?::?\d\d)?)|(?P<zone>[a-z]{1,5}))?",
    re.IGNORECASE | re.ASCII,
)
_DATES = [
    re.compile(
        rf"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? +)?{pattern}", re.IGNORECASE | re.ASCII
    )
    for pattern in (
        r"(?P<y>\d{4})([-/.])(?P<m>\d\d?)\2(?P<d>\d\d?)",
        r"(?P<d>\d\d?)\. ?(?P<m>\d\d?)\. ?(?P<y>\d{4}|\d\d)",  # dots put the day first
        r"(?P<a>\d\d?)([-/])(?P<b>\d\d?)\2(?P<y>\d{4}|\d\d)",
        r"(?P<d>\d\d?)(?:st|nd|rd|th|\.)?[-/ ]?(?P<name>[a-z]{3,9})\.?[-/, ]*(?P<y>\d{4}|\d\d)",
        r"(?P<name>[a-z]{3,9})\.?[-/ ]+(?P<d>\d\d?)(?:st|nd|rd|th)?[-/, ]+(?P<y>\d{4}|\d\d)",
        r"(?P<y>\d{4})[-/ ](?P<name>[a-z]{3,9})(?:[-/ ](?P<d>\d\d?))?",
        r"(?P<name>[a-z]{3,9})\.?[-/ ](?P<y>\d{4})",
        r"(?P<y>\d{4})[-/m](?P<m>\d\d?)",
        r"(?P<y>\d{4})[- ]?q(?P<q>[1-4])",
        r"(?P<y>[12]\d{3})(?P<m>[01]\d)(?P<d>[0-3]\d)",
    )
]


class Date(NamedTuple):
    """Days since 1970 if the day, or the month, is written first; None if that gives no date."""

    day_first: int | None
    month_first: int | None


class Moment(NamedTuple):
    date: Date | None
    #: Since midnight, less any offset from UTC.
    nanoseconds: int


def split(cell: str) -> Moment | None:
    """None if the cell has no known spelling. A zone's name, unlike an offset, changes nothing."""
    clock = _CLOCK.fullmatch(cell) if ":" in cell and len(cell) < 80 else None
    written = cell if clock is None else clock["date"]
    date = None if written is None else _date(written)
    if written is not None and date is None:
        return None
    if clock is None:
        return Moment(date, 0)
    hour, minute, second = int(clock["h"]), int(clock["m"]), int(clock["s"] or 0)
    if hour > (12 if clock["half"] else 24) or minute > 59 or second > 60:
        return None
    if clock["half"]:
        hour = hour % 12 + 12 * (clock["half"][0] in "pP")
    seconds = 3600 * hour + 60 * minute + second
    if offset := (clock["offset"] or "").replace(":", ""):
        seconds -= int(f"{offset[0]}1") * (3600 * int(offset[1:3]) + 60 * int(offset[3:] or 0))
    return Moment(
        date, seconds * SECOND + (int((clock["part"] or "").ljust(10, "0")[:10]) + 5) // 10
    )


def required(cell: str) -> Moment:
    moment = split(cell)
    if moment is None or moment.date == (None, None):
        raise FormatError(
            f"{cell!r:.40} is not a time such as 2024-01-31 12:00:00.25, 31 Jan 2024 or 12:00"
        )
    return moment


@functools.lru_cache(maxsize=64)
def _date(text: str) -> Date | None:
    match = (
        next(filter(None, (pattern.fullmatch(text) for pattern in _DATES)), None)
        if len(text) < 40
        else None
    )
    if match is None:
        return None
    parts = {name: value for name, value in match.groupdict().items() if value}
    year = int(parts["y"])
    if len(parts["y"]) == 2:  # as in POSIX
        year += 2000 if year < 69 else 1900
    if "a" in parts:
        first, second = int(parts["a"]), int(parts["b"])
        return Date(_days(year, second, first), _days(year, first, second))
    if "name" in parts and parts["name"].lower() not in _MONTHS:
        return None
    month = (
        _MONTHS[parts["name"].lower()]
        if "name" in parts
        else int(parts.get("m") or 3 * int(parts["q"]) - 2)
    )
    days = _days(year, month, int(parts.get("d", 1)))
    return Date(days, days)


def _days(year: int, month: int, day: int) -> int | None:
    try:
        return datetime.date(year, month, day).toordinal() - _EPOCH
    except ValueError:
        return None
