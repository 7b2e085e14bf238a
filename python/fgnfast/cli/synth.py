"""``fgnfast synth``."""

from __future__ import annotations

import argparse
import functools
import itertools
import math
from collections.abc import Callable, Iterator
from typing import IO

import numpy as np

from .. import Stream, Synthesizer, farima, fbm, fgn
from .._core import format_rows
from .._files.compression import plain_name
from .._files.target import replacing
from .._input import checks
from .._synthesis.pieces import LONG_PATH, PIECE, motion_pieces, noise_pieces
from .._types import Floats
from . import options, processes

SUMMARY = "synthesise fractional Gaussian noise, Brownian motion, or a process next to them"
_BATCH = 2**22


class _NamesOrText(tuple[str, ...]):
    """What is neither name is read as a model's text, whose error says more than a list of choices."""

    def __contains__(self, text: object) -> bool:
        return True


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("-n", "--n", type=options.count, help="points in a path")
    parser.add_argument("-H", "--hurst", type=float, help="strictly between 0 and 1")
    parser.add_argument(
        "--kind",
        choices=("noise", "path"),
        help="path gives fBm: n + 1 points from time 0 to 1",
    )
    parser.add_argument(
        "--stream",
        action="store_true",
        default=None,
        help="write until the pipe closes, or n points",
    )
    parser.add_argument(
        "--model",
        choices=_NamesOrText(("fgn", "farima")),
        metavar="TEXT",
        help="fgn; farima, with d = H - 0.5; or a model with all its values, such as 'powerlaw(1, 0.6) + white(1)'",
    )
    parser.add_argument("--ar", type=float, nargs="+", help="AR coefficients of farima")
    parser.add_argument("--ma", type=float, nargs="+", help="MA coefficients of farima")
    parser.add_argument(
        "--method",
        choices=checks.METHODS,
        help="paxson by default, whose running sum returns to zero: "
        "for a random walk use another, or --kind path. causal writes paths larger than memory",
    )
    parser.add_argument(
        "--approximation", choices=checks.APPROXIMATIONS, help="the spectrum of method paxson"
    )
    parser.add_argument("--mean", type=float, help="0 by default")
    parser.add_argument("--std", type=float, help="1 by default")
    parser.add_argument("--paths", type=options.count, help="columns of text, or rows of an array")
    parser.add_argument("--dtype", choices=("float64", "float32"), default="float64")
    options.add_seed(parser)
    options.add_workers(parser)
    options.add_output(parser)
    parser.add_argument(
        "--format",
        choices=("text", "npy", "raw"),
        help="by default npy for a .npy file, else text; raw is little-endian floats",
    )
    processes.add_arguments(parser)


def run(arguments: argparse.Namespace) -> None:
    processes.check(arguments)
    seed = options.chosen_seed(arguments)
    name = plain_name(arguments.output)
    form = arguments.format or ("npy" if name.endswith(".npy") else "text")
    is_endless = arguments.stream and name == "-" and form != "npy"
    if arguments.n is None and not (is_endless or arguments.process):
        raise ValueError(
            "-n is needed, except for --stream as text or raw floats on standard output"
        )
    make = (
        processes.maker(arguments, seed)
        if arguments.process or processes.is_sum(arguments)
        else functools.partial(_synthesise, arguments, seed)
    )
    shape: tuple[int, ...]
    with replacing(arguments.output) as file:
        if arguments.stream:
            pieces, shape = _stream_pieces(_stream(arguments, seed), arguments.n), (arguments.n,)
        elif arguments.method == "causal" and arguments.n > LONG_PATH:
            pieces, shape = _long_paths(arguments, seed, form == "text")
        elif form != "text" and (arguments.paths or 0) > 1:
            pieces, shape = _some_rows_at_a_time(make, arguments.paths)
        else:
            values = make(0, arguments.paths)
            pieces, shape = iter([values]), values.shape
        if processes.is_random(arguments):
            options.report_seed(seed)
        dtype = np.dtype(arguments.dtype).newbyteorder("<")
        if form == "npy":  # numpy.save cannot write to a pipe, or in pieces
            np.lib.format.write_array_header_1_0(
                file, {"descr": dtype.str, "fortran_order": False, "shape": shape}
            )
        for piece in pieces:
            if form == "text":
                _write_text(file, piece, b"," if name.endswith(".csv") else b" ")
            else:
                file.write(piece.astype(dtype, copy=False).reshape(-1).data)


