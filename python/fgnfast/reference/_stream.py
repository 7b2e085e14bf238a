"""The causal filter, one sample at a time. docs/seeds.md specifies it."""

from __future__ import annotations

import math

import numpy as np

from .._input import checks
from .._types import Doubles, Seed
from ._random import gaussians
from ._spectrum import autocovariance

_MODES, _STEP, _LONGEST_FACTORED = 48, 0.7, 256


def _exponentials(hurst: float) -> tuple[Doubles, Doubles]:
    """Shares and decays such that r(k) = sum of share (1 - decay)**(k - 1)."""
    x = 24 * np.exp(-_STEP * np.arange(_MODES))

    def tail(start: float, power: float) -> float:
        return float(start**power / -math.expm1(-_STEP * abs(power)))

    decay = -np.expm1(-x)
    share = x ** (-2 * hurst) * decay**2
    share[0], decay[0] = tail(x[0], -2 * hurst), 1
    share[-1] = tail(x[-1], 2 - 2 * hurst)
    decay[-1] = (
        share[-1] / tail(x[-1], 1 - 2 * hurst)
        if hurst < 0.5
        else tail(x[-1], 3 - 2 * hurst) / share[-1]
    )
    return share * _STEP * hurst * (2 * hurst - 1) / math.gamma(2 - 2 * hurst), decay


def _zeros(hurst: float, share: Doubles, decay: Doubles) -> Doubles:
    """Of the spectrum, as distances from 1. Each lies between a pole and its neighbour."""
    near = decay.copy()
    far = np.append(2, decay[:-1]) if hurst > 0.5 else np.append(decay[1:], 0)
    for _ in range(120):
        at = ((near + far) / 2)[:, np.newaxis]
        with np.errstate(divide="ignore", invalid="ignore"):  # a zero may sit on its pole
            terms = share / ((decay - at) * (decay + at - decay * at))
            if hurst > 0.5:
                density = 1 + np.sum(terms * (2 * decay * (1 - at) + at**2), axis=1)
            else:
                density = np.sum(terms * (2 - decay) / decay, axis=1)
        near, far = np.where(density < 0, at[:, 0], near), np.where(density < 0, far, at[:, 0])
    if hurst < 0.5:
        near[-1] = 0
    return near


def white_noise(seed: int, path: int, first_draw: int, count: int) -> Doubles:
    draws = gaussians(
        seed, path, np.uint64(first_draw) + np.arange((count + 1) // 2, dtype=np.uint64)
    )
    return math.sqrt(2) * draws.view(np.float64)[:count]


class _Filter:
    """Its state starts as the 48 Gaussians of `past` make it."""

    def __init__(self, hurst: float, past: Doubles) -> None:
        share, self.decay = _exponentials(checks.fraction(hurst, "hurst"))
        zeros = self.decay if hurst == 0.5 else _zeros(hurst, share, self.decay)
        own = self.decay[:, np.newaxis]
        self.weight = np.prod((zeros - own) / (self.decay - own + np.eye(_MODES)), axis=1)
        covariance = 1 / (own + self.decay - own * self.decay)
        self.gain = 1 / math.sqrt(1 + self.weight @ covariance @ self.weight)
        # The covariance is too near singular to factor numerically, but a Cauchy matrix has a
        # closed form for its Cholesky factor.
        ratios = np.c_[np.ones(_MODES), ((self.decay - own) * covariance)[:, :-1]]
        factor = np.cumprod(ratios, axis=1) * covariance / np.sqrt(np.diag(covariance))
        self.state = factor @ past

    def _run(self, noise: Doubles) -> Doubles:
        values = np.empty(len(noise))
        for t, shock in enumerate(noise):
            values[t] = self.gain * (shock + self.weight @ self.state)
            self.state += shock - self.decay * self.state
        return values


def causal_path(n: int, hurst: float, seed: int, path: int) -> Doubles:
    noise = white_noise(seed, path, 0, n)
    if n > _LONGEST_FACTORED:
        return _Filter(hurst, white_noise(seed, path, 2**63, _MODES))._run(noise)
    lags = abs(np.arange(n)[:, np.newaxis] - np.arange(n))
    values: Doubles = np.linalg.cholesky(autocovariance(np.arange(n), hurst)[lags]) @ noise
    return values


class Stream(_Filter):
    """See `fgnfast.Stream`."""

    def __init__(
        self, hurst: float, *, mean: float = 0.0, std: float = 1.0, rng: Seed = None
    ) -> None:
        self.mean, self.std, self.seed, self.position = mean, std, checks.key(rng), 0
        super().__init__(hurst, white_noise(self.seed, 2**63 + 1, 0, _MODES))

    def read(self, n: int) -> Doubles:
        """Return the next `n` values."""
        draw, skipped = divmod(self.position, 2)
        self.position += n
        noise = white_noise(self.seed, 2**63, draw, skipped + n)[skipped:]
        return self.mean + self.std * self._run(noise)
