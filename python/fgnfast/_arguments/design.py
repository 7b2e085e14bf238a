"""The times and regressors that go with a series."""

from __future__ import annotations

import datetime
from typing import Any

import numpy as np

from .._types import Doubles
from . import arrays
from .series import centred


def elapsed(times: Any, n: int) -> Doubles:
    """Since the first time: in the caller's own unit, or in days for dates."""
    if hasattr(times, "dtype") and getattr(times.dtype, "tz", None) is not None:
        times = times.to_numpy(dtype="datetime64[ns]")
    array = np.asarray(times)
    if array.shape != (n,):
        raise ValueError(
            f"times must have one value for each of the {n} points, but its shape is {array.shape}"
        )
    if array.dtype.kind == "O" and isinstance(array[0], (datetime.date, datetime.timedelta)):
        values = np.array([(time - array[0]) / datetime.timedelta(days=1) for time in array])
    elif array.dtype.kind in "Mm":
        if array.dtype in ("M8[Y]", "M8[M]"):
            array = array.astype("M8[D]")
        values = (array - array[0]) / np.timedelta64(1, "D")
    else:
        values = centred(arrays.numeric(times, "times"))[0]
    arrays.require_finite(values, "times")
    return values


def regressor_columns(regressors: Any, n: int, gaps: bool) -> list[Doubles]:
    table = arrays.doubles(arrays.numeric(regressors, "regressors", gaps), "regressors")
    if table.ndim not in (1, 2) or len(table) != n:
        raise ValueError(
            f"regressors must have a row for each of the {n} points, but its shape is {table.shape}"
        )
    if not gaps:
        arrays.require_finite(table, "regressors")
    return [np.ascontiguousarray(column) for column in table.reshape(n, -1).T] if table.size else []
