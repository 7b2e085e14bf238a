"""What every format gives: columns that have a name and a kind, and rows that have a place."""

from __future__ import annotations

import abc
import functools
import re
import unicodedata
from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._timeline.choice import Column, Kind
from .._timeline.spellings import Texts
from .._types import Integers
from .errors import FormatError, quoted
from .source import gathered


class FileColumn(Column):
    #: The file holds numbers or times as such, and nothing else.
    is_typed = False
    #: What the header's other rows call it.
    aliases: Sequence[str] = ()

    def __init__(
        self, name: str, place: int, describe: Callable[[int], tuple[Kind, list[str]]]
    ) -> None:
        """`describe` gives the kind and the sample of the column at a place."""
        self.name, self._place, self._describe = name, place, describe

    def __getattr__(self, name: str) -> Any:
        if name not in ("kind", "sample"):
            raise AttributeError(name)
        self.kind, self.sample = self._describe(self._place)
        return getattr(self, name)


class Rows(NamedTuple):
    """Some rows of the columns that were asked for."""

    lines: Integers
    #: NaN is missing. Whole numbers that float64 would round are long doubles.
    numbers: list[NDArray[Any]]
    texts: list[Texts]
    #: datetime64 in UTC or timedelta64, with NaT for missing.
    times: NDArray[Any] | None


class Table(abc.ABC):
    columns: list[FileColumn]
    sheet: str | None = None
    #: What `Rows.lines` counts.
    place = "line"
    #: Once it is read: the rows under the data that were left out, and a lone column's blank lines.
    footer: Sequence[str] = ()
    blank_lines: Sequence[int] = ()
    #: Its last row may lack its last cells, though only their places tell the columns apart.
    may_end_short = False

    @abc.abstractmethod
    def read(
        self, numbers: Sequence[int] = (), texts: Sequence[int] = (), times: int | None = None
    ) -> Iterator[Rows]:
        """Once only. `times` is a typed column, or one of numbers in the dialect's unit of time."""

    @abc.abstractmethod
    def read_across(self) -> Iterator[Rows]:
        """Every cell as one column of numbers, a row after another."""

    def whole(
        self, numbers: Sequence[int] | None, texts: Sequence[int] = ()
    ) -> tuple[Integers, list[NDArray[Any]], list[Texts]]:
        """The lines, numbers and texts of all rows. Without columns of `numbers` it is read across."""
        pieces = self.read_across() if numbers is None else self.read(numbers, texts)
        parts = zip(*gathered((own.lines, *own.texts, *own.numbers) for own in pieces), strict=True)
        lines, *columns = (own[0] if len(own) == 1 else np.concatenate(own) for own in parts)
        return lines, columns[len(texts) :], columns[: len(texts)]

    def notes(self) -> tuple[str, ...]:
        count = len(self.footer)
        rows = f"{count} {self.place}s" if count > 1 else f"a {self.place}"
        return (f"{rows} under the table left out, from {quoted(self.footer[0])}",) if count else ()

    @property
    def width(self) -> int:
        return len(self.columns)

    @property
    def has_header(self) -> bool:
        return any(column.name or column.aliases for column in self.columns)

    def of_kind(self, *kinds: Kind) -> list[int]:
        return [c for c, own in enumerate(self.columns) if own.kind in kinds and not own.is_label]

    def choices(self, places: Sequence[int]) -> str:
        names = ((place + 1, self.columns[place].name) for place in places[:20])
        listed = [f"{number} ({quoted(name)})" if name else str(number) for number, name in names]
        return ", ".join(listed) + (", ..." if len(places) > 20 else "")

    def named(self, name: str) -> list[int]:
        """In any letter case, unless some match exactly."""
        return list(self._places.get(name) or self._folded_places.get(_folded(name), ()))

    @functools.cached_property
    def _places(self) -> dict[str, tuple[int, ...]]:
        return _by_name(self.columns, str)

    @functools.cached_property
    def _folded_places(self) -> dict[str, tuple[int, ...]]:
        return _by_name(self.columns, _folded)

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


def _by_name(columns: list[FileColumn], key: Callable[[str], str]) -> dict[str, tuple[int, ...]]:
    places: dict[str, tuple[int, ...]] = {}
    for c, column in enumerate(columns):
        for name in {key(column.name), *map(key, column.aliases)}:
            places[name] = (*places.get(name, ())[:20], c)  # a message lists no more
    return places


def _folded(name: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split())
