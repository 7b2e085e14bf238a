"""A new order of a trace's bins, in which they have the spectrum that they had before.

Random phases give new traffic with the measured spectrum; ranks then give it the measured bins.
Each step spoils the other a little, so they take turns (Schreiber and Schmitz 1996). Packets and
bytes share their phases, which keeps the dependence between them. All of it decides seeded output.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._fitting import Method, Policy, fit
from .._input import memory
from .._input.batch import read
from .._types import Integers
from ._shared import Purpose, Uniforms

_ROUNDS = 10
# Bins whose packets differ by less than this many standard deviations may swap to suit the bytes.
_LIKE_COUNTS = 0.15
_LEVEL_FREQUENCIES = 16


def new_order(counts: Integers, volumes: Integers | None, bins: int, key: int) -> Integers:
    """For each of `bins` new bins, the measured one that it copies."""
    length = max(bins, counts.size)
    memory.require(200 * length, f"{length:.3g} bins")
    channels = [counts - counts.mean()]
    if volumes is not None:
        channels.append(volumes - counts * (volumes.sum() / counts.sum()))
    scaled = np.array(
        [
            channel / (channel.std() or 1)
            for channel in channels
            if channel is channels[0] or channel.std() > 1e-6
        ]
    )
    target = _carried_on(np.fft.rfft(scaled), counts, length)

    # Each bin is used equally often, and what is left over is spread across all counts.
    by_count = np.argsort(counts, kind="stable")
    pool = by_count[(2 * np.arange(length) + 1) * counts.size // (2 * length)]
    classes = np.floor(scaled[0, pool] / _LIKE_COUNTS).astype(np.int64)
    if len(scaled) > 1:
        pool = pool[np.lexsort((scaled[1, pool], classes))]

    turn = np.exp(2j * np.pi * Uniforms(key, Purpose.PHASES).draw(target.shape[1]))
    order = np.empty(length, np.int64)
    for _ in range(_ROUNDS):
        wanted = np.fft.irfft(target * turn, length).round(9)  # so that rounding breaks no tie
        places = np.argsort(wanted[0], kind="stable")
        order[places if len(scaled) == 1 else places[np.lexsort((wanted[1, places], classes))]] = (
            pool
        )
        turn = np.exp(1j * np.angle((np.fft.rfft(scaled[:, order]) * target.conj()).sum(axis=0)))
    # A trace starts with a packet.
    return np.roll(order, -int(np.argmax(counts[order] > 0)))[:bins]


def _carried_on(spectra: NDArray[Any], counts: Integers, length: int) -> NDArray[Any]:
    """At the frequencies of a longer series: the nearest that was measured, and a power law below."""
    if length == counts.size:
        return spectra
    place = np.arange(length // 2 + 1) * counts.size / length
    longer = spectra[:, np.clip(np.rint(place), 1, spectra.shape[1] - 1).astype(np.int64)]
    longer[:, 0] = 0
    slope, lowest = (
        0.5 - _coarse_hurst(counts),
        np.arange(1, min(_LEVEL_FREQUENCIES, spectra.shape[1])),
    )
    flat = spectra[:, lowest] / lowest**slope
    # By the median, so that a daily cycle does not pass for the level of the power law.
    sizes = np.abs(flat)
    level = np.median(sizes, axis=1, keepdims=True) / np.sqrt(np.log(2))
    below = np.flatnonzero((place > 0) & (place < 0.5))
    longer[:, below] = (level * np.exp(1j * np.angle(flat)))[:, below % lowest.size] * place[
        below
    ] ** slope
    return longer


def _coarse_hurst(counts: Integers) -> float:
    hurst = fit(Method("local_whittle", {}), read(counts), Policy(on_error="nan"))["hurst"]
    return min(0.95, round(float(np.nan_to_num(hurst, nan=0.5)), 2))
