"""Which columns of a table say when each row is."""

from __future__ import annotations

import functools
import re
from collections.abc import Collection, Sequence
from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from .._types import Doubles
from . import digits, origins
from .calendar import elapsed
from .schedule import FEWEST_STEPS
from .spellings import parts_of
from .timeline import Grounds, Timeline

#: A "measure" is a number with a mark or a unit, such as <0.5 or 1.2K, which someone may mean.
Kind: TypeAlias = Literal["number", "measure", "time", "duration", "text", "empty"]

#: Columns are judged by their first rows, and times are sought among the first and the last columns.
SAMPLE_ROWS, FIRST_COLUMNS, _LAST_COLUMNS = 300, 200, 8


def words(alternatives: str) -> re.Pattern[str]:
    return re.compile(rf"(?<![a-z])({alternatives})(?![a-z])")


TIME_NAME = words("t|ts|time|times|timestamp|datetime|epoch|seconds|arrival")
NOT_A_TIME = re.compile(r"delta|inter.?arrival|to live|zone")
_ORDER_NAME = words("date|frame|step|(dec)?year|yr|index|yyyy(mm|ww)?[dh]*|m?jd|secs?")
_CALENDAR_NAME = words("date|time|timestamp|datetime|month|week|quarter|period|elapsed")
_AGE_NAME = words("age|depth|ka|kyr")
_IN_MINUTES = words(r"m+(in)?:s+(ec)?")
_YEARS, _MONTHS = "year|yr|yyyy|yy|#yy|year_nu|jahr", "month|mon|mnth|mo|mm|month_nu|monat"
_DAYS, _HOURS = "day|dy|dd|day_nu|tag", "hour|hr|hh"
#: The names of the parts of a date in columns of their own, and the mark that joins each to the next.
_PARTS = (
    {_YEARS: b"-", _MONTHS: b"-", _DAYS: b" ", _HOURS: b":", "minute|min|mm": b""},
    {_YEARS: b"q", "quarter|qtr": b""},
    {_YEARS: b"d", "doy|yday|day of year|day_of_year|dayofyear": b""},
)
_YEAR = re.compile(r"\b(1[6-9]|20)\d\d\b")
_PLAIN_NUMBER = re.compile(r"[+-]?\d+([.,]\d*)?([eE][+-]?\d+)?")


class Column:
    """Of a file or a container. Its kind and its sample may be worked out when first asked for."""

    name: str
    kind: Kind
    #: Its first cells, as they would be written.
    sample: Sequence[str]
    unit = ""
    #: It is an index, which labels the rows and never holds values.
    is_label = False

    @property
    def is_dated(self) -> bool:
        return self.kind in ("time", "duration")

    @functools.cached_property
    def title(self) -> str:
        """Its name and unit, as words in lower case."""
        return re.sub(r"(?<=[a-z])(?=[A-Z])", " ", f"{self.name} {self.unit}").casefold().strip()

    @functools.cached_property
    def numbers(self) -> Doubles:
        """Those of its sample."""
        plain = filter(_PLAIN_NUMBER.fullmatch, self.sample)
        return np.array([float(text.replace(",", ".")) for text in plain]).clip(-1e300, 1e300)


class Timing(NamedTuple):
    """The columns that say when: one, or the parts of a date and a time."""

    columns: Sequence[int] = ()
    grounds: Grounds = "sure"
    #: What follows each part, if not a blank.
    marks: Sequence[bytes] = ()
    #: Another column of dates, which tells another story and has as good a claim.
    rival: int | None = None

    def doubt(self, columns: Sequence[Column]) -> str:
        if self.rival is None:
            return ""
        first, other = (repr(columns[c].name or c + 1) for c in (self.columns[0], self.rival))
        return f"the columns {first} and {other} hold different dates, and the first is taken for the times"


def find_times(
    columns: Sequence[Column], taken: Collection[int] = (), may_be_values: bool = False
) -> Timing:
    """`may_be_values` says that nobody has chosen the values, so a name alone proves too little."""
    every = range(len(columns))
    sought = [*every[:FIRST_COLUMNS], *every[FIRST_COLUMNS:][-_LAST_COLUMNS:]]
    free = {c: columns[c] for c in sought if c not in taken}
    if dated := [c for c, own in free.items() if own.is_dated]:
        timing = _among_dates(columns, dated)
        return timing._replace(columns=_with_hour(free, timing.columns))
    if (parts := _calendar_parts(free)).columns:
        return parts
    numeric = {c: own for c, own in free.items() if own.kind == "number"}
    numeric = {c: own for c, own in numeric.items() if not NOT_A_TIME.search(own.title)}
    for name in (TIME_NAME, _ORDER_NAME):
        for c, own in numeric.items():
            if name.search(own.title) and _is_believed(own, name, may_be_values):
                return Timing([c])
    for c, own in free.items():
        if own.kind in ("text", "measure") and _looks_dated(own):
            return Timing([c])  # it cannot be read, and that will be said
    ages = [c for c, own in numeric.items() if _AGE_NAME.search(own.title)]
    guesses = [*ages, *list(numeric)[:1], *(c for c, own in numeric.items() if own.is_label)]
    for c in guesses:
        first = numeric[c].numbers
        if first.size > FEWEST_STEPS and np.ptp(first) > 0:
            if digits.as_dates(first) or (_one_way(first) == 1 and digits.units_a_day(first)):
                return Timing([c])
            if numeric[c].is_label:
                return Timing([c], "label")
            is_likely = c in ages or c == 0 or not Timeline(first).is_uneven
            if is_likely and not may_be_values and _one_way(first) == 1:
                return Timing([c], "guess")
    return Timing()


