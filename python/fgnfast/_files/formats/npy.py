"""Reads a .npy file, holding nothing but its array."""

from __future__ import annotations

import io
import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..._input import memory
from ..._input.limits import MIN_POINTS
from ..._warnings import DataWarning, warn
from ..._wording import option
from ..errors import FormatError
from ..source import PIECE, Source

START = b"\x93NUMPY"
_LONGEST_HEADER = 2**16


def _read_array(source: Source) -> NDArray[Any]:
    header = io.BytesIO(source.peek(_LONGEST_HEADER))
    npy = np.lib.format
    try:
        is_first_version = npy.read_magic(header) == (1, 0)
        read_header = npy.read_array_header_1_0 if is_first_version else npy.read_array_header_2_0
        shape, by_column, dtype = read_header(header)
    except Exception as error:  # its parser raises several kinds for damaged text
        raise FormatError(f"its .npy header is damaged ({error})") from None
    if dtype.kind not in "fiubc":
        raise FormatError(f"the array holds {dtype}, not plain numbers")
    if min(shape, default=0) < 0:
        raise FormatError(f"its .npy header is damaged (the shape is {shape})")
    source.read(header.tell())
    size = math.prod(shape) * dtype.itemsize
    memory.require(size, f"the file's array of shape {shape}")
    data = np.empty(size, np.uint8)
    filled = 0
    while filled < size and (piece := source.read(min(PIECE, size - filled))):
        data[filled : filled + len(piece)] = np.frombuffer(piece, np.uint8)
        filled += len(piece)
    # Reading to the end lets a compressed file's checksum be tested.
    surplus = sum(np.count_nonzero(np.frombuffer(piece, np.uint8)) for piece in source.pieces())
    if filled < size or source.cut_short:
        raise FormatError(f"it is cut short: its header promises an array of shape {shape}")
    if surplus:
        warn("more data follows the file's first array, and is left out", DataWarning)
    return data.view(dtype).reshape(shape, order="F" if by_column else "C")


def read_npy(source: Source, column: str | int | None) -> NDArray[Any]:
    """One series, or one a row."""
    array = _read_array(source)
    if array.ndim not in (1, 2):
        raise FormatError(
            f"the array must have one or two dimensions, but its shape is {array.shape}"
        )
    width = array.shape[1] if array.ndim == 2 else 1
    if column is not None:
        if width > len(array):
            raise FormatError(
                f"the array of shape {array.shape} holds one series a row: leave out {option('column')}"
            )
        if not (str(column).isdecimal() and 1 <= int(column) <= width):
            raise FormatError(
                f"there is no column {column!r}; the array's columns are 1 to {width}"
            )
        return array if array.ndim == 1 else array[:, int(column) - 1]
    if array.ndim == 1 or 1 in array.shape:
        return array.ravel()
    if width < MIN_POINTS:
        raise FormatError(
            f"the array has {width} columns: choose with {option('column')}, from 1 to {width}"
        )
    return array
