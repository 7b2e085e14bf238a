"""The columns of a file as they stand: one series with its times and groups, or many."""

from __future__ import annotations

import contextlib
import dataclasses
import re
from collections.abc import Hashable, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._input.frames import FrameColumn
from .._input.limits import MIN_POINTS
from .._input.long_table import LongTable, Roles
from .._timeline import origins
from .._timeline.calendar import Times, as_days
from .._timeline.choice import Timing, asked_times, find_times, reading_of
from .._timeline.spellings import Texts, equal_rows
from .._timeline.timeline import Grounds
from .._types import Integers
from .._warnings import DataWarning, warn
from .._wording import listed, option
from . import cells, choice, year_by_month
from .errors import FormatError, ambiguous_date, quoted
from .formats import npy, open_table
from .options import Dialect, Request
from .reading import Reading
from .source import Source
from .table import Table


class Beside(NamedTuple):
    """A column that goes with the values."""

    name: str
    lines: Integers
    values: NDArray[Any]

    def at(self, reading: Reading) -> NDArray[Any]:
        return self.values[np.searchsorted(self.lines, np.asarray(reading.lines))]


@dataclasses.dataclass(frozen=True)
class Columns:
    reading: Reading
    #: The label of each row's group, if one was asked for.
    groups: Texts | None = None
    grounds: Grounds = "sure"
    #: The column of `reading.times`, for a message and for the option that would choose it.
    time_name: str = "1"
    time_key: str = "1"
    #: The times serve to find holes, but are too much of a guess to be reported.
    is_guess: bool = False
    #: The columns that could hold groups.
    others: str = ""
    beside: Sequence[Beside] = ()


def read_columns(source: Source, request: Request) -> Columns:
    column, dialect = request.column, request.dialect
    if source.head.startswith(npy.START):
        chosen = (request.by, request.times, dialect.sheet)
        if chosen != (None,) * 3 or dialect.skip or dialect.wrapped or request.beside:
            raise FormatError("it is a .npy file, so the options for tables do not apply")
        name = None if column is None else str(column)
        return Columns(Reading(npy.read_npy(source, column), name))
    table = open_table(source, dialect, column)
    is_unasked = (column, request.by, request.times) == (None,) * 3 and not request.beside
    if dialect.wrapped and not is_unasked:
        raise FormatError(f"with {option('wrapped', True)} there are no columns to choose")
    if is_unasked and (months := year_by_month.month_columns(table)):
        columns = Columns(year_by_month.read_months(table, months))
    elif column is None and len(table.columns[0].sample) == 1 and table.width >= MIN_POINTS:
        columns = Columns(dataclasses.replace(_read_across(table), lines=None))
    else:
        columns = Columns(_read_across(table)) if dialect.wrapped else _read_down(table, request)
    return dataclasses.replace(columns, reading=columns.reading.picked(slice(None), *table.notes()))


def _read_down(table: Table, request: Request) -> Columns:
    group = [] if request.by is None else [table.find(request.by)]
    asked = None if request.times is None else asked_times(table.columns, table.find(request.times))
    more = list(map(table.find, request.beside))
    position, late = _value_column(
        table, request.column, group, asked.columns if asked else (), more
    )
    timing = asked or find_times(table.columns, {position, *group, *more})
    if len({position, *group, *timing.columns, *more}) < 1 + len([*group, *timing.columns, *more]):
        raise FormatError("one column cannot serve twice")
    lines, (values, *rest), texts = table.whole([position, *more], [*group, *late, *timing.columns])
    beside = [Beside(table.columns[c].name, lines, own) for c, own in zip(more, rest, strict=True)]
    if rivals := _with_numbers(late, texts[len(group) :]):
        raise choice.several_columns(table, sorted([position, *rivals]))
    _refuse_numeric_header(table, position, values, lines)
    name, groups = table.choices([position]), texts[0] if group else None
    reading = Reading(values, name, table.sheet, lines=lines, place=table.place)
    if not timing.columns:
        return Columns(_with_blank_lines(reading, table, request.missing), groups, beside=beside)
    if doubt := timing.doubt(table.columns):
        warn(f"{doubt}. {option('times')} chooses", DataWarning)
    stamps = origins.joined(texts[len(group) + len(late) :], timing.marks)
    times = _times(table, timing, stamps, lines, request.dialect)
    has_dates = times is not None and times.dtype.kind in "Mm"
    days = as_days(times) if times is not None and has_dates else times
    clock = table.columns[place := timing.columns[0]]
    is_counter = not (place or clock.name) and cells.count_rows(clock.sample)
    others = [c for c in range(table.width)[:24] if c not in (position, *timing.columns)]
    return Columns(
        dataclasses.replace(reading, dates=stamps, times=days, has_dates=has_dates),
        groups,
        timing.grounds,
        time_name=table.choices([place]),
        time_key=clock.name if clock.name.isidentifier() else str(place + 1),
        is_guess=timing.grounds in ("guess", "label") and not is_counter,
        others=table.choices(others),
        beside=beside,
    )


