"""Tests of whether a series is fGn (or FARIMA)."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from .._estimation.bounds import warn_at_bounds
from .._input import checks
from .._input.batch import read_one
from .._types import Kind, Model
from . import statistic
from .results import FitTest, StationarityTest


def beran_test(
    x: ArrayLike, *, kind: Kind = "noise", model: Model = "fgn", order: tuple[int, int] = (0, 0)
) -> FitTest:
    """Test whether the spectrum has the model's shape.

    Short-range dependence, a period or a strong trend make it fail.

    Parameters
    ----------
    x : array_like
        One series of at least 16 points, or 17 for a path or prices.
    kind, model, order
        As in `whittle`, which fits the model.

    Returns
    -------
    FitTest
        The statistic z is about standard normal, and large values reject. The p-value allows for
        its skew.

    See Also
    --------
    validate : This test and the others, with advice.
    periodogram : The spectrum that is tested.

    References
    ----------
    Beran (1992).

    Examples
    --------
    >>> import fgnfast
    >>> x = fgnfast.farima(4096, 0.3, ar=[-0.6], rng=1)
    >>> fgnfast.beran_test(x).pvalue < 0.01
    True
    >>> fgnfast.beran_test(x, model="farima", order=(1, 0)).pvalue < 0.01
    False
    """
    return _tested("beran", x, kind, model, order)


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
        One series of at least 16 points, or 17 for a path or prices.
    calibrated : bool
        If true, the p-value is the rank among 999 exact paths of the fitted model, and is the
        same on every call. A series of more than 32,768 points is thinned to at most that many
        for the comparison. If false it assumes independent values, as Paxson (1997) does, and
        rejects most true fGn of high H.
    kind, model, order
        As in `whittle`, which fits the model.

    Returns
    -------
    FitTest
        The statistic is A**2 of the whole series.

    See Also
    --------
    validate : This test and the others, with advice.

    References
    ----------
    D'Agostino and Stephens (1986): the statistic, and its p-value for independent values.

    Examples
    --------
    >>> import fgnfast
    >>> import numpy as np
    >>> x = fgnfast.fgn(1000, 0.7, method="exact", rng=1)
    >>> fgnfast.normality_test(x).pvalue < 0.01, fgnfast.normality_test(np.exp(x)).pvalue < 0.01
    (False, True)
    """
    if calibrated:
        return _tested("normality", x, kind, model, order)
    checks.model(model, order)
    return statistic.independent_normality(statistic.noise_of(read_one(x), kind, {}))


def stationarity_test(
    x: ArrayLike, *, kind: Kind = "noise", model: Model = "fgn", order: tuple[int, int] = (0, 0)
) -> StationarityTest:
    """Test whether the two halves of a series have the same H.

    Parameters
    ----------
    x : array_like
        One series of at least 32 points, or 33 for a path or prices.
    kind, model, order
        As in `whittle`, which fits each half.

    Returns
    -------
    StationarityTest
        The statistic is the second H minus the first, in standard errors.

    See Also
    --------
    rolling : H in many windows.
    validate : This test and the others, with advice.

    References
    ----------
    Whittle (1953): the estimate for each half.

    Examples
    --------
    >>> import fgnfast
    >>> x = fgnfast.fgn(4096, [0.6, 0.8], method="exact", rng=1).ravel()
    >>> test = fgnfast.stationarity_test(x)
    >>> round(test.first.hurst, 1), round(test.second.hurst, 1), test.pvalue < 0.01
    (0.6, 0.8, True)
    """
    orders = checks.model(model, order)
    result = statistic.stationarity(statistic.noise_of(read_one(x), kind, orders, 2), orders)
    halves = (result.first, result.second)
    warn_at_bounds(
        np.array([e.hurst for e in halves]), np.array([e.at_bound for e in halves]), kind
    )
    return result


def _tested(name: str, x: ArrayLike, kind: Kind, model: Model, order: tuple[int, int]) -> FitTest:
    series, orders = read_one(x), checks.model(model, order)
    estimate, tests = statistic.fit_and_test(statistic.noise_of(series, kind, orders), orders, name)
    warn_at_bounds(estimate.hurst, estimate.at_bound, kind, series)
    return tests[name]
