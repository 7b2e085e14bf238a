"""The benchmark behind docs/performance.md. Run nothing else beside it."""

import argparse
import importlib.metadata
import os
import platform
import re
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

import fgnfast
from entrants import HURSTS, on_series, planned, rust, white
from race import Contender, race

sys.path.append(str(Path(__file__).parents[1]))
from pages import DOCS, publish, table

METHODS = ("paxson", "exact")
PRIME = 1_000_003


def size(n):
    return f"2^{n.bit_length() - 1}" if n & (n - 1) == 0 else f"{n:,}"


def ns(outcome):
    return f"{outcome.nanoseconds:,.{1 if outcome.nanoseconds < 100 else 0}f}"


def times(ratio):
    return f"{ratio:.{2 if ratio < 3 else 1 if ratio < 100 else 0}f}\u00d7"


def judged(ratio, floor=None, ceiling=None):
    met = ratio >= floor if floor else ratio <= ceiling
    return f"{times(ratio)} ({'≥' if floor else '≤'} {floor or ceiling}{'' if met else ', **missed**'})"


def against(ours, peer, floor=None):
    ratio = peer.nanoseconds / ours.nanoseconds
    return f"{ns(ours)}: {judged(ratio, floor) if floor else times(ratio)}"


def machine(arguments):
    name = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    ours = ("numpy", "scipy", "stochastic-rs", "fbm", "pyfftw")
    query = (
        "import importlib.metadata as m;"
        "print(*(f'{p} {m.version(p)}' for p in ('whittlehurst', 'stochastic')), sep=', ')"
    )
    theirs = subprocess.check_output([arguments.peers, "-c", query], text=True).strip()
    return (
        f"{name[1] if name else platform.machine()}, {os.cpu_count()} cores, {fgnfast._backend.core.instruction_set}; "
        f"compiler {fgnfast._backend.core.compiler}; Python {platform.python_version()};\n"
        f"{', '.join(f'{package} {importlib.metadata.version(package)}' for package in ours)}, {theirs}."
    )


def synthesis(arguments):
    rows = []

    def add(work, name, peer, ours, floors):
        theirs, *outcomes = race(peer, *ours)
        rows.append(
            [
                work,
                f"{name}: {ns(theirs)}",
                *(
                    against(outcome, theirs, floor)
                    for outcome, floor in zip(outcomes, floors, strict=True)
                ),
            ]
        )

    for n, floors in ((2**10, (3, 1.5)), (2**15, (5, 2.5)), (2**20, (5, 2.5)), (2**24, (5, 2.5))):
        add(
            f"`Synthesizer.sample`, n = {size(n)}",
            "`PyFgn.sample`",
            rust(n, "plan.sample()"),
            [planned(n, m) for m in METHODS],
            floors,
        )
    for n in (2**15, 2**20):
        ours = [
            Contender("import fgnfast", HURSTS, f"fgnfast.fgn({n}, next(hursts), method={m!r})", n)
            for m in METHODS
        ]
        add(
            f"`fgn`, a new H each call, n = {size(n)}",
            "`PyFgn` built and sampled",
            rust(n, f"PyFgn(next(hursts), {n}).sample()"),
            ours,
            (12, 6),
        )
    add(
        "4,096 paths of 2^10, two threads",
        "`sample_par`",
        rust(1024, "plan.sample_par(4096)", 4096, 2),
        [planned(1024, m, 4096, 2) for m in METHODS],
        (4, 2),
    )
    labels = "import numpy; labels = numpy.linspace(0.05, 0.95, 10_000)"
    ours = [
        Contender("import fgnfast", labels, f"fgnfast.fgn(1600, labels, method={m!r})", 16_000_000)
        for m in METHODS
    ]
    peer = Contender(
        "from stochastic_rs import PyFgn",
        labels,
        "[PyFgn(h, 1600).sample() for h in labels]",
        16_000_000,
    )
    add("10,000 paths of 1,600, each with its own H", "`PyFgn` in a loop", peer, ours, (None, None))
    return table(["Work", "Peer", '`"paxson"`', '`"exact"`'], rows)


