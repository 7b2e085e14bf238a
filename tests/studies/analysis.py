"""How often `analyze` is right: the tables of docs/evidence/analyze.md."""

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
COUNTS = {4096: 200, 256: 100, 1024: 100, 2**16: 25}
MAIN_LENGTH = 4096
SEED = 2  # the tests use others


def cell(interval, truth, digits=3):
    low, high = interval
    return f"{np.mean((low <= truth) & (truth <= high)):.0%}, {np.median(high - low):.{digits}f}"


def row(case, lengths, workers):
    cells = [case.name, f"{case.exponent:.3g}"]
    for n in lengths:
        x = case.make(n, COUNTS[n], SEED)
        analysis = fgnfast.analyze(x, nan_policy="omit", workers=workers)
        own = cell(analysis.exponent_interval(), case.exponent, 2 + (n >= MAIN_LENGTH))
        if n != MAIN_LENGTH:
            cells.append(own)
            continue
        plain = ""
        if not np.isnan(x).any() and 0 < case.hurst < 1:
            plain = cell(fgnfast.whittle(x, kind=case.kind).confidence_interval(), case.hurst)
        is_right = f"{np.mean(analysis.kind == case.kind):.0%}" if case.exponent != 1 else ""
        found = np.mean([bool(findings) for findings in analysis.findings])
        cells += [plain, f"**{own}**", is_right, f"{found:.0%}"]
    return cells


GROUPS = {
    "ranges": (real_life.RANGES, [MAIN_LENGTH]),
    "clean": (real_life.CLEAN + real_life.PATHS, COUNTS),
    "single": (real_life.SINGLE, COUNTS),
    "mixed": (real_life.MIXED, COUNTS),
    "gaps": (real_life.WITH_GAPS, COUNTS),
    "fields": (real_life.FIELDS, [MAIN_LENGTH]),
}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("groups", nargs="*", help=f"by default all of: {', '.join(GROUPS)}")
    parser.add_argument("--write", action="store_true", help="update the page")
    parser.add_argument("--workers", type=int, default=-1)
    arguments = parser.parse_args()
    warnings.simplefilter("ignore", fgnfast.BoundWarning)
    for name in arguments.groups or GROUPS:
        cases, lengths = GROUPS[name]
        header = ["Data", "Exponent", "`whittle`", "`analyze`", "Kind right", "A finding"]
        header += [f"n = {n:,}" for n in lengths if n != MAIN_LENGTH]
        rows = (row(case, lengths, arguments.workers) for case in cases)
        publish("evidence/analyze.md", name, table(header, rows), arguments.write)
