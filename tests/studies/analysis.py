"""How often `analyze` is right: the tables of docs/analysis-study.md."""

import argparse
import sys
import warnings
from pathlib import Path

import numpy as np

import fgnfast

sys.path += [str(Path(__file__).parents[1] / folder) for folder in (".", "python")]
import real_life
from pages import publish, table

#: Series of each kind, at each length.
COUNTS = {256: 300, 1024: 300, 4096: 400, 2**16: 100}
MAIN_LENGTH = 4096
SEED = 2  # the tests use others


def covers(estimate, hurst):
    low, high = estimate.confidence_interval()
    return (low <= hurst) & (hurst <= high), high - low


def row(case):
    main, others = [], []
    for n, count in COUNTS.items():
        x = case.make(n, count, SEED)
        analysis = fgnfast.analyze(x, nan_policy="omit", workers=-1)
        covered, widths = covers(analysis, case.hurst)
        cell = f"{covered.mean():.0%}, {np.median(widths):.{2 + (n >= MAIN_LENGTH)}f}"
        if n != MAIN_LENGTH:
            others.append(cell)
            continue
        plain = ""
        if not np.isnan(x).any():
            covered, widths = covers(fgnfast.whittle(x, kind=case.kind), case.hurst)
            plain = f"{covered.mean():.0%}, {np.median(widths):.3f}"
        found = np.mean([bool(findings) for findings in analysis.findings])
        main = [plain, f"**{cell}**", f"{np.mean(analysis.kind == case.kind):.0%}", f"{found:.0%}"]
    return [case.name, *main, *others]


GROUPS = {
    "clean": real_life.CLEAN + real_life.PATHS,
    "single": real_life.SINGLE,
    "mixed": real_life.MIXED,
    "gaps": real_life.WITH_GAPS,
}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--write", action="store_true", help="update the page")
    write = parser.parse_args().write
    warnings.simplefilter("ignore", fgnfast.BoundWarning)
    header = [
        "Data",
        "`whittle`",
        "`analyze`",
        "Kind right",
        "A finding",
        *(f"n = {n:,}" for n in COUNTS if n != MAIN_LENGTH),
    ]
    for name, cases in GROUPS.items():
        publish("analysis-study.md", name, table(header, map(row, cases)), write)
