"""The curves in a fit's pictures."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import numpy as np

from .._timeline.calendar import DAY, as_days
from .._types import Doubles, Integers
from ..models import Model, White
from .time_axis import TimeAxis

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_POINTS = 40
#: A mean for the Allan deviation needs this share of its values.
_FULL_ENOUGH = 0.75


def _cells(record: dict[str, Any], axis: TimeAxis) -> tuple[Any, Integers, float]:
    """The rows that were used, the place of each on an even grid, and that grid's step."""
    used, times = np.flatnonzero(~np.isnan(record["residuals"])), axis.times
    if times is None:
        return used, used - used[0], 1.0
    if axis.schedule is not None:
        steps = np.diff(times) / np.diff(axis.schedule)
        places = axis.schedule[used] - axis.schedule[used[0]]
        return used, places.astype(np.int64), float(np.median(steps))
    span = times[used[-1]] - times[used[0]]
    step = max(float(np.median(np.diff(times))), span / (1e6 + 100 * used.size))
    return used, np.rint((times[used] - times[used[0]]) / step).astype(np.int64), step


def _terms(record: dict[str, Any], curve: Callable[[Model], Doubles]) -> dict[str, Doubles]:
    terms = Model._of(record["model"]).terms
    names = dict.fromkeys(name.partition(".")[0] for name in reversed(record["names"]))
    labelled = dict(zip([*names][len(terms) - 1 :: -1], terms, strict=True))
    if (errors := record["errors"]) is not None:
        labelled["known errors"] = White(math.sqrt(np.nanmean(errors**2)))
    return {name: curve(term) for name, term in labelled.items()}


def _in_own_unit(axis: TimeAxis, step: float) -> tuple[str, float]:
    if not axis.is_in_days:
        return "steps" if axis.stamps is None else "units of time", step
    return ("days", step) if step > 1 / 100 else ("s", step * DAY)


def spectrum(record: dict[str, Any], axis: TimeAxis, ax: Axes | None) -> Axes:
    """The residuals' periodogram, times the model's spectrum. The noise's own would leak through gaps."""
    from .._plots import fit

    used, cells, step = _cells(record, axis)
    placed = np.bincount(cells, record["residuals"][used])
    power = np.abs(np.fft.rfft(placed)[1:]) ** 2 / used.size
    starts = np.unique(np.geomspace(1, power.size + 1, _POINTS).astype(np.int64))[:-1] - 1
    counts = np.diff(starts, append=power.size)
    middles = (starts + (counts + 1) / 2) / placed.size
    smooth = np.unique(np.append(middles, np.geomspace(middles[0], 0.5, 600)))
    terms = _terms(record, lambda term: term.spectrum(2 * np.pi * smooth, step=step))
    whole = np.sum(list(terms.values()), axis=0)[np.searchsorted(smooth, middles)]
    measured = whole * np.add.reduceat(power, starts) / counts
    unit, size = _in_own_unit(axis, step)
    labels = ("Spectrum of the noise", f"period ({unit})", "power")
    return fit.terms((size / middles, measured), size / smooth, terms, labels, ax)


def allan(record: dict[str, Any], axis: TimeAxis, ax: Axes | None) -> Axes:
    """The overlapping Allan deviation of what the fitted curve leaves."""
    from .._plots import fit

    used, cells, step = _cells(record, axis)
    noise = (record["series"] - record["curve"])[used]
    sums, counts = (np.append(0, np.bincount(cells, own).cumsum()) for own in (noise, None))
    taus = np.unique(np.geomspace(1, sums.size / 4, _POINTS).astype(np.int64))
    measured = np.full(taus.size, np.nan)
    for k, tau in enumerate(taus):
        held = counts[tau:] - counts[:-tau]
        is_full = held >= _FULL_ENOUGH * min(tau, np.median(held[held > 0]))
        means = (sums[tau:] - sums[:-tau]) / np.maximum(held, 1)
        if (changes := (means[tau:] - means[:-tau])[is_full[tau:] & is_full[:-tau]]).size:
            measured[k] = math.sqrt(np.mean(changes**2) / 2)
    terms = _terms(record, lambda term: term.allan_deviation(taus, step=step))
    unit, size = _in_own_unit(axis, step)
    labels = ("Allan deviation of the noise", f"time averaged ({unit})", "Allan deviation")
    spans: Any = taus * size
    return fit.terms((spans, measured), spans, terms, labels, ax, power=2)


def series(record: dict[str, Any], axis: TimeAxis, ax: Axes | None) -> Axes:
    from .._plots import fit

    values, curve = (record[name] + record["offset"] for name in ("series", "curve"))
    times: Any = np.arange(values.size) if axis.stamps is None else axis.stamps
    is_duration = times.dtype.kind == "m"
    if record["wanders"]:  # its level is that at the start, from which the noise has strayed
        curve = curve + np.nanmean(values - curve)
    far = [*record["omitted"], *record["outliers"]]
    label = "time (days)" if is_duration else "time"
    return fit.curve(as_days(times) if is_duration else times, values, curve, far, label, ax)


KINDS = {"spectrum": spectrum, "allan": allan, "series": series}
