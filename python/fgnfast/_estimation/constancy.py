"""Whether a rolling estimate wanders more than it would with a constant H."""

from __future__ import annotations

import dataclasses
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._arguments.series import as_noise
from .._result import Result
from .._synthesis import fgn
from .._types import Doubles
from .._warnings import FitWarning, warn
from .diagnosis import diagnose
from .windows import Windows

_SIMULATIONS = 399
_SEED = 0xD1B54A32D192ED03  # any value that users are unlikely to pick for their data
_LOOKS_A_WINDOW = 8
_MOST_TO_DIAGNOSE = 2**18
# Seen at steps of size s, a random walk's maximum falls short by this times s (Siegmund 1979).
_OVERSHOOT = 0.5826


@dataclasses.dataclass(frozen=True, eq=False)
class ConstancyTest(Result):
    """A test of whether H stays the same throughout a series.

    Attributes
    ----------
    statistic : float
        The farthest that a window's H lies from `hurst`.
    pvalue : float
        The chance of as large a distance if H is constant; at least 0.0025.
    hurst : float
        The mean of the windows' estimates.
    band : tuple of float
        What the whole curve stays inside 95% of the time, if H is constant.
    """

    statistic: float
    pvalue: float
    hurst: float
    band: tuple[float, float]


def constancy_of(
    series: NDArray[Any], curve: Doubles, windows: Windows, workers: int
) -> ConstancyTest:
    """Against exact fGn, whose curves are seen at coarser steps and corrected for that."""
    usable = ~np.isnan(curve)
    if usable.sum() < 2:
        raise ValueError("the test needs at least two windows with an estimate")
    centre, noise = (
        float(curve[usable].mean()),
        as_noise(series, windows.kind, nan_policy="propagate"),
    )
    diagnosis = diagnose(series[:_MOST_TO_DIAGNOSE], windows.kind)
    # A real change of H looks like slow wander, so that is not named.
    trends = [cause for cause in diagnosis.of_codes("trend") if not cause.figures["wander"]]
    if causes := diagnosis.of_codes("ambiguous_kind", "outliers", "cycle") + trends:
        warn(
            f"{' '.join(cause.in_brief() for cause in causes)} That can pass for a change of H.",
            FitWarning,
        )
    spread = _local_spread(noise) if diagnosis.of_codes("volatility") else 1.0
    size = windows.size - (windows.kind != "noise")
    skip = max(
        1, min(size // (_LOOKS_A_WINDOW * windows.step), int(usable.sum()) // _LOOKS_A_WINDOW)
    )
    coarse = Windows(size, skip * windows.step, "noise", windows.estimator)
    seen = np.logical_or.reduceat(usable, np.arange(0, usable.size, skip))
    reaches, roughness = [], []
    for paths in _paths(noise.size, centre):
        curves = coarse.estimate(paths * spread, "propagate", workers).hurst
        roughness.append(np.nanmean(np.diff(curves) ** 2))
        reaches.append(
            np.nanmax(np.abs(curves[:, seen] - np.nanmean(curves[:, seen], 1, keepdims=True)), 1)
        )
    simulated = np.sort(np.concatenate(reaches)) + _OVERSHOOT * np.mean(roughness) ** 0.5 * (
        1 - skip**-0.5
    )
    statistic, reach = (
        float(np.abs(curve[usable] - centre).max()),
        float(simulated[-(_SIMULATIONS + 1) // 20]),
    )
    pvalue = (1 + int(np.count_nonzero(simulated >= statistic))) / (1 + _SIMULATIONS)
    return ConstancyTest(
        statistic, pvalue, centre, (max(0.0, centre - reach), min(1.0, centre + reach))
    )


def _paths(n: int, hurst: float) -> Iterator[Any]:
    at_once = max(1, 2**20 // n)
    for first in range(0, _SIMULATIONS, at_once):
        yield fgn(
            n,
            hurst,
            method="exact",
            paths=min(at_once, _SIMULATIONS - first),
            first=first,
            rng=_SEED,
        )


def _local_spread(noise: Doubles) -> Doubles:
    """Bursts of volatility make H wander, so the simulated series get the same ones."""
    sizes = np.abs(np.nan_to_num(noise - np.nanmean(noise), posinf=0, neginf=0))
    spread: Doubles = (
        np.sqrt(np.convolve((sizes / sizes.max()) ** 2, np.hanning(27), "same")) + 1e-9
    )
    return spread
