"""A whole column of dates or times: which comes first, day or month, and when midnight passes."""

from __future__ import annotations

import dataclasses
import re

import numpy as np
from numpy.typing import NDArray

from .._types import Integers
from .._wording import option
from . import cells, dates
from .dates import DAY
from .errors import FormatError
from .text import decoded

_PLAIN_ISO = re.compile(
    rb"(?:(?:19|20|21)\d\d-\d\d-\d\d(?:[T ]\d\d:\d\d(?::\d\d(?:\.\d{1,9})?)?)?\n)*"
)
_NO_DATE = -(2**40)


@dataclasses.dataclass
class Stamps:
    #: In two rows: days since 1970 if the day, and if the month, is written first.
    days: Integers
    nanoseconds: Integers
    missing: NDArray[np.bool_]


def joined(texts: list[bytes]) -> bytes:
    """A date and a time of day from neighbouring columns, as one cell a line."""
    if len(texts) == 1:
        return texts[0]
    return b"\n".join(
        map(bytes.strip, map(b" ".join, zip(*(text.split(b"\n") for text in texts), strict=True)))
    )


class Clock:
    """Takes the column piece by piece, in the file's order."""

    def __init__(self, date_order: str | None) -> None:
        self._possible = [date_order in (None, "dmy"), date_order in (None, "mdy")]
        self._doubt: str | None = None
        self._last_time: int | None = None
        self._midnights = 0
        self._has_dates: bool | None = None

    @property
    def is_settled(self) -> bool:
        return self._doubt is None or not all(self._possible)

    def read(self, text: bytes, lines: Integers) -> Stamps:
        """`text` holds a cell a line."""
        written = text.split(b"\n")[:-1]
        if self._has_dates is not False and _PLAIN_ISO.fullmatch(text):
            try:
                days, nanoseconds = np.divmod(
                    np.array(written, "S").astype("M8[ns]").astype(np.int64), DAY
                )
            except ValueError:
                pass  # the slow way names the line
            else:
                return Stamps(np.stack([days, days]), nanoseconds, np.zeros(days.size, bool))
        rows = np.array(
            [
                self._row(cells.plain(decoded(cell)).strip(), line)
                for cell, line in zip(written, lines.tolist(), strict=True)
            ],
            np.int64,
        ).reshape(-1, 4)
        return Stamps(rows[:, :2].T, rows[:, 2], rows[:, 3] != 0)

    def days(self, stamps: Stamps) -> Integers:
        """Raises if no date so far has shown the order."""
        if not self.is_settled:
            raise FormatError(
                f"{self._doubt} is ambiguous: the day or the month may come first. Give "
                f"{option('date_order', 'dmy')} or {option('date_order', 'mdy')}"
            )
        days: Integers = stamps.days[self._possible.index(True)]
        return days

    def settle_by_regularity(self, stamps: Stamps) -> None:
        """A series of one row a day or a month runs evenly under the right order alone."""
        if not self.is_settled:
            steps = np.diff(
                stamps.days[:, ~stamps.missing] + stamps.nanoseconds[~stamps.missing] / DAY
            )
            typical = np.median(steps, axis=1, keepdims=True) if steps.size else 0
            uneven = np.count_nonzero(np.abs(steps - typical) > 4 + 0.1 * np.abs(typical), axis=1)
            if uneven[0] != uneven[1]:
                self._possible[int(np.argmax(uneven))] = False

    def _row(self, cell: str, line: int) -> tuple[int, int, int, bool]:
        if cells.is_missing(cell):
            return 0, 0, 0, True
        try:
            date, nanoseconds = dates.required(cell)
        except FormatError as error:
            raise FormatError(f"line {line}: {error}") from None
        if self._has_dates not in (None, date is not None):
            raise FormatError(
                f"line {line}: {cell!r:.40} has {'a' if date else 'no'} date, unlike the rows above"
            )
        self._has_dates = date is not None
        if date is None:
            day = self._passed_midnights(nanoseconds)
            return day, day, nanoseconds, False
        self._possible = [
            is_possible and days is not None
            for is_possible, days in zip(self._possible, date, strict=True)
        ]
        if not any(self._possible):
            raise FormatError(
                f"line {line}: {cell!r:.40} has day and month in another order than was given, or than the rows above"
            )
        if self._doubt is None and date.day_first != date.month_first:
            self._doubt = f"line {line}: {cell!r:.40}"
        return (
            _NO_DATE if date.day_first is None else date.day_first,
            _NO_DATE if date.month_first is None else date.month_first,
            nanoseconds,
            False,
        )

    def _passed_midnights(self, nanoseconds: int) -> int:
        step = 0 if self._last_time is None else nanoseconds - self._last_time
        # A long step forwards is a row from just before midnight that came a little late.
        self._midnights += (step < -DAY // 2) - (step > 22 * DAY // 24)
        self._last_time = nanoseconds
        return self._midnights
