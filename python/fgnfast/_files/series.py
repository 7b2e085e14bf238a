"""Reads a series from a file."""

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
from .cells import decoded
from .choice import Sizes, TraceColumns
from .columns import Columns, read_columns
from .errors import FormatError
from .options import MISSING, Dialect, Request
from .packets import PacketFile
from .reading import Reading
from .source import Location, Progress, opened, shown_name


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
            columns = read_columns(source, request)
    return columns, list(
        _groups(tidying.with_marks_as_missing(columns.reading, request.dialect.na), columns.groups)
    )


def read_arrivals(
    request: Request, sizes: Sizes, progress: Progress | None
) -> tuple[Reading, Binned]:
    for name, given in (
        ("by", request.by),
        ("times", request.times),
        ("wrapped", request.dialect.wrapped or None),
    ):
        if given is not None:
            raise ValueError(f"{option(name)} does not go with {option('bin')}")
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
        tidying.refuse_infinite(reading)
        if request.bin is None:
            tidying.warn_of_codes(reading)
        if request.times is not None:
            reading = tidying.by_time(reading)
        if not (uses_times := request.uses_times and request.times is not None):
            tidying.warn_of_unevenness(reading, columns, request)
        if columns.is_guess:
            reading = dataclasses.replace(reading, times=None, dates=None)
        reading = tidying.without_spacers(reading)
        is_stacked = tidying.warn_of_stacking(reading, columns)
        if not is_stacked:
            tidying.warn_of_stray_rows(reading)
        if request.order_matters:
            reading = tidying.oldest_first(reading)
            if not is_stacked:
                tidying.warn_of_disorder(reading)
        if not request.keeps_ends:
            reading = tidying.trimmed(reading)
        if not (is_stacked or uses_times):
            reading = tidying.with_holes(reading, request.missing)
        reading = tidying.with_missing(reading, request.missing)
        return tidying.logarithms(reading) if request.log else tidying.with_whole_numbers(reading)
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
    times: str | int | None = None,
    wrapped: bool = False,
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
    r"""Read a series as the command line does: from a table in any format, a .npy file or a capture.

    Parameters
    ----------
    file : str or path
        Its contents decide the format, never its name. "-" is standard input.
    column : str or int, optional
        A name in any letter case, or a number from 1. Needed if several columns hold numbers.
        Columns of dates, times of day or words are passed over without a note. So is one whose
        numbers start only after a long run of words.
    missing : {"error", "gap", "drop"}
        What a missing value inside the series, or a hole in its dates, is: an error (a warning
        for a hole), NaN, or nothing. Those at either end are left out.
    na : str, number or several of them
        More cells that mark a missing value, such as -99.99.
    log : bool
        Whether to take natural logarithms.
    by : str or int, optional
        A column that tells apart several series in one table.
    times : str or int, optional
        The column of the times, by which the rows are sorted. With `details` they may be uneven,
        and holes in them are left as they are: pass the reading's `times` on to `mle`. By default
        it is guessed from the cells and from names such as "time", "year" or "index".
    wrapped : bool
        Whether all cells are one series, which runs on from line to line.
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

    See Also
    --------
    analyze : Measures what was read.
    fgnfast.traffic.read_trace : Reads packets with their times and sizes.

    Examples
    --------
    >>> import fgnfast
    >>> import pathlib
    >>> _ = pathlib.Path("river.csv").write_text("year;level\n622;11,5\n623;n/a\n624;10,8\n")
    >>> fgnfast.read_series("river.csv", column="level", missing="gap").tolist()
    [11.5, nan, 10.8]
    """
    marks = tuple(map(str, na if isinstance(na, Iterable) and not isinstance(na, str) else [na]))
    dialect = Dialect(
        separator,
        decimal,
        skip,
        marks,
        sheet,
        time_unit,
        date_order,
        checks.flag(wrapped, "wrapped"),
    )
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
        times=times,
        uses_times=details and missing != "gap",
    )
    columns, groups = read_groups(request)
    readings = [tidied(reading, columns, request) for reading in groups]
    for note in () if details else (note for reading in readings for note in reading.notes):
        warn(f"{shown_name(file)}: {note}", DataWarning)
    found = {reading.group: reading if details else reading.values for reading in readings}
    return found if by is not None else found[None]
