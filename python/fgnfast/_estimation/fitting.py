"""What the estimators share: calling the core, and making results of its tables."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np

from .. import _backend
from .._arguments import arrays, checks, limits, memory
from .._arguments.series import as_noise
from .._types import Doubles, Kind
from .bounds import warn_at_bounds
from .results import Estimate, FarimaEstimate


def checked_order(model: Any, order: Any) -> tuple[int, int] | None:
    """The orders of a FARIMA model, or None for fGn."""
    is_farima = checks.choice(model, "model", ("fgn", "farima"))
    if not is_farima and type(order) is tuple and order == (0, 0):
        return None
    orders = checks.pair(order, "order", limits.MAX_FARIMA_ORDER)
    if not is_farima and any(orders):
        raise ValueError('order applies only to model "farima"')
    return orders if is_farima else None


def estimate(
    fit: Callable[..., Doubles],
    x: Any,
    kind: Kind,
    axis: int,
    options: tuple[Any, ...],
    minimum: int = limits.MIN_POINTS,
) -> Estimate:
    noise = as_noise(x, kind, axis, minimum)
    estimate = as_estimate(fit_rows(fit, x, noise, options), noise)
    if estimate.at_bound is not False:
        warn_at_bounds(estimate.hurst, estimate.at_bound, kind)
    return estimate


def fewest_points(model: Any, order: Any) -> int:
    return limits.MIN_POINTS + limits.POINTS_PER_COEFFICIENT * sum(
        checked_order(model, order) or ()
    )


def fit_farima(
    x: Any, noise: Doubles, orders: tuple[int, int], options: tuple[float, int, Doubles | None]
) -> FarimaEstimate:
    table = fit_rows(_backend.core.farima_whittle, x, noise, (*orders, *options))
    plain = as_estimate(table, noise)
    coefficients = table[:, 4:].reshape(*noise.shape[:-1], 2 * sum(orders))
    parts = np.split(coefficients, np.cumsum([*orders, orders[0]]), axis=-1)
    return FarimaEstimate(
        plain.hurst, plain.stderr, plain.std, plain.n, plain.at_bound, plain.hurst - 0.5, *parts
    )


def quiet_whittle(
    noise: Doubles, orders: tuple[int, int] | None, power: Doubles | None = None
) -> Estimate:
    """For callers that report a bound in their own way. `power` receives a multiple of the periodogram."""
    options = (limits.DEFAULT_TOLERANCE, 1, power)
    if orders is None:
        return as_estimate(fit_rows(_backend.core.whittle, noise, noise, (0, *options)), noise)
    return fit_farima(noise, noise, orders, options)


def fit_rows(
    fit: Callable[..., Doubles], x: Any, noise: Doubles, options: tuple[Any, ...]
) -> Doubles:
    """The core's table of results, with its errors put in terms of the caller's `x`."""
    n = noise.shape[-1]
    if n >= 2**19:
        memory.require(n * _scratch_per_point(n), f"a series of {n:,} points")
    try:
        return fit(noise, *options)
    except ValueError as error:
        if len(error.args) != 2:
            raise
        reason, row = error.args
    arrays.require_finite(arrays.doubles(x, "x"), "x")
    if noise.ndim > 1:
        reason = f"series {arrays.position(np.unravel_index(row, noise.shape[:-1]))} of {reason}"
    raise ValueError(reason)


def as_estimate(table: Doubles, noise: Doubles) -> Estimate:
    if noise.ndim == 1:
        hurst, stderr, std, at_bound = table.tolist()[0][:4]
        return Estimate(hurst, stderr, std, noise.size, at_bound != 0)
    hurst, stderr, std, at_bound = table[:, :4].T.reshape(4, *noise.shape[:-1]).copy()
    return Estimate(hurst, stderr, std, noise.shape[-1], at_bound != 0)


def _scratch_per_point(n: int) -> int:
    """A length with a large prime factor is transformed as a convolution, which needs more."""
    for factor in range(2, 256):
        while n % factor == 0:
            n //= factor
    return 13 if n == 1 else 96
