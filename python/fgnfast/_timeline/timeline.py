"""What a column of times says of the rows."""

from __future__ import annotations

import functools
from collections.abc import Callable, Iterator
from typing import Any, Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray

from .._types import Doubles, Integers
from . import digits
from .calendar import NO_ROWS, ONE_DAY, Times, as_days, elapsed
from .schedule import FEWEST_STEPS, Schedule, schedule_of, without_summer_time

#: Why a column is taken for times. A "guess", such as an age, does not say which way time runs. A
#: "label" is a guess at an index, which often just numbers the rows of a larger table.
Grounds: TypeAlias = Literal["asked", "sure", "guess", "label"]
Doubt: TypeAlias = Literal["stacked", "repeated", "disordered", "uneven", "absent", "untimed"]

_WORDS: dict[Doubt, str] = {
    "stacked": "{column} starts again at {at}, as if there were several series",
    "repeated": "{column} repeats {which}, at {at}, and every row counts",
    "disordered": "{column} is out of order at {at}, and the rows are not sorted",
    "uneven": "the times in {column} are uneven, but the values are taken as evenly spaced",
    "absent": "{column} has holes, which are closed up: {holes}",
    "untimed": "{at} has a value, but no time",
}
_MOST_REMEMBERED = 4096  # rows


class Timeline:
    """Its rows are counted from the oldest on: the last comes first if it `is_turned_round`."""

    def __init__(self, times: Times, grounds: Grounds = "sure") -> None:
        self.grounds, self.is_turned_round, self.runs_backwards = grounds, False, False
        #: The rows whose time is before that of the row above, and those whose time was seen before.
        self.falls = self.repeats = NO_ROWS
        #: The rows that come after a hole, and how many rows are absent there.
        self.holes = self.absent = NO_ROWS
        #: The rows with no time for which the schedule has no room, or the last as given.
        self.untimed = NO_ROWS
        steps = times[1:] - times[:-1]
        if steps.size and times[1] > times[0] and (steps == steps[0]).all():
            step = steps[0] / ONE_DAY if steps.dtype.kind == "m" else steps[0]
            self.times = times
            self.schedule: Schedule | None = Schedule(float(step), NO_ROWS)
            return
        known = times[times == times]
        falls, rises = np.sum(known[1:] < known[:-1]), np.sum(known[1:] > known[:-1])
        self.runs_backwards = bool(falls > 9 * rises)
        self.is_turned_round = self.runs_backwards and grounds in ("asked", "sure")
        self.times = times[::-1] if self.is_turned_round else times
        if times.size > 2 and times[-1] != times[-1] and times[-2] == times[-2]:
            self.untimed = np.array([0 if self.is_turned_round else times.size - 1])
        self._survey()

    @staticmethod
    def of(times: Times, grounds: Grounds = "sure") -> Timeline:
        """Short series often share their times, whose survey would cost more than an estimate."""
        if times.size > _MOST_REMEMBERED:
            return Timeline(times, grounds)
        return _remembered(times.tobytes(), times.dtype, grounds)

    def _survey(self) -> None:
        rows = np.flatnonzero(self.times == self.times)
        known, days = self.times[rows], None
        if known.dtype.kind == "M" and known.size > FEWEST_STEPS:
            known = without_summer_time(known)
            days = as_days(known)
        still_falls = self.runs_backwards and not self.is_turned_round
        at = -elapsed(known) if still_falls else elapsed(known)
        if known.dtype.kind in "iuf" and known.size and (unit := digits.units_a_day(known)):
            at, days = at / unit, None if still_falls else known / unit
        firsts, steps = np.arange(at.size), np.diff(at)
        if not np.all(steps > 0):
            firsts = np.unique(at, return_index=True)[1]
            self.falls, self.repeats = rows[1:][steps < 0], np.delete(rows, firsts)
            steps = np.diff(at[firsts])
        self.schedule = schedule_of(steps, None if days is None else days[firsts])
        if self.schedule and not self.falls.size and not self.is_stacked:
            # A row without a time stands for one that would be absent.
            untimed = np.diff(rows[firsts] - firsts)
            absent = (self.schedule.absent - untimed).clip(0)
            self.holes, self.absent = rows[firsts[1:]][absent > 0], absent[absent > 0]
            extra = rows[firsts[1:]][untimed > self.schedule.absent] - 1
            self.untimed = np.union1d(self.untimed, extra[self.times[extra] != self.times[extra]])

    @property
    def is_stacked(self) -> bool:
        """Whether so many times repeat that the rows are no single series."""
        return 4 * self.repeats.size > self.times.size

    @property
    def is_uneven(self) -> bool:
        return self.schedule is None and not self.falls.size

    @property
    def has_rests(self) -> bool:
        return self.schedule is not None and self.schedule.has_rests

    def spread(self) -> tuple[Integers, NDArray[np.bool_]]:
        """For each point of the schedule: its row, or the next one; and whether it is absent."""
        counts = np.ones(self.times.size, np.int64)
        counts[self.holes] += self.absent
        rows = np.repeat(np.arange(counts.size), counts)
        return rows, np.append(rows[1:] == rows[:-1], False)

    def with_absent_rows(self) -> Times:
        """Their times are spread evenly between their neighbours."""
        rows, is_absent = self.spread()
        times: Times = self.times[rows]
        known = np.flatnonzero(~is_absent & (times == times))
        since = times[known] - times[known[0]]
        between = np.interp(np.flatnonzero(is_absent), known, since.astype(float))
        times[is_absent] = times[known[0]] + between.astype(since.dtype)
        return times

    def rising_times(self) -> Times | None:
        """Without summer time. None unless every row has a time of its own, in order."""
        times = self.times
        if times.dtype.kind == "M" and times.size > FEWEST_STEPS and not np.isnat(times).any():
            times = without_summer_time(times)
        return times if np.all(times[1:] > times[:-1]) else None

    def places(self) -> Doubles | None:
        """Of each row on the schedule, if there is one."""
        steps = np.ones(self.times.size)
        steps[self.holes] += self.absent
        return None if self.schedule is None else steps.cumsum() - 1

    def holes_in_words(self, places: Callable[[Integers], str]) -> str:
        total = int(self.absent.sum(dtype=float))
        rows = "1 row is" if total == 1 else f"{total:,} rows are"
        return f"{rows} absent before {places(self.holes)}"

    def doubt_of_direction(self) -> str:
        """Positions that end at 0 are those of a series that its owner has turned round."""
        if self.is_turned_round or not self.runs_backwards or not self.times[-1] > 0:
            return ""
        ends = f"{self.times[0]:.15g} to {self.times[-1]:.15g}"
        return f"fall from {ends}, and the last row is taken as the newest. If they are years or other times"

    def doubts(
        self, column: str, given_places: Callable[[Integers], str], values: NDArray[Any] | None
    ) -> Iterator[tuple[Doubt, str]]:
        """What keeps the rows from being one even series. The places and values are of the rows as given."""
        is_label, times = self.grounds == "label", self.times
        values = values[::-1] if self.is_turned_round and values is not None else values

        def places(rows: Integers) -> str:
            return given_places(times.size - 1 - rows if self.is_turned_round else rows)

        def said(doubt: Doubt, rows: Integers = NO_ROWS, **more: str) -> tuple[Doubt, str]:
            at = places(rows) if rows.size else ""
            return doubt, _WORDS[doubt].format(column=column, at=at, **more)

        if self.falls.size and (is_label or self.is_stacked):
            yield from () if is_label else [said("stacked", self.falls)]
            return
        if self.repeats.size and not self._has_ties(values):
            which = "each of its times" if self.is_stacked else "some times"
            yield said("repeated", self.repeats, which=which)
        if self.falls.size and (falls := np.setdiff1d(self.falls, self.repeats)).size:
            yield said("disordered", falls)
        if self.is_uneven and not is_label:
            yield said("uneven")
        if self.holes.size:
            yield said("absent", holes=self.holes_in_words(places))
        rows = self.untimed
        if rows.size and (values is None or (rows := rows[values[rows] == values[rows]]).size):
            yield said("untimed", rows)

    def _has_ties(self, values: NDArray[Any] | None) -> bool:
        """Events may share a time, and months their year. But then their values differ."""
        are_years = self.times.dtype.kind in "iuf" and bool(np.all(np.abs(self.times - 1600) < 600))
        is_coarse = self.is_stacked and (are_years or self.grounds in ("guess", "label"))
        if values is None or not (self.is_uneven or is_coarse):
            return False
        return bool(np.mean(values[self.repeats] == values[self.repeats - 1]) < 0.95)


@functools.lru_cache(maxsize=16)
def _remembered(content: bytes, dtype: np.dtype[Any], grounds: Grounds) -> Timeline:
    return Timeline(np.frombuffer(content, dtype), grounds)


def sorted_rows(times: Times, groups: Integers | None = None) -> tuple[Integers, Integers]:
    """For times that were asked for: the rows in order, and each pair of them that has one time."""
    order = np.argsort(times, kind="stable") if groups is None else np.lexsort((times, groups))
    pairs = np.column_stack([order[:-1], order[1:]])
    pairs = pairs[times[order[1:]] == times[order[:-1]]]
    return order, pairs if groups is None else pairs[groups[pairs[:, 0]] == groups[pairs[:, 1]]]
