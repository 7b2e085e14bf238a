"""Distributions of counts, each as a rising function of one standard Gaussian.

Rounding and clipping at zero would shift the mean and the variance. So the parameters are solved
for which the whole numbers themselves have the moments that were asked for.
"""

from __future__ import annotations

import dataclasses
import functools
import math
from collections.abc import Callable
from statistics import NormalDist

import numpy as np

from .._types import Doubles, Integers

_REACH = 12.0
_GRID = np.linspace(-_REACH, _REACH, 24_001)
_LOG_TAIL = np.log([math.erfc(z / math.sqrt(2)) / 2 for z in _GRID])


def tail(z: Doubles) -> Doubles:
    """The chance that a standard Gaussian exceeds z."""
    return np.exp(np.interp(z, _GRID, _LOG_TAIL))


@dataclasses.dataclass(frozen=True)
class Rounded:
    """round(location + spread z), clipped at zero; or round(exp(location + spread z))."""

    logarithmic: bool
    location: float
    spread: float

    def __call__(self, z: Doubles) -> Integers:
        return np.rint(np.clip(self._unrounded(z), 0, 2.0**62)).astype(np.int64)

    def above(self, value: Doubles) -> Doubles:
        """The chance of exceeding values that lie between two counts."""
        with np.errstate(divide="ignore"):
            line = np.log(np.maximum(value, 0)) if self.logarithmic else value
        return np.where(value < 0, 1.0, tail((line - self.location) / self.spread))

    def moments(self) -> tuple[float, float]:
        """The mean and variance, as sums over the chances of exceeding each count."""
        coarse = self._unrounded(_GRID[::12])
        lowest = max(0.0, math.floor(coarse[0]))
        edges = lowest + np.arange(min(1000, max(2, math.ceil(coarse[-1] - lowest) + 2)))
        # Beyond a thousand counts, single ones do not matter, and the sum is an integral.
        edges = np.concatenate([edges, coarse[coarse > edges[-1]]])
        middles = (edges[1:] + edges[:-1]) / 2
        mass = np.diff(edges) * self.above(middles)
        excess = float(mass.sum())
        return lowest + excess, 2 * float(mass @ (middles - lowest)) - excess**2

    def _unrounded(self, z: Doubles) -> Doubles:
        line: Doubles = self.location + self.spread * z
        return np.exp(line) if self.logarithmic else line


@functools.lru_cache(maxsize=64)
def rounded(logarithmic: bool, mean: float, std: float) -> Rounded:
    """The member of the family with this mean, and the nearest to this standard deviation."""
    natural = math.sqrt(math.log1p((std / mean) ** 2)) if logarithmic else std
    one_count = math.log1p(1 / mean) if logarithmic else 1.0

    def with_the_mean(log_spread: float) -> Rounded:
        spread = math.exp(log_spread)
        centre = math.log(mean) if logarithmic else mean
        reach = _REACH * spread + (40 if logarithmic and mean < 2 else 2 * one_count)

        def at(location: float) -> Rounded:
            return Rounded(logarithmic, location, spread)

        return at(
            solve(
                lambda location: at(location).moments()[0] - mean,
                centre - reach,
                centre + reach,
                48,
            )
        )

    widest = min(5.0, 3 * natural + one_count) if logarithmic else 100 * (std + 1)
    narrowest = min(one_count, 1) / 100 + (natural / 2 if std > 10 and mean > 10 else 0)
    return with_the_mean(
        solve(
            lambda s: with_the_mean(s).moments()[1] - std**2,
            math.log(narrowest),
            math.log(widest),
            22,
        )
    )


def solve(rising: Callable[[float], float], low: float, high: float, halvings: int) -> float:
    """Where a rising function crosses zero, or the end that is nearer to that."""
    for _ in range(halvings):
        middle = (low + high) / 2
        low, high = (middle, high) if rising(middle) < 0 else (low, middle)
    return (low + high) / 2


class Empirical:
    """The values of a sample, each as often as it occurs there."""

    def __init__(self, sample: Integers) -> None:
        self._values, frequencies = np.unique(sample, return_counts=True)
        self._below = np.cumsum(frequencies) / sample.size
        self._thresholds = np.array([NormalDist().inv_cdf(share) for share in self._below[:-1]])

    def __call__(self, z: Doubles) -> Integers:
        return self._values[np.searchsorted(self._thresholds, z)]

    def above(self, value: Doubles) -> Doubles:
        """The chance of exceeding values that lie between two counts."""
        shares: Doubles = 1 - np.append(0, self._below)[np.searchsorted(self._values, value)]
        return shares
