"""``fgnfast traffic``."""

from __future__ import annotations

import argparse
import collections
import json
import math
import sys

import numpy as np

from .. import traffic
from .._arguments import checks
from .._files import binning
from .._files.reading import Reading
from .._files.series import Request, read_arrivals, read_groups, tidied
from .._files.target import replacing
from .._types import Integers
from ..traffic import _arrivals, _counts, _shared, _trace
from . import inputs, jobs, options

SUMMARY = "synthesise packets, like those of a real trace or from given figures"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--like", metavar="FILE", help="a capture, or rows of time and size, to imitate"
    )
    parser.add_argument(
        "--counts", action="store_true", default=None, help="that file holds packets a bin instead"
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
    inputs.add_format_arguments(parser)


def run(arguments: argparse.Namespace) -> None:
    if arguments.format != "counts":
        _trace.format_of(arguments.output, arguments.format)
    if arguments.json and arguments.output == "-":
        raise ValueError("--json needs -o FILE, since the packets take standard output")
    if arguments.size is not None:
        checks.whole(arguments.size, "--size", 1)
    seed, bins = options.chosen_seed(arguments), _bins(arguments)
    model, sizes, reading = (
        _fitted(arguments) if arguments.like else (None, collections.Counter[int](), None)
    )
    if model:
        counts, hurst = model.sample(bins, rng=seed), model.hurst
    else:
        counts, hurst = _from_figures(arguments, bins, seed), arguments.hurst
    _write(arguments, counts, hurst, sizes, seed)
    options.report_seed(seed)
    packets = int(counts.sum())
    if arguments.json:
        print(
            json.dumps(
                {
                    "seed": seed,
                    "bins": counts.size,
                    "packets": packets,
                    "model": model.to_dict() if model else None,
                    "source": reading.origin() if reading else None,
                }
            )
        )
    else:
        print(
            *[model] if model else [],
            f"wrote {packets} packets in {counts.size} bins",
            sep="\n",
            file=sys.stderr,
        )


def _bins(arguments: argparse.Namespace) -> int | None:
    width = binning.width_in_nanoseconds(arguments.bin, "--bin")
    if arguments.duration is None:
        return None
    seconds = min(checks.positive(arguments.duration, "--duration"), 1e20)
    bins = binning.checked_bins(math.floor(seconds * 1e9 * (1 + 1e-12)), width)
    if bins == 0:
        raise ValueError("--duration is shorter than one bin")
    return bins


def _fitted(
    arguments: argparse.Namespace,
) -> tuple[traffic.TrafficModel, collections.Counter[int], Reading]:
    options.refuse(arguments, "--like, which takes it from the file", "hurst", "mean", "std")
    width = None if arguments.counts else arguments.bin
    request = Request(
        arguments.like,
        inputs.dialect_of(arguments),
        arguments.column,
        None,
        arguments.missing or "error",
        False,
        width,
        False,
        arguments.size_column,
    )
    with inputs.progress_bar() as progress:
        if arguments.counts:
            options.refuse(arguments, "--counts", "size_column", "time_unit")
            columns, (reading,) = read_groups(request, progress)
            reading, sizes = tidied(reading, columns, request), collections.Counter[int]()
        else:
            reading, binned = read_arrivals(
                request, "ignored" if arguments.size else "optional", progress
            )
            sizes = binned.sizes
    jobs.refuse_gaps(reading, "traffic")
    model = traffic.fit(reading.values, **options.given(arguments, "marginal"))
    if not arguments.json:
        jobs.describe(request, [reading])
    return model, sizes, reading


def _from_figures(arguments: argparse.Namespace, bins: int | None, seed: int) -> Integers:
    options.refuse(arguments, "given figures: it needs --like", "counts", *inputs.FORMAT_OPTIONS)
    if bins is None or None in (arguments.hurst, arguments.mean, arguments.std):
        raise ValueError("give either --like FILE, or all of --hurst, --mean, --std and --duration")
    if arguments.marginal == "empirical":
        raise ValueError("--marginal empirical needs --like")
    return traffic.counts(
        bins, arguments.hurst, rng=seed, **options.given(arguments, "mean", "std", "marginal")
    )


def _write(
    arguments: argparse.Namespace,
    counts: Integers,
    hurst: float,
    sizes: collections.Counter[int],
    seed: int,
) -> None:
    if arguments.format == "counts":
        with replacing(arguments.output) as file:
            for piece in np.array_split(counts, 1 + counts.size // 2**16):
                file.write("\n".join([*map(str, piece.tolist()), ""]).encode())
        return
    midpoint = arguments.placement == "midpoint"
    times = traffic.arrivals(
        counts,
        arguments.bin,
        placement=arguments.placement,
        hurst=hurst if midpoint else None,
        rng=seed,
    )
    lengths = arguments.size
    if sizes:
        values, weights = np.array(sorted(sizes.items())).T
        lengths = _shared.draw_from(values, weights, times.size, seed)
    traffic.write_trace(arguments.output, times, lengths, format=arguments.format)
