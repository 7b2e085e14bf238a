"""From the rows of a file to a series: its order, its holes and its missing values."""

from __future__ import annotations

import dataclasses
import re

import numpy as np

from .._input import fill_values, memory
from .._timeline.calendar import as_datetimes, as_days
from .._timeline.timeline import Doubt, Timeline, sorted_rows
from .._types import Integers
from .._warnings import DataWarning, warn
from .._wording import either, option
from .columns import Columns
from .errors import FormatError
from .options import Request
from .reading import Reading

_NUMBER = re.compile(r"[+-]?([.,]?\d+[.,]?\d*(e[+-]?\d+)?|inf|infinity)", re.IGNORECASE)


def tidied(reading: Reading, columns: Columns, request: Request) -> Reading:
    if is_incomplete := not np.isfinite(reading.values).all():
        _refuse_infinite(reading)
    if request.bin is None:
        _warn_of_codes(reading)
    if request.times is not None:
        reading = _by_time(reading)
    if is_incomplete and reading.values.size:
        reading = reading if reading.times is None else _without_spacers(reading, columns)
        reading = reading if request.keeps_ends else _trimmed(reading)
    if reading.times is not None:
        reading = _in_time(reading, columns, request)
    if is_incomplete and request.missing != "gap":
        reading = _without_missing(reading, request.missing)
    return _logarithms(reading) if request.log else _with_whole_numbers(reading)


def _warn(reading: Reading, message: str) -> None:
    warn(message if reading.group is None else f"group {reading.group!r}: {message}", DataWarning)


def with_marks_as_missing(reading: Reading, marks: tuple[str, ...]) -> Reading:
    """A number that marks a missing value does so however it is spelt."""
    numbers = [float(mark.replace(",", ".")) for mark in filter(_NUMBER.fullmatch, marks)]
    if not numbers:
        return reading
    values = reading.values
    codes = np.array(numbers, values.dtype if values.dtype.kind == "f" else float)
    return dataclasses.replace(reading, values=np.where(np.isin(values, codes), np.nan, values))


def _refuse_infinite(reading: Reading) -> None:
    if reading.lines is not None and (where := np.flatnonzero(np.isinf(reading.values))).size:
        raise FormatError(
            f"{_values_at(reading, where)} infinite. "
            f"If that marks a missing value, give {option('na', str(reading.values[where[0]]))}"
        )


def _with_whole_numbers(reading: Reading) -> Reading:
    """A table's large integers come as long doubles, which have room for NaN."""
    values = reading.values
    is_wide = reading.lines is not None and values.itemsize > 8
    is_whole = is_wide and np.all((values % 1 == 0) & (abs(values) < 2**63))
    return dataclasses.replace(reading, values=values.astype(np.int64)) if is_whole else reading


def _warn_of_codes(reading: Reading) -> None:
    for text, where in fill_values.suspects(reading.values) if reading.values.ndim == 1 else ():
        found = fill_values.in_words(text, where.size, reading.places(where))
        _warn(reading, f"{found}. If it marks a missing value, give {option('na', text)}")


def _timeline_of(reading: Reading, columns: Columns) -> Timeline:
    times = np.asarray(reading.times)
    return Timeline.of(as_datetimes(times) if reading.has_dates else times, columns.grounds)


def _by_time(reading: Reading) -> Reading:
    """For times that were asked for. Each value needs one of its own."""
    times = np.asarray(reading.times)
    for where in np.flatnonzero(np.isnan(times) & ~np.isnan(reading.values))[:1, None]:
        raise FormatError(f"{reading.places(where)}: the time is missing")
    order, twice = sorted_rows(times)
    for pair in twice[:1]:
        raise FormatError(
            f"{reading.places(pair)} have the same time. If they are of two series, give {option('by')}"
        )
    order = order[: np.count_nonzero(times == times)]
    has_moved = np.any(np.diff(order) < 0)
    return reading.picked(order, "the rows were sorted by their times" if has_moved else None)


def _without_spacers(reading: Reading, columns: Columns) -> Reading:
    """An empty row is no missing value if the times around it leave no room for one."""
    is_empty = np.isnan(np.asarray(reading.times)) & np.isnan(reading.values)
    if is_empty.all() or not is_empty.any():
        return reading
    timeline = _timeline_of(reading.picked(~is_empty), columns)
    holes = timeline.times.size - timeline.holes if timeline.is_turned_round else timeline.holes
    return reading.picked(~is_empty | np.isin(np.cumsum(~is_empty), holes))


