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
        Points in a block, from 1 to n / 8.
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
        Points in a block, from 8 to n / 2.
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
        One series of at least 32 points.
    kind : {"noise", "path", "price"}
        As in `whittle`.
    """
    return VarianceTime(**statistic("variance_time", read_one(x), {"kind": checks.kind(kind)}))


def rescaled_range(x: ArrayLike, *, kind: Kind = "noise") -> RescaledRange:
    """Return R/S for blocks of growing size, and the H from its slope.

    Parameters
    ----------
    x : array_like
        One series of at least 32 points. Constant blocks are left out.
    kind : {"noise", "path", "price"}
        As in `whittle`.
    """
    return RescaledRange(**statistic("rescaled_range", read_one(x), {"kind": checks.kind(kind)}))
