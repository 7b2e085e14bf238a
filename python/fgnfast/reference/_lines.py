"""The spectral lines that `analyze` takes for cycles."""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np

from .._types import Doubles, Integers


def _blocks(first: int, last: int, size_at: Callable[[int], int]) -> list[Integers]:
    blocks = []
    while first <= last:
        size = size_at(first)
        end = last + 1 if first + size + size // 2 > last else first + size
        blocks.append(np.arange(first, end))
        first = end
    return blocks


def _median(values: Doubles) -> float:
    return float(np.sort(values)[values.size // 2])


def find_lines(power: Doubles, n: int) -> list[int]:
    """The Fourier frequencies that stand out from a robust fit and from their neighbours."""
    last = n // 2
    if last < 16:
        return []
    blocks = _blocks(2, last, lambda first: max(6, first // 2))
    slope = np.polyfit(
        np.log([j.mean() for j in blocks]),
        np.log([_median(power[j]) for j in blocks]),
        1,
        w=np.sqrt([min(40, j.size) for j in blocks]),
    )[0]
    blocks = _blocks(1, last, lambda first: max(48, min(first // 3, last // 24)))
    knots = np.log([j.mean() for j in blocks])
    levels = np.log([_median(power[j] * j**-slope) / math.log(2) for j in blocks])
    lines = []
    for j in range(4, last + 1):
        level = math.exp(np.interp(math.log(j), knots, levels)) * j**slope
        ordinates = min(512, blocks[max(0, int(np.searchsorted(knots, math.log(j))) - 1)].size) / 2
        chance = 0.0025 * (1 / last + 1 / (j * math.log(last)))
        limit = level * ordinates * (chance ** (-1 / ordinates) - 1) * (2 if 2 * j == n else 1)
        beside = max(power[j - 1], power[j + 1] if j < last else 0)
        if power[j] < beside or (power[j] < limit and power[j] + beside < 1.3 * limit):
            continue
        around = np.array([k for k in range(max(1, j - 6), min(last, j + 6) + 1) if abs(k - j) > 1])
        as_trend = np.max(power[around] * (around / j) ** 2) if j <= 24 else 0
        if power[j] > max(6 * _median(power[around]), 3 * as_trend):
            lines.append(j)
    return sorted(lines, key=lambda j: -power[j])
