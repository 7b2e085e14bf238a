"""What the user says of a file."""

from __future__ import annotations

import dataclasses
import os

from .._input import checks

#: In nanoseconds.
TIME_UNITS = {"s": 10**9, "ms": 10**6, "us": 10**3, "ns": 1}
DATE_ORDERS = ("dmy", "mdy")
MISSING = ("error", "gap", "drop")


@dataclasses.dataclass(frozen=True)
class Dialect:
    """None is worked out from the file."""

    separator: str | None = None
    decimal: str | None = None
    #: Lines to pass over at the start.
    skip: int = 0
    #: Cells that mark a missing value, beside the usual ones.
    na: tuple[str, ...] = ()
    sheet: str | int | None = None
    time_unit: str | None = None
    date_order: str | None = None
    #: The cells are one series, which runs on from line to line.
    wrapped: bool = False

    @property
    def nanoseconds(self) -> int:
        """In a unit of the times that are numbers."""
        return TIME_UNITS[self.time_unit or "s"]

    def __post_init__(self) -> None:
        if self.decimal not in (None, ".", ","):
            raise ValueError(f"decimal must be '.' or ',', got {self.decimal!r}")
        object.__setattr__(self, "skip", checks.whole(self.skip, "skip"))
        if self.time_unit is not None:
            checks.choice(self.time_unit, "time_unit", tuple(TIME_UNITS))
        if self.date_order is not None:
            checks.choice(self.date_order, "date_order", DATE_ORDERS)


@dataclasses.dataclass(frozen=True)
class Request:
    file: str | os.PathLike[str]
    dialect: Dialect
    column: str | int | None = None
    by: str | int | None = None
    missing: str = "error"
    log: bool = False
    #: To count arrivals in bins of this many seconds, or their bytes.
    bin: float | None = None
    by_bytes: bool = False
    size_column: str | int | None = None
    #: The column of the times, and whether the caller can use them if they are uneven.
    times: str | int | None = None
    uses_times: bool = False
    #: For a forecast: missing values at the ends are kept as gaps.
    keeps_ends: bool = False
    #: For a fit: holes and uneven times stay as they are, and more columns go with the values.
    takes_any_times: bool = False
    beside: tuple[str, ...] = ()
