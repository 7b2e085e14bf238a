"""The tables of many short series."""

import functools
import time
import timeit
import warnings

import numpy as np
import scipy.fft

import fgnfast
from cells import against, judged, ns, times
from entrants import METHODS, on_mkl, on_series, planned
from pages import DOCS, table
from race import Contender, race

SAMPLES = 2**22
QUIET = "import warnings; warnings.simplefilter('ignore')"


def batches(arguments):
    rows = []
    for n, ceiling in ((32, 1.3), (64, 1.3), (100, 1.3), (252, 1.2), (1000, 1.2)):
        paths = SAMPLES // n
        hursts = f"import numpy; hursts = numpy.linspace(0.05, 0.95, {paths})"
        peer, exact, *others = race(
            on_mkl(arguments.mkl, n, paths),
            planned(n, "exact", paths),
            planned(n, "exact", paths, dtype="float32"),
            planned(n, "paxson", paths),
            Contender("import fgnfast", "", f"fgnfast.fbm({n}, 0.8, paths={paths})", n * paths),
            Contender(
                "import fgnfast", hursts, f"fgnfast.fgn({n}, hursts, method='exact')", n * paths
            ),
            budget=3,
        )
        ours, fft = race(
            on_series(arguments.folder, n, "fgnfast", "fgnfast.whittle(x)", paths, QUIET),
            on_series(arguments.folder, n, "scipy.fft", "scipy.fft.rfft(x)", paths),
            budget=1.5,
        )
        cost = judged(ours.nanoseconds / fft.nanoseconds, ceiling=ceiling)
        rows.append(
            [
                f"{n:,}",
                ns(peer),
                against(exact, peer, 1.1),
                *map(ns, others),
                ns(fft),
                f"{ns(ours)}: {cost}",
            ]
        )
    return table(
        [
            "n",
            "MKL",
            '`"exact"`',
            "in float32",
            '`"paxson"`',
            "`fbm`",
            "an H each",
            "`scipy.fft.rfft`",
            "`whittle`: our time",
        ],
        rows,
    )


def lone_calls(arguments):
    """Every length with no prime factor above 5, in one process: the best of 30 turns of 10 calls."""
    lengths = [n for n in range(16, 1025) if 30**10 % n == 0]
    makers = {
        "`fgn`": lambda n: functools.partial(fgnfast.fgn, n, 0.8, rng=1),
        **{
            f'`Synthesizer.sample`, `"{method}"`': lambda n, method=method: (
                fgnfast.Synthesizer(n, 0.8, method=method).sample
            )
            for method in (*METHODS, "causal")
        },
        "`whittle`": lambda n: functools.partial(fgnfast.whittle, fgnfast.fgn(n, 0.5, rng=2)),
    }
    warnings.simplefilter("ignore", fgnfast.BoundWarning)
    rows = []
    for name, make in makers.items():
        calls = [make(n) for n in lengths]
        # The first of each turn may have to make its plan again.
        turns = [
            [min(timeit.repeat(call, number=10, repeat=2)) for call in calls] for _ in range(30)
        ]
        best = np.min(turns, axis=0) * 1e5
        slowest = best[:-1].argmax()
        ratio = judged(best[slowest] / best[-1], ceiling=1.25)
        rows.append([name, f"{best[-1]:.1f}", f"n = {lengths[slowest]:,}: {ratio}"])
    return table(["One call", "µs at n = 1,024", "The slowest shorter length"], rows)


