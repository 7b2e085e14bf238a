"""What `analyze` takes out of a series in time. NaN marks a gap."""

from __future__ import annotations

import copy
import math
from statistics import NormalDist

import numpy as np
from numpy.typing import NDArray

from .._types import Doubles, Integers
from ._lines import find_lines


def periodogram_of(x: Doubles) -> Doubles:
    """From frequency 0 to Nyquist's, with zeros in the gaps."""
    power: Doubles = np.abs(np.fft.rfft(np.nan_to_num(x))) ** 2 / x.size
    return power


def _quantile(values: Doubles, share: float) -> float:
    return float(np.sort(values)[int(share * values.size)])


def _bulk(x: Doubles) -> tuple[float, float, float]:
    """The median, and the standard deviation as the middle half and the middle 95% show it."""
    values = x[~np.isnan(x)]
    centre = _quantile(values, 0.5)
    return (
        centre,
        _quantile(abs(values - centre), 0.5) / 0.6745,
        _quantile(abs(values - centre), 0.95) / 1.96,
    )


def _rare(count: float, freedom: float) -> float:
    return math.sqrt(freedom * math.expm1(NormalDist().inv_cdf(0.0005 / count) ** 2 / freedom))


def _outlier_limit(x: Doubles) -> float:
    _, inner, outer = _bulk(x)
    return _rare(x.size, 0.6 * x.size) * inner * max(1, outer / inner) ** 4 if inner else math.inf


def spikes(x: Doubles) -> Integers:
    """The indices of values that lie far outside the middle two of their four neighbours."""
    padded = np.concatenate([x[3:5], x, x[-5:-3]])
    neighbours = np.sort([padded[shift : shift + x.size] for shift in (0, 1, 3, 4)], axis=0)
    excess = np.where(np.isnan(neighbours[3]), np.nan, x - (neighbours[1] + neighbours[2]) / 2)
    is_spike = abs(excess) - (neighbours[2] - neighbours[1]) / 2 > _outlier_limit(excess)
    return 2 + np.flatnonzero(is_spike[2:-2])


def _distance_from_normal(x: Doubles) -> float:
    z = x[~np.isnan(x)]
    z = (z - z.mean()) / z.std()
    return float(z.size * (np.mean(z**3) ** 2 / 6 + (np.mean(z**4) - 3) ** 2 / 24))


def _normal_scores(x: Doubles) -> Doubles:
    seen, scores = ~np.isnan(x), x.copy()
    ordered = np.sort(x[seen])
    ranks = np.searchsorted(ordered, x[seen]) + np.searchsorted(ordered, x[seen], "right")
    scores[seen] = [NormalDist().inv_cdf(rank / (2 * ordered.size)) for rank in ranks]
    return scores


