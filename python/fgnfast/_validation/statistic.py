"""The statistics behind the tests of fit, and their p-values, for series that are checked already."""

from __future__ import annotations

import dataclasses
import functools
import math

import numpy as np

from .. import _backend
from .._estimation import fitting
from .._estimation.results import Estimate
from .._types import Doubles, Model
from .process import Process
from .results import FitTest, StationarityTest

_SIMULATIONS = 999
_SIMULATION_SEED = 0x9E3779B97F4A7C15  # any value that users are unlikely to pick for their data
_MOST_SIMULATED_POINTS = 32768


def two_sided(z: float) -> FitTest:
    return FitTest(z, math.erfc(abs(z) / math.sqrt(2)))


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
        density = process.spectrum(frequency)
        return cls(estimate, process, frequency, power / np.mean(power / density), density)


def beran_from(power: Doubles, density: Doubles) -> FitTest:
    # z is a shifted Greenwood statistic. A lognormal with its exact first three moments gives the
    # p-value, where a normal would be too quick to reject short series.
    z, m = _backend.core.beran_statistic(power, density), power.size
    variance = 4 * (m - 1) / ((m + 1) ** 2 * (m + 2) * (m + 3))
    skew = 4 * (5 * m - 7) / ((m + 1) * (m + 4) * (m + 5) * math.sqrt(variance))
    standard = ((2 + 2 * z / math.sqrt(m)) / m - 2 / (m + 1)) / math.sqrt(variance)
    spread = 2 * math.sinh(math.asinh(skew / 2) / 3)  # the root of s^3 + 3 s = skew
    if 1 + spread * standard <= 0:
        return FitTest(z, 1.0)
    sigma = math.sqrt(math.log1p(spread**2))
    return FitTest(
        z, math.erfc((math.log1p(spread * standard) / sigma + sigma / 2) / math.sqrt(2)) / 2
    )


def coarse_scales_from(fit: SpectralFit) -> FitTest:
    """A score test of whether the lowest n**0.65 frequencies have the H of the whole fit.

    The many high frequencies decide Whittle's estimate, and Beran's test hardly sees a smooth
    misfit, so short-range dependence could otherwise pass with an H that is far out.
    """
    frequency, power, density, process = fit.frequency, fit.power, fit.density, fit.process
    lowest = int((2 * frequency.size) ** 0.65)
    steeper = np.maximum(0, np.log(frequency[lowest] / frequency))
    # What the fit has used up is taken out: the level, and H itself.
    nearby = dataclasses.replace(
        process, hurst=process.hurst + (1e-4 if process.hurst < 0.5 else -1e-4)
    )
    score = np.log(nearby.spectrum(frequency) / density)
    score -= score.mean()
    steeper -= steeper.mean() + score * (score @ steeper) / (score @ score)
    return two_sided(float(steeper @ (power / density)) / math.sqrt(steeper @ steeper))


def normality_from(noise: Doubles, process: Process) -> FitTest:
    step = -(-noise.size // _MOST_SIMULATED_POINTS)
    thinned = np.ascontiguousarray(noise[::step])
    # H is rounded far inside its standard error, so that similar series share their simulations.
    hurst = min(0.998, max(0.002, round(process.hurst * 500) / 500))
    simulated = _simulated(dataclasses.replace(process, hurst=hurst), thinned.size, step)
    varies = thinned.min() < thinned.max()
    observed = _backend.core.gridded_anderson_darling(thinned) if varies else math.inf
    beyond = int(np.count_nonzero(simulated >= observed))
    return FitTest(anderson_darling(noise), (1 + beyond) / (1 + _SIMULATIONS))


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
def _simulated(process: Process, n: int, step: int) -> Doubles:
    covariance = process.autocorrelation(_backend.core.embedding_lags(n), step)
    return _backend.core.simulate_anderson_darling(covariance, n, _SIMULATIONS, _SIMULATION_SEED)


def independent_pvalue(statistic: float, n: int) -> float:
    """D'Agostino and Stephens (1986), for an estimated mean and variance."""
    a = min(statistic * (1 + 0.75 / n + 2.25 / n**2), 150)  # their fit turns upwards after that
    if a < 0.2:
        return -math.expm1(-13.436 + 101.14 * a - 223.73 * a**2)
    if a < 0.34:
        return -math.expm1(-8.318 + 42.796 * a - 59.938 * a**2)
    if a < 0.6:
        return math.exp(0.9177 - 4.279 * a - 1.38 * a**2)
    return math.exp(1.2937 - 5.709 * a + 0.0186 * a**2)
