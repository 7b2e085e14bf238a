"""The columns of a file as they stand: one series with its times and groups, or many."""

from __future__ import annotations

import dataclasses
import re
from collections.abc import Hashable, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._input.limits import MIN_POINTS
from .._input.times import as_days
from .._input.trackers import Roles
from .._types import Doubles, Integers
from .._warnings import DataWarning, warn
from .._wording import option
from . import cells, choice
from .choice import Timing
from .errors import FormatError, quoted
from .formats import npy, open_table
from .options import Dialect, Request
from .reading import Reading
from .source import Source, gathered
from .table import Rows, Table
from .times import dates
from .times.clock import days_of


@dataclasses.dataclass(frozen=True)
class Columns:
    reading: Reading
    #: The label of each row's group, if one was asked for.
    groups: NDArray[np.bytes_] | None = None
    #: The column of `reading.times`, for a message and for the option that would choose it.
    time_name: str = ""
    time_key: str = ""
    #: Those times are only a guess, and do not say which way time runs.
    is_guess: bool = False
    #: The columns that could hold groups.
    others: str = ""


class _Whole(NamedTuple):
    lines: Integers
    numbers: list[NDArray[Any]]
    texts: list[NDArray[np.bytes_]]
    #: The cells that say when, and the same in days for dates, or else in their own unit.
    stamps: NDArray[np.bytes_] | None = None
    times: Doubles | None = None
    has_dates: bool = False


def read_columns(source: Source, request: Request) -> Columns:
    column, dialect = request.column, request.dialect
    if source.head.startswith(npy.START):
        if (
            (request.by, request.times, dialect.sheet) != (None,) * 3
            or dialect.skip
            or dialect.wrapped
        ):
            raise FormatError("it is a .npy file, so the options for tables do not apply")
        return Columns(
            Reading(npy.read_npy(source, column), None if column is None else str(column))
        )
    table = open_table(source, dialect, column)
    is_one_row = column is None and len(table.columns[0].sample) == 1 and table.width >= MIN_POINTS
    if dialect.wrapped or is_one_row:
        if dialect.wrapped and (column, request.by, request.times) != (None,) * 3:
            raise FormatError(f"with {option('wrapped', True)} there are no columns to choose")
        reading = _read_across(table)
        return Columns(dataclasses.replace(reading, lines=None) if is_one_row else reading)
    group = [] if request.by is None else [table.find(request.by)]
    asked = () if request.times is None else choice.timing(table, request.times, ()).columns
    position = choice.value_column(table, column, [*group, *asked])
    if position in (*group, *asked):
        what = "groups" if position in group else "times"
        raise FormatError(
            f"column {table.choices([position])} cannot hold both the values and their {what}"
        )
    timing = choice.timing(table, request.times, [position, *group])
    # Columns that are empty so far may hold series that start later.
    late = [c for c in table.of_kind("empty") if column is None and c not in (position, *group)]
    whole = _whole(table, [position], [*group, *late], timing, dialect)
    rivals = [
        c for c, own in zip(late, whole.texts[len(group) :], strict=True) if _holds_numbers(own)
    ]
    if rivals:
        raise choice.several_columns(table, sorted([position, *rivals]))
    _refuse_numeric_header(table, position, whole)
    reading = Reading(
        whole.numbers[0],
        table.choices([position]),
        table.sheet,
        None,
        whole.lines,
        whole.stamps,
        times=whole.times,
        has_dates=whole.has_dates,
        place=table.place,
    )
    clock = list(timing.columns[:1])
    names = [table.columns[c].name for c in clock]
    return Columns(
        reading,
        whole.texts[0] if group else None,
        table.choices(clock),
        "".join(
            name if name.isidentifier() else str(c + 1)
            for c, name in zip(clock, names, strict=True)
        ),
        timing.grounds == "guess",
        table.choices([c for c in range(table.width) if c not in (position, *timing.columns)]),
    )


def _read_across(table: Table) -> Reading:
    lines, values = _joined((rows.lines, *rows.numbers) for rows in table.read_across())
    reading = Reading(values, None, table.sheet, None, lines, place=table.place)
    is_first = np.diff(lines, prepend=-1) != 0
    steps = np.diff(values[is_first])
    if table.width > 2 and steps.size > 3 and steps[0] != 0 and np.all(steps == steps[0]):
        return reading.picked(~is_first, "the first column labels the rows, and was left out")
    return reading


def read_tracks(
    source: Source, given: Roles, dialect: Dialect
) -> tuple[dict[Hashable, NDArray[Any]], Roles]:
    """The columns that `pooled` needs, and their roles."""
    table = open_table(source, dialect)
    roles = choice.track_columns(table, given)
    values, labels = ([table.find(name) for name in own] for own in (roles.columns, roles.by))
    timing = Timing() if roles.times is None else choice.timing(table, roles.times, ())
    if len({*values, *labels, *timing.columns}) < len(values) + len(labels) + len(timing.columns):
        raise FormatError("one column cannot serve twice, among the values, times and labels")
    whole = _whole(table, values, labels, timing, dialect)
    columns = dict(zip(roles.columns, whole.numbers, strict=True))
    columns |= {
        name: _labels(own, dialect) for name, own in zip(roles.by, whole.texts, strict=True)
    }
    if whole.times is not None:
        columns[roles.times] = dates.as_datetimes(whole.times) if whole.has_dates else whole.times
    return columns, roles


