"""The restricted likelihood of any model, by dense algebra on its variogram."""

from __future__ import annotations

import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._types import Doubles
from ..models import FARIMA, FBM, FGN, FOU, Model, PowerLaw, White
from ._farima import farima_autocovariance


def variogram(model: Model, lags: ArrayLike, *, step: float = 1.0) -> Doubles:
    """Return half the variance of the change over each lag, for a model that has all its values.

    Lags are in units of time, and `step` is the shortest.

    See Also
    --------
    restricted_likelihood : Needs nothing else.

    References
    ----------
    Hosking (1981).

    Cheridito and others (2003).

    Examples
    --------
    >>> import fgnfast
    >>> walk = fgnfast.models.PowerLaw(2, 1)
    >>> fgnfast.reference.variogram(walk, [0, 1, 4]).tolist()
    [0.0, 0.5, 2.0]
    """
    distinct, places = np.unique(np.abs(np.asarray(lags, np.float64)), return_inverse=True)
    total = sum(_of_term(term, distinct, step) for term in model.terms)
    return np.asarray(np.where(distinct > 0, total, 0.0)[places].reshape(np.shape(lags)))


def _of_term(term: Any, lags: Doubles, step: float) -> Any:
    steps = np.rint(lags / step)
    if isinstance(term, White):
        return np.full(lags.shape, (term.std or 0) ** 2)
    if isinstance(term, (FGN, FBM)) and term.hurst and term.std is not None:
        power = 2 * term.hurst
        if isinstance(term, FGN):
            return term.std**2 * (1 - _second_difference(steps, 1, power) / 2)
        if not (width := term.exposure * step):
            return term.std**2 * lags**power / 2
        means = _second_difference(lags, width, power + 2) - 2 * width ** (power + 2)
        return term.std**2 * means / (2 * width**2 * (power + 1) * (power + 2))
    if isinstance(term, FOU) and term.hurst and term.reversion and term.sigma is not None:
        unit = term.sigma**2 * term.reversion ** (-2 * term.hurst)
        return unit * _fou(term.hurst, term.reversion * lags)
    if isinstance(term, PowerLaw) and term.beta is not None:
        term = FARIMA(d=term.beta / 2, sigma=term.std)
    return _farima(term, int(steps.max()) + 1)[steps.astype(np.int64)]


def _second_difference(lags: Doubles, width: float, power: float) -> Doubles:
    wide = lags.astype(np.longdouble)  # they keep the digits that cancel
    bent = (wide + width) ** power - 2 * wide**power + abs(wide - width) ** power
    return np.asarray(bent, np.float64)


def _fou(hurst: float, lags: Doubles) -> Doubles:
    """At a reversion of 1 the covariance is (the mean of |lag + u|^2H, less lag^2H) / 2, where u
    has Laplace's law. The integrals are by the tanh-sinh rule, between the kinks."""
    t = np.arange(-3.5, 3.5, 1 / 48)
    shares = 1 / (1 + np.exp(-np.pi * np.sinh(t)))
    weights = np.pi / 48 * np.cosh(t) * shares * (1 - shares)
    lag, power = lags[:, np.newaxis], 2 * hurst
    ahead = 45 * (np.exp(-45 * shares) * (lag + 45 * shares) ** power) @ weights
    reach = np.minimum(lag, 45)
    behind = (reach * np.exp(-reach * shares) * (lag - reach * shares) ** power) @ weights
    variance = math.gamma(power + 1) / 2
    return np.asarray(variance * (1 - np.exp(-lags) / 2) - (ahead + behind) / 4 + lags**power / 2)


def _farima(term: Any, count: int) -> Doubles:
    """From the covariance of its steps, which are stationary for any d below 1.5."""
    period = (term.seasonal or (0, 0, 1))[2]

    def multiplied(coefficients: Any, order: int, sign: int) -> list[float]:
        values = [sign * own for own in coefficients or ()]
        seasonal = np.kron([1, *values[order:]], np.eye(period)[0])
        return list(sign * np.trim_zeros(np.convolve([1, *values[:order]], seasonal), "b")[1:])

    ar, ma = multiplied(term.ar, term.order[0], -1), multiplied(term.ma, term.order[1], 1)
    if term.d < 0.25:
        covariance = farima_autocovariance(count, term.d, ar=ar, ma=ma)
        return np.asarray(term.sigma**2 * (covariance[0] - covariance))
    of_steps = farima_autocovariance(count, term.d - 1, ar=ar, ma=ma)
    rises = np.cumsum(of_steps) - of_steps[0] / 2
    return np.asarray(term.sigma**2 * np.append(0, np.cumsum(rises)[:-1]))


def restricted_likelihood(
    x: ArrayLike,
    model: Model,
    *,
    times: ArrayLike | None = None,
    design: ArrayLike | None = None,
    errors: ArrayLike = 0.0,
) -> tuple[float, Doubles, Doubles]:
    """Return the log likelihood of `fgnfast.fit`, and the design's coefficients with their errors.

    It is the density of orthonormal contrasts: the combinations of the values that neither a level
    nor a column of `design` changes. NaN in `x` is a gap.

    See Also
    --------
    fgnfast.fit : The fast twin.

    References
    ----------
    Patterson and Thompson (1971).

    Examples
    --------
    >>> import fgnfast
    >>> white = fgnfast.models.White(1)
    >>> round(fgnfast.reference.restricted_likelihood([1, 3], white)[0], 4)
    -1.9189
    """
    values = np.asarray(x, np.float64)
    time = np.arange(values.size) if times is None else np.asarray(times, np.float64)
    seen = ~np.isnan(values)
    given = np.empty((values.size, 0)) if design is None else np.reshape(design, (values.size, -1))
    columns = np.column_stack([np.ones(values.size), given])[seen]
    lags = time[seen, np.newaxis] - time[seen]
    # Contrasts see no constant in a covariance, so minus the variogram serves as one.
    covariance = np.diag(np.broadcast_to(errors, values.shape)[seen] ** 2.0)
    covariance -= variogram(model, lags, step=float(np.diff(time).min()))
    contrasts = np.linalg.qr(columns, mode="complete")[0][:, columns.shape[1] :]
    factor = np.linalg.cholesky(contrasts.T @ covariance @ contrasts)
    whitener = np.linalg.solve(factor, contrasts.T)
    white = whitener @ values[seen]
    logarithm = -(white @ white + white.size * math.log(2 * math.pi)) / 2
    # Least squares, less what the contrasts say of its error.
    ordinary = np.linalg.pinv(columns)[1:]
    best = ordinary - ordinary @ covariance @ whitener.T @ whitener
    deviations = np.sqrt(np.sum(best @ covariance * best, axis=1))
    return float(logarithm - np.log(np.diag(factor)).sum()), best @ values[seen], deviations
