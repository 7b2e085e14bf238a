"""Works out a table's separator, header and columns from its first lines."""

from __future__ import annotations

import collections
import dataclasses
import re
import unicodedata
from collections.abc import Sequence

from .._records import split_fields
from . import cells
from .source import FormatError
from .text import decoded, readings

BLANKS, WIDE_GAPS = " ", "\v"  # as the core's FieldSplitter spells them
_SEPARATOR_NAMES = {"tab": "\t", "\\t": "\t", "space": BLANKS, "comma": ",", "semicolon": ";"}
_RULE = re.compile(rb"[-=+|:_*,;\s]*(--|==|__|\*\*)[-=+|:_*,;\s]*")


@dataclasses.dataclass(frozen=True)
class Row:
    line: int  # counted from 0
    raw: list[bytes]
    cells: list[str]

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""


@dataclasses.dataclass(frozen=True)
class Layout:
    separator: str
    width: int
    #: The names of the columns; a second row may hold their units.
    headers: list[list[bytes]]
    #: The first rows of data.
    rows: list[Row]
    numeric: list[int]
    dated: list[int]

    @property
    def by_blanks(self) -> bool:
        return self.separator in (BLANKS, WIDE_GAPS)

    def name(self, column: int) -> str:
        names = self.headers[0] if self.headers else []
        return decoded(names[column]) if column < len(names) else ""

    def choices(self, columns: Sequence[int]) -> str:
        listed = [
            f"{c + 1} ({self.name(c)!r:.40})" if self.name(c) else str(c + 1) for c in columns[:20]
        ]
        return ", ".join(listed) + (", ..." if len(columns) > 20 else "")

    def find(self, column: str | int) -> int:
        """The position of a column, given by its name in any letter case or its number from 1."""
        wanted = str(column).strip()
        if re.fullmatch(r"\d{1,9}", wanted, re.ASCII) and 1 <= int(wanted) <= self.width:
            return int(wanted) - 1
        named = [
            (c, text)
            for names in self.headers
            for c, name in enumerate(names)
            for text in readings(name)
        ]
        matches = {c for c, text in named if text == wanted} or {
            c for c, text in named if _folded(text) == _folded(wanted)
        }
        if len(matches) == 1:
            return matches.pop()
        if matches:
            raise FormatError(
                f"several columns are named {wanted!r}: give a number, "
                f"one of {self.choices(sorted(matches))}"
            )
        raise FormatError(
            f"there is no column {wanted!r}; the columns are {self.choices(range(self.width))}"
        )


def _folded(name: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split())


