"""`fit` beside Hector and R. It needs FGNFAST_DATA, and R with its package forecast."""

import argparse
import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path

import netCDF4
import numpy as np

import fgnfast

sys.path.append(str(Path(__file__).parents[1]))
import hector_peer
from pages import publish, table

SERIES = Path(os.environ["FGNFAST_DATA"], "series")


def records(python):
    """The name, days, values and shifts of each."""
    days, *positions = np.loadtxt(SERIES / "BARC.tenv", usecols=(3, 6, 7, 8), unpack=True)
    for name, values in zip(("east", "north", "up"), positions, strict=True):
        yield f"BARC, {name}", days, 1000 * values, []
    where = "import hector; print(hector.__path__[0])"
    examples = Path(subprocess.check_output([python, "-c", where], text=True).strip(), "examples")
    for name in ("ex1/pre_files/TEST.mom", "ex3/obs_files/test_base_0.mom", "ex2/cascais.mom"):
        lines = (examples / name).read_text().splitlines()
        shifts = [float(line.split()[2]) for line in lines if line.startswith("# offset")]
        yield f"example {name[2]}", *np.loadtxt(lines, unpack=True)[:2], shifts
    for path in sorted(examples.glob("ex6/obs_files/*.ncf")):
        with netCDF4.Dataset(path) as station:
            days, up, shifts = (
                station[own][:].filled(np.nan) for own in ("time", "u", "offset_time")
            )
        # Of shifts with no value between them, one is kept.
        seen = days[~np.isnan(up)]
        starts = np.unique(np.searchsorted(seen, shifts))
        yield (
            f"{path.stem}, up",
            days,
            up.astype(float),
            seen[starts[(starts > 0) & (starts < seen.size)]],
        )


def beside_hector(python, name, record, model):
    days, values, shifts = record
    with tempfile.TemporaryDirectory() as folder:
        hector_peer.save(folder, *record, model)
        theirs = json.loads(subprocess.check_output([python, hector_peer.__file__, folder]))
    found = fgnfast.fit(
        values, model, times=days, trend=1, cycles=hector_peer.CYCLES, shifts=shifts
    )
    trend, stderr = (365.25 * own["trend"] for own in (found.parameters, found.stderr))
    betas = ["AR(1)", ""]
    if "GGM" in theirs["NoiseModel"]:
        both = (found.parameters["powerlaw.beta"], -theirs["NoiseModel"]["GGM"]["kappa"])
        betas = [f"{own:.3f}" for own in both]
    apart = abs(trend - theirs["trend"]) / theirs["trend_sigma"]
    trends = (f"{trend:.3f} ± {stderr:.3f}", f"{theirs['trend']:.3f} ± {theirs['trend_sigma']:.3f}")
    yield [name, f"{found.n:,}", *trends, f"{apart:.3f}", *betas]
    if apart > 0.1 and found.parameters.get("white.std") == 0:
        yield from beside_hector(python, "the same, with no white term", record, "powerlaw")


def hector(python):
    rows = []
    for name, *record in records(python):
        model = "farima(1, 0, d=0)" if name == "example 2" else "powerlaw + white"
        rows += beside_hector(python, name, record, model)
    return table(["Record", "n", "Trend", "Hector's", "Errors apart", "β", "Hector's"], rows)


def nile():
    x, rows = fgnfast.read_series(SERIES / "nile.csv", column="nile"), []
    for limits in (", max.p = 0, max.q = 0", ""):
        script = (
            f"f <- forecast::arfima(read.csv('{SERIES / 'nile.csv'}')$nile{limits}); "
            "cat(length(f$ar), length(f$ma), f$d)"
        )
        p, q, d = subprocess.check_output(["Rscript", "-e", script], text=True).split()
        found = fgnfast.fit(x, f"farima({p}, {q})")
        ours = f"{found.parameters['farima.d']:.3f} ± {found.stderr['farima.d']:.3f}"
        rows.append([f"({p}, d, {q})", ours, f"{float(d):.3f}"])
    return table(["Order", "d", "`forecast::arfima`"], rows)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--hector", default=".venv-hector/bin/python", help="as the benchmark makes it"
    )
    parser.add_argument("--write", action="store_true", help="update the page")
    given = parser.parse_args()
    publish("evidence/fit.md", "nile", nile(), given.write)
    publish("evidence/fit.md", "hector", hector(given.hector), given.write)
