"""What an estimator returns."""

from __future__ import annotations

import dataclasses
from typing import Any

import numpy as np

from .. import _backend
from .._arguments import checks, limits
from .._result import Result, plain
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
        Points of noise used: one fewer than were given for a path or prices.
    at_bound : bool
        Whether the search ended at a bound (H of 0.001 or 0.999). The model then does not fit,
        or the series is too short for an H so near the bound.
    fit_pvalue : float or None
        From `whittle`: the chance that the model's own series fit its spectrum as badly. If it is
        small, trust neither `hurst` nor `stderr`, and call `analyze`.
    """

    hurst: PerSeries
    stderr: PerSeries
    std: PerSeries
    n: int
    at_bound: PerSeries
    fit_pvalue: PerSeries = dataclasses.field(default=None, kw_only=True)

    def confidence_interval(self, level: float = 0.95) -> tuple[PerSeries, PerSeries]:
        """Return the ends of a confidence interval for H, kept within 0 and 1.

        Parameters
        ----------
        level : float
            Strictly between 0 and 1.
        """
        low, high = self._ends(normal_reach(level))
        low, high = np.clip(low, 0.0, 1.0), np.clip(high, 0.0, 1.0)
        return (low, high) if np.ndim(low) else (float(low), float(high))

    def _ends(self, errors: float) -> tuple[PerSeries, PerSeries]:
        return self.hurst - errors * self.stderr, self.hurst + errors * self.stderr


def normal_reach(level: float) -> float:
    """The standard deviations either side that hold this share of a normal distribution."""
    return _backend.core.normal_reach(checks.fraction(level, "level"))


def profile_ends(rungs: Doubles, errors: float) -> tuple[PerSeries, PerSeries]:
    place = round(errors / limits.RUNG_STEP, 9)  # the usual levels lie on a rung
    below = min(int(place), limits.INTERVAL_RUNGS - 2)
    inner, outer = rungs[..., below, :], rungs[..., below + 1, :]
    ends = inner + (place - below) * (outer - inner)
    return ends[..., 0], ends[..., 1]


@dataclasses.dataclass(frozen=True, eq=False)
class ProfiledEstimate(Estimate):
    """An estimate whose intervals follow the likelihood, and so need not be symmetric."""

    #: The ends of the intervals as likely as 0, 1, 2, ... times RUNG_STEP standard errors.
    _rungs: Doubles = dataclasses.field(repr=False, kw_only=True)

    def _ends(self, errors: float) -> tuple[PerSeries, PerSeries]:
        return profile_ends(self._rungs, errors)

    def to_dict(self) -> dict[str, Any]:
        """Return the fields and the 95% `interval` as plain Python values, fit for JSON."""
        return {**super().to_dict(), "interval": plain(self.confidence_interval())}


@dataclasses.dataclass(frozen=True, eq=False)
class MleEstimate(ProfiledEstimate):
    """An `Estimate` by the exact likelihood, whose intervals come from its profile.

    With ``nan_policy="omit"``, `n` is an array for a batch.

    Attributes
    ----------
    error_std : float or None
        The standard deviation of the measurement error, if that was fitted.
    error_pvalue : float or None
        The chance of as much evidence for measurement error if there is none.
    coefficients : ndarray
        Along the last axis: the level of the noise (for a path, its drift), the trend's powers of
        t = 0, 1, ..., and the regressors.
    coefficient_stderr : ndarray
        Their standard errors, which allow for the dependence and for H being estimated.
    """

    error_std: PerSeries
    error_pvalue: PerSeries
    coefficients: Doubles
    coefficient_stderr: Doubles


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
