"""`analyze`, with one joint regression for the cleaning and a grid for every search over H."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .._types import Doubles, Kind
from ._cleaning import Cleaned, clean, spikes
from ._rival_spectra import HURSTS, TO_BELIEVE, BandPower, Rivals


class PlainAnalysis(NamedTuple):
    kind: Kind
    hurst: float
    #: The 95% interval.
    interval: tuple[float, float]
    outliers: list[int]
    periods: list[float]


def analyze(x: ArrayLike, *, kind: Kind | None = None) -> PlainAnalysis:
    """See `fgnfast.analyze`. For one series of up to 16,384 points, in which NaN marks a gap.

    H lies on a grid with a step of 0.002. Plain fGn keeps Whittle's profile here, where the core
    takes the exact one for a series that is short or has gaps.
    """
    values = np.asarray(x, dtype=np.float64)
    kind = kind or _choose_kind(values)
    noise = _cleaned(np.log(values) if kind == "price" else values, kind != "noise")
    data = BandPower(noise.values, noise, kind != "noise")
    seen = values[~np.isnan(values)]
    if kind == "noise" and np.all((seen >= 0) & (seen % 1 == 0)):
        data.is_counted = bool(
            0.5 < np.nanvar(Cleaned(values, noise.outliers).values) / seen.mean() < 10
        )
    rivals, halvings = Rivals(data), 0
    while data.end >= 2 * (48 + len(noise.shifts)):
        fits = rivals.misfit() <= (1.7 if halvings else 2.8)
        if halvings or not fits:
            data.weight = data.weight * (data.edges[:-1] < data.end // 2)
            rivals, halvings = Rivals(data), halvings + 1
        if fits:
            break
    hurst = float(HURSTS[rivals.cheapest(TO_BELIEVE)[1]])
    return PlainAnalysis(
        kind,
        hurst,
        rivals.interval(),
        sorted(noise.outliers),
        [values.size / turns for turns in noise.turns],
    )


def _cleaned(values: Doubles, is_path: bool) -> Cleaned:
    outliers = spikes(values).tolist()
    if not is_path:
        return clean(values, outliers)
    steps = np.diff(
        np.where(np.isin(np.arange(values.size), outliers), np.nan, values), prepend=np.nan
    )
    return clean(steps, outliers)


def _choose_kind(values: Doubles) -> Kind:
    are_prices = False
    if np.nanmin(values) > 0 and np.nanmax(values) > 1.001 * np.nanmin(values):
        logs = np.log(values)
        ratio = np.nanmean(abs(np.diff(values))) / np.nanmean(abs(np.diff(logs)))
        are_prices = math.log(ratio) > np.nanmean(logs[1:] + logs[:-1]) / 2
    if not _is_path(_cleaned(np.log(values) if are_prices else values, False)):
        return "noise"
    return "price" if are_prices else "path"


def _is_path(levels: Cleaned) -> bool:
    x = levels.values
    wandering = float(2 * np.nanvar(x) / np.nanvar(np.diff(x)))
    if not 1.7 <= wandering <= 200:
        return wandering > 200
    steps = np.diff(x, prepend=x[-1] if wandering < 10 else np.nan)
    as_noise, as_path = (
        Rivals(BandPower(x, levels, False)),
        Rivals(BandPower(steps - np.nanmean(steps), levels, True)),
    )
    favour = 3 * math.log2(wandering / 2.5)
    jacobian = 2 * float(as_noise.data.weight @ np.log(as_noise.data.gain))
    hardly_a_path = 20 * (HURSTS[as_path.cheapest(TO_BELIEVE)[1]] < 0.04)
    return bool(
        as_noise.least_within(0, 0.93, 0) + jacobian + min(favour, 0)
        > as_path.least_within(0.08, 1, max(favour, 0)) + hardly_a_path
    )
