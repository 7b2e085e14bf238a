"""Reads a series from a file."""

from __future__ import annotations

import dataclasses
from collections.abc import Iterable, Iterator
from typing import Any, Literal

from .._input import checks
from .._input.limits import MIN_POINTS
from .._timeline.spellings import equal_rows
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
        if request.beside:
            raise ValueError(f"counts of arrivals have no column {request.beside[0]!r}")
        sizes: Sizes = "required" if request.by_bytes else "ignored"
        columns = Columns(read_arrivals(request, sizes, progress)[0])
    else:
        given = {"bytes": request.by_bytes, "size_column": request.size_column}
        given["time_unit"] = request.dialect.time_unit
        for name in filter(given.get, given):
            raise ValueError(f"{option(name)} does not go with a series: give {option('bin')} too")
        with opened(request.file, progress) as source:
            columns = read_columns(source, request)
    reading = tidying.with_marks_as_missing(columns.reading, request.dialect.na)
    return columns, [reading] if columns.groups is None else list(_groups(reading, columns.groups))


def read_arrivals(
    request: Request, sizes: Sizes, progress: Progress | None
) -> tuple[Reading, Binned]:
    given = {"by": request.by, "times": request.times, "wrapped": request.dialect.wrapped or None}
    for name in (name for name, own in given.items() if own is not None):
        raise ValueError(f"{option(name)} does not go with {option('bin')}")
    width = width_in_nanoseconds(request.bin, option("bin"))
    chosen = TraceColumns(request.column, request.size_column, sizes)
    packets = PacketFile(request.file, chosen, request.dialect, progress)
    binned = bin_file(packets, width, request.by_bytes)
    packets.warn_of_losses()
    if binned.counts.size < MIN_POINTS:
        raise ValueError(
            f"the arrivals fill {binned.counts.size} bins of {request.bin} s, but at least {MIN_POINTS} are needed"
        )
    return packets.reading_of(binned.counts), binned


def tidied(reading: Reading, columns: Columns, request: Request) -> Reading:
    try:
        return tidying.tidied(reading, columns, request)
    except FormatError as error:
        raise FormatError(f"{shown_name(request.file)}: {error}") from None


def _groups(reading: Reading, labels: Any) -> Iterator[Reading]:
    """In the order in which they first appear. The first has the notes on the whole file."""
    for rows in sorted(equal_rows(labels), key=lambda own: own[0]):
        is_block = rows[-1] - rows[0] < rows.size
        own = reading.picked(slice(rows[0], rows[-1] + 1) if is_block else rows)
        vars(own).update(group=decoded(labels[rows[0]]), notes=() if rows[0] else own.notes)
        yield own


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
        Columns of dates, times of day or words are passed over without a note. A table of a year
        a row and twelve months is one series.
    missing : {"error", "gap", "drop"}
        What a missing value inside the series, or a row that its times show to be absent, is: an
        error (a warning for a row), NaN, or nothing. Those at either end are left out.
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
    wrapped, log, by_bytes = map(checks.flag, (wrapped, log, bytes), ("wrapped", "log", "bytes"))
    dialect = Dialect(separator, decimal, skip, marks, sheet, time_unit, date_order, wrapped)
    request = Request(file, dialect, column, by, missing, log, bin, by_bytes, size_column, times)
    request = dataclasses.replace(request, uses_times=details and missing != "gap")
    columns, groups = read_groups(request)
    readings = [tidied(reading, columns, request) for reading in groups]
    for note in () if details else (note for reading in readings for note in reading.notes):
        warn(f"{shown_name(file)}: {note}", DataWarning)
    found = {reading.group: reading if details else reading.values for reading in readings}
    return found if by is not None else found[None]
