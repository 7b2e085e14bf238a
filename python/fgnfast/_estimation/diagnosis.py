"""Why a plain estimate of one series went wrong: the analysis behind warnings and verdicts."""

from __future__ import annotations

import dataclasses
from typing import Any

from .. import _backend
from .._arguments import checks, limits
from .._arguments.series import Levels
from . import advice, fitting
from .advice import Cause

#: Bytes a point that an analysis takes beyond its transform.
ANALYSIS_BYTES = 130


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
