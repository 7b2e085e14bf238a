"""Whether `fit` finds the highest maximum, against SciPy's search from many random starts."""

import argparse
import multiprocessing
import sys
from pathlib import Path

import numpy as np
from scipy import optimize

import fgnfast

sys.path.append(str(Path(__file__).parents[1]))
from fits import HEADS, NOISES, RECORDS, records

from pages import publish, table

STARTS = 8
#: A log likelihood that is lower by this is a third of a standard error away.
TOLERANCE = 0.05
#: A search's variable runs from 0 to 1. Exponents stop where `fit` does.
RANGES = {
    "beta": lambda u: -0.98 + 3.96 * u,
    "hurst": lambda u: 0.005 + 0.99 * u,
    "d": lambda u: -0.49 + 1.98 * u,
    "lag": lambda u: 0.9999 * np.sin(np.pi * (u - 0.5)),
    "rate": lambda u: 10 ** (1 - 5 * u),
    "size": lambda u: 4 * u**3 + 1e-9,
}
TEMPLATES = {
    "powerlaw + white": "powerlaw({}, {}) + white({}) | beta size size",
    "powerlaw(1) + white + powerlaw(2)": "powerlaw(1, {}) + white({}) + powerlaw(2, {}) | size size size",
    "powerlaw + white + powerlaw(2)": "powerlaw({}, {}) + white({}) + powerlaw(2, {}) | beta size size size",
    "farima(1, 0, d=0)": "farima(d=0, ar={}, sigma={}) | lag size",
    "farima(1, 1)": "farima(d={}, ar={}, ma={}, sigma={}) | d lag lag size",
    "fou": "fou({}, {}, {}) | hurst rate size",
}


def shortfall(x, model):
    template, kinds = TEMPLATES[model].split("|")
    kinds = kinds.split()

    def objective(point):
        text = template.format(*(RANGES[kind](u) for kind, u in zip(kinds, point, strict=True)))
        found = fgnfast.fit(x, text, trend=1, on_error="nan").loglikelihood
        return np.arcsinh((ours - found) / 100) * 100 if np.isfinite(found) else 1e4

    ours = fgnfast.fit(x, model, trend=1).loglikelihood
    starts = np.random.default_rng(0).uniform(0.05, 0.95, (STARTS, len(kinds)))
    settings = {
        "method": "SLSQP",
        "bounds": [(0, 1)] * len(kinds),
        "options": {"eps": 1e-6, "ftol": 1e-4},
    }
    return -min(optimize.minimize(objective, start, **settings).fun for start in starts)


def search(seed, counts):
    rows, everything = [], []
    with multiprocessing.Pool() as pool:
        for name, (truth, model) in NOISES.items():
            cells = []
            for n, has_gaps in RECORDS:
                jobs = [(x, model) for x in records(truth, n, has_gaps, counts[n], seed)]
                short = np.array(pool.starmap(shortfall, jobs, 1))
                cells.append(f"{np.sum(short < TOLERANCE)} of {short.size}")
                everything.extend(short)
            rows.append([name, *cells])
    everything = np.array(everything)
    return (
        f"{table(['Noise', *HEADS], rows)}\n\nIn all that is {np.mean(everything < TOLERANCE):.1%}. "
        f"The largest shortfall is {everything.max():.2f}. The slow search falls short of `fit` in "
        f"{np.mean(everything < -TOLERANCE):.1%}."
    )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=0, help="tune on another than the page's")
    parser.add_argument(
        "--counts", type=int, nargs=2, default=(50, 10), help="short and long series"
    )
    parser.add_argument("--write", action="store_true", help="update the page")
    given = parser.parse_args()
    counts = dict(zip((500, 4000), given.counts, strict=True))
    publish("evidence/fit.md", "search", search(given.seed, counts), given.write)
