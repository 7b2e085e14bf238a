"""Records like one that was analysed. Later releases must give the same values for a seed."""

from __future__ import annotations

import math

import numpy as np

from .._hermite import hermite_shares
from .._input import checks, memory
from .._synthesis import Synthesizer
from .._types import Doubles, Seed
from .spectrum_findings import Figures

# The normal scores of the core's quantiles, and the share of values below each.
_SCORES = np.arange(-64, 65) / 16
_SHARES = np.array([math.erfc(-score / math.sqrt(2)) / 2 for score in _SCORES])
_WEIGHTS = np.exp(-(_SCORES**2) / 2) / np.exp(-(_SCORES**2) / 2).sum()
# A record is a quarter of a longer cycle, so that it does not end where it starts.
_CYCLE_LENGTHS = 4


def records_like(found: Figures, kind: str, paths: int | None, n: int | None, rng: Seed) -> Doubles:
    n = found["record_length"] if n is None else checks.whole(n, "n", 1)
    count = 1 if paths is None else checks.whole(paths, "paths")
    size = _CYCLE_LENGTHS << (n - 1).bit_length()
    memory.require(8 * (count * n + 8 * size), f"{count:,} records of {n:,} points")
    white, gains = Synthesizer(size, 0.5, method="exact", rng=rng), _gains(found, kind, size)
    if len(found["record_quantiles"]):
        gains = _before_marginal(gains, found["record_quantiles"], found["uses_ranks"])
    cycles = _cycles(found["record_waves"], np.arange(-1, n, dtype=np.float64))
    cycles = cycles[1:] if kind == "noise" else np.diff(cycles)
    noise = np.empty((count, n))
    for row in noise:
        row[:] = np.fft.irfft(np.fft.rfft(white.sample()) * gains, size)[:n] + cycles
    level = found["record_level"]
    if len(found["record_quantiles"]):
        records = _with_marginal(noise, cycles, found["record_quantiles"])
    else:
        records = noise * found["record_unit"] + (level if kind == "noise" else 0)
    if kind != "noise":
        records[:, :1] = 0
        records = level + records.cumsum(axis=1)
    records = np.exp(records) if kind == "price" else records
    return records[0] if paths is None else records


def _gains(found: Figures, kind: str, size: int) -> Doubles:
    """The root of the fitted spectrum without its wander. Beyond the record, its law goes on."""
    known = np.log(found["spectrum_frequency"])
    density = np.log(np.maximum(found["spectrum_total"] - found["spectrum_wander"], 1e-300))
    wanted = np.log(2 * np.pi * np.maximum(np.arange(size // 2 + 1), 0.25) / size)
    slope = 1 - 2 * (float(found["ranges"][-3]) - (kind != "noise"))
    beyond = (0 if found["high_pass"] else slope) * np.minimum(wanted - known[0], 0)
    gains: Doubles = np.exp((np.interp(wanted, known, density) + beyond) / 2)
    return gains


def _before_marginal(gains: Doubles, quantiles: Doubles, uses_ranks: bool) -> Doubles:
    """Bending or tying normal values weakens their correlations, so these must start stronger."""
    measured = quantiles
    if uses_ranks:
        _, tie = np.unique(quantiles, return_inverse=True)
        measured = (np.bincount(tie, _SCORES * _WEIGHTS) / np.bincount(tie, _WEIGHTS))[tie]
    degrees, shares = (
        np.arange(1, 9),
        hermite_shares(measured / (np.ptp(measured) or 1), _SCORES, 8),
    )
    before = np.linspace(-1, 1, 2001)
    rest = max(1 - shares.sum(), 0) * np.maximum(before, 0) ** 25  # the higher degrees
    after = np.maximum.accumulate(before[:, None] ** degrees @ shares + rest)
    covariance = np.fft.irfft(gains**2)
    power = np.fft.rfft(np.interp(covariance / covariance[0], after / after[-1], before)).real
    stronger: Doubles = np.sqrt(np.maximum(power, 0) * covariance[0] / np.maximum(power, 0).mean())
    return stronger


def _cycles(waves: Doubles, times: Doubles) -> Doubles:
    total = np.zeros(len(times))
    for turns, cosine, sine in np.reshape(waves, (-1, 3)):
        angle = 2 * np.pi * turns * times
        total += cosine * np.cos(angle) + sine * np.sin(angle)
    return total


def _with_marginal(noise: Doubles, cycles: Doubles, quantiles: Doubles) -> Doubles:
    """Each value of unit noise plus cycles becomes the record's own of the same rank."""
    levels = np.quantile(cycles, (np.arange(256) + 0.5) / 256)
    grid = np.linspace(levels[0] - 4, levels[-1] + 4, 1025)
    shares = np.interp(grid[:, None] - levels, _SCORES, _SHARES).mean(axis=1)
    values: Doubles = np.interp(np.interp(noise, grid, shares), _SHARES, quantiles)
    return values.round() if np.all(quantiles == quantiles.round()) else values
