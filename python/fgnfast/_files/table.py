"""Reads columns of a table, piece by piece."""

from __future__ import annotations

import dataclasses
import itertools
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from .._core import TableParser, parse_row, split_fields
from .._input import memory
from .._types import Doubles, Integers
from .._wording import option
from . import tcpdump, workbooks
from .errors import FormatError
from .foreign import refuse_foreign
from .layout import Layout, lay_out
from .options import Dialect
from .rules import Rules, refuse_numeric_header
from .separators import detect
from .source import Source
from .text import after_lines, whole_lines, whole_records

# The layout is worked out from the first rows: fewer if they are very wide.
_SAMPLE_ROWS, _FEWEST_SAMPLE_ROWS, _SAMPLE_BYTES = 300, 12, 2**20
_MOST_SKIPPED_LINES, _MOST_SKIPPED_BYTES = 2**20, 2**25
_BYTES_A_CELL = 400  # as Python objects, in each of the layouts that are tried
_LONG_ROW = 2**13


class Piece(NamedTuple):
    lines: Integers
    #: In nanoseconds, if a column of plain times was asked for.
    times: Integers
    numbers: Doubles
    #: For each column of text that was asked for, a cell a line.
    texts: list[bytes]


class Table:
    """A table whose layout has been worked out, and whose rows are still to be read."""

    def __init__(self, source: Source, dialect: Dialect, column: str | int | None = None) -> None:
        self.sheet: str | None = None
        self.is_tcpdump = False
        self._dialect, self._has_header = dialect, False
        self._pieces = whole_records(after_lines(self._as_text(source), dialect.skip))
        self._lines: list[bytes] = []
        self._rest = self._long_row = b""
        rows = self._read_sample()
        if column is None and rows and len(self._lines[rows[-1]]) > _LONG_ROW:
            self._shorten_lone_row(rows)
        marks = sum(self._lines[row].count(mark) for row in rows for mark in b",;|\t ")
        memory.require(_BYTES_A_CELL * marks, "a table this wide")
        by_number = str(column).isdecimal() and str(column) != "1"
        separator, decimal = self._dialect.separator, self._dialect.decimal
        layout = (
            lay_out(self._lines, ",", True)
            if self._has_header
            else detect(self._lines, separator, decimal, by_number)
        )
        if not layout.rows or not (layout.numeric or layout.dated or layout.rows[1:]):
            raise FormatError("it holds no rows of numbers")
        renumbered = [dataclasses.replace(row, line=row.line + dialect.skip) for row in layout.rows]
        self.layout: Layout = dataclasses.replace(layout, rows=renumbered)

    def read(
        self,
        number_column: int | None,
        time_column: int | None = None,
        text_columns: Sequence[int] = (),
        are_sizes: bool = False,
    ) -> Iterator[Piece]:
        parser = self._parser(number_column, time_column, text_columns, are_sizes)
        return (piece for (piece,) in self._parsed([parser]))

    def read_several(
        self, number_columns: Sequence[int], text_columns: Sequence[int]
    ) -> Iterator[list[Piece]]:
        """A piece for each column of numbers, of which the first has the texts."""
        first, *others = number_columns
        parsers = [self._parser(first, None, text_columns), *map(self._parser, others)]
        return self._parsed(parsers)

    def _parser(
        self,
        number_column: int | None,
        time_column: int | None = None,
        text_columns: Sequence[int] = (),
        are_sizes: bool = False,
    ) -> TableParser:
        layout = self.layout
        if self._long_row:
            raise FormatError("its rows are of very different lengths, so this is not a table")
        numeric = [column for column in (time_column, number_column) if column is not None]
        rules = Rules(
            layout, [*numeric, *text_columns], [layout.sample(c) for c in numeric], self._dialect
        )
        if number_column is not None and not are_sizes:
            refuse_numeric_header(layout, number_column, rules)
        in_words = sum(cell[:1].isalpha() for cell in layout.sample(0)) * 2 > len(layout.rows)
        return TableParser(
            layout.separator,
            rules.mark,
            layout.width if layout.by_blanks else 0,
            layout.width,
            0 in layout.numeric + layout.dated and 0 not in numeric and not in_words,
            time_column,
            rules.unit,
            number_column,
            are_sizes,
            list(text_columns),
            rules,
            layout.rows[0].line,
        )

    def _parsed(self, parsers: list[TableParser]) -> Iterator[list[Piece]]:
        start = self.layout.rows[0].line
        first = b"\n".join([*self._lines[start - self._dialect.skip :], b""])
        try:
            for piece in itertools.chain([first, self._rest], self._pieces):
                yield [Piece(*parser.parse(piece)) for parser in parsers]
        except FormatError as error:
            raise self._with_hint(error) from None

    def single_row(self) -> Doubles:
        """The numbers of a table that is one row."""
        row = self.layout.rows[0]
        rules = Rules(self.layout, [], [row.cells[:_SAMPLE_ROWS]], self._dialect)
        text = self._long_row or self._lines[row.line - self._dialect.skip]
        memory.require(24 * sum(map(text.count, b",;|\t ")), "so long a row")
        return parse_row(text, self.layout.separator, rules.mark, rules, row.line + 1)

    def _as_text(self, source: Source) -> Iterator[bytes]:
        dialect = self._dialect
        if workbooks.is_workbook(source.head):
            self.sheet, text = workbooks.sheet_as_text(source, dialect.sheet)
            self._dialect = dataclasses.replace(dialect, separator=",")
            return text
        if dialect.sheet is not None:
            raise FormatError(f"it is no spreadsheet, so {option('sheet')} does not apply")
        if workbooks.is_parquet(source.head):
            self._dialect, self._has_header = (
                dataclasses.replace(dialect, decimal="."),
                not dialect.skip,
            )
            return workbooks.parquet_as_text(source)
        refuse_foreign(source.head)
        lines = whole_lines(source)
        first = next(lines, b"")
        self.is_tcpdump = dialect.separator is None and tcpdump.is_tcpdump(first[:4096])
        if not self.is_tcpdump:
            return itertools.chain([first], lines)
        self._dialect = dataclasses.replace(dialect, separator=",", decimal=".")
        return tcpdump.as_rows(itertools.chain([first], lines))

    def _with_hint(self, error: FormatError) -> FormatError:
        """A fault among the first rows is often the end of a preamble that holds numbers."""
        line = re.match(r"line (\d+): ", str(error))
        if (
            line
            and self.layout.rows[0].line
            < int(line[1])
            <= self.layout.rows[len(self.layout.rows) // 2].line
        ):
            return FormatError(f"{error}. If the table starts further down, give {option('skip')}")
        return error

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
