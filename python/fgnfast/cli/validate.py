"""``fgnfast validate``."""

from __future__ import annotations

import argparse
import os

from .. import validate
from .._files.target import replacing
from . import inputs, options

SUMMARY = "test whether a series is fractional Gaussian noise"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    inputs.add_arguments(parser)
    options.add_model(parser)
    parser.add_argument("-H", "--hurst", type=float, help="a claimed H, to be tested too")
    parser.add_argument(
        "--level", type=float, default=0.05, help="the chance that true fGn fails a test"
    )
    parser.add_argument("--plot", metavar="PICTURE", help="save the plots as .png, .svg or .pdf")
    options.add_json(parser)


def run(arguments: argparse.Namespace) -> None:
    if arguments.plot is not None:  # a missing library or a bad name fails before the work
        from .._plots import canvas

        form = os.path.splitext(arguments.plot)[1][1:].lower()
        if form not in ("png", "svg", "pdf", "jpg", "jpeg", "eps"):
            raise ValueError(f"--plot must end in .png, .svg or .pdf, got {arguments.plot!r}")
    series = inputs.read(arguments)
    report = validate(
        series,
        arguments.hurst,
        kind=arguments.kind,
        level=arguments.level,
        **options.model(arguments),
    )
    if arguments.plot is not None:
        with replacing(arguments.plot) as stream:
            report.plot(canvas.detached_figure(2)).savefig(stream, format=form, dpi=110)
    if arguments.json:
        options.print_json(report)
    else:
        print(report)
