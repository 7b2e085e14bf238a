"""``fgnfast fit``."""

from __future__ import annotations

import argparse
import dataclasses
from typing import Any

import numpy as np

from .. import Fit
from .._files.reading import Reading
from .._fit.fitter import fit_batch, models_of
from .._fit.pictures import KINDS
from .._input.batch import read
from .._timeline.calendar import as_datetimes
from .._timeline.timeline import Timeline
from . import inputs, jobs, options, pictures

SUMMARY = "fit a sum of processes, with a trend, cycles and shifts"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    inputs.add_arguments(parser, kinds=())

    def add_many(flag: str, metavar: str, meaning: str) -> None:
        parser.add_argument(
            flag, action="append", metavar=metavar, help=f"{meaning}; may be repeated"
        )

    add_many(
        "--model", "TEXT", "such as 'powerlaw + white'; by default the best of a standard list"
    )
    parser.add_argument(
        "--trend", type=options.count, default=0, metavar="DEGREE", help="of a polynomial in time"
    )
    add_many("--cycle", "PERIOD", "in the unit of the times, or a span such as 1year")
    add_many("--shift", "TIME", "from which a new level holds")
    add_many("--regressor", "COLUMN", "a series that explains the values")
    parser.add_argument(
        "--errors", metavar="COLUMN", help="the known standard deviation of each value's own error"
    )
    parser.add_argument(
        "--outliers", choices=("keep", "omit"), default="keep", help="lone values that are far out"
    )
    pictures.add_plot(parser)
    options.add_workers(parser)
    options.add_json(parser)


def run(arguments: argparse.Namespace) -> None:
    pictures.check(arguments)
    models, regressors = models_of(arguments.model) or None, arguments.regressor or []
    errors = [] if arguments.errors is None else [arguments.errors]
    request = dataclasses.replace(
        inputs.request_of(arguments),
        missing=arguments.missing or "gap",
        takes_any_times=arguments.missing != "drop",
        beside=(*regressors, *errors),
    )
    columns, groups = jobs.read(request)

    def work(reading: Reading) -> Fit:
        batch, times = read(reading.values, gaps=True), None
        if reading.values.ndim > 1:
            options.refuse(arguments, "a batch of series", "plot")
        if reading.times is not None and request.takes_any_times:
            times = as_datetimes(reading.times) if reading.has_dates else reading.times
            if arguments.times is None:
                batch.timeline, times = Timeline(times, columns.grounds), None
        beside = [own.at(reading) for own in columns.beside]
        found = fit_batch(
            batch,
            models,
            times,
            arguments.trend,
            arguments.cycle,
            arguments.shift,
            np.transpose(beside[: len(regressors)]) if regressors else None,
            beside[-1] if errors else None,
            arguments.outliers,
            "raise",
            arguments.workers,
            [own.name for own in columns.beside[: len(regressors)]],
        )
        pictures.save(arguments, 2.4, lambda figure: _draw(found, figure))
        return found

    outcomes = jobs.run_on(request, columns, groups, work, arguments.json)
    if arguments.json:
        jobs.print_json(outcomes)
        return
    if request.takes_any_times and columns.reading.times is not None and not groups[0].has_dates:
        jobs.say("note", f"time is in the unit of column {columns.time_name}")
    jobs.print_text(outcomes, lambda found: found.table() if found.ndim else str(found))


def _draw(found: Fit, figure: Any) -> None:
    panels = figure.subplot_mosaic([["series", "series"], ["spectrum", "allan"]])
    for kind in KINDS:
        found.plot(kind, panels[kind])  # type: ignore[arg-type]