def own(arguments):
    columns = []
    for method, memory_limit in zip(METHODS, (3, 6.5), strict=True):
        power, prime = race(planned(2**20, method), planned(PRIME, method))
        one, two = race(planned(2**22, method), planned(2**22, method, workers=2), budget=8)
        (long,) = race(planned(2**24, method), budget=0)
        columns.append(
            [
                judged(prime.nanoseconds * PRIME / (power.nanoseconds * 2**20), ceiling=1.3),
                judged(one.nanoseconds / two.nanoseconds, 1.6),
                judged(long.peak_bytes / 2**27, ceiling=memory_limit),
            ]
        )
    names = [
        "Time at n = 1,000,003 over that at 2^20",
        "Speed of two threads over one, n = 2^22",
        "Peak memory over the output's size, n = 2^24",
    ]
    return table(["Ratio", '`"paxson"`', '`"exact"`'], zip(names, *columns, strict=True))


def others(arguments):
    n = 2**15
    peers = {
        "`fbm`": Contender("import fbm", f"plan = fbm.FBM({n}, 0.8)", "plan.fgn()", n),
        "`stochastic`": Contender(
            "from stochastic.processes.noise import FractionalGaussianNoise as F",
            "plan = F(0.8)",
            f"plan.sample({n})",
            n,
            arguments.peers,
        ),
        "NumPy's `standard_normal` (white noise)": white(n),
    }
    *theirs, paxson, exact = race(*peers.values(), *(planned(n, m) for m in METHODS))
    rows = [
        [f"{name}: {ns(peer)}", against(paxson, peer), against(exact, peer)]
        for name, peer in zip(peers, theirs, strict=True)
    ]
    return table(["Peer, n = 2^15", '`"paxson"`', '`"exact"`'], rows)


def estimation(arguments):
    rows = []
    for n, paths, floor in (
        (2**10, None, 25),
        (2**15, None, 100),
        (2**20, None, 100),
        (2**10, 4096, 100),
        (PRIME, None, None),
    ):

        def contender(imports, statement, n=n, paths=paths, **options):
            return on_series(arguments.folder, n, imports, statement, paths, **options)

        field = [
            contender("fgnfast", "fgnfast.whittle(x)"),
            contender("scipy.fft", "scipy.fft.rfft(x)"),
        ]
        if floor:
            loop = (
                "[whittlehurst.whittle(row) for row in x]" if paths else "whittlehurst.whittle(x)"
            )
            field += [
                contender("whittlehurst", loop, python=arguments.peers),
                contender(
                    "pyfftw.builders",
                    "plan(x)",
                    setup="plan = pyfftw.builders.rfft(x.copy(), planner_effort='FFTW_MEASURE')",
                ),
            ]
        ours, fft, *rest = race(*field)
        cost = ours.nanoseconds / fft.nanoseconds
        rows.append(
            [
                f"{paths:,} series of {size(n)}" if paths else f"n = {size(n)}",
                ns(ours),
                f"{ns(rest[0])}: {judged(rest[0].nanoseconds / ours.nanoseconds, floor)}"
                if floor
                else "",
                f"{ns(fft)}: {times(cost) if floor else judged(cost, ceiling=1.2)}",
                ns(rest[1]) if floor else "",
            ]
        )
    return table(
        [
            "Work",
            "`whittle`",
            "`whittlehurst.whittle`: our speed",
            "`scipy.fft.rfft`: our time",
            "pyFFTW alone",
        ],
        rows,
    )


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
        1,
    )
    add(
        "`farima`, order (1, 1), n = 2^16",
        Contender("import fgnfast", "", f"fgnfast.farima({n}, 0.3, ar=[0.5], ma=[0.2])", n),
        "`standard_normal`",
        white(n),
        None,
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
                "fgnfast._validation.statistic._simulated.cache_clear(); fgnfast.validate(x)",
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


SECTIONS = {
    section.__name__: section
    for section in (
        machine,
        synthesis,
        own,
        others,
        estimation,
        extensions,
        commands,
        levels,
        scaling,
    )
}


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sections", nargs="*", help=f"by default all of: {', '.join(SECTIONS)}")
    parser.add_argument("--peers", required=True, help="a Python with whittlehurst and stochastic")
    parser.add_argument("--write", action="store_true", help="update docs/performance.md")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as arguments.folder:
        for name in arguments.sections or SECTIONS:
            publish("performance.md", name, SECTIONS[name](arguments), arguments.write)


if __name__ == "__main__":
    main()
