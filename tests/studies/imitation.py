"""Synthetic over real traffic: the table of docs/evidence/traffic.md. It needs FGNFAST_DATA."""

import argparse
import os
import sys
import warnings
from pathlib import Path

import numpy as np

from fgnfast import traffic

sys.path.append(str(Path(__file__).parents[1]))
from pages import publish, table

SEEDS = range(20)
PACKETS = [f"variance of means of {size}" for size in (1, 10, 100)]
QUEUES = [f"{what} at {load}% load" for what in ("loss", "backlog") for load in (70, 90)]


def from_counts(counts):
    return traffic.Trace(traffic.arrivals(counts, 0.1, rng=0))


def by_fgn(trace, width, duration=None, rng=None):
    counts = traffic.fit(trace.binned(width)).sample(rng=rng)
    times = traffic.arrivals(counts, width, rng=rng)
    return traffic.Trace(times, trace.draw_sizes(times.size, rng=rng))


def cases(series):
    """A name, the source, what the result is compared with, the width, the model and a duration."""
    bellcore = traffic.read_trace(series / "BC-pAug89-small.TL")
    for width in (0.01, 0.1):
        yield f"Bellcore, {width} s", bellcore, bellcore, width, traffic.like, None
    yield "the same by `--model fgn`", bellcore, bellcore, 0.1, by_fgn, None
    yield "ten times as long", bellcore, bellcore, 0.1, traffic.like, 2520
    early = bellcore.times < bellcore.times[-1] / 2
    first, second = (
        traffic.Trace(bellcore.times[part], bellcore.sizes[part]) for part in (early, ~early)
    )
    yield "first half, against the second", first, second, 0.1, traffic.like, None
    yield "(the real halves)", first, second, 0.1, lambda trace, *_, **__: trace, None
    rng, time = np.random.default_rng(0), np.arange(20_000)

    def on_and_off(on, off):
        periods = np.ceil((1 + rng.pareto(1.4, (4000, 2))) * [on, off]).astype(int)
        return np.repeat(np.tile([1, 0], 4000), np.minimum(periods.ravel(), time.size))[: time.size]

    for name, counts in {
        "Ethernet series, over 50": np.rint(np.loadtxt(series / "ethernetTraffic.txt") / 50),
        "video series": np.loadtxt(series / "videoVBR.txt"),
        "eight on/off sources": rng.poisson(4 * sum(on_and_off(3, 6) for _ in range(8))),
        "a daily cycle": rng.poisson(20 + 15 * np.sin(2 * np.pi * time / 2880)),
        "long idle stretches": rng.poisson(30 * on_and_off(20, 150)),
    }.items():
        yield name, from_counts(counts), from_counts(counts), 0.1, traffic.like, None


def row(name, source, real, width, model, duration):
    found = [
        traffic.compare(real, model(source, width, duration=duration, rng=seed), width).measures
        for seed in SEEDS
    ]
    ratios = {
        (m.unit, m.name): np.median([each[i].ratio for each in found])
        for i, m in enumerate(found[0])
    }

    def cell(unit, names):
        return ", ".join(
            f"{ratios.get((unit, name), np.nan):.2f}".replace("nan", "-") for name in names
        )

    return [
        name,
        cell("packets", PACKETS),
        cell("packets", QUEUES),
        cell("bytes", QUEUES) if source.sizes is not None else "",
    ]


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--write", action="store_true", help="update the page")
    write = parser.parse_args().write
    warnings.simplefilter("ignore")
    rows = [row(*case) for case in cases(Path(os.environ["FGNFAST_DATA"]) / "series")]
    header = [
        "Source",
        "Variance at 1, 10, 100 bins",
        "Packets: loss at 70%, 90%; backlog at 70%, 90%",
        "Bytes: the same",
    ]
    publish("evidence/traffic.md", "like", table(header, rows), write)
