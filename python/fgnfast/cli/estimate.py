"""``fgnfast estimate``."""

from __future__ import annotations

import argparse
from collections.abc import Callable

import numpy as np

from .. import Estimate, FarimaEstimate, abry_veitch, local_whittle, mle, whittle
from .._arguments import checks
from . import inputs, options

SUMMARY = "estimate the Hurst parameter of a series"

# Each estimator, and the options that are its own.
_ESTIMATORS: dict[str, tuple[Callable[..., Estimate], tuple[str, ...]]] = {
    "whittle": (whittle, ("approximation", "model", "order")),
    "mle": (mle, ()),
    "local_whittle": (local_whittle, ("bandwidth",)),
    "abry_veitch": (abry_veitch, ("octaves",)),
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    inputs.add_arguments(parser)
    parser.add_argument(
        "--estimator",
        "--method",
        type=lambda name: name.replace("-", "_"),
        choices=_ESTIMATORS,
        default="whittle",
        help="whittle by default",
    )
    options.add_model(parser)
    parser.add_argument(
        "--approximation", choices=checks.APPROXIMATIONS, help="the spectrum that whittle fits"
    )
    parser.add_argument(
        "--bandwidth", type=options.count, help="how many frequencies local_whittle uses"
    )
    parser.add_argument(
        "--octaves",
        type=int,
        nargs=2,
        metavar=("FIRST", "LAST"),
        help="those that abry_veitch fits",
    )
    options.add_workers(parser)
    options.add_json(parser)


def run(arguments: argparse.Namespace) -> None:
    estimator, own = _ESTIMATORS[arguments.estimator]
    foreign = [name for _, names in _ESTIMATORS.values() for name in names if name not in own]
    options.refuse(arguments, f"--estimator {arguments.estimator}", *foreign)
    settings = {**options.given(arguments, "kind", "workers", *own), **options.model(arguments)}
    estimate = estimator(inputs.read(arguments), **settings)
    if arguments.json:
        options.print_json(estimate)
        return
    for row in np.ndindex(np.shape(estimate.hurst)):
        print(_as_text(estimate, row))


def _as_text(estimate: Estimate, row: tuple[int, ...]) -> str:
    """`row` picks one series of a batch, and is empty for a single series."""
    fields = (estimate.hurst, estimate.stderr, estimate.std, estimate.at_bound)
    hurst, stderr, std, at_bound = (np.asarray(field)[row] for field in fields)
    one = Estimate(hurst, stderr, std, estimate.n, at_bound)
    interval = (
        "at a bound" if one.at_bound else "95%: {:.4f} to {:.4f}".format(*one.confidence_interval())
    )
    text = (
        f"H = {one.hurst:.4f} +/- {one.stderr:.4f}  ({interval})  std = {one.std:.5g}  n = {one.n}"
    )
    if isinstance(estimate, FarimaEstimate):
        for name, values, errors in (
            ("ar", estimate.ar, estimate.ar_stderr),
            ("ma", estimate.ma, estimate.ma_stderr),
        ):
            for k, (value, error) in enumerate(zip(values[row], errors[row], strict=True), 1):
                text += f"  {name}{k} = {value:.4f} +/- {error:.4f}"
    return text
