"""Options that several commands share."""

from __future__ import annotations

import argparse
import sys
from typing import Any

from .._input import checks
from .._input.measurement import POINTS


def count(text: str) -> int:
    """A whole number, which may be written as 1e6 or 1_000_000."""
    try:
        return int(text)
    except ValueError:
        try:
            return checks.whole(float(text), "")
        except ValueError:
            raise argparse.ArgumentTypeError(f"{text!r} is not a whole number") from None


def add_seed(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--seed", type=int, help="by default a fresh one, which is reported")


def chosen_seed(arguments: argparse.Namespace) -> int:
    seed: int = (
        checks.key(None) if arguments.seed is None else checks.whole(arguments.seed, "--seed")
    )
    return seed


def report_seed(seed: int) -> None:
    print(f"seed: {seed}", file=sys.stderr)


def add_workers(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--workers", type=int, default=1, help="threads; -1 is every core")


def add_json(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print the result's fields as JSON")


def add_output(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "-o", "--output", default="-", metavar="FILE", help="standard output by default"
    )


def add_model(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--model", choices=("fgn", "farima"), help="fgn by default")
    parser.add_argument(
        "--order", type=int, nargs=2, metavar=("P", "Q"), help="AR and MA coefficients of farima"
    )


def model(arguments: argparse.Namespace) -> dict[str, Any]:
    """An order alone implies FARIMA."""
    implied = {"model": "farima"} if arguments.order else {}
    return {**implied, **given(arguments, "model", "order")}


MEASUREMENT = ("measurement_error", "known_error", "exposure", "point")


def add_measurement(parser: argparse.ArgumentParser, title: str = "the measurement") -> None:
    group = parser.add_argument_group(title)
    group.add_argument(
        "--measurement-error",
        action="store_true",
        default=None,
        help="fit white error on the values too",
    )
    group.add_argument(
        "--known-error", type=float, metavar="STD", help="allow for white error of this size"
    )
    group.add_argument(
        "--exposure",
        type=float,
        metavar="SHARE",
        help="each value of the path is its mean over this share of a step",
    )
    group.add_argument("--point", choices=POINTS, help="of the likelihood over H; max by default")


def measurement(arguments: argparse.Namespace) -> dict[str, Any]:
    chosen = given(arguments, *MEASUREMENT)
    if "known_error" in chosen:
        refuse(arguments, "--known-error", "measurement_error")
        chosen["measurement_error"] = checks.not_negative(
            chosen.pop("known_error"), "--known-error"
        )
    return chosen


def given(arguments: argparse.Namespace, *names: str) -> dict[str, Any]:
    values = {name: getattr(arguments, name) for name in names}
    return {name: value for name, value in values.items() if value is not None}


def refuse(arguments: argparse.Namespace, reason: str, *names: str) -> None:
    """An option that would be ignored is a mistake."""
    for name in given(arguments, *names):
        raise ValueError(f"--{name.replace('_', '-')} does not go with {reason}")
