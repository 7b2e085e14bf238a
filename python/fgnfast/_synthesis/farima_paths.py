"""Paths of FARIMA(p, d, q)."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, DTypeLike

from .. import _backend
from .._input import arrays, checks
from .._types import Doubles, Floats, Seed
from .processes import Process, draw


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
    out: Floats | None = None,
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
    paths, first, rng, dtype, out, workers
        As in `fgn`.

    Returns
    -------
    ndarray
        Of shape ``(n,)`` or ``(paths, n)``.

    See Also
    --------
    fgn : Long memory alone.
    whittle : Fits this process, with ``model="farima"``.

    References
    ----------
    Hosking (1981).

    Examples
    --------
    >>> import fgnfast
    >>> x = fgnfast.farima(32768, 0.3, ar=[0.5], rng=1)
    >>> fit = fgnfast.whittle(x, model="farima", order=(1, 0))
    >>> print(round(fit.d, 1), fit.ar.round(1))
    0.3 [0.5]
    """
    options = {
        "d": checks.real(d, "d"),
        "ar": _coefficients(ar, "ar"),
        "ma": _coefficients(ma, "ma"),
    }
    # The filter starts early, which for a root near 1 is most of the work.
    process = Process("farima", options, mean, std, _backend.core.settling_time(options))
    return draw(process, n, paths, first, rng, dtype, out, workers)


def _coefficients(values: Any, name: str) -> Doubles:
    array = arrays.finite_doubles(values, name)
    if array.ndim > 1:
        raise ValueError(f"{name} must be a sequence of numbers, but its shape is {array.shape}")
    return array.ravel()
