import pickle

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import linalg, stats

import fgnfast
from fgnfast import reference
from theory import FALSE_ALARM, fgn_covariance, has_covariance, has_mean, z_limit

METHODS = ["paxson", "exact", "causal"]
LENGTHS = [*range(1, 20), 31, 64, 97, 250, 1000, 1024, 1025, 3125, 6561, 10_007, 32_768, 100_003]


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("hurst", [0.01, 0.5, 0.8, 0.99])
def test_core_equals_the_reference(level, method, hurst):
    for n in LENGTHS[: -2 if method == "causal" else None]:  # its twin is slow
        options = {
            "method": method,
            "paths": 2,
            "rng": 2**63 + n,
            "first": 2**40,
            "mean": 1.5,
            "std": 0.5,
        }
        expected = reference.fgn(n, hurst, **options)
        np.testing.assert_allclose(fgnfast.fgn(n, hurst, **options), expected, rtol=0, atol=1e-10)
        single = fgnfast.fgn(n, hurst, dtype=np.float32, **options)
        assert single.dtype == np.float32
        np.testing.assert_allclose(single, expected, rtol=0, atol=1e-5)


@pytest.fixture(
    scope="module", params=[(n, m) for n in (1_000_003, 2**21) for m in METHODS[:2]], ids=str
)
def long_path(request):
    n, method = request.param
    options = {"n": n, "hurst": 0.9, "method": method, "rng": 3}
    return options, reference.fgn(**options)


def test_core_equals_the_reference_for_long_paths(level, long_path):
    options, expected = long_path
    assert np.abs(fgnfast.fgn(**options) - expected).max() < 1e-10
    assert np.abs(fgnfast.fgn(**options, dtype="f4") - expected).max() < 1e-5


@given(
    st.integers(1, 3000),
    st.floats(0.001, 0.999),
    st.sampled_from(METHODS),
    st.integers(0, 2**64 - 1),
)
def test_any_path_equals_the_reference(level, n, hurst, method, seed):
    expected = reference.fgn(n, hurst, method=method, rng=seed)
    np.testing.assert_allclose(
        fgnfast.fgn(n, hurst, method=method, rng=seed), expected, rtol=0, atol=1e-10
    )


@pytest.mark.parametrize(
    ("approximation", "terms"),
    [("paxson", None), ("paxson", 0), ("corrected", None), ("truncated", 20)],
)
def test_approximate_spectra_equal_the_reference(level, approximation, terms):
    options = {"approximation": approximation, "terms": terms, "rng": 5}
    path = fgnfast.fgn(999, 0.6, **options)
    np.testing.assert_allclose(path, reference.fgn(999, 0.6, **options), rtol=0, atol=1e-10)
    assert np.abs(path - fgnfast.fgn(999, 0.6, rng=5)).max() > 1e-6


@pytest.mark.parametrize("dtype", [np.float64, np.float32])
@pytest.mark.parametrize("method", METHODS)
def test_each_path_may_have_its_own_hurst(level, method, dtype):
    hursts = np.linspace(0.05, 0.95, 90)
    options = {"method": method, "rng": 4, "dtype": dtype}
    batch = fgnfast.fgn(1600, hursts, workers=2, **options)
    alone = [fgnfast.fgn(1600, hurst, first=row, **options) for row, hurst in enumerate(hursts)]
    np.testing.assert_array_equal(batch, alone)


@pytest.mark.parametrize("hurst", [0.3, [0.2, 0.9]])
def test_fbm_equals_the_reference(level, hurst):
    options = {"length": 7.0, "paths": 2, "rng": 1}
    for n in (1, 2, 1000):
        np.testing.assert_allclose(
            fgnfast.fbm(n, hurst, **options), reference.fbm(n, hurst, **options), atol=1e-10
        )
    np.testing.assert_allclose(
        fgnfast.fbm(1000, hurst, dtype="f4", **options),
        reference.fbm(1000, hurst, **options),
        atol=1e-4,
    )


@pytest.mark.parametrize(("n", "hurst"), [(1, 0.8), (2, 0.3), (4, 0.95), (7, 0.1), (12, 0.7)])
def test_exact_rows_have_the_covariance_of_fgn_and_are_independent(n, hurst):
    batches = np.array(
        [fgnfast.fgn(n, hurst, method="exact", paths=3, rng=seed).ravel() for seed in range(12_000)]
    )
    assert has_covariance(batches, linalg.block_diag(*[fgn_covariance(n, hurst)] * 3))
    assert not has_covariance(batches, linalg.block_diag(*[1.1 * fgn_covariance(n, hurst)] * 3))


def test_the_covariance_check_tells_near_processes_apart():
    paths = fgnfast.fgn(4, 0.95, method="exact", paths=1_000_000, rng=0)
    assert has_covariance(paths, fgn_covariance(4, 0.95))
    assert not has_covariance(paths, fgn_covariance(4, 0.94))
    assert not has_covariance(fgnfast.fgn(4, 0.95, paths=1000, rng=0), fgn_covariance(4, 0.95))


