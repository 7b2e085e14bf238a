"""Reads packets, in pieces, from a capture or from rows of time and size."""

from __future__ import annotations

import os
from collections.abc import Iterator
from typing import Any, TypeAlias

import numpy as np

from .._core import CaptureReader
from .._input import memory
from .._timeline import origins, spellings
from .._timeline.calendar import DAY, NO_TIME, as_days
from .._timeline.choice import reading_of, with_its_partner
from .._timeline.written import Clock
from .._types import Integers
from .._warnings import DataWarning, warn
from .._wording import option
from . import cells, choice
from .choice import TraceColumns
from .errors import FormatError, ambiguous_date, quoted
from .formats import open_table
from .formats.text.tcpdump import TcpdumpTable
from .options import Dialect
from .reading import Reading
from .source import Location, Progress, Source, opened, shown_name
from .table import Rows

#: Times in nanoseconds, and sizes if the file has them.
Piece: TypeAlias = tuple[Integers, Integers | None]
_ONLY_PAYLOADS = (
    ": without -e, tcpdump's lengths leave out headers, so they are less than those on the wire"
)


class PacketFile:
    """Iterating reads the file from its start. The counts of losses are then up to date."""

    def __init__(
        self,
        path: Location,
        columns: TraceColumns,
        dialect: Dialect,
        progress: Progress | None = None,
    ) -> None:
        self._path, self._columns, self._dialect, self._progress = path, columns, dialect, progress
        self.untimed_packets = self.untimed_bytes = self.packets = 0
        self._place, self._column_names = "line", ""
        self._sheet: str | None = None
        self._losses: list[str] = []

    @property
    def rereadable(self) -> bool:
        return os.fspath(self._path) != "-" and os.path.isfile(self._path)

    @property
    def wants_sizes(self) -> bool:
        return self._columns.sizes != "ignored"

    def __iter__(self) -> Iterator[Piece]:
        self.packets = self.untimed_packets = self.untimed_bytes = 0
        with opened(self._path, self._progress) as source:
            is_capture = CaptureReader.recognises(source.head)
            for times, sizes in self._capture(source) if is_capture else self._rows(source):
                self.packets += times.size
                if times.size:
                    yield times, sizes

    def reading_of(self, counts: Integers) -> Reading:
        return Reading(counts, self._column_names or None, self._sheet, packets=self.packets)

    def warn_of_losses(self) -> None:
        name, total = shown_name(self._path), self.untimed_packets + self.packets
        untimed = f": {self.untimed_packets} of {total} packets have no time, and are left out"
        for loss in self._losses + [untimed] * bool(self.untimed_packets):
            warn(name + loss, DataWarning)

    def _capture(self, source: Source) -> Iterator[Piece]:
        if self._columns.time is not None or self._columns.size is not None:
            raise FormatError("it is a packet capture, which has no columns to choose")
        if self._dialect != Dialect(self._dialect.separator, self._dialect.decimal):
            raise FormatError("it is a packet capture, so the options for tables do not apply")
        reader = CaptureReader()
        for piece in source.pieces():
            try:
                packets = reader.feed(piece)
            except ValueError as error:
                raise FormatError(str(error)) from None
            yield packets
        if not reader.started:
            raise FormatError("the capture is cut short inside its header")
        self.untimed_packets, self.untimed_bytes = reader.untimed_packets, reader.untimed_bytes
        if source.cut_short or reader.unfinished_bytes > 0:
            self._losses = [
                f" is cut short: 1 last record is left out, after {self.packets} whole packets"
            ]

    def _rows(self, source: Source) -> Iterator[Piece]:
        table = open_table(source, self._dialect, self._columns.time, takes_packets=True)
        self._sheet, self._place, self._losses = table.sheet, table.place, []
        if isinstance(table, TcpdumpTable):
            has_payloads = self._columns.sizes == "required" and not table.has_wire_lengths
            time, sizes = 0, [1] * (has_payloads or (table.has_wire_lengths and self.wants_sizes))
            self._losses = [_ONLY_PAYLOADS] * has_payloads
        else:
            time = choice.arrival_column(table, self._columns.time, self._dialect.time_unit)
            size = choice.size_column(table, time, self._columns)
            sizes = [] if size is None else [size]
            self._column_names = " and ".join(table.choices([column]) for column in (time, *sizes))
        column, parts = table.columns[time], with_its_partner(table.columns, time)
        if column.is_dated and self._dialect.time_unit is not None:
            raise FormatError(
                f"its times are dates or durations, so {option('time_unit')} does not apply"
            )
        if not column.is_dated or (column.is_typed and len(parts) == 1):
            yield from (self._typed(rows, rows.times) for rows in table.read(sizes, (), time))
        else:
            reading = self._dialect.date_order or reading_of(column)
            yield from self._written(table.read(sizes, parts), reading)
        self._losses += [f": {note}" for note in table.notes()]

    def _written(self, pieces: Iterator[Rows], given: str | None) -> Iterator[Piece]:
        """Rows wait until a date shows whether the day or the month comes first."""
        readings = [0, 1] if given is None else [spellings.READINGS.index(given)]
        clock, waiting, doubt = Clock(), [], None
        for rows in pieces:
            texts = origins.joined(rows.texts)
            stamps = spellings.split(texts)
            lost = [np.count_nonzero(stamps.seconds[k] == NO_TIME) for k in readings]
            readings = [k for k, count in zip(readings, lost, strict=True) if count == min(lost)]
            differs = stamps.seconds[readings[0]] != stamps.seconds[readings[-1]]
            for row in np.flatnonzero(differs)[:1]:
                doubt = doubt or ambiguous_date(f"{self._place} {rows.lines[row]}", texts[row])
            waiting.append((rows._replace(texts=[texts]), stamps))
            memory.require(2**22 * len(waiting), "reading on in the file")
            while waiting and (doubt is None or len(readings) == 1):
                own, stamps = waiting.pop(0)
                yield self._dated(own, clock.seconds(stamps, readings[0]), stamps.nanoseconds)
        if waiting and doubt:
            raise doubt

    def _typed(self, rows: Rows, times: Any) -> Piece:
        if (exact := f"{times.dtype.kind}8[ns]") != times.dtype:
            self._require_range(rows, as_days(times))
        return self._timed(rows, times.astype(exact, copy=False).view(np.int64))

    def _dated(self, rows: Rows, seconds: Integers, nanoseconds: Integers) -> Piece:
        is_untimed = seconds == NO_TIME
        for row in np.flatnonzero(is_untimed):
            line, cell = rows.lines[row], cells.decoded(rows.texts[0][row])
            if not cells.is_missing(cell):
                raise FormatError(
                    f"{self._place} {line}: {quoted(cell)} {origins.NO_SUCH_TIME}, in the form of the others"
                )
        self._require_range(rows, np.where(is_untimed, 0, seconds) / DAY)
        return self._timed(rows, np.where(is_untimed, NO_TIME, seconds * 10**9 + nanoseconds))

    def _require_range(self, rows: Rows, days: Any) -> None:
        for line in rows.lines[np.abs(days) >= cells.TIME_LIMIT / DAY / 1e9 - 2][:1]:
            raise FormatError(
                f"{self._place} {line}: the time is out of range, which is 285 years either side of 1970"
            )

    def _timed(self, rows: Rows, times: Integers) -> Piece:
        sizes, lines, untimed = (*rows.numbers, None)[0], rows.lines, times == NO_TIME
        if untimed.any():
            self.untimed_packets += int(np.count_nonzero(untimed))
            if sizes is not None:
                self.untimed_bytes += int(np.nansum(sizes[untimed].clip(0, 2**32)))
                sizes = sizes[~untimed]
            times, lines = times[~untimed], lines[~untimed]
        if sizes is None:
            return times, None
        is_size = (sizes >= 0) & (sizes < 2**32) & (sizes == np.floor(sizes))
        for row in np.flatnonzero(~is_size)[:1]:
            fault = f"'{sizes[row]:.15g}' is not a size in whole bytes"
            fault = "the size is missing" if np.isnan(sizes[row]) else fault
            raise FormatError(f"{self._place} {lines[row]}: {fault}")
        return times, sizes.astype(np.int64)