def detect(
    lines: list[bytes], separator: str | None, decimal: str | None, by_number: bool
) -> Layout:
    """`by_number` says that a column after the first was asked for by its number."""
    if separator is not None:
        separator = _SEPARATOR_NAMES.get(separator.lower(), separator)
        if len(separator) != 1 or not separator.isascii() or separator.isalnum():
            raise ValueError(
                f"separator must be one punctuation mark, 'tab' or 'space', got {separator!r}"
            )
        return _layout(lines, separator)
    words = _rows(lines, BLANKS)
    if not words:
        raise FormatError("it holds no data")
    body = [lines[row.line] for row in words[len(words) // 2 :]]
    for candidate in ";|\t":
        widths = [len(split_fields(line, candidate)) for line in body if candidate.encode() in line]
        tabs_align = candidate == "\t" and _tabs_are_padding(body)
        if 2 * len(widths) > len(body) and not tabs_align:
            return _layout(lines, candidate)
    spaced = _spaced_layout(lines)
    unquoted = [re.sub(rb'"[^"]*"|\s#.*', b"", line) for line in body]
    with_comma = sum(b"," in line for line in unquoted)
    if not with_comma:
        return spaced
    comma_cells = [cell for row in spaced.rows for cell in row.cells if "," in cell]
    inside_numbers = sum(
        cells.is_number(cell)
        or (
            cell.count(",") == 1
            and cells.is_date(cell)
            and re.search(r":\d\d,\d{3,}$", cell) is not None
        )
        for cell in comma_cells
        if not cell.endswith(",")
    )
    if 2 * inside_numbers <= len(comma_cells) and 2 * with_comma > len(body):
        return _layout(lines, ",")
    if decimal == "," or with_comma < 0.9 * len(body):
        return spaced
    return _commas_or_decimals(_layout(lines, ","), spaced, decimal == "." or by_number)


def _tabs_are_padding(body: list[bytes]) -> bool:
    """Doubled tabs line columns up if the rows agree on their words but not on their tabs."""
    by_tab = {len(split_fields(line, "\t")) for line in body}
    by_blank = {len(split_fields(line, BLANKS)) for line in body}
    return (
        len(by_blank) == 1
        and min(by_blank) > 0
        and (len(by_tab) > 1 or all(b"\t\t" in line or line[:1] == b"\t" for line in body))
    )


def _spaced_layout(lines: list[bytes]) -> Layout:
    """Any blank separates, unless only wider gaps give every row the same number of fields."""
    narrow, wide = _layout(lines, BLANKS), _layout(lines, WIDE_GAPS)

    def misfits(layout: Layout) -> int:
        return sum(len(row.cells) != layout.width for row in layout.rows)

    if not wide.numeric or (narrow.width == wide.width and not misfits(narrow)):
        return narrow
    better_header = bool(wide.headers) and not narrow.headers and misfits(wide) == 0
    return wide if misfits(wide) < misfits(narrow) or better_header else narrow


def _commas_or_decimals(by_comma: Layout, spaced: Layout, prefer_columns: bool) -> Layout:
    """Rows such as 622,1157 are two integers or one number with a decimal comma."""
    odd = [
        cell
        for row in by_comma.rows
        for cell in row.cells
        if re.fullmatch(r"-0|0\d+|.*\d\s+\S.*", cell)
    ]
    if by_comma.headers or (prefer_columns and spaced.width == 1):
        return by_comma
    if spaced.headers or odd:
        return spaced
    example = " ".join(spaced.rows[0].cells)
    raise FormatError(
        f"line {spaced.rows[0].line + 1}: {example!r:.40} is ambiguous: "
        "the comma may separate columns or be a decimal mark. Choose --separator , or --decimal ,"
    )


def _rows(lines: list[bytes], separator: str) -> list[Row]:
    split = ((number, split_fields(line, separator)) for number, line in enumerate(lines))
    return [Row(number, raw, [decoded(field) for field in raw]) for number, raw in split if raw]


def _layout(lines: list[bytes], separator: str) -> Layout:
    rows = _rows(lines, separator)
    if not rows:
        raise FormatError("it holds no data")
    body = rows[len(rows) // 2 :][-50:]
    width = collections.Counter(len(row.cells) for row in body).most_common(1)[0][0]
    numeric, dated = [], []
    for column in range(width):
        present = [row.cell(column) for row in body if not cells.is_missing(row.cell(column))]
        if 2 * sum(map(cells.is_number, present)) > len(present):
            numeric.append(column)
        elif 2 * sum(map(cells.is_date, present)) > len(present):
            dated.append(column)
    headers, start = _find_header(lines, rows, separator, width, sorted(numeric + dated))
    width = max([width, *map(len, headers)])
    return Layout(separator, width, headers, rows[start:], numeric, dated)


def _find_header(
    lines: list[bytes], rows: list[Row], separator: str, width: int, valued: list[int]
) -> tuple[list[list[bytes]], int]:
    """The header rows, and the position in `rows` at which the data starts."""

    def values_in(row: Row) -> int:
        return sum(cells.is_number(row.cell(c)) or cells.is_date(row.cell(c)) for c in valued)

    def fits(row: Row) -> bool:
        return len(row.cells) == width or (
            separator not in (BLANKS, WIDE_GAPS) and len(row.cells) > width
        )

    def names_in(line: bytes) -> list[bytes] | None:
        for splitter in (BLANKS, WIDE_GAPS) if separator == BLANKS else (separator,):
            names = split_fields(line, splitter)
            if (
                len(names) == width - 1
                and line.lstrip().startswith(b'"')
                and len(names) > 0
                and rows[-1].cells[0]
                and lines[rows[-1].line].startswith(b'"')
            ):
                names = [b"", *names]  # R leaves the column of row names without a header
            row = Row(0, names, [decoded(name) for name in names])
            if fits(row) and not values_in(row) and any(cells.is_word(row.cell(c)) for c in valued):
                return names
        return None

    first_full = next(
        (i for i, row in enumerate(rows) if fits(row) and values_in(row) == len(valued)), len(rows)
    )
    above = [
        (i, row) for i, row in enumerate(rows[:first_full]) if not _RULE.fullmatch(lines[row.line])
    ]
    named = [(i, names) for i, row in above if (names := names_in(lines[row.line]))]
    if named:
        # Titles may look like headers too. The last candidate is one, unless it holds units.
        kept = named[-2:] if width > 1 or named[-1][1][0][:1] in (b"(", b"[") else named[-1:]
        later = [i for i, _ in above if i > named[-1][0]]
        return [names for _, names in kept], min(later, default=first_full)
    for i, row in above:
        if fits(row) and 0 in valued and (cells.is_word(row.cells[0]) or _numbers_its_columns(row)):
            if values_in(row):  # a header such as "year,2020"
                return [row.raw], i + 1
        elif (fits(row) or not any(map(cells.is_word, row.cells))) and valued:
            return [], i  # data with a fault, which the parser will report
    comments = [
        line
        for line in lines[: rows[min(first_full, len(rows) - 1)].line]
        if line.lstrip()[:1] in (b"#", b"%")
    ]
    names = names_in(comments[-1].lstrip(b"#% \t")) if comments else None
    return [names] if names else [], first_full if valued else 0


def _numbers_its_columns(row: Row) -> bool:
    """pandas heads unnamed columns with ",0,1,2"."""
    return len(row.cells) > 1 and row.cells == ["", *map(str, range(len(row.cells) - 1))]
