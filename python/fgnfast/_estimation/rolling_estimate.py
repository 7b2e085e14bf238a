"""H in each window of a series."""

from __future__ import annotations

import dataclasses
import importlib
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from .._arguments import arrays, checks, limits
from .._arguments.series import Levels, time_axis, time_last
from .._types import Doubles, GapPolicy, Integers, Kind, PerSeries
from .._warnings import BoundWarning, DataWarning, warn
from .._wording import option
from . import labels
from .advice import call_analyze
from .constancy import ConstancyTest, constancy_of
from .results import Estimate, profile_ends
from .windows import ESTIMATORS, Windows

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclasses.dataclass(frozen=True, eq=False, repr=False)
class RollingEstimate(Estimate):
    """An `Estimate` with an entry for each window, along the last axis of its fields.

    For several series, ``estimate[i]``, or ``estimate[column]`` for a DataFrame, is that of one, and
    a loop gives each in turn.

    Attributes
    ----------
    window, step : int
    ends : ndarray
        The position of each window's last value.
    """

    window: int
    step: int
    ends: Integers
    _windows: Windows = dataclasses.field(repr=False, compare=False, kw_only=True)
    _series: Any = dataclasses.field(repr=False, compare=False, kw_only=True)
    _rungs: Doubles | None = dataclasses.field(repr=False, compare=False, kw_only=True)
    _index: Any = dataclasses.field(repr=False, compare=False, kw_only=True)
    _columns: tuple[Any, ...] = dataclasses.field(repr=False, compare=False, kw_only=True)

    def _ends(self, errors: float) -> tuple[PerSeries, PerSeries]:
        return super()._ends(errors) if self._rungs is None else profile_ends(self._rungs, errors)

    def __repr__(self) -> str:
        *batch, count = self.hurst.shape
        usable = self.hurst[~np.isnan(self.hurst)]
        each = f" in each of {np.prod(batch):,} series" if batch else ""
        found = f"H from {usable.min():.2f} to {usable.max():.2f}" if usable.size else "no estimate"
        lacking = (
            f", NaN in {self.hurst.size - usable.size:,}"
            if 0 < usable.size < self.hurst.size
            else ""
        )
        return f"<RollingEstimate: {count:,} windows of {self.window:,}{each}, {found}{lacking}>"

    def __getitem__(self, which: Any) -> RollingEstimate:
        self._require_batch()
        return self._at(*labels.picked(which, self._columns))

    def __iter__(self) -> Iterator[RollingEstimate]:
        self._require_batch()
        return map(self._at, range(len(self.hurst)))

    def _require_batch(self) -> None:
        if self.hurst.ndim == 1:
            raise TypeError("this is the estimate of one series: index its fields, such as .hurst")

    def _at(self, row: Any, columns: tuple[Any, ...] = ()) -> RollingEstimate:
        if isinstance(row, tuple) and len(row) >= self.hurst.ndim:
            raise IndexError(f"{row} picks a window, not a series: index a field, such as .hurst")
        names = ("hurst", "stderr", "std", "n", "at_bound", "fit_pvalue", "_series", "_rungs")
        picked = {name: getattr(self, name)[row] for name in names if np.ndim(getattr(self, name))}
        return dataclasses.replace(self, **picked, _columns=columns)

    def to_dict(self) -> dict[str, Any]:
        """Return the fields as plain Python values, fit for JSON, and a DataFrame's `columns` as text."""
        columns = {"columns": [str(label) for label in self._columns]} if self._columns else {}
        return {**super().to_dict(), **columns}

    def to_frame(self, level: float = 0.95) -> Any:
        """Return a DataFrame with `hurst`, `stderr`, `low` and `high`, labelled by each window's last index.

        For several series its columns have two levels: the series, and then the field.
        """
        pandas = importlib.import_module("pandas")
        if self.hurst.ndim > 1:
            names = self._columns or range(len(self.hurst))
            if not names:
                return pandas.DataFrame(index=self._labels())
            is_mixed = len({isinstance(name, tuple) for name in names}) > 1
            keys = list(map(str, names)) if is_mixed else names
            return pandas.concat([one.to_frame(level) for one in self], axis=1, keys=keys)
        low, high = self.confidence_interval(level)
        return pandas.DataFrame(
            {"hurst": self.hurst, "stderr": self.stderr, "low": low, "high": high}, self._labels()
        )

    def constancy_test(self, *, workers: int = 1) -> ConstancyTest:
        """Test whether H is the same throughout, against 399 series of fGn that are the same on every call.

        It costs about 60,000 estimates, plus 3,000 for each window's length of the series.

        Warns
        -----
        FitWarning
            If the series has outliers, a cycle or a trend, which can pass for a change of H, or
            stretches where it stands still.
        """
        if self.hurst.ndim > 1:
            raise ValueError("this needs one series: pick it, as in estimate[0]")
        return constancy_of(self._series, self.hurst, self._windows, checks.workers(workers))

    def plot(self, ax: Axes | None = None, *, workers: int = 1) -> Axes:
        """Draw H with its interval, and the band and p-value of `constancy_test`, on `ax` or a new figure."""
        times = labels.as_times(self._labels())
        if times is not None and times.dtype.kind == "m":
            times = np.asarray(times) / np.timedelta64(1, "s")
        return self._plot(
            ax, self.ends if times is None else times, self.constancy_test(workers=workers)
        )

    def _plot(self, ax: Axes | None, times: Any, test: ConstancyTest) -> Axes:
        from .._plots import over_time

        return over_time.curve(
            times,
            self.hurst,
            self.confidence_interval(),
            test.band,
            test.pvalue,
            test.left_out,
            self.window,
            ax,
        )

    def _labels(self) -> Any:
        return self.ends if self._index is None else self._index[self.ends]


