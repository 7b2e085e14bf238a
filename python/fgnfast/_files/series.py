"""Reads a series from a table or a .npy file."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._arguments.limits import MIN_POINTS
from .._records import CaptureReader
from .errors import FormatError
from .layout import Layout
from .npy import read_npy
from .source import Source, gathered
from .table import Dialect, Table


def read_series(source: Source, column: str | None, dialect: Dialect) -> NDArray[Any]:
    """One series, or one a row if a .npy file holds a batch."""
    if source.head.startswith(b"\x93NUMPY"):
        return _from_array(read_npy(source), column)
    if CaptureReader.recognises(source.head):
        raise FormatError("it is a packet capture: give --bin SECONDS to count its packets")
    table = Table(source, dialect, column)
    layout = table.layout
    if column is None and len(layout.rows) == 1 and layout.width >= MIN_POINTS:
        return table.single_row()
    position = _only_column(layout) if column is None else layout.find(column)
    return np.concatenate([numbers for _, numbers in gathered(table.read(None, position))])


def _only_column(layout: Layout) -> int:
    if len(layout.numeric) > 1:
        raise FormatError(
            f"several columns hold numbers: choose with --column, "
            f"one of {layout.choices(layout.numeric)}"
        )
    if len(layout.numeric) == 1 < layout.width and layout.counts_rows(layout.numeric[0]):
        raise FormatError(
            "the only column of plain numbers counts the rows: "
            f"choose with --column, one of {layout.choices(range(layout.width))}"
        )
    if not layout.numeric and layout.width > 1:
        raise FormatError(
            f"no column holds numbers; the columns are {layout.choices(range(layout.width))}"
        )
    return layout.numeric[0] if layout.numeric else 0


def _from_array(array: NDArray[Any], column: str | None) -> NDArray[Any]:
    if array.ndim not in (1, 2):
        raise FormatError(
            f"the array must have one or two dimensions, but its shape is {array.shape}"
        )
    width = array.shape[1] if array.ndim == 2 else 1
    if column is not None:
        if width > len(array):
            raise FormatError(
                f"the array of shape {array.shape} holds one series a row: leave out --column"
            )
        if not (column.isdecimal() and 1 <= int(column) <= width):
            raise FormatError(
                f"there is no column {column!r}; the array's columns are 1 to {width}"
            )
        return array if array.ndim == 1 else array[:, int(column) - 1]
    if array.ndim == 1 or 1 in array.shape:
        return array.ravel()
    if width < MIN_POINTS:
        raise FormatError(f"the array has {width} columns: choose with --column, from 1 to {width}")
    return array