def _whole(
    table: Table, numbers: Sequence[int], texts: Sequence[int], timing: Timing, dialect: Dialect
) -> _Whole:
    clock = timing.columns
    typed = (
        table.columns[clock[0]] if len(clock) == 1 and table.columns[clock[0]].is_typed else None
    )
    is_number = typed is not None and typed.kind == "number"

    def arrays(rows: Rows) -> tuple[Any, ...]:
        labels = rows.texts[: len(texts)] + (
            [dates.joined(rows.texts[len(texts) :], timing.form)] if clock else []
        )
        return (
            rows.lines,
            *map(_as_array, labels),
            *rows.numbers,
            *([] if rows.times is None else [rows.times]),
        )

    pieces = table.read(
        [*numbers, *clock[:is_number]],
        [*texts, *clock],
        clock[0] if typed and not is_number else None,
    )
    lines, *parts = _joined(map(arrays, pieces))
    count = len(texts) + bool(clock)
    whole = _Whole(lines, parts[count:][: len(numbers)], parts[: len(texts)])
    if not clock:
        return whole
    stamps = parts[count - 1]
    try:
        times, has_dates = _times(table, timing, parts[-1] if typed else stamps, lines, dialect)
    except _Unreadable as error:
        if timing.grounds == "asked":
            raise
        warn(
            f"column {table.choices(clock[:1])} looks like times, but cannot be read ({error}). So the "
            "rows are taken as they stand: evenly spaced, and the oldest first",
            DataWarning,
        )
        return whole._replace(stamps=stamps)
    return whole._replace(stamps=stamps, times=times, has_dates=has_dates)


class _Unreadable(FormatError):
    pass


def _times(
    table: Table, timing: Timing, given: NDArray[Any], lines: Integers, dialect: Dialect
) -> tuple[Doubles, bool]:
    """In days if they are dates, and whether they are."""
    column = table.columns[timing.columns[0]]
    faults: list[str] = []
    if given.dtype.kind in "Mm":
        return as_days(given), True
    is_number = column.kind == "number" and not timing.form
    if not is_number:
        times, faults = days_of(given, lines, dialect.date_order, table.place)
    else:
        try:
            times = given.astype(np.float64)
        except ValueError:
            times, faults = cells.Spelling(
                [column.sample], dialect, table.place
            ).those_that_are_numbers(given, lines)
    if faults and (timing.grounds == "asked" or 2 * len(faults) > np.count_nonzero(times == times)):
        raise _Unreadable(faults[0])
    if faults:
        more = f" Nor can {len(faults) - 1:,} more be read." * (len(faults) > 1)
        warn(f"{faults[0]}.{more} The rows are kept, but their times are not checked", DataWarning)
    times[np.isinf(times)] = np.nan
    days = dates.of_digits(times) if is_number else times
    return (times, False) if days is None else (days, True)


def _joined(pieces: Iterator[tuple[Any, ...]]) -> list[NDArray[Any]]:
    return [np.concatenate(parts) for parts in zip(*gathered(pieces), strict=True)]


def _as_array(texts: list[bytes]) -> NDArray[np.bytes_]:
    # Cut, since one long cell would set the width of all.
    return np.array(texts, f"S{min(200, max(map(len, texts), default=0)) or 1}")


def _holds_numbers(texts: NDArray[np.bytes_]) -> bool:
    return cells.kind_of(list(map(cells.decoded, np.unique(texts)[:1000]))) in ("number", "measure")


def _labels(texts: NDArray[np.bytes_], dialect: Dialect) -> NDArray[Any]:
    """None where a row has no label."""

    def label(text: str) -> Hashable:
        if text in dialect.na or (cells.is_missing(text) and not re.fullmatch(r"#\d+", text)):
            return None
        return int(text) if re.fullmatch(r"0|[1-9]\d{0,17}", text, re.ASCII) else text

    distinct, places = np.unique(texts, return_inverse=True)
    return np.array([label(cells.decoded(text)) for text in distinct], object)[places]


def _refuse_numeric_header(table: Table, column: int, whole: _Whole) -> None:
    """Columns may be headed 0, 1, 2 or by years. Such a number far from the data would ruin H."""
    names = [table.columns[c].sample[0] for c in table.of_kind("number")]
    value, values = whole.numbers[0][:1], whole.numbers[0][1:300]
    values = values[np.isfinite(values)]
    if (
        table.has_header
        or values.size < 10
        or not all(re.fullmatch(r"\d{1,4}", own, re.ASCII) for own in names)
    ):
        return
    starts = {int(name) - place for place, name in enumerate(names)}
    if len(starts) != 1 or not (starts == {0} or 1900 < min(starts) < 2100):
        return
    if not 2 * values.min() - values.max() <= value[0] <= 2 * values.max() - values.min():
        cell = table.columns[column].sample[0]
        raise FormatError(
            f"{table.place} {whole.lines[0]}: {quoted(cell)} is ambiguous: it is far from the values "
            f"below, and may be a header. Give {option('skip', int(whole.lines[0]))} if it is, or "
            "put a header above it if it is not"
        )
