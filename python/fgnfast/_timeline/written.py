"""A whole column of written times: which reading of them is meant, and when midnight passes."""

from __future__ import annotations

import numpy as np

from .._types import Integers
from .calendar import DAY, NO_TIME, Times
from .spellings import AS_SHAPE, READINGS, Stamps, Texts, split

_CENTURY, _END_OF_2068 = 36_525 * DAY, 36_160 * DAY
_REACH_OF_NANOSECONDS = 9 * 10**9  # in seconds


class Clock:
    """Carries times of day on past midnight, or minutes past the hour, from piece to piece."""

    def __init__(self) -> None:
        self._last: Integers = np.empty(0, np.int64)
        self._turns = 0

    def seconds(self, stamps: Stamps, reading: int) -> Integers:
        """Cells that lack a date where most have one, or the reverse, get NO_TIME."""
        seconds = stamps.seconds[reading]
        is_known = seconds != NO_TIME
        if 2 * np.count_nonzero(stamps.has_date) >= np.count_nonzero(is_known):
            return np.where(stamps.has_date, seconds, NO_TIME)
        is_known &= ~stamps.has_date
        turn = 3600 if stamps.is_in_minutes or READINGS[reading] == "other" else DAY
        known = seconds[is_known]
        dial = np.concatenate([self._last if self._last.size else known[:1], known])
        steps, is_on_dial = np.diff(dial), (dial >= 0) & (dial < turn)
        # A long step forwards is a row from just before midnight that came a little late.
        passed = (2 * steps < -turn).astype(int) - (24 * steps > 22 * turn)
        turns = self._turns + np.cumsum(passed * (is_on_dial[1:] & is_on_dial[:-1]))
        self._last, self._turns = dial[-1:], turns[-1]
        carried = np.full(seconds.size, NO_TIME)
        carried[is_known] = dial[1:] + turn * turns
        return carried


def read(cells: Texts, reading: str | None) -> tuple[Times, Integers]:
    """The times; and if it stays open whether day or month comes first, the rows that this changes."""
    stamps = split(cells)
    options = _distinct_readings(stamps) if reading is None else [READINGS.index(reading)]
    each = [Clock().seconds(stamps, option) for option in options]
    if stamps.has_date.any() and _has_short_year(cells[stamps.has_date.argmax()]):
        each = list(map(_across_centuries, each))
    best, *rivals = _steadiest(each)
    is_open = bool(rivals) and options[rivals[0]] == READINGS.index("mdy")
    seconds = each[rivals[0] if is_open else best]
    is_known = seconds != NO_TIME
    times = seconds.view("M8[s]" if stamps.has_date[is_known].any() else "m8[s]")
    if stamps.nanoseconds.any():
        is_near = np.abs(seconds[is_known]).max(initial=0) < _REACH_OF_NANOSECONDS
        times = times + stamps.nanoseconds.view("m8[ns]").astype("m8[ns]" if is_near else "m8[us]")
    # Within one day the two orders come to the same.
    is_open = is_open and np.ptp((seconds - each[best])[is_known]) > 0
    return times, np.flatnonzero(seconds != each[best] if is_open else [])


def _has_short_year(cell: bytes) -> bool:
    return b"0000" not in cell.partition(b":")[0].translate(AS_SHAPE)


def _distinct_readings(stamps: Stamps) -> list[int]:
    first, *others = stamps.seconds
    return [0, *(k for k, own in enumerate(others, 1) if not np.array_equal(own, first))]


def _across_centuries(seconds: Integers) -> Integers:
    """Years of two digits run on across the point at which they change their century."""
    known = np.unwrap(seconds[seconds != NO_TIME], period=_CENTURY)
    carried = seconds.copy()
    carried[seconds != NO_TIME] = known - _CENTURY * (known.max(initial=0) > _END_OF_2068)
    return carried


def _steadiest(each: list[Integers]) -> list[int]:
    """The places of the readings under which the rows run one way and most evenly, in order."""
    lost = [int(np.count_nonzero(own == NO_TIME)) for own in each]
    # A typing error must not rule out the right reading.
    possible = [k for k, count in enumerate(lost) if count <= min(lost) + 1 + each[k].size // 100]
    if len(possible) == 1:
        return possible

    def faults(k: int) -> tuple[bool, int]:
        known = each[k][each[k] != NO_TIME]
        if known.size < 2:
            return False, lost[k]
        steps = np.diff(known)
        turns = bool(steps.min() < 0 < steps.max())
        steps = np.diff(np.sort(known)) if turns else np.abs(steps)
        usual = np.median(steps)
        # The slack is that of long weekends, and of months. A hole counts by its doublings.
        odd = steps[np.abs(steps - usual) > 4 * DAY + 0.1 * usual] / max(usual, DAY)
        return turns, lost[k] + int(np.log2(odd.clip(2)).round().sum())

    scores = {k: faults(k) for k in possible}
    return [k for k in possible if scores[k] == min(scores.values())]
