"""The core's tests of fit, for series that are checked already."""

from __future__ import annotations

import dataclasses
import functools
import math
from typing import NamedTuple

import numpy as np

from .. import _backend
from .._estimation import fitting
from .._estimation.results import Estimate, FarimaEstimate
from .._types import Doubles, Model
from .results import FitTest, StationarityTest


class Process(NamedTuple):
    """A fitted model: fGn if `arma` is None."""

    hurst: float
    arma: tuple[tuple[float, ...], tuple[float, ...]] | None = None

    @classmethod
    def of(cls, estimate: Estimate) -> Process:
        if isinstance(estimate, FarimaEstimate):
            return cls(estimate.hurst, (tuple(estimate.ar.tolist()), tuple(estimate.ma.tolist())))
        return cls(estimate.hurst)


def two_sided(z: float) -> FitTest:
    return FitTest(z, _backend.core.two_sided_pvalue(z))


def unit_of(noise: Doubles) -> float:
    """A power of two near the size of the values: dividing by it keeps their squares in range."""
    return math.ldexp(1, max(-1000, math.frexp(max(noise.max(), -noise.min()))[1] - 1))


@dataclasses.dataclass(frozen=True)
class SpectralFit:
    """A fitted model beside the periodogram that it was fitted to."""

    estimate: Estimate
    process: Process
    frequency: Doubles
    #: The periodogram, over the process's variance.
    power: Doubles
    density: Doubles

    @classmethod
    def of(cls, noise: Doubles, orders: tuple[int, int] | None) -> SpectralFit:
        """One transform serves both the estimate and the tests."""
        power = np.empty((noise.size - 1) // 2)
        estimate = fitting.quiet_whittle(noise, orders, power)
        return cls.beside(estimate, power)

    @classmethod
    def beside(cls, estimate: Estimate, power: Doubles) -> SpectralFit:
        process = Process.of(estimate)
        frequency = np.arange(1.0, power.size + 1) * (2 * np.pi / estimate.n)
        density = _backend.core.fitted_spectrum(process, estimate.n)
        return cls(estimate, process, frequency, power / np.mean(power / density), density)


def beran_from(power: Doubles, density: Doubles) -> FitTest:
    return FitTest(*_backend.core.beran_test(power, density))


def coarse_scales_from(fit: SpectralFit) -> FitTest:
    return FitTest(
        *_backend.core.coarse_scales_test(fit.process, fit.estimate.n, fit.power, fit.density)
    )


def normality_from(noise: Doubles, process: Process) -> FitTest:
    rounded = Process(_backend.core.hurst_to_simulate(process.hurst), process.arma)
    return FitTest(
        anderson_darling(noise),
        _backend.core.normality_pvalue(noise, _simulated(rounded, noise.size)),
    )


def independent_normality_from(noise: Doubles) -> FitTest:
    distance = anderson_darling(noise)
    return FitTest(distance, _backend.core.independent_normality_pvalue(distance, noise.size))


def stationarity_from(noise: Doubles, model: Model, order: tuple[int, int]) -> StationarityTest:
    orders = fitting.checked_order(model, order)
    halves = []
    for name, half in zip(("first", "second"), np.array_split(noise, 2), strict=True):
        try:
            halves.append(fitting.quiet_whittle(half, orders))
        except ValueError as error:
            raise ValueError(f"the {name} half of {error}") from None
    first, second = halves
    test = two_sided((second.hurst - first.hurst) / math.hypot(first.stderr, second.stderr))
    return StationarityTest(test.statistic, test.pvalue, first, second)


def stationarity_if_possible(
    noise: Doubles, model: Model, order: tuple[int, int]
) -> StationarityTest | None:
    """None if a half has no H at all, as when it is constant."""
    try:
        return stationarity_from(noise, model, order)
    except ValueError:
        return None


def anderson_darling(noise: Doubles) -> float:
    return _backend.core.anderson_darling(np.sort(noise))  # NumPy's sort is the faster one


@functools.lru_cache(maxsize=256)  # 8 KB each
def _simulated(process: Process, n: int) -> Doubles:
    return _backend.core.normality_simulations(process, n)