def _is_farima(arguments: argparse.Namespace) -> bool:
    if arguments.model == "fgn":
        options.refuse(arguments, "--model fgn", "ar", "ma")
    return bool(arguments.model == "farima" or arguments.ar or arguments.ma)


def _stream(arguments: argparse.Namespace, seed: int) -> Stream:
    options.refuse(arguments, "--stream", "method", "approximation", "paths")
    if arguments.kind == "path" or _is_farima(arguments):
        raise ValueError("--stream gives fractional Gaussian noise only")
    if arguments.n is not None:
        checks.whole(arguments.n, "n", 1)
    return Stream(arguments.hurst, rng=seed, **options.given(arguments, "mean", "std", "dtype"))


def _stream_pieces(stream: Stream, n: int | None) -> Iterator[Floats]:
    while n is None or stream.position < n:
        yield stream.read(PIECE if n is None else min(PIECE, n - stream.position))


def _check_process(arguments: argparse.Namespace) -> None:
    is_path = arguments.kind == "path"
    if _is_farima(arguments):
        if is_path:
            raise ValueError("--kind path gives fractional Brownian motion only")
        if arguments.method not in (None, "exact") or arguments.approximation:
            raise ValueError("FARIMA is always exact: drop --method and --approximation")
    elif is_path:
        if arguments.method == "paxson" or arguments.approximation:
            raise ValueError(
                "--kind path is always exact or causal: drop --method and --approximation"
            )
        options.refuse(arguments, "--kind path", "mean", "std")


def _synthesise(arguments: argparse.Namespace, seed: int, first: int, paths: int | None) -> Floats:
    n, hurst = arguments.n, checks.fraction(arguments.hurst, "hurst")
    shared = {
        "rng": seed,
        "first": first,
        "paths": paths,
        **options.given(arguments, "dtype", "workers", "mean", "std"),
    }
    _check_process(arguments)
    if _is_farima(arguments):
        return farima(n, hurst - 0.5, **shared, **options.given(arguments, "ar", "ma"))
    if arguments.kind == "path":
        return fbm(n, hurst, **shared, **options.given(arguments, "method"))
    return fgn(n, hurst, **shared, **options.given(arguments, "method", "approximation"))


def _some_rows_at_a_time(
    make: Callable[[int, int], Floats], paths: int
) -> tuple[Iterator[Floats], tuple[int, ...]]:
    start = make(0, 1)  # a bad option fails before anything is written
    step = max(1, _BATCH // start.size)
    pieces = (make(first, min(step, paths - first)) for first in range(1, paths, step))
    return itertools.chain([start], pieces), (paths, *start.shape[1:])


def _long_paths(
    arguments: argparse.Namespace, seed: int, side_by_side: bool
) -> tuple[Iterator[Floats], tuple[int, ...]]:
    n, hurst, is_path = arguments.n, arguments.hurst, arguments.kind == "path"
    _check_process(arguments)
    # A plan refuses what fgn would.
    Synthesizer(
        n, hurst, **options.given(arguments, "method", "approximation", "dtype", "mean", "std")
    )
    checks.workers(arguments.workers)
    batch = () if arguments.paths is None else (checks.whole(arguments.paths, "paths"),)
    make = motion_pieces if is_path else noise_pieces
    moments = options.given(arguments, "mean", "std")
    key = checks.key(seed)
    paths = (make(n, hurst, key, path, **moments) for path in range(math.prod(batch)))
    pieces = (
        map(np.array, zip(*paths, strict=True))
        if side_by_side
        else itertools.chain.from_iterable(paths)
    )
    return (piece.astype(arguments.dtype, copy=False) for piece in pieces), (*batch, n + is_path)


def _write_text(file: IO[bytes], values: Floats, separator: bytes) -> None:
    table = values.reshape(-1, values.shape[-1]).T
    step = max(1, PIECE // max(1, table.shape[1]))
    for first in range(0, len(table), step):
        file.write(
            format_rows(np.ascontiguousarray(table[first : first + step])).replace(b" ", separator)
        )
