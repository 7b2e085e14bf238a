"""What the traffic functions share: checks of counts, and random numbers."""

from __future__ import annotations

import enum
from typing import Any

import numpy as np

from .._input import arrays
from .._input.batch import read_one
from .._types import Doubles, Integers


def amounts(values: Any, name: str) -> Doubles:
    """One finite value a bin, none negative, from the oldest on."""
    series = read_one(values, name=name)
    array = arrays.finite_doubles(series.given, name)
    for index in np.flatnonzero(array < 0)[:1]:
        raise ValueError(f"{name} must not be negative, but holds {array[index]} at index {index}")
    series.warn_of_order("the result starts at the oldest")
    return arrays.doubles(series.values, name)


def whole_amounts(values: Any, name: str) -> Integers:
    array = amounts(values, name)
    for index in np.flatnonzero((array != np.floor(array)) | (array > 2**53))[:1]:
        raise ValueError(
            f"{name} must hold whole numbers up to 2**53, but holds {array[index]} at index {index}"
        )
    return array.astype(np.int64)


class Purpose(enum.IntEnum):
    """Each use of a seed has its own random numbers. The values decide seeded output."""

    PLACEMENT = 1
    SPLITTING = 2
    SIZES = 3
    PHASES = 4


class Uniforms:
    """From a bit generator's raw words, which NumPy keeps the same in every release."""

    def __init__(self, key: int, purpose: Purpose) -> None:
        self._words = np.random.Philox(key=key + (int(purpose) << 64))

    def draw(self, count: int) -> Doubles:
        """Strictly between 0 and 1."""
        values: Doubles = ((self._words.random_raw(count) >> np.uint64(12)) + 0.5) / 2.0**52
        return values

    def gaussians(self, count: int) -> Doubles:
        values: Doubles = np.sqrt(-2 * np.log(self.draw(count))) * np.cos(
            2 * np.pi * self.draw(count)
        )
        return values


def draw_from(values: Integers, weights: Integers, count: int, key: int) -> Integers:
    """`count` independent picks among `values`, each as often as its weight says."""
    total = np.cumsum(weights)
    picks: Integers = values[
        np.searchsorted(total, Uniforms(key, Purpose.SIZES).draw(count) * total[-1])
    ]
    return picks
