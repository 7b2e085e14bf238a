"""The tables that cover synthesis and estimation together."""

import subprocess
import sys
from pathlib import Path

import numpy as np

import fgnfast
from cells import against, judged, ns, size
from entrants import METHODS, on_series, planned, white
from pages import DOCS, table
from race import Contender, race


def extensions(arguments):
    rows = []

    def add(work, ours, name, peer, floor):
        mine, theirs = race(ours, peer)
        rows.append([work, f"{name}: {ns(theirs)}", against(mine, theirs, floor)])

    n = 2**16
    add(
        "`Stream.read`, 2^16 at a time",
        Contender("import fgnfast", "stream = fgnfast.Stream(0.8)", f"stream.read({n})", n),
        "`standard_normal`",
        white(n),
        1.4,
    )
    farima, plain = race(
        Contender("import fgnfast", "", f"fgnfast.farima({n}, 0.3, ar=[0.5], ma=[0.2])", n),
        Contender("import fgnfast", "", f"fgnfast.fgn({n}, 0.8, method='exact')", n),
    )
    rows.append(
        [
            "`farima`, order (1, 1), n = 2^16",
            f"exact `fgn`: {ns(plain)}",
            f"{ns(farima)}: its time {judged(farima.nanoseconds / plain.nanoseconds, ceiling=2)}",
        ]
    )
    for n in (256, 1024, 4096):
        peer = on_series(
            arguments.folder, n, "whittlehurst", "whittlehurst.tdml(x)", python=arguments.peers
        )
        add(
            f"`mle`, n = {n:,}",
            on_series(arguments.folder, n, "fgnfast", "fgnfast.mle(x)"),
            "`whittlehurst.tdml`",
            peer,
            5,
        )
    return table(["Work", "Peer", "fgnfast"], rows)


def commands(arguments):
    """Whole programs, start-up included, in seconds."""
    count, folder = 10**7, Path(arguments.folder)
    ours = [sys.executable, "-m", "fgnfast"]

    def program(*words):
        return Contender(
            "import subprocess",
            "",
            f"subprocess.run({list(map(str, words))}, check=True, capture_output=True)",
            10**9,
        )

    times = fgnfast.traffic.arrivals(
        fgnfast.traffic.counts(10**5, 0.8, mean=100, std=20, rng=1), 0.01, rng=1
    )
    fgnfast.traffic.write_trace(folder / "x.pcap", np.resize(times, count), 64)
    subprocess.run(
        [*ours, "synth", "-n", str(count), "-H", "0.8", "-o", folder / "x.txt"],
        check=True,
        capture_output=True,
    )
    loadtxt = f"import numpy; numpy.loadtxt({str(folder / 'x.txt')!r})"
    pairs = {
        "`estimate --bin 0.01`, ten million packets": (
            ["estimate", folder / "x.pcap", "--bin", 0.01],
            "`tcpdump -r … -w /dev/null`",
            program("sh", "-c", f"tcpdump -r - -w /dev/null < {folder}/x.pcap"),
        ),
        "`estimate`, ten million lines": (
            ["estimate", folder / "x.txt"],
            "`numpy.loadtxt` alone",
            program(sys.executable, "-c", loadtxt),
        ),
    }
    rows = []
    for work, (words, name, peer) in pairs.items():
        mine, theirs = race(program(*ours, *words), peer, budget=10)
        rows.append(
            [
                work,
                f"{name}: {theirs.nanoseconds:.2f} s",
                f"{mine.nanoseconds:.2f} s: {judged(theirs.nanoseconds / mine.nanoseconds, 1)}",
            ]
        )
    for n in (32768, count):
        setup = f"x = fgnfast.fgn({n}, 0.8, rng=1)"
        (cold,) = race(
            Contender(
                "import fgnfast",
                setup,
                "fgnfast._backend.core.clear_cache(); fgnfast.validate(x)",
                10**9,
            ),
            budget=0,
        )
        rows.append([f"`validate` in Python, n = {n:,}", "", f"{cold.nanoseconds:.2f} s"])
    return table(["Work", "Peer", "fgnfast"], rows)


def levels(arguments):
    n, rows = 2**15, []
    for level in reversed(fgnfast._backend.LEVELS):
        field = [
            planned(n, m, dtype=dtype, level=level)
            for m in METHODS
            for dtype in ("float64", "float32")
        ]
        field.append(
            on_series(
                arguments.folder,
                n,
                "fgnfast",
                "fgnfast.whittle(x)",
                environment={"FGNFAST_SIMD": level},
            )
        )
        paxson, paxson32, exact, exact32, whittle, numpy = race(*field, white(n))
        rows.append(
            [
                level,
                ns(paxson),
                against(paxson32, paxson),
                ns(exact),
                against(exact32, exact),
                ns(whittle),
                ns(numpy),
            ]
        )
    return table(
        [
            "n = 2^15",
            '`"paxson"`',
            "in float32",
            '`"exact"`',
            "in float32",
            "`whittle`",
            "`standard_normal`",
        ],
        rows,
    )


def scaling(arguments):
    names = ['"paxson"', '"exact"', "standard_normal", "whittle", "scipy.fft.rfft"]
    results = {}
    for n in (2**k for k in (*range(8, 27, 2), 27)):
        series = f"import numpy, fgnfast, scipy.fft; x = numpy.random.default_rng(1).standard_normal({n})"
        results[n] = race(*(planned(n, m) for m in METHODS), white(n), budget=2)
        results[n] += race(
            *(
                Contender(series, "", call, n)
                for call in ("fgnfast.whittle(x)", "scipy.fft.rfft(x)")
            ),
            budget=1.5,
        )
    if arguments.write:
        plot_scaling(names, results)
    rows = [
        [size(n), *map(ns, row), *(f"{row[i].peak_bytes / 2**20:,.1f}" for i in (0, 1, 3))]
        for n, row in results.items()
    ]
    return table(
        ["n", *(f"`{name}`" for name in names), *(f"MiB, `{names[i]}`" for i in (0, 1, 3))], rows
    )


def plot_scaling(names, results):
    import matplotlib.pyplot as plt

    figure, panels = plt.subplots(1, 2, figsize=(9, 3.4), layout="constrained")
    for i, name in enumerate(names):
        style = {"color": "0.4", "linestyle": "--"} if i in (2, 4) else {"marker": "o"}
        panels[i // 3].plot(
            list(results), [row[i].nanoseconds for row in results.values()], label=name, **style
        )
    for panel, title in zip(panels, ("Synthesis", "Estimation"), strict=True):
        panel.set_xscale("log", base=2)
        panel.set(title=title, xlabel="n", ylabel="ns a sample", ylim=0)
        panel.legend()
    figure.savefig(DOCS / "figures" / "scaling.png", dpi=100)
