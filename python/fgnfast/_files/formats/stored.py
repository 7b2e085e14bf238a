"""Tables whose cells have types of their own: those of spreadsheets, JSON and Parquet."""

from __future__ import annotations

import abc
import dataclasses
import datetime
from collections.abc import Iterator, Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ..._input.arrays import EXACT_INTEGERS
from ..._types import Integers
from .. import cells
from ..errors import FormatError
from ..options import Dialect
from ..table import SAMPLE_ROWS, Column, Rows, Table
from .layout import Grid, Row, lay_out

#: An array of numbers or times; or a list of any objects, in which None is missing.
Cells: TypeAlias = NDArray[Any] | list[Any]


class StoredTable(Table):
    def __init__(self, columns: list[Column], dialect: Dialect) -> None:
        if not any(column.kind != "empty" for column in columns):
            raise FormatError("it holds no rows of numbers")
        self.columns, self._dialect = columns, dialect

    @abc.abstractmethod
    def _pieces(
        self, values: list[int], texts: Sequence[int]
    ) -> Iterator[tuple[Integers, list[Cells], list[list[bytes]]]]: ...

    def read(
        self, numbers: Sequence[int] = (), texts: Sequence[int] = (), times: int | None = None
    ) -> Iterator[Rows]:
        places = [*numbers, *([] if times is None else [times])]
        spellings: dict[int, cells.Spelling] = {}

        def as_numbers(place: int, own: Cells, lines: Integers) -> NDArray[Any]:
            if not isinstance(own, list) and own.dtype.kind == "M":
                raise FormatError(f"column {self.choices([place])} holds dates, and not numbers")
            if not isinstance(own, list):
                return own / np.timedelta64(1, "s") if own.dtype.kind == "m" else own
            if place not in spellings:
                sample = [cell for cell in own if isinstance(cell, str)][:SAMPLE_ROWS]
                spellings[place] = cells.Spelling([sample], self._dialect, self.place)
            return _numbers(own, lines, spellings[place])

        def as_times(place: int, own: Cells, lines: Integers) -> NDArray[Any]:
            if not isinstance(own, list) and own.dtype.kind in "Mm":
                return own
            return self._nanoseconds(as_numbers(place, own, lines), lines)

        for lines, values, labels in self._pieces(places, texts):
            stamps = None if times is None else as_times(times, values.pop(), lines)
            found = [
                as_numbers(place, own, lines) for place, own in zip(numbers, values, strict=True)
            ]
            yield Rows(lines, found, labels, stamps)

    def read_across(self) -> Iterator[Rows]:
        places = self.of_kind("number", "measure", "text", "time", "duration")
        for rows in self.read(range(places[0], places[-1] + 1)):
            grid = np.column_stack(rows.numbers)
            is_inside = np.logical_or.accumulate(~np.isnan(grid)[:, ::-1], axis=1)[:, ::-1]
            yield Rows(np.repeat(rows.lines, is_inside.sum(axis=1)), [grid[is_inside]], [], None)

    def _nanoseconds(self, numbers: NDArray[Any], lines: Integers) -> NDArray[Any]:
        """To the last digit that they have, so that 0.3 is on the edge of a bin."""
        unit, known = self._dialect.nanoseconds, np.nan_to_num(numbers)
        for row in np.flatnonzero(np.abs(known) >= cells.TIME_LIMIT / unit)[:1]:
            raise FormatError(f"{self.place} {lines[row]}: {cells.out_of_range(str(numbers[row]))}")
        whole = np.floor(known)
        digit = 10 ** np.ceil(np.log10(np.maximum(np.spacing(np.abs(known)) * unit, 1)))
        part = (np.rint((known - whole) * unit / digit) * digit).astype(np.int64)
        return np.where(
            np.isnan(numbers), cells.NO_TIME, whole.astype(np.int64) * unit + part
        ).view("m8[ns]")


