"""Results with a row for each point, as CSV."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Callable
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from .._files.cells import decoded
from .._files.reading import Reading
from .._files.target import replacing
from .._results import Result
from .._results.batch import visible
from .._timeline.calendar import as_datetimes
from .._timeline.future import following
from .._timeline.origins import has_zone
from .._timeline.spellings import parts_of
from .._types import Integers
from .jobs import Outcome, say

_Found = TypeVar("_Found", bound=Result)
_PIECE = 2**14
_FORMULA = re.compile(r"[=+\-@\t\r]")
_NUMBER = re.compile(r"[+-]?\d+([.,]\d*)?([eE][+-]?\d+)?")


def write(
    path: str,
    outcomes: list[Outcome[_Found]],
    columns_of: Callable[[_Found], tuple[Integers, dict[str, NDArray[Any]]]],
) -> None:
    """`columns_of` gives the point of the series that each row belongs to, and the rows' figures."""
    with replacing(path) as file:
        is_first, shown = True, visible if file.isatty() else str
        for outcome in outcomes:
            reading = outcome.reading
            if outcome.found is None:
                say("warning", f"group {reading.group!r} is not used: {outcome.error}")
                continue
            points, columns = columns_of(outcome.found)
            if is_first:
                file.write(_lines([[*_labels(reading, points[:0], shown), *columns]]))
                is_first = False
            for start in range(0, points.size, _PIECE):
                part = slice(start, start + _PIECE)
                figures = [
                    np.where(
                        np.isnan(values[part]), np.array(""), values[part].astype(object)
                    ).tolist()
                    for values in columns.values()
                ]
                file.write(
                    _lines(
                        zip(*_labels(reading, points[part], shown).values(), *figures, strict=True)
                    )
                )


def _labels(
    reading: Reading, points: Integers, shown: Callable[[str], str]
) -> dict[str, list[Any]]:
    labels: dict[str, list[Any]] = {}
    if reading.group is not None:
        labels["group"] = [_as_text(shown(reading.group))] * points.size
    labels["index"] = points.tolist()
    if (dates := reading.dates) is not None:
        cells = [decoded(dates[point]) if point < dates.size else "" for point in labels["index"]]
        if not all(cells):
            others = _times_without_rows(reading, points)
            cells = [own or other for own, other in zip(cells, others, strict=True)]
        labels["time"] = [_as_text(shown(cell)) for cell in cells]
    return labels


def _times_without_rows(reading: Reading, points: Integers) -> list[str]:
    """Of absent rows and of the future. Dates are spelt as in ISO 8601."""
    known, last = reading.times, decoded(np.asarray(reading.dates)[-1])
    is_undated = reading.has_dates and "hour" in parts_of(last) and "year" not in parts_of(last)
    if known is None or not known[-1] > known[0] or is_undated:
        return [""] * points.size
    times: Any = as_datetimes(known) if reading.has_dates else known
    if (steps := points.max() + 1 - times.size) > 0:
        times = np.append(times, following(times, steps))
    if not reading.has_dates:
        return [f"{time:.15g}".replace("nan", "") for time in times[points]]
    zone: Any = "UTC" if has_zone(last) else "naive"
    spelt = np.datetime_as_string(times[points], "auto", zone)
    return [own.replace("NaT", "") for own in spelt.tolist()]


def _as_text(cell: str) -> str:
    """A spreadsheet would run a cell that starts like a formula."""
    return f"'{cell}" if _FORMULA.match(cell) and not _NUMBER.fullmatch(cell) else cell


def _lines(rows: Any) -> bytes:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(rows)
    return text.getvalue().encode()
