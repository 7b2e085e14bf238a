"""The table of `pooled`."""

from cells import judged, times
from pages import table
from race import Contender, race

POINTS = 20
TRACKS = """
generator = numpy.random.default_rng(1)
paths = fgnfast.fbm({points} - 1, 0.35, length={points} - 1, paths=2 * {count}, rng=1)
paths += 0.5 * generator.standard_normal(paths.shape)
positions = paths.reshape({count}, 2, {points}).transpose(0, 2, 1).copy()
tracks = list(positions)
frame = pandas.DataFrame(positions.reshape(-1, 2), columns=["x", "y"])
frame["particle"], frame["frame"] = numpy.divmod(numpy.arange(len(frame)), {points})
gappy = frame[generator.random(len(frame)) > 0.1]
"""
BAYESMSD = """
def fitted():
    fit = bayesmsd.lib.NPXFit(tracks, ss_order=1, n=0)
    first, second = (name for name in fit.parameters if name.startswith("log(\\u03c3"))
    fit.parameters[second].fix_to = first
    return fit.run()
"""


def contender(statement, count=1000, imports="", setup=""):
    return Contender(
        f"import fgnfast, numpy, pandas, warnings{imports}; warnings.simplefilter('ignore')",
        TRACKS.format(count=count, points=POINTS) + setup,
        statement,
        count * POINTS,
    )


def ours(table_name="frame", more="", then="", count=1000):
    return contender(f"fgnfast.pooled({table_name}, measurement_error=True{more}){then}", count)


def many_tracks(arguments):
    own, bayes, emsd, large, *others = race(
        ours(),
        contender("fitted()", imports=", bayesmsd", setup=BAYESMSD),
        contender("trackpy.emsd(frame, 1, 1)", imports=", trackpy"),
        ours(count=100_000),
        ours(then=".each"),
        ours("gappy"),
        ours(more=", scale='each'"),
    )

    def row(work, outcome, floor=None, ceiling=None):
        ratio = outcome.nanoseconds / own.nanoseconds
        shown = judged(ratio, floor, ceiling) if floor or ceiling else times(ratio)
        return [work, f"{outcome.nanoseconds / 1000:,.1f}", shown]

    variants = ("with `.each`", "with a tenth of the frames lost", 'with `scale="each"`')
    rows = [
        row("`pooled`, 1,000 tracks", own),
        row("`bayesmsd`", bayes, 100),
        row("`trackpy.emsd`", emsd, 1),
        row("`pooled`, 100,000 tracks", large, ceiling=1.5),
        *(row(f"`pooled` {how}", outcome) for how, outcome in zip(variants, others, strict=True)),
    ]
    return table(["Work", "Time", "Over the first"], rows)
