"""The second-order properties of a fitted model, whether fGn or FARIMA."""

from __future__ import annotations

import dataclasses

import numpy as np

from .. import _backend
from .._estimation.results import Estimate, FarimaEstimate
from .._synthesis.second_order import autocovariance, spectrum
from .._types import Doubles


@dataclasses.dataclass(frozen=True)
class Process:
    """fGn if `arma` is None. Hashable, so that simulations of it can be cached."""

    hurst: float
    arma: tuple[tuple[float, ...], tuple[float, ...]] | None = None

    @classmethod
    def of(cls, estimate: Estimate) -> Process:
        if isinstance(estimate, FarimaEstimate):
            return cls(estimate.hurst, (tuple(estimate.ar.tolist()), tuple(estimate.ma.tolist())))
        return cls(estimate.hurst)

    def spectrum(self, frequency: Doubles) -> Doubles:
        """For unit variance."""
        if self.arma is None:
            return spectrum(frequency, self.hurst)
        ar, ma = self.arma
        density: Doubles = (2 * np.sin(frequency / 2)) ** (
            1 - 2 * self.hurst
        ) / self._farima_covariance(1)[0]
        z = np.exp(1j * frequency)
        density *= np.abs(np.polyval([*ma[::-1], 1], z) / np.polyval([*ar[::-1], -1], z)) ** 2
        return density

    def autocorrelation(self, count: int, step: int) -> Doubles:
        """At the lags 0, step, 2 step, ..."""
        if self.arma is None:
            return autocovariance(np.arange(count) * step, self.hurst)
        covariance = self._farima_covariance(count * step)[::step]
        correlation: Doubles = covariance / covariance[0]
        return correlation

    def _farima_covariance(self, lags: int) -> Doubles:
        ar, ma = self.arma or ((), ())
        return _backend.core.farima_autocovariance((self.hurst - 0.5, list(ar), list(ma)), lags)
