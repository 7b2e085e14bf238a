"""Which columns of a table hold the values, the times, the labels and the sizes."""

from __future__ import annotations

import dataclasses
import re
from collections.abc import Sequence
from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from .._input import calendar
from .._input.limits import MIN_POINTS
from .._input.trackers import Roles, with_known_names
from .._types import Doubles
from .._wording import option
from . import cells
from .errors import FormatError, quoted
from .table import Table
from .times import dates

Sizes: TypeAlias = Literal["required", "optional", "ignored"]


def _words(alternatives: str) -> re.Pattern[str]:
    return re.compile(rf"(?<![a-z])({alternatives})(?![a-z])")


_TIME_NAME = _words("t|ts|time|times|timestamp|datetime|epoch|seconds|arrival")
_ORDER_NAME = _words("date|frame|step|year|yr|index|yyyymm[dh]*")
_CALENDAR_NAME = _words("date|time|timestamp|datetime|month|week|quarter|period")
_AGE_NAME = _words("age|depth|ka|kyr|mjd|jd")
_SIZE_NAME = _words("size|sizes|len|length|bytes|octets")
_SMALL_UNIT = _words("[munµμ]s(ecs?)?|(milli|micro|nano)s(econds)?")
_NOT_A_TIME = re.compile(r"delta|inter.?arrival|to live|zone")
_PARTS = (
    ("year", "yr", "yyyy"),
    ("month", "mon", "mo", "mm"),
    ("day", "dy", "dd"),
    ("hour", "hr", "hh"),
)
_YEAR = re.compile(r"\b(1[6-9]|20)\d\d\b")
_PLAIN_NUMBER = re.compile(r"[+-]?\d+([.,]\d*)?([eE][+-]?\d+)?")


@dataclasses.dataclass(frozen=True)
class TraceColumns:
    """Names or numbers from 1; None is worked out from the file."""

    time: str | int | None = None
    size: str | int | None = None
    sizes: Sizes = "optional"


class Timing(NamedTuple):
    """The columns that say when each value was taken: one, or the parts of a date and a time."""

    columns: Sequence[int] = ()
    #: "asked" for; "sure"; or a "guess", such as an age, which does not say which way time runs.
    grounds: Literal["asked", "sure", "guess"] = "sure"
    #: How the cells of several columns make one time, if not with blanks between.
    form: bytes = b""


def value_column(table: Table, chosen: object, taken: Sequence[int]) -> int:
    """Unasked, a column is chosen only if no other could be meant."""
    if chosen is not None:
        return table.find(chosen)
    free = [c for c in range(table.width) if c not in taken]
    numeric = [c for c in table.of_kind("number") if c in free]
    possible = [c for c in table.of_kind("number", "measure") if c in free]
    possible = possible or [c for c in table.of_kind("duration") if c in free]
    if len(possible) > 1:
        raise several_columns(table, possible)
    if len(numeric) == 1 < table.width and cells.count_rows(table.columns[numeric[0]].sample):
        raise FormatError(
            "the only column of plain numbers counts the rows: choose with "
            f"{option('column')}, one of {table.choices(free)}"
        )
    if not possible and table.width > 1:
        raise FormatError(f"no column holds numbers; the columns are {table.choices(free)}")
    return possible[0] if possible else 0


def several_columns(table: Table, possible: Sequence[int]) -> FormatError:
    wrapped = (
        f". If they are one series that runs on from line to line, give {option('wrapped', True)}"
    )
    return FormatError(
        f"several columns hold numbers: choose with {option('column')}, one of "
        f"{table.choices(possible)}{wrapped * (not table.has_header)}"
    )


