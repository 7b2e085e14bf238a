"""The option --plot."""

from __future__ import annotations

import argparse
import os
from collections.abc import Callable
from typing import TYPE_CHECKING

from .._files.target import replacing
from . import options

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def add_plot(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--plot", metavar="PICTURE", help="save a picture as .png, .svg or .pdf")


def check(arguments: argparse.Namespace, is_one_picture: bool = False) -> None:
    """A missing library or a bad name fails before the work."""
    if arguments.plot is None:
        return
    from .._plots import canvas  # noqa: F401

    if "by" in arguments and not is_one_picture:
        options.refuse(arguments, "--plot", "by")
    if _format(arguments.plot) not in ("png", "svg", "pdf", "jpg", "jpeg", "eps"):
        raise ValueError(f"--plot must end in .png, .svg or .pdf, got {arguments.plot!r}")


def save(arguments: argparse.Namespace, rows: float, draw: Callable[[Figure], object]) -> None:
    if arguments.plot is None:
        return
    from .._plots import canvas

    figure = canvas.detached_figure(rows)
    draw(figure)
    with replacing(arguments.plot) as stream:
        figure.savefig(stream, format=_format(arguments.plot), dpi=110)


def _format(name: str) -> str:
    return os.path.splitext(name)[1][1:].lower()
