"""The tables of `fit`."""

import shutil
from pathlib import Path

import numpy as np

import fgnfast
import hector_peer
from cells import judged, times
from pages import table
from race import Contender, race

DAYS, SHIFTS = 5479, (1000, 3000)
#: The time of a search varies with its series, so several are timed.
STATIONS = 8
STATION = "powerlaw(1, 0.6) + white(1)"
ARFIMA = """
r = subprocess.Popen(["R", "--no-echo", "--vanilla"], stdin=-1, stdout=-1, text=True)
def ask(line):
    print(line + '; cat("done\\\\n")', file=r.stdin, flush=True)
    assert r.stdout.readline() == "done\\n"
ask('suppressMessages(library(forecast)); x <- scan("{}", quiet = TRUE)')
"""
ONE_AND_ONE = "f <- arfima(x, estim = 'mle', start.p = 1, start.q = 1, max.p = 1, max.q = 1)"


def ours(setup, statement, samples=1):
    return Contender("import fgnfast, numpy", setup, statement, samples)


def row(work, own, peer, other, floor):
    ratio = judged(other.nanoseconds / own.nanoseconds, floor)
    return [work, f"{own.nanoseconds / 1e6:,.1f}", peer, f"{other.nanoseconds / 1e6:,.0f}", ratio]


def against_hector(arguments):
    x = fgnfast.models.Model(STATION).sample(DAYS, paths=STATIONS, rng=2024)
    years = np.arange(DAYS) / 365.25
    x += 3 * years + 2 * np.cos(2 * np.pi * years) + 0.7 * np.sin(4 * np.pi * years)
    x += 5 * np.searchsorted(SHIFTS, np.arange(DAYS), "right")
    x[np.random.default_rng(2024).random(x.shape) < 0.05] = np.nan
    np.save(saved := Path(arguments.folder, "stations.npy"), x)
    folders = [f"{arguments.folder}/station{k}" for k in range(STATIONS)]
    for folder, values in zip(folders, x, strict=True):
        Path(folder).mkdir()
        hector_peer.save(folder, 50_000.0 + np.arange(DAYS), values, np.add(SHIFTS, 50_000))
    design = f"trend=1, cycles={hector_peer.CYCLES}, shifts={SHIFTS}"
    own, theirs = race(
        ours(
            f"x = numpy.load('{saved}')",
            f"[fgnfast.fit(own, 'powerlaw + white', {design}) for own in x]",
            STATIONS,
        ),
        Contender(
            "import hector_peer, hector.estimatetrend",
            "",
            f"[*map(hector_peer.run, {folders})]",
            STATIONS,
            arguments.hector,
            {"PYTHONPATH": str(Path(hector_peer.__file__).parent), "OMP_NUM_THREADS": "1"},
        ),
    )
    return row("a GNSS station", own, "hector-ts", theirs, 200)


def against_r(arguments):
    x = fgnfast.models.Model("farima(d=0.3, ar=0.5, ma=0.3, sigma=1)").sample(10_000, rng=2024)
    np.savetxt(saved := Path(arguments.folder, "arfima.txt"), x)
    own = ours(f"x = numpy.loadtxt('{saved}')", "fgnfast.fit(x, 'farima(1, 1)')")
    own, usual, fixed = race(
        own,
        *(
            Contender("import subprocess", ARFIMA.format(saved), f"ask({call!r})", 1)
            for call in ("f <- arfima(x)", ONE_AND_ONE)
        ),
    )
    work = "ARFIMA(1, d, 1), n = 10,000"
    return [
        row(work, own, "`forecast::arfima`", usual, 10),
        row("the same", own, "the same, with orders up to (1, 1)", fixed, 10),
    ]


def fit_speed(arguments):
    if not shutil.which("R"):
        raise SystemExit("This section needs R and its package forecast: r-cran-forecast on Debian")
    rows = [against_hector(arguments), *against_r(arguments)]
    return table(["Work", "Ours", "Peer", "Theirs", "Speed"], rows)


def fit_growth(arguments):
    lengths, rows = (10**4, 10**5, 10**6, 10**7), []
    for n in lengths:
        np.save(f"{arguments.folder}/{n}.npy", fgnfast.models.Model(STATION).sample(n, rng=2024))
    call = "fgnfast.fit(x, 'powerlaw + white', trend=1)"
    outcomes = race(
        *(ours(f"x = numpy.load('{arguments.folder}/{n}.npy')", call, n) for n in lengths)
    )
    for n, own in zip(lengths, outcomes, strict=True):
        memory = times(own.peak_bytes / (8 * n) - 1) if n >= 10**6 else ""
        ratio = times(own.nanoseconds / outcomes[0].nanoseconds)
        rows.append([f"{n:,}", f"{own.nanoseconds / 1000:.2f}", ratio, memory])
    return table(["n", "µs a point", "Over the first", "Memory over the input's"], rows)
