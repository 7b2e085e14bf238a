"""The processes next to fGn, as plain sums and dense matrices. docs/seeds.md specifies them."""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from .._input import checks
from .._types import Doubles, Seed
from ._stream import MODES, STEP, Filter, exponentials, rates, slow_tail, white_noise
from ._synthesis import circulant_eigenvalues, good_length, periodic_path


def _batch(
    make: Callable[[int, int], Doubles], paths: int | None, first: int, rng: Seed
) -> Doubles:
    seed = checks.key(rng)
    if paths is None:
        return make(seed, first)
    return np.array([make(seed, first + row) for row in range(paths)])


def _toeplitz(lags: Doubles, n: int) -> Doubles:
    matrix: Doubles = lags[abs(np.arange(n)[:, np.newaxis] - np.arange(n))]
    return matrix


def fractional_difference(x: ArrayLike, d: float) -> Doubles:
    """See `fgnfast.fractional_difference`. It takes one series.

    See Also
    --------
    fgnfast.fractional_difference : The fast twin.

    References
    ----------
    Hosking (1981).

    Examples
    --------
    >>> import fgnfast
    >>> fgnfast.reference.fractional_difference([1, 0, 0], 0.5).round(3).tolist()
    [1.0, -0.5, -0.125]
    """
    values = np.asarray(x, float)
    k = np.arange(1, values.size)
    return np.convolve(values, np.cumprod([1, *((k - 1 - d) / k)]))[: values.size]


def power_law_filter(d: float, past: Doubles | None) -> Filter:
    d = max(d, 1e-14 - 1)
    y = rates(np.arange(-60, MODES))
    decay = -np.expm1(-y)
    share = y * np.exp(-(1 + d) * y) * decay ** (-2 * d)
    share, decay = np.append(share[:61].sum(), share[61:]), np.append(1, decay[61:])
    share[-1], decay[-1] = slow_tail(-2 * d, from_rest=past is None)
    share *= STEP * math.sin(math.pi * max(d, -1 - d)) / math.pi
    fall = math.gamma(2 - 2 * d) / (math.gamma(1 - d) * math.gamma(2 - d))
    return Filter(share, decay, fall, np.zeros(MODES) if past is None else past)


def power_law(
    n: int,
    beta: float,
    *,
    std: float = 1.0,
    paths: int | None = None,
    first: int = 0,
    rng: Seed = None,
) -> Doubles:
    """See `fgnfast.power_law`.

    See Also
    --------
    fgnfast.power_law : The fast twin.

    References
    ----------
    Kasdin (1995).

    Examples
    --------
    >>> import fgnfast
    >>> fgnfast.reference.power_law(3, 1.0, rng=1).round(2).tolist()
    [-0.41, -0.45, -1.16]
    """
    sums = max(0, math.ceil(beta / 2 - 0.5))

    def make(seed: int, path: int) -> Doubles:
        past = white_noise(seed, path, 2**63, MODES) if beta < 1 else None
        values = power_law_filter(beta / 2 - sums, past).run(white_noise(seed, path, 0, n))
        for _ in range(sums):
            values = np.cumsum(values)
        return std * values

    return _batch(make, paths, first, rng)


def volterra_weights(n: int, hurst: float) -> tuple[Doubles, Doubles]:
    """What a step of W, and its leftover, add at each lag. A step is one unit of time."""
    alpha, power = hurst - 0.5, hurst + 0.5
    share, decay = exponentials(power / 2)
    changes = 2 * (1 - decay) ** np.arange(n - 1)[:, np.newaxis] @ share
    means = np.cumsum([-2 * np.sum(share / decay) if alpha < 0 else 1, *changes]) / power
    # Gauss's rule in v, where u = v**8 makes u**alpha du smooth enough.
    nodes, widths = np.polynomial.legendre.leggauss(200)
    u, du = ((nodes + 1) / 2) ** 8, 4 * ((nodes + 1) / 2) ** 7 * widths
    later = (np.arange(1, 16)[:, np.newaxis] + u) ** alpha
    covariances = 2 * hurst * (later - (later @ du)[:, np.newaxis]) @ ((u**alpha - 1 / power) * du)
    own = abs(alpha) / power
    return math.sqrt(2 * hurst) * means, np.append(own, covariances / (own or math.inf))


def riemann_liouville(
    n: int,
    hurst: float,
    *,
    length: float = 1.0,
    brownian: ArrayLike | None = None,
    paths: int | None = None,
    first: int = 0,
    rng: Seed = None,
) -> tuple[Doubles, Doubles]:
    """See `fgnfast.riemann_liouville`. A batch of `brownian` needs `paths`.

    See Also
    --------
    fgnfast.riemann_liouville : The fast twin.

    References
    ----------
    Bayer and others (2016).

    Examples
    --------
    >>> import fgnfast
    >>> fgnfast.reference.riemann_liouville(3, 0.1, rng=1)[0].round(2).tolist()
    [0.0, -2.21, 0.46, -1.24]
    """
    means, leftovers = volterra_weights(n, hurst)
    step = length / n

    def make(seed: int, path: int) -> Doubles:
        if brownian is None:
            steps = white_noise(seed, path, 0, n)
        else:
            steps = np.diff(np.atleast_2d(np.asarray(brownian, float))[path - first]) / step**0.5
        values = np.convolve(steps, means)[:n]
        values += np.convolve(white_noise(seed, path, 2**62, n), leftovers)[:n]
        return np.insert([step**hurst * values, step**0.5 * np.cumsum(steps)], 0, 0, axis=1)

    pairs = _batch(make, paths, first, rng)
    return pairs[..., 0, :], pairs[..., 1, :]


