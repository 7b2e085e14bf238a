"""Reads packets, in pieces, from a capture or from rows of time and size."""

from __future__ import annotations

import os
from collections.abc import Iterator
from typing import TypeAlias

import numpy as np

from .._core import CaptureReader
from .._input import memory
from .._types import Integers
from .._warnings import DataWarning, warn
from .._wording import option
from . import choice, tcpdump
from .cells import TIME_LIMIT
from .choice import TraceColumns
from .clock import Clock, Stamps, joined
from .dates import DAY
from .errors import FormatError
from .options import Dialect
from .rules import NO_TIME
from .source import Location, Progress, Source, opened, shown_name
from .table import Piece as Rows
from .table import Table

#: Times in nanoseconds, and sizes if the file has them.
Piece: TypeAlias = tuple[Integers, Integers | None]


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
        self.untimed_packets = self.untimed_bytes = self._packets = 0
        self._cut_short = self._has_payloads = False
        #: The columns of a table that were read, and its sheet.
        self.column_names: list[str] = []
        self.sheet: str | None = None

    @property
    def rereadable(self) -> bool:
        return os.fspath(self._path) != "-" and os.path.isfile(self._path)

    @property
    def packets(self) -> int:
        return self._packets

    @property
    def wants_sizes(self) -> bool:
        return self._columns.sizes != "ignored"

    def __iter__(self) -> Iterator[Piece]:
        self._packets = self.untimed_packets = self.untimed_bytes = 0
        with opened(self._path, self._progress) as source:
            is_capture = CaptureReader.recognises(source.head)
            for times, sizes in self._capture(source) if is_capture else self._rows(source):
                self._packets += times.size
                if times.size:
                    yield times, sizes

    def warn_of_losses(self) -> None:
        name = shown_name(self._path)
        if self._cut_short:
            warn(
                f"{name} is cut short: 1 last record is left out, after {self._packets} whole packets",
                DataWarning,
            )
        if self._has_payloads:
            warn(
                f"{name}: without -e, tcpdump's lengths leave out headers, so they are less than those on the wire",
                DataWarning,
            )
        if self.untimed_packets:
            total = self.untimed_packets + self._packets
            warn(
                f"{name}: {self.untimed_packets} of {total} packets have no time, and are left out",
                DataWarning,
            )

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
        self._cut_short = source.cut_short or reader.unfinished_bytes > 0

    def _rows(self, source: Source) -> Iterator[Piece]:
        if source.head.startswith(b"\x93NUMPY"):
            raise FormatError("it is a .npy file, but arrivals must be a capture or a table")
        table = Table(source, self._dialect, self._columns.time)
        layout, self.sheet = table.layout, table.sheet
        time = choice.time_column(
            layout, 1 if table.is_tcpdump else self._columns.time, self._dialect.time_unit
        )
        size = (
            self._tcpdump_sizes(source)
            if table.is_tcpdump
            else choice.size_column(layout, time, self._columns)
        )
        if not table.is_tcpdump:
            self.column_names = [
                layout.choices([column]) for column in (time, size) if column is not None
            ]
        if time not in layout.dated:
            yield from (
                self._timed(rows, rows.times) for rows in table.read(size, time, are_sizes=True)
            )
            return
        if self._dialect.time_unit is not None:
            raise FormatError(f"its times are dates, so {option('time_unit')} does not apply")
        clock = Clock(self._dialect.date_order)
        waiting: list[tuple[Rows, Stamps]] = []  # until a date shows whether the day comes first
        for rows in table.read(size, None, choice.with_its_partner(layout, time), True):
            waiting.append((rows._replace(texts=[]), clock.read(joined(rows.texts), rows.lines)))
            memory.require(2**20 * len(waiting), "reading on in the file")
            while waiting and clock.is_settled:
                yield self._dated(clock, *waiting.pop(0))
        yield from (self._dated(clock, *pair) for pair in waiting)

    def _tcpdump_sizes(self, source: Source) -> int | None:
        is_exact = tcpdump.has_wire_lengths(source.head)
        self._has_payloads = self._columns.sizes == "required" and not is_exact
        return 1 if self._has_payloads or (is_exact and self.wants_sizes) else None

    def _dated(self, clock: Clock, rows: Rows, stamps: Stamps) -> Piece:
        days = clock.days(stamps)
        for line in rows.lines[np.abs(days) >= TIME_LIMIT // DAY - 2][:1]:
            raise FormatError(
                f"line {line}: the time is out of range, which is 285 years either side of 1970"
            )
        return self._timed(rows, np.where(stamps.missing, NO_TIME, days * DAY + stamps.nanoseconds))

    def _timed(self, rows: Rows, times: Integers) -> Piece:
        sizes, lines, untimed = rows.numbers, rows.lines, times == NO_TIME
        if untimed.any():
            self.untimed_packets += int(np.count_nonzero(untimed))
            if sizes.size:
                self.untimed_bytes += int(np.nansum(sizes[untimed]))
                sizes = sizes[~untimed]
            times, lines = times[~untimed], lines[~untimed]
        if np.isnan(sizes).any():
            raise FormatError(f"line {lines[np.argmax(np.isnan(sizes))]}: the size is missing")
        return times, sizes.astype(np.int64) if sizes.size else None
