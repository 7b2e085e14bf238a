"""Options that several commands share."""

from __future__ import annotations

import argparse
import sys
from typing import Any

from .._input import checks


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


def given(arguments: argparse.Namespace, *names: str) -> dict[str, Any]:
    values = {name: getattr(arguments, name) for name in names}
    return {name: value for name, value in values.items() if value is not None}


def refuse(arguments: argparse.Namespace, reason: str, *names: str) -> None:
    """An option that would be ignored is a mistake."""
    for name in given(arguments, *names):
        raise ValueError(f"--{name.replace('_', '-')} does not go with {reason}")
