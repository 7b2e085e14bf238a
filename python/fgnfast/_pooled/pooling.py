"""The sum of many series' exact likelihoods."""

from __future__ import annotations

import functools
from collections.abc import Hashable, Sequence
from typing import Any, Literal

import numpy as np

from .. import _backend
from .._fitting import Refusal
from .._input import checks, measurement, memory
from .._input.tracks import Points, Tracks, gather, in_order
from .._results import Estimate, ProfiledEstimate
from .._types import Kind, Point
from .._warnings import warn
from .estimate import PooledEstimate
from .findings import category_of, findings_of

_BYTES_A_VALUE, _BYTES_A_SERIES = 100, 1500
_CURVE = ("lag", "measured", "fitted", "pairs")


def pooled(
    series: Any,
    *,
    kind: Kind | None = None,
    by: Hashable | Sequence[Hashable] = None,
    times: Any = None,
    columns: Hashable | Sequence[Hashable] = None,
    measurement_error: bool | float = False,
    exposure: float = 0.0,
    scale: Literal["shared", "each"] = "shared",
    drift: bool = False,
    point: Point = "max",
    workers: int = 1,
) -> PooledEstimate:
    """Estimate one H from many series, such as particle tracks, by the sum of their likelihoods.

    Parameters
    ----------
    series : list, dict or table
        Arrays of shape ``(n,)`` or ``(n, axes)``, of any lengths from 3; NaN is a gap. Or a long
        table, with a row for each point. Without `by`, each column of a table is a series, as
        is each row of a 2-D array. The series must be independent.
    kind : {"noise", "path", "price"}, optional
        By default noise, which has a mean for each series; but a tracker's positions are a path.
    by, columns : name or list of names, optional
        The columns that tell the series apart, and those that hold their axes. The names that
        trackpy and TrackMate use, for these and for `times`, need not be given.
    times : name or list of arrays, optional
        Frames or other times, by which the points are sorted. Dates count in days.
    measurement_error : bool or float
        True fits white error on the values, the same for all. A number is its known standard
        deviation.
    exposure : float
        Each value of a path is its mean over this share of the shortest step, from 0 to 1.
    scale : {"shared", "each"}
        Whether all series have one standard deviation, or each its own.
    drift : bool
        Whether to fit one constant velocity to all paths.
    point, workers
        As in `mle`.

    Returns
    -------
    PooledEstimate

    Warns
    -----
    FitWarning
        If the series differ in H or in scale, or do not fit the model in another way.
    DataWarning
        Of series that were left out, as too short or immobile.

    See Also
    --------
    mle : The same likelihood for one series.
    analyze : For one long series.

    References
    ----------
    Patterson and Thompson (1971): the restricted likelihood.

    Savin and Doyle (2005): measurement error and exposure in particle tracks.

    Examples
    --------
    >>> import fgnfast
    >>> tracks = [fgnfast.fbm(15, 0.3, paths=2, rng=seed).T for seed in range(300)]
    >>> round(fgnfast.pooled(tracks, kind="path").msd_exponent, 1)
    0.6
    """
    options = settings(kind, measurement_error, exposure, scale, drift, point)
    estimate = estimate_of(gather(series, by, times, columns), options, checks.workers(workers))
    for finding in estimate.findings:
        warn(finding.text, category_of(finding))
    return estimate


def settings(
    kind: Any, measurement_error: Any, exposure: Any, scale: Any, drift: Any, point: Any
) -> dict[str, Any]:
    """Under the core's names."""
    return {
        **measurement.options(measurement_error, exposure, point),
        "kind": None if kind is None else checks.kind(kind),
        "own_scales": checks.choice(scale, "scale", ("shared", "each")),
        "drift": checks.flag(drift, "drift"),
    }


def estimate_of(points: Points, options: dict[str, Any], workers: int) -> PooledEstimate:
    tracks = in_order(points, keeps_levels=options["kind"] == checks.kind("price"))
    needed = _BYTES_A_VALUE * tracks.values.size + _BYTES_A_SERIES * tracks.points.size
    memory.require(needed, f"a pool of {tracks.values.size:,} values")
    if options["kind"] is None:
        options = options | {"kind": checks.kind("path" if tracks.are_positions else "noise")}
    if options["exposure"]:
        measurement.warn_of_short_step(options, tracks.steps()[0])
    fields = _fit(tracks, options, workers)
    kind, axes = checks.KINDS[options["kind"]], tracks.values.shape[1]
    noun = "track" if kind == "path" and axes > 1 else "series"
    for name in ("too_short", "immobile", "jumps"):
        fields[name] = tuple(tracks.labels[k] for k in fields[name])
    own = {"each": True, "pooled_error": fields["error_std"], "pooled_drift": fields["drift"]}
    fields["findings"] = findings_of(fields, options, noun)
    fields["_curve"] = np.array([fields.pop(f"msd_{part}") for part in _CURVE])
    fields["_words"] = (noun, axes, tracks.time_unit or ("frames" if noun == "track" else "points"))
    fields["_each"] = functools.partial(_each, tracks, options | own, workers)
    unasked = {
        "error_std": not (options["measurement_error"] or options["known_error"]),
        "drift": not options["drift"],
        "msd_exponent": kind == "noise",
        "diffusivity": kind == "noise",
    }
    fields |= {name: None for name in unasked if unasked[name]}
    del fields["used"], fields["too_short"], fields["jumps"]
    return PooledEstimate._of(fields | {"kind": kind})


def _each(tracks: Tracks, options: dict[str, Any], workers: int) -> Estimate:
    fields = _fit(tracks, options, workers)
    fields["n"] = fields.pop("used")
    return ProfiledEstimate._of(fields, ((None, tuple(tracks.labels)),))


def _fit(tracks: Tracks, options: dict[str, Any], workers: int) -> dict[str, Any]:
    layout = {"points": tracks.points * 1.0, "axes": tracks.values.shape[1], "times": tracks.times}
    try:
        return _backend.core.pool(options | layout, tracks.values, workers)
    except ValueError as error:
        refusal = Refusal.of(error)
        if refusal.row is None:
            raise
        raise ValueError(refusal.about(f"series {tracks.labels[refusal.row]!r}")) from None
