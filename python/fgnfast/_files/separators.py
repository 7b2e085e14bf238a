"""Works out what separates a table's columns."""

from __future__ import annotations

import re

from .._core import split_fields
from .._wording import option
from . import cells
from .errors import FormatError
from .layout import BLANKS, WIDE_GAPS, Layout, lay_out, split_rows

_NAMES = {"tab": "\t", "\\t": "\t", "space": BLANKS, "comma": ",", "semicolon": ";"}
_QUOTED_OR_COMMENT = re.compile(rb'"[^"]*"|(?<=\d)\s+#\s.*')
_TIME_WITH_COMMA = re.compile(r"[^,]*:\d\d,\d{3,}")


def detect(
    lines: list[bytes], separator: str | None, decimal: str | None, by_number: bool
) -> Layout:
    """`by_number` says that a column after the first was asked for by its number."""
    if separator is not None:
        separator = _NAMES.get(separator.lower(), separator)
        if len(separator) != 1 or not separator.isascii() or separator.isalnum():
            raise ValueError(
                f"separator must be one punctuation mark, 'tab' or 'space', got {separator!r}"
            )
        return lay_out(lines, separator)
    filled = [lines[row.line] for row in split_rows(lines, BLANKS)]
    body = [_QUOTED_OR_COMMENT.sub(b"", line) for line in filled[len(filled) // 2 :]]

    def share_with(mark: str) -> float:
        return sum(mark.encode() in line for line in body) / max(1, len(body))

    for mark in ";|\t":
        if share_with(mark) > 0.5 and not (mark == "\t" and _tabs_are_padding(filled)):
            layout = lay_out(lines, mark)
            if (
                layout.numeric or layout.dated or not share_with(",")
            ):  # else it is part of some text
                return layout
    spaced = _spaced_layout(lines)
    with_comma = [cell for row in spaced.rows for cell in row.cells if "," in cell]
    inside_numbers = sum(
        not cell.endswith(",") and bool(cells.is_number(cell) or _TIME_WITH_COMMA.fullmatch(cell))
        for cell in with_comma
    )
    if share_with(",") > 0.5 and 2 * inside_numbers <= len(with_comma):
        return lay_out(lines, ",")
    if decimal == "," or share_with(",") < 0.9:
        return spaced
    return _commas_or_decimals(lay_out(lines, ","), spaced, decimal == "." or by_number)


def _tabs_are_padding(lines: list[bytes]) -> bool:
    """Doubled tabs line columns up if all rows agree on their words but not on their tabs."""
    tabbed = [line for line in lines if b"\t" in line]
    words = {sum(map(bool, split_fields(line, "\t"))) for line in tabbed}
    return (
        len(words) == 1
        and len({line.count(b"\t") for line in tabbed}) > 1
        and len({len(split_fields(line, "\t")) for line in tabbed}) > 1
    )


def _spaced_layout(lines: list[bytes]) -> Layout:
    """Any blank separates, unless only wider gaps give every row the same number of fields."""
    narrow, wide = lay_out(lines, BLANKS), lay_out(lines, WIDE_GAPS)

    def misfits(layout: Layout) -> int:
        return sum(len(row.cells) != layout.width for row in layout.rows)

    if not wide.numeric or (narrow.width == wide.width and not misfits(narrow)):
        return narrow
    better_header = bool(wide.headers) and not narrow.headers and misfits(wide) == 0
    return wide if misfits(wide) < misfits(narrow) or better_header else narrow


def _commas_or_decimals(by_comma: Layout, spaced: Layout, prefer_columns: bool) -> Layout:
    """Rows such as 622,1157 are two integers or one number with a decimal comma."""
    if by_comma.headers or (prefer_columns and spaced.width == 1):
        return by_comma
    # Integers are not written as -0 or 052. Decimals often are, except when there is only one.
    first, later = by_comma.sample(0), [cell for row in by_comma.rows for cell in row.cells[1:]]
    no_integers = "-0" in first or any(re.fullmatch(r"0\d+", cell) for cell in later)
    in_tenths = bool(spaced.headers) and all(len(cell) <= 1 for cell in later)
    if spaced.width > 1 or ((no_integers or in_tenths) and not by_comma.counts_rows(0)):
        return spaced
    example = " ".join(spaced.rows[0].cells)
    raise FormatError(
        f"line {spaced.rows[0].line + 1}: {example!r:.40} is ambiguous: "
        "the comma may separate columns or be a decimal mark. Choose "
        f"{option('separator', ',')} or {option('decimal', ',')}"
    )
