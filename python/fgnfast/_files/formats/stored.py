"""Tables whose cells have types of their own: those of spreadsheets, JSON and Parquet."""

from __future__ import annotations

import abc
import contextlib
import datetime
import functools
from collections.abc import Iterator, Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ..._input.arrays import EXACT_INTEGERS, is_large
from ..._timeline.calendar import NO_TIME
from ..._timeline.choice import FIRST_COLUMNS, SAMPLE_ROWS, Kind
from ..._timeline.origins import as_texts
from ..._timeline.spellings import Texts
from ..._types import Integers
from .. import cells
from ..errors import FormatError
from ..options import Dialect
from ..table import FileColumn, Rows, Table
from . import footer
from .layout import Grid, Row, lay_out

#: Numbers, times, text as bytes, or any objects. Among those None is missing, and an ellipsis is a
#: formula that has no value.
Cells: TypeAlias = NDArray[Any]


class StoredTable(Table):
    def __init__(self, columns: list[FileColumn], lines: Integers, dialect: Dialect) -> None:
        if all(column.kind == "empty" for column in columns):
            raise FormatError("it holds no rows of numbers")
        self.columns, self._dialect = columns, dialect
        last, judged = slice(-footer.MOST_ROWS, None), columns[:FIRST_COLUMNS]
        untyped = {c: self._texts(c, last) for c, own in enumerate(judged) if not own.is_typed}
        rows = [
            [cells.decoded(untyped[c][k]) if c in untyped else "0" for c in range(len(judged))]
            for k in range(lines[last].size)
        ]
        count = footer.footer_length(rows, columns, dialect.na) if untyped else 0
        self.footer = [" ".join(filter(None, row)) for row in rows[len(rows) - count :] if any(row)]
        self._rows, self._lines = slice(lines.size - count), lines[: lines.size - count]

    @abc.abstractmethod
    def _cells(self, column: int) -> Cells: ...

    @abc.abstractmethod
    def _texts(self, column: int, rows: slice) -> Texts: ...

    def read(
        self, numbers: Sequence[int] = (), texts: Sequence[int] = (), times: int | None = None
    ) -> Iterator[Rows]:
        stamps = None if times is None else self._cells(times)[self._rows]
        if times is not None and stamps is not None and stamps.dtype.kind not in "Mm":
            stamps = self._nanoseconds(self._numbers(times))
        labels = [self._texts(c, self._rows) for c in texts]
        yield Rows(self._lines, list(map(self._numbers, numbers)), labels, stamps)

    def read_across(self) -> Iterator[Rows]:
        places = self.of_kind("number", "measure", "text", "time", "duration")
        for rows in self.read(range(places[0], places[-1] + 1)):
            grid = np.column_stack(rows.numbers)
            is_inside = np.logical_or.accumulate(~np.isnan(grid)[:, ::-1], axis=1)[:, ::-1]
            yield Rows(np.repeat(rows.lines, is_inside.sum(axis=1)), [grid[is_inside]], [], None)

    def _numbers(self, column: int) -> NDArray[Any]:
        own = self._cells(column)[self._rows]
        if own.dtype.kind == "M":
            raise FormatError(f"column {self.choices([column])} holds dates, and not numbers")
        if own.dtype.kind in "fm":
            return own / np.timedelta64(1, "s") if own.dtype.kind == "m" else own
        given = own.tolist()
        sample = [written(cell) for cell in given if isinstance(cell, (str, bytes))][:SAMPLE_ROWS]
        spelling = cells.Spelling([sample], self._dialect, self.place)

        def number(cell: Any, line: int) -> float:
            if type(cell) is float or (type(cell) is int and abs(cell) < 2**63):
                return cell
            if isinstance(cell, datetime.timedelta):
                return cell.total_seconds()
            return spelling.number(written(cell).encode(errors="replace"), line)

        numbers = np.array(list(map(number, given, self._lines.tolist())), float)
        may_be_rounded = np.flatnonzero(np.abs(numbers) >= EXACT_INTEGERS)
        if large := [k for k in may_be_rounded if type(given[k]) is int]:
            numbers = numbers.astype(np.longdouble)
            numbers[large] = [np.longdouble(str(given[k])) for k in large]
        return numbers

    def _nanoseconds(self, numbers: NDArray[Any]) -> NDArray[Any]:
        """To the last digit that they have, so that 0.3 is on the edge of a bin."""
        unit, known = self._dialect.nanoseconds, np.nan_to_num(numbers)
        for row in np.flatnonzero(np.abs(known) >= cells.TIME_LIMIT / unit)[:1]:
            raise FormatError(
                f"{self.place} {self._lines[row]}: {cells.out_of_range(str(numbers[row]))}"
            )
        whole = np.floor(known)
        digit = 10 ** np.ceil(np.log10(np.maximum(np.spacing(np.abs(known)) * unit, 1)))
        part = (np.rint((known - whole) * unit / digit) * digit).astype(np.int64)
        ticks = np.where(np.isnan(numbers), NO_TIME, whole.astype(np.int64) * unit + part)
        return ticks.view("m8[ns]")


