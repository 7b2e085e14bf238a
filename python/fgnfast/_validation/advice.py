"""What a failed test suggests, in plain words."""

from __future__ import annotations

import math

import numpy as np

from .._types import Doubles
from .._wording import option
from .results import StationarityTest
from .statistic import unit_of


def on_spectrum(ratio: Doubles, n: int, is_farima: bool) -> str:
    """`ratio` is the periodogram over the fitted spectrum: exponential with mean 1 if it fits."""
    peak = int(np.argmax(ratio))
    # No exponential among so many is this large but once in a thousand.
    outstanding = math.log(ratio.size) + 7
    if peak < 3 and ratio[peak] > outstanding:
        return "The slowest waves are too strong: look for a trend, a level shift or a long cycle."
    nearby = np.median(ratio[max(0, peak - 25) : peak + 26]) / math.log(2)
    if ratio[peak] > outstanding * max(1, 1.5 * nearby):
        return f"The spectrum has a peak at a period of about {n / (peak + 1):.4g} points: remove that cycle."
    remedy = "another order" if is_farima else option("model", "farima")
    return (
        f"The spectrum has another shape, as with short-range dependence: "
        f"try coarser bins, {remedy}, or the local Whittle estimator."
    )


def on_normality(noise: Doubles) -> str:
    sample = noise[:: max(1, noise.size // 100_000)]
    scaled = noise / unit_of(noise)
    scaled -= scaled.mean()
    skew = np.mean(scaled * scaled * scaled) / scaled.std() ** 3
    if np.unique(sample).size <= min(30, sample.size // 4):
        return "The series takes few distinct values: try coarser bins."
    if skew > 0.2 and noise.min() >= 0:
        formula = "log(x)" if noise.min() > 0 else "log(1 + x)"
        return (
            f"The values are skewed to the right: try a log transform, {formula}, or coarser bins."
        )
    return "The values are not normal: look for outliers or changing variance in the Q-Q plot, or try coarser bins."


def on_stationarity(test: StationarityTest | None) -> str:
    if test is None:
        return "One half of the series is constant: cut off the idle part."
    return (
        f"H changes from {test.first.hurst:.2f} to {test.second.hurst:.2f} between the halves: "
        "look for a trend or a change of regime, and analyse the parts apart."
    )


def on_coarse_scales(statistic: float) -> str:
    cause = "a trend, or added noise" if statistic > 0 else "short-range dependence"
    return (
        f"H is {'higher' if statistic > 0 else 'lower'} at coarse scales than at fine ones, as with {cause}: "
        "try coarser bins, or the local Whittle estimator."
    )
