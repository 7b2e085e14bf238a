"""Restricted likelihood, local Whittle and wavelet estimators, from their definitions."""

from __future__ import annotations

import math

import numpy as np
from numpy.typing import ArrayLike

from .._input import limits
from .._results import Estimate
from .._types import Doubles, Kind
from ._estimation import HIGHEST, LOWEST, for_each_series, golden_minimum, periodogram, whittle_fit
from ._likelihood import DenseLikelihood

_A, _B = math.sqrt(10), math.sqrt(5 + 2 * math.sqrt(10))
#: Daubechies' filters with three vanishing moments.
LOW_PASS = np.array(
    [
        1 + _A + _B,
        5 + _A + 3 * _B,
        10 - 2 * _A + 2 * _B,
        10 - 2 * _A - 2 * _B,
        5 + _A - 3 * _B,
        1 + _A - _B,
    ]
) / (16 * math.sqrt(2))
HIGH_PASS = LOW_PASS[::-1] * [1, -1, 1, -1, 1, -1]


def mle(
    x: ArrayLike, *, kind: Kind = "noise", axis: int = -1, tol: float = limits.DEFAULT_TOLERANCE
) -> Estimate:
    """See `fgnfast.mle`, and `DenseLikelihood` for its other options.

    See Also
    --------
    fgnfast.mle : The fast twin.

    References
    ----------
    Patterson and Thompson (1971).

    Examples
    --------
    >>> import fgnfast
    >>> round(fgnfast.reference.mle(fgnfast.fgn(128, 0.7, rng=1)).hurst, 2)
    0.75
    """

    def fit(noise: Doubles) -> tuple[float, float, float]:
        likelihood = DenseLikelihood(noise)
        hurst = golden_minimum(likelihood.deviance, tol)
        below, here, above = (likelihood.deviance(hurst + h) for h in (-1e-4, 0, 1e-4))
        return (
            hurst,
            1e-4 * math.sqrt(2 / abs(below + above - 2 * here)),
            likelihood.fit(hurst).variance,
        )

    return for_each_series(fit, x, kind, axis)


def local_whittle(
    x: ArrayLike,
    *,
    kind: Kind = "noise",
    bandwidth: int | None = None,
    axis: int = -1,
    tol: float = limits.DEFAULT_TOLERANCE,
) -> Estimate:
    """See `fgnfast.local_whittle`.

    See Also
    --------
    fgnfast.local_whittle : The fast twin.

    References
    ----------
    Robinson (1995).

    Examples
    --------
    >>> import fgnfast
    >>> round(fgnfast.reference.local_whittle(fgnfast.fgn(1024, 0.7, rng=1)).hurst, 2)
    0.73
    """

    def fit(noise: Doubles) -> tuple[float, float, float]:
        frequency, power = periodogram(noise)
        m = bandwidth or int(noise.size**0.65 + 1e-9)
        hurst, stderr, _ = whittle_fit(power[:m], lambda h: frequency[:m] ** (1 - 2 * h), tol)
        return hurst, stderr, 2 * power.sum() / noise.size / (1 - noise.size ** (2 * hurst - 2))

    return for_each_series(fit, x, kind, axis)


def abry_veitch(
    x: ArrayLike, *, kind: Kind = "noise", octaves: tuple[int, int] | None = None, axis: int = -1
) -> Estimate:
    """See `fgnfast.abry_veitch`.

    See Also
    --------
    fgnfast.abry_veitch : The fast twin.

    References
    ----------
    Abry and Veitch (1998).

    Examples
    --------
    >>> import fgnfast
    >>> round(fgnfast.reference.abry_veitch(fgnfast.fgn(1024, 0.7, rng=1)).hurst, 2)
    0.79
    """

    def fit(noise: Doubles) -> tuple[float, float, float]:
        details, smooth = [], noise
        while smooth.size >= 12:
            details.append(np.correlate(smooth, HIGH_PASS)[::2])
            smooth = np.correlate(smooth, LOW_PASS)[::2]
        first, last = octaves or (int(math.log2(noise.size)) // 3, len(details))
        used = details[first - 1 : last]
        bias, spread = np.array([_log_moments(detail.size) for detail in used]).T
        energy = np.log([np.mean(detail**2) for detail in used]) - bias
        line, covariance = np.polyfit(
            np.arange(len(used)) * math.log(2), energy, 1, w=spread**-0.5, cov="unscaled"
        )
        hurst = min(HIGHEST, max(LOWEST, (line[0] + 1) / 2))
        time = np.arange(noise.size)
        variance = np.var(noise - np.polyval(np.polyfit(time, noise, 1), time))
        return (
            hurst,
            math.sqrt(covariance[0, 0]) / 2,
            variance / (1 - noise.size ** (2 * hurst - 2)),
        )

    return for_each_series(fit, x, kind, axis)


def _log_moments(count: int) -> tuple[float, float]:
    """The mean and variance of log(chi-square / count), by differentiating log-gamma."""
    half = count / 2
    step = half / 2000
    below, here, above = (math.lgamma(half + h) for h in (-step, 0, step))
    return (above - below) / (2 * step) - math.log(half), (above + below - 2 * here) / step**2
