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
from .analysis import Analysis, Finding, ScalingRange
from .diagnosis import analysis_method
from .periods import Period, in_points, step_of
from .spectrum_findings import Figures


def analyze(
    x: ArrayLike,
    *,
    kind: Kind | Literal["auto"] = "auto",
    periods: tuple[Period, Period] | None = None,
    axis: int | None = None,
    nan_policy: GapPolicy = "raise",
    on_error: OnError = None,
    workers: int = 1,
) -> Analysis:
    """Estimate H of real data, with an interval that allows for what else the series holds.

    It takes out outliers, cycles, trends and skew; fits rival spectra, which may have several
    ranges of periods; and gives the exponent of the longest range that can be measured. Whether
    the series is noise or a path, and its H, follow from that.

    Parameters
    ----------
    x : array_like
        One series or a batch of them, each of at least 17 points. A few hundred are needed to say
        much.
    kind : {"auto", "noise", "path", "price"}
        As in `whittle`. By default it is worked out for each series, and can be wrong for a short
        one or an exponent near 1. The finding "ambiguous_kind" says so whenever
        `Analysis.exponent_interval` holds 1. Give the kind if you know it.
    periods : tuple, optional
        The shortest and the longest period to measure; either may be None. The exponent is then
        the mean slope between them. They are in points, or, if `x` has times, spans of time: a
        timedelta, or text such as "20s", "5min", "2h", "3days" or "1year".
    axis : int, optional
        As in `whittle`, but a table without dates is read down its columns.
    nan_policy : {"raise", "propagate", "omit"}
        As in `mle`. With "omit", missing values at either end are no gap: the series is shorter.
    on_error, workers
        As in `whittle`.

    Returns
    -------
    Analysis

    See Also
    --------
    whittle : Much faster, for a series that is known to be fGn.
    rolling : H over time.
    pooled : One H from many short series.

    References
    ----------
    Whittle (1953): the likelihood by which spectra are fitted.

    Hou and Perron (2014): the spectrum of level shifts.

    Examples
    --------
    >>> import fgnfast, numpy
    >>> x = fgnfast.fgn(4096, 0.7, method="exact", rng=1) + numpy.sin(numpy.arange(4096) / 2)
    >>> analysis = fgnfast.analyze(x)
    >>> round(analysis.hurst, 1), [finding.code for finding in analysis.findings]
    (0.7, ['cycle'])
    """
    policy = Policy.of(workers, nan_policy, on_error, takes_gaps=True)
    batch = read(x, axis, gaps=policy.allows_nan, fills_holes=policy.nan == "omit")
    return analysis_of(batch, kind, periods, policy)


def analysis_of(batch: Batch, kind: str, periods: Any, policy: Policy) -> Analysis:
    code = checks.choice(kind, "kind", ("auto", *checks.KINDS)) - 1
    gaps, asked = policy.nan == "omit", in_points(periods, step_of(batch.times))
    fields = fit(analysis_method(None if code < 0 else code, gaps, asked), batch, policy)
    figures, shape = findings.figures_of(fields, batch), batch.values.shape[:-1]
    for which, found in zip(np.ndindex(shape), figures, strict=True):
        if found:
            found["is_asked"] = asked != (None, None)
        if found and 0 in found["findings"]:
            other = analysis_method(found["other_kind"], gaps, asked)
            found["other_hurst"] = _hurst_by(other, batch.one(which))
    kinds = np.array([checks.KINDS[found["kind"]] if found else "" for found in figures], "U5")
    shared = (
        "hurst",
        "stderr",
        "std",
        "at_bound",
        "exponent",
        "_profile_intervals",
        "_exponent_intervals",
    )
    own = {
        "n": fields["used"],
        "kind": kinds.reshape(shape) if shape else kinds.item(),
        "findings": _nested([_findings(found) for found in figures], shape),
        "beta": 2 * fields["exponent"] - 1,
        "d": fields["exponent"] - 0.5,
        "periods": _nested(
            [tuple(f["periods"].tolist()) if f else (math.nan,) * 2 for f in figures], shape
        ),
        "ranges": _nested([_ranges(found) for found in figures], shape),
        "_figures": _nested(figures, shape),
    }
    return Analysis._of({name: fields[name] for name in shared} | own, batch.axes)


def _hurst_by(method: Method, series: Batch) -> float | None:
    hurst = fit(method, series, Policy(1, "propagate", "nan"))["hurst"]
    return None if math.isnan(hurst) else float(hurst)


def _findings(found: Figures | None) -> tuple[Finding, ...]:
    return tuple(
        Finding(c.code, f"{c.fact} {c.handling}".rstrip(), c.figures)
        for c in (findings.causes(found) if found else ())
    )


def _ranges(found: Figures | None) -> tuple[ScalingRange, ...]:
    rows = found["ranges"].reshape(-1, 5).tolist() if found else []
    return tuple(ScalingRange((a, b), exponent, (low, high)) for a, b, exponent, low, high in rows)


def _nested(items: list[Any], shape: tuple[int, ...]) -> Any:
    if not shape:
        return items[0]
    size = math.prod(shape[1:])
    return tuple(_nested(items[i * size : (i + 1) * size], shape[1:]) for i in range(shape[0]))
