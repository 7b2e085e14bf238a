"""DFA and rolling estimates, window by window."""

from __future__ import annotations

from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import ArrayLike

from .._results import Estimate
from .._types import Doubles
from ._estimation import whittle


def fluctuation(
    x: ArrayLike, scales: Sequence[int], *, order: int = 1, overlap: bool = False, q: float = 2
) -> Doubles:
    """F of `fgnfast.dfa` at each scale, for one series of noise.

    See Also
    --------
    fgnfast.dfa : The fast twin.

    References
    ----------
    Peng and others (1994).

    Examples
    --------
    >>> import fgnfast
    >>> fgnfast.reference.fluctuation(fgnfast.fgn(1024, 0.7, rng=1), [4, 16]).round(2).tolist()
    [0.38, 1.13]
    """
    noise = np.asarray(x, np.longdouble)
    profile, found = np.cumsum(noise - noise.mean()), []
    for size in scales:
        windows = np.lib.stride_tricks.sliding_window_view(profile, size)[
            :: size // 2 if overlap else size
        ]
        windows, basis = (windows - windows[:, :1]).astype(np.float64), _basis(size, order)
        deviations = np.sqrt(np.mean((windows - windows @ basis @ basis.T) ** 2, axis=1))
        found.append(
            np.mean(deviations**q) ** (1 / q) if q else np.exp(np.mean(np.log(deviations)))
        )
    return np.array(found)


def expected_fluctuation(hurst: float, scales: Sequence[int], *, order: int = 1) -> Doubles:
    """The root of the expected F squared, for fGn of variance 1.

    See Also
    --------
    fgnfast.dfa : Matches its slope to this curve's.

    References
    ----------
    Peng and others (1994).

    Examples
    --------
    >>> import fgnfast
    >>> fgnfast.reference.expected_fluctuation(0.7, [4, 16, 64]).round(2).tolist()
    [0.39, 1.14, 3.03]
    """
    found = []
    for size in scales:
        time, basis = np.arange(size), _basis(size, order)
        variogram = np.abs(time - time[:, np.newaxis]) ** (2.0 * hurst)
        found.append(np.sqrt(np.trace(basis.T @ variogram @ basis) / (2 * size)))
    return np.array(found)


def _basis(size: int, order: int) -> Doubles:
    return np.asarray(np.linalg.qr(np.vander(np.linspace(-1, 1, size), order + 1))[0], np.float64)


def rolling(
    x: ArrayLike, window: int, *, step: int = 1, estimator: Callable[[Doubles], Estimate] = whittle
) -> Doubles:
    """H in each window of one series, and NaN where the estimator refuses it.

    See Also
    --------
    fgnfast.rolling : The fast twin.

    References
    ----------
    Whittle (1953): the default estimator.

    Examples
    --------
    >>> import fgnfast
    >>> fgnfast.reference.rolling(fgnfast.fgn(1024, 0.7, rng=1), 512, step=512).round(2).tolist()
    [0.7, 0.69]
    """
    series, found = np.asarray(x, np.float64), []
    for start in range(0, series.size - window + 1, step):
        try:
            found.append(estimator(series[start : start + window]).hurst)
        except ValueError:
            found.append(np.nan)
    return np.array(found)
