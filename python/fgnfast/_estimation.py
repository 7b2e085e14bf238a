"""Estimators of the Hurst parameter."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _arrays, _backend, _checks, _memory
from ._results import Estimate
from ._types import Approximation, Doubles, Kind
from ._warnings import BoundWarning, warn


def whittle(
    x: ArrayLike,
    *,
    kind: Kind = "noise",
    approximation: Approximation = "exact",
    axis: int = -1,
    tol: float = 1e-7,
    workers: int = 1,
) -> Estimate:
    """Estimate H with Whittle's approximate maximum likelihood.

    It returns a number for any series; `validate` says whether to believe it.

    Parameters
    ----------
    x : array_like
        One series or a batch of them, each of at least 16 points.
    kind : {"noise", "path"}
        "noise" is for stationary series such as counts or returns. "path" is for their running
        sums, such as fBm or log prices, and takes the differences first.
    approximation : {"exact", "paxson", "corrected", "truncated"}
        The spectrum to fit; see `spectrum`. None is faster than "exact".
    axis : int
        The axis of time.
    tol : float
        How closely the best H is located.
    workers : int
        Threads; -1 is every core. The result does not depend on it.

    Returns
    -------
    Estimate

    Warns
    -----
    BoundWarning
        If an estimate sits at 0.001 or 0.999.

    Examples
    --------
    >>> import fgnfast
    >>> estimate = fgnfast.whittle(fgnfast.fgn(32768, 0.8, rng=7))
    >>> round(estimate.hurst, 1), round(estimate.stderr, 3)
    (0.8, 0.004)
    """
    code = _checks.choice(approximation, "approximation", _checks.APPROXIMATIONS)
    options = (code, _checks.fraction(tol, "tol"), _checks.workers(workers))
    noise = _arrays.series(x, kind, axis)
    return _reported(as_estimate(fit_rows(_backend.core.whittle, x, noise, options), noise), kind)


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


def _reported(estimate: Estimate, kind: str) -> Estimate:
    if estimate.at_bound is not False:
        warn_at_bounds(estimate.hurst, estimate.at_bound, kind)
    return estimate


_UPPER_ADVICE = {
    "noise": "the series looks like a path or prices, not noise. If it is a running sum, pass "
    'kind="path" to take its differences; otherwise look for a trend',
    "path": "even the differences of the series look like a path. Look for a curved trend or "
    "for smoothing",
}
_LOWER_ADVICE = {
    "noise": "the series is rougher than any fGn. It may have been differenced once too often",
    "path": 'the series may be noise already. If so, pass kind="noise"',
}


def warn_at_bounds(hurst: Any, at_bound: Any, kind: str) -> None:
    for name, bound, advice in (("upper", 0.999, _UPPER_ADVICE), ("lower", 0.001, _LOWER_ADVICE)):
        count = np.count_nonzero(at_bound & (hurst == bound))
        if count:
            which = f" for {count} of {np.size(hurst)} series" if np.ndim(hurst) else ""
            warn(f"H is at its {name} bound, {bound}{which}: {advice[kind]}.", BoundWarning)
