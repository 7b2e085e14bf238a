"""The schedule that times keep: a fixed step, which may be a month, and the rests of a working week."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from .._types import Doubles, Integers
from .calendar import ONE_DAY, Times, as_days

#: Fewer steps than this show neither a schedule nor its lack.
FEWEST_STEPS = 8
_ENOUGH_STEPS = 2**15
#: The most working days in a row that pass for a holiday.
_LONGEST_HOLIDAY = 5
#: A time of the week is a rest if it has under this share of the rows of the fullest one.
_RESTING = 0.2
#: In a shorter record only Saturday and Sunday rest, and only if they have no row.
_FEWEST_WEEKS = 3
_MOST_SLOTS_A_DAY = 48
# 1970 began on a Thursday. Some weekends start on Friday; a Wednesday that is absent is a gap.
_FRIDAY, _SATURDAY, _SUNDAY, _MONDAY = range(1, 5)


class Schedule(NamedTuple):
    #: In days, or in the numbers' own unit.
    step: float
    #: How many rows are absent within each step.
    absent: Integers
    #: It pauses for nights, weekends or holidays, and those are no gaps.
    has_rests: bool = False


def schedule_of(steps: Doubles, days: Doubles | None = None) -> Schedule | None:
    """From the steps between times that rise, and those times if they are dates. None if uneven.

    Months, and years with decimals, pass for a fixed step: they stray from it by under a quarter.
    """
    if steps.size < FEWEST_STEPS:
        return Schedule(float(np.median(steps)) if steps.size else 1, np.zeros(steps.size, int))
    few = steps
    if steps.size > _ENOUGH_STEPS:  # spread by the golden ratio, so that no cycle is favoured
        few = steps[(np.arange(_ENOUGH_STEPS) * 0.6180339887 % 1 * steps.size).astype(int)]
    ratios = few / np.sort(few)[(few.size - 1) // 2]
    is_off = (np.abs(ratios - np.rint(ratios).clip(1)) > 0.25) & (ratios < 4)  # nights are longer
    if np.mean(is_off) > 0.1 or np.mean(np.abs(ratios - 1) < 0.11) < 0.5:
        return None
    step = float(np.mean(few[np.abs(ratios - 1) <= 0.25]))
    plain = Schedule(step, (np.rint(steps / step).clip(1, 1e15) - 1).astype(np.int64))
    if days is None or step >= 1.1 or not plain.absent.any():
        return plain
    return _with_rests(plain, days)


def _with_rests(plain: Schedule, days: Doubles) -> Schedule:
    """A hole that holds a time of the day or of the week at which there is hardly ever a row."""
    per_day = int(np.clip(1 / plain.step + 0.1, 1, _MOST_SLOTS_A_DAY))
    # Slots are centred on the rows: local midnight is not that of UTC, and moves with summer time.
    centre = np.angle(np.mean(np.exp(2j * np.pi * (days[:4096] * per_day % 1)))) / (2 * np.pi)
    slots = np.rint(days * per_day - centre).astype(np.int64)
    rows = np.bincount(slots % (7 * per_day), minlength=7 * per_day).reshape(7, per_day)
    span, by_hour = days[-1] - days[0], rows.sum(axis=0)
    is_open = np.ones(rows.shape, bool)
    is_open[_SATURDAY:_MONDAY] = rows[_SATURDAY:_MONDAY].any()
    if span >= 7 * _FEWEST_WEEKS:
        is_open[_FRIDAY:_MONDAY] = rows[_FRIDAY:_MONDAY] >= _RESTING * rows.max()
    if span >= 2 or not by_hour[0]:
        is_open &= by_hour >= _RESTING * by_hour.max()
    holes = np.flatnonzero(plain.absent)
    ends = np.stack([slots[holes], slots[holes + 1] - 1])
    passed = ends // is_open.size * is_open.sum() + np.cumsum(is_open)[ends % is_open.size]
    missed = passed[1] - passed[0]
    holds_rest = missed < ends[1] - ends[0]
    is_short = missed < (_LONGEST_HOLIDAY + 0.5) * is_open.sum(axis=1).max()
    # Rests that hold many rows are a stretch that was sampled at another rate.
    if not np.any(holds_rest & is_short) or rows[~is_open].sum() > _RESTING * rows.sum():
        return plain
    absent = plain.absent.copy()
    lost = np.where(is_short, 0, np.rint(missed / (per_day * plain.step)))
    absent[holes] = np.where(holds_rest | (per_day == 1), lost, absent[holes])
    return Schedule(plain.step, absent, True)


def without_summer_time(dates: Times) -> Times:
    """Local times that come with no offset skip an hour in spring, and repeat one in autumn."""
    hours = np.diff(dates) / np.timedelta64(1, "h")
    usual = np.median(hours[:1000])
    if not 0 < usual <= 1:
        return dates
    jumps = np.flatnonzero(np.abs(np.abs(hours - usual) - 1) < usual / 100)
    due = as_days(dates[jumps]) + usual / 24 + 1e-6  # what the clock would have shown next
    hour, yearday = due % 1 * 24, (dates[jumps] - dates[jumps].astype("M8[Y]")) / ONE_DAY
    is_in_season = (np.abs(yearday - 82) < 17) | (np.abs(yearday - 289) < 24)
    is_early_on_sunday = (due // 1 % 7 == _SUNDAY) & (np.abs(hour - 2.5) < 2.5)
    is_change = is_in_season & is_early_on_sunday & (hour % 1 < usual)
    is_back = hours[jumps] < usual
    if dates[-1] - dates[0] > 240 * ONE_DAY and not np.any(is_change & is_back):
        return dates  # it has passed an autumn, so its holes are holes
    change = np.zeros(dates.size, "m8[h]")
    change[jumps[is_change] + 1] = np.where(is_back[is_change], 1, -1)
    return np.asarray(dates + np.cumsum(change))
