"""Whether a rolling estimate wanders more than it would with a constant H."""

from __future__ import annotations

import dataclasses
import functools
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .. import _backend
from .._arguments import limits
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
_PILOTS = 48
_WINDOWS_A_PILOT = 6
_MOST_LOOKS_BETWEEN = 32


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
    size = windows.size - (windows.kind != "noise")
    skip = max(
        1, min(size // (_LOOKS_A_WINDOW * windows.step), int(usable.sum()) // _LOOKS_A_WINDOW)
    )
    coarse = Windows(size, skip * windows.step, "noise", windows.estimator)
    seen = np.logical_or.reduceat(usable, np.arange(0, usable.size, skip))
    # Rounded far inside its error, so that like series share their simulations.
    rounded = _backend.core.hurst_to_simulate(centre)
    hurst, shortfall = _calibrate(coarse, skip, noise.size, rounded, workers)
    if diagnosis.of_codes("volatility"):
        reaches = _simulate(coarse, noise.size, hurst, workers, seen, _local_spread(noise))
    elif seen.all():
        reaches = _simulate_plain(coarse, noise.size, hurst, workers)
    else:
        reaches = _simulate(coarse, noise.size, hurst, workers, seen)
    simulated = reaches + shortfall
    statistic, reach = (
        float(np.abs(curve[usable] - centre).max()),
        float(simulated[-(_SIMULATIONS + 1) // 20]),
    )
    pvalue = (1 + int(np.count_nonzero(simulated >= statistic))) / (1 + _SIMULATIONS)
    return ConstancyTest(
        statistic, pvalue, centre, (max(0.0, centre - reach), min(1.0, centre + reach))
    )


def _reaches(curves: Doubles) -> Doubles:
    farthest: Doubles = np.nanmax(np.abs(curves - np.nanmean(curves, 1, keepdims=True)), 1)
    return farthest


def _simulate(
    coarse: Windows, n: int, hurst: float, workers: int, seen: Any = slice(None), spread: Any = 1.0
) -> Doubles:
    reaches = [
        _reaches(coarse.estimate(paths * spread, "propagate", workers).hurst[:, seen])
        for paths in _paths(n, hurst, _SIMULATIONS)
    ]
    return np.sort(np.concatenate(reaches))


_simulate_plain = functools.lru_cache(maxsize=256)(_simulate)


@functools.lru_cache(maxsize=256)
def _calibrate(
    coarse: Windows, skip: int, n: int, centre: float, workers: int
) -> tuple[float, float]:
    """The H whose curves have this centre, and how much of their reach coarse steps miss.

    Both are measured on short series, since they depend on the estimator and on H.
    """
    between = min(skip, _MOST_LOOKS_BETWEEN)
    fine = dataclasses.replace(coarse, step=round(coarse.step / between))
    length = min(n, max(_WINDOWS_A_PILOT * coarse.size, coarse.size + 2 * coarse.step))
    curves = np.concatenate(
        [
            fine.estimate(paths, "propagate", workers).hurst
            for paths in _paths(length, centre, _PILOTS)
        ]
    )
    shortfall = float(np.mean(_reaches(curves) - _reaches(curves[:, ::between])))
    if skip > between:  # what is missed grows as the root of the step (Siegmund 1979)
        shortfall *= (1 - skip**-0.5) / (1 - between**-0.5)
    return min(
        max(2 * centre - float(curves.mean()), limits.MIN_HURST), limits.MAX_HURST
    ), shortfall


def _paths(n: int, hurst: float, count: int) -> Iterator[Any]:
    # With one seed for every H, its luck would shift all p-values the same way.
    seed, at_once = _SEED + round(500 * hurst), max(1, 2**20 // n)
    for first in range(0, count, at_once):
        yield fgn(
            n, hurst, method="exact", paths=min(at_once, count - first), first=first, rng=seed
        )


def _local_spread(noise: Doubles) -> Doubles:
    """Bursts of volatility make H wander, so the simulated series get the same ones."""
    sizes = np.abs(np.nan_to_num(noise - np.nanmean(noise), posinf=0, neginf=0))
    spread: Doubles = (
        np.sqrt(np.convolve((sizes / sizes.max()) ** 2, np.hanning(27), "same")) + 1e-9
    )
    return spread
