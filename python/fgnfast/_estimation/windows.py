"""An estimate for each window of a series."""

from __future__ import annotations

import dataclasses
from typing import Any

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from .. import _backend
from .._arguments import checks, limits
from . import fitting
from .blocks import fit_noise
from .fluctuation import quiet_dfa
from .likelihood import Design, quiet_mle
from .results import Estimate

ESTIMATORS = ("whittle", "mle", "local_whittle", "dfa")


@dataclasses.dataclass(frozen=True)
class Windows:
    size: int
    step: int
    kind: str
    estimator: str

    def estimate(self, series: NDArray[Any], nan_policy: str, workers: int) -> Estimate:
        """Time runs along the last axis, and the windows along that of each field."""
        rows = sliding_window_view(series, self.size, axis=-1)[..., :: self.step, :]
        if self.estimator == "mle":
            return quiet_mle(rows, -1, Design(checks.KINDS.index(self.kind)), nan_policy, workers)
        run = fitting.checked_run(workers, nan_policy)
        if self.estimator == "dfa":
            return quiet_dfa(rows, self.kind, -1, run)
        is_whittle, tol = self.estimator == "whittle", limits.DEFAULT_TOLERANCE
        core, options = (
            (_backend.core.whittle, (0, tol, None))
            if is_whittle
            else (_backend.core.local_whittle, (None, tol))
        )
        return fitting.as_estimate(
            *fit_noise(core, rows, self.kind, -1, run, options, limits.MIN_POINTS), is_whittle
        )

    def ends(self, n: int) -> NDArray[np.int64]:
        return np.arange(self.size - 1, n, self.step)
