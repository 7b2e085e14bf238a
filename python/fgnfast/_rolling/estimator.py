"""H in each window of a series."""

from __future__ import annotations

import dataclasses
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .. import _fitting
from .._analysis.findings import call_analyze
from .._fitting import Policy
from .._input import arrays, checks
from .._input.batch import Batch, read
from .._types import GapPolicy, Kind, OnError
from .._warnings import BoundWarning, DataWarning, warn
from .._wording import either, option
from .estimate import RollingEstimate
from .windows import ESTIMATORS, Windows


def rolling(
    x: ArrayLike,
    window: int,
    *,
    step: int = 1,
    kind: Kind = "noise",
    estimator: Literal["whittle", "mle", "local_whittle", "dfa"] = "whittle",
    axis: int | None = None,
    nan_policy: GapPolicy = "propagate",
    on_error: OnError = None,
    workers: int = 1,
) -> RollingEstimate:
    """Estimate H in each whole window of a series, from that window's values alone.

    Parameters
    ----------
    x : array_like
        One series or several. Unless dates say otherwise, the oldest value comes first.
    window : int
        Values of `x` in each window: at least 16, or 32 for "dfa", and one more for a path or prices.
    step : int
        How far each window starts after the one before. The first starts at the first value.
    estimator : {"whittle", "mle", "local_whittle", "dfa"}
        Each is called with its defaults.
    axis : int, optional
        As in `whittle`, but a table without dates is read down its columns.
    nan_policy : {"propagate", "raise", "omit"}
        By default a window that holds NaN gets NaN. "omit" is for "mle".
    on_error : {"raise", "nan"}, optional
        For a window that cannot be used for another reason, such as a constant one. By default it
        gets NaN, unless `nan_policy` is "raise".
    kind, workers
        As in `whittle`.

    Returns
    -------
    RollingEstimate

    Warns
    -----
    DataWarning
        If most windows are lost to gaps, if none can be used, or if the dates of `x` do not rise.

    See Also
    --------
    RollingEstimate.constancy_test : Whether H really changes.
    stationarity_test : Compares the two halves alone.

    References
    ----------
    Whittle (1953): the default estimator.

    Examples
    --------
    H changes from 0.3 to 0.8 halfway:

    >>> import fgnfast
    >>> x = fgnfast.fgn(4096, [0.3, 0.8], method="exact", rng=1).ravel()
    >>> found = fgnfast.rolling(x, 2048, step=2048)
    >>> found.ends.tolist(), found.hurst.round(1).tolist()
    ([2047, 4095, 6143, 8191], [0.3, 0.3, 0.8, 0.8])
    """
    checks.choice(estimator, "estimator", ESTIMATORS)
    checks.kind(kind)
    policy = Policy.of(workers, nan_policy, on_error, takes_gaps=estimator == "mle")
    if on_error is None and policy.allows_nan:
        policy = policy._replace(on_error="nan")
    size, step = checks.whole(window, "window", 1), min(checks.whole(step, "step", 1), 2**40)
    windows = Windows(size, step, kind, estimator, policy.nan == "omit")
    batch = read(x, axis, gaps=policy.allows_nan)
    batch = dataclasses.replace(batch, values=np.array(batch.values, order="C"))  # it is kept
    if not (policy.goes_on or policy.allows_nan):
        _check_values(batch, kind)
    fields = windows.estimate(batch, policy.workers)
    is_unusable = np.isnan(fields["hurst"])
    for index in np.argwhere(_fitting.refused(is_unusable, batch, policy, windows.holding))[:1]:
        raise ValueError(windows.why_unusable(batch, tuple(index)))
    batch.warn_of_order("the windows follow the dates, and to_frame() labels each")
    if is_unusable.any():
        _warn_of_lost_windows(is_unusable, batch, windows)
    if np.sum(fields["at_bound"]) > 0.2 * is_unusable.size:  # a few end there by chance
        warn(
            f"H is at a bound in {np.mean(fields['at_bound']):.0%} of the windows. The series may need another "
            f"{option('kind')}, or longer windows: {call_analyze()} says more.",
            BoundWarning,
        )
    shared = ("hurst", "stderr", "std", "at_bound", "fit_pvalue", "_profile_intervals")
    own = {
        "n": fields["used" if windows.bridges_gaps else "n"],
        "window": size,
        "step": step,
        "ends": windows.ends(batch.values.shape[-1]),
        "_windows": windows,
        "_series": batch.values,
        "_index": batch.index,
    }
    return RollingEstimate._of({name: fields.get(name) for name in shared} | own, batch.axes)


def _check_values(batch: Batch, kind: str) -> None:
    """A bad value is refused at once and by its own place, even if no window holds it."""
    arrays.require_finite(batch.given, "x", batch.labels_at)
    if kind == "price" and np.any(batch.given <= 0):
        raise _fitting.explained(_fitting.Refusal("", "not_a_price"), batch)


def _warn_of_lost_windows(is_unusable: NDArray[np.bool_], batch: Batch, windows: Windows) -> None:
    is_missing = batch.values != batch.values
    is_seen = ~is_missing
    # A series that starts late or ends early has no gap there.
    is_inside = (
        np.maximum.accumulate(is_seen, -1)
        & np.maximum.accumulate(is_seen[..., ::-1], -1)[..., ::-1]
    )
    could_be_used = ~windows.holding(~is_inside)
    lost_to_gaps = windows.holding(is_missing) & is_unusable & could_be_used
    is_riddled = (2 * lost_to_gaps.sum(-1) > could_be_used.sum(-1)) & (not windows.bridges_gaps)
    is_empty = is_unusable.all(axis=-1) & ~is_riddled
    if is_riddled.any():
        warn(
            f"{lost_to_gaps[is_riddled].sum() / could_be_used[is_riddled].sum():.0%} of the windows"
            f"{_share(is_riddled)} hold a missing value, and so get NaN. {remedy_for_gaps()}",
            DataWarning,
        )
    if is_empty.any():
        first = (*np.unravel_index(is_empty.argmax(), is_empty.shape), 0)
        warn(
            f"No window can be used{_share(is_empty)}. For example, {windows.why_unusable(batch, first)}",
            DataWarning,
        )


def remedy_for_gaps() -> str:
    return either(
        "If nothing happened then, as on a market's holidays, drop those points first, as x.dropna() does in pandas. "
        'If values were lost, pass estimator="mle" and nan_policy="omit".',
        "If nothing happened then, as on a market's holidays, give --missing drop. "
        "If values were lost, give --estimator mle --missing gap.",
    )


def _share(is_affected: NDArray[np.bool_]) -> str:
    return f" in {is_affected.sum()} of {is_affected.size} series" if is_affected.ndim else ""
