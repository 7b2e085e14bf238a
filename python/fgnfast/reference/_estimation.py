"""Estimators, each summed over every frequency or point, with no shortcut."""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from .._input import arrays, checks, limits
from .._input.batch import read
from .._input.digits import centred
from .._results import Estimate
from .._types import Approximation, Doubles, Kind
from ._spectrum import spectrum

LOWEST, HIGHEST = limits.MIN_HURST, limits.MAX_HURST


def as_noise(x: ArrayLike, kind: Kind, axis: int | None = None) -> Doubles:
    """With time along the last axis: the values, their steps, or the steps of their logarithms."""
    values = read(x, axis).values
    if not checks.kind(kind):
        return centred(values)[0]
    if kind == "price" and np.any(values <= 0):
        raise ValueError("prices must be positive")
    return np.diff(np.log(arrays.doubles(values, "x")) if kind == "price" else centred(values)[0])


def one_series(x: ArrayLike, kind: Kind, minimum: int = limits.MIN_POINTS) -> Doubles:
    noise = as_noise(x, kind)
    if noise.ndim > 1 or noise.size < minimum:
        raise ValueError(f"x must be one series of at least {minimum} values of noise")
    arrays.require_finite(noise, "x")
    if noise.min() == noise.max():
        raise ValueError("x is constant, so it has no Hurst parameter")
    return noise


def periodogram(x: ArrayLike, *, kind: Kind = "noise") -> tuple[Doubles, Doubles]:
    """See `fgnfast.periodogram`.

    See Also
    --------
    fgnfast.periodogram : The fast twin.

    References
    ----------
    Paxson (1997): section 3.

    Examples
    --------
    >>> import fgnfast
    >>> fgnfast.reference.periodogram([1, 3, 2, 5, 4])[1].round(2).tolist()
    [2.72, 2.28]
    """
    noise = one_series(x, kind, limits.MIN_PERIODOGRAM_POINTS)
    j = np.arange(1, (noise.size - 1) // 2 + 1)
    return 2 * np.pi * j / noise.size, np.abs(np.fft.fft(noise - noise.mean())[j]) ** 2 / noise.size


def golden_minimum(objective: Callable[[float], float], tol: float) -> float:
    """The best H by golden-section search, which shares nothing with the core's Brent."""
    shrink = (math.sqrt(5) - 1) / 2
    near, far = LOWEST, HIGHEST
    best = near + shrink * (far - near)
    least = objective(best)
    while abs(far - near) > max(tol, 1e-14):
        other = far + shrink * (near - far)
        value = objective(other)
        if value < least:
            far, best, least = best, other, value
        else:
            near, far = far, other
    for bound in {LOWEST, HIGHEST} & {near, far}:
        if objective(bound) <= least:
            return bound
    return best


def for_each_series(
    fit: Callable[[Doubles], tuple[float, float, float]], x: ArrayLike, kind: Kind, axis: int
) -> Estimate:
    """Apply `fit`, which gives H, its standard error and the variance, to series of size 1."""
    noise = as_noise(x, kind, axis)

    def fit_scaled(row: Doubles) -> tuple[float, float, float]:
        moved = one_series(row, "noise") - row[0]
        unit = float(np.abs(moved).max())
        hurst, stderr, variance = fit(moved / unit)
        return hurst, stderr, unit * math.sqrt(variance)

    table = np.moveaxis(np.apply_along_axis(fit_scaled, -1, noise), -1, 0)
    hurst, stderr, std = table.tolist() if noise.ndim == 1 else table
    return Estimate(hurst, stderr, std, noise.shape[-1], (hurst <= LOWEST) | (hurst >= HIGHEST))


def whittle_fit(
    power: Doubles, density: Callable[[float], Doubles], tol: float
) -> tuple[float, float, float]:
    """H, its standard error and the scale that fit `density(H)` to a periodogram."""

    def objective(hurst: float) -> float:
        f = density(hurst)
        return math.log(np.mean(power / f)) + float(np.mean(np.log(f)))

    hurst = golden_minimum(objective, tol)
    step = 1e-6
    score = np.log(density(hurst + step) / density(hurst - step)) / (2 * step)
    return hurst, 1 / math.sqrt(score.size * score.var()), float(np.mean(power / density(hurst)))


def whittle(
    x: ArrayLike,
    *,
    kind: Kind = "noise",
    approximation: Approximation = "exact",
    axis: int = -1,
    tol: float = limits.DEFAULT_TOLERANCE,
) -> Estimate:
    """See `fgnfast.whittle`.

    See Also
    --------
    fgnfast.whittle : The fast twin.

    References
    ----------
    Whittle (1953).

    Examples
    --------
    >>> import fgnfast
    >>> round(fgnfast.reference.whittle(fgnfast.fgn(1024, 0.7, rng=1)).hurst, 2)
    0.69
    """

    def fit(noise: Doubles) -> tuple[float, float, float]:
        frequency, power = periodogram(noise)
        return whittle_fit(
            power, lambda hurst: spectrum(frequency, hurst, approximation=approximation), tol
        )

    return for_each_series(fit, x, kind, axis)