def _value_column(
    table: Table,
    chosen: object,
    group: Sequence[int],
    times: Sequence[int],
    more: Sequence[int] = (),
) -> tuple[int, list[int]]:
    """And the columns that are empty so far, but would be its rivals if they held numbers below."""
    if chosen is not None:
        if (place := table.find(chosen)) in (*group, *times):
            what = "groups" if place in group else "times"
            raise FormatError(
                f"column {table.choices([place])} cannot hold both the values and their {what}"
            )
        return place, []
    possible, late = choice.value_columns(table, [*group, *times, *more])
    if possible[1:]:
        rivals = _with_numbers(late, table.whole([], late)[2]) if late else []
        raise choice.several_columns(table, sorted(possible + rivals))
    return _value_column(table, possible[0] + 1, group, times)[0], late


def _read_across(table: Table) -> Reading:
    lines, (values,), _ = table.whole(None)
    reading = Reading(values, None, table.sheet, None, lines, place=table.place)
    is_first = np.diff(lines, prepend=-1) != 0
    steps = np.diff(values[is_first])
    usual = np.median(steps) if table.width > 2 and steps.size > 3 else 0
    if usual and np.mean(steps == usual) > 0.8:  # some rows may be absent
        return reading.picked(~is_first, "the first column labels the rows, and was left out")
    return reading


def _with_blank_lines(reading: Reading, table: Table, missing: str) -> Reading:
    """In a lone column they are how some programs write a missing value, unless they follow every row."""
    lines, blanks = np.asarray(reading.lines), np.array(table.blank_lines, np.int64)
    blanks = blanks[(blanks > lines[0]) & (blanks < lines[-1])] if lines.size else lines
    if not blanks.size or missing == "drop" or np.diff(lines).min() > 1:
        return reading
    found = f"blank {listed(('line', 'lines'), blanks)}"
    if missing != "gap":
        remedy = f"{option('missing', 'gap')} takes such for missing values"
        return reading.picked(slice(None), f"{found} skipped; {remedy}")
    places = np.searchsorted(lines, blanks)
    values, lines = np.insert(reading.values, places, np.nan), np.insert(lines, places, blanks)
    filled = dataclasses.replace(reading, values=values, lines=lines)
    return filled.picked(slice(None), f"{found} taken for missing")


def read_tracks(source: Source, given: Roles, dialect: Dialect) -> tuple[LongTable, Roles, int]:
    """The columns that `pooled` needs, their roles, and how many rows they have."""
    table = open_table(source, dialect)
    roles, timing = choice.track_columns(table, given)
    values, labels = ([table.find(name) for name in own] for own in (roles.columns, roles.by))
    if len({*values, *labels, *timing.columns}) < len(values) + len(labels) + len(timing.columns):
        raise FormatError("one column cannot serve twice, among the values, times and labels")
    lines, numbers, texts = table.whole(values, [*labels, *timing.columns])
    columns = list(map(FrameColumn.of, roles.columns, numbers))
    columns += map(FrameColumn.of, roles.by, (_labels(own, dialect) for own in texts))
    if timing.columns:
        stamps = origins.joined(texts[len(labels) :], timing.marks)
        times = _times(table, timing._replace(grounds="asked"), stamps, lines, dialect)
        columns.append(FrameColumn.of(roles.times, times, roles.times is None))
    for note in table.notes():
        warn(note, DataWarning)
    return LongTable(columns, "the file"), roles, lines.size


