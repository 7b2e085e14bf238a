"""Reads columns of a text table, piece by piece."""

from __future__ import annotations

import dataclasses
import itertools
import re
from collections.abc import Callable, Iterator
from typing import TypeVar

from .._records import TableParser, split_fields
from .._types import Doubles, Integers
from . import cells
from .layout import Layout
from .separators import detect
from .source import FormatError, Source
from .text import decoded, whole_lines, whole_records

_SAMPLE_ROWS = 300
_Value = TypeVar("_Value")


@dataclasses.dataclass(frozen=True)
class Dialect:
    """What the user says of a table; None is worked out from the file."""

    separator: str | None = None
    decimal: str | None = None

    def __post_init__(self) -> None:
        if self.decimal not in (None, ".", ","):
            raise ValueError(f"decimal must be '.' or ',', got {self.decimal!r}")


class Table:
    """A table whose layout has been worked out, and whose rows are still to be read."""

    def __init__(self, source: Source, dialect: Dialect, column: str | int | None = None) -> None:
        self._decimal = dialect.decimal
        self._pieces = whole_records(whole_lines(source))
        self._lines: list[bytes] = []
        self._rest = b""
        self._read_sample()
        by_number = str(column).isdecimal() and str(column) != "1"
        self.layout: Layout = detect(self._lines, dialect.separator, dialect.decimal, by_number)
        if not self.layout.rows or not (
            self.layout.numeric or self.layout.dated or self.layout.rows[1:]
        ):
            raise FormatError("it holds no rows of numbers")

    def read(
        self, time_column: int | None, number_column: int | None
    ) -> Iterator[tuple[Integers, Doubles]]:
        """Times in nanoseconds and numbers. Numbers that go with times are packet sizes."""
        layout = self.layout
        columns = [column for column in (time_column, number_column) if column is not None]
        rules = _Rules(layout, [layout.sample(c) for c in columns], self._decimal)
        if time_column is None and number_column is not None:
            _refuse_numeric_header(layout, number_column, rules)
        start = layout.rows[0].line
        parser = TableParser(
            layout.separator,
            rules.mark,
            layout.width if layout.by_blanks else 0,
            layout.width,
            0 in layout.numeric + layout.dated and 0 not in columns,
            time_column,
            number_column,
            time_column is not None,
            rules,
            start,
        )
        for piece in itertools.chain(
            [b"\n".join([*self._lines[start:], b""]), self._rest], self._pieces
        ):
            yield parser.parse(piece)

    def single_row(self) -> list[float]:
        """The numbers of a table that is one row."""
        row = self.layout.rows[0]
        rules = _Rules(self.layout, [row.cells[:_SAMPLE_ROWS]], self._decimal)
        return [rules.number(field, row.line + 1) for field in row.raw]

    def _read_sample(self) -> None:
        rows = 0
        for piece in self._pieces:
            lines = piece.splitlines(keepends=True)
            for taken, line in enumerate(lines, 1):
                self._lines.append(line.rstrip(b"\r\n"))
                rows += bool(split_fields(line[:200].strip(b",;\r\n"), " "))
                if rows == _SAMPLE_ROWS:
                    self._rest = b"".join(lines[taken:])
                    return


def _refuse_numeric_header(layout: Layout, column: int, rules: _Rules) -> None:
    """Columns may be headed 0, 1, 2 or by years. Such a number far from the data would ruin H."""
    first, *rest = layout.rows
    names = [first.cell(c) for c in layout.numeric]
    if (
        layout.headers
        or len(rest) < 10
        or not all(re.fullmatch(r"\d{1,4}", name, re.ASCII) for name in names)
    ):
        return
    starts = {int(name) - place for place, name in enumerate(names)}
    if len(starts) != 1 or not (starts == {0} or 1900 < min(starts) < 2100):
        return
    value, *values = (
        rules.number(row.raw[column], row.line + 1) for row in layout.rows if column < len(row.raw)
    )
    span = max(values, default=value) - min(values, default=value)
    if values and not min(values) - span <= value <= max(values) + span:
        raise FormatError(
            f"line {first.line + 1}: {first.cell(column)!r} is ambiguous: "
            f"it is far from the values below, and may be a "
            f"header. Start the line with # if it is, or write {first.cell(column)}e0 if it is not"
        )


class _Rules:
    """What the core's parser asks about whatever is not a plain number in a plain row."""

    def __init__(self, layout: Layout, samples: list[list[str]], decimal: str | None) -> None:
        self._layout = layout
        self.mark = decimal or cells.decimal_mark(samples)
        other = "," if self.mark == "." else "."
        # A stray 1,234 among plain decimals is more likely a fault than a thousand.
        self._grouped = decimal is not None or any(
            cell.count(other) + (self.mark in cell) > 1
            for sample in samples
            for cell in sample
            if cells.is_number(cell)
        )

    def number(self, field: bytes, line: int) -> float:
        return self._convert(cells.number, field, line)

    def size(self, field: bytes, line: int) -> float:
        size = self.number(field, line)
        if not (0 <= size < 2**32 and size.is_integer()):
            raise FormatError(f"line {line}: {decoded(field)!r:.40} is not a size in whole bytes")
        return size

    def time(self, field: bytes, line: int) -> int:
        return self._convert(cells.nanoseconds, field, line)

    def odd_row(self, text: bytes, line: int) -> None:
        layout = self._layout
        fields = [decoded(field) for field in split_fields(text, layout.separator)]
        if len(fields) > layout.width or (layout.by_blanks and len(fields) < layout.width):
            raise FormatError(
                f"line {line}: {decoded(text.strip())!r:.60} has {len(fields)} fields, "
                f"but the table has {layout.width}"
            )
        if cells.is_word(fields[0]):
            raise FormatError(
                f"line {line}: it starts with {fields[0]!r:.40}, unlike the rows above. "
                "Remove it, or start it with #"
            )

    def _convert(
        self, convert: Callable[[str, str, bool], _Value], field: bytes, line: int
    ) -> _Value:
        try:
            return convert(decoded(field), self.mark, self._grouped)
        except FormatError as error:
            raise FormatError(f"line {line}: {error}") from None
