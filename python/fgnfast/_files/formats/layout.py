"""The header and the columns of a grid of cells, worked out from its first rows."""

from __future__ import annotations

import collections
import dataclasses
import functools
import itertools
import re
from collections.abc import Iterator
from typing import Any

from ..._timeline.choice import FIRST_COLUMNS, Kind
from .. import cells
from ..errors import FormatError
from ..table import FileColumn

_UNIT = re.compile(
    r"|-|[(\[].*[)\]]|%|[munµμ]?s(ecs?)?|(milli|micro|nano)?seconds|min|h|yr|[kcm]?m|[kMG]?B|bytes|bits"
    r"|(deg ?|°)[CFK]?|[a-z]{1,3}\^?\d?/[a-z]{1,3}\^?\d?|TS|RN",
    re.IGNORECASE,
)
_FIELD_WIDTH = re.compile(r"\d+[sdn]")
_RULE = re.compile(rb"[-=+|:_*,;\s]*(--|==|__|\*\*)[-=+|:_*,;\s]*")
# A table of a year a row may start with its first and last year.
_RULE_OR_YEARS = re.compile(_RULE.pattern + rb"|\d{4} \d{4}")
_ONE_NAME = re.compile(rb"\S*( ?[(\[].*[)\]])?")
_MOST_HEADER_ROWS = 6
Names = list[bytes]


@dataclasses.dataclass(frozen=True)
class Row:
    line: int  # counted from 0
    #: Without those at the end that are empty.
    raw: list[bytes]

    @functools.cached_property
    def cells(self) -> list[str]:
        """Those by which a table is laid out."""
        return list(map(cells.decoded, self.raw[:FIRST_COLUMNS]))

    def cell(self, column: int) -> str:
        return cells.decoded(self.raw[column]) if column < len(self.raw) else ""


class Grid:
    """Its rows are those that hold something. Text has more ways to write a header."""

    #: Only its place among the others says which column a cell is in.
    is_aligned = False

    def __init__(self, rows: list[Row]) -> None:
        self.rows = rows

    def spellings(self, row: Row, width: int) -> list[Names]:
        return [row.raw]

    def comment_above(self, row: Row, width: int) -> list[Names]:
        return []


@dataclasses.dataclass(frozen=True)
class Layout:
    #: The likeliest names of the columns, and then the other rows of the header, upwards.
    headers: list[Names]
    #: The first rows of data.
    rows: list[Row]
    #: Of the first columns.
    kinds: list[Kind]
    width: int
    #: Whether the header's rows name a column only together, as a field and a ticker do.
    has_levels: bool = False

    def sample(self, column: int) -> list[str]:
        return [row.cell(column) for row in self.rows]

    def _described(self, column: int) -> tuple[Kind, list[str]]:
        sample = self.sample(column)
        return self.kinds[column] if column < len(self.kinds) else cells.kind_of(sample), sample

    def columns(self, describe: Any = None, width: int = 0) -> list[FileColumn]:
        """A table that holds all its cells can describe them better, and may be wider below."""

        def joined(rows: list[Names]) -> Iterator[str]:
            parts = itertools.zip_longest(*rows, fillvalue=b"")
            return map(cells.decoded, map(bytes.strip, map(b" ".join, parts)))

        names = [*joined(self.headers[::-1] if self.has_levels else self.headers[:1])]
        names += [""] * (max(width, self.width) - len(names))
        columns = [FileColumn(name, c, describe or self._described) for c, name in enumerate(names)]
        units = joined(list(filter(_are_units, self.headers[1:])))
        for column, unit in zip(columns, units, strict=False):
            column.unit = unit
        for row in self.headers if self.headers[1:] or not "".join(names).isascii() else ():
            for column, name in zip(columns, row, strict=False):
                column.aliases = (*column.aliases, *(cells.readings(name) if name else ()))
        return columns