def fou_moments(lags: int, hurst: float, a: float) -> tuple[float, Doubles, Doubles]:
    """Of X[0], and of X[0] and Z[0] with each shock Z[k] = X[k + 1] - exp(-a) X[k]."""
    log_y = np.arange(-200, 200, 0.125)
    y = np.exp(log_y)
    width = np.full(y.size, 0.125)
    width[[0, -1]] /= -np.expm1(-0.125 * np.array([2 - 2 * hurst, 2 * hurst]))
    gap = np.maximum(abs(a - y), 1e-300)
    later = np.exp(-np.minimum(a, y)) * -np.expm1(-gap) / gap
    weight = hurst * (2 * hurst - 1) / math.gamma(2 - 2 * hurst) * width * y ** (2 - 2 * hurst)
    terms = np.exp(-np.arange(lags)[:, np.newaxis] * y) * (weight * later / (a + y))
    # H times the integral of u**(2H - 1) (exp(-au) + exp(-a (2 - u))), by parts, in log(u / (1 - u)).
    u = y / (1 + y)
    slope = a * np.exp(-a * u) * -np.expm1(-2 * a / (1 + y))
    own = math.exp(-a) + np.sum(u ** (2 * hurst) * slope * u / (1 + y)) * 0.125 / 2
    variance = math.gamma(2 * hurst + 1) / (2 * a ** (2 * hurst))
    return variance, terms.sum(axis=1), np.append(own, terms[:-1] @ -np.expm1(-a - y))


def fou(
    n: int,
    hurst: float,
    *,
    reversion: float,
    length: float = 1.0,
    mean: float = 0.0,
    sigma: float = 1.0,
    paths: int | None = None,
    first: int = 0,
    rng: Seed = None,
) -> Doubles:
    """See `fgnfast.fou`.

    See Also
    --------
    fgnfast.fou : The fast twin.

    References
    ----------
    Cheridito and others (2003).

    Examples
    --------
    >>> import fgnfast
    >>> fgnfast.reference.fou(3, 0.3, reversion=2.0, rng=1).round(2).tolist()
    [1.05, -0.01, -0.02, 0.13]
    """
    a = reversion * length / n
    variance, with_start, of_shocks = fou_moments(good_length(2 * (n - 1)) // 2 + 1, hurst, a)
    weights = np.linalg.solve(_toeplitz(of_shocks, n), with_start[:n])
    unexplained = math.sqrt(max(0.0, variance - float(weights @ with_start[:n])))

    def make(seed: int, path: int) -> Doubles:
        shocks = periodic_path(circulant_eigenvalues(of_shocks), seed, path)[:n]
        values = [weights @ shocks + unexplained * white_noise(seed, path, 2**63, 1)[0]]
        for shock in shocks:
            values.append(math.exp(-a) * values[-1] + shock)
        scaled: Doubles = mean + sigma * (length / n) ** hurst * np.array(values)
        return scaled

    return _batch(make, paths, first, rng)


def embedded_power(correlation: Doubles) -> Doubles:
    """The eigenvalues of the first valid embedding."""
    n = correlation.size
    size = good_length(2 * (n - 1)) // 2 + 1
    lags = np.pad(correlation, (0, size - n), "edge")
    weights = None
    while (power := circulant_eigenvalues(lags)).min() < -max(1e-9, 1e-14 * power.max()):
        if size > 2**16:
            raise ValueError("autocovariance has no valid embedding of moderate size")
        if weights is None:
            matrix = _toeplitz(correlation, n) + 5e-10 * np.eye(n)
            np.linalg.cholesky(matrix)  # which refuses what is no covariance
            weights, lags = np.linalg.solve(matrix[1:, 1:], correlation[1:]), correlation
        known, lags = lags.size, np.resize(lags, size)
        for lag in range(known, size):
            lags[lag] = weights[::-1] @ lags[lag - weights.size : lag]
        size = 2 * size - 1
    return np.maximum(power, 0)


def from_autocovariance(
    autocovariance: ArrayLike,
    *,
    mean: float = 0.0,
    paths: int | None = None,
    first: int = 0,
    rng: Seed = None,
) -> Doubles:
    """See `fgnfast.from_autocovariance`.

    See Also
    --------
    fgnfast.from_autocovariance : The fast twin.

    References
    ----------
    Davies and Harte (1987).

    Examples
    --------
    >>> import fgnfast
    >>> fgnfast.reference.from_autocovariance([1, 0.5, 0.25], rng=1).round(2).tolist()
    [-0.95, -0.3, 0.13]
    """
    lags = np.asarray(autocovariance, float)
    power = lags[0] * embedded_power(lags / lags[0])
    return mean + _batch(
        lambda seed, path: periodic_path(power, seed, path)[: lags.size], paths, first, rng
    )
