import re

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import linalg

import fgnfast
from fgnfast.reference._processes import embedded_power
from theory import has_covariance

LAGS = np.arange(30)
#: The shortest embedding of each has a negative eigenvalue.
HARD = {
    "bell": np.exp(-((LAGS / 20) ** 2)),
    "Matern": (1 + LAGS / 40) * np.exp(-LAGS / 40),
    "Cauchy": 1 / (1 + (LAGS / 15) ** 2),
    "slow wave": 0.995**LAGS * np.cos(0.3 * LAGS),
    "band": np.sinc(0.3 * LAGS) + 0.01 * (LAGS == 0),
}


@pytest.mark.parametrize("name", HARD)
def test_a_covariance_that_needs_a_longer_circle_is_not_clipped(name):
    lags = HARD[name]
    power = embedded_power(lags / lags[0])
    assert power.size > 40
    assert np.abs(lags[0] * np.fft.irfft(power)[:30] - lags).max() < 2e-9
    # The weakest directions are those that clipping would inflate.
    variances, directions = linalg.eigh(linalg.toeplitz(lags))
    is_seen = variances > 1e-6
    scores = fgnfast.from_autocovariance(lags, paths=5000, rng=1) @ directions
    assert has_covariance(scores[:, is_seen], np.diag(variances[is_seen]))
    assert np.all(scores[:, ~is_seen].var(axis=0) < 2e-6)


@pytest.mark.parametrize("hurst", [0.05, 0.95])
def test_the_covariance_of_fgn_gives_exact_fgn(hurst):
    lags = 4 * fgnfast.autocovariance(np.arange(2049), hurst)
    expected = fgnfast.fgn(2049, hurst, method="exact", mean=1, std=2, paths=2, rng=1)
    np.testing.assert_allclose(
        fgnfast.from_autocovariance(lags, mean=1, paths=2, rng=1), expected, atol=1e-10
    )


@given(st.integers(2, 200), st.integers(0, 2**32))
def test_any_sample_autocovariance_will_do(n, seed):
    x = np.random.default_rng(seed).standard_normal(2 * n)
    lags = np.correlate(x, x, "full")[2 * n - 1 :][:n]
    twin = fgnfast.reference.from_autocovariance(lags, rng=seed)
    np.testing.assert_allclose(fgnfast.from_autocovariance(lags, rng=seed), twin, atol=1e-6)


def test_what_is_no_covariance_is_named_with_its_lag():
    lags = np.array([1, 0.7, 0.3, 0.3, 0.9, 0.1])
    first = next(k for k in range(6) if linalg.eigvalsh(linalg.toeplitz(lags[: k + 1]))[0] < 0)
    with pytest.raises(ValueError, match=f"not that of any process: by its lags 0 to {first},"):
        fgnfast.from_autocovariance(lags)


def test_a_cycle_that_never_fades_is_refused_with_advice_that_works():
    with pytest.raises(ValueError, match=r"no valid circulant embedding.*draw a cycle apart"):
        fgnfast.from_autocovariance(np.cos(0.3 * LAGS))
    faint = 1 + 1e-4 * np.cos(0.3 * LAGS)
    with pytest.raises(ValueError, match="no valid circulant embedding") as refusal:
        fgnfast.from_autocovariance(faint)
    faint[0] *= 1 + float(re.search(r"1 \+ (.*)", str(refusal.value))[1])
    assert has_covariance(
        fgnfast.from_autocovariance(faint, paths=5000, rng=1), linalg.toeplitz(faint)
    )


def test_a_changed_array_is_not_mistaken_for_the_one_before():
    lags = 0.5 ** np.arange(1000)
    before = fgnfast.from_autocovariance(lags, rng=1)
    lags[-1] = 0.01
    assert not np.array_equal(before, fgnfast.from_autocovariance(lags, rng=1))


def test_rounding_alone_does_not_make_a_cosine_no_covariance():
    with pytest.raises(ValueError, match=r"no valid circulant embedding.*draw a cycle apart"):
        fgnfast.from_autocovariance(np.cos(np.pi / 2 * np.arange(100_000)))