@pytest.mark.parametrize("dtype", [np.float64, np.float32])
def test_values_are_gaussian(dtype):
    values = fgnfast.fgn(2, 0.5, method="exact", paths=200_000, rng=1, dtype=dtype).ravel()
    assert stats.kstest(values, "norm").pvalue > FALSE_ALARM
    assert stats.kstest(values, "t", args=(10,)).pvalue < FALSE_ALARM


def test_long_strongly_dependent_path_has_the_right_differences():
    n, hurst = 2**22, 0.99
    path = fgnfast.fgn(n, hurst, method="exact", rng=0)
    assert np.isfinite(path).all()
    steps = -np.diff(fgn_covariance(202, hurst)[0, np.r_[1, 0:201]], 2)
    assert steps[0] == pytest.approx(4 - 4**hurst)
    error = np.sqrt(2 * (steps[0] ** 2 + 2 * np.sum(steps[1:] ** 2)) / n)
    assert abs(np.mean(np.diff(path) ** 2) - steps[0]) < z_limit() * error


@pytest.mark.parametrize("hurst", [0.2, 0.9])
def test_fbm_has_the_covariance_of_theory(hurst):
    paths = fgnfast.fbm(8, hurst, length=3.0, paths=50_000, rng=2)
    assert not paths[:, 0].any()
    t = np.linspace(0, 3, 9)[1:, None]
    expected = (t ** (2 * hurst) + t.T ** (2 * hurst) - np.abs(t - t.T) ** (2 * hurst)) / 2
    assert has_covariance(paths[:, 1:], expected)
    assert not has_covariance(paths[:, 1:], 1.05 * expected)


@pytest.mark.parametrize(("hurst", "variance"), [(0.7, 0.998), (0.9, 0.868), (0.95, 0.635)])
def test_paxson_paths_sum_to_zero_and_lose_the_documented_variance(hurst, variance):
    paths = fgnfast.fgn(32_768, hurst, paths=300, rng=0)
    assert np.abs(paths.mean(axis=1)).max() < 1e-12
    assert has_mean(paths.var(axis=1), variance, slack=0.0005)


def test_paxson_paths_have_no_alternating_bias():
    nyquist = fgnfast.fgn(16, 0.7, paths=20_000, rng=0) @ np.resize([1, -1], 16)
    assert has_mean(nyquist, 0)
    assert has_mean(nyquist**2, 16 * fgnfast.spectrum(np.pi, 0.7))


@pytest.mark.parametrize("hurst", [5e-324, 1e-12, 1 - 1e-12, 1 - 2**-53])
def test_extreme_hurst_is_finite_and_of_unit_variance(level, hurst):
    assert np.isfinite(fgnfast.fgn(1000, hurst, rng=0)).all()
    paths = fgnfast.fgn(100, hurst, method="exact", paths=2000, rng=0)
    assert has_mean(paths[:, 50] ** 2, 1)


def test_out_is_filled_in_place_and_nothing_around_it(level):
    memory = np.full(3 * 101 + 40, 9.0)
    out = memory[19:-21].reshape(3, 101)
    assert fgnfast.fgn(101, 0.7, paths=3, rng=1, out=out) is out
    np.testing.assert_array_equal(out, fgnfast.fgn(101, 0.7, paths=3, rng=1))
    assert (np.r_[memory[:19], memory[-21:]] == 9).all()


def test_empty_batches_and_zero_std():
    assert fgnfast.fgn(5, 0.7, paths=0).shape == (0, 5)
    assert fgnfast.fbm(5, []).shape == (0, 6)
    assert fgnfast.Synthesizer(5, 0.7).sample(0).shape == (0, 5)
    assert fgnfast.fgn(5.0, 0.7, mean=3, std=0).tolist() == [3] * 5


@pytest.mark.parametrize("dtype", ["float64", "float32"])
def test_fbm_and_farima_fill_out(dtype):
    for make, n in ((fgnfast.fbm, 51), (fgnfast.farima, 50)):
        out = np.full((3, n), 7, dtype)
        assert make(50, 0.3, paths=3, rng=1, dtype=dtype, out=out) is out
        np.testing.assert_array_equal(out, make(50, 0.3, paths=3, rng=1, dtype=dtype))
    out = np.zeros((2, 11), dtype)
    with pytest.raises(ValueError, match="length is so large"):
        fgnfast.fbm(10, [0.1, 0.9999], length=1e308, dtype=dtype, out=out)
    assert not out.any()


@pytest.mark.parametrize("method", METHODS)
def test_a_synthesizer_takes_an_h_for_each_path(method):
    hursts, options = [0.2, 0.5, 0.9], {"method": method, "rng": 3}
    plan = fgnfast.Synthesizer(100, hursts, **options)
    np.testing.assert_array_equal(plan.sample(), fgnfast.fgn(100, hursts, **options))
    plan = pickle.loads(pickle.dumps(plan))
    np.testing.assert_array_equal(plan.sample(3), fgnfast.fgn(100, hursts, first=3, **options))
    with pytest.raises(ValueError, match="hurst has 3 values, but paths is 2"):
        plan.sample(2)
    plan = fgnfast.Synthesizer(100, 0.7, **options)
    for first, hurst in ((0, hursts), (3, 0.4), (4, None)):
        expected = fgnfast.fgn(100, hurst or 0.7, first=first, **options)
        np.testing.assert_array_equal(plan.sample(hurst=hurst), expected)
