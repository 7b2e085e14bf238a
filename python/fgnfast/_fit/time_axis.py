"""The time of a fit: what its unit is, and where in it cycles and shifts lie."""

from __future__ import annotations

import datetime
from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np

from .._analysis.periods import amount_of, is_span
from .._input import covariates
from .._input.batch import Batch
from .._timeline import origins
from .._timeline.calendar import DAY, ONE_DAY, Times, elapsed
from .._types import Doubles
from .._wording import option

YEAR = 365.25


class TimeAxis(NamedTuple):
    #: Of each value, rising: dates, durations or numbers. None stands for 0, 1, 2, ...
    stamps: Times | None = None
    #: As the core takes it.
    schedule: Doubles | None = None
    #: That of the stamps, in which a date that names no zone is read.
    zone: Any = None

    @property
    def is_in_days(self) -> bool:
        return self.stamps is not None and self.stamps.dtype.kind in "Mm"

    @property
    def times(self) -> Doubles | None:
        """Since the first. Months count as equal, as they do in a monthly mean."""
        if self.stamps is None:
            return None
        times = elapsed(self.stamps)
        if self.schedule is None or self.stamps.dtype.kind != "M" or times.size < 2:
            return times
        month, steps = YEAR / 12, np.diff(times) / np.diff(self.schedule)
        even = month * round(steps.mean() / month)
        is_monthly = even and np.ptp(steps) > 0.5 and np.all(abs(steps - even) < 3)
        return even * self.schedule if is_monthly else times

    def period(self, given: Any) -> float:
        amount, is_time = amount_of(given)
        if is_time and not self.is_in_days:
            raise ValueError(f"x has no dates, so a cycle's period must be a number, got {given!r}")
        return amount / DAY if is_time else amount

    def moment(self, given: Any) -> float:
        """Its place among `times`."""
        since = self._since(given)
        if self.stamps is None or self.schedule is None:
            return since
        return float(
            np.interp(since, elapsed(self.stamps), np.asarray(self.times), -np.inf, np.inf)
        )

    def _since(self, given: Any) -> float:
        """A span counts from the first time too, unless the times are durations."""
        origin = 0 if self.stamps is None else self.stamps[0]
        kind = np.asarray(origin).dtype.kind
        if kind == "M" and is_span(given):
            return self.period(given)
        time = self._as_time(given, kind)
        if time is None or time != time:
            wanted = {"M": "a date such as '2024-01-31'", "m": "a duration"}.get(kind, "a number")
            raise ValueError(f"a shift must be {wanted}, as the times of x are, got {given!r}")
        return float((time - origin) / ONE_DAY if kind in "Mm" else np.longdouble(time) - origin)

    def _as_time(self, given: Any, kind: str) -> Any:
        if kind not in "Mm":
            try:
                return np.longdouble(given)
            except (TypeError, ValueError):
                return None
        if kind == "m" and is_span(given):
            return np.timedelta64(round(self.period(given) * DAY * 1e9), "ns")
        found = origins.parsed(np.array([given] * 2, object if hasattr(given, "year") else None))
        if found.ambiguous.size:
            raise ValueError(f"the shift {given!r} is ambiguous: write it as year-month-day")
        if found.times is None or found.times.dtype.kind != kind:
            return None
        if self.zone is None or origins.has_zone(given):
            return found.times[0]
        wall_clock = found.times[0].astype("M8[us]").item()
        return found.times[0] - np.timedelta64(self.zone.utcoffset(wall_clock))

    def in_words(self, row: int) -> str:
        """The time of a row, as a shift would be given."""
        if self.stamps is None or not self.is_in_days:
            return str(row) if self.stamps is None else str(self.stamps[row]).removesuffix(".0")
        stamp = self.stamps[row]
        if stamp.dtype.kind == "m":
            return f"{stamp / np.timedelta64(1, 's'):.15g}s"
        if self.zone is not None:
            utc = stamp.astype("M8[us]").item().replace(tzinfo=datetime.timezone.utc)
            stamp = stamp + np.timedelta64(utc.astimezone(self.zone).utcoffset())
        return str(np.datetime_as_string(stamp, "auto"))


def time_axis_of(batch: Batch, times: Any) -> tuple[Batch, TimeAxis]:
    """The batch from its oldest value on. Labels are its times if they rise."""
    if times is not None:
        batch, stamps = covariates.at_times(batch, times)
        return batch, TimeAxis(stamps, None, origins.zone_of(times))
    timeline, labels = batch.timeline, batch.labels
    if timeline is None:
        is_range = getattr(labels, "step", 0) > 0 and (labels.start, labels.step) != (0, 1)
        return batch, TimeAxis(np.asarray(labels) if is_range else None)
    if not timeline.is_turned_round:
        batch.warn_of_order("")
    if (rising := timeline.rising_times()) is None:
        if timeline.times.dtype.kind in "Mm":
            raise ValueError(
                "each value needs a time of its own, in order, but those of x repeat, go back or "
                f"are missing. {option('times')} sorts the rows by them"
            )
        return batch, TimeAxis()
    return batch, TimeAxis(rising, timeline.places(), origins.zone_of(labels))


def one_or_more(given: Any) -> list[Any]:
    is_many = isinstance(given, Iterable) and not isinstance(given, (str, bytes))
    return [] if given is None else list(given) if is_many else [given]
