"""What a failed verdict says. The causes come from the analysis of the series."""

from __future__ import annotations

import numpy as np

from .._analysis.diagnosis import OTHER_SHAPES, diagnose
from .._analysis.findings import Cause, call_analyze
from .._estimation import bounds
from .._input.batch import Batch
from .._results import Estimate, FarimaEstimate
from .._types import Doubles
from .._wording import either, option
from .results import FitTest, StationarityTest

_BY_THEMSELVES = ("ambiguous_kind", "outliers", "cycle", "trend")


def on_failures(
    series: Batch, kind: str, noise: Doubles, estimate: Estimate, failed: dict[str, FitTest | None]
) -> list[str]:
    """`failed` holds the tests that failed, by their names in a Report."""
    reached = bounds.bounds_reached(estimate.hurst, estimate.at_bound)
    if not (failed or reached):
        return []
    diagnosis = diagnose(series, kind)
    is_farima = isinstance(estimate, FarimaEstimate)
    causes = diagnosis.of_codes(
        *_BY_THEMSELVES, "not_normal", "volatility", *(() if is_farima else OTHER_SHAPES)
    )
    codes = {cause.code for cause in causes}
    said = [f"{what}." if causes else f"{what}. {bounds.general_advice(what)}" for what in reached]
    said += [f"{cause.fact} {_remedy(cause, kind, noise)}".rstrip() for cause in causes]
    # A test that failed for no cause that was found still has its own say.
    if "stationarity" in failed and "ambiguous_kind" not in codes:
        said.append(_on_halves(failed["stationarity"]))
    if "normality" in failed and not codes & {"not_normal", *_BY_THEMSELVES}:
        said.append(f"The values are not normal. {_on_values(kind, noise, 0)}")
    if failed.keys() & {"beran", "coarse_scales"} and not causes:
        remedy = "another order" if is_farima else option("model", "farima")
        said.append(
            f"The spectrum has another shape, as with short-range dependence: try coarser bins, or {remedy}."
        )
    return [*said, f"For an H that allows for this, use {call_analyze()}."]


def _remedy(cause: Cause, kind: str, noise: Doubles) -> str:
    return (
        _on_values(kind, noise, cause.figures["skewness"])
        if cause.code == "not_normal"
        else cause.remedy
    )


def _on_values(kind: str, noise: Doubles, skewness: float) -> str:
    sample = noise[:: max(1, noise.size // 100_000)]
    if np.unique(sample).size <= min(30, sample.size // 4):
        return "The series takes few distinct values: try coarser bins."
    if kind == "noise" and skewness > 0.2 and noise.min() >= 0:
        formula = either("log(x)", "--log") if noise.min() > 0 else "log(1 + x)"
        return f"Try a log transform, {formula}, or coarser bins."
    return "Look for outliers or changing variance in the Q-Q plot, or try coarser bins."


def _on_halves(test: FitTest | None) -> str:
    if not isinstance(test, StationarityTest):
        return "One half of the series is constant: cut off the idle part."
    return (
        f"H changes from {test.first.hurst:.2f} to {test.second.hurst:.2f} between "
        "the halves: if nothing else explains that, analyse them apart."
    )
