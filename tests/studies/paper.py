"""Reproduces Paxson (1997): the tables and figures of docs/evidence/paper.md.

Seeds are 0, 1, 2, ... throughout. Each H has its own path number, so that rows are independent.
"""

import argparse
import sys
import time
import warnings
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
from scipy import optimize, special

import fgnfast
from fgnfast import reference

sys.path.append(str(Path(__file__).parents[1]))
from pages import DOCS, publish, table

N = 32768
# The paper's table 1: its range of estimates, and its findings on normality and variance-time plots.
PAPER = {
    0.50: (".499-.505", "pass", "fits"),
    0.55: (".547-.556", "pass", "fits"),
    0.60: (".591-.606", "pass", "fits"),
    0.65: (".647-.659", "pass", "fits"),
    0.70: (".693-.708", "pass", "fits"),
    0.75: (".745-.754", "pass", "sometimes low"),
    0.80: (".794-.806", "pass", "sometimes low"),
    0.85: (".842-.855", "pass", "usually low"),
    0.90: (".895-.904", "fail", "usually low"),
    0.95: (".943-.959", "fail", "always low"),
}
THEIRS, EXACT = {"approximation": "paxson"}, {"method": "exact"}


def paths(hurst, seeds=10, **options):
    return np.array(
        [
            fgnfast.fgn(N, hurst, first=round(100 * hurst), rng=seed, **options)
            for seed in range(seeds)
        ]
    )


def both(describe, hurst):
    return " / ".join(describe(paths(hurst, **options)) for options in (THEIRS, EXACT))


def failures(test, **options):
    return lambda batch: str(sum(test(x, **options).pvalue < 0.05 for x in batch))


def estimates():
    def span(batch):
        found = fgnfast.whittle(batch).hurst
        return f"{found.min():.3f}-{found.max():.3f}".replace("0.", ".")

    def outside(hurst):
        return lambda batch: str(
            np.sum(abs((e := fgnfast.whittle(batch)).hurst - hurst) > 2 * e.stderr)
        )

    rows = [
        [
            f"{h:.2f}",
            PAPER[h][0],
            *both(span, h).split(" / "),
            both(outside(h), h),
            both(failures(fgnfast.beran_test), h),
        ]
        for h in PAPER
    ]
    return table(
        [
            "H",
            "The paper's range",
            "Its method",
            "Exact paths",
            "Beyond 2 s.e.",
            "Fail Beran's test",
        ],
        rows,
    )


def normality():
    def mean_of(field):
        return lambda batch: (
            f"{np.mean([getattr(fgnfast.variance_time(x), field) for x in batch]):.3f}"
        )

    rows = [
        [
            f"{h:.2f}",
            PAPER[h][1],
            both(failures(fgnfast.normality_test, calibrated=False), h),
            both(failures(fgnfast.normality_test), h),
            PAPER[h][2],
            both(mean_of("slope_hurst"), h),
            both(mean_of("hurst"), h),
        ]
        for h in PAPER
    ]
    return table(
        [
            "H",
            "Normality in the paper",
            "Fail the plain test",
            "Fail the calibrated test",
            "V-T plot in the paper",
            "H from its slope",
            "H from the finite-sample curve",
        ],
        rows,
    )


def terms():
    variants = [{**THEIRS, "terms": k} for k in range(4)] + [{"approximation": "corrected"}, {}]
    rows = [
        [
            f"{h:.1f}",
            *(f"{fgnfast.whittle(paths(h, 200, **v)).hurst.mean() - h:+.4f}" for v in variants),
        ]
        for h in (0.1, 0.3, 0.5, 0.7, 0.9)
    ]
    return table(["H", "0 terms", "1", "2", "3", "corrected", "exact spectrum"], rows)


def approximations():
    rows = []
    for hursts in ([0.1], [0.2], [0.3], [0.4], list(PAPER)):
        batch = np.concatenate([paths(h, **EXACT) for h in hursts])
        exact = fgnfast.whittle(batch).hurst
        gaps = [
            np.abs(fgnfast.whittle(batch, approximation=name).hurst - exact).max()
            for name in ("paxson", "corrected", "truncated")
        ]
        rows.append(["0.5 to 0.95" if hursts[1:] else hursts[0], *(f"{gap:.1e}" for gap in gaps)])
    return table(["H", '`"paxson"`', '`"corrected"`', '`"truncated"`'], rows)


