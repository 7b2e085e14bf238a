"""An estimate for each window of a series."""

from __future__ import annotations

import dataclasses
from typing import Any

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from .. import _backend
from .._arguments import arrays, checks, limits
from .._arguments.series import Levels, as_noise
from .._types import Doubles
from . import fitting
from .blocks import fit_noise
from .fluctuation import quiet_dfa
from .likelihood import Design, quiet_mle
from .results import Estimate

#: The core knows them by their place here.
ESTIMATORS = ("whittle", "mle", "local_whittle", "dfa")
_VALUES_AT_ONCE = 2**18


@dataclasses.dataclass(frozen=True)
class Windows:
    size: int
    step: int
    kind: str
    estimator: str
    bridges_gaps: bool

    def ends(self, n: int) -> NDArray[np.int64]:
        return np.arange(self.size - 1, n, self.step)

    def estimate(self, series: NDArray[Any], workers: int) -> Estimate:
        """Time runs along the last axis, as do the windows in each field. Unusable ones get NaN."""
        rows = self._rows(series)
        steps = None if self.kind == "noise" or self.estimator == "mle" else self._steps(series)
        if steps is None:
            return self._fit(rows, self.kind, workers, True)
        found = self._fit(self._rows(steps, 1), "noise", workers, True)
        lines = self._lines(series, steps)
        for field in (found.hurst, found.stderr, found.std, found.fit_pvalue):
            if field is not None:
                field[lines] = np.nan
        found.at_bound[lines] = False
        return found

    def why_unusable(self, series: NDArray[Any], index: tuple[Any, ...]) -> str:
        """In the words of the estimator, for the window at this index of the fields."""
        first = index[-1] * self.step
        owner = f"series {arrays.position(index[:-1])} of x" if series.ndim > 1 else "x"
        reason = "x cannot be used"
        try:
            self._fit(self._rows(series)[index], self.kind, 1, False)
        except ValueError as error:
            reason = str(error)
        return (
            f"window {index[-1]} of {owner} (values {first} to {first + self.size - 1}): {reason}"
        )

    def _rows(self, series: NDArray[Any], fewer: int = 0) -> NDArray[Any]:
        return sliding_window_view(series, self.size - fewer, axis=-1)[..., :: self.step, :]

    def _fit(self, rows: NDArray[Any], kind: str, workers: int, goes_on: bool) -> Estimate:
        policy = "propagate" if goes_on else "raise"
        if self.estimator == "mle":
            design = Design(checks.KINDS.index(kind), bridges_gaps=self.bridges_gaps)
            return quiet_mle(rows, -1, design, policy, workers)
        run = fitting.checked_run(workers, policy)
        if self.estimator == "dfa":
            return quiet_dfa(rows, kind, -1, run)
        is_whittle, tol = self.estimator == "whittle", limits.DEFAULT_TOLERANCE
        core, options = (
            (_backend.core.whittle, (0, tol, None))
            if is_whittle
            else (_backend.core.local_whittle, (None, tol))
        )
        return fitting.as_estimate(
            *fit_noise(core, rows, kind, -1, run, options, limits.MIN_POINTS), is_whittle
        )

    def _steps(self, series: NDArray[Any]) -> Doubles | None:
        """Taken once for all windows, unless each needs an offset of its own to keep its digits."""
        kind = series.dtype.kind
        is_long_integer = (
            kind in "iu" and np.abs(series * 1.0).max(initial=0) >= arrays.EXACT_INTEGERS
        )
        if kind == "O" or series.itemsize > 8 or is_long_integer:
            return None
        values = Levels.of(series, -1, 0, "propagate").values
        with np.errstate(all="ignore"):
            return np.diff(np.log(values) if self.kind == "price" else values)

    def _lines(self, series: NDArray[Any], steps: Doubles) -> tuple[NDArray[np.intp], ...]:
        """The windows whose steps differ by rounding alone. A few steps rule out most."""
        rows, each = self._rows(series), self._rows(steps, 1)
        precision = np.finfo(series.dtype if series.dtype.kind == "f" else np.float64).eps
        with np.errstate(all="ignore"):
            ends = np.abs(rows[..., [0, -1]].astype(np.float64))
            sizes = 1 + np.abs(np.log(ends)) if self.kind == "price" else ends
            rounding = 16 * precision * np.maximum(sizes[..., 0], sizes[..., 1])
            is_suspect = np.logical_and.reduce(
                [np.abs(each[..., t] - each[..., 0]) <= rounding for t in (1, self.size // 2, -1)]
            )
        suspects, at_once = np.argwhere(is_suspect), max(1, _VALUES_AT_ONCE // self.size)
        for first in range(0, len(suspects), at_once):
            some = tuple(suspects[first : first + at_once].T)
            is_suspect[some] = np.isnan(as_noise(rows[some], self.kind, -1, 0, "propagate")[:, 0])
        return np.nonzero(is_suspect)