class Cleaned:
    """A series less its outliers, trend, level shifts and cycles, which are fitted together."""

    def __init__(self, given: Doubles, outliers: list[int], uses_ranks: bool = False) -> None:
        self.given, self.outliers, self.uses_ranks = given.copy(), list(outliers), uses_ranks
        self.given[self.outliers] = np.nan
        self.turns: list[float] = []
        self.shifts: list[int] = []
        self.is_curved = False
        self.search()

    def search(self) -> None:
        self._regress()
        for _ in range(4):
            power, before = (
                periodogram_of(self.values),
                (len(self.turns), len(self.shifts), len(self.outliers), self.is_curved),
            )
            for line in find_lines(power, self.values.size):
                if len(self.turns) < 32 and all(abs(turns - line) >= 0.6 for turns in self.turns):
                    self.turns.append(line)
                    self._tune(len(self.turns) - 1, 0.7)
            shifts = self._find_shifts()
            self.shifts = sorted(self.shifts + shifts)
            if not shifts and power.size >= 52:
                self.is_curved |= power[1] + power[2] > 7 * np.mean(power[4:13] * np.arange(4, 13))
            self._regress()
            if not self.uses_ranks:
                far = np.flatnonzero(
                    abs(self.values - _bulk(self.values)[0]) > _outlier_limit(self.values)
                )
                self.outliers += far.tolist()
                self.given[far] = np.nan
            if before == (len(self.turns), len(self.shifts), len(self.outliers), self.is_curved):
                break
            for which in range(len(self.turns)):
                self._tune(which, 0.1)
            self._regress()
        self._whiten()

    def _regress(self) -> float:
        n, seen = self.given.size, ~np.isnan(self.given)
        time = np.arange(n)
        columns: list[NDArray[np.floating]] = [
            np.linspace(-1, 1, n) ** power for power in range(5 if self.is_curved else 2)
        ]
        columns += [(time >= shift) * 1.0 for shift in self.shifts]
        columns += [
            wave(2 * np.pi * turns * time / n) for turns in self.turns for wave in (np.cos, np.sin)
        ]
        design = np.column_stack(columns)
        coefficients = np.linalg.lstsq(design[seen], self.given[seen], rcond=1e-8)[0]
        self.rise = 2 * coefficients[1 : 5 if self.is_curved else 2 : 2].sum()
        self.values: Doubles = self.given - design @ coefficients
        return float(np.nansum(self.values**2))

    def _tune(self, which: int, reach: float) -> None:
        def squares(turns: float) -> float:
            self.turns[which] = turns
            return self._regress()

        best, nyquist = self.turns[which], self.given.size / 2
        while reach > 1e-5 and best + 0.6 <= nyquist:
            best, reach = min(best + reach * np.linspace(-1, 1, 7), key=squares), reach / 3
        squares(nyquist if best + 0.6 > nyquist else best)

    def _find_shifts(self) -> list[int]:
        x, n = self.values, self.values.size
        window = min(32, n // 16)
        if window < 6:
            return []
        sums, counts = (
            np.convolve(part, np.ones(window), "valid") for part in (np.nan_to_num(x), ~np.isnan(x))
        )
        means = np.where(counts > 0.7 * window, sums / np.maximum(counts, 1), np.nan)
        contrast = np.full(n, np.nan)
        contrast[window:-window] = (means[window:] - means[:-window])[:-1]
        centre, inner, _ = _bulk(contrast)
        limit, height = (
            inner * _rare(8 * n / window, n / window),
            np.nan_to_num(abs(contrast - centre)),
        )
        rough = np.nan_to_num(abs(np.diff(x)))
        return [
            int(t)
            for t in np.flatnonzero(height > limit)
            if t - window + 1 + np.argmax(height[t - window + 1 : t + window]) == t
            and height[t] * rough.sum() / n
            > limit * rough[t - window : t + window - 1].sum() / (2 * window)
            and all(abs(t - other) >= window for other in self.shifts)
        ]

    def _whiten(self) -> None:
        filled = np.nan_to_num(self.values)
        n, lags = filled.size, np.arange(min(8, filled.size // 16) + 1)
        covariance = np.array([filled[lag:] @ filled[: n - lag] for lag in lags])
        weights = np.linalg.solve(covariance[abs(lags[1:, np.newaxis] - lags[1:])], covariance[1:])
        self.unpredictable = 1 - weights @ covariance[1:] / covariance[0]
        seen = np.convolve(~np.isnan(self.values), np.ones(3))[:n] == 3
        e = np.convolve(filled, [1, *-weights])[:n] * seen
        rates = 2 * 0.25 ** np.arange(6)
        z = np.convolve(e, np.append(0, np.exp(-np.outer(np.arange(1, n), rates)) @ rates))[:n][
            seen
        ]
        e = e[seen]
        self.volatility = max(1.0, float(np.mean(e**2 * z**2) / (np.mean(e**2) * np.mean(z**2))))
        self.distance = _distance_from_normal(e)
        self.is_normal = self.distance < 18 + 60 / math.sqrt(e.size)


def clean(x: Doubles, outliers: list[int]) -> Cleaned:
    """With ranks, if the series is not normal and they make it more predictable."""
    plain = Cleaned(x, outliers)
    if plain.is_normal:
        return plain
    distance = np.nan_to_num(abs(x - _bulk(x)[0]), nan=-1)
    farthest, beyond = np.delete(distance, plain.outliers).max(), []
    for t in sorted(plain.outliers, key=distance.__getitem__):
        if 0 <= distance[t] < 1.5 * farthest:
            farthest = max(farthest, distance[t])
        else:
            beyond.append(t)
    ranked = Cleaned(
        _normal_scores(np.where(np.isin(np.arange(x.size), beyond), np.nan, x)), beyond, True
    )
    if (
        plain.turns or plain.shifts or abs(plain.rise) > np.nanstd(plain.values)
    ) and not ranked.is_normal:
        later = copy.deepcopy(plain)
        later.given, later.uses_ranks = _normal_scores(plain.values), True
        later.search()
        ranked = min(ranked, later, key=lambda cleaned: cleaned.distance)
    by_chance = 12 / np.count_nonzero(~np.isnan(plain.values))
    return ranked if ranked.unpredictable < plain.unpredictable * (1 + by_chance) else plain