def rolling(
    x: ArrayLike,
    window: int,
    *,
    step: int = 1,
    kind: Kind = "noise",
    estimator: Literal["whittle", "mle", "local_whittle", "dfa"] = "whittle",
    axis: int | None = None,
    nan_policy: GapPolicy = "propagate",
    workers: int = 1,
) -> RollingEstimate:
    """Estimate H in each whole window of a series, from that window's values alone.

    Parameters
    ----------
    x : array_like
        One series or several, with the oldest value first.
    window : int
        Values of `x` in each window: at least 16, or 32 for "dfa", and one more for a path or prices.
    step : int
        How far each window starts after the one before. The first starts at the first value.
    estimator : {"whittle", "mle", "local_whittle", "dfa"}
        Each is called with its defaults.
    axis : int, optional
        The axis of time. By default the index of a DataFrame, and the last axis of an array.
    nan_policy : {"propagate", "raise", "omit"}
        By default a window that is constant or holds NaN gets NaN. "omit" is for "mle".
    kind, workers
        As in `whittle`.

    Returns
    -------
    RollingEstimate

    Warns
    -----
    DataWarning
        If no window can be used, or the dates of `x` are out of order.

    Examples
    --------
    >>> import fgnfast
    >>> fgnfast.rolling(fgnfast.fgn(1000, 0.6, rng=1), 252, step=250).ends.tolist()
    [251, 501, 751]
    """
    checks.choice(estimator, "estimator", ESTIMATORS)
    fewest = limits.MIN_POINTS * (1 + (estimator == "dfa")) + (
        checks.choice(kind, "kind", checks.KINDS) > 0
    )
    size, step = checks.whole(window, "window", fewest), min(checks.whole(step, "step", 1), 2**40)
    bridges_gaps = checks.nan_policy(nan_policy, estimator == "mle") == "omit"
    windows, axis = Windows(size, step, kind, estimator, bridges_gaps), time_axis(x, axis)
    given = arrays.numeric(x, "x", nan_policy != "raise")
    series = np.array(time_last(given, axis, size), order="C")
    index = labels.time_labels(x, axis)
    labels.require_oldest_first(index)
    if nan_policy == "raise":
        arrays.require_finite(given, "x")
        if kind == "price":
            Levels.of(given, axis, size, nan_policy).prices()
    found = windows.estimate(series, workers)
    unusable = np.isnan(found.hurst)
    if nan_policy == "raise" and unusable.any():
        raise ValueError(
            windows.why_unusable(series, np.unravel_index(unusable.argmax(), unusable.shape))
        )
    if (is_empty := unusable.all(axis=-1)).any():
        first = (*np.unravel_index(is_empty.argmax(), is_empty.shape), 0)
        which = f" in {is_empty.sum()} of {is_empty.size} series" if is_empty.ndim else ""
        warn(
            f"No window can be used{which}. For example, {windows.why_unusable(series, first)}",
            DataWarning,
        )
    if np.sum(found.at_bound) > 0.2 * found.hurst.size:  # a few short windows end there by chance
        warn(
            f"H is at a bound in {np.mean(found.at_bound):.0%} of the windows. The series may need another "
            f"{option('kind')}, or longer windows: {call_analyze()} says more.",
            BoundWarning,
        )
    return RollingEstimate(
        found.hurst,
        found.stderr,
        found.std,
        found.n,
        found.at_bound,
        windows.size,
        windows.step,
        windows.ends(series.shape[-1]),
        fit_pvalue=found.fit_pvalue,
        _windows=windows,
        _series=series,
        _rungs=getattr(found, "_rungs", None),
        _index=index,
        _columns=labels.series_labels(x, axis),
    )
