"""The intervals and tests of `pooled`, and the errors of short series' estimates."""

import argparse
import itertools
import sys
import warnings
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np

import fgnfast

sys.path.append(str(Path(__file__).parents[1]))
sys.path.append(str(Path(__file__).parents[1] / "python"))
from pages import publish, table
from tracks import confined_tracks, immobile_tracks, make_tracks, mislinked, related_cores

RUNS = 600
HURSTS = (0.2, 0.35, 0.5, 0.65, 0.8)
WITH_ERROR = {"measurement_error": True}


def outcomes(hurst, make, options, runs=RUNS):
    """How often the interval covers, the test of one H rejects at 5%, and anything is warned of."""
    found = []
    for run in range(runs):
        fit = fgnfast.pooled(make(run), **{"kind": "path", **options})
        low, high = fit.confidence_interval()
        is_warned = any(own.code != "too_short" for own in fit.findings)
        found.append([low <= hurst <= high, fit.heterogeneity_pvalue < 0.05, is_warned])
    return np.mean(found, axis=0)


def cell(case):
    number, (error, exposure, hurst) = case

    def make(run):
        return make_tracks([number, run], hurst=hurst, error=error, exposure=exposure)

    covers, rejects, _ = outcomes(hurst, make, {**WITH_ERROR, "exposure": exposure})
    return f"{covers:.1%} ({rejects:.1%})"


def pooled_coverage(pool):
    settings = list(itertools.product((0, 0.5, 1), (0, 1)))
    cells = pool.map(cell, enumerate((*own, hurst) for own in settings for hurst in HURSTS))
    rows = [[*own, *itertools.islice(cells, len(HURSTS))] for own in settings]
    return table(["Error", "Exposure", *(f"H = {hurst}" for hurst in HURSTS)], rows)


def cores(run):
    generator = np.random.default_rng(run)
    rows = fgnfast.fgn(300, 0.8, method="exact", paths=20, rng=run)
    return [row[: generator.integers(30, 301)] * generator.uniform(1, 3) + 5 for row in rows]


def two_speeds(run):
    slow = make_tracks([run, 1], 150, error=1.5)
    return [*make_tracks([run, 2], 150, error=0.3), *(track / 5 for track in slow)]


def with_drift(run):
    return [x + np.outer(range(len(x)), [0.3, -0.1]) for x in make_tracks(run)]


def tracks_with(*arguments, **settings):
    return lambda run: make_tracks(run, *arguments, **settings)


EACH = {"scale": "each", **WITH_ERROR}
# The true H, the series, and the options. Those of the second group break the model.
DESIGNS = {
    "2,000 tracks of 3 points": (0.35, tracks_with(2000, points=(3, 3)), {}),
    "5 tracks": (0.35, tracks_with(5), {}),
    "a fifth of the points lost": (0.35, tracks_with(error=0.5, lost=0.2), WITH_ERROR),
    "a known error": (0.35, tracks_with(error=1), {"measurement_error": 1}),
    "a drift, with `drift`": (0.35, with_drift, {"drift": True}),
    '20 cores of noise, with `scale="each"`': (0.8, cores, {"kind": "noise", "scale": "each"}),
    'lognormal scales and error, with `"each"`': (0.35, tracks_with(error=0.5, spread=0.7), EACH),
    'two scales and error, with `"each"`': (0.35, two_speeds, EACH),
    "lognormal scales, taken as shared": (0.35, tracks_with(spread=0.7), {}),
    "a quarter immobile": (
        0.35,
        lambda run: make_tracks(run, 225, error=0.3) + immobile_tracks([run, 1], 75, 0.3),
        WITH_ERROR,
    ),
    "H of 0.4 and 0.6, mixed": (
        0.5,
        lambda run: make_tracks([run, 1], 150, 0.4) + make_tracks([run, 2], 150, 0.6),
        {},
    ),
    "Brownian motion in a trap": (0.5, confined_tracks, WITH_ERROR),
    "in a tight trap": (0.5, lambda run: confined_tracks(run, kept=0.5), WITH_ERROR),
    'wrong links in 1% of steps, with `"each"`': (
        0.35,
        lambda run: mislinked(make_tracks(run)),
        {"scale": "each"},
    ),
    "20 cores that share 40% of their variance": (0.7, related_cores, {"kind": "noise"}),
}


def design(name):
    return [name, *(f"{share:.1%}" for share in outcomes(*DESIGNS[name], RUNS // 2))]


def pooled_designs(pool):
    return table(["Series", "Covers", "Rejects one H", "Warns"], pool.map(design, DESIGNS))


def one_track(case):
    """The errors in 2H. As in the first AnDi challenge, a track is scaled before it is cut."""
    axes, run = case
    generator = np.random.default_rng(case)
    hurst, n = generator.integers(1, 40) / 40, generator.integers(10, 1001)
    steps = fgnfast.fgn(999, hurst, method="exact", paths=axes, rng=generator).T
    track = np.vstack([np.zeros(axes), steps / steps.std(0)]).cumsum(0)[:n]
    track += generator.standard_normal(track.shape) / (1, 2, 10)[run % 3]
    fits = (
        fgnfast.pooled([track], kind="path", **WITH_ERROR, point=own) for own in ("max", "median")
    )
    return [2 * abs(fit.hurst - hurst) for fit in fits]


def with_error_of_mean(values, form):
    errors = np.std(values, axis=0) / np.sqrt(len(values))
    return [
        f"{mean:{form}} ± {error:{form}}"
        for mean, error in zip(np.mean(values, axis=0), errors, strict=True)
    ]


def short_errors(pool):
    rows = []
    for axes, published in ((1, 0.119), (2, 0.094)):
        errors = list(pool.map(one_track, itertools.product([axes], range(3000)), chunksize=100))
        what = f"a track on {('one axis', 'two axes')[axes - 1]}: absolute error in 2H"
        peak, median = with_error_of_mean(errors, ".3f")
        rows.append([what, peak, f"{median} (median)", published])
    for n, published in ((100, 4.07), (200, 1.89)):
        hursts = np.random.default_rng(n).uniform(0.001, 0.999, 50_000)
        x = fgnfast.fgn(n, hursts, method="exact", rng=n)
        fits = [fgnfast.mle(x, point=point, workers=-1).hurst for point in ("max", "mean")]
        peak, mean = with_error_of_mean(1000 * (np.transpose(fits) - hursts[:, None]) ** 2, ".2f")
        rows.append(
            [
                f"fGn of {n} points: squared error in H, in thousandths",
                peak,
                f"{mean} (mean)",
                published,
            ]
        )
    return table(["Mean error of", '`"max"`', "The better `point`", "Published"], rows)


STUDIES = {
    "pooled_coverage": ("evidence/pooled.md", pooled_coverage),
    "pooled_designs": ("evidence/pooled.md", pooled_designs),
    "short_errors": ("evidence/estimators.md", short_errors),
}

warnings.simplefilter("ignore", fgnfast.FgnfastWarning)
if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tables", nargs="*", help=f"by default all of: {', '.join(STUDIES)}")
    parser.add_argument("--write", action="store_true", help="update the pages")
    arguments = parser.parse_args()
    with ProcessPoolExecutor() as pool:
        for name in arguments.tables or STUDIES:
            page, study = STUDIES[name]
            publish(page, name, study(pool), arguments.write)
