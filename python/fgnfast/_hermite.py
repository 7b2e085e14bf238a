"""How a function of Gaussian noise changes its correlations. Seeded values depend on it."""

from __future__ import annotations

import math

import numpy as np

from ._types import Doubles


def hermite_shares(values: Doubles, scores: Doubles, degrees: int) -> Doubles:
    """s such that a correlation r becomes the sum of s[k - 1] r**k, by Mehler's formula.

    `values` are the function's at evenly spaced normal `scores`. A constant changes nothing.
    """
    weights = np.exp(-scores * scores / 2) / np.exp(-scores * scores / 2).sum()
    centred = values - weights @ values
    variance = weights @ centred**2
    shares = np.zeros(degrees)
    if not variance > 1e-12:
        shares[0] = 1
        return shares
    previous, current = np.ones_like(scores), scores
    for degree in range(1, degrees + 1):
        shares[degree - 1] = (weights @ (centred * current)) ** 2 / variance
        following = (scores * current - math.sqrt(degree) * previous) / math.sqrt(degree + 1)
        previous, current = current, following
    return shares
