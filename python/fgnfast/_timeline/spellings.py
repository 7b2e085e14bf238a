"""Dates and times of day as people write them, a whole column at a time.

A cell's shape is its text with every digit 0. A column has few shapes, so a pattern is matched once
for each, and its groups say at which places the digits of all those cells stand.
"""

from __future__ import annotations

import functools
import re
import unicodedata
from collections.abc import Iterator
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from .._types import Integers
from .calendar import DAY, MONTHS, NO_TIME, days_since_1970, full_year, monday_of

Texts: TypeAlias = NDArray[np.bytes_]

#: The ways to read a cell that does not say. The last is 09MAR01 as in 2009, and 12:34 as mm:ss.
READINGS = ("dmy", "mdy", "other")

AS_SHAPE = bytes.maketrans(b"123456789", b"0" * 9).lower()
_CLOCK = (
    r"(?P<hour>00?)(?::?(?P<minute>00|(?<=:)0)(?::?(?P<second>00)(?:[.,](?P<part>0+))?)?)?"
    r"(?: ?(?P<half>[ap])\.?m\.?)?(?: ?[a-z]{1,5})?"
    r"(?: ?(?P<sign>[+-])(?P<zone_hour>00):?(?P<zone_minute>00)?)?"
)
_WEEKDAY = r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? +)?"
_NAME, _YEAR = rf"(?P<name>{'|'.join(MONTHS)})\.?", r"(?P<year>0000|00)"
_DATES = (
    r"(?P<year>0000)([-/.])(?P<month>00?)\2(?P<day>00?)",
    r"(?P<day>00?)\. ?(?P<month>00?)\. ?" + _YEAR,  # dots put the day first
    r"(?P<day>00?)(?P<either>[-/])(?P<month>00?)(?P=either)" + _YEAR,
    rf"(?P<day>00?)(?:st|nd|rd|th|\.)?[-/ ]?{_NAME}[-/, ]*{_YEAR}",
    rf"{_NAME}[-/ ]+(?P<day>00?)(?:st|nd|rd|th)?[-/, ]+{_YEAR}",
    rf"(?P<year>0000)[-/ ]?{_NAME}(?:[-/ ]?(?P<day>00?))?",
    rf"{_NAME}(?:[-/]| ?'| (?=0000)){_YEAR}",
    r"(?P<year>0000)[-/m](?P<month>00?)",
    r"(?P<month>00?)[-/](?P<year>0000)",
    r"q(?P<quarter>0)[-/ ](?P<year>0000)",
    r"(?P<year>0000)[- ]?q(?P<quarter>0)",
    r"(?P<year>0000)-?w(?P<week>00)",
    r"(?P<year>0000)(?:d|-(?=000))(?P<yearday>0{1,3})",
    r"(?P<year>0000)(?P<month>00)(?P<day>00)(?=[t_ ])",
)
_PATTERNS = (
    r"(?:(?P<days>0{1,6}) days?,? )?(?P<minus>-)?(?P<hour>0{1,6}):(?P<minute>00)"
    r"(?::(?P<second>00))?(?:[.,](?P<part>0+))?",
    r"(?P<minus>-)?p(?P<days>0{1,6})dt(?P<hour>00?)h(?P<minute>00?)m(?P<second>00?)(?:\.(?P<part>0+))?s",
    rf"(?=00?:){_CLOCK}",
    rf"{_WEEKDAY}{_NAME} +(?P<day>00?) (?=00?:){_CLOCK} (?P<year>0000)",  # as ctime writes it
    *(rf"{_WEEKDAY}{date}(?:(?:t|_|(?<=/0000):|,? +){_CLOCK})?" for date in _DATES),
)


class Stamps(NamedTuple):
    #: Since 1970 or since midnight, with a row for each reading; NO_TIME where that gives none.
    #: An offset from UTC is taken off, and a zone's name changes nothing.
    seconds: Integers
    nanoseconds: Integers
    has_date: NDArray[np.bool_]
    #: Some cell, such as 12:34.5, can only be minutes and seconds.
    is_in_minutes: bool


def parts_of(cell: str) -> dict[str, str]:
    """The names of the parts that a cell has, such as "year" and "hour". Empty if it is no time."""
    form = _form(cell.encode(errors="replace").translate(AS_SHAPE))
    return {name: own for name, own in form.groupdict().items() if own} if form else {}


def split(cells: Texts) -> Stamps:
    if not cells.tobytes().isascii():  # wide digits, long dashes and special spaces
        texts = (unicodedata.normalize("NFKC", own.decode(errors="replace")) for own in cells)
        cells = np.array([own.replace("\u2013", "-").encode("ascii", "replace") for own in texts])
    letters = np.frombuffer(cells.tobytes(), np.uint8).reshape(cells.size, cells.itemsize)
    seconds = np.full((len(READINGS), cells.size), NO_TIME)
    nanoseconds, has_date = np.zeros(cells.size, np.int64), np.zeros(cells.size, bool)
    is_in_minutes = False
    for shape, rows in _by_shape(cells):
        if form := _form(shape):
            field = _Fields(form, letters[rows])
            for reading, own in enumerate(field.readings()):
                seconds[reading, rows] = own
            nanoseconds[rows], has_date[rows] = field.fraction(), "year" in field
            is_in_minutes |= "part" in field and "second" not in field
    return Stamps(seconds, nanoseconds, has_date, is_in_minutes)


