"""Compares the estimators: the table of docs/evidence/estimators.md."""

import argparse
import functools
import sys
import time
import warnings
from pathlib import Path

import numpy as np

import fgnfast

sys.path.append(str(Path(__file__).parents[1]))
from pages import publish, table

ESTIMATORS = {
    "`whittle`": fgnfast.whittle,
    "`whittle`, FARIMA(1, d, 0)": functools.partial(fgnfast.whittle, model="farima", order=(1, 0)),
    "`mle`": fgnfast.mle,
    "`analyze`": fgnfast.analyze,
    "`local_whittle`": fgnfast.local_whittle,
    "`dfa`": fgnfast.dfa,
    "`abry_veitch`": fgnfast.abry_veitch,
}


def cases(paths=500):
    def exact(n, hurst):
        return fgnfast.fgn(n, hurst, method="exact", paths=paths, rng=0)

    yield "fGn, H = 0.05, n = 1,024", 0.05, exact(1024, 0.05)
    yield "fGn, H = 0.8, n = 4,096", 0.8, exact(4096, 0.8)
    yield (
        "FARIMA(1, 0.3, 0), AR 0.5, n = 4,096",
        0.8,
        fgnfast.farima(4096, 0.3, ar=[0.5], paths=paths, rng=0),
    )
    yield (
        "fGn, H = 0.7, n = 4,096, rising by 5 std",
        0.7,
        exact(4096, 0.7) + np.linspace(0, 5, 4096),
    )


def comparison():
    rows = []
    for case, hurst, batch in cases():
        for number, (name, estimator) in enumerate(ESTIMATORS.items()):
            start = time.perf_counter()
            estimate = estimator(batch)
            milliseconds = 1e3 * (time.perf_counter() - start) / len(batch)
            error, (low, high) = estimate.hurst - hurst, estimate.confidence_interval()
            covered = np.mean((low < hurst) & (hurst < high))
            rows.append(
                [
                    case * (number == 0),
                    name,
                    f"{error.mean():+.3f}",
                    f"{np.sqrt(np.mean(error**2)):.4f}",
                    f"{covered:.0%}",
                    f"{float(f'{milliseconds:.2g}'):g}",
                ]
            )
    return table(["Data", "Estimator", "Bias", "RMSE", "95% interval covers", "ms a series"], rows)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--write", action="store_true", help="update the page")
    warnings.simplefilter("ignore", fgnfast.BoundWarning)
    publish("evidence/estimators.md", "comparison", comparison(), parser.parse_args().write)
