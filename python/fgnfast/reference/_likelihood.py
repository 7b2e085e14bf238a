"""The exact likelihood and prediction, by dense algebra."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .._types import Doubles, Kind


def increment_covariance(
    one: Doubles, other: Doubles, hurst: float, exposure: float = 0.0
) -> Doubles:
    """Of fBm over the intervals (start, end) in the rows of `one` and of `other`.

    Each value of the path is its mean over `exposure`.
    """
    (a, b), (c, d) = one.T[:, :, np.newaxis].astype(np.longdouble), other.T[:, np.newaxis, :]
    # Long doubles keep the digits that cancel. They are slow, and on a grid most lags repeat.
    lags, places = np.unique(np.abs([b - c, a - d, a - c, b - d]), return_inverse=True)
    p = 2 * hurst + 2
    if exposure:
        bent = (lags + exposure) ** p - 2 * lags**p + abs(lags - exposure) ** p
        means = bent / (exposure**2 * p * (p - 1))
    else:
        means = lags ** (2 * hurst)
    terms = means[places].reshape(4, len(one), len(other))
    return np.asarray((terms[0] + terms[1] - terms[2] - terms[3]) / 2, dtype=np.float64)


class DenseFit(NamedTuple):
    deviance: float
    #: Of an increment over one unit of time, without the error.
    variance: float
    coefficients: Doubles
    coefficient_variances: Doubles


class DenseLikelihood:
    """The restricted likelihood of one series, in which NaN marks a gap; see `fgnfast.mle`.

    `exposure` is in the units of `times`.

    See Also
    --------
    fgnfast.mle : The fast twin.

    References
    ----------
    Patterson and Thompson (1971).

    Examples
    --------
    >>> import fgnfast
    >>> print(round(fgnfast.reference.DenseLikelihood([1, 3, 2, 5]).deviance(0.7), 2))
    4.57
    """

    def __init__(
        self,
        x: ArrayLike,
        *,
        kind: Kind = "noise",
        times: ArrayLike | None = None,
        trend: int = 0,
        regressors: ArrayLike | None = None,
        exposure: float = 0.0,
    ) -> None:
        self.exposure = exposure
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

    def covariance(self, hurst: float, variance: float, error_variance: float) -> Doubles:
        """Return that of the values of noise."""
        count = self.values.size
        error = (
            2 * np.eye(count) - np.eye(count, k=1) - np.eye(count, k=-1)
            if self.is_path
            else np.eye(count)
        )
        process = increment_covariance(self.intervals, self.intervals, hurst, self.exposure)
        return np.asarray(variance * process + error_variance * error)

    def fit(self, hurst: float, error_ratio: float = 0.0) -> DenseFit:
        """Generalised least squares. `error_ratio` is the error's variance over the process's."""
        count = self.values.size
        factor = np.linalg.cholesky(self.covariance(hurst, 1, error_ratio))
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


def pooled_deviance(
    series: Sequence[ArrayLike],
    hurst: float,
    variance: ArrayLike,
    error_variance: float = 0.0,
    *,
    kind: Kind = "noise",
    times: Sequence[ArrayLike] | None = None,
    exposure: float = 0.0,
    drift: bool = False,
) -> float:
    """Return -2 log likelihood of `fgnfast.pooled`, with the means or the drift integrated out.

    `variance` is one for all series, or one for each.

    See Also
    --------
    fgnfast.pooled : Minimises this, fast.

    References
    ----------
    Patterson and Thompson (1971).

    Examples
    --------
    >>> import fgnfast
    >>> print(round(fgnfast.reference.pooled_deviance([[1, 3, 2], [5, 4, 7]], 0.7, 1.0), 2))
    10.5
    """
    deviance = 0.0
    grams: dict[object, Doubles] = {}  # of the level and the values, for each mean that is fitted
    for place, own in enumerate(np.broadcast_to(variance, len(series))):
        for axis, x in enumerate(np.atleast_2d(np.transpose(series[place]))):
            clock = None if times is None else times[place]
            one = DenseLikelihood(x, kind=kind, times=clock, exposure=exposure)
            covariance = one.covariance(hurst, own, error_variance)
            columns = np.column_stack([one.design, one.values])
            key = (place, axis) if kind == "noise" else axis
            gram = columns.T @ np.linalg.solve(covariance, columns)
            grams[key] = gram + grams[key] if key in grams else gram
            deviance += np.linalg.slogdet(covariance)[1]
    for (level, product), (_, squares) in grams.values():
        has_mean = kind == "noise" or drift
        deviance += squares + (math.log(level) - product**2 / level if has_mean else 0)
    return float(deviance)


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
    """Return the mean and the whole covariance of `fgnfast.predict`; for prices, of their logarithms.

    See Also
    --------
    fgnfast.predict : The fast twin.

    References
    ----------
    Mandelbrot and Van Ness (1968): the covariance.

    Examples
    --------
    >>> import fgnfast
    >>> fgnfast.reference.predict([1.0], 2, hurst=0.8, mean=0)[0].round(2).tolist()
    [1.0, 0.52, 0.37]
    """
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
