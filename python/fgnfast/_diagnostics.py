"""Tests of whether a series is fGn (or FARIMA)."""

from __future__ import annotations

import dataclasses
import functools
import math

import numpy as np
from numpy.typing import ArrayLike

from . import _arrays, _backend, _fitting
from ._estimation import whittle
from ._models import Process
from ._results import Estimate, Result
from ._spectrum import periodogram
from ._types import Doubles, Kind, Model

_SIMULATIONS = 999
_SIMULATION_SEED = 0x9E3779B97F4A7C15  # any value that users are unlikely to pick for their data
_MOST_SIMULATED_POINTS = 32768


@dataclasses.dataclass(frozen=True, eq=False)
class FitTest(Result):
    """The outcome of a test.

    Attributes
    ----------
    statistic : float
        As the test defines it.
    pvalue : float
        The chance of a statistic as extreme if the model is right. Small values reject it.
    """

    statistic: float
    pvalue: float


@dataclasses.dataclass(frozen=True, eq=False)
class StationarityTest(FitTest):
    """A `FitTest` with the estimates of the `first` and `second` half."""

    first: Estimate
    second: Estimate


def beran_test(
    x: ArrayLike, *, kind: Kind = "noise", model: Model = "fgn", order: tuple[int, int] = (0, 0)
) -> FitTest:
    """Test whether the spectrum has the model's shape (Beran 1992).

    Short-range dependence, a period or a strong trend make it fail.

    Parameters
    ----------
    x : array_like
        One series of at least 16 points.
    kind, model, order
        As in `whittle`, which fits the model.

    Returns
    -------
    FitTest
        The statistic z is about standard normal, and large values reject. The p-value allows for
        its skew.
    """
    noise = _arrays.one_series(x, kind)
    estimate = whittle(x, kind=kind, model=model, order=order)
    return beran_from(*fitted_periodogram(noise, Process.of(estimate))[1:])


def normality_test(
    x: ArrayLike,
    *,
    kind: Kind = "noise",
    calibrated: bool = True,
    model: Model = "fgn",
    order: tuple[int, int] = (0, 0),
) -> FitTest:
    """Test whether the values are normally distributed (Anderson-Darling).

    Parameters
    ----------
    x : array_like
        One series of at least 16 points.
    calibrated : bool
        If true, the p-value is the rank among 999 exact paths of the fitted model, and is the
        same on every call. A series of more than 32,768 points is thinned to at most that many
        for the comparison. If false it assumes independent values, as the paper does, and rejects
        most true fGn of high H.
    kind, model, order
        As in `whittle`, which fits the model.

    Returns
    -------
    FitTest
        The statistic is A**2 of the whole series.
    """
    noise = _arrays.one_series(x, kind)
    if calibrated:
        return normality_from(noise, Process.of(whittle(x, kind=kind, model=model, order=order)))
    _fitting.checked_order(model, order)
    statistic = _anderson_darling(noise)
    return FitTest(statistic, _independent_pvalue(statistic, noise.size))


def stationarity_test(
    x: ArrayLike, *, kind: Kind = "noise", model: Model = "fgn", order: tuple[int, int] = (0, 0)
) -> StationarityTest:
    """Test whether the two halves of a series have the same H.

    Parameters
    ----------
    x : array_like
        One series of at least 32 points.
    kind, model, order
        As in `whittle`, which fits each half.

    Returns
    -------
    StationarityTest
        The statistic is the second H minus the first, in standard errors.
    """
    noise = _arrays.one_series(x, kind, 2 * _fitting.fewest_points(model, order))
    result = stationarity_from(noise, model, order)
    halves = (result.first, result.second)
    _fitting.warn_at_bounds(
        np.array([e.hurst for e in halves]), np.array([e.at_bound for e in halves]), kind
    )
    return result


def two_sided(z: float) -> FitTest:
    return FitTest(z, math.erfc(abs(z) / math.sqrt(2)))


def unit_of(noise: Doubles) -> float:
    """A power of two near the size of the values: dividing by it keeps their squares in range."""
    return math.ldexp(1, max(-1000, math.frexp(max(noise.max(), -noise.min()))[1] - 1))


def fitted_periodogram(noise: Doubles, process: Process) -> tuple[Doubles, Doubles, Doubles]:
    """The frequencies, the periodogram over the process's variance, and the model's spectrum."""
    frequency, power = periodogram(noise / unit_of(noise))
    density = process.spectrum(frequency)
    return frequency, power / np.mean(power / density), density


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


def coarse_scales_from(
    frequency: Doubles, power: Doubles, density: Doubles, process: Process
) -> FitTest:
    """A score test of whether the lowest n**0.65 frequencies have the H of the whole fit.

    The many high frequencies decide Whittle's estimate, and Beran's test hardly sees a smooth
    misfit, so short-range dependence could otherwise pass with an H that is far out.
    """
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
    return FitTest(_anderson_darling(noise), (1 + beyond) / (1 + _SIMULATIONS))


def stationarity_from(noise: Doubles, model: Model, order: tuple[int, int]) -> StationarityTest:
    orders = _fitting.checked_order(model, order)
    halves = []
    for name, half in zip(("first", "second"), np.array_split(noise, 2), strict=True):
        try:
            halves.append(_fitting.quiet_whittle(half, orders))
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


def _anderson_darling(noise: Doubles) -> float:
    return _backend.core.anderson_darling(np.sort(noise))  # NumPy's sort is the faster one


@functools.lru_cache(maxsize=256)  # 8 KB each
def _simulated(process: Process, n: int, step: int) -> Doubles:
    covariance = process.autocorrelation(_backend.core.embedding_lags(n), step)
    return _backend.core.simulate_anderson_darling(covariance, n, _SIMULATIONS, _SIMULATION_SEED)


def _independent_pvalue(statistic: float, n: int) -> float:
    """D'Agostino and Stephens (1986), for an estimated mean and variance."""
    a = min(statistic * (1 + 0.75 / n + 2.25 / n**2), 150)  # their fit turns upwards after that
    if a < 0.2:
        return -math.expm1(-13.436 + 101.14 * a - 223.73 * a**2)
    if a < 0.34:
        return -math.expm1(-8.318 + 42.796 * a - 59.938 * a**2)
    if a < 0.6:
        return math.exp(0.9177 - 4.279 * a - 1.38 * a**2)
    return math.exp(1.2937 - 5.709 * a + 0.0186 * a**2)
