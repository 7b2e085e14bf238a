"""The spectrum and autocovariance of fGn."""

from __future__ import annotations

import math

import numpy as np
from numpy.typing import ArrayLike

from .._input import arrays, checks
from .._types import Approximation, Doubles


def spectrum(
    frequency: ArrayLike,
    hurst: float,
    *,
    approximation: Approximation = "exact",
    terms: int | None = None,
) -> Doubles:
    """Return the paper's equation 4; see `fgnfast.spectrum`.

    See Also
    --------
    fgnfast.spectrum : The fast twin.

    References
    ----------
    Paxson (1997).

    Examples
    --------
    >>> import fgnfast
    >>> fgnfast.reference.spectrum([0.1, 1, 3], 0.8).round(2).tolist()
    [3.34, 0.79, 0.38]
    """
    hurst = checks.fraction(hurst, "hurst")
    checks.choice(approximation, "approximation", checks.APPROXIMATIONS)
    angle = np.abs(arrays.finite_doubles(frequency, "frequency"))
    angle = np.where(angle > np.pi, np.abs(np.angle(np.exp(1j * angle))), angle)
    scale = math.sin(math.pi * min(hurst, 1 - hurst)) * math.gamma(2 * hurst + 1)
    # 2 (1 - cos x) = (x sinc)^2, which keeps its digits at small x and its limit at 0.
    sinc = np.sinc(angle / (2 * np.pi))
    with np.errstate(divide="ignore"):
        pole = angle ** (1 - 2 * hurst)
    aliases = _aliases(np.maximum(angle, 1e-100), hurst, approximation, terms)
    result: Doubles = scale * sinc**2 * (pole + angle**2 * aliases)
    return result


def _aliases(angle: Doubles, hurst: float, approximation: str, terms: int | None) -> Doubles:
    """The infinite sum B, or one of the approximations of appendix A."""

    def pair(j: int, exponent: float) -> Doubles:
        total: Doubles = (2 * np.pi * j + angle) ** exponent + np.abs(
            2 * np.pi * j - angle
        ) ** exponent
        return total

    s = 2 * hurst + 1
    if terms is None:
        terms = {"exact": 20, "truncated": 200}.get(approximation, 3)
    total = sum((pair(j, -s) for j in range(terms, 0, -1)), np.zeros_like(angle))
    if approximation == "truncated":
        return total
    if approximation == "exact":
        # The Euler-Maclaurin formula gives the rest of the sum.
        total += pair(terms, -2 * hurst) / (4 * np.pi * hurst) - pair(terms, -s) / 2
        derivative = 2 * np.pi * s
        for m, weight in enumerate((1 / 12, -1 / 720, 1 / 30240, -1 / 1209600, 1 / 47900160)):
            total += weight * derivative * pair(terms, -s - 2 * m - 1)
            derivative *= (2 * np.pi) ** 2 * (s + 2 * m + 1) * (s + 2 * m + 2)
        return total
    total += (pair(terms, -2 * hurst) + pair(terms + 1, -2 * hurst)) / (8 * np.pi * hurst)
    if approximation == "corrected":
        total = (total - 2 ** (-7.65 * hurst - 7.4)) * (1.0002 - 0.000134 * angle)
    return total


def autocovariance(lag: ArrayLike, hurst: float) -> Doubles:
    """Return the autocovariance; see `fgnfast.autocovariance`.

    See Also
    --------
    fgnfast.autocovariance : The fast twin.

    References
    ----------
    Mandelbrot and Van Ness (1968).

    Examples
    --------
    >>> import fgnfast
    >>> fgnfast.reference.autocovariance([0, 1, 10], 0.8).round(2).tolist()
    [1.0, 0.52, 0.19]
    """
    power = 2 * checks.fraction(hurst, "hurst")
    lags = np.abs(arrays.finite_doubles(lag, "lag"))
    near, far = np.minimum(lags, 8), np.maximum(lags, 8)
    difference = ((near + 1) ** power - 2 * near**power + np.abs(near - 1) ** power) / 2
    # At long lags that difference cancels, so its binomial series takes over.
    series = np.zeros_like(far)
    term = far**power
    for m in range(0, 24, 2):
        term = term * (power - m) * (power - m - 1) / ((m + 1) * (m + 2) * far**2)
        series += term
    return np.where(lags < 8, difference, series)