def _numbers(own: list[Any], lines: Integers, spelling: cells.Spelling) -> NDArray[Any]:
    def number(cell: Any, line: int) -> float:
        if type(cell) is float or (type(cell) is int and abs(cell) < 2**63):
            return cell
        return spelling.number(written(cell).encode(errors="replace"), line)

    values = list(map(number, own, lines.tolist()))
    numbers = np.array(values, float)
    large = [
        row for row in np.flatnonzero(np.abs(numbers) >= EXACT_INTEGERS) if type(own[row]) is int
    ]
    if large:
        numbers = numbers.astype(np.longdouble)
        numbers[large] = [np.longdouble(str(own[row])) for row in large]
    return numbers


def written(cell: Any) -> str:
    if isinstance(cell, float) and cell.is_integer() and abs(cell) < 1e18:
        return str(int(cell))
    if isinstance(cell, (datetime.date, datetime.time)):
        return cell.isoformat()
    if isinstance(cell, datetime.timedelta):
        hours, rest = divmod(abs(cell), datetime.timedelta(hours=1))
        return f"{'-' * (cell.days < 0)}{hours}{str(rest)[1:]}"
    return "" if cell is None else " ".join(str(cell).splitlines()).strip()


class CellTable(StoredTable):
    """Held in memory, as a list of cells for each column."""

    def __init__(
        self, named: list[Column], values: list[list[Any]], lines: Integers, dialect: Dialect
    ) -> None:
        """`named` has the names of the columns. Their kinds come from all of `values`."""
        self._values, self._lines = values, lines
        super().__init__(list(map(_described, named, values)), dialect)

    @classmethod
    def of_rows(cls, rows: list[list[Any]], dialect: Dialect) -> CellTable:
        """They may start with titles and a header. After those, an empty row is one of missing values."""
        sample: list[Row] = []
        for line in range(dialect.skip, len(rows)):
            raw = [written(cell).encode(errors="replace") for cell in rows[line]]
            while raw and not raw[-1]:
                raw.pop()
            sample += [Row.of(line, raw)] if raw else []
            if len(sample) == SAMPLE_ROWS:
                break
        layout = lay_out(Grid(sample))
        if not layout.rows:
            raise FormatError("it holds no rows of numbers")
        start, named = layout.rows[0].line, layout.columns()
        width = max(layout.width, *map(len, rows[start:]))
        named += [Column("", "empty", [])] * (width - layout.width)
        values = [[row[c] if c < len(row) else None for row in rows[start:]] for c in range(width)]
        return cls(named, values, np.arange(start, len(rows)) + 1, dialect)

    def _pieces(
        self, values: list[int], texts: Sequence[int]
    ) -> Iterator[tuple[Integers, list[Cells], list[list[bytes]]]]:
        if self.columns[0].kind in ("number", "time") and 0 not in values:
            for cell, line in zip(self._values[0], self._lines.tolist(), strict=True):
                if isinstance(cell, str):
                    cells.refuse_word(cell, f"{self.place} {line}", self._dialect)
        labels = [
            [written(cell).encode(errors="replace") for cell in self._values[c]] for c in texts
        ]
        yield self._lines, list(map(self._typed, values)), labels

    def _typed(self, place: int) -> Cells:
        column, own = self.columns[place], self._values[place]
        if not column.is_typed or column.kind == "number":
            return own
        return np.array(own, "M8[us]" if column.kind == "time" else "m8[us]")


def _described(named: Column, values: list[Any]) -> Column:
    present = [cell for cell in values if cell is not None]
    types = set(map(type, present))
    kind = cells.kind_of(list(map(written, present[:SAMPLE_ROWS])))
    if kind == "empty":  # the first may all be marks of missing values
        kind = cells.kind_of(list(map(written, present[:: 1 + len(present) // SAMPLE_ROWS])))
    is_duration = types == {datetime.timedelta}
    return dataclasses.replace(
        named,
        kind="duration" if is_duration else kind,
        sample=list(map(written, values[:SAMPLE_ROWS])),
        is_typed=is_duration
        or (kind == "number" and types <= {int, float})
        or (kind == "time" and types <= {datetime.date, datetime.datetime}),
    )
