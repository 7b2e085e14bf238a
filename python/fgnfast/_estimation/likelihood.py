"""The exact likelihood."""

from __future__ import annotations

from collections.abc import Hashable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._fit.plainness import warn_unless_plain
from .._fitting import Method, Policy, fit
from .._input import checks, covariates, limits, measurement
from .._input.batch import read
from .._results import MleEstimate
from .._timeline.calendar import elapsed
from .._types import GapPolicy, Kind, OnError, Point
from .._warnings import FitWarning, warn
from .._wording import option
from .bounds import warn_at_bounds


def mle(
    x: ArrayLike,
    *,
    kind: Kind = "noise",
    axis: int | None = None,
    times: ArrayLike | None = None,
    nan_policy: GapPolicy = "raise",
    on_error: OnError = None,
    measurement_error: bool | float = False,
    exposure: float = 0.0,
    trend: int = 0,
    regressors: ArrayLike | None = None,
    point: Point = "max",
    tol: float = limits.DEFAULT_TOLERANCE,
    workers: int = 1,
) -> MleEstimate:
    """Estimate H of fGn by exact restricted maximum likelihood, in time linear in the length.

    It beats `whittle` on short and rough series, and takes gaps, trends and measurement error.

    Parameters
    ----------
    x : array_like
        One series or a batch of them, each with at least 16 values of noise.
    times : array_like, optional
        When each point of a path or of prices was taken, in any order. Dates, periods and
        durations count in days. If they have labels, as a pandas Series does, they are paired with
        `x` by those. `std` is then that of the change over one unit of time.
    nan_policy : {"raise", "propagate", "omit"}
        "omit" takes NaN, masked values and rows that the labels show to be absent for gaps, and
        leaves every other value at its time.
    measurement_error : bool or float
        True fits white error on the values too. A number is its known standard deviation.
    exposure : float
        For values that are averages over time, as a camera's positions and a day's realised
        variance are. It is the share of the shortest step that each covers: 0 for an instant, 1 for
        all of it. Noise is taken as the steps of such a path.
    trend : int
        The degree, up to 5, of a polynomial in time that is fitted to the mean of the noise. For
        a path that mean is its drift, so 0 already allows a straight line.
    regressors : array_like, optional
        Of shape ``(n,)`` or ``(n, k)``: more series that explain `x`. For a path their
        differences explain its differences. If they and `x` both have labels, such as a pandas
        index, rows are paired by those.
    point : {"max", "mean", "median"}
        Which point of the likelihood over H is `hurst`. For a short series the mean has the least
        squared error, and the median the least absolute error. The interval and `at_bound` stay
        those of the maximum.
    kind, axis, on_error, tol, workers
        As in `whittle`.

    Returns
    -------
    MleEstimate

    Warns
    -----
    BoundWarning
        If an estimate sits at a bound.
    FitWarning
        If measurement error cannot be told apart from the process, or is not of the size given.
        With a trend or regressors, also if the series is not plain fGn: `fit` is then the tool.

    See Also
    --------
    whittle : Faster, for long series with no gaps.
    pooled : One H from many series.
    predict : Fills the gaps.

    References
    ----------
    Patterson and Thompson (1971): the restricted likelihood.

    Foreman-Mackey and others (2017): the recursion that takes linear time.

    Examples
    --------
    >>> import fgnfast, numpy
    >>> x = fgnfast.fgn(600, 0.8, method="exact", rng=1) + 0.01 * numpy.arange(600)
    >>> fit = fgnfast.mle(x, trend=1)
    >>> bool(abs(fit.coefficients[1] - 0.01) < 2 * fit.coefficient_stderr[1])
    True
    """
    seen = measurement.options(measurement_error, exposure, point)
    is_fitted, known = seen["measurement_error"], seen["known_error"]
    degree = checks.trend(trend)
    policy = Policy.of(workers, nan_policy, on_error, takes_gaps=True)
    gaps = policy.nan == "omit"
    options: dict[str, Any] = {
        "kind": checks.kind(kind),
        "gaps": gaps,
        **seen,
        "trend": degree,
        "tol": checks.fraction(tol, "tol"),
    }
    terms: list[Hashable] = ["level", *(f"t^{k}" if k > 1 else "t" for k in range(1, degree + 1))]
    batch = read(
        x,
        axis,
        gaps=policy.allows_nan,
        fills_holes=gaps,
        tables_by_rows=True,
        follows_dates=times is None,
    )
    if times is not None:
        batch, stamps = covariates.at_times(batch, times)
        options["times"] = elapsed(stamps)
        measurement.warn_of_short_step(seen, np.diff(options["times"]))
    if regressors is not None:
        options["regressors"], names = covariates.regressors_of(batch, regressors, gaps)
        terms += names or [f"regressor {k}" for k in range(len(options["regressors"]))]
    columns = 6 + degree + 3 * len(options.get("regressors", ()))
    fields = fit(Method("mle", options, 8 * columns, reports_offset=True), batch, policy)
    offset, used = fields.pop("offset"), fields.pop("used")
    if kind == "noise" and isinstance(offset, np.ndarray):
        fields["coefficients"][..., :1] += offset
    if gaps:
        fields["n"] = used
    if known:
        fields["error_std"] = fields["hurst"] * 0 + known
    elif not is_fitted:
        fields["error_std"] = fields["error_pvalue"] = None
    fields["_term_names"] = tuple(terms) if len(set(map(str, terms))) == len(terms) else ()
    estimate = MleEstimate._of(fields, batch.axes)
    is_plain = times is None and regressors is None and not degree and not exposure
    peak = estimate.hurst if point == "max" else np.round(estimate.hurst)
    preface = "" if point == "max" else f"Where the likelihood is highest, not at its {point}, "
    warn_at_bounds(peak, estimate.at_bound, kind, batch if is_plain else None, preface)
    if known:
        _warn_of_wrong_error(estimate)
    elif is_fitted:
        _warn_of_doubtful_error(estimate)
    if degree or regressors is not None:
        warn_unless_plain(batch, options, policy.workers)
    return estimate


def _warn_of_wrong_error(estimate: MleEstimate) -> None:
    pvalues = np.asarray(estimate.error_pvalue)
    if count := np.count_nonzero(pvalues < 0.01 / pvalues.size):
        which = f"{count} of the {pvalues.size}" if pvalues.ndim else "the"
        warn(
            f"The measurement error that was given does not suit {which} series, so do not trust H "
            f"or its interval. {option('measurement_error', True)} fits its size.",
            FitWarning,
        )


def _warn_of_doubtful_error(estimate: MleEstimate) -> None:
    low, high = estimate.confidence_interval()
    is_sizeable = (estimate.error_std > 0.25 * estimate.std) | (high - low > 0.3)
    doubtful = (np.greater(estimate.error_pvalue, 0.05) & is_sizeable) | (high - low > 0.6)
    if np.ndim(doubtful) == 0 and doubtful:
        which = f": any H from {low:.2f} to {high:.2f} fits, each with an error of its own size"
    elif count := np.count_nonzero(doubtful):
        which = f" in {count} of {doubtful.size} series: trust their intervals, not their estimates"
    else:
        return
    warn(f"The measurement error cannot be told apart from the process{which}.", FitWarning)