def _among_dates(columns: Sequence[Column], dated: list[int]) -> Timing:
    """An index, or a plain name, settles which it is. Dates that never change say when the table was made."""
    if len(dated) > 1:
        dated = [c for c in dated if len(set(columns[c].sample)) > 1] or dated[:1]
    named = [c for c in dated if columns[c].is_label]
    named += [c for c in dated if _CALENDAR_NAME.fullmatch(columns[c].title)]
    parts = with_its_partner(columns, first := (named or dated)[0])
    others = () if named else (c for c in dated if c not in parts)
    return Timing(
        parts, rival=next((c for c in others if _differ(columns[first], columns[c])), None)
    )


def _with_hour(free: dict[int, Column], parts: Sequence[int]) -> Sequence[int]:
    """Dates that repeat may have their hour as a number."""
    hours = [
        c for c, own in free.items() if own.title in _HOURS.split("|") and own.kind == "number"
    ]
    if not hours or len(parts) > 1:
        return parts
    dates = free[parts[0]].sample
    return [*parts, hours[0]] if 2 * len(set(dates)) <= len(dates) else parts


def _differ(*both: Column) -> bool:
    """The start and the end of each period do not: their steps are about the same."""
    times = [origins.parsed(np.array(own.sample)).times for own in both]
    steps = [np.diff(elapsed(own)) for own in times if own is not None]
    if len(steps) < 2 or steps[0].size != steps[1].size:
        return len(steps) == 2
    return bool(np.any(abs(steps[0] - steps[1]) > abs(steps[0]) / 4))


def asked_times(columns: Sequence[Column], column: int) -> Timing:
    parts = _calendar_parts(dict(enumerate(columns[:FIRST_COLUMNS])))
    found = parts if column in parts.columns[:1] else Timing(with_its_partner(columns, column))
    return found._replace(grounds="asked")


def reading_of(column: Column) -> str | None:
    """A name such as "time (mm:ss)" says how its cells are to be read."""
    return "other" if _IN_MINUTES.search(column.title) and "h" not in column.title else None


def with_its_partner(columns: Sequence[Column], column: int) -> list[int]:
    """A date and the time of day beside it are read together."""

    def middle(c: int) -> str:
        filled = [cell for cell in columns[c].sample if len(cell) > 1] if c < len(columns) else []
        return filled[len(filled) // 2].removesuffix("T00:00:00") if filled else ""

    def holds(c: int, part: str, other: str) -> bool:
        return part in parts_of(middle(c)) and other not in parts_of(middle(c))

    for c in (column, column - 1):
        are_times = 0 <= c < len(columns) - 1 and columns[c].is_dated and columns[c + 1].is_dated
        if are_times and holds(c, "year", "hour") and holds(c + 1, "hour", "year"):
            return list(range(c, c + 2 + (middle(c + 2).lower() in ("am", "pm"))))
    return [column]


def _calendar_parts(free: dict[int, Column]) -> Timing:
    """A year and a month in columns of their own, and perhaps a day and more."""
    places = [(own.name.casefold(), c) for c, own in free.items()]
    for parts in _PARTS:
        found: list[int] = []
        for names in parts:
            named = [
                c
                for name in names.split("|")
                for own, c in places
                if own == name and c not in found
            ]
            if not named:
                break
            found.append(named[0])
        # A day's least value may be named "min" too.
        found = found[: 4 + (len(found) == 5 and not np.any(free[found[4]].numbers % 1))]
        if len(found) > 1 and free[found[0]].kind == "number":
            return Timing(found, marks=[*list(parts.values())[: len(found) - 1], b""])
    return Timing()


def _is_believed(column: Column, name: re.Pattern[str], may_be_values: bool) -> bool:
    """A name such as "t1" or "reaction time" may be that of values, which would not run one way."""
    if _one_way(column.numbers) >= 0.75:
        return True
    if not name.fullmatch(re.sub(r"\s*[(\[].*", "", column.title)):
        return False
    numbers = column.numbers
    are_shuffled_counts = np.unique(numbers).size == numbers.size > 0 and not np.any(numbers % 1)
    return column.is_label or not may_be_values or are_shuffled_counts


def _one_way(numbers: Doubles) -> float:
    """The share of the moves that go the commoner way."""
    signs = np.sign(np.diff(numbers))
    return float(0.5 + abs(signs.sum()) / (2 * max(1, int(np.count_nonzero(signs)))))


def _looks_dated(column: Column) -> bool:
    years = [found[0] for found in map(_YEAR.search, column.sample) if found]
    has_years = 2 * len(years) > len(column.sample) and len(set(years)) > 1
    has_figures = any(map(str.isdigit, "".join(column.sample)))
    return has_years or (has_figures and _CALENDAR_NAME.search(column.title) is not None)
