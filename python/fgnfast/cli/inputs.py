"""The series that a command is to analyse."""

from __future__ import annotations

import argparse
import contextlib
import sys
from collections.abc import Iterator

from .._files.options import DATE_ORDERS, MISSING, TIME_UNITS, Dialect, Request
from .._files.source import Progress
from .._input import checks
from . import options

#: The options of add_format_arguments.
FORMAT_OPTIONS = (
    "column",
    "size_column",
    "separator",
    "decimal",
    "skip",
    "sheet",
    "na",
    "missing",
    "time_unit",
    "date_order",
    "times",
    "wrapped",
)


def add_arguments(parser: argparse.ArgumentParser, kinds: tuple[str, ...] = checks.KINDS) -> None:
    parser.add_argument(
        "file",
        metavar="FILE",
        help="a table in text, a spreadsheet, JSON or Parquet; a .npy file; or a capture; - is standard input",
    )
    if kinds:
        parser.add_argument(
            "--kind",
            choices=kinds,
            default=kinds[0],
            help=f"path takes the differences first, and price those of the logarithms; {kinds[0]} by default",
        )
    parser.add_argument("--log", action="store_true", help="take the logarithms of the values")
    parser.add_argument(
        "--by", metavar="COLUMN", help="the table holds a series for each value of this column"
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
        "--missing",
        choices=MISSING,
        help="inside the series: gap keeps the times, and drop closes up",
    )
    group.add_argument(
        "--time-unit",
        choices=tuple(TIME_UNITS),
        help="of arrivals whose times are numbers; s by default",
    )
    add_order_arguments(group)
    add_dialect_arguments(group)


def add_order_arguments(group: argparse._ArgumentGroup) -> None:
    group.add_argument(
        "--times", metavar="COLUMN", help="of the values, by which the rows are sorted"
    )
    group.add_argument(
        "--wrapped",
        action="store_true",
        default=None,
        help="all cells are one series, which runs on from line to line",
    )


def add_dialect_arguments(group: argparse._ArgumentGroup) -> None:
    group.add_argument(
        "--separator", metavar="MARK", help="a mark, 'tab' or 'space'; detected by default"
    )
    group.add_argument(
        "--decimal", choices=(".", ","), metavar="MARK", help="'.' or ','; detected by default"
    )
    group.add_argument(
        "--skip", type=options.count, metavar="LINES", help="pass over these at the start"
    )
    group.add_argument("--sheet", metavar="NAME_OR_NUMBER", help="of a spreadsheet; from 1")
    group.add_argument(
        "--na",
        action="append",
        metavar="VALUE",
        help="a cell that marks a missing value; may be repeated",
    )
    group.add_argument(
        "--date-order",
        choices=DATE_ORDERS,
        help="of dates such as 01/02/2024, if they do not show it",
    )


def dialect_of(arguments: argparse.Namespace) -> Dialect:
    names = ("separator", "decimal", "skip", "sheet", "time_unit", "date_order", "wrapped")
    given = options.given(arguments, *(name for name in names if name in arguments))
    return Dialect(na=tuple(arguments.na or ()), **given)


def request_of(arguments: argparse.Namespace) -> Request:
    return Request(
        arguments.file,
        dialect_of(arguments),
        arguments.column,
        arguments.by,
        arguments.missing or "error",
        arguments.log,
        arguments.bin,
        bool(arguments.bytes),
        arguments.size_column,
        times=arguments.times,
    )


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