def timing(table: Table, chosen: object, taken: Sequence[int]) -> Timing:
    parts = _calendar_parts(table, taken)
    if chosen is not None:
        column = table.find(chosen)
        found = parts if column in parts.columns[:1] else Timing(with_its_partner(table, column))
        return found._replace(grounds="asked")
    if dated := [c for c in table.of_kind("time", "duration") if c not in taken]:
        # One that never changes says when the table was made.
        changing = [c for c in dated if len(set(table.columns[c].sample)) > 1]
        return Timing(with_its_partner(table, (changing or dated)[0]))
    if parts.columns:
        return parts
    numeric = [c for c in table.of_kind("number") if c not in taken]
    numeric = [c for c in numeric if not _named(table, [c], _NOT_A_TIME)]
    if named := _named(table, numeric, _TIME_NAME) + _named(table, numeric, _ORDER_NAME):
        return Timing(named[:1])
    for c in table.of_kind("text", "measure"):
        sample = table.columns[c].sample
        years = [found[0] for found in map(_YEAR.search, sample) if found]
        has_years = 2 * len(years) > len(sample) and len(set(years)) > 1
        if c not in taken and (
            has_years or (_named(table, [c], _CALENDAR_NAME) and re.search(r"\d", "".join(sample)))
        ):
            return Timing([c])  # it cannot be read, and that will be said
    if 0 in numeric and not table.columns[0].name and cells.count_rows(table.columns[0].sample):
        return Timing([0])
    ages = _named(table, numeric, _AGE_NAME)
    for c in [*ages, *numeric[:1]]:
        first = _first_numbers(table, c)
        if first.size >= MIN_POINTS and abs(np.sign(np.diff(first)).sum()) == first.size - 1:
            if dates.of_digits(first) is not None or dates.are_since_1970(first):
                return Timing([c])
            if c in ages or (c == 0 and calendar.is_uneven(first)):
                return Timing([c], "guess")
    return Timing()


def _calendar_parts(table: Table, taken: Sequence[int]) -> Timing:
    """A year and a month in columns of their own, and perhaps a day and an hour."""
    columns: list[int] = []
    for names in _PARTS:
        found = [c for name in names for c in table.named(name) if c not in taken]
        if not found or (not columns and table.columns[found[0]].kind != "number"):
            break
        columns.append(found[0])
    forms = (b"%s-%s", b"%s-%s-%s", b"%s-%s-%s %s:00")
    return Timing(columns, form=forms[len(columns) - 2]) if columns[1:] else Timing()


