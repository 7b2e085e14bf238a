"""What an estimator returns."""

from __future__ import annotations

import dataclasses

import numpy as np

from .._arguments import checks
from .._result import Result
from .._types import Doubles, PerSeries


@dataclasses.dataclass(frozen=True, eq=False)
class Estimate(Result):
    """An estimate of H. For a batch, every field but `n` is an array of the batch's shape.

    Attributes
    ----------
    hurst : float
        The estimate.
    stderr : float
        Its standard error, if the model is right.
    std : float
        The standard deviation of the process. At high H it exceeds the sample's own, which
        misses the slow drift of the mean.
    n : int
        Points of noise used: one fewer than were given for ``kind="path"``.
    at_bound : bool
        Whether the search ended at a bound (H of 0.001 or 0.999). The model then does not fit,
        or the series is too short for an H so near the bound.
    """

    hurst: PerSeries
    stderr: PerSeries
    std: PerSeries
    n: int
    at_bound: PerSeries

    def confidence_interval(self, level: float = 0.95) -> tuple[PerSeries, PerSeries]:
        """Return the ends of a normal confidence interval for H, kept within 0 and 1.

        Parameters
        ----------
        level : float
            Strictly between 0 and 1.
        """
        from statistics import NormalDist

        reach = -NormalDist().inv_cdf((1 - checks.fraction(level, "level")) / 2) * self.stderr
        low, high = np.maximum(self.hurst - reach, 0.0), np.minimum(self.hurst + reach, 1.0)
        return (low, high) if np.ndim(low) else (float(low), float(high))


@dataclasses.dataclass(frozen=True, eq=False)
class FarimaEstimate(Estimate):
    """An `Estimate` of a FARIMA model. `at_bound` is also set if it ends at a unit root.

    Attributes
    ----------
    d : float
        ``hurst - 0.5``.
    ar, ma : ndarray
        The coefficients, as `farima` takes them, along the last axis.
    ar_stderr, ma_stderr : ndarray
        Their standard errors.
    """

    d: PerSeries
    ar: Doubles
    ma: Doubles
    ar_stderr: Doubles
    ma_stderr: Doubles
