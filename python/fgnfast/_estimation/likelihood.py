"""The exact likelihood."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .. import _backend
from .._arguments import checks, design, limits
from .._arguments.series import Levels, is_ready
from .._types import Doubles, GapPolicy, Kind
from .._warnings import FitWarning, warn
from . import fitting
from .bounds import warn_at_bounds
from .results import MleEstimate

_FIRST_COEFFICIENT = fitting.SHARED_COLUMNS + 2 * limits.INTERVAL_RUNGS + 3


def mle(
    x: ArrayLike,
    *,
    kind: Kind = "noise",
    axis: int | None = None,
    times: ArrayLike | None = None,
    nan_policy: GapPolicy = "raise",
    measurement_error: bool = False,
    trend: int = 0,
    regressors: ArrayLike | None = None,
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
        Of the points of a path or of prices: rising numbers, or dates, which count in days. `std`
        is then that of the change over one unit of time.
    nan_policy : {"raise", "propagate", "omit"}
        "omit" takes NaN and masked values for gaps, and leaves every other value at its time.
    measurement_error : bool
        Whether the values have white error, whose size is then fitted too.
    trend : int
        The degree, up to 5, of a polynomial in time that is fitted to the mean of the noise. For
        a path that mean is its drift, so 0 already allows a straight line.
    regressors : array_like, optional
        Of shape ``(n,)`` or ``(n, k)``: more series that explain `x`. For a path their
        differences explain its differences.
    kind, axis, tol, workers
        As in `whittle`.

    Returns
    -------
    MleEstimate

    Warns
    -----
    BoundWarning
        If an estimate sits at a bound.
    FitWarning
        If measurement error cannot be told apart from the process.

    Examples
    --------
    >>> import fgnfast, numpy
    >>> x = fgnfast.fgn(600, 0.8, method="exact", rng=1) + 0.01 * numpy.arange(600)
    >>> fit = fgnfast.mle(x, trend=1)
    >>> bool(abs(fit.coefficients[1] - 0.01) < 2 * fit.coefficient_stderr[1])
    True
    """
    code = checks.choice(kind, "kind", checks.KINDS)
    run, gaps = fitting.checked_run(workers, nan_policy, True), nan_policy == "omit"
    has_error, degree = (
        checks.flag(measurement_error, "measurement_error"),
        checks.whole(trend, "trend"),
    )
    if degree > limits.MAX_TREND:
        raise ValueError(f"trend must be at most {limits.MAX_TREND}, got {degree}")
    levels = None
    if code == 0 and is_ready(x, axis, limits.MIN_POINTS):
        rows: Doubles = x  # type: ignore[assignment]
    else:
        levels = Levels.of(x, axis, limits.MIN_POINTS + (code > 0), nan_policy)
        fitting.warn_if_across_rows(x, axis)
        rows = levels.for_core(kind)
    n = rows.shape[-1]
    columns = [] if regressors is None else design.regressor_columns(regressors, n, gaps)
    elapsed = None if times is None else design.elapsed(times, n)
    options = (code, gaps, elapsed, has_error, degree, columns, checks.fraction(tol, "tol"))
    table = fitting.fit_rows(
        _backend.core.mle, x, rows, run, options, 8 * (6 + degree + 3 * len(columns))
    )

    hurst, stderr, std, at_bound, *_, used, error_std, error_pvalue = fitting.fields(
        table[:, :_FIRST_COEFFICIENT], rows
    )
    cells = table[0] if rows.ndim == 1 else fitting.per_series(table, rows)
    middle = _FIRST_COEFFICIENT + 1 + degree + len(columns)
    coefficients, errors = cells[..., _FIRST_COEFFICIENT:middle], cells[..., middle:]
    if levels and code == 0:
        coefficients[..., :1] += levels.offset
    count: Any = (
        n - (code > 0) if not gaps else used.astype(np.int64) if rows.ndim > 1 else int(used)
    )
    if not has_error:
        error_std = error_pvalue = None
    estimate = MleEstimate(
        hurst,
        stderr,
        std,
        count,
        at_bound != 0,
        error_std,
        error_pvalue,
        coefficients,
        errors,
        _rungs=fitting.rungs_of(table, rows),
    )
    if estimate.at_bound is not False:
        is_plain = times is None and not columns and not degree
        warn_at_bounds(hurst, estimate.at_bound, kind, x if is_plain else None, axis)
    if has_error:
        _warn_of_doubtful_error(estimate)
    return estimate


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
