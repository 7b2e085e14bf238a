"""Which columns of a table hold the values, the times, the labels and the sizes."""

from __future__ import annotations

import dataclasses
import re
from collections.abc import Sequence
from typing import Literal, TypeAlias

import numpy as np

from .._input.long_table import Roles, times_of_tracks, with_known_names
from .._timeline.choice import (
    NOT_A_TIME,
    TIME_NAME,
    Timing,
    with_its_partner,
    words,
)
from .._wording import option
from . import cells
from .errors import FormatError, hint_at_wrapped, quoted
from .table import Table

Sizes: TypeAlias = Literal["required", "optional", "ignored"]

_SIZE_NAME = words("size|sizes|len|length|bytes|octets")
_SMALL_UNIT = words("[munµμ]s(ecs?)?|(milli|micro|nano)s(econds)?")


@dataclasses.dataclass(frozen=True)
class TraceColumns:
    """Names or numbers from 1; None is worked out from the file."""

    time: str | int | None = None
    size: str | int | None = None
    sizes: Sizes = "optional"


def value_columns(table: Table, taken: Sequence[int]) -> tuple[list[int], list[int]]:
    """Those that could be meant; and those that are empty so far, but may hold a series that starts later."""
    possible = [c for c in table.of_kind("number", "measure") if c not in taken]
    possible = possible or [c for c in table.of_kind("duration") if c not in taken]
    late = [c for c in table.of_kind("empty") if c not in taken]
    free = [c for c, own in enumerate(table.columns) if c not in taken and not own.is_label]
    is_lone = len(possible) == 1 < len(free) + len(taken) and not late
    if is_lone and cells.count_rows(table.columns[possible[0]].sample):
        raise FormatError(
            "the only column of plain numbers counts the rows: choose with "
            f"{option('column')}, one of {table.choices(free)}"
        )
    if not possible and not late and len(free) + len(taken) > 1:
        raise FormatError(f"no column holds numbers; the columns are {table.choices(free)}")
    return (possible, late) if possible else (late[:1] or [0], late[1:])


def several_columns(table: Table, possible: Sequence[int]) -> FormatError:
    return FormatError(
        f"several columns hold numbers: choose with {option('column')}, one of "
        f"{table.choices(possible)}{'' if table.has_header else hint_at_wrapped()}"
    )


def track_columns(table: Table, given: Roles) -> tuple[Roles, Timing]:
    """For `pooled`, under names that it will find."""

    def name_of(c: int) -> str:
        name = table.columns[c].name
        is_usable = name and table.named(name) == [c] and not name.isdecimal()
        return name if is_usable else str(c + 1)

    by, times, columns = with_known_names(given, lambda name: len(table.named(str(name))) == 1)[0]
    taken = [table.find(name) for name in (*by, *columns)]
    found = times_of_tracks(
        table.columns, None if times is None else table.find(times), taken, bool(by)
    )
    if times is None and found.columns and found.grounds == "sure":
        times = name_of(found.columns[0])
    taken += found.columns
    others = [c for c in table.of_kind("number", *(() if by else ("empty",))) if c not in taken]
    texts = [c for c in table.of_kind("text", "measure", "time") if c not in taken]
    if not columns and (not others or (by and len(others) > 1)):
        raise FormatError(
            f"it is not clear which columns hold the values: choose with {option('columns')}, "
            f"from {table.choices(others or range(table.width))}"
        )
    if not (by or given.columns) and (texts or (columns and others)):
        raise FormatError(
            f"it is not clear what tells the series apart: give {option('by')}, from "
            f"{table.choices(sorted(texts + others))}. Or else choose the values with {option('columns')}"
        )
    return Roles(by, times, columns or list(map(name_of, others))), found


def arrival_column(table: Table, chosen: object, time_unit: str | None) -> int:
    if chosen is not None:
        column = table.find(chosen)
    else:
        valued = table.of_kind("number", "time", "duration") or [0]
        possible = [c for c in valued if not _named(table, [c], NOT_A_TIME)]
        candidates = _named(table, possible, TIME_NAME) or table.of_kind("time", "duration")
        candidates = sorted({with_its_partner(table.columns, c)[0] for c in candidates})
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
    if (
        time_unit is None
        and not table.columns[column].is_dated
        and _named(table, [column], _SMALL_UNIT)
    ):
        raise FormatError(
            f"the column {quoted(table.columns[column].title)} is not in seconds: give {option('time_unit')}"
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


def _named(table: Table, columns: list[int], pattern: re.Pattern[str]) -> list[int]:
    return [column for column in columns if pattern.search(table.columns[column].title)]


def _mostly_rises(table: Table, column: int) -> bool:
    sample, steps = table.columns[column].sample, np.diff(table.columns[column].numbers)
    if steps.size + 1 < len(sample):
        return any(map(cells.is_number, sample))  # reading will judge the odd ones
    return bool(4 * np.sum(steps < 0) <= steps.size and (steps.any() or steps.size < 5))
