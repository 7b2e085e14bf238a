"""From the rows of a file to a series: its order, its holes and its missing values."""

from __future__ import annotations

import dataclasses
import re
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._input import calendar, memory
from .._types import Integers
from .._warnings import DataWarning, warn
from .._wording import either, option
from .columns import Columns
from .errors import FormatError
from .options import Request
from .reading import Reading

_CODE = re.compile(r"-9+(\.9+)?|9{3,}(\.9+)?|99\.9+|-?1e\+[23]\d|9\.969\d*e\+36|-32768|-32767")


def _warn(reading: Reading, message: str) -> None:
    warn(message if reading.group is None else f"group {reading.group!r}: {message}", DataWarning)


def with_marks_as_missing(reading: Reading, marks: tuple[str, ...]) -> Reading:
    """A number that marks a missing value does so however it is spelt."""
    numbers = [
        float(mark.replace(",", "."))
        for mark in marks
        if re.fullmatch(r"[+-]?([.,]?\d+[.,]?\d*(e[+-]?\d+)?|inf|infinity)", mark, re.IGNORECASE)
    ]
    if not numbers:
        return reading
    values = reading.values
    is_marked = np.isin(
        values, np.array(numbers, values.dtype if values.dtype.kind == "f" else float)
    )
    return dataclasses.replace(reading, values=np.where(is_marked, np.nan, values))


def refuse_infinite(reading: Reading) -> None:
    if reading.lines is not None and (where := np.flatnonzero(np.isinf(reading.values))).size:
        raise FormatError(
            f"{reading.places(where)}: {'a value is' if where.size == 1 else 'values are'} infinite. "
            f"If that marks a missing value, give {option('na', str(reading.values[where[0]]))}"
        )


def with_whole_numbers(reading: Reading) -> Reading:
    """A table's large integers come as long doubles, which have room for NaN."""
    values = reading.values
    is_whole = (
        reading.lines is not None
        and values.itemsize > 8
        and np.all((values % 1 == 0) & (abs(values) < 2**63))
    )
    return dataclasses.replace(reading, values=values.astype(np.int64)) if is_whole else reading


def warn_of_codes(reading: Reading) -> None:
    """Of an extreme value that repeats, or that looks like a code for "no reading"."""
    values = reading.values
    if values.size < 8 or values.ndim > 1 or values.dtype.kind not in "fiu":
        return
    for extreme in (np.fmin.reduce(values), np.fmax.reduce(values)):
        where = np.flatnonzero(values == extreme)
        text = f"{extreme:.10g}" if values.itemsize > 4 else f"{extreme:g}"
        if where.size < (1 if _CODE.fullmatch(text) else 2):
            continue
        rest = values[(values != extreme) & ~np.isnan(values)].astype(np.float64)
        if _stands_apart(float(extreme), rest, bool(_CODE.fullmatch(text)), where.size):
            times = "once" if where.size == 1 else f"{where.size:,} times"
            _warn(
                reading,
                f"{text} stands {times}, apart from all other values, at {reading.places(where)}. "
                f"If it marks a missing value, give {option('na', text)}",
            )


def _stands_apart(extreme: float, rest: NDArray[Any], is_code: bool, count: int) -> bool:
    if np.unique(rest[:1000]).size < 5:
        return False
    low, high = float(rest.min()), float(rest.max())
    if extreme == -1 and low >= 0 and not np.any(rest % 1):
        return True
    distance = max(low - extreme, extreme - high)
    return (
        distance > 0.2 * (high - low)
        if is_code
        else distance > high - low and 4 * count + 8 < rest.size
    )


def oldest_first(reading: Reading) -> Reading:
    if reading.times is None or not calendar.runs_backwards(reading.times):
        return reading
    return reading.picked(slice(None, None, -1), "the rows run newest first, and were turned round")


def by_time(reading: Reading) -> Reading:
    """For times that were asked for. Each value needs one of its own."""
    if (times := reading.times) is None:
        return reading
    for where in np.flatnonzero(np.isnan(times) & ~np.isnan(reading.values))[:1, None]:
        raise FormatError(f"{reading.places(where)}: the time is missing")
    order = np.argsort(times, kind="stable")[: np.count_nonzero(times == times)]
    for k in np.flatnonzero(np.diff(times[order]) == 0)[:1]:
        raise FormatError(
            f"{reading.places(order[k : k + 2])} have the same time. If they are of two series, "
            f"give {option('by')}"
        )
    return reading.picked(
        order, "the rows were sorted by their times" if np.any(np.diff(order) < 0) else None
    )


def without_spacers(reading: Reading) -> Reading:
    """An empty row is no missing value if the times around it leave no room for one."""
    if (
        reading.times is None
        or not (is_empty := np.isnan(reading.times) & np.isnan(reading.values)).any()
    ):
        return reading
    absent = np.append(_absent(reading.picked(~is_empty)), 0)
    is_spacer = is_empty & (absent[np.cumsum(~is_empty)] == 0)
    return reading.picked(~is_spacer) if not is_empty.all() else reading


def warn_of_unevenness(reading: Reading, columns: Columns, request: Request) -> None:
    if reading.times is None or request.missing == "drop" or not calendar.is_uneven(reading.times):
        return
    times = option("times", columns.time_key)
    remedy = either(
        f"With {times} and details=True, the reading has `times` for `mle` of a path",
        f"`fgnfast estimate --estimator mle --kind path {times}` uses them",
    )
    found = f"the times in column {columns.time_name} are uneven"
    if request.times is not None:
        raise FormatError(f"{found}, and this needs even ones. {remedy}")
    _warn(
        reading,
        f"{found}, but the values are taken as evenly spaced. {remedy}; "
        f"{option('missing', 'drop')} says that they do not matter",
    )


