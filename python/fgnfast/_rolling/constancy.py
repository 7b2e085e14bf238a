"""Whether a rolling estimate wanders more than it would with a constant H."""

from __future__ import annotations

import dataclasses
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .. import _backend, _fitting
from .._analysis.diagnosis import diagnosis_of
from .._analysis.findings import figures_of
from .._input.batch import Batch
from .._results import Result
from .._types import Doubles, Integers
from .._warnings import FitWarning, warn
from .windows import Windows


@dataclasses.dataclass(frozen=True, eq=False)
class ConstancyTest(Result):
    """A test of whether H stays the same throughout a series.

    Attributes
    ----------
    statistic : float
        The farthest that a window's H lies from `hurst`.
    pvalue : float
        The chance of as large a distance if H is constant; at least 0.0025.
    hurst : float
        The mean of the windows' estimates.
    band : tuple of float
        What the whole curve stays inside 95% of the time, if H is constant.
    left_out : ndarray
        The positions of windows that have an estimate but are not tested: for gaps or a halt, each
        has under half the real values of a typical one.
    """

    statistic: float
    pvalue: float
    hurst: float
    band: tuple[float, float]
    left_out: Integers


def constancy_of(
    series: NDArray[Any], curve: Doubles, windows: Windows, workers: int
) -> ConstancyTest:
    name, options, *_ = windows.method
    values, _ = _fitting.for_core(np.ascontiguousarray(series), options)
    test, analysis = _backend.core.constancy_test(
        name, options, values, np.ascontiguousarray(curve), windows.size, windows.step, workers
    )
    frozen, left_out = test["frozen"], test["left_out"]
    if causes := diagnosis_of(*figures_of(analysis, Batch(series, series))).causes:
        warn(
            f"{' '.join(cause.in_brief() for cause in causes)} That can pass for a change of H.",
            FitWarning,
        )
    notes = []
    if frozen > windows.size / 10:
        notes.append(
            f"For {frozen:,} values the series stands still or follows a line, as in a halt or a "
            "filled gap. That bends H in the windows that hold them, and the test allows for it."
        )
    if left_out.size:
        notes.append(
            f"{len(left_out):,} of {curve.size:,} windows have too few real values to be tested."
        )
    if notes:
        warn(" ".join(notes), FitWarning)
    band = (test["low"], test["high"])
    return ConstancyTest(test["statistic"], test["pvalue"], test["hurst"], band, left_out)
