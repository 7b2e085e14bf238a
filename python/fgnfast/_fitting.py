"""What the estimators share: calling the core, and warning at bounds."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np

from . import _arrays, _backend, _checks, _memory
from ._results import Estimate, FarimaEstimate
from ._types import Doubles, Kind
from ._warnings import BoundWarning, warn


def checked_order(model: Any, order: Any) -> tuple[int, int] | None:
    """The orders of a FARIMA model, or None for fGn."""
    if _checks.choice(model, "model", ("fgn", "farima")):
        return checked_pair(order, "order", 10)
    if not (type(order) is tuple and order == (0, 0)) and checked_pair(order, "order", 10) != (
        0,
        0,
    ):
        raise ValueError('order applies only to model "farima"')
    return None


def checked_pair(value: Any, name: str, most: int) -> tuple[int, int]:
    if np.shape(value) != (2,):
        raise TypeError(f"{name} must be a pair of whole numbers, got {value!r}")
    first, second = (_checks.whole(part, name) for part in value)
    if max(first, second) > most:
        raise ValueError(f"{name} must be at most {most} in each part, got {value!r}")
    return first, second


def estimate(
    fit: Callable[..., Doubles],
    x: Any,
    kind: Kind,
    axis: int,
    options: tuple[Any, ...],
    minimum: int = _arrays.MIN_POINTS,
) -> Estimate:
    noise = _arrays.series(x, kind, axis, minimum)
    estimate = as_estimate(fit_rows(fit, x, noise, options), noise)
    if estimate.at_bound is not False:
        warn_at_bounds(estimate.hurst, estimate.at_bound, kind)
    return estimate


def fewest_points(model: Any, order: Any) -> int:
    return _arrays.MIN_POINTS + 8 * sum(checked_order(model, order) or ())


def fit_farima(
    x: Any, noise: Doubles, orders: tuple[int, int], options: tuple[float, int]
) -> FarimaEstimate:
    table = fit_rows(_backend.core.farima_whittle, x, noise, (*orders, *options))
    plain = as_estimate(table, noise)
    coefficients = table[:, 4:].reshape(*noise.shape[:-1], 2 * sum(orders))
    parts = np.split(coefficients, np.cumsum([*orders, orders[0]]), axis=-1)
    return FarimaEstimate(
        plain.hurst, plain.stderr, plain.std, plain.n, plain.at_bound, plain.hurst - 0.5, *parts
    )


def quiet_whittle(noise: Doubles, orders: tuple[int, int] | None) -> Estimate:
    """For callers that report a bound in their own way."""
    if orders is None:
        return as_estimate(fit_rows(_backend.core.whittle, noise, noise, (0, 1e-7, 1)), noise)
    return fit_farima(noise, noise, orders, (1e-7, 1))


def fit_rows(
    fit: Callable[..., Doubles], x: Any, noise: Doubles, options: tuple[Any, ...]
) -> Doubles:
    """The core's table of results, with its errors put in terms of the caller's `x`."""
    n = noise.shape[-1]
    if n >= 2**22:
        _memory.require(n * _scratch_per_point(n), f"a series of {n:,} points")
    try:
        return fit(noise, *options)
    except ValueError as error:
        if len(error.args) != 2:
            raise
        reason, row = error.args
    _arrays.require_finite(_arrays.doubles(x, "x"), "x")
    if noise.ndim > 1:
        reason = f"series {_arrays.position(np.unravel_index(row, noise.shape[:-1]))} of {reason}"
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


_UPPER_ADVICE = {
    "noise": "the series looks like a path or prices, not noise. If it is a running sum, pass "
    'kind="path" to take its differences; otherwise look for a trend. '
    "Short noise with H near 1 can end here too",
    "path": "even the differences of the series look like a path. Look for a curved trend or "
    "for smoothing",
}
_LOWER_ADVICE = {
    "noise": "the series is rougher than any fGn. It may have been differenced once too often",
    "path": 'the series may be noise already. If so, pass kind="noise"',
}


_ROOT_ADVICE = "the ARMA part is at a unit root. Try a lower order, or look for a trend or a period"


def bound_messages(hurst: Any, at_bound: Any, kind: str) -> list[str]:
    upper, lower = np.greater_equal(hurst, 0.999), np.less_equal(hurst, 0.001)
    cases = (
        (upper, "H is at its upper bound, 0.999", _UPPER_ADVICE[kind]),
        (lower, "H is at its lower bound, 0.001", _LOWER_ADVICE[kind]),
        (~(upper | lower), "The fit is at a bound", _ROOT_ADVICE),
    )
    messages = []
    for where, what, advice in cases:
        if count := np.count_nonzero(at_bound & where):
            which = f" for {count} of {np.size(hurst)} series" if np.ndim(hurst) else ""
            messages.append(f"{what}{which}: {advice}.")
    return messages


def warn_at_bounds(hurst: Any, at_bound: Any, kind: str) -> None:
    for message in bound_messages(hurst, at_bound, kind):
        warn(message, BoundWarning)
