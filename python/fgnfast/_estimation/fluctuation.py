"""Detrended fluctuation analysis."""

from __future__ import annotations

import dataclasses
import functools
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from .. import _backend
from .._arguments import arrays, checks, limits
from .._arguments.series import time_axis
from .._result import filled
from .._types import Doubles, Integers, Kind, NanPolicy, PerSeries
from .._warnings import BoundWarning, warn
from .._wording import option
from . import fitting
from .blocks import fit_noise
from .bounds import warn_at_bounds
from .results import Estimate

if TYPE_CHECKING:
    from matplotlib.axes import Axes

#: The scales that were given, the order, the overlap, and the powers.
_Options = tuple[tuple[int, ...], int, bool, tuple[float, ...]]


@dataclasses.dataclass(frozen=True, eq=False)
class Fluctuation(Estimate):
    """An `Estimate` from DFA. `hurst` is the H at which fGn is expected to have the slope for q = 2.

    Attributes
    ----------
    alpha : float or ndarray
        The classical slope of log `fluctuation` against log `scales`. If `q` is an array, so is
        this, along its last axis.
    q : float or ndarray
    scales : ndarray
        The window sizes.
    fluctuation : ndarray
        F, with the scales along its last axis, and before that any array of `q`.
    """

    alpha: PerSeries
    q: PerSeries
    scales: Integers
    fluctuation: Doubles

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw F against the scale, with the fitted line, on `ax` or a new figure."""
        if np.ndim(self.hurst):
            raise ValueError("a batch cannot be plotted: call dfa on one series")
        from .._plots import over_scales

        return over_scales.fluctuation(
            self.scales,
            np.atleast_2d(self.fluctuation),
            np.atleast_1d(self.q),
            np.atleast_1d(self.alpha),
            ax,
        )


def dfa(
    x: ArrayLike,
    *,
    kind: Kind = "noise",
    scales: ArrayLike | None = None,
    order: int = 1,
    overlap: bool = False,
    q: float | ArrayLike = 2,
    axis: int | None = None,
    nan_policy: NanPolicy = "raise",
    workers: int = 1,
) -> Fluctuation:
    """Detrended fluctuation analysis: the classical slope, and an H that is free of its bias.

    Parameters
    ----------
    x : array_like
        One series or a batch of them. The default scales need ``16 * (order + 1)`` points.
    scales : array_like, optional
        Rising window sizes, from ``order + 2`` on. By default each is about 1.2 times the one
        before, from ``2 * order + 2`` to a quarter of the series.
    order : {1, 2, 3}
        The degree of the polynomial that is fitted in each window.
    overlap : bool
        Whether each window starts half a window after the one before. Either way they run from
        the start, and what is left at the end is not used.
    q : float or array_like
        The powers to which the windows' deviations are averaged; 0 gives their geometric mean.
    axis : int, optional
        The axis of time. By default the index of a DataFrame, and the last axis of an array.
    kind, nan_policy, workers
        As in `whittle`.

    Returns
    -------
    Fluctuation

    Warns
    -----
    BoundWarning
        If no fGn has so steep or so flat a slope, as when the series is a path.

    Examples
    --------
    >>> import fgnfast
    >>> found = fgnfast.dfa(fgnfast.fgn(32768, 0.2, method="exact", rng=1))
    >>> round(found.hurst, 1), found.alpha > found.hurst
    (0.2, True)
    """
    # The general route would cost one short series as much as its estimate does.
    if (
        scales is None
        and type(order) is type(q) is type(workers) is int
        and type(kind) is type(nan_policy) is str
        and (kind, order, q, nan_policy, workers) == ("noise", 1, 2, "raise", 1)
        and overlap is False
        and axis is None
        and type(x) is np.ndarray
        and (plain := _backend.core.dfa_of_short_series(x))
    ):
        hurst, stderr, std, n, alpha, sizes, fluctuation = plain
        fields = {
            "hurst": hurst,
            "stderr": stderr,
            "std": std,
            "n": n,
            "at_bound": False,
            "fit_pvalue": None,
            "alpha": alpha,
            "q": 2.0,
            "scales": sizes,
            "fluctuation": fluctuation,
        }
        return filled(Fluctuation, fields)
    axis = time_axis(x, axis)
    found = quiet_dfa(
        x, kind, axis, fitting.checked_run(workers, nan_policy), scales, order, overlap, q
    )
    if found.at_bound is not False or (type(found.alpha) is float and found.alpha > 1):
        _warn_at_bounds(found, kind, x, axis)
    return found


def _warn_at_bounds(found: Fluctuation, kind: str, x: Any, axis: Any) -> None:
    at_bound = found.at_bound
    # At small scales fGn itself has an alpha above 1, but not an H that may be 1.
    may_be_path = at_bound | (found.confidence_interval()[1] >= 1)
    if (
        kind == "noise"
        and np.array_equal(found.q, 2)
        and np.any(steep := (found.alpha > 1) & may_be_path)
    ):
        which = (
            f" in {np.count_nonzero(steep)} of {np.size(steep)} series" if np.ndim(steep) else ""
        )
        warn(
            f"alpha is above 1{which}, so the series {'is' if np.all(at_bound | np.logical_not(steep)) else 'may be'} "
            "a path, or noise with a trend. As a path its H is about alpha - 1: "
            f"pass {option('kind', 'path')} for that H and its interval.",
            BoundWarning,
        )
        at_bound = at_bound & np.logical_not(steep)
    warn_at_bounds(found.hurst, at_bound, kind, x, axis)


def quiet_dfa(
    x: Any,
    kind: str,
    axis: Any,
    run: fitting.Run,
    scales: Any = None,
    order: int = 1,
    overlap: bool = False,
    q: Any = 2,
) -> Fluctuation:
    options, is_one = _options(scales, order, overlap, q), np.ndim(q) == 0
    fewest = limits.MIN_POINTS * (1 if options[0] else options[1] + 1)
    table, noise = fit_noise(_backend.core.dfa, x, kind, axis, run, options, fewest)
    powers, sizes = options[3], _sizes(noise.shape[-1], options).copy()
    middle = fitting.SHARED_COLUMNS + len(powers)
    *batch, n = noise.shape
    shape = batch if is_one else [*batch, len(powers)]
    hurst, stderr, std, at_bound, _, alpha = fitting.fields(
        table[:, : fitting.SHARED_COLUMNS + 1], noise
    )
    return Fluctuation(
        hurst,
        stderr,
        std,
        n,
        at_bound != 0,
        alpha if is_one else table[:, fitting.SHARED_COLUMNS : middle].reshape(shape),
        powers[0] if is_one else np.array(powers),
        sizes,
        table[:, middle:].reshape(*shape, len(sizes)),
    )


def _options(scales: Any, order: Any, overlap: Any, q: Any) -> _Options:
    if (order := checks.whole(order, "order", -(2**63))) not in (1, 2, 3):
        raise ValueError(f"order must be 1, 2 or 3, got {order}")
    return (
        () if scales is None else _checked_sizes(scales),
        order,
        checks.flag(overlap, "overlap"),
        (checks.real(q, "q"),) if np.ndim(q) == 0 else _checked_powers(q),
    )


@functools.lru_cache(maxsize=64)
def _sizes(n: int, options: _Options) -> Integers:
    scales, order, _, powers = options
    return np.array(_backend.core.dfa_scales(n, scales, order, powers))


def _checked_powers(q: Any) -> tuple[float, ...]:
    powers = arrays.finite_doubles(q, "q")
    if powers.ndim > 1:
        raise ValueError(f"q must be a number or a list of them, but its shape is {powers.shape}")
    return tuple(powers.tolist())


def _checked_sizes(scales: Any) -> tuple[int, ...]:
    sizes = arrays.finite_doubles(scales, "scales")
    if (
        sizes.ndim != 1
        or sizes.size < 2
        or (sizes % 1).any()
        or sizes.min() < 0
        or sizes.max() > 2**62
    ):
        raise ValueError("scales must be a list of at least two whole numbers")
    return tuple(map(int, sizes))
