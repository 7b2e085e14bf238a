"""A causal path a piece at a time, so that it need not fit in memory."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from .. import _backend
from .._types import Doubles

#: Above this length the pieces have the same bits as the whole path in float64.
LONG_PATH = 2**20
PIECE = 2**16


def noise_pieces(
    n: int, hurst: float, seed: int, path: int, mean: float = 0.0, std: float = 1.0
) -> Iterator[Doubles]:
    stream = _backend.core.Stream(hurst, seed, mean, std, path)
    for first in range(0, n, PIECE):
        piece = np.empty(min(PIECE, n - first))
        stream.read(piece)
        yield piece


def motion_pieces(n: int, hurst: float, seed: int, path: int) -> Iterator[Doubles]:
    total = 0.0
    yield np.zeros(1)
    for piece in noise_pieces(n, hurst, seed, path):
        piece[0] += total
        total = np.cumsum(piece, out=piece)[-1]
        yield piece * float(n) ** -hurst
