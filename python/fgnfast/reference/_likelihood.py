"""The exact likelihood and prediction, by dense algebra."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .._types import Doubles, Kind


def increment_covariance(one: Doubles, other: Doubles, hurst: float) -> Doubles:
    """Of fBm over the intervals (start, end) in the rows of `one` and of `other`."""
    (a, b), (c, d) = one.T[:, :, np.newaxis].astype(np.longdouble), other.T[:, np.newaxis, :]
    power = 2 * hurst
    total = abs(b - c) ** power + abs(a - d) ** power - abs(a - c) ** power - abs(b - d) ** power
    return np.asarray(total / 2, dtype=np.float64)


class DenseFit(NamedTuple):
    deviance: float
    #: Of an increment over one unit of time, without the error.
    variance: float
    coefficients: Doubles
    coefficient_variances: Doubles


class DenseLikelihood:
    """The restricted likelihood of one series, in which NaN marks a gap; see `fgnfast.mle`."""

    def __init__(
        self,
        x: ArrayLike,
        *,
        kind: Kind = "noise",
        times: ArrayLike | None = None,
        trend: int = 0,
        regressors: ArrayLike | None = None,
    ) -> None:
        values = np.log(x) if kind == "price" else np.asarray(x, dtype=np.float64)
        time = (
            np.arange(values.size, dtype=np.float64)
            if times is None
            else np.array(times, dtype=np.float64)
        )
        time -= time[0]
        extra = (
            np.empty((values.size, 0))
            if regressors is None
            else np.reshape(regressors, (values.size, -1))
        )
        seen = ~np.isnan(values)
        time, columns = time[seen], np.column_stack([extra, values])[seen]
        self.is_path = kind != "noise"
        if self.is_path:
            self.intervals, columns = (
                np.column_stack([time[:-1], time[1:]]),
                np.diff(columns, axis=0),
            )
        else:
            self.intervals = np.column_stack([time, time + 1])
        sums = [np.diff(_sum_of_powers(power)(self.intervals)) for power in range(trend + 1)]
        self.design, self.values = np.column_stack([*sums, columns[:, :-1]]), columns[:, -1]

    def fit(self, hurst: float, error_ratio: float = 0.0) -> DenseFit:
        """Generalised least squares. `error_ratio` is the error's variance over the process's."""
        count = self.values.size
        error = (
            2 * np.eye(count) - np.eye(count, k=1) - np.eye(count, k=-1)
            if self.is_path
            else np.eye(count)
        )
        factor = np.linalg.cholesky(
            increment_covariance(self.intervals, self.intervals, hurst) + error_ratio * error
        )
        whitened = np.linalg.solve(factor, np.column_stack([self.design, self.values]))
        triangle = np.asarray(np.linalg.qr(whitened, mode="r"))
        inverse = np.linalg.inv(triangle[:-1, :-1])
        freedom = count - self.design.shape[1]
        variance = float(triangle[-1, -1] ** 2 / freedom)
        determinants = np.log(np.diag(factor)).sum() + np.log(np.abs(np.diag(triangle)[:-1])).sum()
        return DenseFit(
            freedom * math.log(variance) + 2 * determinants,
            variance,
            inverse @ triangle[:-1, -1],
            variance * (inverse**2).sum(axis=1),
        )

    def deviance(self, hurst: float, error_ratio: float = 0.0) -> float:
        """Return -2 log likelihood, up to a constant."""
        return self.fit(hurst, error_ratio).deviance


def _sum_of_powers(power: int) -> np.polynomial.Polynomial:
    """The polynomial whose value at a whole T is the sum of t**power for t below T."""
    ends = np.arange(power + 2.0)
    return np.polynomial.Polynomial(
        np.polyfit(ends, np.cumsum(ends**power) - ends**power, power + 1)[::-1]
    )


def predict(
    x: ArrayLike,
    steps: int = 0,
    *,
    hurst: float,
    mean: float | None = None,
    std: float = 1.0,
    kind: Kind = "noise",
) -> tuple[Doubles, Doubles]:
    """Return the mean and the whole covariance of `fgnfast.predict`; for prices, of their logarithms."""
    values = np.append(np.log(x) if kind == "price" else x, np.full(steps, np.nan))
    time, seen = np.arange(values.size, dtype=np.float64), ~np.isnan(values)
    base = 0.0
    intervals = np.column_stack([time, time + 1])
    if kind != "noise":  # each point is the first observed one, and the change since
        anchor = int(np.argmax(seen))
        base, seen[anchor], intervals = (
            values[anchor],
            False,
            np.column_stack([np.full_like(time, anchor), time]),
        )
    covariance, lengths = (
        increment_covariance(intervals, intervals, hurst),
        np.diff(intervals)[:, 0],
    )
    inverse = np.linalg.inv(covariance[seen][:, seen])
    weights, given = covariance[:, seen] @ inverse, values[seen] - base
    left, exposure = covariance - weights @ covariance[seen], lengths - weights @ lengths[seen]
    if mean is None:
        precision = lengths[seen] @ inverse @ lengths[seen]
        mean = lengths[seen] @ inverse @ given / precision
        left += np.outer(exposure, exposure) / precision
    return base + weights @ given + mean * exposure, std**2 * left
