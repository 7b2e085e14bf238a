"""H of a series that need not be pure fGn."""

from __future__ import annotations

import math
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from .. import _backend
from .._arguments import checks, limits
from .._arguments.series import Levels, time_axis
from .._types import Doubles, GapPolicy, Kind
from . import advice, fitting
from .advice import Figures
from .analysis import Analysis, Finding
from .blocks import Fitted, in_blocks
from .diagnosis import ANALYSIS_BYTES
from .labels import series_labels


def analyze(
    x: ArrayLike,
    *,
    kind: Kind | Literal["auto"] = "auto",
    axis: int | None = None,
    nan_policy: GapPolicy = "raise",
    workers: int = 1,
) -> Analysis:
    """Estimate H of real data, with an interval that allows for what else the series holds.

    It decides whether the series is noise, a path or prices; takes out outliers, cycles, trends
    and skew; and fits fGn beside rivals with short-range dependence or measurement error.

    Parameters
    ----------
    x : array_like
        One series or a batch of them, each of at least 17 points. A few hundred are needed to say
        much.
    kind : {"auto", "noise", "path", "price"}
        As in `whittle`; by default it is worked out for each series.
    axis : int, optional
        The axis of time. By default the index of a DataFrame, and the last axis of an array.
    nan_policy : {"raise", "propagate", "omit"}
        As in `mle`.
    workers : int
        Threads; -1 is every core. The result does not depend on it.

    Returns
    -------
    Analysis

    Examples
    --------
    >>> import fgnfast, numpy
    >>> x = fgnfast.fgn(4096, 0.7, method="exact", rng=1) + numpy.sin(numpy.arange(4096) / 2)
    >>> analysis = fgnfast.analyze(x)
    >>> round(analysis.hurst, 1), [finding.code for finding in analysis.findings]
    (0.7, ['cycle'])
    """
    code = checks.choice(kind, "kind", ("auto", *checks.KINDS)) - 1
    run, gaps = fitting.checked_run(workers, nan_policy, True), nan_policy == "omit"
    axis = time_axis(x, axis)
    figures: list[Any] = []

    def fit(block: Any, block_axis: Any) -> Fitted:
        # A straight line has no H under any reading.
        rows = Levels.of(block, block_axis, limits.MIN_POINTS + 1, nan_policy).for_core(
            "price" if kind == "price" else "path"
        )
        table, each = fitting.fit_rows(
            _backend.core.analyze, block, rows, run, (code, gaps), ANALYSIS_BYTES
        )
        for series, found in zip(rows.reshape(-1, rows.shape[-1]), each, strict=True):
            if found and 0 in found["findings"]:
                found["other_hurst"] = _hurst_as(series, found["other_kind"], gaps)
        figures.extend(each)
        return Fitted(table, rows)

    table, rows = in_blocks(fit, x, axis, nan_policy, run[0])
    batch = rows.shape[:-1]
    hurst, stderr, std, at_bound = fitting.fields(table[:, :4], rows)
    n: Any = np.array([found["n"] if found else 0 for found in figures], np.int64).reshape(batch)
    kinds: Any = np.array(
        [checks.KINDS[found["kind"]] if found else "" for found in figures], "U5"
    ).reshape(batch)
    return Analysis(
        hurst,
        stderr,
        std,
        n if batch else int(n),
        at_bound != 0,
        kinds if batch else str(kinds),
        _nested([_findings(found) for found in figures], batch),
        _rungs=fitting.rungs_of(table, rows),
        _figures=_nested(figures, batch),
        _labels=series_labels(x, axis),
    )


def _hurst_as(series: Doubles, kind: int, gaps: bool) -> float | None:
    hurst = float(_backend.core.analyze(series, (1, True), kind, gaps)[0][0, 0])
    return None if math.isnan(hurst) else hurst


def _findings(found: Figures | None) -> tuple[Finding, ...]:
    return tuple(
        Finding(c.code, f"{c.fact} {c.handling}", c.figures)
        for c in (advice.causes(found) if found else ())
    )


def _nested(items: list[Any], shape: tuple[int, ...]) -> Any:
    if not shape:
        return items[0]
    size = math.prod(shape[1:])
    return tuple(_nested(items[i * size : (i + 1) * size], shape[1:]) for i in range(shape[0]))
