"""Reads columns of a text table, piece by piece."""

from __future__ import annotations

import dataclasses
import itertools
import re
from collections.abc import Callable, Iterator
from typing import TypeVar

from .._arguments import memory
from .._records import TableParser, parse_row, split_fields
from .._types import Doubles, Integers
from . import cells
from .errors import FormatError
from .layout import Layout
from .separators import detect
from .source import Source
from .text import decoded, whole_lines, whole_records

# The layout is worked out from the first rows: fewer if they are very wide.
_SAMPLE_ROWS, _FEWEST_SAMPLE_ROWS, _SAMPLE_BYTES = 300, 12, 2**20
_MOST_SKIPPED_LINES, _MOST_SKIPPED_BYTES = 2**20, 2**25
_BYTES_A_CELL = 400  # as Python objects, in each of the layouts that are tried
_LONG_ROW = 2**13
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
        self._long_row = b""
        rows = self._read_sample()
        if column is None and rows and len(self._lines[rows[-1]]) > _LONG_ROW:
            self._shorten_lone_row(rows)
        marks = sum(self._lines[row].count(mark) for row in rows for mark in b",;|\t ")
        memory.require(_BYTES_A_CELL * marks, "a table this wide")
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
        if self._long_row:
            raise FormatError("its rows are of very different lengths, so this is not a table")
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

    def single_row(self) -> Doubles:
        """The numbers of a table that is one row."""
        row = self.layout.rows[0]
        rules = _Rules(self.layout, [row.cells[:_SAMPLE_ROWS]], self._decimal)
        text = self._long_row or self._lines[row.line]
        memory.require(24 * sum(map(text.count, b",;|\t ")), "so long a row")
        return parse_row(text, self.layout.separator, rules.mark, rules, row.line + 1)

    def _read_sample(self) -> list[int]:
        """Returns the lines that are neither blank nor comments."""
        rows: list[int] = []
        row_bytes = skipped_bytes = 0
        for piece in self._pieces:
            lines = piece.splitlines(keepends=True)
            for taken, line in enumerate(lines, 1):
                if split_fields(line[:200].strip(b",;\r\n"), " "):
                    rows.append(len(self._lines))
                    row_bytes += len(line)
                    memory.require(2 * row_bytes, "a table this wide")
                else:
                    skipped_bytes += len(line)
                self._lines.append(line.rstrip(b"\r\n"))
                is_padded = (
                    len(self._lines) > _MOST_SKIPPED_LINES or skipped_bytes > _MOST_SKIPPED_BYTES
                )
                if is_padded and len(rows) < _FEWEST_SAMPLE_ROWS:
                    raise FormatError(
                        "it starts with over a million lines, or 32 MiB, of comments and blanks"
                    )
                is_large = row_bytes > _SAMPLE_BYTES and len(rows) >= _FEWEST_SAMPLE_ROWS
                if len(rows) == _SAMPLE_ROWS or is_large or is_padded:
                    self._rest = b"".join(lines[taken:])
                    return rows
        return rows

    def _shorten_lone_row(self, rows: list[int]) -> None:
        """A series written as one row, perhaps under a title: its start shows its layout."""
        *above, line = (self._lines[row] for row in rows)
        if any(len(other) > _LONG_ROW // 8 for other in above) or len(rows) >= _FEWEST_SAMPLE_ROWS:
            return
        start = line[:_LONG_ROW]
        # A comma or a blank may lie inside a number, so the surer separators come first.
        end = next(
            (
                at
                for mark in (b";", b"|", b"\t", b", ", b" ", b",")
                if (at := start.rfind(mark)) > _LONG_ROW // 2
            ),
            0,
        )
        if end:
            self._long_row, self._lines[rows[-1]] = line, line[:end]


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
