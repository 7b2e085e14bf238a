"""The columns of any library's table, and the levels of its index."""

from __future__ import annotations

import functools
from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._timeline import origins
from .._timeline.choice import SAMPLE_ROWS, Column, Kind, Timing
from .._timeline.timeline import Grounds
from . import arrays, arrow

_KINDS: dict[str, Kind] = {"M": "time", "m": "duration", "b": "empty"}
_KINDS |= dict.fromkeys("iuf", "number")


class FrameColumn(Column):
    def __init__(
        self, label: Hashable, fetch: Callable[[], Any], is_label: bool = False, dtype: Any = None
    ) -> None:
        """With its `dtype`, the cells of a wide table's column need not be fetched."""
        is_index = isinstance(label, str) and arrow.UNNAMED_INDEX.fullmatch(label) is not None
        self.label, self._fetch, self._dtype = label, fetch, dtype
        self.name = "" if label is None or is_index else str(label)
        self.is_label = is_label or is_index

    @classmethod
    def of(cls, label: Hashable, cells: Any, is_label: bool = False) -> FrameColumn:
        return cls(label, lambda: cells, is_label)

    @functools.cached_property
    def cells(self) -> Any:
        return self._fetch()

    @functools.cached_property
    def _first(self) -> NDArray[Any]:
        return origins.as_array(getattr(self.cells, "iloc", self.cells)[:SAMPLE_ROWS])

    @functools.cached_property
    def sample(self) -> Sequence[str]:  # type: ignore[override]
        first = self._first.astype(str) if self._first.dtype.kind == "M" else self._first
        cells = (own for own in first.tolist() if not origins.is_missing(own))
        return [own.decode(errors="replace") if type(own) is bytes else str(own) for own in cells]

    @functools.cached_property
    def is_text(self) -> bool:
        return self._code in "OUTS" and any(isinstance(own, (str, bytes)) for own in self._first)

    @functools.cached_property
    def kind(self) -> Kind:  # type: ignore[override]
        if self._code in _KINDS:
            return _KINDS[self._code]
        types = set(map(type, self._first)) - {type(None)}
        if self._first.dtype == object and all(map(arrays.is_real, types)):
            return "number"
        times = origins.parsed(self._first[:32]).times
        return "text" if times is None else _KINDS[times.dtype.kind]

    @functools.cached_property
    def _code(self) -> str:
        dtype = getattr(self.cells, "dtype", None) if self._dtype is None else self._dtype
        return str(getattr(dtype, "kind", None) or self._first.dtype.kind)


class Clock(NamedTuple):
    """The cells that say when each row is."""

    cells: Any
    grounds: Grounds
    column: FrameColumn
    doubt: str = ""

    @classmethod
    def of(cls, columns: Sequence[FrameColumn], timing: Timing) -> Clock | None:
        if not (parts := [columns[c] for c in timing.columns]):
            return None
        cells = origins.joined([origins.as_array(own.cells) for own in parts], timing.marks)
        return cls(cells, timing.grounds, parts[0], timing.doubt(columns))


def columns_of(x: Any) -> list[FrameColumn] | None:
    """None if it is no table of pandas, Polars or Arrow. An index comes last."""
    kind = type(x)
    if hasattr(kind, "iloc") and x.ndim == 2:
        own = enumerate(zip(x.columns, x.dtypes, strict=True))
        columns = (FrameColumn(label, _fetcher(x, c), dtype=dtype) for c, (label, dtype) in own)
        return [*columns, *levels_of(x.index)]
    if hasattr(kind, "get_columns"):
        return named(zip(x.columns, map(_flat, x.get_columns()), strict=True))
    if hasattr(kind, "column_names") and hasattr(kind, "columns"):
        cells = map(arrow.plain, x.columns, x.schema)
        index = (FrameColumn.of(*own, True) for own in arrow.range_index(x.schema, len(x)))
        return [*named(zip(x.column_names, cells, strict=True)), *index]
    return None


def _flat(column: Any) -> Any:
    """Of Polars, which holds pandas' intervals as their two ends."""
    stored = column.ext.storage() if type(column.dtype).__name__ == "Extension" else column
    if [own.name for own in getattr(stored.dtype, "fields", ())] == ["left", "right"]:
        return stored.struct.field("left").alias(column.name)
    return np.fromiter(column.to_list(), object) if stored.dtype.is_nested() else column


def _fetcher(x: Any, place: int) -> Callable[[], Any]:
    """Of a DataFrame's column, or of a level of an index."""
    return lambda: x.iloc[:, place] if hasattr(x, "iloc") else x.get_level_values(place)


def named(columns: Iterable[tuple[Hashable, Any]]) -> list[FrameColumn]:
    return [FrameColumn.of(label, cells) for label, cells in columns]


def levels_of(index: Any) -> list[FrameColumn]:
    """Of a pandas Index. One that only counts the rows says nothing."""
    if index is None or (index.name is None and getattr(index, "step", 0) > 0):
        return []
    return [FrameColumn(name, _fetcher(index, k), True) for k, name in enumerate(index.names)]


def with_all_digits(column: Any) -> NDArray[Any]:
    """Of Polars or Arrow. NumPy's own conversion rounds large integers if any is missing."""
    array = np.asarray(column)
    if array.dtype.kind != "f" or not (np.isnan(array).any() and arrays.is_large(array)):
        return array
    items = column.to_pylist() if hasattr(column, "to_pylist") else column.to_list()
    return np.array([np.nan if item is None else item for item in items], object)
