"""What the core's parser asks about whatever is not a plain number in a plain row."""

from __future__ import annotations

import itertools
import re
from collections.abc import Sequence

from ...._core import split_fields
from ... import cells
from ...errors import FormatError, hint_at_wrapped, quoted
from ...options import Dialect
from .separators import BY_BLANKS

# Fixed-width columns run together where a number fills its field, or overflows into stars.
_FUSED_PART = re.compile(r"-?\d+(?:\.\d*)?|\*+")


class Rules(cells.Spelling):
    """`columns` are those that are read, and `samples` holds the first cells of those with numbers."""

    def __init__(
        self,
        separator: str,
        width: int,
        columns: Sequence[int],
        samples: Sequence[Sequence[str]],
        dialect: Dialect,
    ) -> None:
        super().__init__(samples, dialect)
        self._separator, self._width, self._columns = separator, width, columns
        self.doubtful_comments: list[int] = []
        #: A row that may lack its last cells.
        self.short_row: bytes | None = None

    def comment(self, text: bytes, line: int) -> None:
        """One whose mark touches its first word may be a row with a label such as #12."""
        fields = split_fields(b"x" + text.lstrip()[1:], self._separator)
        is_full = len(fields) == self._width > 1
        if is_full and cells.is_number(cells.decoded(fields[self._columns[0]])):
            self.doubtful_comments.append(line)

    def odd_row(self, text: bytes, line: int) -> list[bytes]:
        is_aligned, may_be_short = self._separator in BY_BLANKS, text == self.short_row
        raw = split_fields(
            _before_gap(text) if is_aligned and may_be_short else text, self._separator
        )
        fields = list(map(cells.decoded, raw))
        is_short = is_aligned and len(fields) < self._width and not may_be_short
        if is_short and (parted := self._parted(fields)):
            return parted
        if is_short or len(fields) > self._width:
            may_run_on = is_short and all(map(cells.is_number, fields))
            raise FormatError(
                f"line {line}: {quoted(cells.decoded(text.strip()), 60)} has {len(fields)} fields, but "
                f"the table has {self._width}{hint_at_wrapped() if may_run_on else ''}"
            )
        cells.refuse_word(fields[0], f"line {line}", self._dialect)
        return raw

    def _parted(self, fields: list[str]) -> list[bytes] | None:
        """The row with its fused fields apart, if that leaves no doubt about the columns that are read."""
        fused = [i for i, field in enumerate(fields) if len(field) < 200 and _is_fused(field)]
        if not fused:
            return None
        parts = [
            part
            for i, field in enumerate(fields)
            for part in (_FUSED_PART.findall(field) if i in fused else [field])
        ]
        if len(parts) != self._width:
            before, after = fields[: fused[0]], fields[fused[-1] + 1 :]
            parts = [*before, *[""] * (self._width - len(before) - len(after)), *after]
        is_clear = all(parts[column] for column in self._columns)
        return [part.encode() for part in parts] if is_clear else None


def _before_gap(text: bytes) -> bytes:
    """What follows enough blanks for a whole column is not the next cell, but a total."""
    widest = 0
    for before, cell in itertools.pairwise(re.finditer(rb"\S+", text)):
        if 0 < widest < cell.start() - before.end():
            return text[: before.end()]
        widest = max(widest, cell.end() - before.end())
    return text


def _is_fused(field: str) -> bool:
    parts = _FUSED_PART.findall(field)
    return "".join(parts) == field and (len(parts) > 1 or field.startswith("*" * 8))