def sweep(arguments):
    """Every length, in one process: the best of three batches of 2^15 samples."""

    def nanoseconds(call, *words, **options):
        spans = []
        for _ in range(3):
            start = time.perf_counter()
            call(*words, **options)
            spans.append(time.perf_counter() - start)
        return 1e9 * min(spans)

    lengths, found = np.arange(16, 2049), []
    warnings.simplefilter("ignore", fgnfast.BoundWarning)
    for n in lengths.tolist():
        paths = 16 * -(-(2**11) // n)
        x = fgnfast.fgn(n, 0.8, paths=paths, rng=1)
        spans = [
            nanoseconds(fgnfast.fgn, n, 0.8, method=method, paths=paths, rng=1)
            for method in ("exact", "paxson")
        ]
        found.append(
            np.array([*spans, nanoseconds(fgnfast.whittle, x), nanoseconds(scipy.fft.rfft, x)])
            / x.size
        )
    names, columns = ('"exact"', '"paxson"', "whittle", "scipy.fft.rfft"), np.transpose(found)
    if arguments.write:
        import matplotlib.pyplot as plt

        figure, panels = plt.subplots(1, 2, figsize=(9, 3.4), layout="constrained")
        for i in (0, 1, 3, 2):
            panels[i // 2].plot(
                lengths,
                columns[i],
                ".",
                markersize=2,
                label=names[i],
                color="0.6" if i == 3 else None,
            )
            panels[i // 2].set(xlabel="n", ylabel="ns a sample", xscale="log")
            panels[i // 2].legend(markerscale=4)
        for panel in panels:
            panel.set_ylim(0)
        figure.savefig(DOCS / "figures" / "sweep.png", dpi=100)
    rows = [
        [
            f"`{name}`",
            *(f"{value:.1f}" for value in np.percentile(column, [0, 50, 99])),
            f"{column.max():.1f} at n = {lengths[column.argmax()]:,}",
        ]
        for name, column in zip(names, columns, strict=True)
    ]
    return table(["n = 16 to 2,048", "Least", "Median", "99th percentile", "Most"], rows)


def windows(arguments):
    rows, n = [], 2**14
    view = "windows = numpy.lib.stride_tricks.sliding_window_view(x, 252)"
    apply = "pandas.Series(x[:271]).rolling(252).apply(lambda w: hurst.compute_Hc(w, kind='change')[0], raw=True)"
    ours, prices, fft, slow = race(
        on_series(arguments.folder, n, "fgnfast", "fgnfast.rolling(x, 252)"),
        on_series(
            arguments.folder,
            n,
            "fgnfast",
            "fgnfast.rolling(p, 252, kind='price')",
            setup="p = numpy.exp(x.cumsum() / 1000)",
        ),
        on_series(arguments.folder, n, "scipy.fft", "scipy.fft.rfft(windows)", setup=view),
        on_series(arguments.folder, n, "pandas, hurst", apply),
        budget=2,
    )
    slow.nanoseconds *= (n - 251) / 20  # it is timed on 20 windows
    for name, found in {
        "`rolling`, windows of 252 prices": prices,
        "`rolling`, windows of 252": ours,
    }.items():
        rows.append(
            [
                name,
                f"`scipy.fft.rfft` of them: {ns(fft)}",
                f"{ns(found)}: our time {judged(found.nanoseconds / fft.nanoseconds, ceiling=1.2)}",
            ]
        )
    rows.append(
        [
            "",
            f"pandas with `hurst`: {ns(slow)}",
            f"{ns(ours)}: {times(slow.nanoseconds / ours.nanoseconds)}",
        ]
    )
    cases = {1000: 8, 2**15: 15, 2**20: 15}
    for n, floor in cases.items():
        given = "scales = fgnfast.dfa(x).scales"
        ours, explicit, peer = race(
            on_series(arguments.folder, n, "fgnfast", "fgnfast.dfa(x)"),
            on_series(arguments.folder, n, "fgnfast", "fgnfast.dfa(x, scales=scales)", setup=given),
            on_series(arguments.folder, n, "antropy", "antropy.detrended_fluctuation(x)"),
            budget=2,
        )
        rows.append([f"`dfa`, n = {n:,}", f"`antropy`: {ns(peer)}", against(ours, peer, floor)])
        rows.append(["the same with `scales` given", "", against(explicit, peer, floor)])
    return table(["Work", "Peer", "fgnfast"], rows)
