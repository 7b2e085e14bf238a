"""What the user says of a file."""

from __future__ import annotations

import dataclasses

from .._input import checks

#: In nanoseconds.
TIME_UNITS = {"s": 10**9, "ms": 10**6, "us": 10**3, "ns": 1}
DATE_ORDERS = ("dmy", "mdy")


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

    def __post_init__(self) -> None:
        if self.decimal not in (None, ".", ","):
            raise ValueError(f"decimal must be '.' or ',', got {self.decimal!r}")
        object.__setattr__(self, "skip", checks.whole(self.skip, "skip"))
        if self.time_unit is not None:
            checks.choice(self.time_unit, "time_unit", tuple(TIME_UNITS))
        if self.date_order is not None:
            checks.choice(self.date_order, "date_order", DATE_ORDERS)
