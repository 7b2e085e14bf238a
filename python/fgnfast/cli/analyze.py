"""``fgnfast analyze``."""

from __future__ import annotations

import argparse

import numpy as np

from .. import Analysis
from .._analysis.analyzer import analysis_of
from .._files.reading import Reading
from .._fitting import Policy
from .._input import checks
from .._input.batch import read
from .._timeline.calendar import as_datetimes
from .._timeline.timeline import Timeline
from . import inputs, jobs, options, pictures

SUMMARY = "find H of real data, allowing for trends, cycles, outliers and short memory"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    inputs.add_arguments(parser, ("auto", *checks.KINDS))
    parser.add_argument(
        "--periods",
        nargs=2,
        metavar=("SHORTEST", "LONGEST"),
        help="measure the slope between these: in points, or times such as 20s or 3days; - leaves an end open",
    )
    pictures.add_plot(parser)
    options.add_workers(parser)
    options.add_json(parser)


def run(arguments: argparse.Namespace) -> None:
    pictures.check(arguments)
    periods = arguments.periods and [None if end == "-" else end for end in arguments.periods]
    policy = Policy.of(arguments.workers, "omit", None, takes_gaps=True)

    def work(reading: Reading) -> Analysis:
        if reading.values.ndim > 1:
            options.refuse(arguments, "a batch of series", "plot")
        batch = read(reading.values, gaps=True)
        if reading.has_dates and reading.times is not None:
            batch.timeline = Timeline(as_datetimes(reading.times))
        analysis = analysis_of(batch, arguments.kind, periods, policy)
        pictures.save(arguments, 1.2, analysis.plot)
        return analysis

    outcomes = jobs.run_on_each(inputs.request_of(arguments), work, arguments.json)
    if arguments.json:
        jobs.print_json(outcomes)
    else:
        jobs.print_text(
            outcomes,
            lambda analysis: analysis.table() if np.ndim(analysis.hurst) else str(analysis),
        )
