"""A table's header and columns, worked out from its first lines."""

from __future__ import annotations

import collections
import dataclasses
import re
import unicodedata
from collections.abc import Sequence

from .._core import split_fields
from . import cells
from .errors import FormatError
from .text import decoded, readings

BLANKS, WIDE_GAPS = " ", "\v"  # as the core's FieldSplitter spells them
_UNIT = re.compile(
    r"|-|[(\[].*[)\]]|%|[munµμ]?s(ecs?)?|(milli|micro|nano)?seconds|min|h|yr|[kcm]?m|[kMG]?B|bytes|bits",
    re.IGNORECASE,
)
_FIELD_WIDTH = re.compile(r"\d+[sdn]")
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
    #: The likeliest names of the columns, and then perhaps their units or a title.
    headers: list[list[bytes]]
    #: The first rows of data.
    rows: list[Row]
    numeric: list[int]
    dated: list[int]
    #: Whether the header's rows name a column only together, as a field and a ticker do.
    has_levels: bool = False

    @property
    def by_blanks(self) -> bool:
        return self.separator in (BLANKS, WIDE_GAPS)

    def name(self, column: int) -> str:
        rows = self.headers[::-1] if self.has_levels else self.headers[:1]
        return " ".join(decoded(names[column]) for names in rows if column < len(names)).strip()

    def labels(self, column: int) -> str:
        """The column's name and unit."""
        rows = [names for i, names in enumerate(self.headers) if i == 0 or _are_units(names)]
        return " ".join(decoded(names[column]) for names in rows if column < len(names))

    def sample(self, column: int) -> list[str]:
        return [row.cell(column) for row in self.rows]

    def counts_rows(self, column: int) -> bool:
        """Whether the column is an index: whole numbers that rise by one."""
        sample = self.sample(column)
        if len(sample) < 5 or not all(re.fullmatch(r"\d{1,18}", cell, re.ASCII) for cell in sample):
            return False
        return len({int(cell) - place for place, cell in enumerate(sample)}) == 1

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
            for c, name in enumerate(names[: self.width])
            for text in readings(name)
        ] + [(c, self.name(c)) for c in range(self.width if self.has_levels else 0)]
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


def _are_units(names: list[bytes]) -> bool:
    return all(_UNIT.fullmatch(decoded(name)) for name in names)


def _folded(name: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split())


def split_rows(lines: list[bytes], separator: str) -> list[Row]:
    split = ((number, split_fields(line, separator)) for number, line in enumerate(lines))
    return [Row(number, raw, [decoded(field) for field in raw]) for number, raw in split if raw]


def lay_out(lines: list[bytes], separator: str, has_header: bool = False) -> Layout:
    rows = split_rows(lines, separator)
    if not rows:
        raise FormatError("it holds no data")
    body = rows[len(rows) // 2 :][-50:]
    width = collections.Counter(len(row.cells) for row in body).most_common(1)[0][0]
    numeric, dated = [], []
    for column in range(len(rows[0].cells) if has_header else width):
        # A column that is empty in those rows may still have begun with values.
        present = _present(body, column) or (_present(rows[3:], column) if len(rows) > 10 else [])
        if 2 * sum(map(cells.is_number, present)) > len(present):
            numeric.append(column)
        elif 2 * sum(map(cells.is_time, present)) > len(present):
            dated.append(column)
    headers, start = (
        ([rows[0].raw], 1)
        if has_header
        else _find_header(lines, rows, separator, width, numeric, dated)
    )
    width = max([width, *map(len, headers[:1])])
    has_levels = len(headers) > 1 and len(
        {headers[0][c] for c in numeric if c < len(headers[0])}
    ) < len(numeric)
    # Under such a header pandas names the index in a row of its own, and RDB files give widths.
    if headers and start < len(rows) and _names_the_index(rows[start], dated, width):
        headers, has_levels, start = (
            [[rows[start].raw[0], *headers[0][1:]], *([b"", *names[1:]] for names in headers[1:])],
            len(headers) > 1,
            start + 1,
        )
    elif (
        headers
        and start < len(rows)
        and all(_FIELD_WIDTH.fullmatch(cell) for cell in rows[start].cells)
    ):
        start += 1
    return Layout(separator, width, headers, rows[start:], numeric, dated, has_levels)


def _present(rows: list[Row], column: int) -> list[str]:
    return [row.cell(column) for row in rows if not cells.is_missing(row.cell(column))]


def _names_the_index(row: Row, dated: list[int], width: int) -> bool:
    return (
        width > 1
        and len(row.cells) == 1
        and 0 in dated
        and cells.is_word(row.cells[0])
        and not cells.is_time(row.cells[0])
    )


def _find_header(
    lines: list[bytes],
    rows: list[Row],
    separator: str,
    width: int,
    numeric: list[int],
    dated: list[int],
) -> tuple[list[list[bytes]], int]:
    """The header rows, and the position in `rows` at which the data starts."""
    valued = sorted(numeric + dated)

    def values_in(row: Row) -> int:
        in_words = [c for c in dated if cells.is_time(row.cell(c))]
        return sum(
            c in in_words or cells.is_number(row.cell(c)) or cells.is_date(row.cell(c))
            for c in valued
        )

    def fits(row: Row) -> bool:
        return len(row.cells) == width or (
            separator not in (BLANKS, WIDE_GAPS) and len(row.cells) > width
        )

    def names_in(line: bytes) -> list[bytes] | None:
        for splitter in (BLANKS, WIDE_GAPS) if separator == BLANKS else (separator,):
            names = split_fields(line, splitter)
            quoted = line.lstrip().startswith(b'"') and lines[rows[-1].line].startswith(b'"')
            if quoted and len(names) == width - 1:
                names = [b"", *names]  # R leaves the column of row names without a header
            if splitter not in (BLANKS, WIDE_GAPS) and _are_units(names):
                names += [b""] * (width - len(names))  # the last columns may have none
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
        # Titles may look like headers too. The last candidate is the header, unless it holds units.
        is_adjacent = len(named) > 2 and named[-3][0] == named[-1][0] - 2
        kept = named[-3:] if is_adjacent else named[-2:]
        if not _are_units(kept[-1][1]):
            kept.reverse()
        elif is_adjacent:
            kept = [kept[1], kept[2], kept[0]]
        if is_adjacent and len(named) > 3 and named[-4][0] == named[-1][0] - 3:
            kept.append(named[-4])  # TrackMate has keys, two rows of names, and units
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
