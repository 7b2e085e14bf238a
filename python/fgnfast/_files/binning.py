"""Counts a bin. Times are whole nanoseconds: floating point puts packets in the wrong bin."""

from __future__ import annotations

import collections
import contextlib
import dataclasses
import math
import tempfile
from collections.abc import Iterable, Iterator
from typing import IO, Any

import numpy as np

from .._input import checks, memory
from .._types import Integers
from .._warnings import DataWarning, warn
from .._wording import option
from .packets import PacketFile, Piece

MAX_BINS = 2**28


def width_in_nanoseconds(width: Any, name: str = "width") -> int:
    seconds = checks.positive(width, name)
    if not 1e-9 <= seconds < 1e9:
        raise ValueError(f"{name} must be from 1e-9 to 1e9 seconds, got {seconds}")
    return round(seconds * 1e9)


def checked_bins(span: int, width: int) -> int:
    """The whole bins in a span of time."""
    if span // width > MAX_BINS or span >= 2**63:
        raise ValueError(
            f"bins of {width / 1e9:g} s over {span / 1e9:.6g} s would number {span // width:,}, "
            f"and the limit is {MAX_BINS:,}: choose wider bins, or check the times"
        )
    return span // width


def bins_in(duration: Any, width: int, name: str) -> int:
    seconds = min(checks.positive(duration, name), 1e20)
    bins = checked_bins(math.floor(seconds * 1e9 * (1 + 1e-12)), width)
    if bins == 0:
        raise ValueError(f"{name} is shorter than one bin")
    return bins


def totals(index: Integers, weights: Integers | None, bins: int) -> Integers:
    memory.require(16 * bins, f"{bins:,} bins")
    return np.bincount(index, weights, bins).astype(np.int64, copy=False)


def volumes_of(counts: Integers, sizes: Integers) -> Integers:
    """Bytes a bin, of packets in order of time. Those after the last bin are left out."""
    return totals(np.repeat(np.arange(counts.size), counts), sizes[: counts.sum()], counts.size)


@dataclasses.dataclass
class Binned:
    counts: Integers
    #: How many packets have each size, if that was asked for and the file says.
    sizes: collections.Counter[int]
    #: Bytes a bin, under the same condition.
    volumes: Integers | None


class Tick:
    """The step of the clock behind some times: what all their differences are multiples of."""

    def __init__(self, width: int) -> None:
        self._width, self._step, self._count = width, 0, 0
        self._first: int | None = None

    def add(self, times: Integers) -> None:
        self._count += times.size
        for start in range(0, times.size, 4096):
            if 0 < 10 * self._step <= self._width:
                return
            self._first = int(times[0]) if self._first is None else self._first
            self._step = math.gcd(
                self._step, int(np.gcd.reduce(times[start : start + 4096] - self._first))
            )

    def warn_if_coarse(self) -> None:
        is_coarse = 10 * self._step > self._width and self._width % self._step
        if self._count < 50 or not is_coarse:
            return
        effect = (
            "finer than the clock: most stay empty"
            if self._width < self._step
            else "no whole number of its ticks: they fill unevenly"
        )
        unit = (
            f"If the times are not in seconds, give {option('time_unit', 'ms')}, us or ns; otherwise choose"
            if self._step >= 10**9
            else "Choose"
        )
        warn(
            f"all times are multiples of {self._step / 1e9:g} s apart, so bins of "
            f"{self._width / 1e9:g} s are {effect}. {unit} bins of whole ticks",
            DataWarning,
        )


def bin_file(packets: PacketFile, width: int, by_bytes: bool) -> Binned:
    """Bins start at the earliest arrival. Memory grows with the bins, not with the packets."""
    with contextlib.ExitStack() as stack:
        # The earliest arrival is nearly always in the first piece. If not, all is read again:
        # from the file, or from notes on disk if the input is a pipe.
        notes = None if packets.rereadable else stack.enter_context(tempfile.TemporaryFile())
        counter, sizes, tick = _Counter(width), collections.Counter[int](), Tick(width)
        volumes = _Counter(width)
        for times, lengths in packets:
            tick.add(times)
            counter.add(times, lengths if by_bytes else None)
            if packets.wants_sizes and not by_bytes and lengths is not None:
                volumes.add(times, lengths)
                values, frequencies = np.unique(lengths, return_counts=True)
                sizes.update(dict(zip(values.tolist(), frequencies.tolist(), strict=True)))
            if notes:
                pairs = np.column_stack([times, times if lengths is None else lengths])
                notes.write(pairs.tobytes())
        if counter.earliest != counter.origin:
            again: Iterable[Piece] = _noted(notes) if notes else packets
            counter, volumes = _Counter(width, counter.earliest), _Counter(width, counter.earliest)
            for times, weights in again:
                counter.add(times, weights if by_bytes else None)
                if sizes:
                    volumes.add(times, weights)
    tick.warn_if_coarse()
    return Binned(counter.finish(), sizes, volumes.finish() if sizes else None)


def _noted(notes: IO[bytes]) -> Iterator[Piece]:
    notes.seek(0)
    while data := notes.read(2**20):
        pairs = np.frombuffer(data, np.int64)
        yield pairs[::2], pairs[1::2]


class _Counter:
    def __init__(self, width: int, origin: int | None = None) -> None:
        self.origin = self.earliest = self._latest = origin
        self._width = width
        self._counts: Integers = np.zeros(0, np.int64)
        self._waiting: list[Piece] = []
        self._waiting_packets, self._low, self._high = 0, MAX_BINS, 0

    def add(self, times: Integers, weights: Integers | None) -> None:
        first, last = int(times.min()), int(times.max())
        if self.origin is None or self.earliest is None or self._latest is None:
            self.origin = self.earliest = self._latest = first
        self.earliest, self._latest = min(self.earliest, first), max(self._latest, last)
        checked_bins(self._latest - self.earliest, self._width)
        if self.earliest < self.origin:
            return
        self._waiting.append(((times - self.origin) // self._width, weights))
        self._waiting_packets += times.size
        self._low = min(self._low, (first - self.origin) // self._width)
        self._high = max(self._high, (last - self.origin) // self._width + 1)
        # Packets wait while they take less room than their bins. So an absurd width is refused
        # before its bins are ever allocated.
        if self._waiting_packets >= self._high - self._low:
            self._flush()

    def finish(self) -> Integers:
        """Without the last, partial bin."""
        self._flush()
        return self._counts[: ((self._latest or 0) - (self.origin or 0)) // self._width]

    def _flush(self) -> None:
        if not self._waiting:
            return
        if self._high > self._counts.size:
            memory.require(12 * self._high, f"{self._high:,} bins")
            grown = np.zeros(self._high + self._high // 2, np.int64)
            grown[: self._counts.size] = self._counts
            self._counts = grown
        index = np.concatenate([piece[0] for piece in self._waiting]) - self._low
        weights = [piece[1] for piece in self._waiting if piece[1] is not None]
        self._counts[self._low : self._high] += totals(
            index, np.concatenate(weights) if weights else None, self._high - self._low
        )
        self._waiting, self._waiting_packets, self._low, self._high = [], 0, MAX_BINS, 0
