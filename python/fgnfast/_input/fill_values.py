"""Numbers that stand for "no reading", such as -9999 or 1e20."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._types import Integers

CODE = re.compile(r"-9+(\.9+0*)?|9{3,}(\.9+0*)?|99\.9+0*|-?1e\+[23]\d|9\.969\d*e\+36|-32768|-32767")


def suspects(values: NDArray[Any], codes_only: bool = False) -> Iterator[tuple[str, Integers]]:
    """An extreme value that looks like such a code, or else repeats; and its flat places."""
    if values.size < 8 or values.dtype.kind not in "fiu":
        return
    for extreme in (np.fmin.reduce(values, axis=None), np.fmax.reduce(values, axis=None)):
        is_code = bool(CODE.fullmatch(f"{extreme:.10g}" if values.itemsize > 4 else f"{extreme:g}"))
        if not is_code and (codes_only or np.count_nonzero(values == extreme) < 2):
            continue
        where = np.flatnonzero(values == extreme)
        rest = values[(values != extreme) & ~np.isnan(values)].astype(np.float64)
        if _stands_apart(float(extreme), rest, is_code, where.size):
            yield str(extreme).removesuffix(".0"), where


def in_words(text: str, count: int, places: str) -> str:
    times = "once" if count == 1 else f"{count:,} times"
    return f"{text} stands {times}, apart from all other values, at {places}"


def _stands_apart(extreme: float, rest: NDArray[Any], is_code: bool, count: int) -> bool:
    if np.unique(rest[:1000]).size < 5:
        return False
    low, high = float(rest.min()), float(rest.max())
    if extreme == -1 and low >= 0 and not np.any(rest % 1):
        return True
    distance = max(low - extreme, extreme - high)
    if is_code:
        return distance > 0.2 * (high - low)
    return distance > high - low and 4 * count + 8 < rest.size
