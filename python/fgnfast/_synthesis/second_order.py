"""Second-order descriptions: the spectrum and the autocovariance."""

from __future__ import annotations

from typing import overload

import numpy as np
from numpy.typing import ArrayLike

from .. import _backend
from .._input import arrays, checks
from .._types import Approximation, Doubles


@overload
def spectrum(
    frequency: float, hurst: float, *, approximation: Approximation = ..., terms: int | None = ...
) -> float: ...
@overload
def spectrum(
    frequency: ArrayLike,
    hurst: float,
    *,
    approximation: Approximation = ...,
    terms: int | None = ...,
) -> Doubles: ...
def spectrum(
    frequency: ArrayLike,
    hurst: float,
    *,
    approximation: Approximation = "exact",
    terms: int | None = None,
) -> float | Doubles:
    """Return the power spectrum of fGn with unit variance.

    The spectrum is scaled to be 1 everywhere at H = 0.5, and 1 on average.

    Parameters
    ----------
    frequency : float or array_like
        In radians a sample. The spectrum is even, has period 2 pi, and is infinite at 0 for
        H > 0.5.
    hurst : float
        Strictly between 0 and 1.
    approximation : {"exact", "paxson", "corrected", "truncated"}
        How the infinite sum is evaluated: to rounding; as its first terms and an integral; that
        with the corrections of Paxson (1997); or as its first terms alone.
    terms : int, optional
        The number of terms of "paxson" (3 by default) or "truncated" (200).

    Returns
    -------
    float or ndarray
        Of the shape of `frequency`.

    See Also
    --------
    periodogram : Its estimate from a series.
    autocovariance : The same information, by lag.

    References
    ----------
    Paxson (1997): equation 4 and appendix A.

    Examples
    --------
    Long memory puts the power at low frequencies:

    >>> import fgnfast
    >>> fgnfast.spectrum([0.01, 0.1, 1, 3], 0.8).round(2).tolist()
    [13.32, 3.34, 0.79, 0.38]
    """
    frequencies = arrays.finite_doubles(frequency, "frequency")
    out = np.empty(frequencies.shape)
    _backend.core.spectrum(
        frequencies,
        out,
        checks.fraction(hurst, "hurst"),
        checks.choice(approximation, "approximation", checks.APPROXIMATIONS),
        checks.terms(terms),
    )
    return out if out.ndim else float(out)


@overload
def autocovariance(lag: float, hurst: float) -> float: ...
@overload
def autocovariance(lag: ArrayLike, hurst: float) -> Doubles: ...
def autocovariance(lag: ArrayLike, hurst: float) -> float | Doubles:
    """Return the autocovariance of fGn with unit variance, with all its digits at any lag.

    Parameters
    ----------
    lag : int or array_like
        Whole numbers, of either sign.
    hurst : float
        Strictly between 0 and 1.

    Returns
    -------
    float or ndarray
        Of the shape of `lag`.

    See Also
    --------
    spectrum : Its Fourier transform.
    from_autocovariance : Paths with any covariance.

    References
    ----------
    Mandelbrot and Van Ness (1968).

    Examples
    --------
    >>> import fgnfast
    >>> fgnfast.autocovariance([0, 1, 10, 1000], 0.8).round(3).tolist()
    [1.0, 0.516, 0.191, 0.03]
    """
    lags = arrays.finite_doubles(lag, "lag")
    out = np.empty(lags.shape)
    _backend.core.autocovariance(lags, out, checks.fraction(hurst, "hurst"))
    return out if out.ndim else float(out)
