"""Whether a rolling estimate wanders more than it would with a constant H."""

from __future__ import annotations

import dataclasses
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .. import _backend
from .._arguments import checks
from .._arguments.series import Levels
from .._result import Result
from .._types import Doubles, Integers
from .._warnings import FitWarning, warn
from .diagnosis import diagnose
from .windows import ESTIMATORS, Windows

_MOST_TO_DIAGNOSE = 2**18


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
    diagnosis = diagnose(series[:_MOST_TO_DIAGNOSE], windows.kind)
    levels = Levels.of(series, None, windows.size, "propagate")
    values = levels.prices() if windows.kind == "price" else levels.values
    statistic, pvalue, centre, low, high, frozen, left_out = _backend.core.constancy_test(
        values,
        np.ascontiguousarray(curve),
        ESTIMATORS.index(windows.estimator),
        windows.size,
        windows.step,
        checks.KINDS.index(windows.kind),
        windows.bridges_gaps and bool(np.isnan(values).any()),
        bool(diagnosis.of_codes("volatility")),
        workers,
    )
    # A real change of H looks like slow wander, so that is not named.
    trends = [cause for cause in diagnosis.of_codes("trend") if not cause.figures["wander"]]
    if causes := diagnosis.of_codes("ambiguous_kind", "outliers", "cycle") + trends:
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
    if left_out:
        notes.append(
            f"{len(left_out):,} of {curve.size:,} windows have too few real values to be tested."
        )
    if notes:
        warn(" ".join(notes), FitWarning)
    return ConstancyTest(statistic, pvalue, centre, (low, high), np.array(left_out, np.int64))
