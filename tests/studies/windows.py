"""The intervals of `dfa`, and the test of a constant H: the tables of docs/evidence/estimators.md."""

import argparse
import sys
import warnings
from pathlib import Path

import numpy as np

import fgnfast

sys.path += [str(Path(__file__).parents[1] / folder) for folder in (".", "python")]
from pages import publish, table
from real_life import Maker

HURSTS = (0.1, 0.3, 0.5, 0.7, 0.9)


def coverage():
    def cell(n, hurst, options):
        found = fgnfast.dfa(Maker(f"dfa {hurst}", n, 2000).fgn(hurst), workers=-1, **options)
        low, high = found.confidence_interval()
        return f"{found.alpha.mean():.3f}, {found.hurst.mean():.3f}, {np.mean((low <= hurst) & (hurst <= high)):.0%}"

    variants = {
        "": {},
        ", `order=2`": {"order": 2},
        ", `order=3`": {"order": 3},
        ", `overlap`": {"overlap": True},
        ", scales 4 to 16": {"scales": range(4, 17)},
    }
    rows = [
        [f"{n:,}{name}", *(cell(n, hurst, options) for hurst in HURSTS)]
        for name, options in variants.items()
        for n in (500, 4096)
    ]
    return table(["n", *(f"H = {hurst}" for hurst in HURSTS)], rows)


def constancy():
    def middle_third(maker):
        return np.where(abs(maker.time / maker.n - 0.5) < 1 / 6, maker.fgn(0.8), maker.fgn(0.55))

    def halted(maker):
        return np.where(abs(maker.time - 2000) < 150, 0, maker.fgn(0.55))

    cases = [
        ("fGn, H = 0.1", lambda m: m.fgn(0.1), 4096, 252, "whittle"),
        ("fGn, H = 0.2", lambda m: m.fgn(0.2), 4096, 252, "whittle"),
        ("fGn, H = 0.55", lambda m: m.fgn(0.55), 4096, 252, "whittle"),
        ("fGn, H = 0.85", lambda m: m.fgn(0.85), 4096, 512, "whittle"),
        ("fGn, H = 0.2", lambda m: m.fgn(0.2), 1024, 252, "local_whittle"),
        ("fGn, H = 0.7", lambda m: m.fgn(0.7), 1024, 252, "local_whittle"),
        ("fGn, H = 0.7", lambda m: m.fgn(0.7), 1024, 252, "dfa"),
        ("GARCH returns", Maker.garch, 4096, 252, "whittle"),
        ("H = 0.55, with a halt of 299 values", halted, 4096, 252, "whittle"),
        ("H = 0.55, and 0.8 in the middle third", middle_third, 4096, 252, "whittle"),
        ("the same", middle_third, 4096, 512, "whittle"),
    ]
    rows = []
    for name, recipe, n, window, estimator in cases:
        curves = (
            fgnfast.rolling(x, window, estimator=estimator)
            for x in recipe(Maker(name, n, 3000 if name.startswith("fGn") else 500))
        )
        rejected = np.mean([curve.constancy_test(workers=-1).pvalue <= 0.05 for curve in curves])
        rows.append([name, f"{n:,}", window, f"`{estimator}`", f"{rejected:.1%}"])
    return table(["Data", "n", "Window", "Estimator", "p ≤ 0.05"], rows)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--write", action="store_true", help="update the pages")
    write = parser.parse_args().write
    warnings.simplefilter("ignore", fgnfast.FgnfastWarning)
    publish("evidence/estimators.md", "dfa_coverage", coverage(), write)
    publish("evidence/estimators.md", "constancy", constancy(), write)
