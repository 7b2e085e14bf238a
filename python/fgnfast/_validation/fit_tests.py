"""Tests of whether a series is fGn (or FARIMA)."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from .._arguments.series import one_series
from .._estimation import fitting
from .._estimation.bounds import warn_at_bounds
from .._estimation.estimators import whittle
from .._types import Kind, Model
from . import statistic
from .results import FitTest, StationarityTest


def beran_test(
    x: ArrayLike, *, kind: Kind = "noise", model: Model = "fgn", order: tuple[int, int] = (0, 0)
) -> FitTest:
    """Test whether the spectrum has the model's shape (Beran 1992).

    Short-range dependence, a period or a strong trend make it fail.

    Parameters
    ----------
    x : array_like
        One series of at least 16 points.
    kind, model, order
        As in `whittle`, which fits the model.

    Returns
    -------
    FitTest
        The statistic z is about standard normal, and large values reject. The p-value allows for
        its skew.
    """
    noise = one_series(x, kind, fitting.fewest_points(model, order))
    fit = statistic.SpectralFit.of(noise, fitting.checked_order(model, order))
    warn_at_bounds(fit.estimate.hurst, fit.estimate.at_bound, kind, x)
    return statistic.beran_from(fit.power, fit.density)


def normality_test(
    x: ArrayLike,
    *,
    kind: Kind = "noise",
    calibrated: bool = True,
    model: Model = "fgn",
    order: tuple[int, int] = (0, 0),
) -> FitTest:
    """Test whether the values are normally distributed (Anderson-Darling).

    Parameters
    ----------
    x : array_like
        One series of at least 16 points.
    calibrated : bool
        If true, the p-value is the rank among 999 exact paths of the fitted model, and is the
        same on every call. A series of more than 32,768 points is thinned to at most that many
        for the comparison. If false it assumes independent values, as the paper does, and rejects
        most true fGn of high H.
    kind, model, order
        As in `whittle`, which fits the model.

    Returns
    -------
    FitTest
        The statistic is A**2 of the whole series.
    """
    noise = one_series(x, kind)
    if calibrated:
        return statistic.normality_from(
            noise, statistic.Process.of(whittle(x, kind=kind, model=model, order=order))
        )
    fitting.checked_order(model, order)
    return statistic.independent_normality_from(noise)


def stationarity_test(
    x: ArrayLike, *, kind: Kind = "noise", model: Model = "fgn", order: tuple[int, int] = (0, 0)
) -> StationarityTest:
    """Test whether the two halves of a series have the same H.

    Parameters
    ----------
    x : array_like
        One series of at least 32 points.
    kind, model, order
        As in `whittle`, which fits each half.

    Returns
    -------
    StationarityTest
        The statistic is the second H minus the first, in standard errors.
    """
    noise = one_series(x, kind, 2 * fitting.fewest_points(model, order))
    result = statistic.stationarity_from(noise, model, order)
    halves = (result.first, result.second)
    warn_at_bounds(
        np.array([e.hurst for e in halves]), np.array([e.at_bound for e in halves]), kind
    )
    return result
