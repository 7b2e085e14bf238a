"""The tables of the causal method."""

from cells import against, judged, ns, size, times
from entrants import HURSTS, on_mkl, planned
from pages import table
from race import Contender, race

SAMPLES = 2**22


def causal_speed(arguments):
    rows = []
    batches = {32: 1.3, 64: 1.3, 252: 1.2, 300: 1.2, 512: 1.2, 1000: 1.2, 2**12: 1.2, 2**15: 1.2}
    for n, floor in {**batches, **dict.fromkeys((2**20, 2**22, 2**24, 2**26, 2**27), 1.5)}.items():
        paths = SAMPLES // n if n in batches else None
        ours, floats, exact, mkl = race(
            planned(n, "causal", paths),
            planned(n, "causal", paths, dtype="float32"),
            planned(n, "exact", paths),
            on_mkl(arguments.mkl, n, paths or 1),
            budget=3,
        )
        rows.append(
            [
                f"batches of {n:,}" if paths else f"one path of {size(n)}",
                ns(ours),
                ns(floats),
                f"{ns(exact)}: {judged(exact.nanoseconds / ours.nanoseconds, floor)}",
                f"{ns(mkl)}: {judged(mkl.nanoseconds / ours.nanoseconds, 1.8)}",
            ]
        )
    return table(
        ["Work", '`"causal"`', "in float32", '`"exact"`: our speed', "MKL: our speed"], rows
    )


def causal_costs(arguments):
    (long,) = race(planned(2**26, "causal"), budget=0)
    beside = long.peak_bytes / 2**20 - 2**9
    one, two = race(planned(2**22, "causal"), planned(2**22, "causal", workers=2))
    rows = [
        [
            "Memory beside the output, n = 2^26",
            f"{beside:.1f} MiB (≤ 8{', **missed**' * (beside > 8)})",
        ],
        ["Speed of two threads over one, n = 2^22", times(one.nanoseconds / two.nanoseconds)],
    ]
    for n in (256, 257):  # the longest factor, and a filter
        call = f"fgnfast.fgn({n}, next(hursts), method='causal', rng=1)"
        new, drawn = race(
            Contender("import fgnfast", HURSTS, call, 2**16), planned(2**16, "causal"), budget=2
        )
        cost = judged(new.nanoseconds / drawn.nanoseconds, ceiling=1)
        rows.append([f"Time of a call with a new H, n = {n}, over that of 2^16 samples", cost])
    for n in (32, 252, 1600, 2**15):
        hursts = f"import numpy; hursts = numpy.linspace(0.05, 0.95, {2**20 // n})"
        ours, exact = race(
            *(
                Contender(
                    "import fgnfast",
                    hursts,
                    f"fgnfast.fgn({n}, hursts, method={method!r})",
                    2**20 // n * n,
                )
                for method in ("causal", "exact")
            ),
            budget=2,
        )
        rows.append(
            [f'An H for each path of {n:,}, and its speed over `"exact"`', against(ours, exact)]
        )
    return table(["Cost", '`"causal"`'], rows)
