"""What a container says about its values: the labels along each axis, and where time runs.

No library is imported here. Each is known by what its objects offer.
"""

from __future__ import annotations

import functools
from collections.abc import Callable, Hashable, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._wording import listed
from . import arrays
from .times import is_dated


class Contents(NamedTuple):
    #: Anything that `arrays.numeric` takes. A table's column of dates is not among them.
    values: Any
    #: For each axis: a pandas Index, an array or a column, or None.
    labels: Sequence[Any] = ()
    #: None unless the container says so.
    time_axis: int | None = None
    is_table: bool = False
    #: xarray's names for the axes.
    dimensions: Sequence[Hashable] = ()
    #: What held the values, once it was computed, and the place of its column of dates.
    container: Any = None
    date_column: int | None = None


def unpack(x: Any, name: str = "x") -> Contents:
    if isinstance(x, Contents):
        return x
    if isinstance(x, (np.ndarray, list, tuple)):
        return Contents(x)
    offers = functools.partial(hasattr, type(x))  # on the object, a miss searches its labels too
    if offers("to_dask_array"):
        return unpack(x.compute(), name)
    if offers("collect_schema") and offers("collect"):
        return unpack(x.collect(), name)
    return _contents_of(x, offers, name)._replace(container=x)


def _contents_of(x: Any, offers: Callable[[str], bool], name: str) -> Contents:
    if offers("dims") and offers("coords"):
        return _from_xarray(x, name)
    if offers("iloc"):
        if x.ndim == 2:
            return _from_frame(x, name)
        return _along(x.to_numpy() if isinstance(x.dtype, np.dtype) else x, [x.index])
    if offers("get_columns"):
        return _from_columns(x.columns, x.get_columns(), name)
    if offers("column_names") and offers("columns"):
        return _from_columns(x.column_names, x.columns, name)
    return Contents(_with_all_digits(x) if offers("null_count") else x)


def _along(values: Any, labels: Sequence[Any], is_table: bool = False) -> Contents:
    """Time runs along the first axis whose labels are times."""
    dated = (axis for axis, own in enumerate(labels) if is_dated(own))
    return Contents(values, labels, next(dated, None), is_table)


def _from_frame(frame: Any, name: str) -> Contents:
    others = [k for k, dtype in enumerate(frame.dtypes) if dtype.kind not in "fiub"]
    place = _date_column(frame.columns, {k: frame.iloc[:, k] for k in others}, name)
    if place is None:
        return _along(frame, [frame.index, frame.columns], True)
    values = frame.iloc[:, np.arange(frame.shape[1]) != place]
    dates = frame.iloc[:, [place]].set_index(frame.columns[[place]].tolist()).index
    return _along(values, [dates, values.columns], True)._replace(date_column=place)


def _from_columns(names: Sequence[str], columns: Sequence[Any], name: str) -> Contents:
    """Of a table that has no index: Polars' or Arrow's."""
    converted = [_with_all_digits(column) for column in columns]
    others = {k: own for k, own in enumerate(converted) if own.dtype.kind not in "fiub"}
    place = _date_column(names, others, name)
    kept = [k for k in range(len(names)) if k != place]
    rows = [converted[k] for k in kept]
    if len({row.dtype for row in rows}) > 1 and any(map(_is_large, rows)):
        rows = [row.astype(object) for row in rows]  # or all would meet in float64
    values = np.array(rows).reshape(len(kept), len(columns[0]) if columns else 0).T
    labels = [None if place is None else columns[place], np.array(names, object)[kept]]
    return _along(values, labels, True)._replace(date_column=place)


def _date_column(names: Sequence[Hashable], others: dict[int, Any], name: str) -> int | None:
    """`others` holds the columns that are not of a numeric type, by their place."""
    places = [place for place, column in others.items() if is_dated(column)]
    if len(places) > 1:
        columns = listed(("column", "columns"), [repr(names[place]) for place in places])
        raise ValueError(
            f"{name} has dates in the {columns}, so it is not clear which says when: keep one"
        )
    for place in others.keys() - set(places):
        arrays.numeric(others[place], f"column {names[place]!r} of {name}", True)
    return places[0] if places else None


def _with_all_digits(column: Any) -> NDArray[Any]:
    """NumPy's own conversion rounds large integers if any is missing."""
    array = np.asarray(column)
    if array.dtype.kind != "f" or not (np.isnan(array).any() and _is_large(array)):
        return array
    items = column.to_pylist() if hasattr(column, "to_pylist") else column.to_list()
    return np.array([np.nan if item is None else item for item in items], object)


def _is_large(array: NDArray[Any]) -> bool:
    return array.dtype.kind in "fiu" and bool(np.any(np.abs(array * 1.0) >= arrays.EXACT_INTEGERS))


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
    # Stations' records often have their times as a coordinate along another dimension.
    lines = [line for line in x.coords.values() if line.ndim == 1]
    named = [line for line in lines if str(line.name).lower() == "time"]
    clocks = named or [line for line in lines if line.name in x.dims and is_dated(line.to_index())]
    plain = [k for k, dimension in enumerate(x.dims) if str(dimension).lower() == "time"]
    if not (clocks or plain) and x.ndim == 1:
        clocks = [line for line in lines if is_dated(line.to_index())][:1]
    if not clocks:
        return Contents(x.data, labels, plain[0] if plain else None, dimensions=x.dims)
    clock = max(clocks, key=lambda line: x.dims.index(line.dims[0]))
    axis = x.dims.index(clock.dims[0])
    labels[axis] = clock.to_index().rename(clock.name)
    return Contents(x.data, labels, axis, dimensions=x.dims)


def as_index(labels: Any, pandas: Any) -> Any:
    """The labels of an axis as a pandas Index, in their own zone."""
    if isinstance(labels, pandas.Index):
        return labels
    name = getattr(labels, "name", None)
    zone = getattr(getattr(labels, "dtype", None), "time_zone", None) or getattr(
        getattr(labels, "type", None), "tz", None
    )
    index = pandas.Index(np.asarray(labels), name=name)
    return index.tz_localize("UTC").tz_convert(zone) if zone else index
