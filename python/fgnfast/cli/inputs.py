"""The series that a command is to analyse."""

from __future__ import annotations

import argparse
import contextlib
import sys
from collections.abc import Iterator
from typing import Any

from numpy.typing import NDArray

from .._files.series import read_series
from .._files.source import Progress, opened
from .._files.table import Dialect


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="a table or .npy file; - is standard input")
    parser.add_argument(
        "--kind",
        choices=("noise", "path"),
        default="noise",
        help="path takes the differences first, as for fBm or log prices",
    )
    add_format_arguments(parser)


def add_format_arguments(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("reading the file")
    group.add_argument("--column", metavar="NAME_OR_NUMBER", help="columns count from 1")
    group.add_argument(
        "--separator", metavar="MARK", help="a mark, 'tab' or 'space'; detected by default"
    )
    group.add_argument(
        "--decimal", choices=(".", ","), metavar="MARK", help="'.' or ','; detected by default"
    )


def read(path: str, arguments: argparse.Namespace) -> NDArray[Any]:
    dialect = Dialect(arguments.separator, arguments.decimal)
    with progress_bar() as progress, opened(path, progress) as source:
        return read_series(source, arguments.column, dialect)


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
