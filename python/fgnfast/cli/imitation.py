"""What ``fgnfast traffic`` makes: from given figures, or like a file by either model."""

from __future__ import annotations

import argparse
import collections
import dataclasses

import numpy as np

from .. import traffic
from .._files import binning
from .._files.choice import Sizes, TraceColumns
from .._files.options import Request
from .._files.packets import PacketFile
from .._files.reading import Reading
from .._files.series import read_arrivals, read_groups, tidied
from .._types import Integers
from ..traffic import _shared, _trace
from ..traffic._comparison import Amounts
from ..traffic._like import reordered, require_bins
from ..traffic._shuffling import new_order
from . import inputs, jobs, options


@dataclasses.dataclass(frozen=True)
class Made:
    counts: Integers
    #: None if only counts are to be written.
    trace: traffic.Trace | None
    model: traffic.TrafficModel | None = None
    reading: Reading | None = None
    amounts: Amounts | None = None


def from_figures(arguments: argparse.Namespace, bins: int | None, seed: int) -> Made:
    options.refuse(
        arguments, "given figures: it needs --like", "counts", "plot", *inputs.FORMAT_OPTIONS
    )
    if bins is None or None in (arguments.hurst, arguments.mean, arguments.std):
        raise ValueError("give either --like FILE, or all of --hurst, --mean, --std and --duration")
    if arguments.marginal == "empirical" or arguments.model == "measured":
        raise ValueError(
            f"{'--model measured' if arguments.model == 'measured' else '--marginal empirical'} needs --like"
        )
    counts = traffic.counts(
        bins, arguments.hurst, rng=seed, **options.given(arguments, "mean", "std", "marginal")
    )
    return Made(counts, _packets(arguments, counts, arguments.hurst, collections.Counter(), seed))


def like_file(arguments: argparse.Namespace, bins: int | None, seed: int) -> Made:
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
        times=arguments.times,
    )
    if arguments.model == "measured":
        options.refuse(arguments, "--model measured", "marginal")
        if arguments.placement != "uniform" and not arguments.counts:
            options.refuse(arguments, "--model measured, which keeps the trace's own", "placement")
    sizes: Sizes = "ignored" if arguments.size else "optional"
    if not arguments.counts:
        options.refuse(arguments, "arrivals: add --counts", "times", "wrapped")
    by_trace = arguments.model == "measured" and not arguments.counts
    made = (_like_trace if by_trace else _like_bins)(arguments, request, sizes, bins, seed)
    if made.reading and not arguments.json:
        jobs.describe(request, [made.reading])
    return made


def _like_trace(
    arguments: argparse.Namespace, request: Request, sizes: Sizes, bins: int | None, seed: int
) -> Made:
    with inputs.progress_bar() as progress:
        file = PacketFile(
            request.file,
            TraceColumns(request.column, request.size_column, sizes),
            request.dialect,
            progress,
        )
        real = _trace.gather(file)
    new, counts, volumes = reordered(real, arguments.bin, arguments.duration, seed)
    new_counts = new.binned(arguments.bin, bins=bins or counts.size)
    amounts = {"packets": (counts, new_counts)}
    if volumes is not None and new.sizes is not None and not arguments.size:
        amounts["bytes"] = (volumes, binning.volumes_of(new_counts, new.sizes))
    reading = file.reading_of(counts)
    return Made(new_counts, None if arguments.format == "counts" else new, None, reading, amounts)


def _like_bins(
    arguments: argparse.Namespace, request: Request, sizes: Sizes, bins: int | None, seed: int
) -> Made:
    with inputs.progress_bar() as progress:
        if arguments.counts:
            options.refuse(arguments, "--counts", "size_column", "time_unit")
            columns, (reading,) = read_groups(request, progress)
            reading = tidied(reading, columns, request)
            jobs.refuse_gaps(reading, "traffic")
            real = binning.Binned(
                _shared.whole_amounts(reading.values, "counts"), collections.Counter(), None
            )
        else:
            reading, real = read_arrivals(request, sizes, progress)
    model = None
    if arguments.model == "measured":
        require_bins(real.counts)
        counts = real.counts[new_order(real.counts, None, bins or real.counts.size, seed)]
    else:
        model = traffic.fit(real.counts, **options.given(arguments, "marginal"))
        counts = model.sample(bins, rng=seed)
    trace = _packets(arguments, counts, model.hurst if model else None, real.sizes, seed)
    amounts = {"packets": (real.counts, counts)}
    if real.volumes is not None and trace is not None and trace.sizes is not None:
        amounts["bytes"] = (real.volumes, binning.volumes_of(counts, trace.sizes))
    return Made(counts, trace, model, reading, amounts)


def _packets(
    arguments: argparse.Namespace,
    counts: Integers,
    hurst: float | None,
    sizes: collections.Counter[int],
    seed: int,
) -> traffic.Trace | None:
    if arguments.format == "counts":
        return None
    placement = arguments.placement
    times = traffic.arrivals(
        counts,
        arguments.bin,
        placement=placement,
        hurst=hurst if placement == "midpoint" else None,
        rng=seed,
    )
    if not sizes:
        return traffic.Trace(times)
    values, weights = np.array(sorted(sizes.items())).T
    return traffic.Trace(times, _shared.draw_from(values, weights, times.size, seed))
