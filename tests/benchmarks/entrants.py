"""The contenders that several tables of the benchmark share."""

from pathlib import Path

import numpy as np

import fgnfast
from race import Contender

METHODS = ("paxson", "exact")
PRIME = 1_000_003
HURSTS = "import itertools; hursts = itertools.cycle([0.8 + i * 1e-6 for i in range(1000)])"


def planned(n, method, paths=None, workers=1, dtype="float64", level=""):
    setup = f"plan = fgnfast.Synthesizer({n}, 0.8, method={method!r}, rng=1, dtype={dtype!r})"
    statement = f"plan.sample({paths}, workers={workers})"
    return Contender(
        "import fgnfast", setup, statement, n * (paths or 1), environment={"FGNFAST_SIMD": level}
    )


def rust(n, statement, paths=1, threads=1):
    setup = f"{HURSTS}; plan = PyFgn(0.8, {n})"
    return Contender(
        "import numpy; from stochastic_rs import PyFgn",
        setup,
        statement,
        n * paths,
        environment={"RAYON_NUM_THREADS": str(threads)},
    )


def white(n):
    return Contender(
        "import numpy.random", "rng = numpy.random.default_rng(1)", f"rng.standard_normal({n})", n
    )


def on_series(folder, n, imports, statement, paths=None, setup="", **options):
    """Every estimator reads the same exact fGn, as x."""
    path = Path(folder) / f"{n}-{paths}.npy"
    if not path.exists():
        np.save(path, fgnfast.fgn(n, 0.8, method="exact", paths=paths, rng=1))
    return Contender(
        f"import numpy, {imports}; x = numpy.load({str(path)!r})",
        setup,
        statement,
        n * (paths or 1),
        **options,
    )


def on_mkl(python, n, paths):
    setup = f"sys.path.append({str(Path(__file__).parent)!r}); from mkl_peer import Plan; plan = Plan({n}, 0.8)"
    environment = {
        "MKL_NUM_THREADS": "1",
        "LD_LIBRARY_PATH": str(Path(python).absolute().parents[1] / "lib"),
    }
    return Contender(
        "import sys, mkl_fft, mkl_random",
        setup,
        f"plan.sample({paths})",
        n * paths,
        python,
        environment,
    )
