"""``fgnfast validate``."""

from __future__ import annotations

import argparse

from .. import Report, validate
from .._files.reading import Reading
from . import inputs, jobs, options, pictures

SUMMARY = "test whether a series is fractional Gaussian noise"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    inputs.add_arguments(parser)
    options.add_model(parser)
    parser.add_argument("-H", "--hurst", type=float, help="a claimed H, to be tested too")
    parser.add_argument(
        "--level", type=float, default=0.05, help="the chance that true fGn fails a test"
    )
    pictures.add_plot(parser)
    options.add_json(parser)


def run(arguments: argparse.Namespace) -> None:
    pictures.check(arguments)

    def work(reading: Reading) -> Report:
        jobs.refuse_gaps(reading, "validate")
        report = validate(
            reading.values,
            arguments.hurst,
            kind=arguments.kind,
            level=arguments.level,
            **options.model(arguments),
        )
        pictures.save(arguments, 2, report.plot)
        return report

    outcomes = jobs.run_on_each(inputs.request_of(arguments), work, arguments.json)
    if arguments.json:
        jobs.print_json(outcomes)
    else:
        jobs.print_text(outcomes, str)
