"""A table in text, read piece by piece."""

from __future__ import annotations

import dataclasses
import itertools
import re
from collections.abc import Iterator, Sequence

import numpy as np

from ...._core import TableParser, parse_row, split_fields
from ...._input import memory
from ...._warnings import DataWarning, warn
from ...._wording import listed, option
from ... import cells
from ...errors import FormatError
from ...options import Dialect
from ...table import SAMPLE_ROWS, Rows, Table
from .lines import after_lines, whole_records
from .rules import Rules
from .separators import BY_BLANKS, detect

# The layout is worked out from fewer rows if they are very wide.
_FEWEST_SAMPLE_ROWS, _SAMPLE_BYTES = 12, 2**20
_MOST_SKIPPED_LINES, _MOST_SKIPPED_BYTES = 2**20, 2**25
_BYTES_A_CELL = 400  # as Python objects, in each of the layouts that are tried
_LONG_ROW = 2**13
_LARGE_WHOLE = re.compile(r"[+-]?(\d{16,18}|[1-8]\d{18})")


class TextTable(Table):
    def __init__(self, pieces: Iterator[bytes], dialect: Dialect, column: object = None) -> None:
        """`pieces` hold whole lines. `column` is the one that will be asked for, if that is known."""
        self._dialect = dialect
        self._pieces = whole_records(after_lines(pieces, dialect.skip))
        self._lines: list[bytes] = []
        self._rest = b""
        rows = self._read_sample()
        lines = self._with_lone_row_shortened(rows) if column is None and rows else self._lines
        self._is_shortened = lines is not self._lines
        marks = sum(lines[row].count(mark) for row in rows for mark in b",;|\t ")
        memory.require(_BYTES_A_CELL * marks, "a table this wide")
        by_number = dialect.wrapped or (str(column).isdecimal() and str(column) != "1")
        self._separator, layout = detect(lines, dialect.separator, dialect.decimal, by_number)
        self.columns = layout.columns()
        if not layout.rows or not (self.of_kind("number", "time") or layout.rows[1:]):
            raise FormatError("it holds no rows of numbers")
        self._start = layout.rows[0].line
        self._middle = layout.rows[len(layout.rows) // 2].line

    def read(
        self, numbers: Sequence[int] = (), texts: Sequence[int] = (), times: int | None = None
    ) -> Iterator[Rows]:
        if self._is_shortened:
            raise FormatError("its rows are of very different lengths, so this is not a table")
        if times is None and len(numbers) == 1 and self._holds_large_integers(numbers[0]):
            self._dialect = dataclasses.replace(self._dialect, time_unit="ns")  # which is exact
            for rows in self.read((), texts, numbers[0]):
                whole = np.asarray(rows.times).view(np.int64)
                exact = np.where(whole == cells.NO_TIME, np.nan, whole.astype(np.longdouble))
                yield rows._replace(numbers=[exact], times=None)
            return
        numeric = [*numbers, *([] if times is None else [times])]
        rules = self._rules([*numeric, *texts], [self.columns[c].sample for c in numeric])
        first = self.columns[0]
        in_words = 2 * sum(cell[:1].isalpha() for cell in first.sample) > len(first.sample)
        parser = TableParser(
            self._separator,
            rules.mark,
            self.width if self._separator in BY_BLANKS else 0,
            self.width,
            first.kind in ("number", "time") and 0 not in numeric and not in_words,
            times,
            self._dialect.nanoseconds,
            list(numbers),
            list(texts),
            rules,
            self._start + self._dialect.skip,
        )
        try:
            for lines, stamps, values, labels in map(parser.parse, self._body()):
                split = [own.split(b"\n")[:-1] for own in labels]
                yield Rows(lines, values, split, None if times is None else stamps.view("m8[ns]"))
        except FormatError as error:
            raise self._with_hint(error) from None
        if rules.doubtful_comments and first.kind not in ("number", "time"):
            warn(
                f"{listed(('line', 'lines'), rules.doubtful_comments)}: taken for comments, and left "
                "out. If they are rows, put their first cell in quotes",
                DataWarning,
            )

    def read_across(self) -> Iterator[Rows]:
        sample = [cell for column in self.columns[:SAMPLE_ROWS] for cell in column.sample[:30]]
        rules, line = self._rules([], [sample]), self._start + self._dialect.skip + 1
        separator = " " if self._separator in BY_BLANKS else self._separator
        for piece in self._body():
            memory.require(24 * sum(map(piece.count, b",;|\t ")), "so long a row")
            rows = [
                parse_row(text, separator, rules.mark, rules, line + k)
                for k, text in enumerate(piece.splitlines())
            ]
            lines = np.repeat(line + np.arange(len(rows)), np.array(list(map(len, rows)), int))
            yield Rows(lines, [np.concatenate([np.empty(0), *rows])], [], None)
            line += len(rows)

    def _rules(self, columns: list[int], samples: list[list[str]]) -> Rules:
        return Rules(self._separator, self.width, columns, samples, self._dialect)

    def _body(self) -> Iterator[bytes]:
        first = b"\n".join([*self._lines[self._start :], b""])
        return itertools.chain([first, self._rest], self._pieces)

    def _holds_large_integers(self, column: int) -> bool:
        present = [cell for cell in self.columns[column].sample if not cells.is_missing(cell)]
        return bool(present) and all(map(_LARGE_WHOLE.fullmatch, present))

    def _with_hint(self, error: FormatError) -> FormatError:
        """A fault among the first rows is often the end of a preamble that holds numbers."""
        line = re.match(r"line (\d+): ", str(error))
        if line and self._start < int(line[1]) - self._dialect.skip <= self._middle:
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
                if len(rows) == SAMPLE_ROWS or is_large or is_padded:
                    self._rest = b"".join(lines[taken:])
                    return rows
        return rows

    def _with_lone_row_shortened(self, rows: list[int]) -> list[bytes]:
        """A series written as one row, perhaps under a title: its start shows its layout."""
        *above, line = (self._lines[row] for row in rows)
        is_lone = len(rows) < _FEWEST_SAMPLE_ROWS and all(
            len(own) <= _LONG_ROW // 8 for own in above
        )
        if len(line) <= _LONG_ROW or not is_lone:
            return self._lines
        # A comma or a blank may lie inside a number, so the surer separators come first.
        ends = (line.rfind(mark, 0, _LONG_ROW) for mark in (b";", b"|", b"\t", b", ", b" ", b","))
        end = next((end for end in ends if end > _LONG_ROW // 2), 0)
        return [*self._lines[: rows[-1]], line[:end]] if end else self._lines