@functools.lru_cache(maxsize=1024)
def _form(shape: bytes) -> re.Match[str] | None:
    if len(shape) > 80 or b"0" not in shape:
        return None
    text = shape.decode("latin-1")
    return next(filter(None, (re.fullmatch(rf"\s*{own}\s*", text) for own in _PATTERNS)), None)


def _by_shape(cells: Texts) -> Iterator[tuple[bytes, Any]]:
    every = cells.tobytes().translate(AS_SHAPE)
    shapes = np.frombuffer(every, cells.dtype)
    if every == every[: cells.itemsize] * cells.size:
        return ((shape, slice(None)) for shape in shapes[:1])
    # Few bits sort fastest. Two shapes with one hash are still told apart, in more groups.
    return ((shapes[rows[0]], rows) for rows in equal_rows(shapes, np.uint16))


def equal_rows(cells: Texts, hashes: type[np.unsignedinteger[Any]] = np.uint64) -> list[Integers]:
    """The rows of each distinct text. Sorting hashes is several times as fast as sorting text."""
    mixed = np.zeros(cells.size, np.uint64)
    padded = cells.astype(f"S{-cells.itemsize % 8 + cells.itemsize}")
    for word in padded.view(np.uint64).reshape(cells.size, -1).T:
        mixed = (mixed ^ word) * np.uint64(0x9E3779B97F4A7C15)
        mixed ^= mixed >> np.uint64(32)
    order = np.argsort(mixed.astype(hashes), kind="stable")
    return np.split(order, 1 + np.flatnonzero(cells[order[1:]] != cells[order[:-1]]))


class _Fields:
    """The parts of all the cells of one shape, as numbers."""

    def __init__(self, form: re.Match[str], letters: NDArray[np.uint8]) -> None:
        self._form, self._letters = form, letters
        self._texts = {name: own for name, own in form.groupdict().items() if own}

    def __contains__(self, name: str) -> bool:
        return name in self._texts

    def number(self, name: str, otherwise: int = 0) -> Any:
        if name not in self:
            return otherwise
        number = np.zeros(len(self._letters), np.int64)
        for place in range(*self._form.span(name))[:10]:
            number *= 10
            number += self._letters[:, place] - ord("0")
        return number

    def fraction(self) -> Any:
        """In nanoseconds, with the sign of the whole."""
        tenths = self.number("part") * 10 ** max(0, 10 - len(self._texts.get("part", "")))
        return (tenths + 5) // 10 * (-1 if "minus" in self else 1)

    def readings(self) -> list[Any]:
        hour, minute, second = map(self.number, ("hour", "minute", "second"))
        is_sound = (minute < 60) & (second <= 60)
        if "minus" in self._form.re.groupindex:  # a duration, or a bare time of day
            hour = hour + 24 * self.number("days")
            usual, in_minutes = 3600 * hour + 60 * minute + second, 60 * hour + minute
            other = usual if "second" in self else in_minutes
            each = [other if "part" in self else usual] * 2 + [other]
            return [np.where(is_sound, -own if "minus" in self else own, NO_TIME) for own in each]
        is_sound = is_sound & (hour <= (12 if "half" in self else 24))
        hour = hour % 12 + 12 * (self._texts["half"] == "p") if "half" in self else hour
        ahead = 3600 * self.number("zone_hour") + 60 * self.number("zone_minute")
        clock = 3600 * hour + 60 * minute + second
        clock = clock + ahead if self._texts.get("sign") == "-" else clock - ahead
        days = self._days()
        each = [np.where(is_sound & (own != NO_TIME), own * DAY + clock, NO_TIME) for own in days]
        return each * (len(READINGS) // len(each))

    def _days(self) -> list[Any]:
        """One entry if the readings agree."""
        if "year" not in self:
            return [0]
        year, day, month = self.number("year"), self.number("day", 1), self.number("month", 1)
        if "week" in self:
            return [monday_of(year, self.number("week"))]
        if "yearday" in self:
            return [days_since_1970(year, 1, self.number("yearday"), months=12)]
        month = 3 * self.number("quarter") - 2 if "quarter" in self else month
        month = MONTHS[self._texts["name"]] if "name" in self else month
        is_short = len(self._texts["year"]) == 2
        full = full_year(year) if is_short else year
        dmy = days_since_1970(full, month, day)
        mdy = days_since_1970(full, day, month) if "either" in self else dmy
        may_swap = is_short and "day" in self and self._form.start("day") == 0
        ymd = days_since_1970(full_year(day), month, year) if may_swap else dmy
        return [dmy] if dmy is mdy is ymd else [dmy, mdy, ymd]