def with_its_partner(table: Table, column: int) -> list[int]:
    """A date and the time of day beside it are read together."""

    def middle(c: int) -> str:
        sample = table.columns[c].sample if 0 <= c < table.width else []
        present = [cell for cell in sample if not cells.is_missing(cell)]
        return present[len(present) // 2] if present else ""

    def holds(c: int, has_date: bool) -> bool:
        moment = dates.split(cells.plain(middle(c)))
        is_time = moment is not None and c in table.of_kind("time", "duration")
        return (
            is_time
            and moment is not None
            and (moment.date is not None) == has_date != (":" in middle(c))
        )

    first = next((c for c in (column, column - 1) if holds(c, True) and holds(c + 1, False)), None)
    if first is None:
        return [column]
    return list(range(first, first + 2 + (middle(first + 2).lower() in ("am", "pm"))))


def track_columns(table: Table, given: Roles) -> Roles:
    """For `pooled`, under names that it will find."""

    def name_of(c: int) -> str:
        name = table.columns[c].name
        is_usable = name and table.named(name) == [c] and not name.isdecimal()
        return name if is_usable else str(c + 1)

    by, times, columns = with_known_names(given, lambda name: len(table.named(str(name))) == 1)[0]
    taken = [table.find(name) for name in (*by, *columns)]
    found = timing(table, times, taken)
    if times is None and found.columns and found.grounds == "sure":
        times = name_of(found.columns[0])
    taken += [] if times is None else found.columns
    others = [c for c in table.of_kind("number", *(() if by else ("empty",))) if c not in taken]
    words = [c for c in table.of_kind("text", "measure", "time") if c not in taken]
    if not columns and (not others or (by and len(others) > 1)):
        raise FormatError(
            f"it is not clear which columns hold the values: choose with {option('columns')}, "
            f"from {table.choices(others or range(table.width))}"
        )
    if not (by or given.columns) and (words or (columns and others)):
        raise FormatError(
            f"it is not clear what tells the series apart: give {option('by')}, from "
            f"{table.choices(sorted(words + others))}. Or else choose the values with {option('columns')}"
        )
    return Roles(by, times, columns or list(map(name_of, others)))


def arrival_column(table: Table, chosen: object, time_unit: str | None) -> int:
    if chosen is not None:
        column = table.find(chosen)
    else:
        valued = table.of_kind("number", "time", "duration") or [0]
        possible = [c for c in valued if not _named(table, [c], _NOT_A_TIME)]
        candidates = _named(table, possible, _TIME_NAME) or table.of_kind("time", "duration")
        candidates = sorted({with_its_partner(table, c)[0] for c in candidates})
        if not candidates:  # nothing says so, but the only or the first of two columns may rise
            unsized = [c for c in possible if not _named(table, [c], _SIZE_NAME)]
            is_index = table.width == 2 and cells.count_rows(table.columns[0].sample)
            is_pair = table.width == 2 and not (is_index and _mostly_rises(table, 1))
            guesses = unsized[:1] if is_pair else unsized
            candidates = guesses if all(_mostly_rises(table, c) for c in guesses) else []
        if len(candidates) != 1:
            raise FormatError(
                "it is not clear which column holds the times of arrival: "
                f"choose with {option('column')}, one of {table.choices(candidates or valued)}"
            )
        column = candidates[0]
    is_plain = column not in table.of_kind("time", "duration")
    if time_unit is None and is_plain and _named(table, [column], _SMALL_UNIT):
        raise FormatError(
            f"the column {quoted(_title(table, column))} is not in seconds: give {option('time_unit')}"
        )
    return column


def size_column(table: Table, time: int, columns: TraceColumns) -> int | None:
    if columns.size is not None:
        column = table.find(columns.size)
        if column == time:
            raise FormatError(f"column {table.choices([time])} cannot hold both times and sizes")
        return column
    if columns.sizes == "ignored":
        return None
    others = [column for column in table.of_kind("number") if column != time]
    named = _named(table, others, _SIZE_NAME)
    if len(named) == 1:
        return named[0]
    if others == [1] and table.width == 2 and not table.has_header:
        return 1
    if named or (others and (columns.sizes == "required" or not table.has_header)):
        raise FormatError(
            f"it is not clear which column holds the sizes: "
            f"choose with {option('size_column')}, one of {table.choices(named or others)}"
        )
    if columns.sizes == "required":
        raise FormatError("it has no column of sizes, so bytes cannot be counted")
    return None


def _title(table: Table, column: int) -> str:
    return f"{table.columns[column].name} {table.columns[column].unit}".strip()


def _named(table: Table, columns: list[int], pattern: re.Pattern[str]) -> list[int]:
    def words(column: int) -> str:
        return re.sub(r"(?<=[a-z])(?=[A-Z])", " ", _title(table, column)).casefold()

    return [column for column in columns if pattern.search(words(column))]


def _first_numbers(table: Table, column: int) -> Doubles:
    plain = filter(_PLAIN_NUMBER.fullmatch, table.columns[column].sample)
    return np.array([float(text.replace(",", ".")) for text in plain]).clip(-1e300, 1e300)


def _mostly_rises(table: Table, column: int) -> bool:
    sample, steps = table.columns[column].sample, np.diff(_first_numbers(table, column))
    if steps.size + 1 < len(sample):
        return any(map(cells.is_number, sample))  # reading will judge the odd ones
    return bool(4 * np.sum(steps < 0) <= steps.size and (steps.any() or steps.size < 5))
