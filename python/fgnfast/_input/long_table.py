"""The columns of any library's table, by name."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from .._types import Doubles, Integers
from .._wording import listed
from . import arrays
from .times import is_dated
from .trackers import Roles, with_known_names

_TRACKMATE_TITLES = 3  # rows of names and units, under the first
_TIME_NAMES = ("frame", "t", "time", "year")


class Clock(NamedTuple):
    name: Hashable = None
    times: Any = None


class LongTable:
    def __init__(self, columns: Mapping[Hashable, Any], name: str, index: Any = None) -> None:
        self._columns, self._name, self._index = dict(columns), name, index
        self._plain = list(columns)
        for level in getattr(index, "names", ()):
            if level is not None:
                self._columns.setdefault(level, index.get_level_values(level))
        if list(np.asarray(self._columns.get("FRAME", ())[:1])) == ["Frame"]:
            self._drop_titles()
        if len({len(own) for own in self._columns.values()}) > 1:
            raise ValueError(f"the columns of {name} have different lengths")

    @classmethod
    def of(cls, x: Any, given: Roles, name: str = "the table") -> LongTable | None:
        """None if it is no table. A dict is one if its keys are the names that are wanted."""
        kind = type(x)
        if hasattr(kind, "collect_schema") and hasattr(kind, "collect"):
            return cls.of(x.collect(), given, name)
        if hasattr(kind, "iloc") and x.ndim == 1 and x.index.nlevels > 1:
            return cls.of(x.to_frame("value"), given, name)
        if hasattr(kind, "iloc") and x.ndim == 2:
            if not x.columns.is_unique:
                raise ValueError(f"{name} has several columns of one name")
            return cls(dict(x.items()), name, x.index)
        if hasattr(kind, "get_columns"):
            return cls(dict(zip(x.columns, x.get_columns(), strict=True)), name)
        if hasattr(kind, "column_names"):
            return cls(dict(zip(x.column_names, x.columns, strict=True)), name)
        if isinstance(x, np.ndarray) and x.dtype.names:
            return cls({field: x[field] for field in x.dtype.names}, name)
        if not isinstance(x, Mapping):
            return None
        roles, are_positions = with_known_names(given, x.__contains__)
        names = [*roles.by, roles.times, *roles.columns]
        return (
            cls(x, name) if roles.by or are_positions or any(map(x.__contains__, names)) else None
        )

    @property
    def levels(self) -> list[Hashable]:
        """The names of an index that has several."""
        return list(self._index.names) if getattr(self._index, "nlevels", 1) > 1 else []

    def has(self, name: Hashable) -> bool:
        return name in self._columns

    def listing(self, names: Sequence[Hashable]) -> str:
        return listed(("column", "columns"), list(map(repr, names)), 20) if names else "no columns"

    def column(self, name: Hashable) -> Any:
        if not self.has(name):
            raise ValueError(
                f"{self._name} has no column {name!r}; it has {self.listing(list(self._columns))}"
            )
        return self._columns[name]

    def clock(self, roles: Roles) -> Clock:
        """The column that was named, or else the only one of dates or with a name for time."""
        if roles.times is not None:
            return Clock(roles.times, self.column(roles.times))
        free = [name for name in self._columns if name not in (*roles.by, *roles.columns)]
        dated = [name for name in free if is_dated(self._columns[name])] or [
            name for name in free if str(name).casefold() in _TIME_NAMES
        ]
        if len(dated) == 1:
            return Clock(dated[0], self._columns[dated[0]])
        return Clock(None, self._index if is_dated(self._index) else None)

    def others(self, roles: Roles, times: Hashable) -> list[Hashable]:
        return [name for name in self._plain if name not in roles.by and name != times]

    def numbers(self, names: Sequence[Hashable]) -> Doubles:
        """A row for each of the table's, with NaN for what is missing."""
        if not names or len(set(names)) < len(names):
            raise ValueError(f"the values need distinct columns, but have {self.listing(names)}")
        titles = {name: f"column {name!r} of {self._name}" for name in names}
        return np.column_stack(
            [
                arrays.doubles(arrays.numeric(self.column(name), title, True), title)
                for name, title in titles.items()
            ]
        )

    def groups(self, by: Sequence[Hashable]) -> tuple[list[Hashable], Integers]:
        """The labels, and each row's place among them: -1 if it has none."""
        if not by:
            return [0], np.zeros(len(next(iter(self._columns.values()))), int)
        each = [_factorised(np.asarray(self.column(name))) for name in by]
        if len(each) == 1:
            return each[0]
        codes = np.column_stack([own for _, own in each])
        is_known, places = (codes >= 0).all(axis=1), np.full(len(codes), -1)
        rows, inverse = np.unique(codes[is_known], axis=0, return_inverse=True)
        places[is_known] = inverse.ravel()
        return [
            tuple(own[k] for (own, _), k in zip(each, row, strict=True)) for row in rows
        ], places

    def _drop_titles(self) -> None:
        """pandas takes TrackMate's further header rows for data, and so every cell for text."""
        for name, column in self._columns.items():
            cells = np.asarray(column, object)[_TRACKMATE_TITLES:]
            try:
                self._columns[name] = cells.astype(float)
            except (TypeError, ValueError):
                self._columns[name] = cells


def _factorised(cells: Any) -> tuple[list[Hashable], Integers]:
    if cells.dtype.kind == "O":
        seen: dict[Hashable, int] = {}
        codes = [
            -1
            if type(cell).__name__ in ("NoneType", "NAType") or cell != cell
            else seen.setdefault(cell, len(seen))
            for cell in cells
        ]
        return list(seen), np.array(codes, int)
    is_known, places = cells == cells, np.full(len(cells), -1)
    labels, places[is_known] = np.unique(cells[is_known], return_inverse=True)
    is_whole = labels.dtype.kind == "f" and np.all(
        (abs(labels) < 2**53) & (labels == labels.round())
    )
    return (labels.astype(int) if is_whole else labels).tolist(), places
