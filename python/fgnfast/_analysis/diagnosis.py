"""Why a plain estimate of one series went wrong: the analysis behind warnings and verdicts."""

from __future__ import annotations

import dataclasses
import math
from typing import Any

import numpy as np

from .._fitting import Method, fit
from .._input import checks
from .._input.batch import Batch, read
from .._results import Estimate
from .._warnings import FitWarning, warn
from . import findings
from .findings import Cause
from .spectrum_findings import Figures

#: The findings by which a spectrum is not that of fGn.
OTHER_SHAPES = (
    "short_range",
    "measurement_error",
    "coarse_only",
    "crossover",
    "oscillation",
    "filtered",
)
_CLEAR_MISFIT = 0.001
# A longer series is analysed only if the cheap tests fail.
_ALWAYS_ANALYSED = 2**18


@dataclasses.dataclass(frozen=True)
class Diagnosis:
    #: The kind alone, if that is wrong.
    causes: list[Cause]
    hurst: float

    def of_codes(self, *codes: str) -> list[Cause]:
        return [cause for cause in self.causes if cause.code in codes]


def analysis_method(
    kind: int | None, gaps: bool, periods: tuple[float | None, float | None] = (None, None)
) -> Method:
    options = {
        "kind": kind,
        "gaps": gaps,
        "shortest_period": periods[0],
        "longest_period": periods[1],
    }
    return Method("analyze", options, bytes_a_point=130)


def diagnose(series: Batch, kind: str) -> Diagnosis:
    """With no causes if the series cannot be analysed."""
    try:
        fields = fit(analysis_method(checks.kind(kind), True), series)
    except (ValueError, MemoryError):
        return diagnosis_of(None)
    return diagnosis_of(*findings.figures_of(fields, series))


def diagnosis_of(found: Figures | None) -> Diagnosis:
    if found is None:
        return Diagnosis([], math.nan)
    wrong = findings.wrong_kind(found)
    return Diagnosis([wrong] if wrong else findings.causes(found), found["hurst"])


def seems_plain(x: Any, kind: str, estimate: Estimate) -> bool:
    """By cheap tests alone: fGn fits the spectrum of this one series, and no value is far out."""
    if not _fit_pvalue(x, kind, estimate.fit_pvalue) > _CLEAR_MISFIT:
        return False
    noise = x if kind == "noise" else np.diff(np.log(x) if kind == "price" else x)
    return bool(noise.max() - noise.min() < 14 * estimate.std)


def warn_of_misfits(count: int, which: str) -> None:
    if count:
        warn(
            f"{count:,} {which} do not seem to be plain fGn. Use {findings.call_analyze()}.",
            FitWarning,
        )


def warn_if_misleading(x: Any, kind: str, estimate: Estimate, assumes_plain_fgn: bool) -> None:
    """One warning, if the series clearly is not what the estimator took it for.

    Each test is set so that all together trouble under one series of fGn in a hundred.
    """
    pvalue = estimate.fit_pvalue if assumes_plain_fgn else None
    if np.ndim(estimate.hurst):
        if pvalue is not None and not estimate.at_bound.any():
            count = int(np.count_nonzero(pvalue < _CLEAR_MISFIT / pvalue.size))
            warn_of_misfits(count, f"of {pvalue.size:,} series")
        return
    # A bound has its own warning.
    if estimate.at_bound or (x.size > _ALWAYS_ANALYSED and seems_plain(x, kind, estimate)):
        return
    series, pvalue = read(x), _fit_pvalue(x, kind, pvalue)
    diagnosis = diagnose(series, kind)
    distance = abs(diagnosis.hurst - estimate.hurst) / estimate.stderr
    misfits = assumes_plain_fgn and (
        pvalue < _CLEAR_MISFIT or (math.isnan(pvalue) and distance > 5)
    )
    # Noise with H near 1 may look like a rough path, but then fGn fits it.
    causes = diagnosis.of_codes("ambiguous_kind") if kind != "noise" or not pvalue > 0.01 else []
    causes += diagnosis.of_codes("outliers", *(("cycle", "not_normal") if distance > 1.5 else ()))
    if misfits:
        causes += diagnosis.of_codes("trend", *OTHER_SHAPES)
    facts = [cause.in_brief() for cause in causes]
    if facts or misfits:
        said = " ".join(facts[:3]) or "The spectrum is not that of fGn."
        warn(f"{said} This H may be wrong: use {findings.call_analyze()}.", FitWarning)


def _fit_pvalue(x: Any, kind: str, known: float | None) -> float:
    """With gaps there is no such test, and the analysis decides alone."""
    if known is not None or np.isnan(x).any():
        return math.nan if known is None else known
    try:
        return float(fit(Method("whittle", {"kind": checks.kind(kind)}), read(x))["fit_pvalue"])
    except ValueError:
        return 0.0
