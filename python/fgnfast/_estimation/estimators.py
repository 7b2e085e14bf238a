"""Estimators of the Hurst parameter."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, Literal, overload

from numpy.typing import ArrayLike

from .. import _backend
from .._arguments import checks, limits
from .._types import Approximation, Doubles, Kind, Model, NanPolicy
from . import fitting
from .blocks import fit_noise
from .bounds import warn_at_bounds
from .results import Estimate, FarimaEstimate


@overload
def whittle(
    x: ArrayLike,
    *,
    kind: Kind = ...,
    model: Literal["farima"],
    order: tuple[int, int] = ...,
    approximation: Approximation = ...,
    axis: int | None = ...,
    nan_policy: NanPolicy = ...,
    tol: float = ...,
    workers: int = ...,
) -> FarimaEstimate: ...
@overload
def whittle(
    x: ArrayLike,
    *,
    kind: Kind = ...,
    model: Model = ...,
    order: tuple[int, int] = ...,
    approximation: Approximation = ...,
    axis: int | None = ...,
    nan_policy: NanPolicy = ...,
    tol: float = ...,
    workers: int = ...,
) -> Estimate: ...
def whittle(
    x: ArrayLike,
    *,
    kind: Kind = "noise",
    model: Model = "fgn",
    order: tuple[int, int] = (0, 0),
    approximation: Approximation = "exact",
    axis: int | None = None,
    nan_policy: NanPolicy = "raise",
    tol: float = limits.DEFAULT_TOLERANCE,
    workers: int = 1,
) -> Estimate:
    """Estimate H with Whittle's approximate maximum likelihood.

    It is the fast, literal estimator: it returns a number for any series, which is right only if
    the model is. For real data, call `analyze`.

    Parameters
    ----------
    x : array_like
        One series or a batch of them, each of at least 16 points.
    kind : {"noise", "path", "price"}
        "noise" is for stationary series such as counts or returns. "path" is for their running
        sums, such as fBm, and takes the differences first. "price" takes those of the logarithms.
    model : {"fgn", "farima"}
        "farima" also fits short-range dependence, and returns a `FarimaEstimate`.
    order : (int, int)
        The numbers of AR and MA coefficients of "farima", up to 10 each. Each needs 8 more points.
    approximation : {"exact", "paxson", "corrected", "truncated"}
        The spectrum of "fgn"; see `spectrum`. None is faster than "exact".
    axis : int, optional
        The axis of time; by default the last. A DataFrame of columns needs ``axis=0``.
    nan_policy : {"raise", "propagate"}
        "propagate" gives NaN for each series that holds NaN or cannot be used for another reason,
        and estimates the others.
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
    >>> estimate = fgnfast.whittle(fgnfast.fgn(32768, 0.8, rng=1))
    >>> round(estimate.hurst, 1), round(estimate.stderr, 3)
    (0.8, 0.004)
    """
    code = checks.choice(approximation, "approximation", checks.APPROXIMATIONS)
    tol, run = checks.fraction(tol, "tol"), fitting.checked_run(workers, nan_policy)
    orders = fitting.checked_order(model, order)
    if orders is None:
        return _estimate(
            _backend.core.whittle, x, kind, axis, run, (code, tol, None), has_pvalue=True
        )
    if code:
        raise ValueError('approximation applies only to model "fgn"')
    fitted = fit_noise(
        _backend.core.farima_whittle,
        x,
        kind,
        axis,
        run,
        (*orders, tol, None),
        fitting.fewest_points(model, order),
    )
    fitting.warn_if_across_rows(x, axis)
    estimate = fitting.as_farima_estimate(*fitted, orders)
    warn_at_bounds(estimate.hurst, estimate.at_bound, kind, x, axis)
    return estimate


def local_whittle(
    x: ArrayLike,
    *,
    kind: Kind = "noise",
    bandwidth: int | None = None,
    axis: int | None = None,
    nan_policy: NanPolicy = "raise",
    tol: float = limits.DEFAULT_TOLERANCE,
    workers: int = 1,
) -> Estimate:
    """Estimate H from the lowest frequencies alone, assuming nothing about the others.

    Parameters
    ----------
    x : array_like
        One series or a batch of them, each of at least 16 points.
    bandwidth : int, optional
        How many frequencies to use; ``int(n**0.65)`` by default. Fewer give less bias from
        short-range dependence, and a wider interval.
    kind, axis, nan_policy, tol, workers
        As in `whittle`.

    Returns
    -------
    Estimate
    """
    count = None if bandwidth is None else min(checks.whole(bandwidth, "bandwidth", 3), 2**62)
    options, run = (count, checks.fraction(tol, "tol")), fitting.checked_run(workers, nan_policy)
    return _estimate(_backend.core.local_whittle, x, kind, axis, run, options)


def abry_veitch(
    x: ArrayLike,
    *,
    kind: Kind = "noise",
    octaves: tuple[int, int] | None = None,
    axis: int | None = None,
    nan_policy: NanPolicy = "raise",
    workers: int = 1,
) -> Estimate:
    """Estimate H from wavelet variances, which ignore a linear or quadratic trend.

    Parameters
    ----------
    x : array_like
        One series or a batch of them, each of at least 64 points.
    octaves : (int, int), optional
        The first and last octave to fit; octave j holds changes over about 2**j points. By
        default from a third of log2(n) to the last with four coefficients.
    kind, axis, nan_policy, workers
        As in `whittle`.

    Returns
    -------
    Estimate
        Its `std` leaves out the linear trend.
    """
    ends = (None, None) if octaves is None else checks.pair(octaves, "octaves", 64)
    run = fitting.checked_run(workers, nan_policy)
    return _estimate(_backend.core.abry_veitch, x, kind, axis, run, ends, limits.MIN_WAVELET_POINTS)


def _estimate(
    fit: Callable[..., Doubles],
    x: Any,
    kind: Kind,
    axis: int | None,
    run: fitting.Run,
    options: tuple[Any, ...],
    minimum: int = limits.MIN_POINTS,
    has_pvalue: bool = False,
) -> Estimate:
    table, noise = fit_noise(fit, x, kind, axis, run, options, minimum)
    fitting.warn_if_across_rows(x, axis)
    estimate = fitting.as_estimate(table, noise, has_pvalue)
    if estimate.at_bound is not False:
        warn_at_bounds(estimate.hurst, estimate.at_bound, kind, x, axis)
    return estimate