def written(cell: Any) -> str:
    if isinstance(cell, float) and (cell != cell or (cell.is_integer() and abs(cell) < 1e18)):
        return str(int(cell)) if cell == cell else ""
    if isinstance(cell, (datetime.date, datetime.time)):
        return cell.isoformat()
    if isinstance(cell, datetime.timedelta):
        hours, rest = divmod(abs(cell), datetime.timedelta(hours=1))
        return f"{'-' * (cell.days < 0)}{hours}{str(rest)[1:]}"
    if cell is None or cell is ...:
        return "" if cell is None else "0"
    text = cells.decoded(cell) if isinstance(cell, bytes) else str(cell)
    return " ".join(text.splitlines()).strip()


def packed(own: list[Any]) -> Cells:
    """Without an object for each cell, if they are all plain numbers or all short, plain text."""
    types = set(map(type, own))
    with contextlib.suppress(OverflowError, UnicodeEncodeError):
        if types <= {int, float, type(None)}:
            numbers = np.array(own, float)
            if int not in types or not is_large(numbers):
                return numbers
        elif types == {str} and (width := max(map(len, own))) <= cells.LONGEST:
            texts = np.array(own, f"S{width or 1}")
            if b"\n" not in texts.tobytes():
                return np.char.strip(texts)
    return np.fromiter(own, object, len(own))


class CellTable(StoredTable):
    """Held in memory."""

    def __init__(
        self, named: list[FileColumn], values: list[Cells], lines: Integers, dialect: Dialect
    ) -> None:
        self._values = values
        super().__init__(named, lines, dialect)

    @classmethod
    def of_rows(cls, rows: list[list[Any]], dialect: Dialect) -> CellTable:
        """They may start with titles and a header. After those, an empty row is one of missing values."""
        sample: list[Row] = []
        for line in range(dialect.skip, len(rows)):
            raw = [written(cell).encode(errors="replace") for cell in rows[line]]
            while raw and not raw[-1]:
                raw.pop()
            sample += [Row(line, raw)] if raw else []
            if len(sample) == SAMPLE_ROWS:
                break
        layout = lay_out(Grid(sample))
        if not layout.rows:
            raise FormatError("it holds no rows of numbers")
        start = layout.rows[0].line
        width = max(layout.width, *map(len, rows[start:]))
        values = [
            packed([row[c] if c < len(row) else None for row in rows[start:]]) for c in range(width)
        ]
        columns = layout.columns(functools.partial(described, values), width)
        return cls(columns, values, np.arange(start, len(rows)) + 1, dialect)

    def read(
        self, numbers: Sequence[int] = (), texts: Sequence[int] = (), times: int | None = None
    ) -> Iterator[Rows]:
        for c in {0, *numbers, *texts, times or 0}:
            is_checked = c == 0 and c not in (*numbers, times)
            is_checked &= self.columns[0].kind in ("number", "time")
            own = self._values[c][self._rows]
            for cell, line in zip(own if own.dtype == object else (), self._lines, strict=False):
                if cell is ... and c in (*numbers, *texts, times):
                    raise FormatError(
                        f"{self.place} {line}: a formula in column {self.choices([c])} has no value. "
                        "Open the workbook in a spreadsheet program, and save it"
                    )
                if is_checked and isinstance(cell, str):
                    cells.refuse_word(cell, f"{self.place} {line}", self._dialect)
        return super().read(numbers, texts, times)

    def _cells(self, column: int) -> Cells:
        return self._values[column]

    def _texts(self, column: int, rows: slice) -> Texts:
        own = self._values[column][rows]
        if own.dtype.kind == "S" or (own.dtype.kind == "f" and not np.any(np.floor(own) < own)):
            return as_texts(own)
        return np.array(
            [written(cell).encode(errors="replace")[: cells.LONGEST] for cell in own.tolist()], "S"
        )


def described(columns: list[Cells], column: int) -> tuple[Kind, list[str]]:
    """Its kind comes from all its cells."""
    values = columns[column]
    sample = list(map(written, values[:SAMPLE_ROWS].tolist()))
    if values.dtype.kind == "f":
        return "empty" if np.isnan(values).all() else "number", sample
    present = values if values.dtype.kind == "S" else values[[cell is not None for cell in values]]
    if all(isinstance(cell, datetime.timedelta) for cell in present[:SAMPLE_ROWS]):
        return "duration", sample
    # The first may all be marks of missing values.
    parts = (present[:SAMPLE_ROWS], present[:: 1 + present.size // SAMPLE_ROWS])
    kinds = (cells.kind_of(list(map(written, part.tolist()))) for part in parts)
    return next((kind for kind in kinds if kind != "empty"), "empty"), sample
