"""What the core's parser asks about whatever is not a plain number in a plain row."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Sequence
from typing import TypeVar

from .._core import split_fields
from .._wording import option
from . import cells
from .errors import FormatError
from .layout import Layout
from .options import TIME_UNITS, Dialect
from .text import decoded

#: What a row without a time gets.
NO_TIME = -(2**63)
# Fixed-width columns run together where a number fills its field, or overflows into stars.
_FUSED_PART = re.compile(r"-?\d+(?:\.\d*)?|\*+")
_Value = TypeVar("_Value")


class Rules:
    """`columns` are those that are read, and `samples` holds the first cells of those with numbers."""

    def __init__(
        self, layout: Layout, columns: Sequence[int], samples: list[list[str]], dialect: Dialect
    ) -> None:
        self._layout, self._columns, self._na = layout, columns, dialect.na
        self.unit = TIME_UNITS[dialect.time_unit or "s"]
        self._sign = ""
        samples = [[cell for cell in sample if cell not in dialect.na] for sample in samples]
        self.mark = dialect.decimal or cells.decimal_mark(samples)
        other = "," if self.mark == "." else "."
        # A stray 1,234 among plain decimals is more likely a fault than a thousand.
        self._grouped = dialect.decimal is not None or any(
            cell.count(other) + (self.mark in cell) > 1
            for sample in samples
            for cell in sample
            if cells.is_number(cell)
        )

    def number(self, field: bytes, line: int) -> float:
        """NaN for a missing value."""
        cell = decoded(field)
        if self._is_missing(cell):
            return math.nan
        sign = cells.bare(cell)[1]
        if sign and self._sign not in ("", sign):
            raise FormatError(
                f"line {line}: {cell!r:.40} is in {sign}, but the values above are in {self._sign}"
            )
        self._sign = sign or self._sign
        return self._convert(lambda: cells.number(cell, self.mark, self._grouped), line)

    def size(self, field: bytes, line: int) -> float:
        size = self.number(field, line)
        if not (math.isnan(size) or (0 <= size < 2**32 and size.is_integer())):
            raise FormatError(f"line {line}: {decoded(field)!r:.40} is not a size in whole bytes")
        return size

    def time(self, field: bytes, line: int) -> int:
        cell = decoded(field)
        if self._is_missing(cell):
            return NO_TIME
        return self._convert(
            lambda: cells.nanoseconds(cell, self.mark, self._grouped, self.unit), line
        )

    def odd_row(self, text: bytes, line: int) -> list[bytes]:
        layout = self._layout
        raw = split_fields(text, layout.separator)
        fields = [decoded(field) for field in raw]
        if layout.by_blanks and len(fields) < layout.width and (parted := self._parted(fields)):
            return parted
        if len(fields) > layout.width or (layout.by_blanks and len(fields) < layout.width):
            raise FormatError(
                f"line {line}: {decoded(text.strip())!r:.60} has {len(fields)} fields, but the table has {layout.width}"
            )
        if cells.is_word(fields[0]) and fields[0] not in self._na and not cells.is_time(fields[0]):
            raise FormatError(
                f"line {line}: it starts with {fields[0]!r:.40}, unlike the rows above. Remove it, or start it with #"
            )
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
        if len(parts) != self._layout.width:
            before, after = fields[: fused[0]], fields[fused[-1] + 1 :]
            parts = [*before, *[""] * (self._layout.width - len(before) - len(after)), *after]
        return (
            [part.encode() for part in parts]
            if all(parts[column] for column in self._columns)
            else None
        )

    def _is_missing(self, cell: str) -> bool:
        return cell in self._na or cells.is_missing(cells.plain(cell))

    @staticmethod
    def _convert(convert: Callable[[], _Value], line: int) -> _Value:
        try:
            return convert()
        except FormatError as error:
            hint = (
                f"; if it marks a missing value, give it as {option('na')}"
                if str(error).endswith("is not a number")
                else ""
            )
            raise FormatError(f"line {line}: {error}{hint}") from None


def _is_fused(field: str) -> bool:
    parts = _FUSED_PART.findall(field)
    return "".join(parts) == field and (len(parts) > 1 or field.startswith("*" * 8))


def refuse_numeric_header(layout: Layout, column: int, rules: Rules) -> None:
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
    values = [other for other in values if not math.isnan(other)]
    span = max(values, default=value) - min(values, default=value)
    if values and not min(values) - span <= value <= max(values) + span:
        raise FormatError(
            f"line {first.line + 1}: {first.cell(column)!r} is ambiguous: "
            f"it is far from the values below, and may be a "
            f"header. Start the line with # if it is, or write {first.cell(column)}e0 if it is not"
        )
