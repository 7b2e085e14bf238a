"""Short series go several at a time, one in each vector lane, and large batches in blocks."""

import tracemalloc

import numpy as np
import pytest

import fgnfast
from fgnfast import _fitting, reference

pytestmark = pytest.mark.filterwarnings("ignore::fgnfast.BoundWarning")


@pytest.mark.parametrize(
    "n", [16, 17, 23, 33, 64, 67, 74, 134, 167, 201, 251, 252, 983, 1021, 2038, 2048, 2049]
)
def test_whittle_equals_the_reference_and_itself_alone(level, n):
    batch = fgnfast.fgn(n, np.linspace(0.03, 0.97, 19), method="exact", rng=n)
    batch[4] *= 1e200
    batch[5] = batch[5].cumsum()
    found = fgnfast.whittle(batch)
    for row, x in enumerate(batch):
        alone = fgnfast.whittle(x)
        assert (alone.hurst, alone.stderr, alone.std, alone.fit_pvalue) == (
            found.hurst[row],
            found.stderr[row],
            found.std[row],
            found.fit_pvalue[row],
        )
    batch[4] /= 1e200
    expected = reference.whittle(batch)
    np.testing.assert_allclose(found.hurst, expected.hurst, atol=1e-6)
    np.testing.assert_allclose(found.stderr, expected.stderr, rtol=1e-4)


@pytest.mark.parametrize("dtype", ["float64", "float32"])
@pytest.mark.parametrize("method", ["paxson", "exact"])
@pytest.mark.parametrize("n", [1, 2, 3, 17, 100, 501, 502, 1000, 1001])
def test_a_path_has_the_same_bits_wherever_it_stands(level, n, method, dtype):
    options = {"method": method, "dtype": dtype, "rng": 5, "mean": 1, "std": 3}
    first, hursts = 2**32 - 7, np.linspace(0.1, 0.9, 19)
    for hurst in (0.7, hursts):
        batch = fgnfast.fgn(n, hurst, paths=19, first=first, **options)
        alone = [
            fgnfast.fgn(n, h, first=first + k, **options)
            for k, h in enumerate(np.broadcast_to(hurst, 19))
        ]
        np.testing.assert_array_equal(batch, alone)
    np.testing.assert_allclose(
        batch,
        reference.fgn(n, hursts, first=first, **options),
        atol=1e-11 if dtype == "float64" else 1e-4,
    )


@pytest.mark.parametrize(
    "estimator", [fgnfast.whittle, fgnfast.local_whittle, fgnfast.abry_veitch, fgnfast.dfa]
)
def test_awkward_batches_are_not_copied_whole(estimator):
    batch = fgnfast.fgn(2000, 0.7, paths=2048, rng=1, dtype="float32")
    expected = estimator(batch.astype(np.float64))
    for x, axis in (
        (batch, -1),
        (np.ascontiguousarray(batch.T), 0),
        (batch.repeat(2, axis=1)[:, ::2], -1),
        (batch.reshape(32, 64, -1), -1),
    ):
        tracemalloc.start()
        found = estimator(x, axis=axis)
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        np.testing.assert_array_equal(found.hurst.ravel(), expected.hurst)
        assert peak < batch.nbytes / 2
    batch[1500, 7] = np.nan
    with pytest.raises(ValueError, match=r"NaN at index \(7, 1500\)"):
        estimator(batch.T, axis=0)


def test_a_kept_farima_plan_takes_new_seeds_and_moments():
    for options in ({"rng": 1}, {"rng": 2, "mean": 5, "std": 2}, {"rng": 1, "ma": [0.4, 0.1]}):
        np.testing.assert_allclose(
            fgnfast.farima(300, 0.2, ar=[0.5, -0.2], **options),
            reference.farima(300, 0.2, ar=[0.5, -0.2], **options),
            atol=1e-10,
        )


@pytest.mark.parametrize("estimator", [fgnfast.mle, fgnfast.analyze])
def test_blocks_change_nothing(estimator, monkeypatch):
    batch = fgnfast.fgn(100, 0.7, paths=12, rng=1).T.reshape(100, 3, 4)
    whole = estimator(batch, axis=0)
    monkeypatch.setattr(_fitting, "_BLOCK", 500)
    assert estimator(batch, axis=0) == whole
