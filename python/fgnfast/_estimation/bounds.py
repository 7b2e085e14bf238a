"""What an estimate at a bound suggests."""

from __future__ import annotations

from typing import Any

import numpy as np

from .._analysis.diagnosis import diagnose
from .._analysis.findings import call_analyze
from .._input.batch import Batch
from .._input.limits import MAX_HURST, MIN_HURST
from .._warnings import BoundWarning, warn

# Shorter series end at a bound by chance, and the start of a longer one shows the cause.
_FEWEST_TO_DIAGNOSE, _MOST_TO_DIAGNOSE = 100, 2**15
# So do a few of a batch, and a diagnosis would take longer than all its estimates.
_SHARE_BY_CHANCE = 0.1
_UPPER, _LOWER, _ROOT = (
    f"H is at its upper bound, {MAX_HURST}",
    f"H is at its lower bound, {MIN_HURST}",
    "The fit is at a bound",
)
_GENERAL = {
    _UPPER: (
        "The series may be a running sum, or have a trend, a slow cycle or "
        "short-range dependence. A short one can end here by chance."
    ),
    _LOWER: (
        "The series may have been differenced once too often, or have "
        "a fast cycle. A short one can end here by chance."
    ),
    _ROOT: "The ARMA part is at a unit root: try a lower order, or look for a trend or a cycle.",
}
_LIKELY_CAUSES = (
    "ambiguous_kind",
    "cycle",
    "trend",
    "short_range",
    "coarse_only",
    "crossover",
    "filtered",
)


def bounds_reached(hurst: Any, at_bound: Any) -> dict[str, Any]:
    """For each bound that was reached, which series are at it."""
    upper, lower = np.greater_equal(hurst, MAX_HURST), np.less_equal(hurst, MIN_HURST)
    cases = {_UPPER: upper, _LOWER: lower, _ROOT: ~(upper | lower)}
    return {what: at_bound & where for what, where in cases.items() if np.any(at_bound & where)}


def general_advice(bound: str) -> str:
    return _GENERAL[bound]


def warn_at_bounds(
    hurst: Any, at_bound: Any, kind: str, batch: Batch | None = None, preface: str = ""
) -> None:
    """With the batch, the first series at each bound is searched for the cause."""
    if at_bound is False:
        return
    for what, where in bounds_reached(hurst, at_bound).items():
        first = np.unravel_index(np.argmax(where), np.shape(where))
        is_rare = np.mean(where) < _SHARE_BY_CHANCE
        which = f" for {np.count_nonzero(where)} of {np.size(hurst)} series" if first else ""
        facts: list[str] = []
        example = ""
        if batch and what != _ROOT and not is_rare and (facts := _facts(batch, first, kind)):
            example = f", such as {batch.name_of(first).removesuffix(' of x')}" if first else ""
        warn(
            f"{preface}{what}{which}{example}. {' '.join(facts) or _GENERAL[what]} Use {call_analyze()}.",
            BoundWarning,
        )


def _facts(batch: Batch, which: tuple[Any, ...], kind: str) -> list[str]:
    if batch.values.shape[-1] < _FEWEST_TO_DIAGNOSE:
        return []
    causes = diagnose(batch.one(which, slice(_MOST_TO_DIAGNOSE)), kind).of_codes(*_LIKELY_CAUSES)
    return [cause.in_brief() for cause in causes]
