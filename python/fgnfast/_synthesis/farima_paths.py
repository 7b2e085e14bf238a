"""Paths of FARIMA(p, d, q)."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, DTypeLike

from .. import _backend
from .._arguments import arrays, checks, memory
from .._types import Floats, Seed


def farima(
    n: int,
    d: float,
    *,
    ar: ArrayLike = (),
    ma: ArrayLike = (),
    mean: float = 0.0,
    std: float = 1.0,
    paths: int | None = None,
    first: int = 0,
    rng: Seed = None,
    dtype: DTypeLike = np.float64,
    workers: int = 1,
) -> Floats:
    """Synthesise FARIMA(p, d, q) exactly: long-range and short-range dependence together.

    The process is ``x[t] = ar[0] x[t-1] + ... + y[t] + ma[0] y[t-1] + ...``, where
    ``(1 - B)**d y`` is white noise.

    Parameters
    ----------
    n : int
        Points in a path, at least 1.
    d : float
        Strictly between -0.5 and 0.5. The Hurst parameter is ``d + 0.5``.
    ar, ma : array_like
        The coefficients, without the leading 1. `ar` must be stationary.
    mean, std : float
        Of the process, not of its innovations.
    paths, first, rng, dtype, workers
        As in `fgn`.

    Returns
    -------
    ndarray
        Of shape ``(n,)`` or ``(paths, n)``.
    """
    n = checks.whole(n, "n", 1)
    process = (checks.real(d, "d"), _coefficients(ar, "ar"), _coefficients(ma, "ma"))
    moments = (checks.real(mean, "mean"), checks.not_negative(std, "std"))
    batch = () if paths is None else (checks.whole(paths, "paths"),)
    rows = batch[0] if batch else 1
    first = checks.first_path(first, rows)
    workers = checks.workers(workers)
    # The filter starts early, which for a root near 1 is most of the work.
    length = n + _backend.core.settling_time(process)
    scratch = length * (10 + 32 * memory.rows_at_once(length, rows, workers))
    memory.require(scratch, "the path, with the lead-in that ar needs,")
    result = arrays.output(None, (*batch, n), checks.float_type(dtype), scratch)
    _backend.core.farima(result, process, *moments, checks.key(rng), first, workers)
    return result


def _coefficients(values: Any, name: str) -> list[float]:
    array = arrays.finite_doubles(values, name)
    if array.ndim > 1:
        raise ValueError(f"{name} must be a sequence of numbers, but its shape is {array.shape}")
    return [float(value) for value in array.ravel()]