def warn_of_stacking(reading: Reading, columns: Columns) -> bool:
    if reading.times is None:
        return False
    backwards = calendar.runs_backwards(reading.times)
    restarts = calendar.restarts(-reading.times if backwards else reading.times)
    if restarts.size:
        sign = f"starts again at {reading.places(restarts)}"
    elif reading.has_dates and columns.others and calendar.repeats(reading.times):
        sign = "repeats each of its times"
    else:
        return False
    remedy = (
        f"Give {option('by')} with the column that tells them apart: {columns.others}"
        if columns.others
        else "Split the file"
    )
    _warn(
        reading, f"column {columns.time_name} {sign}, as if the table held several series. {remedy}"
    )
    return True


def warn_of_stray_rows(reading: Reading) -> None:
    times, values = reading.times, reading.values
    if times is None or times.size < 3 or np.isnan(times).all():
        return
    if (again := calendar.twice(times, values, reading.has_dates)).size:
        _warn(
            reading,
            f"times are repeated, at {reading.places(again)}. Each row counts: remove any that are there twice",
        )
    if np.isnan(times[-1]) and not np.isnan(values[-1]) and not np.isnan(times[-3:-1]).any():
        _warn(
            reading,
            f"{reading.places(np.array([-1]))} has a value, but no time. If it is a total, remove it",
        )


def warn_of_disorder(reading: Reading) -> None:
    if reading.times is None or not reading.has_dates:
        return
    falls = 1 + np.flatnonzero(np.diff(reading.times) < 0)
    if falls.size > max(2, reading.times.size / 10):
        _warn(
            reading,
            f"the dates are out of order, at {reading.places(falls)}. "
            "H depends on the order of the rows: sort them by date",
        )


def _absent(reading: Reading) -> Integers:
    times = np.asarray(reading.times)
    if not calendar.runs_backwards(times):
        return calendar.absent_rows(times, reading.has_dates)
    return np.append(0, calendar.absent_rows(times[::-1], reading.has_dates)[:0:-1])


def with_holes(reading: Reading, missing: str) -> Reading:
    """Under "gap", rows that the times show to be absent become NaN."""
    if reading.times is None or reading.lines is None or missing == "drop":
        return reading
    absent = _absent(reading)
    total = int(absent.sum(dtype=np.float64))
    if not total:
        return reading
    found = f"{total:,} {'row is' if total == 1 else 'rows are'} absent before {reading.places(np.flatnonzero(absent))}"
    if missing != "gap":
        _warn(
            reading,
            f"the times have holes: {found}. {option('missing', 'gap')} keeps every value at "
            f"its time, and {option('missing', 'drop')} closes up, as is done now",
        )
        return reading
    memory.require(64 * (total + absent.size), "filling the holes in the times")
    spread = reading.picked(
        np.repeat(np.arange(absent.size), absent + 1), f"{found}, taken for gaps"
    )
    is_absent = np.ones(spread.values.size, bool)
    present = np.cumsum(absent + 1) - 1
    is_absent[present] = False
    between = np.interp(np.arange(is_absent.size), present, reading.times)
    return dataclasses.replace(
        spread,
        values=np.where(is_absent, np.nan, spread.values),
        dates=None if spread.dates is None else np.where(is_absent, b"", spread.dates),
        times=np.where(is_absent, between, np.repeat(reading.times, absent + 1)),
    )


def trimmed(reading: Reading) -> Reading:
    """Missing values at either end shift nothing."""
    if (
        reading.values.ndim > 1
        or not np.isnan(reading.values[[0, -1]] if reading.values.size else 0).any()
    ):
        return reading
    present = np.flatnonzero(~np.isnan(reading.values))
    if not present.size:
        raise FormatError("every value is missing")
    ends = np.r_[: present[0], present[-1] + 1 : reading.values.size]
    note = (
        f"{ends.size:,} missing {'value' if ends.size == 1 else 'values'} "
        f"at the start or end left out ({reading.places(ends)})"
    )
    return reading.picked(slice(present[0], present[-1] + 1), note)


def with_missing(reading: Reading, missing: str) -> Reading:
    is_missing = np.isnan(reading.values)
    if missing == "gap" or not is_missing.any():
        return reading
    if reading.values.ndim > 1:
        raise FormatError(
            f"the array holds NaN, which in a batch can only be kept as gaps: give {option('missing', 'gap')}"
        )
    where = np.flatnonzero(is_missing)
    if missing == "drop":
        return reading.picked(
            ~is_missing,
            f"{where.size:,} missing {'value' if where.size == 1 else 'values'} dropped ({reading.places(where)})",
        )
    raise FormatError(
        f"{reading.places(where)}: {'a value is' if where.size == 1 else 'values are'} "
        f"missing. {option('missing', 'gap')} keeps "
        f"the others at their times, and {option('missing', 'drop')} closes up, as for market holidays"
    )


def logarithms(reading: Reading) -> Reading:
    for where in np.argwhere(reading.values <= 0)[:1]:
        raise FormatError(
            f"{reading.places(where[-1:])}: {reading.values[tuple(where)]:g} is not positive, so it has no logarithm"
        )
    return dataclasses.replace(reading, values=np.log(reading.values))
