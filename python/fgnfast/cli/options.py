"""Options that several commands share."""

from __future__ import annotations

import argparse
import json
import sys

from .. import _checks
from .._results import Result


def count(text: str) -> int:
    """A whole number, which may be written as 1e6 or 1_000_000."""
    try:
        return int(text)
    except ValueError:
        try:
            return _checks.whole(float(text), "")
        except ValueError:
            raise argparse.ArgumentTypeError(f"{text!r} is not a whole number") from None


def add_seed(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--seed", type=int, help="by default a fresh one, which is reported")


def chosen_seed(arguments: argparse.Namespace) -> int:
    seed: int = (
        _checks.key(None) if arguments.seed is None else _checks.whole(arguments.seed, "--seed")
    )
    return seed


def report_seed(seed: int) -> None:
    print(f"seed: {seed}", file=sys.stderr)


def add_workers(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--workers", type=int, default=1, help="threads; -1 is every core")


def add_json(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print the result's fields as JSON")


def print_json(result: Result) -> None:
    print(json.dumps(result.to_dict(), allow_nan=False))
