"""The tables of estimation."""

from cells import judged, ns, size, times
from entrants import PRIME, on_series
from pages import table
from race import race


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


def beside_whittle(arguments):
    gaps = "x[numpy.random.default_rng(1).random(x.size) < 0.1] = numpy.nan"
    calls = {
        "`mle`": ("", "fgnfast.mle(x)", {2**15: 200, 2**20: 200}),
        "`mle`, 10% missing": (gaps, "fgnfast.mle(x, nan_policy='omit')", {2**15: 500, 2**20: 500}),
        "`analyze`": ("", "fgnfast.analyze(x)", {2**20: 60}),
        "`predict`, 100 steps": ("", "fgnfast.predict(x, 100)", {}),
    }
    lengths, columns = (2**12, 2**15, 2**20), []
    for n in lengths:
        plain, *others = race(
            on_series(arguments.folder, n, "fgnfast", "fgnfast.whittle(x)"),
            *(
                on_series(arguments.folder, n, "fgnfast", call, setup=setup)
                for setup, call, _ in calls.values()
            ),
        )
        column = [ns(plain)]
        for other, (_, _, ceilings) in zip(others, calls.values(), strict=True):
            ratio = other.nanoseconds / plain.nanoseconds
            column.append(
                f"{ns(other)}: {judged(ratio, ceiling=ceilings[n]) if n in ceilings else times(ratio)}"
            )
        columns.append(column)
    return table(
        ["Time, and over `whittle`'s", *(f"n = {size(n)}" for n in lengths)],
        zip(["`whittle`", *calls], *columns, strict=True),
    )


def analysis(arguments):
    n = 2**12
    ours, theirs = race(
        on_series(arguments.folder, n, "fgnfast", "fgnfast.analyze(x)"),
        on_series(
            arguments.folder, n, "whittlehurst", "whittlehurst.whittle(x)", python=arguments.peers
        ),
    )
    ratio = judged(ours.nanoseconds / theirs.nanoseconds, ceiling=1)
    return table(
        ["Work", "`analyze`", "`whittlehurst.whittle`: our time"],
        [[f"n = {size(n)}", ns(ours), f"{ns(theirs)}: {ratio}"]],
    )
