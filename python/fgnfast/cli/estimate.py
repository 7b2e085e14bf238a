"""``fgnfast estimate``."""

from __future__ import annotations

import argparse

import numpy as np

from .. import Estimate, _checks, whittle
from . import inputs, options

SUMMARY = "estimate the Hurst parameter of a series"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    inputs.add_arguments(parser)
    parser.add_argument(
        "--approximation",
        choices=_checks.APPROXIMATIONS,
        default="exact",
        help="the spectrum to fit",
    )
    options.add_workers(parser)
    options.add_json(parser)


def run(arguments: argparse.Namespace) -> None:
    series = inputs.read(arguments.file, arguments)
    estimate = whittle(
        series,
        kind=arguments.kind,
        approximation=arguments.approximation,
        workers=arguments.workers,
    )
    if arguments.json:
        options.print_json(estimate)
    else:
        print(_as_text(estimate))


def _as_text(estimate: Estimate) -> str:
    columns = (
        estimate.hurst,
        estimate.stderr,
        *estimate.confidence_interval(),
        estimate.std,
        estimate.at_bound,
    )
    return "\n".join(
        f"H = {hurst:.4f} +/- {stderr:.4f}  "
        + ("(at a bound)" if at_bound else f"(95%: {low:.4f} to {high:.4f})")
        + f"  std = {std:.5g}  n = {estimate.n}"
        for hurst, stderr, low, high, std, at_bound in zip(
            *map(np.atleast_1d, columns), strict=True
        )
    )
