"""Fractional differences of a caller's series."""

from __future__ import annotations

import itertools
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, DTypeLike

from .. import _backend
from .._input import arrays, checks, limits, memory
from .._input.batch import Batch, read
from .._input.containers import unpack
from .._input.digits import centred
from .._input.repack import repack
from .._types import Doubles, Floats
from .._warnings import DataWarning, warn

#: Noise about 0 with H up to 0.98 has a standard deviation of at most three of its steps.
_FAR_IN_STEPS = 10


def fractional_difference(
    x: Any,
    d: float | ArrayLike,
    *,
    axis: int | str | None = None,
    dtype: DTypeLike = np.float64,
    out: Floats | None = None,
    workers: int = 1,
) -> Any:
    """Return ``(1 - B)**d`` of a series, with all of its weights. B delays by one point.

    The series is taken to be 0 before it starts, so that a negative `d` undoes a positive one.
    Take its level away first: the first value from a path, or the mean from noise.

    Parameters
    ----------
    x : array_like
        A series or a batch, in any container that `whittle` takes, with no gaps.
    d : float or array_like
        Any real number, or one for each series, paired by label if both have labels. 1 gives
        differences, and -1 running sums.
    axis : int or str, optional
        Along which time runs: by default that of the dates, a table's columns, or else the last.
    dtype, out, workers
        As in `fgn`. The work is always done in float64.

    Returns
    -------
    array_like
        Of the shape of `x`, with its labels: a pandas, Polars, Arrow or xarray object for one
        that has labels, and otherwise an ndarray, or `out`.

    Warns
    -----
    DataWarning
        If a series starts so far from 0 that the result is mostly the echo of that jump.

    See Also
    --------
    analyze : Measures the d of a series.
    farima : Stationary noise with a given d.

    References
    ----------
    Hosking (1981).

    Examples
    --------
    >>> import fgnfast
    >>> fgnfast.fractional_difference([1, 0, 0, 0], 0.5).tolist()
    [1.0, -0.5, -0.125, -0.0625]
    """
    workers, kind = checks.workers(workers), checks.float_type(dtype)
    contents = unpack(x)
    batch = read(x if contents.container is None else contents, axis)
    n, orders = batch.values.shape[-1], _orders(d, batch)
    if out is not None:
        arrays.output(out, batch.given.shape, kind)
    scratch = n * (24 + 48 * memory.rows_at_once(2 * n, batch.given.size, workers))
    memory.require(scratch + 16 * batch.given.size, f"a series of {n:,} points")
    arrays.require_finite(batch.given, "x", batch.labels_at, hints_at_gaps=False)
    series, offset = centred(batch.values)
    result = _differences(series, orders, workers)
    if isinstance(offset, np.ndarray):  # it keeps the digits of large integers
        result += offset * _differences(np.ones(series.shape), orders, workers)
    if (
        axis is None
        and not batch.axes
        and batch.given.ndim == 2
        and n < limits.MIN_POINTS <= len(series)
    ):
        warn(
            f"Each row of x is taken as a series of {n}. Pass axis=0 if time runs down its columns, "
            "or axis=1 if rows are meant.",
            DataWarning,
        )
    batch.warn_of_order("each value comes from its own row and those below it")
    _warn_of_level(series, offset, orders, batch)
    result = result[..., ::-1] if batch.is_turned_round else result
    result = result if batch.axis == -1 else np.moveaxis(result, -1, batch.axis)
    if kind is np.float32 and np.abs(result).max(initial=0) > np.finfo(np.float32).max:
        raise ValueError("the result would overflow float32")
    if out is None:
        return repack(contents, result.astype(kind, copy=False))
    out[...] = result
    return out


def _orders(d: Any, batch: Batch) -> Doubles:
    if np.ndim(d) == 0:
        return np.array(checks.real(d, "d"))
    shape, names = batch.values.shape[:-1], [name for name, _ in batch.axes]
    given = unpack(d.transpose(*names) if set(getattr(d, "dims", [()])) == set(names) else d, "d")
    orders = arrays.finite_doubles(given.values, "d")
    for axis, (own, (_, labels)) in enumerate(zip(given.labels, batch.axes, strict=False)):
        if own is None or not labels or list(own) == list(labels):
            continue
        places = {label: place for place, label in enumerate(own)}
        if len(places) < len(own) or not places.keys() >= set(labels):
            raise ValueError(
                "d must have each label of the series of x once. To pair them by position, pass an array"
            )
        orders = orders.take([places[label] for label in labels], axis)
    if orders.shape != shape:
        raise ValueError(
            f"d must be one number, or have the batch's shape {shape}, but its shape is {orders.shape}"
        )
    return orders


def _differences(series: Doubles, orders: Doubles, workers: int) -> Doubles:
    result = np.empty(series.shape)
    for which in itertools.product(*map(range, orders.shape)) if series.size else ():
        _backend.core.fractional_difference(
            series[which], float(orders[which]), result[which], workers
        )
    return result


def _warn_of_level(series: Doubles, offset: Doubles | float, orders: Doubles, batch: Batch) -> None:
    """The echo of a whole order ends at once, and a few points cannot show how large a step is."""
    if series.shape[-1] < 32:
        return
    with np.errstate(over="ignore"):
        steps = series[..., 1:32] - series[..., :31]
        size = np.sqrt(np.add.reduce(steps * steps, axis=-1) / 31)
    start = (series[..., :1] + offset)[..., 0]
    is_far = abs(start) / _FAR_IN_STEPS > size
    if is_far.any() and (is_far := is_far & (size > 0) & (orders > 0) & (orders % 1 != 0)).any():
        which = tuple(np.argwhere(is_far)[0])
        warn(
            f"{batch.name_of(which)} starts at {start[which]:.4g}, which is "
            f"{abs(start[which]) / size[which]:,.0f} times its usual step. It is taken to be 0 "
            "before that, and the echo of this jump fades slowly, so the result is not stationary. "
            "Take the first value away from a path, or the mean from noise.",
            DataWarning,
        )
