"""A packet trace, and its files."""

from __future__ import annotations

import dataclasses
import math
import os
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from .._files import binning
from .._files.cells import TIME_LIMIT
from .._files.choice import TraceColumns
from .._files.compression import plain_name
from .._files.options import Dialect
from .._files.packets import PacketFile
from .._files.source import Location, gathered
from .._files.target import replacing
from .._input import arrays, checks
from .._results import Result
from .._types import Doubles, Integers, Seed
from . import _shared
from ._formats import WRITERS

DEFAULT_SIZE = 1000
#: The most that the readers take.
MAX_SIZE = 2**32 - 1
_FORMATS = {".csv": "csv", ".pcap": "pcap", ".cap": "pcap", ".ns3": "ns3"}


@dataclasses.dataclass(frozen=True, eq=False, init=False)
class Trace(Result):
    """Packets in order of time.

    Parameters
    ----------
    times : array_like
        In seconds, in any order.
    sizes : int or array_like, optional
        In bytes: one for all, or one each.

    Attributes
    ----------
    times_ns : ndarray
        Whole nanoseconds, which keep every digit of a date. `times` gives them in seconds.
    sizes : ndarray or None
        Lengths on the wire, if they are known.
    untimed, untimed_bytes : int
        The packets of the file that had no time and were left out, and their total size.

    See Also
    --------
    read_trace : Makes one from a file.
    write_trace : Saves one.

    Examples
    --------
    >>> import fgnfast
    >>> trace = fgnfast.traffic.Trace([0.0, 0.4, 1.5, 2.1], sizes=[60, 1500, 576, 60])
    >>> trace.binned(1.0).tolist(), trace.binned(1.0, weight="bytes").tolist()
    ([2, 1], [1560, 576])
    """

    times_ns: Integers
    sizes: Integers | None
    untimed: int
    untimed_bytes: int

    def __init__(self, times: ArrayLike, sizes: ArrayLike | None = None) -> None:
        nanoseconds = _nanoseconds(times, "times")
        if nanoseconds.ndim != 1:
            raise ValueError(f"times must be one series, but its shape is {nanoseconds.shape}")
        self._fill(nanoseconds, None if sizes is None else _sizes(sizes, nanoseconds.size))

    def _fill(
        self, times: Integers, sizes: Integers | None, untimed: int = 0, untimed_bytes: int = 0
    ) -> Trace:
        if np.any(times[1:] < times[:-1]):
            order = np.argsort(times, kind="stable")
            times, sizes = times[order], None if sizes is None else sizes[order]
        self.__dict__.update(
            times_ns=times, sizes=sizes, untimed=untimed, untimed_bytes=untimed_bytes
        )
        return self

    def __len__(self) -> int:
        return self.times_ns.size

    @property
    def times(self) -> Doubles:
        """The times in seconds."""
        return self.times_ns / 1e9

    def binned(
        self,
        width: float,
        weight: Literal["packets", "bytes"] = "packets",
        *,
        start: float | None = None,
        bins: int | None = None,
    ) -> Integers:
        """Count the packets or bytes in each bin.

        Parameters
        ----------
        width : float
            Of a bin, in seconds; rounded to whole nanoseconds.
        weight : {"packets", "bytes"}
            What to count.
        start : float, optional
            When the first bin starts; by default at the earliest arrival.
        bins : int, optional
            How many bins. By default the last, partial one is dropped.
        """
        step = binning.width_in_nanoseconds(width)
        by_bytes = checks.choice(weight, "weight", ("packets", "bytes"))
        if by_bytes and self.sizes is None:
            raise ValueError("the trace has no sizes, so bytes cannot be counted")
        first, last = self.times_ns[[0, -1]].tolist() if len(self) else (0, 0)
        origin = first if start is None else int(_nanoseconds(checks.real(start, "start"), "start"))
        if start is not None and abs(origin - first) <= 1e9 * math.ulp(start):
            origin = first  # `start` is that time, as nearly as a float can say
        span = (
            max(0, last - origin) if bins is None else min(checks.whole(bins, "bins"), 2**64) * step
        )
        count = binning.checked_bins(span, step)
        inside = slice(
            *np.searchsorted(self.times_ns, [origin, min(origin + count * step, TIME_LIMIT)])
        )
        tick = binning.Tick(step)
        tick.add(self.times_ns)
        tick.warn_if_coarse()
        weights = self.sizes[inside] if by_bytes and self.sizes is not None else None
        return binning.totals((self.times_ns[inside] - origin) // step, weights, count)

    def draw_sizes(self, count: int, *, rng: Seed = None) -> Integers:
        """Return `count` sizes, drawn independently from this trace's."""
        if self.sizes is None or not len(self):
            raise ValueError("the trace has no sizes to draw from")
        values, weights = np.unique(self.sizes, return_counts=True)
        return _shared.draw_from(values, weights, checks.whole(count, "count"), checks.key(rng))


def read_trace(
    path: Location,
    *,
    column: str | int | None = None,
    size_column: str | int | None = None,
    separator: str | None = None,
    decimal: str | None = None,
    skip: int = 0,
    sheet: str | int | None = None,
    time_unit: Literal["s", "ms", "us", "ns"] | None = None,
    date_order: Literal["dmy", "mdy"] | None = None,
) -> Trace:
    """Read a pcap or pcapng capture, or rows of time and optional size, compressed or not.

    Parameters
    ----------
    path : str or path
        Its contents decide the format, never its name. "-" is standard input.
    column, size_column : str or int, optional
        The name, or the number from 1, of a table's times (numbers, dates or times of day) and sizes.
    separator, decimal, skip, sheet, time_unit, date_order
        As in `fgnfast.read_series`.

    Returns
    -------
    Trace

    Warns
    -----
    DataWarning
        If the last record is cut short, or packets have no time. The rest is returned.

    See Also
    --------
    write_trace : The reverse.
    fgnfast.read_series : Reads arrivals straight into counts.

    Examples
    --------
    >>> import fgnfast
    >>> fgnfast.traffic.write_trace("packets.pcap", [0.25, 0.5], sizes=[60, 1500])
    >>> trace = fgnfast.traffic.read_trace("packets.pcap")
    >>> trace.times.tolist(), trace.sizes.tolist()
    ([0.25, 0.5], [60, 1500])
    """
    packets = PacketFile(
        path,
        TraceColumns(column, size_column),
        Dialect(separator, decimal, skip, (), sheet, time_unit, date_order),
    )
    return gather(packets)


def gather(packets: PacketFile) -> Trace:
    pieces = gathered(packets) or [(np.empty(0, np.int64), np.empty(0, np.int64))]
    packets.warn_of_losses()
    sizes = [piece[1] for piece in pieces if piece[1] is not None]
    times = np.concatenate([piece[0] for piece in pieces])
    return Trace(())._fill(
        times,
        np.concatenate(sizes) if sizes else None,
        packets.untimed_packets,
        packets.untimed_bytes,
    )


def write_trace(
    path: Location,
    times: ArrayLike | Trace,
    sizes: ArrayLike | None = None,
    *,
    format: Literal["csv", "ns3", "pcap"] | None = None,
) -> None:
    """Write packets in order of time. The file appears whole or not at all.

    Parameters
    ----------
    path : str or path
        A name that ends in .gz, .bz2, .xz, .zst or .lz4 is compressed. "-" is standard output.
    times : array_like or Trace
        In seconds.
    sizes : int or array_like, optional
        In bytes: one for all, or one each. By default those of the `Trace`, or else 1000.
    format : {"csv", "ns3", "pcap"}, optional
        By default from the name's ending: .csv, .ns3 or .pcap.

    Warns
    -----
    DataWarning
        If packets had to be resized to fit the Ethernet frames of a pcap file, or cannot keep their
        size in ns-3.

    See Also
    --------
    read_trace : The reverse.
    arrivals : Makes times from counts.

    Examples
    --------
    >>> import fgnfast
    >>> import pathlib
    >>> fgnfast.traffic.write_trace("packets.csv", [0.5, 0.25], sizes=[1500, 60])
    >>> print(pathlib.Path("packets.csv").read_text(), end="")
    time,size
    0.250000000,60
    0.500000000,1500
    """
    writer = WRITERS[format_of(path, format)]
    trace = times if isinstance(times, Trace) else Trace(times, sizes)
    if isinstance(times, Trace) and sizes is not None:
        lengths = _sizes(sizes, len(trace))
    else:
        lengths = _sizes(DEFAULT_SIZE, len(trace)) if trace.sizes is None else trace.sizes
    if lengths.size and lengths.max() > MAX_SIZE:
        raise ValueError(f"sizes must be at most {MAX_SIZE:,} bytes, got {lengths.max():,}")
    with replacing(path) as file:
        for piece in writer(trace.times_ns, lengths):
            file.write(piece)


def checked_trace(trace: Any, name: str) -> Trace:
    if not isinstance(trace, Trace):
        raise TypeError(
            f"{name} must be a Trace, as read_trace returns, got {type(trace).__name__}"
        )
    return trace


def format_of(path: Location, format: str | None) -> str:
    if format is not None:
        return tuple(WRITERS)[checks.choice(format, "format", tuple(WRITERS))]
    name = plain_name(path)
    ending = ".csv" if name == "-" else os.path.splitext(name)[1]
    if ending not in _FORMATS:
        raise ValueError(
            f"the name {os.fspath(path)!r} does not end in .csv, .ns3 or .pcap: give the format"
        )
    return _FORMATS[ending]


def _nanoseconds(seconds: Any, name: str) -> Integers:
    array = arrays.finite_doubles(seconds, name)
    if np.any(np.abs(array) >= TIME_LIMIT / 1e9):
        raise ValueError(f"{name} must be in seconds, below 9e9")
    whole = np.floor(
        array
    )  # kept apart, since a date in nanoseconds has too many digits for a float
    result: Integers = whole.astype(np.int64) * 10**9 + np.rint((array - whole) * 1e9).astype(
        np.int64
    )
    return result


def _sizes(sizes: Any, count: int) -> Integers:
    if np.ndim(sizes) == 0:
        return np.broadcast_to(_shared.whole_amounts([sizes], "sizes"), count)
    lengths = _shared.whole_amounts(sizes, "sizes")
    if lengths.size != count:
        raise ValueError(f"sizes has {lengths.size} values, but there are {count} packets")
    return lengths
