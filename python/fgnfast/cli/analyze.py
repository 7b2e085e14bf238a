"""``fgnfast analyze``."""

from __future__ import annotations

import argparse

import numpy as np

from .. import Analysis, analyze
from .._files.reading import Reading
from .._input import checks
from . import inputs, jobs, options, pictures

SUMMARY = "find H of real data, allowing for trends, cycles, outliers and short memory"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    inputs.add_arguments(parser, ("auto", *checks.KINDS))
    pictures.add_plot(parser)
    options.add_workers(parser)
    options.add_json(parser)


def run(arguments: argparse.Namespace) -> None:
    pictures.check(arguments)

    def work(reading: Reading) -> Analysis:
        if reading.values.ndim > 1:
            options.refuse(arguments, "a batch of series", "plot")
        analysis = analyze(
            reading.values, kind=arguments.kind, nan_policy="omit", workers=arguments.workers
        )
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
