"""Estimators of the Hurst parameter."""

from __future__ import annotations

from typing import Literal, overload

from numpy.typing import ArrayLike

from .. import _backend
from .._arguments import checks, limits
from .._arguments.series import as_noise
from .._types import Approximation, Kind, Model
from . import fitting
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
    axis: int = ...,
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
    axis: int = ...,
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
    axis: int = -1,
    tol: float = limits.DEFAULT_TOLERANCE,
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
    model : {"fgn", "farima"}
        "farima" also fits short-range dependence, and returns a `FarimaEstimate`.
    order : (int, int)
        The numbers of AR and MA coefficients of "farima", up to 10 each. Each needs 8 more points.
    approximation : {"exact", "paxson", "corrected", "truncated"}
        The spectrum of "fgn"; see `spectrum`. None is faster than "exact".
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
    code = checks.choice(approximation, "approximation", checks.APPROXIMATIONS)
    options = (checks.fraction(tol, "tol"), checks.workers(workers), None)
    orders = fitting.checked_order(model, order)
    if orders is None:
        return fitting.estimate(_backend.core.whittle, x, kind, axis, (code, *options))
    if code:
        raise ValueError('approximation applies only to model "fgn"')
    noise = as_noise(x, kind, axis, fitting.fewest_points(model, order))
    estimate = fitting.fit_farima(x, noise, orders, options)
    warn_at_bounds(estimate.hurst, estimate.at_bound, kind)
    return estimate


def mle(
    x: ArrayLike,
    *,
    kind: Kind = "noise",
    axis: int = -1,
    tol: float = limits.DEFAULT_TOLERANCE,
    workers: int = 1,
) -> Estimate:
    """Estimate H of fGn by exact restricted maximum likelihood.

    It beats `whittle` on short series and for H below 0.3. Its cost grows as n**2.

    Parameters
    ----------
    x : array_like
        One series or a batch of them, each of 16 to 32,768 points.
    kind, axis, tol, workers
        As in `whittle`.

    Returns
    -------
    Estimate
    """
    options = (checks.fraction(tol, "tol"), checks.workers(workers))
    return fitting.estimate(_backend.core.mle, x, kind, axis, options)


def local_whittle(
    x: ArrayLike,
    *,
    kind: Kind = "noise",
    bandwidth: int | None = None,
    axis: int = -1,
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
    kind, axis, tol, workers
        As in `whittle`.

    Returns
    -------
    Estimate
    """
    count = None if bandwidth is None else min(checks.whole(bandwidth, "bandwidth", 3), 2**62)
    options = (count, checks.fraction(tol, "tol"), checks.workers(workers))
    return fitting.estimate(_backend.core.local_whittle, x, kind, axis, options)


def abry_veitch(
    x: ArrayLike,
    *,
    kind: Kind = "noise",
    octaves: tuple[int, int] | None = None,
    axis: int = -1,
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
    kind, axis, workers
        As in `whittle`.

    Returns
    -------
    Estimate
        Its `std` leaves out the linear trend.
    """
    ends = (None, None) if octaves is None else checks.pair(octaves, "octaves", 64)
    return fitting.estimate(
        _backend.core.abry_veitch,
        x,
        kind,
        axis,
        (*ends, checks.workers(workers)),
        limits.MIN_WAVELET_POINTS,
    )
