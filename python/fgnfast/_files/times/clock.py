"""A whole column of dates or times: which comes first, day or month, and when midnight passes."""

from __future__ import annotations

import dataclasses
import re

import numpy as np
from numpy.typing import NDArray

from ..._types import Doubles, Integers
from ..._wording import option
from .. import cells
from ..errors import FormatError, quoted
from . import dates
from .dates import DAY

_PLAIN_ISO = re.compile(
    rb"(?:(?:19|20|21)\d\d-\d\d-\d\d(?:[T ]\d\d:\d\d(?::\d\d(?:\.\d{1,9})?)?)?\n)*"
)
_NO_DATE = -(2**40)
_CENTURY, _LAST_SHORT_YEAR = 36_525, 36_160  # in days: two digits mean up to 2068


@dataclasses.dataclass
class Stamps:
    #: In two rows: days since 1970 if the day, and if the month, is written first.
    days: Integers
    nanoseconds: Integers
    missing: NDArray[np.bool_]


class Clock:
    """Takes the column piece by piece, in the file's order."""

    def __init__(self, date_order: str | None, place: str, faults: list[str] | None = None) -> None:
        """With `faults`, a cell that cannot be read counts as missing, and the reason goes there."""
        self._place, self._faults = place, faults
        self._possible = [date_order in (None, "dmy"), date_order in (None, "mdy")]
        self._doubt: str | None = None
        self._last_time: int | None = None
        self._midnights = 0
        self._has_dates: bool | None = None

    @property
    def is_settled(self) -> bool:
        return self._doubt is None or not all(self._possible)

    def read(self, written: list[bytes], lines: Integers) -> Stamps:
        if self._has_dates is not False and _PLAIN_ISO.fullmatch(b"\n".join([*written, b""])):
            try:
                # From the list itself: NumPy's cast of a long array of text crashes on a bad date.
                days, nanoseconds = np.divmod(np.array(written, "M8[ns]").astype(np.int64), DAY)
            except ValueError:
                pass  # the slow way names the line
            else:
                return Stamps(np.stack([days, days]), nanoseconds, np.zeros(days.size, bool))
        rows = np.array(
            [
                self._row(cells.plain(cells.decoded(cell)).strip(), line)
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
            return self._known_row(cell, line)
        except FormatError as error:
            if self._faults is None:
                raise FormatError(f"{self._place} {line}: {error}") from None
            self._faults.append(f"{self._place} {line}: {error}")
            return 0, 0, 0, True

    def _known_row(self, cell: str, line: int) -> tuple[int, int, int, bool]:
        date, nanoseconds = dates.required(cell)
        if self._has_dates not in (None, date is not None):
            raise FormatError(
                f"{quoted(cell)} has {'a' if date else 'no'} date, unlike the rows above"
            )
        self._has_dates = date is not None
        if date is None:
            day = self._passed_midnights(nanoseconds)
            return day, day, nanoseconds, False
        possible = [
            is_possible and days is not None
            for is_possible, days in zip(self._possible, date, strict=True)
        ]
        if not any(possible):
            raise FormatError(
                f"{quoted(cell)} has day and month in another order than was given, or than the rows above"
            )
        self._possible = possible
        if self._doubt is None and date.day_first != date.month_first:
            self._doubt = f"{self._place} {line}: {quoted(cell)}"
        return (
            _NO_DATE if date.day_first is None else date.day_first,
            _NO_DATE if date.month_first is None else date.month_first,
            nanoseconds,
            False,
        )

    def _passed_midnights(self, nanoseconds: int) -> int:
        step = 0 if self._last_time is None else nanoseconds - self._last_time
        # A long step forwards is a row from just before midnight that came a little late.
        if min(nanoseconds, nanoseconds - step) >= 0 and max(nanoseconds, nanoseconds - step) < DAY:
            self._midnights += (step < -DAY // 2) - (step > 22 * DAY // 24)
        self._last_time = nanoseconds
        return self._midnights


def days_of(
    written: NDArray[np.bytes_], lines: Integers, date_order: str | None, place: str
) -> tuple[Doubles, list[str]]:
    """Since 1970, with NaN for each cell that cannot be read; and why those cannot."""
    faults: list[str] = []
    clock, step = Clock(date_order, place, None if date_order else faults), 2**14
    parts = [
        clock.read(written[i : i + step].tolist(), lines[i : i + step])
        for i in range(0, written.size, step)
    ]
    whole = Stamps(
        *(
            np.concatenate(own, axis=-1)
            for own in zip(*(vars(part).values() for part in parts), strict=True)
        )
    )
    clock.settle_by_regularity(whole)
    is_one_day = not clock.is_settled and np.ptp(whole.days[0]) == 0  # so the order is the same
    days = np.where(
        whole.missing, np.nan, (0 if is_one_day else clock.days(whole)) + whole.nanoseconds / DAY
    )
    known = ~whole.missing
    if known.any() and not re.search(rb"\d{4}|^[-\d:.,]*:[\d.,]*$", written[np.argmax(known)]):
        # Years of two digits run on across the point at which they change their century.
        days[known] = np.unwrap(days[known], period=_CENTURY)
        days -= _CENTURY * (np.nanmax(days) > _LAST_SHORT_YEAR)
    return days, faults
