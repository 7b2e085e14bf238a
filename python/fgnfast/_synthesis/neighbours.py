"""The processes next to fGn that are one path each: 1/f noise, fOU, and any covariance."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike, DTypeLike

from .._input import arrays, checks
from .._types import Floats, Seed
from .processes import Process, draw


def power_law(
    n: int,
    beta: float,
    *,
    std: float = 1.0,
    paths: int | None = None,
    first: int = 0,
    rng: Seed = None,
    dtype: DTypeLike = np.float64,
    out: Floats | None = None,
    workers: int = 1,
) -> Floats:
    """Synthesise noise whose spectrum falls as ``1/f**beta``: white noise through a filter.

    The filter is ``(1 - B)**(-beta/2)``, where B delays by one point. A path is stationary if
    `beta` is below 1, and otherwise starts from rest. It is never periodic.

    Parameters
    ----------
    n : int
        Points in a path, from 1 to 2**36.
    beta : float
        From -2 to 4: 0 is white noise, 1 is pink or flicker noise, and 2 is a random walk.
    std : float
        Of the white noise, not of the result.
    paths, first, rng, dtype, out, workers
        As in `fgn`.

    Returns
    -------
    ndarray
        Of shape ``(n,)`` or ``(paths, n)``.

    See Also
    --------
    fractional_difference : The same filter on your own series.
    analyze : Measures beta.

    References
    ----------
    Kasdin (1995).

    Examples
    --------
    >>> import fgnfast
    >>> round(fgnfast.analyze(fgnfast.power_law(32768, 1.0, rng=1)).beta, 1)
    1.0
    """
    if not -2 <= (beta := checks.real(beta, "beta")) <= 4:
        raise ValueError(f"beta must be from -2 to 4, got {beta}")
    std = checks.not_negative(std, "std")
    process = Process("power_law", {"beta": beta}, std=std, bytes_a_point=(0, 0), grain=std)
    return draw(process, n, paths, first, rng, dtype, out, workers)


def fou(
    n: int,
    hurst: float,
    *,
    reversion: float,
    length: float = 1.0,
    mean: float = 0.0,
    sigma: float = 1.0,
    paths: int | None = None,
    first: int = 0,
    rng: Seed = None,
    dtype: DTypeLike = np.float64,
    out: Floats | None = None,
    workers: int = 1,
) -> Floats:
    """Synthesise the stationary fractional Ornstein-Uhlenbeck process, with no Euler step.

    It solves ``dX = -reversion (X - mean) dt + sigma dB``, where B is `fbm`. Its variance is
    ``sigma**2 gamma(2H + 1) / (2 reversion**(2H))``.

    Parameters
    ----------
    n : int
        Steps in a path, at least 1.
    hurst : float
        From 0.001 to 0.999. At 0.5 it is the ordinary Ornstein-Uhlenbeck process.
    reversion : float
        Positive: the rate of return to the mean, in the units of time of `length`.
    length : float
        The time of the last point.
    mean, sigma : float
        As in the equation.
    paths, first, rng, dtype, out, workers
        As in `fgn`.

    Returns
    -------
    ndarray
        Of shape ``(n + 1,)`` or ``(paths, n + 1)``: the values at
        ``numpy.linspace(0, length, n + 1)``.

    See Also
    --------
    fbm : The same path with no return to the mean.
    riemann_liouville : The other usual model of rough volatility.

    References
    ----------
    Cheridito and others (2003): the process.

    Gatheral and others (2018): its use for the logarithm of volatility.

    Examples
    --------
    Over short times it moves like fBm:

    >>> import fgnfast
    >>> x = fgnfast.fou(4096, 0.1, reversion=2.0, rng=1)
    >>> round(fgnfast.whittle(x, kind="path").hurst, 1)
    0.1
    """
    options = {
        "hurst": checks.real(hurst, "hurst"),
        "reversion": checks.positive(reversion, "reversion"),
        "length": checks.positive(length, "length"),
    }
    sigma = checks.not_negative(sigma, "sigma")
    steps = checks.whole(n, "n", 1)
    shortest = min(options["length"] / steps, 1 / options["reversion"])
    grain = sigma * shortest ** min(max(options["hurst"], 0), 1)
    process = Process("fou", options, mean, sigma, bytes_a_point=(90, 32), grain=grain)
    return draw(process, steps + 1, paths, first, rng, dtype, out, workers)


def from_autocovariance(
    autocovariance: ArrayLike,
    *,
    mean: float = 0.0,
    paths: int | None = None,
    first: int = 0,
    rng: Seed = None,
    dtype: DTypeLike = np.float64,
    out: Floats | None = None,
    workers: int = 1,
) -> Floats:
    """Synthesise exact Gaussian paths with any stationary covariance, by circulant embedding.

    Parameters
    ----------
    autocovariance : array_like
        At the lags 0, 1, 2 and so on. A path has a point for each.
    mean : float
        Of the process.
    paths, first, rng, dtype, out, workers
        As in `fgn`.

    Returns
    -------
    ndarray
        Of shape ``(n,)`` or ``(paths, n)``, for n lags.

    Raises
    ------
    ValueError
        With the reason, if no process has this covariance, or no valid embedding is found.

    See Also
    --------
    fgn : The same embedding for fGn, as its "exact" method.
    autocovariance : That of fGn, to build on.

    References
    ----------
    Davies and Harte (1987).

    Wood and Chan (1994): a longer circle where the shortest fails.

    Examples
    --------
    >>> import numpy as np
    >>> import fgnfast
    >>> fgnfast.from_autocovariance(np.exp(-np.arange(500) / 20), paths=3, rng=1).shape
    (3, 500)
    """
    lags = arrays.doubles(autocovariance, "autocovariance")
    if lags.ndim != 1 or not lags.size:
        hint = ": of a covariance matrix, pass the first row" * (lags.ndim == 2)
        raise ValueError(
            f"autocovariance must hold a value for each lag, but its shape is {lags.shape}{hint}"
        )
    process = Process("from_autocovariance", {"autocovariance": lags}, mean, bytes_a_point=(60, 32))
    return draw(process, lags.size, paths, first, rng, dtype, out, workers)
