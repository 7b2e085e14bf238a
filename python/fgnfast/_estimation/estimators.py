"""Estimators of the Hurst parameter."""

from __future__ import annotations

from typing import Any, Literal, overload

from numpy.typing import ArrayLike

from .._fitting import STRICT, Method, Policy, fit, fit_directly
from .._input import checks, limits
from .._input.batch import read
from .._results import Estimate, FarimaEstimate
from .._types import Approximation, Kind, Model, NanPolicy, OnError
from .bounds import warn_at_bounds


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
    on_error: OnError = ...,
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
    on_error: OnError = ...,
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
    on_error: OnError = None,
    tol: float = limits.DEFAULT_TOLERANCE,
    workers: int = 1,
) -> Estimate:
    """Estimate H with Whittle's approximate maximum likelihood.

    It is the fast, literal estimator: it returns a number for any series, which is right only if
    the model is. For real data, call `analyze`.

    Parameters
    ----------
    x : array_like
        One series or a batch of them, each of at least 16 points, or 17 for a path or prices.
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
        The axis of time. By default it is the one that has dates, periods or durations as its
        labels, or xarray's "time". Otherwise it is the last, so a table without dates needs
        ``axis=0``. A series whose dates run backwards is turned round.
    nan_policy : {"raise", "propagate"}
        "propagate" gives NaN for each series that holds NaN, and estimates the others.
    on_error : {"raise", "nan"}, optional
        What a series gets that cannot be used for another reason, such as a constant one: an
        error, or NaN while the others are estimated. By default "nan" only with "propagate".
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

    See Also
    --------
    analyze : For real data.
    mle : For short series, gaps and trends.
    validate : Tests whether the model fits.

    References
    ----------
    Whittle (1953): the likelihood.

    Fox and Taqqu (1986): its theory under long memory.

    Paxson (1997): the approximations of the spectrum.

    Examples
    --------
    >>> import fgnfast
    >>> estimate = fgnfast.whittle(fgnfast.fgn(32768, 0.8, rng=1))
    >>> round(estimate.hurst, 1), round(estimate.stderr, 3)
    (0.8, 0.004)
    """
    code = checks.choice(approximation, "approximation", checks.APPROXIMATIONS)
    options: dict[str, Any] = {"tol": checks.fraction(tol, "tol")}
    policy = Policy.of(workers, nan_policy, on_error)
    if not (orders := checks.model(model, order)):
        options["approximation"] = code
        return _estimate("whittle", options, x, kind, axis, policy)
    if code:
        raise ValueError('approximation applies only to model "fgn"')
    return _estimate("farima_whittle", options | orders, x, kind, axis, policy, FarimaEstimate)


def local_whittle(
    x: ArrayLike,
    *,
    kind: Kind = "noise",
    bandwidth: int | None = None,
    axis: int | None = None,
    nan_policy: NanPolicy = "raise",
    on_error: OnError = None,
    tol: float = limits.DEFAULT_TOLERANCE,
    workers: int = 1,
) -> Estimate:
    """Estimate H from the lowest frequencies alone, assuming nothing about the others.

    Parameters
    ----------
    x : array_like
        One series or a batch of them, each of at least 16 points, or 17 for a path or prices.
    bandwidth : int, optional
        How many frequencies to use; ``int(n**0.65)`` by default. Fewer give less bias from
        short-range dependence, and a wider interval.
    kind, axis, nan_policy, on_error, tol, workers
        As in `whittle`.

    Returns
    -------
    Estimate

    See Also
    --------
    whittle : A narrower interval, if the series is fGn.
    analyze : Chooses the range of frequencies for you.

    References
    ----------
    Robinson (1995).

    Examples
    --------
    This series has short memory alone, so its H is 0.5. That misleads `whittle`:

    >>> import fgnfast
    >>> x = fgnfast.farima(32768, 0, ar=[0.5], rng=1)
    >>> round(fgnfast.local_whittle(x).hurst, 1), round(fgnfast.whittle(x).hurst, 1)
    (0.5, 0.8)
    """
    count = None if bandwidth is None else min(checks.whole(bandwidth, "bandwidth", 3), 2**62)
    options = {"bandwidth": count, "tol": checks.fraction(tol, "tol")}
    policy = Policy.of(workers, nan_policy, on_error)
    return _estimate("local_whittle", options, x, kind, axis, policy)


def abry_veitch(
    x: ArrayLike,
    *,
    kind: Kind = "noise",
    octaves: tuple[int, int] | None = None,
    axis: int | None = None,
    nan_policy: NanPolicy = "raise",
    on_error: OnError = None,
    workers: int = 1,
) -> Estimate:
    """Estimate H from wavelet variances, which ignore a linear or quadratic trend.

    Parameters
    ----------
    x : array_like
        One series or a batch of them, each of at least 64 points, or 65 for a path or prices.
    octaves : (int, int), optional
        The first and last octave to fit; octave j holds changes over about 2**j points. By
        default from a third of log2(n) to the last with four coefficients.
    kind, axis, nan_policy, on_error, workers
        As in `whittle`.

    Returns
    -------
    Estimate
        Its `std` leaves out the linear trend.

    See Also
    --------
    dfa : Also ignores polynomial trends.
    mle : Fits the trend and reports it.

    References
    ----------
    Abry and Veitch (1998).

    Examples
    --------
    >>> import fgnfast
    >>> import numpy as np
    >>> x = fgnfast.fgn(32768, 0.7, method="exact", rng=1)
    >>> [round(fgnfast.abry_veitch(y).hurst, 2) for y in (x, x + np.arange(32768))]
    [0.7, 0.7]
    """
    first, last = (None, None) if octaves is None else checks.pair(octaves, "octaves", 64)
    options = {"first_octave": first, "last_octave": last}
    policy = Policy.of(workers, nan_policy, on_error)
    return _estimate("abry_veitch", options, x, kind, axis, policy)


def _estimate(
    name: str,
    options: dict[str, Any],
    x: Any,
    kind: Kind,
    axis: int | None,
    policy: Policy,
    result: type[Estimate] = Estimate,
) -> Estimate:
    options["kind"] = checks.kind(kind)
    method = Method(name, options)
    if axis is None and policy is STRICT and (fields := fit_directly(method, x)):
        if fields["at_bound"]:
            warn_at_bounds(fields["hurst"], True, kind, read(x))
        return result._of(fields)
    batch = read(x, axis, gaps=policy.allows_nan, tables_by_rows=True)
    estimate = result._of(fit(method, batch, policy), batch.axes)
    warn_at_bounds(estimate.hurst, estimate.at_bound, kind, batch)
    return estimate
