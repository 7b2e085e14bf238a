"""Detrended fluctuation analysis."""

from __future__ import annotations

import dataclasses
import functools
import math
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from .._fitting import Method, Policy, fit, fit_directly
from .._input import arrays, checks, limits, memory
from .._input.batch import Batch, read
from .._results import Estimate
from .._types import Doubles, Integers, Kind, NanPolicy, OnError, PerSeries
from .._warnings import BoundWarning, FitWarning, warn
from .._wording import listed, option
from .bounds import warn_at_bounds

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_PLAIN = Method("dfa", {})


@dataclasses.dataclass(frozen=True, eq=False, repr=False)
class Fluctuation(Estimate):
    """An `Estimate` from DFA. `hurst` is the H at which fGn is expected to have the slope for q = 2.

    Attributes
    ----------
    alpha : float or ndarray
        The classical slope of log `fluctuation` against log `scales`. If `q` is an array, so is
        this, along its last axis.
    q : float or ndarray
        The powers that were asked for.
    scales : ndarray
        The window sizes.
    fluctuation : ndarray
        F, with the scales along its last axis, and before that any array of `q`.
    """

    alpha: PerSeries
    q: PerSeries
    scales: Integers
    fluctuation: Doubles

    _SHARED = ("q", "scales")

    def _suffixes(self, name: str) -> Iterable[object] | None:
        return (f"_q{power:g}" for power in self.q) if name == "alpha" else None

    def _own_cells(self) -> dict[str, str]:
        if not np.ndim(self.q):
            return {"alpha": f"{self.alpha:.3f}"}
        shown = sorted({0, self.q.size // 2, self.q.size - 1})
        return {f"alpha({self.q[k]:g})": f"{self.alpha[k]:.3f}" for k in shown}

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw F against the scale, with the fitted line, on `ax` or a new figure."""
        if self.ndim:
            raise ValueError("a batch cannot be plotted: pick one series, as in found[0].plot()")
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
    on_error: OnError = None,
    workers: int = 1,
) -> Fluctuation:
    """Detrended fluctuation analysis: the classical slope, and an H that is free of its bias.

    Parameters
    ----------
    x : array_like
        One series or a batch of them. The default scales need ``16 * (order + 1)`` points,
        and one more for a path or prices.
    scales : array_like, optional
        Window sizes, from ``order + 2`` on. They are rounded and sorted, and each is used once. By
        default each is about 1.2 times the one before, from ``2 * order + 2`` to a quarter of the
        series.
    order : {1, 2, 3}
        The degree of the polynomial that is fitted in each window.
    overlap : bool
        Whether each window starts half a window after the one before. Either way they run from
        the start, and what is left at the end is not used.
    q : float or array_like
        The powers to which the windows' deviations are averaged; 0 gives their geometric mean.
        There may be up to 100,000.
    axis : int, optional
        As in `whittle`, but a table without dates is read down its columns.
    kind, nan_policy, on_error, workers
        As in `whittle`.

    Returns
    -------
    Fluctuation

    Warns
    -----
    BoundWarning
        If no fGn has so steep or so flat a slope, as when the series is a path.
    FitWarning
        If a scale is above a quarter of the series, so that it has under four windows.

    See Also
    --------
    analyze : The same exponent, with an interval for real data.
    abry_veitch : Also ignores polynomial trends.

    References
    ----------
    Peng and others (1994): the method.

    Kantelhardt and others (2002): powers other than 2.

    Examples
    --------
    >>> import fgnfast
    >>> found = fgnfast.dfa(fgnfast.fgn(32768, 0.2, method="exact", rng=1))
    >>> round(found.hurst, 1), found.alpha > found.hurst
    (0.2, True)
    """
    if (
        axis is None
        and on_error is None
        and type(order) is type(q) is type(workers) is int
        and type(kind) is type(nan_policy) is str
        and (kind, order, q, nan_policy, workers) == ("noise", 1, 2, "raise", 1)
        and overlap is False
        and (method := _PLAIN if scales is None else _plain_at(scales))
        and (fields := fit_directly(method, x))
        and (scales is None or 4 * fields["scales"][-1] <= np.size(x))
        and fields["alpha"] <= 1
        and not fields["at_bound"]
    ):
        fields["q"] = 2.0
        return Fluctuation._of(fields)
    policy, is_one = Policy.of(workers, nan_policy, on_error), type(q) is int or not _is_list(q)
    powers = checks.real(q, "q") if is_one else _checked_powers(q)
    options = {
        "kind": checks.kind(kind),
        "scales": None if scales is None else _checked_sizes(scales),
        "order": min(checks.whole(order, "order", 1), 2**53),
        "overlap": checks.flag(overlap, "overlap"),
        "q": powers,
    }
    batch = read(x, axis, gaps=policy.allows_nan)
    if not is_one or scales is not None:
        _require_room(batch, np.size(powers), options["scales"])
    fields = fit(Method("dfa", options, shared=("scales",)), batch, policy)
    fields["q"] = powers
    if not is_one:  # the core gives no axis to a list of one
        shape = (*batch.values.shape[:-1], np.size(powers))
        fields["alpha"] = np.reshape(fields["alpha"], shape)
        fields["fluctuation"] = fields["fluctuation"].reshape(*shape, fields["scales"].size)
    found = Fluctuation._of(fields, batch.axes)
    if scales is not None:
        _warn_of_large_scales(found.scales, batch.values.shape[-1])
    if found.at_bound is not False or (type(found.alpha) is float and found.alpha > 1):
        _warn_at_bounds(found, kind, batch)
    return found


def _warn_at_bounds(found: Fluctuation, kind: str, batch: Batch) -> None:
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
    warn_at_bounds(found.hurst, at_bound, kind, batch)


def _warn_of_large_scales(scales: Integers, n: int) -> None:
    if (large := scales[4 * scales > n]).size:
        warn(
            f"The {listed(('scale', 'scales'), large.tolist(), 4)} {'is' if large.size == 1 else 'are'} "
            f"above a quarter of the {n:,} points. F rests on so few windows there that the slope "
            f"is unsteady: stay at or below {n // 4:,}.",
            FitWarning,
        )


def _is_list(q: Any) -> bool:
    return hasattr(q, "__len__") and not isinstance(q, str) and getattr(q, "ndim", 1) > 0


def _checked_powers(q: Any) -> Doubles:
    if len(q) > limits.MAX_DFA_POWERS:  # before a copy is made
        raise ValueError(f"q may hold at most {limits.MAX_DFA_POWERS} powers, got {len(q)}")
    powers = arrays.finite_doubles(q, "q")
    if powers.ndim > 1:
        raise ValueError(f"q must be a number or a list of them, but its shape is {powers.shape}")
    return powers.copy()


def _plain_at(scales: Any) -> Method | None:
    """Checking the same few scales again would take longer than the fit. None for any others."""
    if type(scales) in (list, tuple, range) and set(map(type, scales[:1000])) <= {int, float}:
        scales = np.array(scales[:1000])
    if type(scales) is np.ndarray and scales.ndim == 1 and scales.size < 1000:
        return (
            _plain_at_bytes(scales.tobytes(), scales.dtype) if scales.dtype.kind in "iuf" else None
        )
    return None


@functools.lru_cache(maxsize=16)
def _plain_at_bytes(scales: bytes, dtype: np.dtype[Any]) -> Method:
    return Method("dfa", {"scales": _checked_sizes(np.frombuffer(scales, dtype))})


def _checked_sizes(scales: Any) -> Doubles:
    sizes = arrays.finite_doubles(scales, "scales")
    if sizes.ndim != 1 or (sizes := np.unique(np.rint(sizes))).size < 2:
        raise ValueError("scales must be a list of at least two different whole numbers")
    return sizes.clip(0, 2**62)


def _require_room(batch: Batch, powers: int, sizes: Any) -> None:
    """The core holds each F twice."""
    *shape, n = batch.values.shape
    count = math.log(max(n, 1), 1.2) if sizes is None else sizes.size
    memory.require(16 * math.prod(shape) * powers * count, "F for so many series, q and scales")