def lay_out(grid: Grid) -> Layout:
    if not (rows := grid.rows):
        raise FormatError("it holds no data")
    body = rows[len(rows) // 2 :][-50:]
    width = collections.Counter(len(row.raw) for row in body).most_common(1)[0][0]

    def kind_in(part: list[Row], column: int) -> Kind:
        return cells.kind_of([row.cell(column) for row in part])

    # A column that is empty in those rows may still have begun with values.
    kinds = [kind_in(body, c) for c in range(min(width, FIRST_COLUMNS))]
    kinds = [
        kind_in(rows[3:], c) if kind == "empty" and len(rows) > 10 else kind
        for c, kind in enumerate(kinds)
    ]
    headers, start = _Header(grid, kinds, width).find()
    numeric = [c for c, kind in enumerate(kinds) if kind == "number"]
    has_levels = len(headers) > 1 and len({*(headers[0][c] for c in numeric)}) < len(numeric)
    # Under such a header pandas names the index in a row of its own.
    is_dated = width > 1 and kinds[0] == "time"
    if headers and is_dated and start < len(rows) and _names_the_index(rows[start]):
        first, *others = headers
        headers = [[rows[start].raw[0], *first[1:]], *([b"", *names[1:]] for names in others)]
        has_levels, start = bool(others), start + 1
    return Layout(headers, rows[start:], kinds, max([width, *map(len, headers[:1])]), has_levels)


def _names_the_index(row: Row) -> bool:
    return len(row.cells) == 1 and cells.is_word(row.cells[0]) and not cells.is_time(row.cells[0])


def _are_units(names: Names) -> bool:
    """Most of them, since there is no end of units."""
    filled = [cells.decoded(name) for name in names[:FIRST_COLUMNS] if name]
    return 3 * sum(bool(_UNIT.fullmatch(name)) for name in filled) > 2 * len(filled)


class _Header:
    def __init__(self, grid: Grid, kinds: list[Kind], width: int) -> None:
        self._grid, self._kinds, self._width = grid, kinds, width
        self._valued = [c for c, kind in enumerate(kinds) if kind in ("number", "time")]

    def find(self) -> tuple[list[Names], int]:
        """The header's rows, and the place in the grid's rows at which the data starts."""
        rows, valued = self._grid.rows, self._valued
        is_full = (self._fits(row) and self._values_in(row) == len(valued) for row in rows)
        first_full = next((i for i, full in enumerate(is_full) if full), len(rows))
        ornament = _RULE_OR_YEARS if self._width > 12 else _RULE
        above = [i for i in range(first_full) if not ornament.fullmatch(b" ".join(rows[i].raw))]
        named: dict[int, Names] = {}
        for i in above:
            if i and self._fits(rows[i]) and all(map(_FIELD_WIDTH.fullmatch, rows[i].cells)):
                return [rows[i - 1].raw], i + 1  # as in RDB files
            if names := self._names(self._grid.spellings(rows[i], self._width), i - 1 in named):
                named[i] = names
        if named:
            later = [i for i in above if i > max(named)]
            return self._in_order(named), min(later, default=first_full)
        for i in above:
            row = rows[i]
            if self._fits(row) and 0 in valued and (cells.is_word(row.cells[0]) or _counts(row)):
                if self._values_in(row):  # a header such as "year,2020"
                    return [row.raw], i + 1
            elif (self._fits(row) or not any(map(cells.is_word, row.cells))) and valued:
                return [], i  # data with a fault, which reading will report
        first = rows[min(first_full, len(rows) - 1)]
        names = self._names(self._grid.comment_above(first, self._width), False)
        # A sentence may be asked for, but is not shown as a name.
        is_sentence = names and self._width == 1 and not _ONE_NAME.fullmatch(names[0])
        return [[b""]] * bool(is_sentence) + ([names] if names else []), first_full if valued else 0

    def _in_order(self, named: dict[int, Names]) -> list[Names]:
        """Titles look like headers too, so the names are the last that are whole and no units."""
        places = sorted(named, reverse=True)
        adjacent = sum(place == places[0] - k for k, place in enumerate(places))
        rows = [named[place] for place in places[: min(max(adjacent, 2), _MOST_HEADER_ROWS)]]
        likely = (r for r in rows if all(r[c] for c in self._valued if c) and not _are_units(r))
        names = next(likely, rows[0])
        return [names, *(row for row in rows if row is not names)]

    def _names(self, spellings: list[Names], follows_names: bool) -> Names | None:
        for names in spellings:
            # Under the names, the last columns may have no unit.
            if follows_names and not self._grid.is_aligned and (_are_units(names) or not names[0]):
                names = names + [b""] * (self._width - len(names))
            row = Row(0, names)
            has_words = any(cells.is_word(row.cell(c)) for c in self._valued)
            if self._fits(row) and has_words and not self._values_in(row):
                return names
        return None

    def _values_in(self, row: Row) -> int:
        return sum(
            (self._kinds[c] == "time" and cells.is_time(row.cell(c)))
            or cells.is_number(row.cell(c))
            or cells.is_date(row.cell(c))
            for c in self._valued
        )

    def _fits(self, row: Row) -> bool:
        count = len(row.raw)
        return count == self._width or (count > self._width and not self._grid.is_aligned)


def _counts(row: Row) -> bool:
    """pandas heads unnamed columns with ",0,1,2"."""
    return len(row.cells) > 1 and row.cells == ["", *map(str, range(len(row.cells) - 1))]