def speed():
    """As in the paper: the spectrum at every frequency in every step, to a tolerance of 0.001."""
    batch = np.concatenate([paths(h, **THEIRS) for h in PAPER])
    found, seconds = {"paxson": [], "truncated": []}, {"paxson": 0, "truncated": 0, "ours": 0}
    for x in batch:
        for name, estimates in found.items():
            start = time.perf_counter()
            frequency, power = fgnfast.periodogram(x)

            def objective(hurst, name=name, frequency=frequency, power=power):
                density = fgnfast.spectrum(frequency, hurst, approximation=name)
                return np.log(np.mean(power / density)) + np.mean(np.log(density))

            estimates.append(
                optimize.minimize_scalar(objective, bounds=(0.01, 0.99), options={"xatol": 0.001}).x
            )
            seconds[name] += time.perf_counter() - start
        start = time.perf_counter()
        fgnfast.whittle(x)
        seconds["ours"] += time.perf_counter() - start
    gap = np.subtract(*found.values())
    return table(
        ["Over 100 paths", "The paper", "Here"],
        [
            ["Largest difference of the two estimates", "0.0028", f"{np.abs(gap).max():.4f}"],
            ["Differences below 0.001", "75", np.sum(np.abs(gap) < 0.001)],
            ["The 3-term estimate is the higher", "60", np.sum(gap > 0)],
            [
                "Speed-up of 3 terms over 200",
                "over 50",
                f"{seconds['truncated'] / seconds['paxson']:.0f}",
            ],
            [
                "Speed-up of `whittle`, with the exact spectrum",
                "",
                f"{seconds['truncated'] / seconds['ours']:.0f}",
            ],
        ],
    )


def rough():
    rows = []
    for hurst in (0.05, 0.1, 0.2, 0.3, 0.4):
        cells = []
        for options in (THEIRS, {}, EXACT):
            batch = paths(hurst, 100, **options)
            cells.append(
                f"{fgnfast.whittle(batch).hurst.mean() - hurst:+.4f}, {failures(fgnfast.beran_test)(batch)}%"
            )
        rows.append([hurst, *cells])
    return table(["H", "The paper's method", "With the exact spectrum", "Exact paths"], rows)


def rivals():
    generators = {
        '`"paxson"`, 3 terms': lambda n, h, rng: fgnfast.fgn(n, h, rng=rng, **THEIRS),
        '`"exact"`': lambda n, h, rng: fgnfast.fgn(n, h, rng=rng, **EXACT),
        "`Stream`": lambda n, h, rng: fgnfast.Stream(h, rng=rng).read(n),
        "Midpoint displacement": reference.midpoint_displacement,
        "Wavelet synthesis": reference.wavelet_synthesis,
        "100 on/off sources": reference.on_off_sources,
        "M/G/∞ queue": reference.infinite_server_queue,
    }
    hursts, rows = (0.55, 0.65, 0.75, 0.85, 0.95), []
    for name, generate in generators.items():
        batches = {
            h: np.array([generate(N, h, rng=100 * seed + round(100 * h)) for seed in range(20)])
            for h in hursts
        }
        cells = [
            " / ".join(
                f"{fit(batch).hurst.mean() - h:+.3f}"
                for fit in (fgnfast.whittle, fgnfast.local_whittle)
            )
            for h, batch in batches.items()
        ]
        rows.append([name, *cells])
    return table(["Generator", *(f"H = {h}" for h in hursts)], rows)


def figures():
    figure, ((quantiles, variances), errors) = plt.subplots(
        2, 2, figsize=(10, 7.5), layout="constrained"
    )
    fgnfast.validate(paths(0.95, 1, **THEIRS)[0]).plot_qq(quantiles).set_title(
        "Figure 1: Q-Q plot, H = 0.95"
    )
    frequency = np.linspace(0.02, np.pi, 200)
    for hurst in (0.5, 0.6, 0.7, 0.8, 0.9):
        plot = fgnfast.variance_time(paths(hurst, 1, **THEIRS)[0])
        (points,) = variances.loglog(plot.sizes, plot.variances, ".", label=f"H = {hurst}")
        power, floor = plot.sizes ** (2 * hurst - 2), N ** (2 * hurst - 2)
        variances.loglog(
            plot.sizes,
            power,
            ":",
            plot.sizes,
            (power - floor) / (1 - floor),
            "-",
            color=points.get_color(),
            linewidth=1,
        )
        s, q = 2 * hurst + 1, frequency / (2 * np.pi)
        true_sum = (special.zeta(s, 1 + q) + special.zeta(s, 1 - q)) / (2 * np.pi) ** s
        factor = 4 * np.sin(np.pi * hurst) * special.gamma(s) * np.sin(frequency / 2) ** 2
        for ax, name in zip(errors, ("paxson", "truncated"), strict=True):
            approximate = (
                fgnfast.spectrum(frequency, hurst, approximation=name) / factor - frequency**-s
            )
            ax.plot(frequency, 100 * (approximate / true_sum - 1))
            ax.set(xlabel="frequency", ylabel="relative error of the sum (%)")
    variances.set(
        title="Figure 2: variance-time plot",
        xlabel="points in a block",
        ylabel="variance of block means",
    )
    variances.legend(
        title="dotted: the paper's line\nsolid: finite-sample curve", fontsize=8, title_fontsize=8
    )
    errors[0].set_title("Figure 5: 3 terms and an integral")
    errors[1].set_title("Figure 6: 200 terms")
    figure.savefig(DOCS / "figures/paper.png", dpi=90)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--write", action="store_true", help="update the page and its figures")
    write = parser.parse_args().write
    warnings.simplefilter("ignore", fgnfast.BoundWarning)
    for section in (estimates, normality, terms, approximations, speed, rough, rivals):
        publish("evidence/paper.md", section.__name__, section(), write)
    if write:
        figures()
