"""What the estimators share: calling the core, and making results of its tables."""

from __future__ import annotations

import functools
from collections.abc import Callable
from typing import Any, TypeVar

import numpy as np

from .. import _backend
from .._arguments import arrays, checks, limits, memory
from .._arguments.series import is_table
from .._result import filled
from .._types import Doubles
from .._warnings import DataWarning, warn
from .results import Estimate, FarimaEstimate

#: The threads, and whether a series that cannot be used gets NaN.
Run = tuple[int, bool]
ONE_THREAD: Run = (1, False)
#: The columns that every table of the core starts with.
SHARED_COLUMNS = 5
_Table = TypeVar("_Table")


def checked_run(workers: Any, nan_policy: Any, takes_gaps: bool = False) -> Run:
    is_plain = type(nan_policy) is str and nan_policy == "raise"
    if is_plain and type(workers) is int and workers == 1:
        return ONE_THREAD
    return checks.workers(workers), not is_plain and checks.nan_policy(
        nan_policy, takes_gaps
    ) == "propagate"


def warn_if_across_rows(x: Any, axis: Any) -> None:
    if axis is None and type(x) is not np.ndarray and is_table(x):
        warn(
            "x is a DataFrame, and each of its rows is taken as a series. "
            "Pass axis=0 for its columns, or axis=1 if rows are meant",
            DataWarning,
        )


def checked_order(model: Any, order: Any) -> tuple[int, int] | None:
    """The orders of a FARIMA model, or None for fGn."""
    is_farima = checks.choice(model, "model", ("fgn", "farima"))
    if not is_farima and type(order) is tuple and order == (0, 0):
        return None
    orders = checks.pair(order, "order", limits.MAX_FARIMA_ORDER)
    if not is_farima and any(orders):
        raise ValueError('order applies only to model "farima"')
    return orders if is_farima else None


def fewest_points(model: Any, order: Any) -> int:
    return limits.MIN_POINTS + limits.POINTS_PER_COEFFICIENT * sum(
        checked_order(model, order) or ()
    )


def as_farima_estimate(table: Doubles, noise: Doubles, orders: tuple[int, int]) -> FarimaEstimate:
    plain = as_estimate(table, noise, True)
    parts = np.split(
        per_series(table[:, SHARED_COLUMNS:], noise), np.cumsum([*orders, orders[0]]), axis=-1
    )
    return FarimaEstimate(
        plain.hurst,
        plain.stderr,
        plain.std,
        plain.n,
        plain.at_bound,
        plain.hurst - 0.5,
        *parts,
        fit_pvalue=plain.fit_pvalue,
    )


def quiet_whittle(
    noise: Doubles, orders: tuple[int, int] | None, power: Doubles | None = None
) -> Estimate:
    """For callers that report a bound in their own way. `power` receives a multiple of the periodogram."""
    if orders is not None:
        settings = (*orders, limits.DEFAULT_TOLERANCE, power)
        table = fit_rows(_backend.core.farima_whittle, noise, noise, ONE_THREAD, settings)
        return as_farima_estimate(table, noise, orders)
    options = (0, limits.DEFAULT_TOLERANCE, power)
    return as_estimate(
        fit_rows(_backend.core.whittle, noise, noise, ONE_THREAD, options), noise, True
    )


def fit_rows(
    fit: Callable[..., _Table],
    x: Any,
    rows: Doubles,
    run: Run,
    options: tuple[Any, ...],
    more_per_point: int = 0,
) -> _Table:
    """The core's results, with its errors put in terms of the caller's `x`."""
    n = rows.shape[-1]
    if n * run[0] >= 2**17:
        at_once = memory.rows_at_once(n, rows.size // n, run[0])
        memory.require(
            at_once * n * (_scratch_per_point(n) + more_per_point), f"a series of {n:,} points"
        )
    try:
        return fit(rows, run, *options)
    except ValueError as error:
        if len(error.args) != 2:
            raise
        reason, row = error.args
    if reason.startswith("x holds"):  # the caller's own index, on the caller's own axes
        given = arrays.doubles(arrays.numeric(x, "x", True), "x")
        arrays.require_finite(
            given if "NaN" in reason else np.where(np.isnan(given), 0, given), "x"
        )
    if rows.ndim > 1:
        reason = f"series {arrays.position(np.unravel_index(row, rows.shape[:-1]))} of {reason}"
    raise ValueError(reason)


def per_series(columns: Doubles, rows: Doubles) -> Doubles:
    """Some columns of a table, in the shape of the batch."""
    return columns.reshape(*rows.shape[:-1], columns.shape[-1])


def fields(columns: Doubles, rows: Doubles) -> list[Any]:
    """Each of some columns of a table: a number for one series, and an array for a batch."""
    if rows.ndim == 1:
        values: list[Any] = columns.tolist()[0]
        return values
    return list(np.ascontiguousarray(columns.T).reshape(columns.shape[1], *rows.shape[:-1]))


def as_estimate(table: Doubles, noise: Doubles, has_pvalue: bool = False) -> Estimate:
    hurst, stderr, std, at_bound, pvalue = fields(
        table if table.shape[1] == SHARED_COLUMNS else table[:, :SHARED_COLUMNS], noise
    )
    return filled(
        Estimate,
        {
            "hurst": hurst,
            "stderr": stderr,
            "std": std,
            "n": noise.shape[-1],
            "at_bound": at_bound != 0,
            "fit_pvalue": pvalue if has_pvalue else None,
        },
    )


def rungs_of(table: Doubles, rows: Doubles) -> Doubles:
    """The nested intervals, which follow the shared columns."""
    ends = table[:, SHARED_COLUMNS : SHARED_COLUMNS + 2 * limits.INTERVAL_RUNGS]
    return ends.reshape(*rows.shape[:-1], limits.INTERVAL_RUNGS, 2)


@functools.lru_cache(maxsize=64)
def _scratch_per_point(n: int) -> int:
    """A length with a large prime factor is transformed as a convolution, which needs more."""
    for factor in range(2, 256):
        while n % factor == 0:
            n //= factor
    return 13 if n == 1 else 96
