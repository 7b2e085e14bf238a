"""The way back out: new values in the container, and under the labels, that a caller passed."""

from __future__ import annotations

from typing import Any

from numpy.typing import NDArray

from .containers import Contents, stacked


def repack(contents: Contents, values: NDArray[Any]) -> Any:
    """`values` has the shape of `contents.values`. A table keeps its other columns."""
    x = contents.container
    kind = type(x)
    if contents.dimensions:
        array = stacked(x) if hasattr(kind, "data_vars") else x
        filled = type(array)(values, coords=array.coords, dims=array.dims, name=array.name)
        return filled if array is x else filled.to_dataset("variable")
    if hasattr(kind, "iloc"):
        if values.ndim == 1:
            return kind(values, index=x.index, name=x.name)
        frame = kind(values, index=x.index, columns=contents.labels[1])
        for c in contents.apart:
            frame.insert(c, x.columns[c], x.iloc[:, c].array, allow_duplicates=True)
        return frame
    if not contents.is_table:
        return kind(x.name, values) if hasattr(kind, "alias") else values
    is_polars = hasattr(kind, "get_columns")
    columns = list(values.T)
    for c in contents.apart:
        columns.insert(c, (x.get_columns() if is_polars else x.columns)[c])
    if is_polars:
        return kind(dict(zip(x.columns, columns, strict=True)))
    return kind.from_arrays(columns, names=x.column_names)
