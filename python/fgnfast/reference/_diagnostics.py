"""The statistics of the tests of fit."""

from __future__ import annotations

import math

import numpy as np
from numpy.typing import ArrayLike

from .._input import limits
from .._types import Doubles, Integers
from ._estimation import golden_minimum, one_series, periodogram, whittle
from ._spectrum import spectrum


def beran_statistic(x: ArrayLike) -> float:
    """Return z of `fgnfast.beran_test`.

    See Also
    --------
    fgnfast.beran_test : The test, with its p-value.

    References
    ----------
    Beran (1992).

    Examples
    --------
    >>> import fgnfast
    >>> round(fgnfast.reference.beran_statistic(fgnfast.fgn(1024, 0.7, rng=1)), 2)
    0.5
    """
    frequency, power = periodogram(x)
    y = power / spectrum(frequency, whittle(x).hurst)
    return float((np.mean(y**2) / np.mean(y) ** 2 - 2) * np.sqrt(y.size) / 2)


def anderson_darling(x: ArrayLike) -> float:
    """Return A**2 of `fgnfast.normality_test`.

    See Also
    --------
    fgnfast.normality_test : The test, with its p-value.

    References
    ----------
    D'Agostino and Stephens (1986).

    Examples
    --------
    >>> import fgnfast
    >>> round(fgnfast.reference.anderson_darling(fgnfast.fgn(1024, 0.7, rng=1)), 2)
    0.39
    """
    values = np.sort(one_series(x, "noise"))
    z = (values - values.mean()) / values.std(ddof=1)
    below, above = (
        np.array([math.erfc(sign * v / math.sqrt(2)) / 2 for v in z]) for sign in (-1, 1)
    )
    return float(-z.size - np.mean((2 * np.arange(z.size) + 1) * np.log(below * above[::-1])))


def _block_sizes(smallest: int, largest: int) -> Integers:
    sizes = np.unique(np.round(2 ** (np.arange(100) / 2))).astype(np.int64)
    return sizes[(sizes >= smallest) & (sizes <= largest)]


def _blocks(values: Doubles, size: int) -> Doubles:
    return values[: values.size // size * size].reshape(-1, size)


def variance_time(x: ArrayLike) -> tuple[Integers, Doubles, float, float]:
    """Return `sizes`, `variances`, `hurst` and `slope_hurst` of `fgnfast.variance_time`.

    See Also
    --------
    fgnfast.variance_time : The fast twin.

    References
    ----------
    Beran (1994).

    Examples
    --------
    >>> import fgnfast
    >>> round(fgnfast.reference.variance_time(fgnfast.fgn(1024, 0.7, rng=1))[2], 2)
    0.7
    """
    values = one_series(x, "noise", limits.MIN_SCALING_POINTS)
    sizes = _block_sizes(1, values.size // 8)
    variances = (
        np.array([_blocks(values, size).mean(axis=1).var() for size in sizes]) / values.var()
    )
    blocks = values.size // sizes
    weights = np.minimum(blocks, 100)

    def misfit(hurst: float) -> float:
        residuals = np.log(
            variances / (sizes ** (2 * hurst - 2) - (sizes * blocks) ** (2 * hurst - 2))
        )
        return float(np.cov(residuals, aweights=weights))

    slope = np.polyfit(np.log(sizes), np.log(variances), 1, w=np.sqrt(weights))[0]
    return sizes, variances, golden_minimum(misfit, 1e-8), float(1 + slope / 2)


def rescaled_range(x: ArrayLike) -> tuple[Integers, Doubles, float]:
    """Return `sizes`, `ratios` and `hurst` of `fgnfast.rescaled_range`.

    See Also
    --------
    fgnfast.rescaled_range : The fast twin.

    References
    ----------
    Hurst (1951).

    Examples
    --------
    >>> import fgnfast
    >>> round(fgnfast.reference.rescaled_range(fgnfast.fgn(1024, 0.7, rng=1))[2], 2)
    0.7
    """
    values = one_series(x, "noise", limits.MIN_SCALING_POINTS)
    found = {}
    for size in _block_sizes(8, values.size // 2):
        blocks = _blocks(values, size)
        blocks = blocks[np.ptp(blocks, axis=1) > 0]
        if blocks.size:
            sums = np.cumsum(blocks - blocks.mean(axis=1, keepdims=True), axis=1)
            found[size] = np.mean(np.ptp(sums, axis=1) / blocks.std(axis=1))
    sizes, ratios = np.array(list(found)), np.array(list(found.values()))
    return sizes, ratios, float(np.polyfit(np.log(sizes), np.log(ratios), 1)[0])
