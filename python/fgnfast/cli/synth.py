"""``fgnfast synth``."""

from __future__ import annotations

import argparse
from typing import IO, Any

import numpy as np

from .. import _checks, fbm, fgn
from .._files.target import replacing
from .._records import format_rows
from .._types import Floats
from . import options

SUMMARY = "synthesise fractional Gaussian noise or Brownian motion"
_PIECE = 2**16


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("-n", "--n", type=options.count, required=True, help="points in a path")
    parser.add_argument("-H", "--hurst", type=float, required=True, help="strictly between 0 and 1")
    parser.add_argument(
        "--kind",
        choices=("noise", "path"),
        default="noise",
        help="path gives exact fBm: n + 1 points from time 0 to 1",
    )
    parser.add_argument("--method", choices=_checks.METHODS, help="paxson by default")
    parser.add_argument(
        "--approximation", choices=_checks.APPROXIMATIONS, help="the spectrum of method paxson"
    )
    parser.add_argument("--mean", type=float, help="0 by default")
    parser.add_argument("--std", type=float, help="1 by default")
    parser.add_argument("--paths", type=options.count, help="columns of text, or rows of an array")
    parser.add_argument("--dtype", choices=("float64", "float32"), default="float64")
    options.add_seed(parser)
    options.add_workers(parser)
    parser.add_argument(
        "-o", "--output", default="-", metavar="FILE", help="standard output by default"
    )
    parser.add_argument(
        "--format",
        choices=("text", "npy", "raw"),
        help="by default npy for a .npy file, else text; raw is little-endian floats",
    )


def run(arguments: argparse.Namespace) -> None:
    seed = options.chosen_seed(arguments)
    name = arguments.output.lower()
    form = arguments.format or ("npy" if name.endswith(".npy") else "text")
    with replacing(arguments.output) as stream:
        values = _synthesise(arguments, seed)
        options.report_seed(seed)
        _write(stream, values, form, b"," if name.endswith(".csv") else b" ")


def _given(arguments: argparse.Namespace, *names: str) -> dict[str, Any]:
    return {
        name: getattr(arguments, name) for name in names if getattr(arguments, name) is not None
    }


def _refuse(arguments: argparse.Namespace, reason: str, *names: str) -> None:
    for name in _given(arguments, *names):
        raise ValueError(f"--{name} does not go with {reason}")


def _synthesise(arguments: argparse.Namespace, seed: int) -> Floats:
    shared = {"rng": seed, **_given(arguments, "paths", "dtype", "workers")}
    if arguments.kind == "path":
        _refuse(
            arguments,
            "--kind path, which is exact and has unit scale",
            "approximation",
            "mean",
            "std",
            *["method"] * (arguments.method == "paxson"),
        )
        return fbm(arguments.n, arguments.hurst, **shared)
    return fgn(
        arguments.n,
        arguments.hurst,
        **shared,
        **_given(arguments, "method", "approximation", "mean", "std"),
    )


def _write(stream: IO[bytes], values: Floats, form: str, separator: bytes) -> None:
    if form == "text":
        table = np.atleast_2d(values).T
        step = max(1, _PIECE // max(1, table.shape[1]))
        for first in range(0, len(table), step):
            stream.write(
                format_rows(np.ascontiguousarray(table[first : first + step])).replace(
                    b" ", separator
                )
            )
        return
    values = values.astype(values.dtype.newbyteorder("<"), copy=False)
    if form == "npy":  # numpy.save cannot write to a pipe
        np.lib.format.write_array_header_1_0(
            stream, np.lib.format.header_data_from_array_1_0(values)
        )
    stream.write(values.reshape(-1).data)
