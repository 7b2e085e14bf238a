"""``fgnfast rolling``."""

from __future__ import annotations

import argparse
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .. import RollingEstimate, rolling
from .._files.reading import Reading
from .._input.batch import read
from .._rolling.estimator import remedy_for_gaps
from .._rolling.windows import ESTIMATORS
from .._timeline.calendar import as_datetimes
from .._types import Integers
from . import inputs, jobs, options, pictures, tables

SUMMARY = "estimate H in each window of a series, as CSV"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    inputs.add_arguments(parser)
    parser.add_argument("--window", type=options.count, required=True, help="values in each window")
    parser.add_argument(
        "--step",
        type=options.count,
        default=1,
        help="how far each starts after the one before; 1 by default",
    )
    parser.add_argument(
        "--estimator",
        type=lambda name: name.replace("-", "_"),
        choices=ESTIMATORS,
        default="whittle",
        help="whittle by default",
    )
    options.add_output(parser)
    pictures.add_plot(parser)
    options.add_workers(parser)
    options.add_json(parser)


def run(arguments: argparse.Namespace) -> None:
    pictures.check(arguments)
    if arguments.json and arguments.output != "-":
        raise ValueError("--json does not go with -o, which is for CSV")

    def work(reading: Reading) -> RollingEstimate:
        if reading.values.ndim > 1:
            raise ValueError("the file holds several series, but rolling takes one")
        bridges_gaps = arguments.estimator == "mle" and jobs.has_gaps(reading)
        found = rolling(
            reading.values,
            arguments.window,
            nan_policy="omit" if bridges_gaps else "propagate",
            **options.given(arguments, "step", "kind", "estimator", "workers"),
        )
        if np.isnan(found.hurst).all():
            reason = found._windows.why_unusable(read(reading.values), (0,))
            if jobs.has_gaps(reading) and not bridges_gaps:
                reason = f"{reason.partition(';')[0]}. {remedy_for_gaps()}"
            raise ValueError(f"no window can be used. For example, {reason}")
        if arguments.plot:
            test = found.constancy_test(workers=arguments.workers)
            pictures.save(
                arguments,
                1.2,
                lambda figure: found._plot(
                    figure.add_subplot(), _labels(reading, found.ends), test
                ),
            )
        return found

    outcomes = jobs.run_on_each(inputs.request_of(arguments), work, arguments.json)
    if arguments.json:
        jobs.print_json(outcomes)
    else:
        tables.write(arguments.output, outcomes, _columns_of)


def _columns_of(found: RollingEstimate) -> tuple[Integers, dict[str, NDArray[Any]]]:
    low, high = found.confidence_interval()
    return found.ends, {"hurst": found.hurst, "stderr": found.stderr, "low": low, "high": high}


def _labels(reading: Reading, ends: Integers) -> NDArray[Any]:
    if reading.times is None or np.isnan(reading.times).any():
        return ends
    return as_datetimes(reading.times[ends]) if reading.has_dates else reading.times[ends]
