"""Works out what separates a table's columns."""

from __future__ import annotations

import re

from ...._core import split_fields
from ...._timeline.choice import words
from ...._wording import option
from ... import cells
from ...errors import FormatError, quoted
from ..layout import Grid, Layout, Names, Row, lay_out

BY_BLANKS = BLANKS, WIDE_GAPS = " ", "\v"  # as the core's FieldSplitter spells them
_NAMES = {"tab": "\t", "\\t": "\t", "space": BLANKS, "comma": ",", "semicolon": ";"}
_QUOTED_OR_COMMENT = re.compile(rb'"[^"]*"|(?<=\d)\s+#\s.*')
_TIME_WITH_COMMA = re.compile(r"[^,]*:\d\d,\d{3,}")
_NAMES_THE_ROWS = words(
    "t|time|timestamp|datetime|date|day|year|frame|step|index|id|i|n|no|nr|row|name|sample|trial"
)
Split = tuple[str, Layout]


class _Lines(Grid):
    def __init__(self, lines: list[bytes], separator: str) -> None:
        split = ((number, split_fields(line, separator)) for number, line in enumerate(lines))
        super().__init__([Row(number, raw) for number, raw in split if raw])
        self._lines, self._separator, self.is_aligned = lines, separator, separator in BY_BLANKS

    def spellings(self, row: Row, width: int) -> list[Names]:
        return self._splits(self._lines[row.line], width)

    def comment_above(self, row: Row, width: int) -> list[Names]:
        comments = [line for line in self._lines[: row.line] if line.lstrip()[:1] in (b"#", b"%")]
        return self._splits(comments[-1].lstrip(b"#% \t"), width) if comments else []

    def _splits(self, line: bytes, width: int) -> list[Names]:
        separators = BY_BLANKS if self._separator == BLANKS else (self._separator,)
        # Among names, a # that touches a word starts no comment.
        guarded = re.sub(rb"#(?=\w)", b"\0", line)
        splits = [split_fields(line, separator) for separator in separators]
        if guarded != line:
            splits += [[own.replace(b"\0", b"#") for own in split_fields(guarded, separators[0])]]
        return [
            [b"", *own] if len(own) == width - 1 and self._has_row_names(line, own) else own
            for own in splits
        ]

    def _has_row_names(self, line: bytes, names: Names) -> bool:
        """R gives them no header. They are in quotes, or else count the rows from 1."""
        if line.lstrip().startswith(b'"') and self._lines[self.rows[-1].line].startswith(b'"'):
            return True
        firsts = [row.cell(0) for row in self.rows[1:]]
        is_bare = self._lines[self.rows[0].line] == line and line[-1:] != self._separator.encode()
        if not (is_bare and names) or _NAMES_THE_ROWS.search(cells.decoded(names[0]).casefold()):
            return False
        if cells.kind_of(firsts) == "number":
            return firsts[:1] == ["1"] and cells.count_rows(firsts)
        return len(set(firsts)) == len(firsts)


def split_by(lines: list[bytes], separator: str) -> Split:
    return separator, lay_out(_Lines(lines, separator))


def detect(
    lines: list[bytes], separator: str | None, decimal: str | None, by_number: bool
) -> Split:
    """`by_number` says that columns are expected, as when the second was asked for by its number."""
    if separator is not None:
        separator = _NAMES.get(separator.lower(), separator)
        if len(separator) != 1 or not separator.isascii() or separator.isalnum():
            raise ValueError(
                f"separator must be one punctuation mark, 'tab' or 'space', got {separator!r}"
            )
        return split_by(lines, separator)
    filled = [lines[row.line] for row in _Lines(lines, BLANKS).rows]
    body = [_QUOTED_OR_COMMENT.sub(b"", line) for line in filled[len(filled) // 2 :]]

    def share_with(mark: str) -> float:
        return sum(mark.encode() in line for line in body) / max(1, len(body))

    for mark in ";|\t":
        if share_with(mark) > 0.5 and not (mark == "\t" and _tabs_are_padding(filled)):
            _, layout = split_by(lines, mark)
            # Or else it is in some text.
            if {"number", "time"} & {*layout.kinds} or not share_with(","):
                return mark, layout
    spaced = _spaced_layout(lines)
    with_comma = [cell for row in spaced[1].rows for cell in row.cells if "," in cell]
    inside_numbers = sum(
        not cell.endswith(",") and bool(cells.is_number(cell) or _TIME_WITH_COMMA.fullmatch(cell))
        for cell in with_comma
    )
    if share_with(",") > 0.5 and 2 * inside_numbers <= len(with_comma):
        return split_by(lines, ",")
    if decimal == "," or share_with(",") < 0.9:
        return spaced
    by_comma = split_by(lines, ",")
    prefers_columns = decimal == "." or by_number
    return by_comma if _commas_separate(by_comma[1], spaced[1], prefers_columns) else spaced


def _tabs_are_padding(lines: list[bytes]) -> bool:
    """Doubled tabs line columns up if all rows agree on their words but not on their tabs."""
    tabbed = [line for line in lines if b"\t" in line]
    words = {sum(map(bool, split_fields(line, "\t"))) for line in tabbed}
    return (
        len(words) == 1
        and len({line.count(b"\t") for line in tabbed}) > 1
        and len({len(split_fields(line, "\t")) for line in tabbed}) > 1
    )


def _spaced_layout(lines: list[bytes]) -> Split:
    """Any blank separates, unless only wider gaps give every row the same number of fields."""
    narrow, wide = (split_by(lines, separator)[1] for separator in BY_BLANKS)

    def misfits(layout: Layout) -> int:
        return sum(len(row.raw) != layout.width for row in layout.rows)

    if "number" not in wide.kinds or (narrow.width == wide.width and not misfits(narrow)):
        return BLANKS, narrow
    better_header = bool(wide.headers) and not narrow.headers and misfits(wide) == 0
    is_wide = misfits(wide) < misfits(narrow) or better_header
    return (WIDE_GAPS, wide) if is_wide else (BLANKS, narrow)


def _commas_separate(by_comma: Layout, spaced: Layout, prefer_columns: bool) -> bool:
    """Rows such as 622,1157 are two integers or one number with a decimal comma."""
    if by_comma.headers or (prefer_columns and spaced.width == 1):
        return True
    # Integers are not written as -0 or 052. Decimals often are, except when there is only one.
    first, later = by_comma.sample(0), [cell for row in by_comma.rows for cell in row.cells[1:]]
    no_integers = "-0" in first or any(re.fullmatch(r"0\d+", cell) for cell in later)
    in_tenths = bool(spaced.headers) and all(len(cell) <= 1 for cell in later)
    if spaced.width > 1 or ((no_integers or in_tenths) and not cells.count_rows(first)):
        return False
    example = " ".join(spaced.rows[0].cells)
    raise FormatError(
        f"line {spaced.rows[0].line + 1}: {quoted(example)} is ambiguous: "
        "the comma may separate columns or be a decimal mark. Choose "
        f"{option('separator', ',')} or {option('decimal', ',')}"
    )
