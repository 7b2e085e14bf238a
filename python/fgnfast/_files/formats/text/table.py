"""A table in text, read piece by piece."""

from __future__ import annotations

import dataclasses
import re
from collections.abc import Iterator, Sequence

import numpy as np

from ...._core import TableParser, parse_row, split_fields
from ...._input import memory
from ...._timeline.calendar import NO_TIME
from ...._timeline.choice import FIRST_COLUMNS, SAMPLE_ROWS
from ...._warnings import DataWarning, warn
from ...._wording import listed, option
from ... import cells
from ...errors import FormatError
from ...options import Dialect
from ...table import Rows, Table
from .. import footer
from ..layout import Row
from .lines import after_lines, whole_records
from .rules import Rules
from .separators import BY_BLANKS, detect, split_by

# The layout is worked out from fewer rows if they are very wide.
_FEWEST_SAMPLE_ROWS, _SAMPLE_BYTES = 12, 2**20
_MOST_SKIPPED_LINES, _MOST_SKIPPED_BYTES = 2**20, 2**25
_BYTES_A_BYTE = 50  # as Python objects, if each cell is one digit
_LONG_ROW, _LONGEST_FOOTER = 2**13, 2**14  # in bytes
_START_OF_ROW = re.compile(rb"(?:[,;|\t ]*[^,;|\t ]*){%d}" % (2 * FIRST_COLUMNS))
_LARGE_WHOLE = re.compile(r"[+-]?(\d{16,18}|[1-8]\d{18})")


class TextTable(Table):
    def __init__(self, pieces: Iterator[bytes], dialect: Dialect, column: object = None) -> None:
        """`pieces` hold whole lines. `column` is the one that will be asked for, if that is known."""
        self._dialect = dialect
        self._pieces = whole_records(after_lines(pieces, dialect.skip))
        self._lines: list[bytes] = []
        self._rest = b""
        rows = self._read_sample()
        sizes = [len(self._lines[row]) for row in rows]
        # The starts of very long rows show the separator, and the layout of a series in one row.
        is_wide = max(sizes, default=0) > _LONG_ROW
        heads = (own[0] for own in map(_START_OF_ROW.match, self._lines) if own)
        starts = list(heads) if is_wide else self._lines
        by_number = dialect.wrapped or (str(column).isdecimal() and str(column) != "1")
        self._separator, layout = detect(starts, dialect.separator, dialect.decimal, by_number)
        is_lone = len(rows) < _FEWEST_SAMPLE_ROWS and max(sizes[:-1], default=0) <= _LONG_ROW // 8
        self._is_shortened = is_wide and is_lone and column is None
        if is_wide and not self._is_shortened:
            memory.require(_BYTES_A_BYTE * sum(sizes), "a table this wide")
            layout = split_by(self._lines, self._separator)[1]
        self.columns = layout.columns()
        if not layout.rows or not ({"number", "time"} & {*layout.kinds} or layout.rows[1:]):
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
                exact = np.where(whole == NO_TIME, np.nan, whole.astype(np.longdouble))
                yield rows._replace(numbers=[exact], times=None)
            return
        numeric = [*numbers, *([] if times is None else [times])]
        samples = [self.columns[c].sample for c in numeric[:FIRST_COLUMNS]]
        rules = Rules(self._separator, self.width, [*numeric, *texts], samples, self._dialect)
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
            for lines, stamps, values, labels in map(parser.parse, self._body(rules)):
                yield Rows(lines, values, labels, None if times is None else stamps.view("m8[ns]"))
        except FormatError as error:
            raise self._with_hint(error) from None
        self.blank_lines = parser.blank_lines
        if rules.doubtful_comments and first.kind not in ("number", "time"):
            warn(
                f"{listed(('line', 'lines'), rules.doubtful_comments)}: taken for comments, and left "
                "out. If they are rows, put their first cell in quotes",
                DataWarning,
            )

    def read_across(self) -> Iterator[Rows]:
        sample = [cell for column in self.columns[:SAMPLE_ROWS] for cell in column.sample[:30]]
        rules = Rules(self._separator, self.width, [], [sample], self._dialect)
        line = self._start + self._dialect.skip + 1
        separator = " " if self._separator in BY_BLANKS else self._separator
        for piece in self._body(rules):
            memory.require(24 * sum(map(piece.count, b",;|\t ")), "so long a row")
            rows = [
                parse_row(text, separator, rules.mark, rules, line + k)
                for k, text in enumerate(piece.splitlines())
            ]
            lines = np.repeat(line + np.arange(len(rows)), np.array(list(map(len, rows)), int))
            yield Rows(lines, [np.concatenate([np.empty(0), *rows])], [], None)
            line += len(rows)

    def _body(self, rules: Rules) -> Iterator[bytes]:
        """The last lines are held back until the end shows which of them are a footer."""
        held = b"\n".join([*self._lines[self._start :], self._rest])
        for piece in self._pieces:
            if len(piece) > _LONGEST_FOOTER:
                yield held
                held = b""
            held += piece
        cut = held.rfind(b"\n", 0, -_LONGEST_FOOTER) + 1
        lines = held[cut:].splitlines(keepends=True)
        last = [own[:_LONGEST_FOOTER].rstrip() for own in lines[-footer.MOST_ROWS :]]
        split = (split_fields(own, self._separator) for own in last)
        rows = [Row(k, raw) for k, raw in enumerate(split, len(lines) - len(last)) if raw]
        texts = [row.cells for row in rows]
        kept = len(rows) - footer.footer_length(texts, self.columns, self._dialect.na)
        self.footer = [cells.decoded(lines[row.line]).strip() for row in rows[kept:]]
        if self.may_end_short and kept:
            rules.short_row = lines[rows[kept - 1].line].rstrip(b"\r\n")
        yield held[:cut] + b"".join(lines[: rows[kept].line]) if self.footer else held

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
