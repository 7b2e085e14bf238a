"""The variance-time plot and the rescaled range."""

from __future__ import annotations

import dataclasses
from typing import TYPE_CHECKING

from numpy.typing import ArrayLike

from .._fitting import statistic
from .._input import checks
from .._input.batch import read_one
from .._results import Result
from .._types import Doubles, Integers, Kind

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclasses.dataclass(frozen=True, eq=False)
class VarianceTime(Result):
    """How the variance of block means falls as the blocks grow.

    Attributes
    ----------
    sizes : ndarray
        Points in a block, from 1 to at most n / 8.
    variances : ndarray
        Of the block means, over that of the series.
    fitted : ndarray
        The fitted finite-sample curve, proportional to ``m**(2*H - 2) - n**(2*H - 2)``.
    hurst : float
        The H of that curve, from 0.001 to 0.999.
    slope_hurst : float
        The classical H from the slope of a straight line, which is too low at high H.
    """

    sizes: Integers
    variances: Doubles
    fitted: Doubles
    hurst: float
    slope_hurst: float

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw the variance-time plot on `ax`, or on a new figure."""
        from .._plots import validation

        return validation.variance_time(self.sizes, self.variances, self.fitted, self.hurst, ax)


@dataclasses.dataclass(frozen=True, eq=False)
class RescaledRange(Result):
    """Hurst's original statistic.

    Attributes
    ----------
    sizes : ndarray
        Points in a block, from 8 to at most n / 2.
    ratios : ndarray
        The mean over blocks of R/S: the range of the running sum over the standard deviation.
    hurst : float
        The slope of log R/S, which is biased towards about 0.7.
    """

    sizes: Integers
    ratios: Doubles
    hurst: float


def variance_time(x: ArrayLike, *, kind: Kind = "noise") -> VarianceTime:
    """Return the variance-time plot's data, and the H fitted to it.

    Parameters
    ----------
    x : array_like
        One series of at least 32 points, or 33 for a path or prices.
    kind : {"noise", "path", "price"}
        As in `whittle`.

    Returns
    -------
    VarianceTime

    See Also
    --------
    whittle : A more precise H, with a standard error.
    rescaled_range : The other classical plot.

    References
    ----------
    Leland and others (1994): the plot for network traffic.

    Beran (1994).

    Examples
    --------
    At high H the classical slope is too low:

    >>> import fgnfast
    >>> import numpy as np
    >>> found = map(fgnfast.variance_time, fgnfast.fgn(1024, 0.9, method="exact", paths=200, rng=1))
    >>> np.mean([(one.hurst, one.slope_hurst) for one in found], axis=0).round(2).tolist()
    [0.89, 0.82]
    """
    return VarianceTime(**statistic("variance_time", read_one(x), {"kind": checks.kind(kind)}))


def rescaled_range(x: ArrayLike, *, kind: Kind = "noise") -> RescaledRange:
    """Return R/S for blocks of growing size, and the H from its slope.

    Parameters
    ----------
    x : array_like
        One series of at least 32 points, or 33 for a path or prices. Constant blocks are left out.
    kind : {"noise", "path", "price"}
        As in `whittle`.

    Returns
    -------
    RescaledRange

    See Also
    --------
    whittle : A more precise H, with a standard error.
    variance_time : The other classical plot.

    References
    ----------
    Hurst (1951).

    Examples
    --------
    R/S is too high at low H:

    >>> import fgnfast
    >>> x = fgnfast.fgn(4096, 0.3, method="exact", rng=1)
    >>> round(fgnfast.rescaled_range(x).hurst, 1), round(fgnfast.whittle(x).hurst, 1)
    (0.4, 0.3)
    """
    return RescaledRange(**statistic("rescaled_range", read_one(x), {"kind": checks.kind(kind)}))
