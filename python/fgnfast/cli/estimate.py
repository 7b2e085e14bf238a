"""``fgnfast estimate``."""

from __future__ import annotations

import argparse
import dataclasses
from collections.abc import Callable
from typing import Any

import numpy as np

from .. import (
    Estimate,
    FarimaEstimate,
    Fluctuation,
    MleEstimate,
    abry_veitch,
    dfa,
    local_whittle,
    mle,
    whittle,
)
from .._analysis.diagnosis import seems_plain, warn_if_misleading, warn_of_misfits
from .._files.reading import Reading
from .._input import checks
from . import inputs, jobs, options

SUMMARY = "estimate the Hurst parameter of a series"

# A search for what is wrong with a series costs a hundred estimates. So many groups always get one;
# of the others, so many of those that fail the cheap tests.
_MOST_DIAGNOSED = 16

# Each estimator, and the options that are its own.
_ESTIMATORS: dict[str, tuple[Callable[..., Estimate], tuple[str, ...]]] = {
    "whittle": (whittle, ("approximation", "model", "order")),
    "mle": (mle, (*options.MEASUREMENT, "trend")),
    "local_whittle": (local_whittle, ("bandwidth",)),
    "dfa": (dfa, ("scales", "dfa_order", "overlap")),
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
    options.add_measurement(parser, "for mle")
    parser.add_argument(
        "--trend", type=options.count, metavar="DEGREE", help="mle fits a polynomial in time too"
    )
    parser.add_argument(
        "--scales", type=options.count, nargs="+", metavar="SIZE", help="the window sizes of dfa"
    )
    parser.add_argument(
        "--dfa-order",
        type=options.count,
        metavar="DEGREE",
        help="of the polynomial that dfa fits; 1 by default",
    )
    parser.add_argument(
        "--overlap", action="store_true", default=None, help="the windows of dfa overlap by half"
    )
    options.add_workers(parser)
    options.add_json(parser)


def run(arguments: argparse.Namespace) -> None:
    estimator, own = _ESTIMATORS[arguments.estimator]
    foreign = [name for _, names in _ESTIMATORS.values() for name in names if name not in own]
    options.refuse(arguments, f"--estimator {arguments.estimator}", *foreign)
    settings = options.given(arguments, "kind", "workers", *set(own) - set(options.MEASUREMENT))
    settings |= options.model(arguments) | options.measurement(arguments)
    if "dfa_order" in settings:
        settings["order"] = settings.pop("dfa_order")

    seen = suspects = 0

    def work(reading: Reading) -> Estimate:
        nonlocal seen, suspects
        gaps: dict[str, Any] = {"nan_policy": "omit"} if jobs.has_gaps(reading) else {}
        if gaps and estimator is not mle:
            jobs.refuse_gaps(reading, arguments.estimator)
        if request.uses_times:
            return mle(reading.values, times=reading.times, **settings, **gaps)
        estimate = estimator(reading.values, **settings, **gaps)
        is_plain = estimator in (whittle, mle, dfa) and not (
            any(map(settings.get, ("measurement_error", "exposure", "trend")))
            or isinstance(estimate, FarimaEstimate)
        )
        seen += 1
        is_suspect = (
            seen > _MOST_DIAGNOSED
            and is_plain
            and not gaps
            and not seems_plain(reading.values, arguments.kind, estimate)
        )
        suspects += is_suspect
        if seen <= _MOST_DIAGNOSED or (is_suspect and suspects <= _MOST_DIAGNOSED):
            warn_if_misleading(reading.values, arguments.kind, estimate, is_plain)
        return estimate

    request = dataclasses.replace(
        inputs.request_of(arguments),
        uses_times=arguments.times is not None and estimator is mle and arguments.kind != "noise",
    )
    outcomes = jobs.run_on_each(request, work, arguments.json)
    warn_of_misfits(max(0, suspects - _MOST_DIAGNOSED), "more groups")
    if arguments.json:
        jobs.print_json(outcomes)
    else:
        jobs.print_text(outcomes, _as_text)


def _as_text(estimate: Estimate) -> str:
    interval = estimate.confidence_interval()
    rows = np.ndindex(estimate.hurst.shape) if isinstance(estimate.hurst, np.ndarray) else [()]
    return "\n".join(_line(estimate, interval, row) for row in rows)


def _line(estimate: Estimate, interval: tuple[object, object], row: tuple[int, ...]) -> str:
    """`row` picks one series of a batch, and is empty for a single series."""
    fields = (
        estimate.hurst,
        estimate.stderr,
        estimate.std,
        estimate.at_bound,
        estimate.n,
        *interval,
    )
    hurst, stderr, std, at_bound, n, low, high = (
        own[row] if isinstance(own, np.ndarray) else own for own in fields
    )
    ends = "at a bound" if at_bound else f"95%: {low:.4f} to {high:.4f}"
    text = f"H = {hurst:.4f} +/- {stderr:.4f}  ({ends})  std = {std:.5g}  n = {n}"
    if isinstance(estimate, Fluctuation):
        text += f"  alpha = {np.asarray(estimate.alpha)[row]:.4f}"
    if isinstance(estimate, MleEstimate):
        if estimate.error_std is not None:
            text += f"  error = {np.asarray(estimate.error_std)[row]:.5g}"
        trend = zip(
            estimate.coefficients[row][1:], estimate.coefficient_stderr[row][1:], strict=True
        )
        for power, (value, error) in enumerate(trend, 1):
            text += f"  {'slope' if power == 1 else f't^{power}'} = {value:.4g} +/- {error:.2g}"
    if isinstance(estimate, FarimaEstimate):
        for name, values, errors in (
            ("ar", estimate.ar, estimate.ar_stderr),
            ("ma", estimate.ma, estimate.ma_stderr),
        ):
            for k, (value, error) in enumerate(zip(values[row], errors[row], strict=True), 1):
                text += f"  {name}{k} = {value:.4f} +/- {error:.4f}"
    return text
