"""Reads packets, in pieces, from a capture or from rows of time and size."""

from __future__ import annotations

import dataclasses
import os
import re
from collections.abc import Iterator
from typing import Literal, TypeAlias

import numpy as np

from .._records import CaptureReader
from .._types import Integers
from .._warnings import DataWarning, warn
from . import cells
from .errors import FormatError
from .layout import Layout
from .source import Location, Progress, Source, opened, shown_name
from .table import Dialect, Table

#: Times in nanoseconds, and sizes if the file has them.
Piece: TypeAlias = tuple[Integers, Integers | None]
Sizes: TypeAlias = Literal["required", "optional", "ignored"]

_TIME_NAME = re.compile(
    r"(?<![a-z])(t|ts|time|times|timestamp|datetime|epoch|seconds|arrival)(?![a-z])"
)
_NOT_A_TIME = re.compile(r"delta|inter.?arrival|to live|zone")
_SIZE_NAME = re.compile(r"(?<![a-z])(size|sizes|len|length|bytes|octets)(?![a-z])")
_SMALL_UNIT = re.compile(r"(?<![a-z])([munµμ]s(ecs?)?|(milli|micro|nano)s(econds)?)(?![a-z])")


@dataclasses.dataclass(frozen=True)
class TraceColumns:
    """Names or numbers from 1; None is worked out from the file."""

    time: str | int | None = None
    size: str | int | None = None
    sizes: Sizes = "optional"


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
        self._cut_short = False

    @property
    def rereadable(self) -> bool:
        return os.fspath(self._path) != "-" and os.path.isfile(self._path)

    @property
    def wants_sizes(self) -> bool:
        return self._columns.sizes != "ignored"

    def __iter__(self) -> Iterator[Piece]:
        self._packets = 0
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
        if self.untimed_packets:
            total = self.untimed_packets + self._packets
            warn(
                f"{name}: {self.untimed_packets} of {total} packets have no time, and are left out",
                DataWarning,
            )

    def _capture(self, source: Source) -> Iterator[Piece]:
        if self._columns.time is not None or self._columns.size is not None:
            raise FormatError("it is a packet capture, which has no columns to choose")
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
        time = _time_column(table.layout, self._columns.time)
        size = _size_column(table.layout, time, self._columns)
        for times, sizes in table.read(time, size):
            yield times, None if size is None else sizes.astype(np.int64)


def _named(layout: Layout, columns: list[int], pattern: re.Pattern[str]) -> list[int]:
    def words(column: int) -> str:
        return re.sub(r"(?<=[a-z])(?=[A-Z])", " ", layout.labels(column)).casefold()

    return [column for column in columns if pattern.search(words(column))]


def _time_column(layout: Layout, chosen: str | int | None) -> int:
    if chosen is not None:
        column = layout.find(chosen)
    else:
        valued = sorted(layout.numeric + layout.dated) or [0]
        possible = [c for c in valued if c not in _named(layout, valued, _NOT_A_TIME)]
        candidates = _named(layout, possible, _TIME_NAME) or layout.dated
        if not candidates:  # nothing says so, but the only or the first of two columns may rise
            unsized = [c for c in possible if c not in _named(layout, possible, _SIZE_NAME)]
            is_pair = layout.width == 2 and not (layout.counts_rows(0) and _mostly_rises(layout, 1))
            guesses = unsized[:1] if is_pair else unsized
            candidates = guesses if all(_mostly_rises(layout, c) for c in guesses) else []
        if len(candidates) != 1:
            raise FormatError(
                "it is not clear which column holds the times of arrival: "
                f"choose with --column, one of {layout.choices(candidates or valued)}"
            )
        column = candidates[0]
    if _named(layout, [column], _SMALL_UNIT):
        raise FormatError(
            f"the column {layout.labels(column)!r:.40} is not in seconds, as times must be"
        )
    return column


def _mostly_rises(layout: Layout, column: int) -> bool:
    texts = layout.sample(column)
    if not all(re.fullmatch(r"[+-]?\d+([.,]\d*)?([eE][+-]?\d+)?", text) for text in texts):
        return any(map(cells.is_number, texts))  # the parser will judge the odd ones
    steps = np.diff([float(text.replace(",", ".")) for text in texts])
    return bool(4 * np.sum(steps < 0) <= steps.size and (steps.any() or steps.size < 5))


def _size_column(layout: Layout, time: int, columns: TraceColumns) -> int | None:
    if columns.size is not None:
        column = layout.find(columns.size)
        if column == time:
            raise FormatError(f"column {layout.choices([time])} cannot hold both times and sizes")
        return column
    if columns.sizes == "ignored":
        return None
    others = [column for column in layout.numeric if column != time]
    named = _named(layout, others, _SIZE_NAME)
    if len(named) == 1:
        return named[0]
    if others == [1] and layout.width == 2 and not layout.headers:
        return 1
    if named or (others and (columns.sizes == "required" or not layout.headers)):
        raise FormatError(
            f"it is not clear which column holds the sizes: "
            f"choose with --size-column, one of {layout.choices(named or others)}"
        )
    if columns.sizes == "required":
        raise FormatError("it has no column of sizes, so bytes cannot be counted")
    return None
