"""The exact likelihood."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .. import _backend
from .._arguments import checks, design, limits
from .._arguments.series import Levels, is_ready
from .._types import GapPolicy, Kind
from .._warnings import FitWarning, warn
from . import fitting
from .blocks import Fitted, in_blocks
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
    has_error, degree = (
        checks.flag(measurement_error, "measurement_error"),
        checks.whole(trend, "trend"),
    )
    if degree > limits.MAX_TREND:
        raise ValueError(f"trend must be at most {limits.MAX_TREND}, got {degree}")
    model = Design(
        checks.choice(kind, "kind", checks.KINDS),
        times,
        has_error,
        degree,
        regressors,
        checks.fraction(tol, "tol"),
    )
    estimate = quiet_mle(x, axis, model, nan_policy, workers)
    fitting.warn_if_across_rows(x, axis)
    if estimate.at_bound is not False:
        is_plain = times is None and regressors is None and not degree
        warn_at_bounds(estimate.hurst, estimate.at_bound, kind, x if is_plain else None, axis)
    if has_error:
        _warn_of_doubtful_error(estimate)
    return estimate


class Design(NamedTuple):
    kind: int
    times: ArrayLike | None = None
    has_error: bool = False
    degree: int = 0
    regressors: ArrayLike | None = None
    tol: float = limits.DEFAULT_TOLERANCE
    #: As "omit" does, under any policy for series that cannot be used.
    bridges_gaps: bool = False


def quiet_mle(x: Any, axis: Any, model: Design, nan_policy: str, workers: int) -> MleEstimate:
    kind, times, has_error, degree, regressors, tol, bridges_gaps = model
    run, gaps = fitting.checked_run(workers, nan_policy, True), bridges_gaps or nan_policy == "omit"
    nan_policy = "omit" if gaps and nan_policy == "raise" else nan_policy

    def fit(block: Any, block_axis: Any) -> Fitted:
        levels, rows = None, block
        if kind or not is_ready(block, block_axis, limits.MIN_POINTS):
            levels = Levels.of(block, block_axis, limits.MIN_POINTS + (kind > 0), nan_policy)
            rows = levels.for_core(checks.KINDS[kind])
        n = rows.shape[-1]
        columns = [] if regressors is None else design.regressor_columns(regressors, n, gaps)
        options = (
            kind,
            gaps,
            None if times is None else design.elapsed(times, n),
            has_error,
            degree,
            columns,
            tol,
        )
        table = fitting.fit_rows(
            _backend.core.mle, block, rows, run, options, 8 * (6 + degree + 3 * len(columns))
        )
        if levels and not kind:
            table[:, _FIRST_COEFFICIENT] += np.ravel(levels.offset)
        return Fitted(table, rows)

    table, rows = in_blocks(fit, x, axis, nan_policy, run[0])
    is_single = rows.ndim == 1
    cells = table[0] if is_single else fitting.per_series(table, rows)
    hurst, stderr, std, at_bound, *_, used, error_std, error_pvalue = (
        cells.tolist()[:_FIRST_COEFFICIENT]
        if is_single
        else fitting.fields(table[:, :_FIRST_COEFFICIENT], rows)
    )
    middle = (_FIRST_COEFFICIENT + table.shape[1]) // 2
    count = (
        rows.shape[-1] - (kind > 0)
        if not gaps
        else int(used)
        if is_single
        else np.nan_to_num(used).astype(np.int64)
    )
    return MleEstimate(
        hurst,
        stderr,
        std,
        count,
        at_bound != 0,
        error_std if has_error else None,
        error_pvalue if has_error else None,
        cells[..., _FIRST_COEFFICIENT:middle],
        cells[..., middle:],
        _rungs=fitting.rungs_of(table, rows),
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
