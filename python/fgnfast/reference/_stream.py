"""The causal filter, one sample at a time. docs/seeds.md specifies it."""

from __future__ import annotations

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._input import checks
from .._types import Doubles, Seed
from ._random import gaussians
from ._spectrum import autocovariance

MODES, STEP, _LONGEST_FACTORED = 48, 0.7, 256


def rates(nodes: NDArray[np.integer[Any]]) -> Doubles:
    return np.asarray(24 * np.exp(-STEP * nodes), float)


def _tail(node: int, power: float) -> float:
    return float(rates(np.array(node)) ** power / -math.expm1(-STEP * abs(power)))


def slow_tail(slope: float, from_rest: bool = False) -> tuple[float, float]:
    """The last mode's share and decay, for a spectrum that goes as the frequency to `slope`."""
    last = MODES - 1
    loss = _tail(last, 2 + slope)
    mass = (
        loss / float(rates(np.array(last))) if from_rest and slope < 0 else _tail(last, 1 + slope)
    )
    return mass, mass / _tail(last, slope) if slope > 0 else loss / mass


def exponentials(hurst: float) -> tuple[Doubles, Doubles]:
    """Shares and decays such that fGn's r(k) = sum of share (1 - decay)**(k - 1)."""
    x = rates(np.arange(MODES))
    decay = -np.expm1(-x)
    share = x ** (-2 * hurst) * decay**2
    share[0], decay[0] = _tail(0, -2 * hurst), 1
    share[-1], decay[-1] = slow_tail(1 - 2 * hurst)
    return share * STEP * hurst * (2 * hurst - 1) / math.gamma(2 - 2 * hurst), decay


def _zeros(share: Doubles, decay: Doubles, fall: float) -> Doubles:
    """Of the spectrum, as distances from 1. Each lies between a pole and its neighbour."""
    is_persistent, near = share[0] > 0, decay.copy()
    far = np.append(2, decay[:-1]) if is_persistent else np.append(decay[1:], 0)
    for _ in range(120):
        at = ((near + far) / 2)[:, np.newaxis]
        with np.errstate(divide="ignore", invalid="ignore"):  # a zero may sit on its pole
            terms = share / ((decay - at) * (decay + at - decay * at))
            if is_persistent:
                density = fall + np.sum(terms * decay * ((2 + decay) * (1 - at) + at**2), axis=1)
            else:
                density = np.sum(terms * (2 - decay) / decay, axis=1)
        near, far = np.where(density < 0, at[:, 0], near), np.where(density < 0, far, at[:, 0])
    if not is_persistent:
        near[-1] = 0
    return near


def white_noise(seed: int, path: int, first_draw: int, count: int) -> Doubles:
    draws = gaussians(
        seed, path, np.uint64(first_draw) + np.arange((count + 1) // 2, dtype=np.uint64)
    )
    return math.sqrt(2) * draws.view(np.float64)[:count]


class Filter:
    """Has the covariance of these exponentials, where r(0) - r(1) is `fall`, up to a factor.

    Its state starts as the 48 Gaussians of `past` make it.
    """

    def __init__(self, share: Doubles, decay: Doubles, fall: float, past: Doubles) -> None:
        self.decay, self.gain = decay, 1.0
        zeros = _zeros(share, decay, fall) if share.any() else decay
        own = decay[:, np.newaxis]
        self.weight = np.prod((zeros - own) / (decay - own + np.eye(MODES)), axis=1)
        covariance = 1 / (own + decay - own * decay)
        self.variance = 1 + self.weight @ covariance @ self.weight
        # The covariance is too near singular to factor numerically, but a Cauchy matrix has a
        # closed form for its Cholesky factor.
        ratios = np.c_[np.ones(MODES), ((decay - own) * covariance)[:, :-1]]
        factor = np.cumprod(ratios, axis=1) * covariance / np.sqrt(np.diag(covariance))
        self.state = factor @ past

    def run(self, noise: Doubles) -> Doubles:
        """Return this white noise filtered, and move the state on."""
        values = np.empty(len(noise))
        for t, shock in enumerate(noise):
            values[t] = self.gain * (shock + self.weight @ self.state)
            self.state += shock - self.decay * self.state
        return values


class _Filter(Filter):
    """Of fGn."""

    def __init__(self, hurst: float, past: Doubles) -> None:
        share, decay = exponentials(checks.fraction(hurst, "hurst"))
        super().__init__(share, decay, 1 - share.sum(), past)
        self.gain = 1 / math.sqrt(self.variance)


def causal_path(n: int, hurst: float, seed: int, path: int) -> Doubles:
    noise = white_noise(seed, path, 0, n)
    if n > _LONGEST_FACTORED:
        return _Filter(hurst, white_noise(seed, path, 2**63, MODES)).run(noise)
    lags = abs(np.arange(n)[:, np.newaxis] - np.arange(n))
    values: Doubles = np.linalg.cholesky(autocovariance(np.arange(n), hurst)[lags]) @ noise
    return values


class Stream(_Filter):
    """See `fgnfast.Stream`.

    See Also
    --------
    fgnfast.Stream : The fast twin.

    References
    ----------
    Mandelbrot and Van Ness (1968).

    Examples
    --------
    >>> import fgnfast
    >>> fgnfast.reference.Stream(0.8, rng=1).read(3).round(2).tolist()
    [1.0, 0.63, 0.58]
    """

    def __init__(
        self, hurst: float, *, mean: float = 0.0, std: float = 1.0, rng: Seed = None
    ) -> None:
        self.mean, self.std, self.seed, self.position = mean, std, checks.key(rng), 0
        super().__init__(hurst, white_noise(self.seed, 2**63 + 1, 0, MODES))

    def read(self, n: int) -> Doubles:
        """Return the next `n` values."""
        draw, skipped = divmod(self.position, 2)
        self.position += n
        noise = white_noise(self.seed, 2**63, draw, skipped + n)[skipped:]
        return self.mean + self.std * self.run(noise)
