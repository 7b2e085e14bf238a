"""Paths of fGn and fBm."""

from __future__ import annotations

from typing import Literal

import numpy as np
from numpy.typing import ArrayLike, DTypeLike

from .. import _backend
from .._input import arrays, checks
from .._types import Approximation, Floats, Method, Seed
from .recipe import checked_batch, checked_recipe, scratch_bytes


def fgn(
    n: int,
    hurst: float | ArrayLike,
    *,
    method: Method = "paxson",
    approximation: Approximation = "exact",
    terms: int | None = None,
    mean: float = 0.0,
    std: float = 1.0,
    paths: int | None = None,
    first: int = 0,
    rng: Seed = None,
    dtype: DTypeLike = np.float64,
    out: Floats | None = None,
    workers: int = 1,
) -> Floats:
    """Synthesise fractional Gaussian noise.

    The running sum of the default method's noise returns to zero at the end, so it is no random
    walk. (If `n` is odd or has a prime factor above 5, it only comes near zero.) For a random walk
    use `fbm`, or another `method`.

    Parameters
    ----------
    n : int
        Points in a path, at least 1.
    hurst : float or array_like
        Strictly between 0 and 1: one value, or a 1-D array with one value a path.
    method : {"paxson", "exact", "causal"}
        "exact" has exactly the covariance of fGn. "causal" is within 1e-6 of it, is faster, and
        needs no memory beside the result; it takes `hurst` from 0.001 to 0.999. "paxson" resembles
        fGn with its sample mean removed, so its variance is near ``std**2 * (1 - n**(2*hurst - 2))``.
    approximation : {"exact", "paxson", "corrected", "truncated"}
        The spectrum that ``method="paxson"`` uses; see `spectrum`.
    terms : int, optional
        The number of terms of that approximation.
    mean, std : float
        Of the process, not of each path.
    paths : int, optional
        How many independent paths to make.
    first : int
        The number of the first path. Path k of a seed is the same alone and in any batch.
    rng : int, Generator or None
        Anything that `numpy.random.default_rng` takes. An integer below 2**64 gives the same
        paths in C++ and in every release.
    dtype : {float64, float32}
        float32 gives the same path, to its own rounding.
    out : ndarray, optional
        A C-contiguous array of the result's shape and dtype to fill.
    workers : int
        Threads; -1 is every core. The result does not depend on it.

    Returns
    -------
    ndarray
        Of shape ``(n,)``, or ``(paths, n)`` if `paths` or an array of `hurst` is given.

    See Also
    --------
    fbm : The running sum of this noise.
    Synthesizer : Many calls with one set-up.
    Stream : Noise with no length fixed in advance.

    References
    ----------
    Paxson (1997): the "paxson" method.

    Davies and Harte (1987): the "exact" method.

    Mandelbrot and Van Ness (1968): the process.

    Examples
    --------
    At H = 0.8 the mean of 100 points has a standard deviation of 0.4, not white noise's 0.1:

    >>> import fgnfast
    >>> x = fgnfast.fgn(100, 0.8, method="exact", paths=5000, rng=1)
    >>> x.shape
    (5000, 100)
    >>> print(x.mean(axis=1).std().round(1))
    0.4
    """
    n = checks.whole(n, "n", 1)
    hursts, batch = checked_batch(hurst, paths)
    recipe = checked_recipe(method, approximation, terms, mean, std)
    rows = batch[0] if batch else 1
    first = checks.first_path(first, rows)
    workers = checks.workers(workers)
    result = arrays.output(
        out, (*batch, n), checks.float_type(dtype), scratch_bytes(n, recipe, hursts, rows, workers)
    )
    _backend.core.synthesize(result, hursts, recipe, checks.key(rng), first, None, workers)
    return result


def fbm(
    n: int,
    hurst: float | ArrayLike,
    *,
    method: Literal["exact", "causal"] = "exact",
    length: float = 1.0,
    paths: int | None = None,
    first: int = 0,
    rng: Seed = None,
    dtype: DTypeLike = np.float64,
    out: Floats | None = None,
    workers: int = 1,
) -> Floats:
    """Synthesise fractional Brownian motion, with variance ``t**(2*hurst)`` at time t.

    Parameters
    ----------
    n : int
        Steps in a path, at least 1.
    hurst : float or array_like
        Strictly between 0 and 1: one value, or a 1-D array with one value a path.
    method : {"exact", "causal"}
        That of its steps, as in `fgn`.
    length : float
        The time of the last point.
    paths, first, rng, dtype, out, workers
        As in `fgn`.

    Returns
    -------
    ndarray
        Of shape ``(n + 1,)`` or ``(paths, n + 1)``: the values at
        ``numpy.linspace(0, length, n + 1)``, starting with 0.

    See Also
    --------
    fgn : Its steps.
    fou : A path that returns to its mean.

    References
    ----------
    Mandelbrot and Van Ness (1968): the process.

    Davies and Harte (1987): the "exact" method.

    Examples
    --------
    At time 4 the standard deviation is ``4**0.75``:

    >>> import fgnfast
    >>> paths = fgnfast.fbm(100, 0.75, length=4, paths=10000, rng=1)
    >>> paths.shape
    (10000, 101)
    >>> print(paths[:, -1].std().round(1))
    2.8
    """
    n = checks.whole(n, "n", 1)
    hursts, batch = checked_batch(hurst, paths)
    length = checks.positive(length, "length")
    checks.choice(method, "method", checks.METHODS[1:])
    recipe = checked_recipe(method, "exact", None, 0.0, 1.0)
    rows = batch[0] if batch else 1
    first = checks.first_path(first, rows)
    workers = checks.workers(workers)
    result = arrays.output(
        out,
        (*batch, n + 1),
        checks.float_type(dtype),
        scratch_bytes(n, recipe, hursts, rows, workers),
    )
    _backend.core.synthesize(result, hursts, recipe, checks.key(rng), first, length, workers)
    return result
