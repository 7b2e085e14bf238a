"""The causal method. test_stream.py checks the coefficients of its filter."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import fgnfast
from fgnfast import reference
from theory import fgn_covariance, has_covariance, has_mean


def causal(n, hurst, **options):
    return fgnfast.fgn(n, hurst, method="causal", **options)


@pytest.mark.parametrize("hurst", [0.001, 0.07, 0.5, 0.5 + 1e-9, 0.8, 0.999])
@pytest.mark.parametrize("n", [40, 256])
def test_a_short_path_is_a_triangle_with_the_covariance_of_fgn(level, n, hurst):
    """At H = 0.5 a path is its own noise, so regression on that gives the kernel's coefficients."""
    noise, paths = (causal(n, h, paths=2 * n, rng=1) for h in (0.5, hurst))
    factor = np.linalg.lstsq(noise, paths, rcond=None)[0].T
    assert abs(np.triu(factor, 1)).max() < 1e-13
    lags = abs(np.arange(n)[:, None] - np.arange(n))
    np.testing.assert_allclose(factor @ factor.T, fgnfast.autocovariance(lags, hurst), atol=1e-10)
    sums = np.sum(factor.cumsum(axis=0) ** 2, axis=1)
    np.testing.assert_allclose(sums, np.arange(1, n + 1) ** (2 * hurst), rtol=1e-9)


@pytest.mark.parametrize("hurst", [0.001, 0.3, 0.8, 0.999])
@pytest.mark.parametrize("n", [100, 300])
def test_samples_have_the_covariance_of_fgn_from_the_first_on(n, hurst):
    paths = causal(n, hurst, paths=30_000, rng=2)
    times = [0, 1, 2, 31, 32, 64, n - 1]
    expected = fgn_covariance(n, hurst)[np.ix_(times, times)]
    assert has_covariance(paths[:, times], expected)
    assert not has_covariance(paths[:, times], 1.1 * expected)
    assert has_mean(paths[::2, 0] * paths[1::2, 0], 0)


@pytest.mark.parametrize("dtype", ["f8", "f4"])
@pytest.mark.parametrize("hurst", [0.001, 0.3, 0.95])
def test_sums_of_every_size_have_the_variance_of_fgn(hurst, dtype):
    sums = causal(2**14, hurst, paths=1000, rng=3, dtype=dtype).cumsum(axis=1, dtype="f8")
    for size in 4 ** np.arange(8):
        assert has_mean(sums[:, size - 1] ** 2, size ** (2 * hurst))
        assert not has_mean(sums[:, size - 1] ** 2, 1.6 * size ** (2 * hurst))


@given(st.integers(1, 2500), st.floats(0.001, 0.999), st.sampled_from(["f8", "f4"]))
def test_a_path_has_the_same_bits_alone_and_in_any_batch(level, n, hurst, dtype):
    options = {"rng": n, "dtype": dtype, "mean": 2, "std": 3}
    memory = np.full(19 * n + 20, 9, dtype)
    batch = causal(n, hurst, paths=19, out=memory[7:-13].reshape(19, n), **options)
    assert (np.r_[memory[:7], memory[-13:]] == 9).all()
    for k in (0, 5, 15, 18):
        np.testing.assert_array_equal(batch[k], causal(n, hurst, first=k, **options))
    np.testing.assert_array_equal(batch[:2], causal(n, [hurst, hurst], **options))


@pytest.mark.parametrize("hurst", [0.001, 0.3, 0.9, 0.999])
def test_a_longer_path_starts_with_a_shorter_one(level, hurst):
    """Each of these lengths keeps another number of modes."""
    longest = causal(2**21, hurst, rng=4)
    for n in (257, 3000, 4000, 800_000, 1_000_000):
        assert abs(causal(n, hurst, rng=4) - longest[:n]).max() < 5e-11
    errors = abs(causal(2**21, hurst, rng=4, dtype="f4") - longest)
    assert np.quantile(errors[-(2**18) :], 0.999) < 2e-6
    assert errors.max() < 4e-4  # a uniform that rounds to 1 has a radius of up to 2^-11.5
    assert abs(causal(100, hurst, rng=4) - causal(256, hurst, rng=4)[:100]).max() < 1e-10


def test_fbm_is_its_running_sum():
    for n in (50, 1000):
        options = {"method": "causal", "length": 3.0, "paths": 9, "rng": 5}
        np.testing.assert_allclose(
            fgnfast.fbm(n, 0.3, **options), reference.fbm(n, 0.3, **options), atol=1e-9
        )
    with pytest.raises(ValueError, match=r"method must be .*'exact'.*'causal'"):
        fgnfast.fbm(10, 0.3, method="paxson")


@pytest.mark.parametrize("hurst", [0.0009, 0.9991, [0.5, 0.9999]])
def test_an_h_beyond_its_range_is_refused_before_anything_is_written(hurst):
    out = np.zeros((2, 10))
    with pytest.raises(ValueError, match=r"hurst must be from 0\.001 to 0\.999"):
        causal(10, hurst, paths=2, out=out)
    assert not out.any()
    with pytest.raises(ValueError, match="hurst must be from"):
        fgnfast.Synthesizer(10, hurst, method="causal")


def test_the_ends_of_its_range_may_be_floats():
    assert np.isfinite(causal(300, np.float32([0.001, 0.999]))).all()


def test_the_values_in_the_specification():
    assert causal(256, 0.8, rng=1)[-1] == pytest.approx(-0.279119497, abs=1e-9)
    assert causal(257, 0.8, rng=1)[-1] == pytest.approx(-0.118950798, abs=1e-9)


def test_other_options_that_it_cannot_honour_are_refused():
    with pytest.raises(ValueError, match="approximation"):
        causal(10, 0.7, approximation="paxson")
    with pytest.raises(ValueError, match=r"at most 2\^36"):
        fgnfast.Synthesizer(2**36 + 1, 0.7, method="causal")