def _times(
    table: Table, timing: Timing, stamps: Texts, lines: Integers, dialect: Dialect
) -> Times | None:
    def places(rows: Integers) -> str:
        return f"{table.place} {lines[rows[0]]}"

    column = table.columns[timing.columns[0]]
    if column.kind == "number" and not timing.marks:
        found = _numbers(stamps, cells.Spelling([column.sample], dialect))
    else:
        found = origins.parsed(stamps, dialect.date_order or reading_of(column))
    if found.ambiguous.size:
        raise ambiguous_date(places(found.ambiguous), stamps[found.ambiguous[0]])
    if doubt := found.doubt(stamps, places, f"column {table.choices(timing.columns[:1])}"):
        if timing.grounds == "asked":
            raise FormatError(found.fault(stamps, places))
        warn(doubt, DataWarning)
    return found.times


def _numbers(texts: Texts, spelling: cells.Spelling) -> origins.Parsed:
    numbers, is_unread = np.full(texts.size, np.nan), np.ones(texts.size, bool)
    with contextlib.suppress(ValueError):
        if spelling.mark == ".":
            numbers[:], is_unread[:] = texts.astype(float), False
    for row in np.flatnonzero(is_unread):
        with contextlib.suppress(FormatError):
            numbers[row], is_unread[row] = spelling.number(texts[row], 0), False
    numbers[np.isinf(numbers)] = np.nan
    return origins.parsed(numbers)._replace(unreadable=np.flatnonzero(is_unread))


def _with_numbers(columns: list[int], texts: list[Texts]) -> list[int]:
    kinds = (cells.kind_of(list(map(cells.decoded, np.unique(own)[:1000]))) for own in texts)
    return [c for c, kind in zip(columns, kinds, strict=False) if kind in ("number", "measure")]


def _labels(texts: Texts, dialect: Dialect) -> NDArray[Any]:
    """None where a row has no label."""

    def label(text: str) -> Hashable:
        if text in dialect.na or (cells.is_missing(text) and not re.fullmatch(r"#\d+", text)):
            return None
        return int(text) if re.fullmatch(r"0|[1-9]\d{0,17}", text, re.ASCII) else text

    labels = np.empty(texts.size, object)
    for rows in equal_rows(texts):
        labels[rows] = label(cells.decoded(texts[rows[0]]))
    return labels


def _refuse_numeric_header(
    table: Table, column: int, values: NDArray[Any], lines: Integers
) -> None:
    """Columns may be headed 0, 1, 2 or by years. Such a number far from the data would ruin H."""
    below, cell = values[1:300][np.isfinite(values[1:300])], table.columns[column].sample[0]
    if table.has_header or below.size < 10 or not re.fullmatch(r"\d{1,4}", cell, re.ASCII):
        return
    names = [table.columns[c].sample[0] for c in table.of_kind("number")]
    starts = {int(name) - place if name.isdecimal() else -1 for place, name in enumerate(names)}
    is_far = not 2 * below.min() - below.max() <= values[0] <= 2 * below.max() - below.min()
    if is_far and len(starts) == 1 and (starts == {0} or 1900 < min(starts) < 2100):
        raise FormatError(
            f"{table.place} {lines[0]}: {quoted(cell)} is ambiguous: it is far from the values "
            f"below, and may be a header. Give {option('skip', int(lines[0]))} if it is, or "
            "put a header above it if it is not"
        )
