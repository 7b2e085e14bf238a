"""FARIMA(p, d, q): synthesis, Hosking's recursion and Whittle's fit."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from .._input import checks
from .._results import FarimaEstimate
from .._types import Doubles, Kind, Seed
from ._estimation import one_series, periodogram
from ._synthesis import circulant_eigenvalues, good_length, periodic_path


def _response(ar: Sequence[float], ma: Sequence[float]) -> Doubles:
    """The ARMA filter's response to an impulse, for as long as the core lets it settle."""
    response, length = [1.0], 64 if len(ar) else 1
    while True:
        while len(response) < length:
            response.append(
                sum(a * earlier for a, earlier in zip(ar, reversed(response), strict=False))
            )
        early, late = np.abs(response[: length // 2]).sum(), np.abs(response[length // 2 :]).sum()
        if not len(ar):
            return np.array([1.0, *ma])
        if length >= 4 * len(ar) and late <= 1e-9 * early:
            return np.convolve([*response, 0.0], [1.0, *ma])
        if length >= 2**24 or not math.isfinite(late):
            raise ValueError("ar is not stationary")
        length *= 2


def _fractional_covariance(d: float, lags: int) -> Doubles:
    k = np.arange(1, lags)
    return np.cumprod([math.gamma(1 - 2 * d) / math.gamma(1 - d) ** 2, *((k - 1 + d) / (k - d))])


def farima_autocovariance(
    lags: int, d: float, ar: Sequence[float] = (), ma: Sequence[float] = ()
) -> Doubles:
    """Return the autocovariance at lags 0 to `lags` - 1, for innovations of unit variance.

    See Also
    --------
    fgnfast.farima : Paths of this process.

    References
    ----------
    Hosking (1981).

    Examples
    --------
    >>> import fgnfast
    >>> fgnfast.reference.farima_autocovariance(3, 0.3).round(2).tolist()
    [1.32, 0.56, 0.43]
    """
    response = _response(ar, ma)
    reach = response.size - 1
    plain = _fractional_covariance(d, lags + reach)[np.abs(np.arange(-reach, lags + reach))]
    return np.convolve(plain, np.correlate(response, response, "full"), "valid")


def farima(
    n: int,
    d: float,
    *,
    ar: Sequence[float] = (),
    ma: Sequence[float] = (),
    mean: float = 0.0,
    std: float = 1.0,
    paths: int | None = None,
    first: int = 0,
    rng: Seed = None,
) -> Doubles:
    """See `fgnfast.farima`.

    See Also
    --------
    fgnfast.farima : The fast twin.

    References
    ----------
    Hosking (1981).

    Examples
    --------
    >>> import fgnfast
    >>> fgnfast.reference.farima(3, 0.3, rng=1).round(2).tolist()
    [-0.95, -0.25, 0.07]
    """
    response, seed = _response(ar, ma), checks.key(rng)
    length = n + response.size - 1
    power = circulant_eigenvalues(_fractional_covariance(d, good_length(2 * (length - 1)) // 2 + 1))
    scale = std / math.sqrt(farima_autocovariance(1, d, ar, ma)[0])
    rows = np.empty((1 if paths is None else paths, n))
    for row in range(len(rows)):
        plain = periodic_path(np.maximum(power, 0), seed, first + row)[:length]
        rows[row] = mean + scale * np.convolve(plain, response, "valid")
    return rows[0] if paths is None else rows


def hosking(
    innovations: ArrayLike, d: float, *, ar: Sequence[float] = (), ma: Sequence[float] = ()
) -> Doubles:
    """Return FARIMA of unit variance by Hosking's recursion, in O(n**2) steps.

    Each value is its best prediction from all earlier ones, plus one of the standard normal
    `innovations`, which have time along their last axis.

    See Also
    --------
    fgnfast.farima : The same process, fast.

    References
    ----------
    Hosking (1984).

    Examples
    --------
    >>> import fgnfast
    >>> fgnfast.reference.hosking([1.0, 0.0, 0.0], 0.3).round(2).tolist()
    [1.0, 0.43, 0.33]
    """
    x = np.array(innovations, dtype=np.float64)
    correlation = farima_autocovariance(x.shape[-1], d, ar, ma)
    correlation /= correlation[0]
    weights, variance = np.empty(0), 1.0  # of the values from the earliest to the latest
    for t in range(1, x.shape[-1]):
        partial = (correlation[t] - weights @ correlation[1:t]) / variance
        weights = np.concatenate([[partial], weights - partial * weights[::-1]])
        variance *= 1 - partial**2
        x[..., t] = x[..., :t] @ weights + math.sqrt(variance) * x[..., t]
    return x


def farima_whittle(
    x: ArrayLike, order: tuple[int, int] = (0, 0), *, kind: Kind = "noise"
) -> FarimaEstimate:
    """See ``fgnfast.whittle(model="farima")``. For one series whose best fit is inside the bounds.

    All parameters are improved together from 0, by regressing I / f on the derivatives of log f.

    See Also
    --------
    fgnfast.whittle : The fast twin.

    References
    ----------
    Fox and Taqqu (1986).

    Examples
    --------
    >>> import fgnfast
    >>> round(fgnfast.reference.farima_whittle(fgnfast.farima(1024, 0.3, rng=1)).d, 2)
    0.31
    """
    noise = one_series(x, kind)
    frequency, power = periodogram(noise)
    z, p = np.exp(1j * frequency), order[0]

    def log_density(theta: Doubles) -> Doubles:
        ratio = np.polyval([*theta[:p:-1], 1], z) / np.polyval([*-theta[p:0:-1], 1], z)
        logs: Doubles = 2 * np.log(np.abs(ratio)) - 2 * theta[0] * np.log(2 * np.sin(frequency / 2))
        return logs

    theta = np.zeros(1 + sum(order))
    for _ in range(2000):
        scores = (
            np.array(
                [log_density(theta + h) - log_density(theta - h) for h in 1e-6 * np.eye(theta.size)]
            )
            / 2e-6
        )
        scores -= scores.mean(axis=1, keepdims=True)
        ratio = power / np.exp(log_density(theta))
        step = np.linalg.lstsq(scores.T, ratio / ratio.mean(), rcond=1e-6)[0]
        theta += step / max(2, 20 * np.abs(step).max())
        if np.abs(step).max() < 1e-9:
            break
    else:
        raise ValueError("the fit did not settle")
    errors = np.sqrt(np.diag(np.linalg.inv(scores @ scores.T)))
    d, ar, ma = float(theta[0]), theta[1 : p + 1], theta[p + 1 :]
    std = math.sqrt(ratio.mean() * farima_autocovariance(1, d, list(ar), list(ma))[0])
    return FarimaEstimate(
        d + 0.5,
        float(errors[0]),
        std,
        noise.size,
        False,
        d,
        ar,
        ma,
        errors[1 : p + 1],
        errors[p + 1 :],
    )
