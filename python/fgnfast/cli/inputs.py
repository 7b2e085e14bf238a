"""The series that a command is to analyse."""

from __future__ import annotations

import argparse
import contextlib
import sys
from collections.abc import Iterator
from typing import Any

from numpy.typing import NDArray

from .._arguments.limits import MIN_POINTS
from .._files.packets import PacketFile, Sizes, TraceColumns
from .._files.series import read_series
from .._files.source import Progress, opened
from .._files.table import Dialect
from ..traffic._binning import Binned, bin_file, width_in_nanoseconds
from . import options


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "file", metavar="FILE", help="a table, a .npy file or a capture; - is standard input"
    )
    parser.add_argument(
        "--kind",
        choices=("noise", "path"),
        default="noise",
        help="path takes the differences first, as for fBm or log prices",
    )
    parser.add_argument(
        "--bin",
        type=float,
        metavar="SECONDS",
        help="the file holds arrivals: count them in bins this wide",
    )
    parser.add_argument(
        "--bytes", action="store_true", default=None, help="with --bin, sum sizes and not packets"
    )
    add_format_arguments(parser)


def add_format_arguments(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("reading the file")
    group.add_argument(
        "--column",
        metavar="NAME_OR_NUMBER",
        help="of the values, or of the times of arrivals; from 1",
    )
    group.add_argument("--size-column", metavar="NAME_OR_NUMBER", help="of the sizes of arrivals")
    group.add_argument(
        "--separator", metavar="MARK", help="a mark, 'tab' or 'space'; detected by default"
    )
    group.add_argument(
        "--decimal", choices=(".", ","), metavar="MARK", help="'.' or ','; detected by default"
    )


def read(arguments: argparse.Namespace) -> NDArray[Any]:
    if arguments.bin is not None:
        wanted: Sizes = "required" if arguments.bytes else "ignored"
        return read_arrivals(arguments.file, arguments, wanted, arguments.bytes or False).counts
    options.refuse(arguments, "a series: give --bin too", "bytes", "size_column")
    return read_values(arguments.file, arguments)


def read_values(path: str, arguments: argparse.Namespace) -> NDArray[Any]:
    dialect = Dialect(arguments.separator, arguments.decimal)
    with progress_bar() as progress, opened(path, progress) as source:
        return read_series(source, arguments.column, dialect)


def read_arrivals(path: str, arguments: argparse.Namespace, sizes: Sizes, by_bytes: bool) -> Binned:
    width = width_in_nanoseconds(arguments.bin, "--bin")
    columns = TraceColumns(arguments.column, arguments.size_column, sizes)
    with progress_bar() as progress:
        packets = PacketFile(
            path, columns, Dialect(arguments.separator, arguments.decimal), progress
        )
        binned = bin_file(packets, width, by_bytes)
    packets.warn_of_losses()
    if binned.counts.size < MIN_POINTS:
        raise ValueError(
            f"the arrivals fill {binned.counts.size} bins of {arguments.bin} s, but at least {MIN_POINTS} are needed"
        )
    return binned


@contextlib.contextmanager
def progress_bar() -> Iterator[Progress | None]:
    """A bar on a terminal, once the work has taken long enough to need one."""
    if not sys.stderr.isatty():
        yield None
        return
    from tqdm import tqdm

    with tqdm(desc="reading", unit="B", unit_scale=True, delay=0.3, leave=False) as bar:

        def show(done: int, total: int | None) -> None:
            bar.total = total
            bar.update(done - bar.n)

        yield show
