"""What `rolling` returns."""

from __future__ import annotations

import dataclasses
from typing import TYPE_CHECKING, Any

import numpy as np

from .._input import checks
from .._input.containers import as_index
from .._results import Estimate
from .._results.batch import import_pandas
from .._timeline.origins import as_times
from .._types import Doubles, Integers
from .constancy import ConstancyTest, constancy_of
from .windows import Windows

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclasses.dataclass(frozen=True, eq=False, repr=False)
class RollingEstimate(Estimate):
    """An `Estimate` with an entry for each window, along the last axis of its fields.

    Several series are a batch, as for any estimate.

    Attributes
    ----------
    window, step : int
        As they were given to `rolling`.
    ends : ndarray
        The position of each window's last value.
    """

    window: int
    step: int
    ends: Integers
    _windows: Windows = dataclasses.field(repr=False, compare=False, kw_only=True)
    _series: Any = dataclasses.field(repr=False, compare=False, kw_only=True)
    _profile_intervals: Doubles | None = dataclasses.field(repr=False, compare=False, kw_only=True)
    _index: Any = dataclasses.field(repr=False, compare=False, kw_only=True)

    _SHARED = ("ends", "_index")

    def _shape(self) -> tuple[int, ...]:
        return np.shape(self.hurst)[:-1]

    def _cells(self) -> dict[str, str]:
        usable = self.hurst[~np.isnan(self.hurst)]
        least, middle, most = np.quantile(usable, [0, 0.5, 1]) if usable.size else [np.nan] * 3
        return {
            "Windows": f"{self.hurst.size:,}",
            "Size": f"{self.window:,}",
            "NaN": f"{self.hurst.size - usable.size:,}",
            "Least H": f"{least:.2f}",
            "Median": f"{middle:.2f}",
            "Most": f"{most:.2f}",
        }

    def _repr_of_one(self) -> str:
        cells = self._cells()
        if np.isnan(self.hurst).all():
            found = "no estimate"
        else:
            lacking = "" if cells["NaN"] == "0" else f", NaN in {cells['NaN']}"
            found = f"H from {cells['Least H']} to {cells['Most']}{lacking}"
        return f"<RollingEstimate: {self.hurst.size:,} windows of {self.window:,}, {found}>"

    def to_dict(self) -> dict[str, Any]:
        """Return the fields as plain Python values, fit for JSON, and a DataFrame's `columns` as text."""
        labels = self._axes[0][1] if self._axes else ()
        return super().to_dict() | ({"columns": list(map(str, labels))} if labels else {})

    def to_frame(self, level: float = 0.95) -> Any:
        """Return a DataFrame with `hurst`, `stderr`, `low` and `high`, labelled by each window's last index.

        For several series its columns have two levels: the series, and then the field.
        """
        pandas = import_pandas()
        index = self.ends if self._index is None else as_index(self._index, pandas)[self.ends]
        low, high = self.confidence_interval(level)
        fields = {"hurst": self.hurst, "stderr": self.stderr, "low": low, "high": high}
        if not self.ndim:
            return pandas.DataFrame(fields, index)
        series = self._series_index(pandas)
        if series.nlevels == 1 and any(isinstance(label, tuple) for label in series):
            series = series.map(str)
        levels = [series.get_level_values(k).repeat(len(fields)) for k in range(series.nlevels)]
        columns = pandas.MultiIndex.from_arrays([*levels, list(fields) * len(series)])
        cells = np.stack(list(fields.values()), -2).reshape(len(columns), len(index))
        return pandas.DataFrame(cells.T, index, columns)

    def constancy_test(self, *, workers: int = 1) -> ConstancyTest:
        """Test whether H is the same throughout, against 399 series of fGn that are the same on every call.

        It costs about 60,000 estimates, plus 3,000 for each window's length of the series.

        Warns
        -----
        FitWarning
            If the series has outliers, a cycle or a trend, which can pass for a change of H, or
            stretches where it stands still.
        """
        if self.ndim:
            raise ValueError("this needs one series: pick it, as in estimate[0]")
        return constancy_of(self._series, self.hurst, self._windows, checks.workers(workers))

    def plot(self, ax: Axes | None = None, *, workers: int = 1) -> Axes:
        """Draw H with its interval, and the band and p-value of `constancy_test`, on `ax` or a new figure."""
        return self._plot(ax, self._times_to_draw(), self.constancy_test(workers=workers))

    def _times_to_draw(self) -> Any:
        times = as_times(self._index)
        if times is None:
            is_numeric = self._index is not None and np.asarray(self._index).dtype.kind in "iuf"
            return np.asarray(self._index)[self.ends] if is_numeric else self.ends
        times = times[self.ends]
        return times / np.timedelta64(1, "s") if times.dtype.kind == "m" else times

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
