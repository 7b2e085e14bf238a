"""Reads a series from a file, in stages that each have one job.

source      bytes, whatever the compression
table       text and its layout, whatever the format
columns     the values as they stand, with their times and groups
tidying     order, holes and missing values; warnings of what is probably not meant
"""

from __future__ import annotations

import dataclasses
from collections.abc import Iterable, Iterator
from typing import Any, Literal

import numpy as np

from .._input import checks
from .._input.limits import MIN_POINTS
from .._warnings import DataWarning, warn
from .._wording import option
from . import tidying
from .binning import Binned, bin_file, width_in_nanoseconds
from .choice import Sizes, TraceColumns
from .columns import Columns, read_columns
from .errors import FormatError
from .options import Dialect
from .packets import PacketFile
from .reading import Reading
from .source import Location, Progress, opened, shown_name
from .text import decoded

MISSING = ("error", "gap", "drop")


@dataclasses.dataclass(frozen=True)
class Request:
    file: Location
    dialect: Dialect
    column: str | int | None = None
    by: str | int | None = None
    missing: str = "error"
    log: bool = False
    #: To count arrivals in bins of this many seconds, or their bytes.
    bin: float | None = None
    by_bytes: bool = False
    size_column: str | int | None = None
    #: Whether rows that run newest first are turned round, and missing ends kept as gaps.
    order_matters: bool = True
    keeps_ends: bool = False


def read_groups(
    request: Request, progress: Progress | None = None
) -> tuple[Columns, list[Reading]]:
    """The whole file, and each of its groups as it stands."""
    checks.choice(request.missing, "missing", MISSING)
    if request.bin is not None:
        columns = Columns(
            read_arrivals(request, "required" if request.by_bytes else "ignored", progress)[0]
        )
    else:
        for name, is_given in (
            ("bytes", request.by_bytes),
            ("size_column", request.size_column),
            ("time_unit", request.dialect.time_unit),
        ):
            if is_given:
                raise ValueError(
                    f"{option(name)} does not go with a series: give {option('bin')} too"
                )
        with opened(request.file, progress) as source:
            columns = read_columns(source, request.column, request.by, request.dialect)
    return columns, list(
        _groups(tidying.with_marks_as_missing(columns.reading, request.dialect.na), columns.groups)
    )


def read_arrivals(
    request: Request, sizes: Sizes, progress: Progress | None
) -> tuple[Reading, Binned]:
    if request.by is not None:
        raise ValueError(f"{option('by')} does not go with {option('bin')}")
    width = width_in_nanoseconds(request.bin, option("bin"))
    packets = PacketFile(
        request.file,
        TraceColumns(request.column, request.size_column, sizes),
        request.dialect,
        progress,
    )
    binned = bin_file(packets, width, request.by_bytes)
    packets.warn_of_losses()
    if binned.counts.size < MIN_POINTS:
        raise ValueError(
            f"the arrivals fill {binned.counts.size} bins of {request.bin} s, but at least {MIN_POINTS} are needed"
        )
    return Reading(
        binned.counts,
        " and ".join(packets.column_names) or None,
        packets.sheet,
        packets=packets.packets,
    ), binned


def tidied(reading: Reading, columns: Columns, request: Request) -> Reading:
    try:
        if request.bin is None:
            tidying.warn_of_codes(reading)
        is_stacked = tidying.warn_of_stacking(reading, columns)
        if request.order_matters:
            reading = tidying.oldest_first(reading)
            if not is_stacked:
                tidying.warn_of_disorder(reading)
        if not request.keeps_ends:
            reading = tidying.trimmed(reading)
        if not is_stacked:
            reading = tidying.with_holes(reading, request.missing)
        reading = tidying.with_missing(reading, request.missing)
        return tidying.logarithms(reading) if request.log else reading
    except FormatError as error:
        raise FormatError(f"{shown_name(request.file)}: {error}") from None


def _groups(reading: Reading, labels: Any) -> Iterator[Reading]:
    """In the order in which they first appear."""
    if labels is None:
        yield reading
        return
    names, firsts, members = np.unique(labels, return_index=True, return_inverse=True)
    rows = np.split(np.argsort(members, kind="stable"), np.cumsum(np.bincount(members))[:-1])
    for k in np.argsort(firsts):
        yield dataclasses.replace(reading.picked(rows[k]), group=decoded(names[k]))


def read_series(
    file: Location,
    *,
    column: str | int | None = None,
    missing: Literal["error", "gap", "drop"] = "error",
    na: str | float | Iterable[str | float] = (),
    log: bool = False,
    by: str | int | None = None,
    skip: int = 0,
    sheet: str | int | None = None,
    separator: str | None = None,
    decimal: str | None = None,
    date_order: Literal["dmy", "mdy"] | None = None,
    bin: float | None = None,
    bytes: bool = False,
    size_column: str | int | None = None,
    time_unit: Literal["s", "ms", "us", "ns"] | None = None,
    details: bool = False,
) -> Any:
    """Read a series as the command line does: from a table, spreadsheet, .npy file or capture.

    Parameters
    ----------
    file : str or path
        Its contents decide the format, never its name. "-" is standard input.
    column : str or int, optional
        A name in any letter case, or a number from 1. Needed if several columns could be meant.
    missing : {"error", "gap", "drop"}
        What a missing value inside the series, or a hole in its dates, is: an error (a warning
        for a hole), NaN, or nothing. Those at either end are left out.
    na : str, number or several of them
        More cells that mark a missing value, such as -99.99.
    log : bool
        Whether to take natural logarithms.
    by : str or int, optional
        A column that tells apart several series in one table.
    skip : int
        Lines to pass over at the start.
    sheet : str or int, optional
        Of a spreadsheet: a name, or a number from 1.
    separator, decimal, date_order : str, optional
        For a table that is ambiguous without them.
    bin : float, optional
        The file holds arrivals, which are counted in bins of this many seconds.
    bytes, size_column, time_unit
        With `bin`: whether to sum sizes, their column, and the unit of times that are numbers.
    details : bool
        Whether to return a `Reading`, which says where the values came from.

    Returns
    -------
    ndarray, Reading or dict
        Oldest value first. With `by`, a dict that holds one for each group.

    Warns
    -----
    DataWarning
        Of what is probably not meant; and, unless `details`, of what was left out or turned round.
    """
    marks = tuple(map(str, na if isinstance(na, Iterable) and not isinstance(na, str) else [na]))
    dialect = Dialect(separator, decimal, skip, marks, sheet, time_unit, date_order)
    request = Request(
        file,
        dialect,
        column,
        by,
        missing,
        checks.flag(log, "log"),
        bin,
        checks.flag(bytes, "bytes"),
        size_column,
    )
    columns, groups = read_groups(request)
    readings = [tidied(reading, columns, request) for reading in groups]
    for note in () if details else (note for reading in readings for note in reading.notes):
        warn(f"{shown_name(file)}: {note}", DataWarning)
    found = {reading.group: reading if details else reading.values for reading in readings}
    return found if by is not None else found[None]
