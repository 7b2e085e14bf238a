"""``fgnfast synth --process``: the processes next to fGn."""

from __future__ import annotations

import argparse
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from .. import fou, fractional_difference, from_autocovariance, power_law, riemann_liouville
from .._files.options import MISSING
from .._files.series import read_series
from .._types import Floats
from ..models import Model
from . import inputs, options


class _Process(NamedTuple):
    function: Callable[..., Any]
    #: The options that it must have, and those that it may have.
    needs: tuple[str, ...]
    takes: tuple[str, ...]


_RANDOM = ("paths", "seed")
_FILE = ("column", "missing", "times", "wrapped")
_PROCESSES = {
    "power_law": _Process(power_law, ("n", "beta"), ("std", *_RANDOM)),
    "riemann_liouville": _Process(riemann_liouville, ("n", "hurst"), ("length", *_RANDOM)),
    "fou": _Process(fou, ("n", "hurst", "reversion"), ("length", "mean", "sigma", *_RANDOM)),
    "from_autocovariance": _Process(from_autocovariance, ("input",), (*_FILE, "mean", *_RANDOM)),
    "fractional_difference": _Process(fractional_difference, ("input", "d"), _FILE),
}
_OWN = ("beta", "reversion", "length", "sigma", "d", "input", *_FILE)
_OF_FGN = ("kind", "stream", "model", "ar", "ma", "method", "approximation")
_SHARED = ("n", "hurst", "mean", "std", *_RANDOM)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("other processes")
    group.add_argument(
        "--process",
        choices=tuple(_PROCESSES),
        help="riemann_liouville writes its Brownian motion after each path",
    )
    group.add_argument("--beta", type=float, help="of power_law, from -2 to 4")
    group.add_argument("--reversion", type=float, help="of fou")
    group.add_argument("--sigma", type=float, help="of fou; 1 by default")
    group.add_argument("--length", type=float, help="of fou and riemann_liouville; 1 by default")
    group.add_argument("-d", "--d", type=float, help="of fractional_difference")
    group.add_argument(
        "--input", metavar="FILE", help="the autocovariance from lag 0, or the series to difference"
    )
    group.add_argument("--column", metavar="NAME_OR_NUMBER", help="of that file; from 1")
    group.add_argument("--missing", choices=MISSING, help="drop closes up that file's gaps")
    inputs.add_order_arguments(group)


def is_sum(arguments: argparse.Namespace) -> bool:
    return arguments.model not in (None, "fgn", "farima")


def check(arguments: argparse.Namespace) -> None:
    if arguments.process is None and is_sum(arguments):
        unused = {*_OWN, *_OF_FGN, *_SHARED} - {"model", "n", *_RANDOM}
        Model(arguments.model)
        options.refuse(arguments, "a model's text, which holds its values", *sorted(unused))
        return
    if arguments.process is None:
        options.refuse(arguments, "fGn or FARIMA: name a --process", *_OWN)
        if arguments.hurst is None:
            raise ValueError("--hurst is required")
        return
    process, named = _PROCESSES[arguments.process], f"--process {arguments.process}"
    used = process.needs + process.takes
    options.refuse(arguments, named, *(own for own in _OWN + _OF_FGN + _SHARED if own not in used))
    if missing := [name for name in process.needs if getattr(arguments, name) is None]:
        raise ValueError(f"{named} needs {' and '.join(f'--{name}' for name in missing)}")


def is_random(arguments: argparse.Namespace) -> bool:
    return arguments.process is None or "seed" in _PROCESSES[arguments.process].takes


def maker(arguments: argparse.Namespace, seed: int) -> Callable[[int, int | None], Floats]:
    """Gives so many paths from a number on. It reads the input once."""
    process = _PROCESSES.get(arguments.process) or _Process(
        Model(arguments.model).sample, ("n",), _RANDOM
    )
    names = {*process.needs, *process.takes, "dtype", "workers"} - {"input", *_FILE, *_RANDOM}
    given = options.given(arguments, *names)
    series = (
        [read_series(arguments.input, **options.given(arguments, *_FILE))]
        if arguments.input
        else []
    )

    def make(first: int, paths: int | None) -> Floats:
        random = {"rng": seed, "first": first, "paths": paths} if is_random(arguments) else {}
        made = process.function(*series, **given, **random)
        values: Floats = np.stack(made, axis=-2) if isinstance(made, tuple) else made
        return values

    return make
