"""``fgnfast traffic``."""

from __future__ import annotations

import argparse
import json
import sys

import numpy as np

from .. import traffic
from .._files import binning
from .._files.target import replacing
from .._input import checks
from .._warnings import FitWarning, warn
from ..traffic import _arrivals, _counts, _trace
from ..traffic._comparison import compared
from . import imitation, inputs, options, pictures

SUMMARY = "synthesise packets, like those of a real trace or from given figures"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--like", metavar="FILE", help="a capture, or rows of time and size, to imitate"
    )
    parser.add_argument(
        "--counts", action="store_true", default=None, help="that file holds packets a bin instead"
    )
    parser.add_argument(
        "--model",
        choices=("fgn", "measured"),
        help="with --like: measured keeps the dependence at every scale; fgn by default",
    )
    parser.add_argument("-H", "--hurst", type=float, help="without --like")
    parser.add_argument("--mean", type=float, help="packets a bin, without --like")
    parser.add_argument("--std", type=float, help="of the packets a bin, without --like")
    parser.add_argument(
        "--bin", type=float, metavar="SECONDS", required=True, help="the width of a bin"
    )
    parser.add_argument(
        "--duration", type=float, metavar="SECONDS", help="by default that of the file"
    )
    parser.add_argument(
        "--marginal", choices=_counts.MARGINALS, help="empirical with --like, and otherwise normal"
    )
    parser.add_argument(
        "--placement",
        choices=_arrivals.PLACEMENTS,
        default="uniform",
        help="of the packets inside a bin",
    )
    parser.add_argument(
        "--size",
        type=options.count,
        metavar="BYTES",
        help="by default drawn from the file, or 1000",
    )
    options.add_seed(parser)
    options.add_output(parser)
    parser.add_argument(
        "--format",
        choices=("csv", "ns3", "pcap", "counts"),
        help="by default from the output's name",
    )
    parser.add_argument(
        "--json", action="store_true", help="with -o, print the model and what was written as JSON"
    )
    pictures.add_plot(parser)
    inputs.add_format_arguments(parser)


def run(arguments: argparse.Namespace) -> None:
    if arguments.format != "counts":
        _trace.format_of(arguments.output, arguments.format)
    if arguments.json and arguments.output == "-":
        raise ValueError("--json needs -o FILE, since the packets take standard output")
    if arguments.size is not None and checks.whole(arguments.size, "--size", 1) > _trace.MAX_SIZE:
        raise ValueError(
            f"--size must be at most {_trace.MAX_SIZE:,} bytes, got {arguments.size:,}"
        )
    pictures.check(arguments)
    seed, width = (
        options.chosen_seed(arguments),
        binning.width_in_nanoseconds(arguments.bin, "--bin"),
    )
    bins = (
        None
        if arguments.duration is None
        else binning.bins_in(arguments.duration, width, "--duration")
    )
    made = (imitation.like_file if arguments.like else imitation.from_figures)(
        arguments, bins, seed
    )
    comparison = None if made.amounts is None else compared(made.amounts, arguments.bin)
    if comparison:
        pictures.save(arguments, len(made.amounts or ()), comparison.plot)
        _warn_if_far(comparison, made.model is not None)
    _write(arguments, made)
    options.report_seed(seed)
    bins, packets = made.counts.size, int(made.counts.sum())
    if arguments.json:
        parts = {
            "model": made.model and made.model.to_dict(),
            "comparison": comparison and comparison.to_dict(),
            "source": made.reading and made.reading.origin(),
        }
        print(json.dumps({"seed": seed, "bins": bins, "packets": packets, **parts}))
    else:
        lines = (
            made.model,
            comparison and comparison.summary(),
            f"wrote {packets} packets in {bins} bins",
        )
        print(*filter(None, lines), sep="\n", file=sys.stderr)


def _warn_if_far(comparison: traffic.Comparison, is_fgn: bool) -> None:
    worst = comparison.worst
    if worst.factor > 2:
        remedy = (
            "--model measured keeps the trace's own dependence"
            if is_fgn
            else "try other seeds, or wider bins; another duration also changes the backlog"
        )
        warn(
            f"in {worst.unit}, the {worst.name} is {worst.synthetic:.3g}, "
            f"against {worst.real:.3g} in the trace: {remedy}",
            FitWarning,
        )


def _write(arguments: argparse.Namespace, made: imitation.Made) -> None:
    if made.trace is not None:
        traffic.write_trace(arguments.output, made.trace, arguments.size, format=arguments.format)
        return
    with replacing(arguments.output) as file:
        for piece in np.array_split(made.counts, 1 + made.counts.size // 2**16):
            file.write("\n".join([*map(str, piece.tolist()), ""]).encode())
