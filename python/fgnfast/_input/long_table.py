"""A table with a row for each point of many series, and which of its columns hold what."""

from __future__ import annotations

from collections.abc import Callable, Collection, Hashable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._timeline.choice import Column, Timing, asked_times, find_times
from .._timeline.origins import is_missing
from .._types import Integers
from .._wording import listed
from . import arrays
from .containers import computed
from .frames import Clock, FrameColumn, columns_of, named, with_all_digits


class Roles(NamedTuple):
    """Names of columns. Each is empty or None if there is none, or if it is still to be found."""

    by: Sequence[Hashable] = ()
    times: Hashable = None
    columns: Sequence[Hashable] = ()


_TRACKMATE = Roles(("TRACK_ID",), "FRAME", ("POSITION_X", "POSITION_Y", "POSITION_Z"))
_TRACKPY = Roles(("particle",), "frame", ("x", "y", "z"))
_TRACKMATE_TITLES = 3  # rows of names and units, under the first


def with_known_names(given: Roles, has: Callable[[Hashable], bool]) -> tuple[Roles, bool]:
    """What was not given, from a tracker's names; and whether the values are its positions."""
    for known in (_TRACKMATE, _TRACKPY):
        positions = [name for name in known.columns if has(name)]
        has_tracks = has(known.by[0])
        if len(positions) + has_tracks < 2:
            continue
        roles = Roles(
            given.by or (known.by if has_tracks else ()),
            given.times if given.times is not None or not has(known.times) else known.times,
            given.columns or positions,
        )
        names = {str(name).casefold().removeprefix("position_") for name in roles.columns}
        return roles, names <= set(_TRACKPY.columns)
    return given, False


def times_of_tracks(
    columns: Sequence[Column], asked: int | None, taken: Collection[int], has_labels: bool
) -> Timing:
    """A guess is not enough, and the index of a table of several series may only number its rows."""
    timing = find_times(columns, taken) if asked is None else asked_times(columns, asked)
    is_weak = timing.grounds == "guess" or (timing.grounds == "label" and has_labels)
    return Timing() if is_weak else timing


class LongTable:
    def __init__(self, columns: list[FrameColumn], name: str) -> None:
        self._name = name
        self._places = {own.label: c for c, own in reversed(list(enumerate(columns)))}
        self._plain = [own.label for own in columns if not own.is_label]
        if len(set(self._plain)) < len(self._plain):
            raise ValueError(f"{name} has several columns of one name")
        has_titles = self.has("FRAME") and columns[self._places["FRAME"]].sample[:1] == ["Frame"]
        self._columns = list(map(_without_titles, columns)) if has_titles else columns
        levels = [own.label for own in columns if own.is_label]
        #: The names of an index that has several.
        self.levels = levels if len(levels) > 1 else []

    @classmethod
    def of(cls, x: Any, given: Roles, name: str = "the table") -> LongTable | None:
        """None if it is no table. A dict is one if its keys are the names that are wanted."""
        x = computed(x)
        if hasattr(type(x), "iloc") and x.ndim == 1 and x.index.nlevels > 1:
            x = x.to_frame("value")
        if isinstance(x, np.ndarray) and x.dtype.names:
            return cls(named((field, x[field]) for field in x.dtype.names), name)
        if not isinstance(x, Mapping):
            return None if (columns := columns_of(x)) is None else cls(columns, name)
        roles, are_positions = with_known_names(given, x.__contains__)
        has_named = any(own in x for own in (roles.times, *roles.columns))
        if not (roles.by or are_positions or has_named):
            return None
        if len(set(map(len, x.values()))) > 1:
            raise ValueError(f"the columns of {name} have different lengths")
        return cls(named(x.items()), name)

    def has(self, name: Hashable) -> bool:
        return name in self._places

    def listing(self, names: Sequence[Hashable]) -> str:
        return listed(("column", "columns"), list(map(repr, names)), 20) if names else "no columns"

    def _place(self, name: Hashable) -> int:
        if not self.has(name):
            every = [own.label for own in self._columns if own.label is not None]
            raise ValueError(f"{self._name} has no column {name!r}; it has {self.listing(every)}")
        return self._places[name]

    def clock(self, roles: Roles) -> tuple[Clock | None, list[Hashable]]:
        """And the columns that hold neither times nor labels."""
        taken = set(map(self._place, (*roles.by, *roles.columns)))
        asked = None if roles.times is None else self._place(roles.times)
        timing = times_of_tracks(self._columns, asked, taken, bool(roles.by))
        if timing.columns and asked is None and self._columns[timing.columns[0]].kind == "text":
            timing = Timing()
        used = {*roles.by, *(self._columns[c].label for c in timing.columns)}
        return Clock.of(self._columns, timing), [own for own in self._plain if own not in used]

    def numbers(self, names: Sequence[Hashable]) -> NDArray[Any]:
        """A row for each of the table's, with all their digits, and NaN for what is missing."""
        if not names or len(set(names)) < len(names):
            raise ValueError(f"the values need distinct columns, but have {self.listing(names)}")

        def numbers_in(name: Hashable) -> NDArray[Any]:
            cells = self._columns[self._place(name)].cells
            exact = with_all_digits(cells) if hasattr(type(cells), "null_count") else cells
            return arrays.numeric(exact, f"column {name!r} of {self._name}", True)

        return np.array(arrays.of_one_type(list(map(numbers_in, names)))).T

    def groups(self, by: Sequence[Hashable]) -> tuple[list[Hashable], Integers]:
        """The labels, and each row's place among them: -1 if it has none."""
        if not by:
            return [0], np.zeros(len(self._columns[0].cells), int)
        each = [_factorised(np.asarray(self._columns[self._place(name)].cells)) for name in by]
        if len(each) == 1:
            return each[0]
        codes = np.column_stack([own for _, own in each])
        is_known, places = (codes >= 0).all(axis=1), np.full(len(codes), -1)
        rows, inverse = np.unique(codes[is_known], axis=0, return_inverse=True)
        places[is_known] = inverse.ravel()
        labels = [tuple(own[k] for (own, _), k in zip(each, row, strict=True)) for row in rows]
        return [*labels], places


def _without_titles(column: FrameColumn) -> FrameColumn:
    """pandas takes TrackMate's further header rows for data, and so every cell for text."""
    cells = np.asarray(column.cells, object)[_TRACKMATE_TITLES:]
    try:
        return FrameColumn.of(column.label, cells.astype(float), column.is_label)
    except (TypeError, ValueError):
        return FrameColumn.of(column.label, cells, column.is_label)


def _factorised(cells: Any) -> tuple[list[Hashable], Integers]:
    if cells.dtype.kind == "O":
        seen: dict[Hashable, int] = {}
        codes = [-1 if is_missing(cell) else seen.setdefault(cell, len(seen)) for cell in cells]
        return list(seen), np.array(codes, int)
    is_known, places = cells == cells, np.full(len(cells), -1)
    labels, places[is_known] = np.unique(cells[is_known], return_inverse=True)
    is_whole = labels.dtype.kind == "f" and np.all((abs(labels) < 2**53) & (labels % 1 == 0))
    return (labels.astype(int) if is_whole else labels).tolist(), places
