"""Draws the pictures of the README and of the processes, and those that the manual's own examples save."""

import doctest
import os
import re
import shutil
import sys
import tempfile
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

import fgnfast

sys.path.append(str(Path(__file__).parents[1]))
from pages import DOCS


def overview():
    figure = Figure(figsize=(10, 2.6), layout="constrained")
    for ax, hurst in zip(figure.subplots(1, 3, sharey=True), (0.2, 0.5, 0.9), strict=True):
        x = fgnfast.fgn(4096, hurst, method="exact", rng=1)
        found = fgnfast.analyze(x, kind="noise")
        low, high = found.confidence_interval()
        ax.plot(x, color="#a9c0dc", linewidth=0.4, label="fGn")
        ax.plot(
            np.arange(32, 4096, 64), x.reshape(-1, 64).mean(1), color="#1f5fa8", label="means of 64"
        )
        ax.set(
            title=f"made with H = {hurst}\nmeasured: {found.hurst:.2f} ({low:.2f} to {high:.2f})",
            xlabel="time",
            xlim=(0, 4096),
        )
    figure.axes[0].legend(loc="lower left", ncols=2)
    figure.savefig(DOCS / "figures/overview.png", dpi=90)


def panel(name, x_label, y_label, lines, log=False):
    """`lines` has the abscissas and the values under each label."""
    figure = Figure(figsize=(7, 2.2), layout="constrained")
    ax = figure.subplots()
    for (label, points), colour in zip(
        lines.items(), ("#1f5fa8", "#d9822b", "#4a9a5b"), strict=False
    ):
        (ax.loglog if log else ax.plot)(*points, color=colour, linewidth=0.9, label=label)
    ax.set(xlabel=x_label, ylabel=y_label)
    ax.legend(loc="center left", bbox_to_anchor=(1, 0.5), frameon=False)
    figure.savefig(DOCS / f"figures/{name}.png", dpi=90)


def allan_deviation(x, sizes):
    return [np.sqrt(np.mean(np.diff(x.reshape(-1, size).mean(1)) ** 2) / 2) for size in sizes]


def processes():
    sizes, times, lags = 2 ** np.arange(13), np.linspace(0, 1, 1001), np.arange(1001)
    noises = {f"β = {beta}": fgnfast.power_law(2**20, beta, rng=1) for beta in (2, 1, 0)}
    deviations = {label: (sizes, allan_deviation(x, sizes)) for label, x in noises.items()}
    panel("power_law", "points averaged", "Allan deviation", deviations, log=True)
    path, brownian = fgnfast.riemann_liouville(1000, 0.1, rng=1)
    panel(
        "riemann_liouville",
        "time",
        "",
        {"path, H = 0.1": (times, path), "brownian": (times, brownian)},
    )
    rates = {
        f"reversion = {rate}": (times, fgnfast.fou(1000, 0.7, reversion=rate, rng=1))
        for rate in (2, 50)
    }
    panel("fou", "time", "H = 0.7", rates)
    shapes = {"exponential": np.exp(-lags / 50), "Gaussian bell": np.exp(-((lags / 50) ** 2))}
    paths = {label: (lags, fgnfast.from_autocovariance(r, rng=1)) for label, r in shapes.items()}
    panel("from_autocovariance", "point", "", paths)
    walk = fgnfast.power_law(1001, 1.8, rng=1)
    orders = {f"d = {d}": (lags, fgnfast.fractional_difference(walk, d)) for d in (0, 0.45, 0.9)}
    panel("fractional_difference", "point", "", orders)


def examples(page):
    text = page.read_text()
    names = [name for name in re.findall(r'savefig\("(.*?)"', text) if f"(figures/{name})" in text]
    if not names:
        return
    program = doctest.script_from_examples(
        "\n".join(re.findall(r"```pycon\n(.*?)```", text, re.DOTALL))
    )
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        exec(program, {})
        for name in names:
            shutil.copy(name, DOCS / "figures")
        os.chdir(DOCS)


if __name__ == "__main__":
    overview()
    processes()
    for page in DOCS.glob("*.md"):
        examples(page)
