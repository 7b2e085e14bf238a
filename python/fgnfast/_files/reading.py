"""A series as it was read, with where each value came from."""

from __future__ import annotations

import dataclasses
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._results.base import Result, filled
from .._types import Doubles, Integers
from .._wording import listed


@dataclasses.dataclass(frozen=True, eq=False)
class Reading(Result):
    """What `read_series` read.

    Attributes
    ----------
    values : ndarray
        The series, with NaN in its gaps; or one series a row, from a .npy file.
    column : str or None
        The column's number, and its name if it has one.
    sheet, group : str or None
        The sheet that was read, and the series' label in the column `by`.
    lines : ndarray or None
        Of each value, in a table. A gap that no row stands for has the line after it.
    dates : ndarray or None
        The cells that say when each value was taken, as the file has them.
    packets : int or None
        How many were counted into bins.
    notes : tuple of str
        What was left out, filled in or turned round.
    times : ndarray or None
        When each value was taken: in days for dates, and otherwise in the column's own unit.
        Gaps that no row stands for are spread evenly between their neighbours.
    has_dates : bool
        Whether `times` came from dates.
    place : str
        What `lines` counts: "line" or "row".
    """

    values: NDArray[Any]
    column: str | None = None
    sheet: str | None = None
    group: str | None = None
    lines: Integers | None = None
    dates: NDArray[np.bytes_] | None = None
    packets: int | None = None
    notes: tuple[str, ...] = ()
    times: Doubles | None = dataclasses.field(default=None, repr=False)
    has_dates: bool = dataclasses.field(default=False, repr=False)
    place: str = dataclasses.field(default="line", repr=False)

    def picked(self, rows: Any, note: str | None = None) -> Reading:
        """Return the reading of these rows alone (a mask, indices or a slice), with one more note."""
        fields = vars(self) | {"notes": self.notes if note is None else (*self.notes, note)}
        for name in ("values", "lines", "dates", "times"):
            fields[name] = None if fields[name] is None else fields[name][rows]
        return filled(Reading, fields)

    def places(self, rows: Integers) -> str:
        """Return words for where these indices of `values` stand in the file."""
        if self.lines is None:
            return listed(("index", "indices"), rows.tolist())
        return listed((self.place, f"{self.place}s"), np.unique(self.lines[rows]).tolist())

    def origin(self) -> dict[str, Any]:
        """Return what was read, without the values, fit for JSON."""
        lines, size = self.lines, self.values.shape[-1]
        rows = size - np.count_nonzero(np.isnan(self.values)) if self.values.ndim == 1 else size
        return {
            "column": self.column,
            "sheet": self.sheet,
            "rows": int(rows),
            "lines": None if lines is None or not size else [int(lines.min()), int(lines.max())],
            "packets": self.packets,
            "notes": list(self.notes),
        }
