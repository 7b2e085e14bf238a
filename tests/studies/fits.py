"""How often the intervals and warnings of `fit` are right: the tables of docs/evidence/fit.md."""

import argparse
import sys
import warnings
from pathlib import Path

import numpy as np

import fgnfast
from fgnfast.models import Model

sys.path.append(str(Path(__file__).parents[1]))
from pages import publish, table

#: What is made, and what is fitted.
NOISES = {
    "flicker under white": ("powerlaw(1, 0.6) + white(1)", "powerlaw + white"),
    "the same with a walk": (
        "powerlaw(1, 0.6) + white(1) + powerlaw(2, 0.05)",
        "powerlaw(1) + white + powerlaw(2)",
    ),
    "the same, β fitted too": (
        "powerlaw(1, 0.6) + white(1) + powerlaw(2, 0.05)",
        "powerlaw + white + powerlaw(2)",
    ),
    "AR(1)": ("farima(d=0, ar=0.8, sigma=1)", "farima(1, 0, d=0)"),
    "ARFIMA(1, d, 1)": ("farima(d=0.3, ar=0.5, ma=0.3, sigma=1)", "farima(1, 1)"),
    "fOU": ("fou(0.3, 0.05, 1)", "fou"),
}
RECORDS = [(n, has_gaps) for n in (500, 4000) for has_gaps in (False, True)]
HEADS = [f"{n:,}{', gaps' * has_gaps}" for n, has_gaps in RECORDS]


def records(truth, n, has_gaps, count, seed):
    """They have no trend. Gaps are a twentieth at random, and as much again in one block."""
    rng = np.random.default_rng([seed, n, has_gaps, *truth.encode()])
    x = Model(truth).sample(n, paths=count, rng=rng)
    for row in x if has_gaps else ():
        start = rng.integers(1, n - n // 20)
        row[rng.random(n) < 0.05] = row[start : start + n // 20] = np.nan
    return x


def held(fits, name, value):
    low, high = fits.confidence_interval(name)
    return np.mean((low <= value) & (value <= high))


def given_model(seed, scale):
    rows = []
    for name, (truth, model) in NOISES.items():
        cells = []
        for n, has_gaps in RECORDS:
            x = records(truth, n, has_gaps, int(1000 * scale), seed)
            fits = fgnfast.fit(x, model, trend=1, workers=-1)
            true = fgnfast.fit(x[0], truth).parameters
            fitted = [own for own in true if "." in own and fits.stderr[own].any()]
            worst = min(held(fits, own, true[own]) for own in fitted)
            cells.append(f"{held(fits, 'trend', 0):.1%}, {worst:.1%}")
        rows.append([name, *cells])
    return table(["Noise", *HEADS], rows)


def no_model(seed, scale):
    rows = []
    for name, (truth, _) in NOISES.items():
        if name == "the same, β fitted too":
            continue
        cells = []
        for n, has_gaps in RECORDS:
            x = records(truth, n, has_gaps, int(200 * scale), seed)
            fits = fgnfast.fit(x, trend=1, workers=-1)
            width = (
                np.median(fits.stderr["trend"]) / fgnfast.fit(x[0], truth, trend=1).stderr["trend"]
            )
            cells.append(f"{held(fits, 'trend', 0):.1%} ({width:.1f})")
        rows.append([name, *cells])
    return table(["Noise", *HEADS], rows)


def alarms(seed, scale):
    def mle_warns(row):
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            fgnfast.mle(row, trend=1, nan_policy="omit")
        return any("not plain" in str(own.message) for own in caught)

    def doubts(x, model):
        notes = fgnfast.fit(x, model, trend=1, workers=-1).to_dict()["notes"]
        return [any("may be wrong" in note or "far out" in note for note in own) for own in notes]

    station, model = NOISES["flicker under white"]
    cases = {
        "`fit` doubts the right model, flicker under white": (station, lambda x: doubts(x, model)),
        "`fit` doubts white noise, for that": (station, lambda x: doubts(x, "white")),
        "`mle` warns of plain fGn, H = 0.8": ("fgn(0.8, 1)", lambda x: [*map(mle_warns, x)]),
        "`mle` warns of flicker under white": (station, lambda x: [*map(mle_warns, x)]),
    }
    rows = [
        [
            name,
            *(
                f"{np.mean(test(records(truth, *own, int(400 * scale), seed))):.1%}"
                for own in RECORDS
            ),
        ]
        for name, (truth, test) in cases.items()
    ]
    return table(["Event", *HEADS], rows)


if __name__ == "__main__":
    tables = {own.__name__: own for own in (given_model, no_model, alarms)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tables", nargs="*", help=f"by default all of: {', '.join(tables)}")
    parser.add_argument("--seed", type=int, default=0, help="tune on another than the page's")
    parser.add_argument("--scale", type=float, default=1, help="of the number of series")
    parser.add_argument("--write", action="store_true", help="update the page")
    given = parser.parse_args()
    for name in given.tables or tables:
        publish("evidence/fit.md", name, tables[name](given.seed, given.scale), given.write)
