"""What docs/coming-from.md says of other packages."""

import importlib.util
from pathlib import Path

import numpy as np
import pytest

import fgnfast

pytestmark = pytest.mark.filterwarnings("ignore")  # theirs
NOISE = fgnfast.fgn(5000, 0.7, method="exact", rng=1)


def test_fathon():
    fathon = pytest.importorskip("fathon")
    profile, scales, powers = (
        np.cumsum(NOISE - NOISE.mean()),
        np.array([6, 11, 40, 133, 900]),
        [-2.0, 0.0, 2.0, 3.0],
    )
    for order in (1, 2, 3):
        # Its cubic fits lose digits in short windows, where the reference agrees with ours.
        theirs, tolerance = fathon.MFDFA(profile), 1e-8 if order < 3 else 1e-4
        found = fgnfast.dfa(NOISE, scales=scales, order=order, q=powers)
        np.testing.assert_allclose(
            found.fluctuation,
            theirs.computeFlucVec(scales, powers, polOrd=order)[1],
            rtol=tolerance,
        )
        np.testing.assert_allclose(found.alpha, theirs.fitFlucVec()[0], atol=tolerance)


@pytest.mark.parametrize("n", [200, 240, 2200, 5000])
def test_antropy(monkeypatch, n):
    monkeypatch.setenv("NUMBA_DISABLE_JIT", "1")  # compiling takes half a minute
    antropy = pytest.importorskip("antropy")
    scales = sorted({int(4 * 1.2**k) for k in range(99) if 4 * 1.2**k <= n / 10})
    assert fgnfast.dfa(NOISE[:n], scales=scales).alpha == pytest.approx(
        antropy.detrended_fluctuation(NOISE[:n]), abs=1e-8
    )


def test_nolds():
    # Its package fails to import before Python 3.12, on its data sets.
    found = importlib.util.find_spec("nolds") or pytest.skip("nolds is not installed")
    folder = Path(found.origin).parent
    specification = importlib.util.spec_from_file_location("measures", folder / "measures.py")
    nolds = importlib.util.module_from_spec(specification)
    specification.loader.exec_module(nolds)
    scales = [6, 12, 42, 134, 402]
    for overlap in (False, True):
        theirs = nolds.dfa(NOISE, nvals=scales, overlap=overlap, fit_exp="poly")
        assert fgnfast.dfa(NOISE, scales=scales, overlap=overlap).alpha == pytest.approx(
            theirs, abs=1e-8
        )
    rough = fgnfast.fgn(5000, 0.1, method="exact", rng=1)
    assert nolds.hurst_rs(rough, fit="poly") > 0.1 + 10 * fgnfast.whittle(rough).stderr


def test_hurst():
    hurst = pytest.importorskip("hurst")
    path = fgnfast.fbm(5000, 0.1, rng=1)
    ours = fgnfast.whittle(path, kind="path")
    assert abs(ours.hurst - 0.1) < 4 * ours.stderr
    assert hurst.compute_Hc(path, kind="random_walk")[0] > 0.1 + 10 * ours.stderr


def test_fbm_and_stochastic():
    fbm = pytest.importorskip("fbm")
    processes = pytest.importorskip("stochastic.processes")
    n, hurst, length, count = 16, 0.8, 3, 3000
    np.random.seed(0)  # noqa: NPY002
    options = {"hurst": hurst, "t": length, "rng": np.random.default_rng(0)}
    noise = fgnfast.fgn(n, hurst, method="exact", std=(length / n) ** hurst, paths=count, rng=0)
    path = fgnfast.fbm(n, hurst, length=length, paths=count, rng=0)
    plan, motion = fbm.FBM(n, hurst, length), processes.FractionalBrownianMotion(**options)
    steps = processes.FractionalGaussianNoise(**options)
    for ours, draw in (
        (noise, plan.fgn),
        (path, plan.fbm),
        (noise, lambda: steps.sample(n)),
        (path, lambda: motion.sample(n)),
    ):
        # Four standard errors of the ratio of two variances.
        np.testing.assert_allclose(
            ours.var(0), np.var([draw() for _ in range(count)], 0), rtol=4 * (4 / count) ** 0.5
        )
