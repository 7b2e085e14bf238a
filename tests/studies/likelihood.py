"""The intervals of `mle` and the bands of `predict`: the tables of docs/evidence/estimators.md."""

import argparse
import sys
import warnings
from pathlib import Path

import numpy as np
from scipy import stats

import fgnfast

sys.path.append(str(Path(__file__).parents[1]))
from pages import publish, table

HURSTS = (0.05, 0.1, 0.3, 0.5, 0.8, 0.95)
PATHS = 2000


def exact(n, hurst):
    return fgnfast.fgn(n, hurst, method="exact", paths=PATHS, rng=n)


def by_length(lengths, cell):
    rows = [[n, *(cell(n, hurst) for hurst in HURSTS)] for n in lengths]
    return table(["n", *(f"H = {hurst}" for hurst in HURSTS)], rows)


def coverage(n, hurst):
    low, high = fgnfast.mle(exact(n, hurst), workers=-1).confidence_interval()
    return f"{np.mean((low <= hurst) & (hurst <= high)):.1%}"


def false_trends(n, hurst):
    x = exact(n, hurst)
    fit = fgnfast.mle(x, trend=1, workers=-1)
    ours = np.abs(fit.coefficients[:, 1]) > 1.96 * fit.coefficient_stderr[:, 1]
    ordinary = [stats.linregress(np.arange(n), row).pvalue < 0.05 for row in x]
    return f"{ours.mean():.1%} ({np.mean(ordinary):.0%})"


def bands(n, hurst, steps=10):
    held = []
    for path in exact(n + steps, hurst):
        low, high = fgnfast.predict(path[:n], steps).band()
        held.append(((low <= path) & (path <= high))[n:])
    return f"{np.mean(held):.1%}"


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--write", action="store_true", help="update the page")
    write = parser.parse_args().write
    warnings.simplefilter("ignore", fgnfast.BoundWarning)
    for cell, lengths in (
        (coverage, (30, 64, 256)),
        (false_trends, (100, 600)),
        (bands, (30, 100, 600)),
    ):
        publish("evidence/estimators.md", cell.__name__, by_length(lengths, cell), write)
