"""What every format gives: columns that have a name and a kind, and rows that have a place."""

from __future__ import annotations

import abc
import dataclasses
import re
import unicodedata
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from numpy.typing import NDArray

from .._types import Integers
from .cells import Kind
from .errors import FormatError, quoted

#: Columns are chosen by their first rows.
SAMPLE_ROWS = 300


@dataclasses.dataclass(frozen=True)
class Column:
    name: str
    kind: Kind
    #: Its first cells, as they would be written.
    sample: list[str]
    #: What the other rows of the header call it.
    aliases: tuple[str, ...] = ()
    unit: str = ""
    #: The file holds numbers or times as such, and not their spelling.
    is_typed: bool = False


class Rows(NamedTuple):
    """Some rows of the columns that were asked for."""

    lines: Integers
    #: NaN is missing. Whole numbers that float64 would round are long doubles.
    numbers: list[NDArray[Any]]
    texts: list[list[bytes]]
    #: datetime64 in UTC or timedelta64, with NaT for missing.
    times: NDArray[Any] | None


class Table(abc.ABC):
    columns: list[Column]
    sheet: str | None = None
    #: What `Rows.lines` counts.
    place = "line"

    @abc.abstractmethod
    def read(
        self, numbers: Sequence[int] = (), texts: Sequence[int] = (), times: int | None = None
    ) -> Iterator[Rows]:
        """Once only. `times` is a typed column, or one of numbers in the dialect's unit of time."""

    @abc.abstractmethod
    def read_across(self) -> Iterator[Rows]:
        """Every cell as one column of numbers, a row after another."""

    @property
    def width(self) -> int:
        return len(self.columns)

    @property
    def has_header(self) -> bool:
        return any(column.name or column.aliases for column in self.columns)

    def of_kind(self, *kinds: Kind) -> list[int]:
        return [place for place, column in enumerate(self.columns) if column.kind in kinds]

    def choices(self, places: Sequence[int]) -> str:
        names = ((place + 1, self.columns[place].name) for place in places[:20])
        listed = [f"{number} ({quoted(name)})" if name else str(number) for number, name in names]
        return ", ".join(listed) + (", ..." if len(places) > 20 else "")

    def named(self, name: str) -> list[int]:
        """In any letter case, unless some match exactly."""
        every = [(column.name, *column.aliases) for column in self.columns]
        return [place for place, names in enumerate(every) if name in names] or [
            place for place, names in enumerate(every) if _folded(name) in map(_folded, names)
        ]

    def find(self, column: object) -> int:
        """The place of a column, given by its name or its number from 1."""
        wanted = str(column).strip()
        if re.fullmatch(r"\d{1,9}", wanted, re.ASCII) and 1 <= int(wanted) <= self.width:
            return int(wanted) - 1
        if len(matches := self.named(wanted) if wanted else []) == 1:
            return matches[0]
        if matches:
            raise FormatError(
                f"several columns are named {wanted!r}: give a number, one of {self.choices(matches)}"
            )
        raise FormatError(
            f"there is no column {wanted!r}; the columns are {self.choices(range(self.width))}"
        )


def _folded(name: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split())
