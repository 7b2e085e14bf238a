"""``fgnfast predict``."""

from __future__ import annotations

import argparse
import dataclasses
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .. import Prediction, predict
from .._files.reading import Reading
from .._input import checks
from .._types import Integers
from . import inputs, jobs, options, pictures, tables

SUMMARY = "forecast a series and fill its gaps, as CSV"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    inputs.add_arguments(parser)
    parser.add_argument(
        "--steps", type=options.count, default=0, help="how many points to forecast"
    )
    parser.add_argument("-H", "--hurst", type=float, help="estimated by default")
    parser.add_argument(
        "--mean", type=float, help="of the noise, steps or log returns; estimated by default"
    )
    parser.add_argument("--std", type=float, help="of the same; estimated by default")
    parser.add_argument(
        "--level", type=float, default=0.95, help="the chance that the band holds a value"
    )
    parser.add_argument(
        "--paths", type=options.count, default=0, help="how many possible paths to add as columns"
    )
    options.add_seed(parser)
    options.add_output(parser)
    pictures.add_plot(parser)
    options.add_json(parser)


def run(arguments: argparse.Namespace) -> None:
    pictures.check(arguments)
    checks.fraction(arguments.level, "--level")
    paths, seed = checks.whole(arguments.paths, "--paths"), options.chosen_seed(arguments)
    if arguments.json and (paths or arguments.output != "-"):
        raise ValueError("--json does not go with --paths or -o, which are for CSV")

    def work(reading: Reading) -> Prediction:
        if not arguments.steps and not jobs.has_gaps(reading):
            raise ValueError(
                "the series has no gaps, so there is nothing to predict without --steps"
            )
        prediction = predict(
            reading.values,
            arguments.steps,
            kind=arguments.kind,
            **options.given(arguments, "hurst", "mean", "std"),
        )
        pictures.save(arguments, 1.2, lambda figure: prediction.plot(figure.add_subplot()))
        return prediction

    def columns_of(prediction: Prediction) -> tuple[Integers, dict[str, NDArray[Any]]]:
        points = np.flatnonzero(np.append(np.isnan(prediction.series), np.ones(arguments.steps)))
        low, high = prediction.band(arguments.level)
        columns = {"mean": prediction.mean, "std": prediction.std, "low": low, "high": high}
        if paths:
            columns |= {
                f"path{k}": path for k, path in enumerate(prediction.sample(paths, rng=seed), 1)
            }
        return points, {name: values[points] for name, values in columns.items()}

    request = dataclasses.replace(
        inputs.request_of(arguments),
        missing=arguments.missing or "gap",
        keeps_ends=arguments.missing in (None, "gap"),
    )
    outcomes = jobs.run_on_each(request, work, arguments.json)
    if arguments.json:
        jobs.print_json(outcomes)
        return
    if paths:
        options.report_seed(seed)
    if arguments.by is None:
        jobs.say("note", " ".join(str(outcomes[0].found).splitlines()))
    tables.write(arguments.output, outcomes, columns_of)
