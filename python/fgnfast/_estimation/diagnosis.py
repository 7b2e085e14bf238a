"""Why a plain estimate of one series went wrong: the analysis behind warnings and verdicts."""

from __future__ import annotations

import dataclasses
import math
from typing import Any

import numpy as np

from .. import _backend
from .._arguments import checks, limits
from .._arguments.series import Levels, as_noise
from .._warnings import FitWarning, warn
from . import advice, fitting
from .advice import Cause
from .results import Estimate

#: Bytes a point that an analysis takes beyond its transform.
ANALYSIS_BYTES = 130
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


def diagnose(x: Any, kind: str) -> Diagnosis:
    """With no causes if the series cannot be analysed."""
    try:
        rows = Levels.of(x, None, limits.MIN_POINTS + 1, "omit").for_core(kind)
        options = (checks.KINDS.index(kind), True)
        table, (found,) = fitting.fit_rows(
            _backend.core.analyze, x, rows, fitting.ONE_THREAD, options, ANALYSIS_BYTES
        )
    except (ValueError, MemoryError):
        return Diagnosis([], float("nan"))
    wrong = advice.wrong_kind(found)
    return Diagnosis([wrong] if wrong else advice.causes(found), float(table[0, 0]))


def warn_if_misleading(x: Any, kind: str, estimate: Estimate, assumes_plain_fgn: bool) -> None:
    """One warning, if the series clearly is not what the estimator took it for.

    Each test is set so that all together trouble under one series of fGn in a hundred.
    """
    if np.ndim(estimate.hurst):
        pvalues = (
            estimate.fit_pvalue
            if assumes_plain_fgn and estimate.fit_pvalue is not None
            else np.ones(1)
        )
        if (
            count := np.count_nonzero(pvalues < _CLEAR_MISFIT / pvalues.size)
        ) and not estimate.at_bound.any():
            warn(
                f"The spectra of {count} of {pvalues.size} series are not that of fGn. Use {advice.call_analyze()}.",
                FitWarning,
            )
        return
    if estimate.at_bound:
        return  # that has its own warning
    noise = as_noise(x, kind, nan_policy="propagate")
    pvalue = estimate.fit_pvalue if assumes_plain_fgn else None
    if pvalue is None:  # with gaps there is no such test, and the analysis decides alone
        pvalue = math.nan if np.isnan(noise).any() else _fit_pvalue(noise)
    if (
        noise.size > _ALWAYS_ANALYSED
        and pvalue > _CLEAR_MISFIT
        and np.ptp(noise) < 14 * estimate.std
    ):
        return
    diagnosis = diagnose(x, kind)
    distance = abs(diagnosis.hurst - estimate.hurst) / estimate.stderr
    misfits = assumes_plain_fgn and (
        pvalue < _CLEAR_MISFIT or (math.isnan(pvalue) and distance > 5)
    )
    # Noise with H near 1 may look like a rough path, but then fGn fits it.
    causes = diagnosis.of_codes("ambiguous_kind") if kind != "noise" or not pvalue > 0.01 else []
    causes += diagnosis.of_codes("outliers", *(("cycle", "not_normal") if distance > 1.5 else ()))
    if misfits:
        causes += diagnosis.of_codes("trend", "short_range", "measurement_error", "coarse_only")
    facts = [cause.in_brief() for cause in causes]
    if facts or misfits:
        said = " ".join(facts[:3]) or "The spectrum is not that of fGn."
        warn(f"{said} This H may be wrong: use {advice.call_analyze()}.", FitWarning)


def _fit_pvalue(noise: Any) -> float:
    try:
        return float(fitting.quiet_whittle(noise, None).fit_pvalue)
    except ValueError:
        return 0.0
