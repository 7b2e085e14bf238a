import mpmath
import numpy as np
import pytest
from scipy import linalg

import fgnfast
from fgnfast.reference._processes import fou_moments
from theory import has_covariance, has_mean


@mpmath.workdps(50)
def true_covariance(t, hurst, a):
    """(a/2 * integral of exp(-a |u|) |t + u|**2H du - t**2H) / 2, in three parts."""
    t, power, a = mpmath.mpf(t), 2 * mpmath.mpf(hurst), mpmath.mpf(a)
    x = a * t
    beyond = mpmath.exp(x) * mpmath.gammainc(power + 1, x)
    before = mpmath.exp(-x) * mpmath.gamma(power + 1)
    between = x ** (power + 1) / (power + 1) * mpmath.hyp1f1(1, power + 2, -x)
    return ((beyond + before + between) / (2 * a**power) - t**power) / 2


@pytest.mark.parametrize("hurst", [0.001, 0.1, 0.5, 0.51, 0.8, 0.999])
@pytest.mark.parametrize("a", [1e-12, 1e-4, 0.03, 1, 30, 46, 1e5])
def test_the_covariance_is_the_true_one_for_any_reversion(hurst, a):
    n = 200
    variance, with_start, of_shocks = fou_moments(n, hurst, a)
    inputs = np.block([[variance, with_start], [with_start[:, None], linalg.toeplitz(of_shocks)]])
    factor = np.tril(linalg.toeplitz(np.exp(-a * np.arange(n + 1))))
    ours = factor @ inputs @ factor.T
    with mpmath.workdps(50):
        step = float(2 * (true_covariance(0, hurst, a) - true_covariance(1, hurst, a)))
    for lag in (0, 1, 2, 7, 60, n):
        error = np.diag(ours, lag) - float(true_covariance(lag, hurst, a))
        assert np.abs(error).max() < max(1e-9 * step, 1e-13 * variance)
    twin = fgnfast.reference.fou(n, hurst, reversion=a, length=n, rng=1)
    path = fgnfast.fou(n, hurst, reversion=a, length=n, rng=1)
    assert np.abs(path - twin).max() < 1e-9 * step**0.5 + 1e-11 * variance**0.5


@pytest.mark.parametrize(
    ("hurst", "reversion"), [(0.1, 0.01), (0.1, 30), (0.5, 2), (0.8, 0.01), (0.8, 30)]
)
def test_paths_and_their_steps_have_it(hurst, reversion):
    paths = fgnfast.fou(
        20, hurst, reversion=reversion, length=2, mean=5, sigma=3, paths=40_000, rng=1
    )
    due, wrong = (
        9 * linalg.toeplitz([float(true_covariance(k / 10, own, reversion)) for k in range(21)])
        for own in (hurst, hurst + 0.03)
    )
    assert has_covariance(paths - 5, due)
    steps = np.diff(np.eye(21), axis=0)
    assert has_covariance(np.diff(paths), steps @ due @ steps.T)
    assert not has_covariance(np.diff(paths), steps @ wrong @ steps.T)


@pytest.mark.parametrize("hurst", [0.001, 0.2, 0.9])
def test_a_long_slow_path_is_stationary(hurst):
    """Only the right first value gives the last one its variance, and their difference too."""
    paths = fgnfast.fou(20_000, hurst, reversion=0.5, paths=1500, rng=1, dtype="f4")[:, [0, -1]]
    variance, covariance = (float(true_covariance(t, hurst, 0.5)) for t in (0, 1))
    assert has_mean(paths[:, 1] ** 2, variance)
    assert has_mean(np.diff(paths).ravel() ** 2, 2 * (variance - covariance))
