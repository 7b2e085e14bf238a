"""H of a series that need not be pure fGn."""

from __future__ import annotations

import math
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from .._fitting import Method, Policy, fit
from .._input import checks
from .._input.batch import Batch, read
from .._types import GapPolicy, Kind, OnError
from . import findings
from .analysis import Analysis, Finding
from .diagnosis import analysis_method
from .findings import Figures


def analyze(
    x: ArrayLike,
    *,
    kind: Kind | Literal["auto"] = "auto",
    axis: int | None = None,
    nan_policy: GapPolicy = "raise",
    on_error: OnError = None,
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
        As in `whittle`, but a table without dates is read down its columns.
    nan_policy : {"raise", "propagate", "omit"}
        As in `mle`. Missing values at either end are no gap: the series is only shorter.
    on_error, workers
        As in `whittle`.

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
    policy = Policy.of(workers, nan_policy, on_error, takes_gaps=True)
    gaps = policy.nan == "omit"
    batch = read(x, axis, gaps=policy.allows_nan)
    fields = fit(analysis_method(None if code < 0 else code, gaps), batch, policy)
    figures, shape = findings.figures_of(fields, batch), batch.values.shape[:-1]
    for which, found in zip(np.ndindex(shape), figures, strict=True):
        if found and 0 in found["findings"]:
            other = analysis_method(found["other_kind"], gaps)
            found["other_hurst"] = _hurst_by(other, batch.one(which))
    kinds = np.array([checks.KINDS[found["kind"]] if found else "" for found in figures], "U5")
    shared = ("hurst", "stderr", "std", "at_bound", "_profile_intervals")
    own = {
        "n": fields["used"],
        "kind": kinds.reshape(shape) if shape else kinds.item(),
        "findings": _nested([_findings(found) for found in figures], shape),
        "_figures": _nested(figures, shape),
    }
    return Analysis._of({name: fields[name] for name in shared} | own, batch.axes)


def _hurst_by(method: Method, series: Batch) -> float | None:
    hurst = fit(method, series, Policy(1, "propagate", "nan"))["hurst"]
    return None if math.isnan(hurst) else float(hurst)


def _findings(found: Figures | None) -> tuple[Finding, ...]:
    return tuple(
        Finding(c.code, f"{c.fact} {c.handling}", c.figures)
        for c in (findings.causes(found) if found else ())
    )


def _nested(items: list[Any], shape: tuple[int, ...]) -> Any:
    if not shape:
        return items[0]
    size = math.prod(shape[1:])
    return tuple(_nested(items[i * size : (i + 1) * size], shape[1:]) for i in range(shape[0]))
