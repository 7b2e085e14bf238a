"""The values of a table or a .npy file as they stand, with their times and groups."""

from __future__ import annotations

import dataclasses
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._core import CaptureReader
from .._input.limits import MIN_POINTS
from .._types import Doubles, Integers
from .._wording import option
from . import cells, choice, dates
from .clock import Clock, Stamps, joined
from .dates import DAY
from .errors import FormatError
from .layout import Layout
from .npy import read_npy
from .options import Dialect
from .reading import Reading
from .source import Source, gathered
from .table import Table
from .text import decoded


@dataclasses.dataclass(frozen=True)
class Columns:
    reading: Reading
    #: The label of each row's group, if one was asked for.
    groups: NDArray[np.bytes_] | None = None
    #: The column of `reading.times`.
    time_name: str = ""
    #: The columns that could hold groups.
    others: str = ""


def read_columns(
    source: Source, column: str | int | None, by: str | int | None, dialect: Dialect
) -> Columns:
    if source.head.startswith(b"\x93NUMPY"):
        if by is not None or dialect.skip or dialect.sheet is not None:
            raise FormatError("it is a .npy file, so the options for tables do not apply")
        return Columns(
            Reading(_from_array(read_npy(source), column), None if column is None else str(column))
        )
    table = None if CaptureReader.recognises(source.head) else Table(source, dialect, column)
    if table is None or table.is_tcpdump:
        raise FormatError(
            f"it is a packet capture: give {option('bin')}, in seconds, to count its packets"
        )
    layout = table.layout
    if column is None and len(layout.rows) == 1 and layout.width >= MIN_POINTS:
        return Columns(Reading(table.single_row(), sheet=table.sheet))
    group = None if by is None else layout.find(by)
    position = choice.value_column(layout, column, group)
    if position == group:
        raise FormatError(
            f"column {layout.choices([position])} cannot hold both the values and their groups"
        )
    order = choice.order_columns(layout, [position, group])

    def arrays() -> Iterator[tuple[Any, ...]]:
        for piece in table.read(position, None, [*order, *([] if group is None else [group])]):
            labels = [
                joined(piece.texts[: len(order)]) if order else None,
                None if group is None else piece.texts[-1],
            ]
            yield (
                piece.numbers,
                piece.lines,
                *(None if text is None else cells_of(text) for text in labels),
            )

    whole: list[Any] = [
        None if parts[0] is None else np.concatenate(parts)
        for parts in zip(*gathered(arrays()), strict=True)
    ]
    values, lines, stamps, groups = whole
    times, has_dates = (
        (None, False) if stamps is None else times_of(stamps, lines, layout, order[0], dialect)
    )
    others = [c for c in range(layout.width) if c not in (position, *order)]
    reading = Reading(
        values,
        layout.choices([position]),
        table.sheet,
        None,
        lines,
        stamps,
        times=times,
        has_dates=has_dates,
    )
    return Columns(reading, groups, layout.choices(order[:1]), layout.choices(others))


def cells_of(text: bytes) -> NDArray[np.bytes_]:
    # Cut, since one long cell would set the width of all.
    parts = text.split(b"\n")[:-1]
    return np.array(parts, f"S{min(200, max(map(len, parts), default=0)) or 1}")


def times_of(
    stamps: NDArray[np.bytes_], lines: Integers, layout: Layout, column: int, dialect: Dialect
) -> tuple[Doubles | None, bool]:
    """Times only serve to check the values' order, so a column that cannot be read is left aside."""
    is_compact = (
        all(len(cell) == 8 and dates.split(cell) for cell in layout.sample(column))
        and "date" in layout.name(column).casefold()
    )
    try:
        if column not in layout.dated and not is_compact:
            try:
                return stamps.astype(np.float64), False
            except ValueError:
                mark = dialect.decimal or cells.decimal_mark([layout.sample(column)])
                return np.array(
                    [
                        np.nan if cells.is_missing(cell) else cells.number(cell, mark, True)
                        for cell in map(decoded, stamps)
                    ]
                ), False
        clock = Clock(dialect.date_order)
        step = 2**14
        parts = [
            clock.read(b"\n".join([*stamps[i : i + step].tolist(), b""]), lines[i : i + step])
            for i in range(0, stamps.size, step)
        ]
        whole = Stamps(
            *(
                np.concatenate([getattr(part, name) for part in parts], axis=-1)
                for name in ("days", "nanoseconds", "missing")
            )
        )
    except FormatError:
        if dialect.date_order is not None:
            raise
        return None, False
    clock.settle_by_regularity(whole)
    if not clock.is_settled and np.ptp(whole.days[0]) == 0:  # within one day the order is the same
        return np.where(whole.missing, np.nan, whole.nanoseconds / DAY), True
    return np.where(whole.missing, np.nan, clock.days(whole) + whole.nanoseconds / DAY), True


def _from_array(array: NDArray[Any], column: str | int | None) -> NDArray[Any]:
    if array.ndim not in (1, 2):
        raise FormatError(
            f"the array must have one or two dimensions, but its shape is {array.shape}"
        )
    width = array.shape[1] if array.ndim == 2 else 1
    if column is not None:
        if width > len(array):
            raise FormatError(
                f"the array of shape {array.shape} holds one series a row: leave out {option('column')}"
            )
        if not (str(column).isdecimal() and 1 <= int(column) <= width):
            raise FormatError(
                f"there is no column {column!r}; the array's columns are 1 to {width}"
            )
        return array if array.ndim == 1 else array[:, int(column) - 1]
    if array.ndim == 1 or 1 in array.shape:
        return array.ravel()
    if width < MIN_POINTS:
        raise FormatError(
            f"the array has {width} columns: choose with {option('column')}, from 1 to {width}"
        )
    return array
