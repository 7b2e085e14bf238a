"""Independent formulas, and tolerances that follow from theory."""

import numpy as np
from scipy import linalg, stats

#: The chance that a statistical test here fails on correct code, over the choice of its seed.
FALSE_ALARM = 1e-4


def z_limit(comparisons=1):
    return stats.norm.isf(FALSE_ALARM / 2 / comparisons)


def fgn_covariance(n, hurst):
    k = np.arange(n, dtype=float)
    power = 2 * hurst
    return linalg.toeplitz(((k + 1) ** power - 2 * k**power + np.abs(k - 1) ** power) / 2)


def has_covariance(samples, expected):
    """Whether every second moment of the rows is within its sampling error of `expected`."""
    count = len(samples)
    variances = np.diag(expected)
    error = np.sqrt((np.outer(variances, variances) + expected**2) / count)
    deviation = np.abs(samples.T @ samples / count - expected) / error
    return deviation.max() < z_limit(expected.size)


def has_mean(values, expected, slack=0.0):
    """Whether the mean is within its sampling error, and `slack`, of `expected`."""
    return abs(np.mean(values) - expected) < z_limit() * stats.sem(values) + slack


def has_rate(events, expected):
    return stats.binomtest(int(np.sum(events)), len(events), expected).pvalue > FALSE_ALARM


def assert_same_estimate(ours, theirs, stderr_tolerance=1e-4):
    np.testing.assert_allclose(ours.hurst, theirs.hurst, rtol=0, atol=1e-6)
    np.testing.assert_allclose(ours.stderr, theirs.stderr, rtol=stderr_tolerance)
    np.testing.assert_allclose(ours.std, theirs.std, rtol=1e-4)
    np.testing.assert_array_equal(ours.at_bound, theirs.at_bound)
    assert ours.n == theirs.n


GAP_PATTERNS = {
    "none": lambda t: t < 0,
    "start": lambda t: t < 7,
    "end": lambda t: t >= t.size - 7,
    "block": lambda t: (t > t.size // 4) & (t < t.size // 2),
    "every other": lambda t: t % 2 == 1,
    "scattered": lambda t: np.random.default_rng(0).random(t.size) < 0.3,
}


def with_gaps(x, pattern):
    return np.where(GAP_PATTERNS[pattern](np.arange(len(x))), np.nan, x)
