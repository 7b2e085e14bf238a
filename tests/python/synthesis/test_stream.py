import pickle
from concurrent.futures import ThreadPoolExecutor

import mpmath
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import fgnfast
from fgnfast import _backend, reference
from theory import fgn_covariance, has_covariance, has_mean

HURSTS = [
    0.001,
    0.05,
    0.1,
    0.2,
    0.3,
    0.4,
    0.49,
    0.499999,
    0.500001,
    0.51,
    0.6,
    0.7,
    0.8,
    0.9,
    0.99,
    0.999,
]
SCALES = np.unique(np.round(np.concatenate([np.arange(1, 100), np.geomspace(100, 2**36, 300)])))


def filter_moments(hurst):
    """The filter's own variance, and the shares and decays of its autocovariance."""
    gain, decay, weight = map(np.array, _backend.core.stream_filter(hurst))
    with_state = weight @ (1 / (decay[:, None] + decay - decay[:, None] * decay))
    return gain**2 + weight @ with_state, weight * (gain + (1 - decay) * with_state), decay


@pytest.mark.parametrize("hurst", HURSTS)
def test_the_filter_has_the_autocovariance_of_fgn(level, hurst):
    variance, share, decay = filter_moments(hurst)
    covariance = np.exp(np.log1p(-np.minimum(decay, 1 - 1e-16)) * (SCALES[:, None] - 1)) @ share
    assert variance == pytest.approx(1, abs=1e-12)
    expected = fgnfast.autocovariance(SCALES, hurst)
    np.testing.assert_allclose(covariance, expected, rtol=0, atol=1e-6)
    np.testing.assert_allclose(covariance[SCALES <= 1e9], expected[SCALES <= 1e9], rtol=1e-3)


@pytest.mark.parametrize("hurst", HURSTS)
def test_the_filter_has_the_block_variances_of_fgn(hurst):
    with mpmath.workdps(80):  # the sums cancel to many digits at low H
        gain, decay, weight = _backend.core.stream_filter(hurst)
        decay, weight = [mpmath.mpf(e) for e in decay], [mpmath.mpf(w) for w in weight]
        with_state = [
            sum(w / (e + f - e * f) for w, f in zip(weight, decay, strict=True)) for e in decay
        ]
        variance = mpmath.mpf(gain) ** 2 + mpmath.fdot(weight, with_state)
        share = [
            w * (gain + (1 - e) * s) for w, e, s in zip(weight, decay, with_state, strict=True)
        ]
        for m in map(int, np.union1d(SCALES[:8], SCALES[::-4])):
            pairs = [(m * e - 1 + (1 - e) ** m) / e**2 for e in decay]
            total = m * variance + 2 * mpmath.fdot(share, pairs)
            assert float(total) / m ** (2 * hurst) == pytest.approx(1, abs=1e-6)


@pytest.mark.parametrize("hurst", [0.05, 0.5, 0.95])
def test_it_is_stationary_from_the_first_sample(hurst):
    paths = np.array([fgnfast.Stream(hurst, rng=seed).read(2048) for seed in range(3000)])
    assert has_covariance(paths[:, :6], fgn_covariance(6, hurst))
    assert has_covariance(paths[:, -6:], fgn_covariance(6, hurst))
    assert not has_covariance(paths[:, :6], 1.25 * fgn_covariance(6, hurst))
    assert has_mean(paths.sum(axis=1) ** 2, 2048 ** (2 * hurst))


@pytest.mark.parametrize("hurst", [0.2, 0.9])
def test_a_long_stream_keeps_its_hurst_at_coarse_scales(hurst):
    values = fgnfast.Stream(hurst, rng=0).read(2**23)
    for size in (1, 4096):
        estimate = fgnfast.whittle(values.reshape(-1, size).sum(axis=1))
        assert abs(estimate.hurst - hurst) < 4 * estimate.stderr


@pytest.mark.parametrize("hurst", [0.001, 0.3, 0.5, 0.500001, 0.8, 0.999])
def test_core_equals_the_reference(level, hurst):
    options = {"mean": 2, "std": 3, "rng": 2**63 + 5}
    expected = reference.Stream(hurst, **options).read(3000)
    np.testing.assert_allclose(
        fgnfast.Stream(hurst, **options).read(3000), expected, rtol=0, atol=1e-10
    )
    np.testing.assert_allclose(
        fgnfast.Stream(hurst, dtype="f4", **options).read(3000), expected, rtol=0, atol=1e-6
    )


@given(st.lists(st.integers(0, 200), min_size=1, max_size=6))
def test_neither_splits_nor_pickles_change_the_values(level, sizes):
    stream, parts = fgnfast.Stream(0.8, std=2, rng=1), []
    for size in sizes:
        parts.append(stream.read(size, out=np.empty(size)))
        stream = pickle.loads(pickle.dumps(stream))
    np.testing.assert_array_equal(
        np.concatenate(parts), fgnfast.Stream(0.8, std=2, rng=1).read(sum(sizes))
    )
    assert len(pickle.dumps(stream)) < 1000


def test_threads_may_share_a_stream():
    stream = fgnfast.Stream(0.8, rng=1)
    with ThreadPoolExecutor(4) as pool:
        values = np.concatenate(list(pool.map(stream.read, [20_000] * 40)))
    np.testing.assert_array_equal(
        np.sort(values), np.sort(fgnfast.Stream(0.8, rng=1).read(values.size))
    )


def test_bad_arguments():
    with pytest.raises(ValueError, match=r"hurst must be from 0\.001 to 0\.999"):
        fgnfast.Stream(0.9999)
    with pytest.raises(ValueError, match="n must be at least 0"):
        fgnfast.Stream(0.7).read(-1)
    with pytest.raises(ValueError, match="std is so large"):
        fgnfast.Stream(0.7, std=1e38, dtype="f4").read(1)
    with pytest.raises(MemoryError):
        fgnfast.Stream(0.7).read(10**15)
