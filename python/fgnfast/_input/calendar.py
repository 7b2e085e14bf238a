"""What a column of times says of the rows: their direction, restarts, evenness and holes."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._types import Doubles, Integers
from .times import ONE_DAY

#: The most working days in a row that pass for a holiday.
_LONGEST_HOLIDAY = 5


def runs_backwards(times: Doubles) -> bool:
    steps = np.diff(times)
    return int(np.count_nonzero(steps < 0)) > max(2, 9 * int(np.count_nonzero(steps > 0)))


def restarts(times: Doubles) -> Integers:
    """The rows at which time goes back by more than the hour that a clock may be put back."""
    steps = np.diff(times)
    forwards = steps[steps > 0]
    if forwards.size < 0.5 * np.count_nonzero(steps):
        return np.empty(0, np.int64)  # no time at all
    with np.errstate(invalid="ignore"):
        return 1 + np.flatnonzero(
            -steps > 0.25 * (np.fmax.accumulate(times)[:-1] - np.fmin.accumulate(times)[:-1])
        )


def repeats(times: Doubles) -> bool:
    """Whether most times have several rows, as when series are interleaved."""
    steps = np.diff(times)
    return bool(np.count_nonzero(steps == 0) > 0.4 * steps.size and np.count_nonzero(steps) >= 8)


def twice(times: Doubles, values: NDArray[Any], are_days: bool) -> Integers:
    """The rows that repeat an earlier one's time, if that is rare. An hour may repeat when the
    clocks go back, so there the value must repeat too."""
    steps = np.diff(times)
    if np.all(steps > 0) or np.all(steps < 0):
        return np.empty(0, np.int64)
    order = np.argsort(times, kind="stable")
    is_again = np.diff(times[order]) == 0
    if is_again.mean() > 0.25 or is_uneven(np.unique(times)):
        return np.empty(0, np.int64)
    if are_days and np.nanmedian(np.abs(steps)) < 0.9:
        is_again &= np.diff(values[order]) == 0
    return np.sort(order[1:][is_again])


def is_uneven(times: Doubles) -> bool:
    """Whether they run one way, but keep no schedule: too few steps are the usual one or its multiples."""
    steps = np.diff(times[~np.isnan(times)])
    if steps.size > 2**15:  # enough to tell, and spread so that no cycle is favoured
        steps = steps[(np.arange(2**15) * 0.6180339887 % 1 * steps.size).astype(int)]
    if steps.size < 8 or np.sign(steps).sum() ** 2 < (0.9 * steps.size) ** 2:
        return False
    ratios = np.abs(steps) / np.median(np.abs(steps))
    is_off = (np.abs(ratios - np.rint(ratios).clip(1)) > 0.25) & (ratios < 4)  # nights are longer
    return bool(np.mean(is_off) > 0.1 or np.mean(np.abs(ratios - 1) < 0.11) < 0.5)


def _days(times: Doubles, is_daily: bool) -> NDArray[Any]:
    """Local midnight is the evening before in UTC, and moves by an hour with summer time."""
    times = np.nan_to_num(times, nan=np.nanmin(times))
    if not is_daily:
        return np.floor(times + 1e-9).astype(np.int64).astype("M8[D]")
    hour = np.angle(np.mean(np.exp(2j * np.pi * (times % 1)))) / (2 * np.pi)
    days: NDArray[Any] = np.rint(times - hour).astype(np.int64).astype("M8[D]")
    nearby = (days, days - ONE_DAY, days + ONE_DAY)
    return max(nearby, key=lambda own: np.count_nonzero(np.is_busday(own)))


def absent_rows(times: Doubles, are_days: bool) -> Integers:
    """How many rows are absent before each one. Weekends, holidays and nights are not counted."""
    steps = np.nan_to_num(np.diff(times))
    none = np.zeros(times.size, np.int64)
    typical = float(np.sort(steps)[steps.size // 2]) if steps.size >= 8 else 0
    if typical <= 0 or steps.min() < 0 or is_uneven(times):
        return none
    counted = steps / (30.44 if are_days and 27 < typical < 32 else typical)
    if are_days and typical < 1.1:
        days = _days(times, typical > 0.9)
        has_weekends = np.mean(~np.is_busday(days)) > 0.1
        elapsed = (
            np.diff(days).astype(np.int64) if has_weekends else np.busday_count(days[:-1], days[1:])
        )
        is_holiday = (elapsed <= _LONGEST_HOLIDAY + 1) & (not has_weekends)
        if typical > 0.9:
            counted = np.where(is_holiday | (steps == 0), 1, elapsed)
        elif np.mean(counted[np.diff(days).astype(bool)] > 1.5 if np.diff(days).any() else 0) > 0.8:
            counted = np.where(
                np.diff(days).astype(bool) & (is_holiday | (elapsed <= 1)), 1, counted
            )  # it rests at night
    return np.append(0, np.maximum(np.rint(np.minimum(counted, 1e15)) - 1, 0)).astype(np.int64)
