"""Draws the README's picture, and those that the manual's own examples save."""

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
    for page in DOCS.glob("*.md"):
        examples(page)
