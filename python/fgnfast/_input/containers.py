"""What a container says about its values: the labels along each axis, and where time runs.

No library is imported here. Each is known by what its objects offer.
"""

from __future__ import annotations

import functools
from collections.abc import Callable, Hashable, Sequence
from typing import Any, NamedTuple

import numpy as np

from .._timeline.choice import find_times
from .._timeline.spellings import parts_of
from . import arrays, arrow
from .frames import Clock, FrameColumn, columns_of, levels_of, with_all_digits


class Contents(NamedTuple):
    #: Anything that `arrays.numeric` takes.
    values: Any
    #: For each axis: a pandas Index, an array or a column, or None.
    labels: Sequence[Any] = ()
    #: For each axis: the columns or the levels of an index that go along it.
    columns: Sequence[Sequence[FrameColumn]] = ()
    #: None unless the container says so.
    time_axis: int | None = None
    is_table: bool = False
    #: xarray's names for the axes.
    dimensions: Sequence[Hashable] = ()
    #: What held the values, once it was computed, and the places of its columns that are no values.
    container: Any = None
    apart: Sequence[int] = ()

    def clock(self, axis: int) -> Clock | None:
        columns = self.columns[axis] if self.columns else ()
        return Clock.of(columns, find_times(columns, may_be_values=True)) if columns else None


def unpack(x: Any, name: str = "x") -> Contents:
    if isinstance(x, Contents):
        return x
    if isinstance(x, (np.ndarray, list, tuple)):
        return Contents(x)
    x = computed(x)
    return _contents_of(x, functools.partial(hasattr, type(x)), name)._replace(container=x)


def computed(x: Any) -> Any:
    """A lazy table of Dask or Polars. On the object itself, a miss would search its labels too."""
    if hasattr(type(x), "to_dask_array"):
        return x.compute()
    return x.collect() if hasattr(type(x), "collect_schema") and hasattr(type(x), "collect") else x


def _contents_of(x: Any, offers: Callable[[str], bool], name: str) -> Contents:
    if offers("dims") and offers("coords"):
        return _from_xarray(x, name)
    if (columns := columns_of(x)) is not None:
        return _from_table(x, columns, name)
    if offers("iloc"):
        levels = levels_of(x.index)
        values = x.to_numpy() if isinstance(x.dtype, np.dtype) else x
        return Contents(values, [x.index], [levels], 0 if _dated(levels) else None)
    if offers("null_count"):
        return Contents(with_all_digits(arrow.plain(x) if offers("to_pylist") else x))
    return Contents(x)


def _dated(columns: Sequence[FrameColumn]) -> list[int]:
    return [c for c, own in enumerate(columns) if own.is_dated]


def _from_table(x: Any, columns: list[FrameColumn], name: str) -> Contents:
    width = x.shape[1]
    timing = find_times(columns, may_be_values=True).columns
    apart = _dating_columns(columns, width, timing)
    said = next((columns[c] for c in timing if c in apart), None)
    apart += [c for c in range(width) if columns[c].is_label and c not in apart]
    kept = np.delete(np.arange(width), apart)
    for own in (columns[c] for c in kept if columns[c].kind == "text" or columns[c].is_text):
        arrays.numeric(own.cells, f"column {own.label!r} of {name}", True)
    if hasattr(type(x), "iloc"):
        values = x.iloc[:, kept] if apart else x
        labels = [x.index if said is None else x.set_index(said.cells).index, values.columns]
        across = levels_of(values.columns)
    else:
        rows = arrays.of_one_type([with_all_digits(columns[c].cells) for c in kept])
        values = np.array(rows).reshape(kept.size, len(x)).T
        labels = [said and said.cells, np.array([columns[c].label for c in kept], object)]
        across = [FrameColumn.of(None, labels[1], True)]
    axis = 0 if said or _dated(columns[width:]) else 1 if any(map(_are_dates, across)) else None
    return Contents(values, labels, [columns, across], axis, True, apart=sorted(apart))


def _dating_columns(columns: list[FrameColumn], width: int, timing: Sequence[int]) -> list[int]:
    """Those that hold no series. A column of numbers may say when, and is a series all the same."""
    dated = _dated(columns[:width])
    is_readable = bool(timing) and columns[timing[0]].kind != "text"
    return sorted(
        {*dated, *(c for c in timing if c < width and is_readable and columns[c].is_text)}
    )


def _are_dates(names: FrameColumn) -> bool:
    """Columns such as "2011" or "110101" are more often the names of series."""
    return names.is_dated and not (
        names.is_text and {"year", "month"} - {*parts_of(names.sample[0])}
    )


def stacked(dataset: Any) -> Any:
    """A Dataset of xarray as one DataArray. Releases before 2023.11 have only the older name."""
    return dataset.to_dataarray() if hasattr(type(dataset), "to_dataarray") else dataset.to_array()


def _from_xarray(x: Any, name: str) -> Contents:
    if hasattr(x, "data_vars"):
        if len({frozenset(variable.dims) for variable in x.data_vars.values()}) != 1:
            variables = ", ".join(map(repr, x.data_vars)) or "none"
            raise ValueError(
                f"{name} is a Dataset whose variables ({variables}) do not share their dimensions: pick one"
            )
        x = stacked(x)
    labels = [x.indexes.get(dimension) for dimension in x.dims]
    columns, claims = list(map(levels_of, labels)), {}
    # Stations' records often have their times as a coordinate along another dimension.
    for line in (own for own in x.coords.values() if own.ndim == 1):
        axis, is_named = x.dims.index(line.dims[0]), str(line.name).lower() == "time"
        own = FrameColumn(line.name, line.to_index, True)
        is_dated = (line.name in x.dims or x.ndim == 1) and own.is_dated
        if (is_named or is_dated) and getattr(own.cells, "nlevels", 1) == 1:
            claims[is_named, line.name in x.dims, axis] = own
    if not claims:
        plain = (k for k, dimension in enumerate(x.dims) if str(dimension).lower() == "time")
        return Contents(x.data, labels, columns, next(plain, None), dimensions=x.dims)
    clock, axis = claims[max(claims)], max(claims)[-1]
    labels[axis], columns[axis] = clock.cells.rename(clock.label), [clock]
    return Contents(x.data, labels, columns, axis, dimensions=x.dims)


def as_index(labels: Any, pandas: Any) -> Any:
    """The labels of an axis as a pandas Index, in their own zone."""
    if isinstance(labels, pandas.Index):
        return labels
    kind = getattr(labels, "type", getattr(labels, "dtype", None))  # Arrow's, or else Polars'
    zone = getattr(kind, "tz", getattr(kind, "time_zone", None))
    index = pandas.Index(np.asarray(labels), name=getattr(labels, "name", None))
    return index.tz_localize("UTC").tz_convert(zone) if zone else index
