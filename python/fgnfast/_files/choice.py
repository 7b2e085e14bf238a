"""Which columns of a table hold the values, the times and the sizes."""

from __future__ import annotations

import dataclasses
import re
from typing import Literal, TypeAlias

import numpy as np

from .._wording import option
from . import cells, dates
from .errors import FormatError
from .layout import Layout

Sizes: TypeAlias = Literal["required", "optional", "ignored"]

_TIME_NAME = re.compile(
    r"(?<![a-z])(t|ts|time|times|timestamp|datetime|epoch|seconds|arrival)(?![a-z])"
)
_ORDER_NAME = re.compile(r"(?<![a-z])(date|frame|step|year|yr|index)(?![a-z])")
_NOT_A_TIME = re.compile(r"delta|inter.?arrival|to live|zone")
_SIZE_NAME = re.compile(r"(?<![a-z])(size|sizes|len|length|bytes|octets)(?![a-z])")
_SMALL_UNIT = re.compile(r"(?<![a-z])([munµμ]s(ecs?)?|(milli|micro|nano)s(econds)?)(?![a-z])")


@dataclasses.dataclass(frozen=True)
class TraceColumns:
    """Names or numbers from 1; None is worked out from the file."""

    time: str | int | None = None
    size: str | int | None = None
    sizes: Sizes = "optional"


def value_column(layout: Layout, chosen: str | int | None, group_column: int | None) -> int:
    """Unasked, a column is chosen only if no other could be meant."""
    if chosen is not None:
        return layout.find(chosen)
    columns = [c for c in range(layout.width) if c != group_column]
    numeric = [c for c in columns if c in layout.numeric]
    possible = [
        c
        for c in columns
        if c in numeric
        or (
            c not in layout.dated
            and 4 * sum(map(cells.is_measure, layout.sample(c))) > len(layout.rows)
        )
    ]
    if len(possible) > 1:
        raise FormatError(
            f"several columns hold numbers: choose with {option('column')}, one of {layout.choices(possible)}"
        )
    if len(numeric) == 1 < layout.width and layout.counts_rows(numeric[0]):
        raise FormatError(
            "the only column of plain numbers counts the rows: choose with "
            f"{option('column')}, one of {layout.choices(columns)}"
        )
    if not possible and layout.width > 1:
        raise FormatError(f"no column holds numbers; the columns are {layout.choices(columns)}")
    return possible[0] if possible else 0


def order_columns(layout: Layout, taken: list[int | None]) -> list[int]:
    """Those that say when each value of a series was taken, if any do."""
    if dated := [c for c in layout.dated if c not in taken]:
        return with_its_partner(layout, dated[0])
    others = [
        c for c in layout.numeric if c not in taken and c not in _named(layout, [c], _NOT_A_TIME)
    ]
    named = _named(layout, others, _TIME_NAME) + _named(layout, others, _ORDER_NAME)
    is_index = 0 in others and layout.counts_rows(0) and not layout.name(0)
    return named[:1] or ([0] if is_index else [])


def with_its_partner(layout: Layout, column: int) -> list[int]:
    """A date and the time of day beside it are read together."""

    def holds(c: int, has_date: bool) -> bool:
        cell = layout.rows[len(layout.rows) // 2].cell(c) if c in layout.dated else ""
        moment = dates.split(cells.plain(cell))
        return (
            moment is not None
            and (moment.date is not None) == has_date
            and (":" in cell) != has_date
        )

    first = next((c for c in (column, column - 1) if holds(c, True) and holds(c + 1, False)), None)
    if first is None:
        return [column]
    half = layout.rows[len(layout.rows) // 2].cell(first + 2).lower() in ("am", "pm")
    return list(range(first, first + 2 + half))


def _named(layout: Layout, columns: list[int], pattern: re.Pattern[str]) -> list[int]:
    def words(column: int) -> str:
        return re.sub(r"(?<=[a-z])(?=[A-Z])", " ", layout.labels(column)).casefold()

    return [column for column in columns if pattern.search(words(column))]


def time_column(layout: Layout, chosen: str | int | None, time_unit: str | None) -> int:
    if chosen is not None:
        column = layout.find(chosen)
    else:
        valued = sorted(layout.numeric + layout.dated) or [0]
        possible = [c for c in valued if c not in _named(layout, valued, _NOT_A_TIME)]
        candidates = _named(layout, possible, _TIME_NAME) or layout.dated
        candidates = sorted({with_its_partner(layout, c)[0] for c in candidates})
        if not candidates:  # nothing says so, but the only or the first of two columns may rise
            unsized = [c for c in possible if c not in _named(layout, possible, _SIZE_NAME)]
            is_pair = layout.width == 2 and not (layout.counts_rows(0) and _mostly_rises(layout, 1))
            guesses = unsized[:1] if is_pair else unsized
            candidates = guesses if all(_mostly_rises(layout, c) for c in guesses) else []
        if len(candidates) != 1:
            raise FormatError(
                "it is not clear which column holds the times of arrival: "
                f"choose with {option('column')}, one of {layout.choices(candidates or valued)}"
            )
        column = candidates[0]
    if time_unit is None and _named(layout, [column], _SMALL_UNIT):
        raise FormatError(
            f"the column {layout.labels(column)!r:.40} is not in seconds: give {option('time_unit')}"
        )
    return column


def _mostly_rises(layout: Layout, column: int) -> bool:
    texts = layout.sample(column)
    if not all(re.fullmatch(r"[+-]?\d+([.,]\d*)?([eE][+-]?\d+)?", text) for text in texts):
        return any(map(cells.is_number, texts))  # the parser will judge the odd ones
    steps = np.diff([float(text.replace(",", ".")) for text in texts])
    return bool(4 * np.sum(steps < 0) <= steps.size and (steps.any() or steps.size < 5))


def size_column(layout: Layout, time: int, columns: TraceColumns) -> int | None:
    if columns.size is not None:
        column = layout.find(columns.size)
        if column == time:
            raise FormatError(f"column {layout.choices([time])} cannot hold both times and sizes")
        return column
    if columns.sizes == "ignored":
        return None
    others = [column for column in layout.numeric if column != time]
    named = _named(layout, others, _SIZE_NAME)
    if len(named) == 1:
        return named[0]
    if others == [1] and layout.width == 2 and not layout.headers:
        return 1
    if named or (others and (columns.sizes == "required" or not layout.headers)):
        raise FormatError(
            f"it is not clear which column holds the sizes: "
            f"choose with {option('size_column')}, one of {layout.choices(named or others)}"
        )
    if columns.sizes == "required":
        raise FormatError("it has no column of sizes, so bytes cannot be counted")
    return None
