"""The tables of synthesis."""

from cells import against, judged, ns, size, times
from entrants import HURSTS, METHODS, PRIME, on_mkl, planned, rust, white
from pages import table
from race import Contender, race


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
        "NumPy on MKL": on_mkl(arguments.mkl, n, 1),
        "NumPy's `standard_normal` (white noise)": white(n),
    }
    *theirs, paxson, exact = race(*peers.values(), *(planned(n, m) for m in METHODS))
    rows = [
        [f"{name}: {ns(peer)}", against(paxson, peer), against(exact, peer)]
        for name, peer in zip(peers, theirs, strict=True)
    ]
    return table(["Peer, n = 2^15", '`"paxson"`', '`"exact"`'], rows)


def long_paths(arguments):
    rows = []
    for n, floor in ((2**20, 1), (2**22, 1), (2**24, 0.85)):
        once = Contender(
            "import fgnfast", HURSTS, f"fgnfast.fgn({n}, next(hursts), method='exact')", n
        )
        ours, noise, mkl, unplanned = race(
            planned(n, "exact"), white(n), on_mkl(arguments.mkl, n, 1), once, budget=2
        )
        rows.append(
            [
                size(n),
                ns(ours),
                f"{ns(noise)}: {judged(noise.nanoseconds / ours.nanoseconds, floor)}",
                f"{ns(mkl)}: {times(mkl.nanoseconds / ours.nanoseconds)}",
                f"{ns(unplanned)}: {times(unplanned.nanoseconds / ours.nanoseconds)}",
            ]
        )
    return table(
        [
            "n",
            '`"exact"`',
            "`standard_normal`: our speed",
            "MKL: our speed",
            "A new H each call: its time",
        ],
        rows,
    )
