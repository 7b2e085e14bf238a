"""The table of the processes next to fGn."""

from cells import judged, ns
from pages import table
from race import Contender, race

LONG = 2**20
PATHS, STEPS = 10_000, 312

# The hybrid scheme with one leftover a step. Its kernel is applied by the faster of a matrix product
# and an FFT, and all that does not change is made beforehand.
HYBRID = f"""
generator = numpy.random.default_rng(1)
k = numpy.arange({STEPS} + 1.0)
means = 0.14**0.5 * numpy.diff(k**0.57) / 0.57 * {STEPS}**-0.07
matrix = numpy.triu(scipy.linalg.toeplitz(means))
size = scipy.fft.next_fast_len(2 * {STEPS}, True)
kernel = scipy.fft.rfft(means, size)
def by_matrix(steps):
    return steps @ matrix
def by_fft(steps):
    spectrum = scipy.fft.rfft(steps, size)
    spectrum *= kernel
    return scipy.fft.irfft(spectrum, size, overwrite_x=True)[:, :{STEPS}]
def hybrid(convolve):
    steps, path = generator.standard_normal((2, {PATHS}, {STEPS}))
    path *= 0.43 / 0.57 * {STEPS}**-0.07
    path += convolve(steps)
    numpy.cumsum(steps, axis=1, out=steps)
    steps *= {STEPS}**-0.5
    return path, steps
"""


def ours(call, samples, setup=""):
    return Contender("import fgnfast, numpy", setup, f"fgnfast.{call}", samples)


def row(work, own, peer_name, peer, floor):
    ratio = judged(peer.nanoseconds / own.nanoseconds, floor)
    return [work, ns(own), peer_name, f"{ns(peer)}: {ratio}"]


def power_laws():
    generator = "generator = numpy.random.default_rng(1)"
    for beta in (0.5, 1, 1.5):
        # The knee is at the highest frequency, and the law holds down to the path's length.
        law = f"sigmawhite=1, f_knee=0.5, f_min={1 / LONG}, f_samp=1, slope={-beta}"
        oofa = f"{generator}; noise = ducc0.misc.OofaNoise({law})"
        own, colored, filtered = race(
            ours(f"power_law({LONG}, {beta}, rng=1)", LONG),
            Contender(
                "import colorednoise, numpy",
                generator,
                f"colorednoise.powerlaw_psd_gaussian({beta}, {LONG}, random_state=generator)",
                LONG,
            ),
            Contender(
                "import ducc0, numpy",
                oofa,
                f"noise.filterGaussian(generator.standard_normal({LONG}))",
                LONG,
            ),
        )
        yield row(f"`power_law`, β = {beta}, 2^20", own, "`colorednoise`", colored, 3)
        yield row("", own, "ducc0's `OofaNoise`", filtered, 1)


def rough_paths():
    imports, samples = "import numpy, scipy.fft, scipy.linalg", PATHS * STEPS
    own, normals, *hybrids = race(
        ours(f"riemann_liouville({STEPS}, 0.07, paths={PATHS}, rng=1)", samples),
        Contender(imports, HYBRID, f"generator.standard_normal((2, {PATHS}, {STEPS}))", samples),
        *(Contender(imports, HYBRID, f"hybrid({how})", samples) for how in ("by_matrix", "by_fft")),
        budget=8,
    )
    best = min(hybrids, key=lambda outcome: outcome.nanoseconds)
    yield row(
        "`riemann_liouville`, 10,000 paths of 312", own, "the hybrid scheme in NumPy", best, 3
    )
    yield row("", own, "its normals alone", normals, 1.3)


def embedded():
    for n, paths, work in (
        (252, 4096, "batches of 252"),
        (4096, 256, "batches of 4,096"),
        (LONG, 1, "2^20"),
    ):
        batch = f"paths={paths}, rng=1"
        lags = f"lags = fgnfast.autocovariance(numpy.arange({n}), 0.7)"
        reverting, given, exact = race(
            ours(f"fou({n}, 0.7, reversion=2, {batch})", n * paths),
            ours(f"from_autocovariance(lags, {batch})", n * paths, lags),
            ours(f"fgn({n}, 0.7, method='exact', {batch})", n * paths),
        )
        yield row(f"`fou`, {work}", reverting, "exact `fgn`", exact, 0.5)
        yield row(f"`from_autocovariance`, {work}", given, "exact `fgn`", exact, 0.9)


def differences():
    for shape, work in (((1, 1000), "1,000"), ((4096, 252), "batches of 252"), ((1, LONG), "2^20")):
        paths, n = shape
        series = f"x = numpy.random.default_rng(1).standard_normal({shape}).squeeze()"
        weights = f"w = numpy.cumprod(numpy.r_[1, 1 - 1.4 / numpy.arange(1, {n})])"
        own, theirs = race(
            ours("fractional_difference(x, 0.4)", n * paths, series),
            Contender(
                "import numpy, scipy.signal",
                f"{series}; {weights}",
                f"scipy.signal.fftconvolve(x, w{'[None]' * (paths > 1)}, axes=-1)",
                n * paths,
            ),
        )
        yield row(f"`fractional_difference`, {work}", own, "SciPy's `fftconvolve`", theirs, 1)


def neighbours(arguments):
    rows = [*power_laws(), *rough_paths(), *embedded(), *differences()]
    return table(["Work", "Ours", "Peer", "Its time: our speed"], rows)
