"""`analyze` by the textbook, with no rival spectra: a study, not a twin, tests its judgement."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .._types import Doubles, Kind
from ._estimation import golden_minimum
from ._spectrum import spectrum

_FAR = 6  # standard deviations
_LINE = 20  # times the fitted spectrum, which one ordinate in 500 million reaches
_MOST_CYCLES = 16


class PlainAnalysis(NamedTuple):
    kind: Kind
    hurst: float
    #: The 95% interval.
    interval: tuple[float, float]
    outliers: list[int]
    periods: list[float]


def analyze(x: ArrayLike, *, kind: Kind | None = None) -> PlainAnalysis:
    """Whittle's estimate for one series, in which NaN marks a gap, after a plain cleaning.

    It takes out far values, a line and cycles. If the spectrum is then not that of fGn, it leaves
    out the highest frequencies, half at a time. Where plain fGn fits, it agrees with
    `fgnfast.analyze`; elsewhere that knows more, and its interval is the one to trust.

    See Also
    --------
    fgnfast.analyze : The fast twin.

    References
    ----------
    Whittle (1953).

    Examples
    --------
    >>> import fgnfast
    >>> round(fgnfast.reference.analyze(fgnfast.fgn(1024, 0.7, rng=1)).hurst, 2)
    0.69
    """
    values = np.asarray(x, dtype=np.float64)
    kind = kind or _kind_of(values)
    noise = np.log(values) if kind == "price" else values.copy()
    if kind != "noise":
        noise = np.diff(noise, prepend=np.nan)
    distance = abs(noise - np.nanmedian(noise))
    outliers = np.flatnonzero(distance > _FAR * np.nanquantile(distance, 0.95) / 1.96)
    noise[outliers] = np.nan
    n = noise.size
    frequency: Doubles = 2 * np.pi * np.arange(2, (n + 1) // 2) / n
    cycles: list[float] = []
    while True:
        residuals = _without(noise, cycles)
        power = np.asarray(abs(np.fft.fft(residuals)[2 : (n + 1) // 2]) ** 2, np.float64)
        hurst, ratios = _fit(frequency, power)
        peak = int(ratios.argmax())
        around = np.median(ratios[max(0, peak - 20) : peak + 21]) / math.log(2)
        if ratios[peak] < _LINE * max(around, 1) or len(cycles) == _MOST_CYCLES:
            break
        near = frequency[peak] + 2 * np.pi / n * np.linspace(-1, 1, 201)
        cycles.append(max(near, key=lambda w: abs(residuals @ np.exp(1j * w * np.arange(n)))))
    while ratios.size >= 100 and _misfits(ratios):
        frequency, power = frequency[: ratios.size // 2], power[: ratios.size // 2]
        hurst, ratios = _fit(frequency, power)
    slopes = np.log(spectrum(frequency, hurst + 1e-4) / spectrum(frequency, hurst)) / 1e-4
    reach = 1.96 / math.sqrt(slopes.var() * slopes.size * np.isfinite(noise).mean())
    interval = (max(0.0, hurst - reach), min(1.0, hurst + reach))
    return PlainAnalysis(kind, hurst, interval, outliers.tolist(), [2 * np.pi / w for w in cycles])


def _kind_of(values: Doubles) -> Kind:
    """A path's spectrum falls faster than 1/f at its lowest frequencies."""
    known = np.flatnonzero(~np.isnan(values))
    filled = np.interp(np.arange(values.size), known, values[known])
    power = abs(np.fft.rfft(_without(filled, []))[2 : 2 + int(values.size**0.6)]) ** 2
    if np.polyfit(np.log(np.arange(2, 2 + power.size)), np.log(power), 1)[0] > -1:
        return "noise"
    if filled.min() <= 0:
        return "path"
    logs = np.log(filled)
    ratio = abs(np.diff(filled)).mean() / abs(np.diff(logs)).mean()
    return "price" if math.log(ratio) > logs.mean() else "path"


def _without(noise: Doubles, cycles: list[float]) -> Doubles:
    """Less a line and waves of these frequencies, with 0 in its gaps."""
    time, known = np.arange(noise.size), ~np.isnan(noise)
    waves = [wave(w * time) for w in cycles for wave in (np.cos, np.sin)]
    design = np.column_stack([np.ones(noise.size), time / noise.size, *waves])
    fitted = design @ np.linalg.lstsq(design[known], noise[known], rcond=None)[0]
    return np.where(known, noise - fitted, 0)


def _fit(frequency: Doubles, power: Doubles) -> tuple[float, Doubles]:
    """H, and the periodogram over its fitted spectrum."""

    def deviance(hurst: float) -> float:
        density = spectrum(frequency, hurst)
        return float(np.log(np.mean(power / density)) + np.log(density).mean())

    hurst = golden_minimum(deviance, 1e-4)
    ratios = power / spectrum(frequency, hurst)
    return hurst, ratios / ratios.mean()


def _misfits(ratios: Doubles) -> bool:
    """Chi-square over ten groups, at a chance of 0.001."""
    groups = np.array_split(ratios, 10)
    return bool(sum(group.size * (group.mean() - 1) ** 2 for group in groups) > 26.1)
