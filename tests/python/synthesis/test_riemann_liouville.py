import numpy as np
import pytest
from scipy import linalg, special, stats

import fgnfast
from fgnfast.reference._processes import volterra_weights
from theory import has_covariance, has_mean


def true_covariance(n, hurst):
    """Of the path and then the Brownian motion, at the times 1 to n."""
    t, power = np.arange(1.0, n + 1), hurst + 0.5
    early, late = np.minimum.outer(t, t), np.maximum.outer(t, t)
    own = early**power * late ** (power - 1) * special.hyp2f1(1 - power, 1, 1 + power, early / late)
    cross = (2 * hurst) ** 0.5 / power * (t[:, None] ** power - (t[:, None] - early) ** power)
    return np.block([[2 * hurst / power * own, cross], [cross.T, early]])


def worst_error(n, hurst, leftover_lags):
    means, leftovers = volterra_weights(n, hurst)
    leftovers = np.pad(leftovers[:leftover_lags], (0, n - leftover_lags))
    a, b, c = (np.tril(linalg.toeplitz(row)) for row in (means, leftovers, np.ones(n)))
    factor = np.block([[a, b], [c, 0 * c]])
    ours, true = factor @ factor.T, true_covariance(n, hurst)
    own, due = (np.sqrt(np.outer(np.diag(each), np.diag(each))) for each in (ours, true))
    return max(np.abs(ours / own - true / due).max(), np.abs(own / due - 1).max())


@pytest.mark.parametrize("hurst", [0.01, 0.03, 0.07, 0.1, 0.15, 0.2, 0.3, 0.5, 0.6, 0.8, 0.9, 0.99])
def test_all_correlations_and_variances_are_within_1e_3(hurst):
    assert worst_error(300, hurst, 16) < 1e-3


def test_the_plain_hybrid_scheme_is_not():
    assert worst_error(100, 0.07, 1) > 0.008
    assert worst_error(100, 0.99, 1) > 0.02


@pytest.mark.parametrize("hurst", [0.07, 0.8])
def test_paths_have_the_closed_form_covariance(hurst):
    path, brownian = fgnfast.riemann_liouville(20, hurst, length=20, paths=40_000, rng=1)
    assert not path[:, 0].any()
    assert not brownian[:, 0].any()
    both = np.hstack([path[:, 1:], brownian[:, 1:]])
    assert has_covariance(both, true_covariance(20, hurst))
    assert not has_covariance(both, true_covariance(20, hurst + 0.03))


def black_scholes(spot, k, variance):
    side, d = np.copysign(1, k), (np.log(spot) - k + variance / 2) / np.sqrt(variance)
    return side * (
        spot * stats.norm.cdf(side * d) - np.exp(k) * stats.norm.cdf(side * (d - variance**0.5))
    )


def test_the_published_smile_of_the_rough_bergomi_model():
    """McCrickerd and Pakkanen (2018), whose own Monte Carlo error is taken as 0.03%."""
    hurst, eta, rho, xi, length, n = 0.07, 1.9, -0.9, 0.235**2, 0.25, 312
    drift = eta**2 / 2 * np.linspace(0, length, n + 1) ** (2 * hurst)
    spots, totals = [], []
    for first in range(0, 200_000, 2000):
        y, w = fgnfast.riemann_liouville(n, hurst, length=length, paths=2000, first=first, rng=1)
        volatility = xi**0.5 * np.exp((eta * y - drift)[:, :-1] / 2)
        totals.append(np.sum(volatility**2, axis=1) * length / n)
        spots.append(
            np.exp(rho * np.sum(volatility * np.diff(w), axis=1) - rho**2 * totals[-1] / 2)
        )
    for k, published in ((-0.1787, 0.2961), (0, 0.2061), (0.1041, 0.1576)):
        values = black_scholes(np.ravel(spots), k, (1 - rho**2) * np.ravel(totals))
        due, near, wrong = black_scholes(
            1, k, (published + np.array([0, 3e-4, 0.01])) ** 2 * length
        )
        assert has_mean(values, due, slack=near - due)
        assert not has_mean(values, wrong, slack=near - due)


@pytest.mark.parametrize("dtype", ["f4", "f8"])
def test_its_own_brownian_motion_gives_the_same_path(dtype):
    settings = {"length": 2, "rng": 1, "dtype": dtype}
    path, brownian = fgnfast.riemann_liouville(700, 0.1, paths=3, **settings)
    again = fgnfast.riemann_liouville(700, 0.1, brownian=brownian, **settings)
    np.testing.assert_allclose(again.path, path, atol=1000 * np.finfo(dtype).eps)
    assert np.array_equal(again.brownian, brownian)
    one = fgnfast.riemann_liouville(700, 0.1, brownian=brownian[2].tolist(), first=2, **settings)
    assert np.array_equal(one.path, again.path[2])


@pytest.mark.parametrize("method", ["exact", "causal"])
def test_a_brownian_motion_from_the_same_seed_is_unrelated_to_the_leftovers(method):
    brownian = -fgnfast.fbm(10, 0.5, method=method, length=10, paths=40_000, rng=1)
    path, _ = fgnfast.riemann_liouville(10, 0.07, length=10, brownian=brownian, rng=1)
    assert has_covariance(np.hstack([path[:, 1:], brownian[:, 1:]]), true_covariance(10, 0.07))


def test_out_is_a_pair():
    out = tuple(np.empty((2, 3, 51)))
    pair = fgnfast.riemann_liouville(50, 0.1, paths=3, rng=1, out=out)
    assert pair.path is out[0]
    assert pair.brownian is out[1]
    assert np.array_equal(pair, fgnfast.riemann_liouville(50, 0.1, paths=3, rng=1))
    with pytest.raises(TypeError, match="pair of arrays"):
        fgnfast.riemann_liouville(50, 0.1, paths=3, out=out[0])
    with pytest.raises(ValueError, match="overlap"):
        fgnfast.riemann_liouville(50, 0.1, paths=3, out=(out[0], out[0]))


@pytest.mark.parametrize(
    ("brownian", "more", "words"),
    [
        (np.zeros(3), {}, "If these are its steps"),
        (np.zeros(4), {"paths": 2}, r"shape \(2, 4\)"),
        ([1, 0, 0, 0], {}, "start at 0"),
        ([0, 1, np.nan, 0], {}, "NaN at index 2"),
        ([0, 1e300, 0, 0], {"dtype": "f4"}, "moderate size"),
    ],
)
def test_a_wrong_brownian_motion_is_refused(brownian, more, words):
    with pytest.raises(ValueError, match=words):
        fgnfast.riemann_liouville(3, 0.1, brownian=brownian, **more)


def test_a_brownian_motion_of_another_length_gets_a_warning():
    with pytest.warns(fgnfast.DataWarning, match="length / n = 0.0008"):
        fgnfast.riemann_liouville(312, 0.1, length=0.25, brownian=fgnfast.fbm(312, 0.5, rng=1))
