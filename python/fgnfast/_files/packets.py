"""Reads packets, in pieces, from a capture or from rows of time and size."""

from __future__ import annotations

import os
from collections.abc import Iterator
from typing import Any, TypeAlias

import numpy as np

from .._core import CaptureReader
from .._input import memory
from .._input.times import as_days
from .._types import Integers
from .._warnings import DataWarning, warn
from .._wording import option
from . import choice
from .cells import NO_TIME, TIME_LIMIT
from .choice import TraceColumns
from .errors import FormatError
from .formats import open_table
from .formats.text.tcpdump import TcpdumpTable
from .options import Dialect
from .source import Location, Progress, Source, opened, shown_name
from .table import Rows
from .times import dates
from .times.clock import Clock, Stamps
from .times.dates import DAY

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
        self._place = "line"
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
        table = open_table(source, self._dialect, self._columns.time, takes_packets=True)
        self.sheet, self._place = table.sheet, table.place
        if isinstance(table, TcpdumpTable):
            self._has_payloads = self._columns.sizes == "required" and not table.has_wire_lengths
            time, sizes = (
                0,
                [1] * (self._has_payloads or (table.has_wire_lengths and self.wants_sizes)),
            )
        else:
            time = choice.arrival_column(table, self._columns.time, self._dialect.time_unit)
            size = choice.size_column(table, time, self._columns)
            sizes = [] if size is None else [size]
            self.column_names = [table.choices([column]) for column in (time, *sizes)]
        is_dated, parts = (
            time in table.of_kind("time", "duration"),
            choice.with_its_partner(table, time),
        )
        if is_dated and self._dialect.time_unit is not None:
            raise FormatError(
                f"its times are dates or durations, so {option('time_unit')} does not apply"
            )
        if not is_dated or (table.columns[time].is_typed and len(parts) == 1):
            yield from (self._typed(rows, rows.times) for rows in table.read(sizes, (), time))
            return
        clock = Clock(self._dialect.date_order, table.place)
        waiting: list[tuple[Rows, Stamps]] = []  # until a date shows whether the day comes first
        for rows in table.read(sizes, parts):
            waiting.append(
                (rows._replace(texts=[]), clock.read(dates.joined(rows.texts), rows.lines))
            )
            memory.require(2**20 * len(waiting), "reading on in the file")
            while waiting and clock.is_settled:
                yield self._dated(clock, *waiting.pop(0))
        yield from (self._dated(clock, *pair) for pair in waiting)

    def _typed(self, rows: Rows, times: Any) -> Piece:
        if (exact := f"{times.dtype.kind}8[ns]") != times.dtype:
            self._require_range(rows, as_days(times))
        return self._timed(rows, times.astype(exact, copy=False).view(np.int64))

    def _dated(self, clock: Clock, rows: Rows, stamps: Stamps) -> Piece:
        self._require_range(rows, days := clock.days(stamps))
        return self._timed(rows, np.where(stamps.missing, NO_TIME, days * DAY + stamps.nanoseconds))

    def _require_range(self, rows: Rows, days: Any) -> None:
        for line in rows.lines[np.abs(days) >= TIME_LIMIT // DAY - 2][:1]:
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
        for row in np.flatnonzero(~((sizes >= 0) & (sizes < 2**32) & (sizes == np.floor(sizes))))[
            :1
        ]:
            fault = (
                "the size is missing"
                if np.isnan(sizes[row])
                else f"'{sizes[row]:.15g}' is not a size in whole bytes"
            )
            raise FormatError(f"{self._place} {lines[row]}: {fault}")
        return times, sizes.astype(np.int64)
