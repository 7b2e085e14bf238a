"""Dates and times of day as people write them, one cell at a time."""

from __future__ import annotations

import datetime
import functools
import re
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..._input.times import date_of
from ..._types import Doubles, Integers
from ..errors import FormatError, quoted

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
_DURATION = re.compile(
    r"(?:(\d{1,6}) days?,? )?(-?)(\d{1,6}):([0-5]\d)(?::([0-5]\d)(?:[.,](\d+))?)?", re.ASCII
)
_BASIC_ISO = re.compile(r"(\d{8})T(\d\d)(\d\d)(\d\d.*)", re.ASCII)
_CTIME = re.compile(r"(.*[a-z] +\d\d?) (\d\d?:\d\d\S*(?: \S+)?) (\d{4})", re.IGNORECASE | re.ASCII)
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
        r"(?P<name>[a-z]{3,9})\.?(?:[-/]| ?')(?P<y>\d\d)",
        r"(?P<y>\d{4})[-/m](?P<m>\d\d?)",
        r"(?P<m>\d\d?)[-/](?P<y>\d{4})",
        r"q(?P<q>[1-4])[-/ ](?P<y>\d{4})",
        r"(?P<y>\d{4})-?w(?P<week>\d\d)",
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
    if cell[8:9] == "T" and (basic := _BASIC_ISO.fullmatch(cell)):
        cell = basic.expand(r"\1T\2:\3:\4")
    has_clock = ":" in cell and len(cell) < 80
    if has_clock and (span := _DURATION.fullmatch(cell)):
        days, sign, hours, minutes, whole, part = span.groups("")
        seconds = 3600 * (24 * int(days or 0) + int(hours)) + 60 * int(minutes) + int(whole or 0)
        return Moment(None, int(f"{sign}1") * (seconds * SECOND + _fraction(part)))
    if has_clock and cell[0].isalpha() and (ctime := _CTIME.fullmatch(cell)):
        cell = f"{ctime[1]} {ctime[3]} {ctime[2]}"
    clock = _CLOCK.fullmatch(cell) if has_clock else None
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
    return Moment(date, seconds * SECOND + _fraction(clock["part"]))


def _fraction(digits: str | None) -> int:
    return (int((digits or "").ljust(10, "0")[:10]) + 5) // 10


def joined(columns: list[list[bytes]], form: bytes = b"") -> list[bytes]:
    """The parts of a time from several columns, as one cell."""
    if len(columns) == 1:
        return columns[0]
    rows = zip(*columns, strict=True)
    return [form % parts if form and any(parts) else b" ".join(parts).strip() for parts in rows]


def of_digits(numbers: Doubles) -> Doubles | None:
    """Days since 1970, if all are dates that are written as numbers in one way."""
    known = numbers[~np.isnan(numbers)]
    if not known.size or not 1 <= known.min() <= known.max() < 1e14:
        return None
    for part in (known[:: 1 + known.size // 64], known):  # a few rule out most columns
        days = next((own for own in map(_of_full_digits, _readings(part)) if own is not None), None)
        if days is None:
            return None
    result = np.full(numbers.shape, np.nan)
    result[~np.isnan(numbers)] = days
    return result


def _readings(numbers: Doubles) -> Iterator[Integers]:
    """As YYYYMMDDhhmmss."""
    whole = numbers.astype(np.int64)
    digits, parts = len(str(whole.max())), np.round((numbers - whole) * 10_000, 4)
    if np.any(parts % 1):
        return
    if parts.any():  # YYYY.MM or MM.YYYY
        last = parts.astype(np.int64)
        yield (
            whole * 10_000 + last + 1 if digits == 4 else last * 10_000 + whole * 100 + 1
        ) * 10**6
        return
    if digits % 2 == 0:
        yield (whole * 100 + 1) * 10**6 if digits == 6 else whole * 10 ** (14 - digits)
    if digits in (5, 6):  # YYMMDD
        yield (whole + np.where(whole < 690_000, 20, 19) * 10**6) * 10**6
    if digits in (7, 8):  # DDMMYYYY or MMDDYYYY
        first, second, year = whole // 10**6, whole // 10**4 % 100, whole % 10**4
        # If both give dates, each has at most twelve values: the months, beside a fixed day.
        orders = [(second, first), (first, second)][:: 1 if np.ptp(second) else -1]
        yield from ((year * 10**4 + a * 100 + b) * 10**6 for a, b in orders)


def _of_full_digits(full: Integers) -> Doubles | None:
    month, day, hour, minute, second = (full // 100**k % 100 for k in range(4, -1, -1))
    year, seconds = full // 10**10, 3600 * hour + 60 * minute + second
    is_likely = (year >= 1600) & (year < 2200) & (hour <= 24) & (minute < 60) & (second <= 60)
    days = date_of(year, month, day) if is_likely.all() else None
    return None if days is None else days.astype(np.int64) + seconds / 86_400


def are_since_1970(numbers: Doubles) -> bool:
    """In seconds or a thousandth part of them, and of recent decades."""
    return any(np.all((numbers > 6e8 * 1000**k) & (numbers < 4e9 * 1000**k)) for k in range(4))


def as_datetimes(days: Doubles) -> NDArray[Any]:
    return np.rint(days * 86_400e6).astype("M8[us]")


def required(cell: str) -> Moment:
    moment = split(cell)
    if moment is None or moment.date == (None, None):
        raise FormatError(
            f"{quoted(cell)} is not a time such as 2024-01-31 12:00:00.25, 31 Jan 2024 or 12:00"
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
    if "week" in parts:  # ISO's first week holds 4 January
        fourth = _days(year, 1, 4)
        monday = (
            None if fourth is None else fourth - (fourth + 3) % 7 + 7 * (int(parts["week"]) - 1)
        )
        return Date(monday, monday)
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