def _in_time(reading: Reading, columns: Columns, request: Request) -> Reading:
    """From the oldest row on. Under "gap", rows that the times show to be absent become NaN."""
    timeline, column = _timeline_of(reading, columns), f"column {columns.time_name}"
    is_asked = request.times is not None
    needs_even = not (request.uses_times and is_asked) and request.missing != "drop"
    needs_even &= not request.takes_any_times
    fills_holes = needs_even and request.missing == "gap"
    is_heeded = {"uneven": needs_even, "absent": needs_even and not fills_holes}
    for code, doubt in timeline.doubts(column, reading.places, reading.values):
        remedy = _remedy(code, columns)
        if code == "uneven" and needs_even and is_asked:
            raise FormatError(
                f"the times in {column} are uneven, and this needs even ones. {remedy}"
            )
        if is_heeded.get(code, True):
            _warn(reading, f"{doubt}. {remedy}")
    if request.keeps_ends and (doubt := timeline.doubt_of_direction()):
        _warn(reading, f"the numbers in {column} {doubt}, give {option('times', columns.time_key)}")
    if timeline.is_turned_round:
        note = "the rows run newest first, and were turned round"
        reading = reading.picked(slice(None, None, -1), note)
    if fills_holes and timeline.holes.size:
        reading = _with_gaps(reading, timeline)
    is_dropped = columns.is_guess and not request.takes_any_times
    return dataclasses.replace(reading, times=None, dates=None) if is_dropped else reading


def _with_gaps(reading: Reading, timeline: Timeline) -> Reading:
    memory.require(64 * timeline.absent.sum(dtype=float), "filling the holes in the times")
    (rows, is_absent), times = timeline.spread(), timeline.with_absent_rows()
    own = reading.picked(rows, f"{timeline.holes_in_words(reading.places)}, taken for gaps")
    between = as_days(times) if own.has_dates else times
    return dataclasses.replace(
        own,
        values=np.where(is_absent, np.nan, own.values),
        dates=np.where(is_absent, b"", np.asarray(own.dates)),
        times=np.where(is_absent, between, np.asarray(own.times)),
    )


def _remedy(code: Doubt, columns: Columns) -> str:
    times, drop = option("times", columns.time_key), option("missing", "drop")
    by = f"give {option('by')} with the column that tells them apart: {columns.others}"
    by = by if columns.others else "split the file"
    with_mle = either(
        f"With {times} and details=True, the reading has `times` for `mle` of a path",
        f"`fgnfast estimate --estimator mle --kind path {times}` uses them",
    )
    return {
        "stacked": f"If there are, {by}",
        "repeated": f"Remove any that are there twice. If they are of several series, {by}",
        "disordered": f"{times} sorts them",
        "uneven": f"{with_mle}; {drop} says that they do not matter",
        "absent": f"{option('missing', 'gap')} keeps every value at its time, and {drop} says that they do not matter",
        "untimed": "If it is a total, remove it",
    }[code]


def _missing_values(rows: Integers) -> str:
    return f"{rows.size:,} missing {'value' if rows.size == 1 else 'values'}"


def _values_at(reading: Reading, rows: Integers) -> str:
    return f"{reading.places(rows)}: {'a value is' if rows.size == 1 else 'values are'}"


def _trimmed(reading: Reading) -> Reading:
    """Missing values at either end shift nothing."""
    if reading.values.ndim > 1 or not np.isnan(reading.values[[0, -1]]).any():
        return reading
    present = np.flatnonzero(~np.isnan(reading.values))
    if not present.size:
        raise FormatError("every value is missing")
    ends = np.r_[: present[0], present[-1] + 1 : reading.values.size]
    note = f"{_missing_values(ends)} at the start or end left out ({reading.places(ends)})"
    return reading.picked(slice(present[0], present[-1] + 1), note)


def _without_missing(reading: Reading, missing: str) -> Reading:
    if not (is_missing := np.isnan(reading.values)).any():
        return reading
    if reading.values.ndim > 1:
        raise FormatError(
            f"the array holds NaN, which in a batch can only be kept as gaps: give {option('missing', 'gap')}"
        )
    where = np.flatnonzero(is_missing)
    if missing == "drop":
        note = f"{_missing_values(where)} dropped ({reading.places(where)})"
        return reading.picked(~is_missing, note)
    raise FormatError(
        f"{_values_at(reading, where)} missing. {option('missing', 'gap')} keeps "
        f"the others at their times, and {option('missing', 'drop')} closes up, as for market holidays"
    )


def _logarithms(reading: Reading) -> Reading:
    for where in np.argwhere(reading.values <= 0)[:1]:
        raise FormatError(
            f"{reading.places(where[-1:])}: {reading.values[tuple(where)]:g} is not positive, so it has no logarithm"
        )
    return dataclasses.replace(reading, values=np.log(reading.values))
