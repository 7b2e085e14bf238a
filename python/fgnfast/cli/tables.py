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
        labels["time"] = [
            _as_text(shown(decoded(dates[point]))) if point < dates.size else ""
            for point in labels["index"]
        ]
    return labels


def _as_text(cell: str) -> str:
    """A spreadsheet would run a cell that starts like a formula."""
    return f"'{cell}" if _FORMULA.match(cell) and not _NUMBER.fullmatch(cell) else cell


def _lines(rows: Any) -> bytes:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(rows)
    return text.getvalue().encode()
