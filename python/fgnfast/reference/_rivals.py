"""The other generators of the paper's section 2. Each gives noise that only approximates fGn."""

from __future__ import annotations

import math

import numpy as np

from .._input import checks
from .._types import Doubles, Seed
from ._other_estimators import HIGH_PASS, LOW_PASS


def midpoint_displacement(n: int, hurst: float, *, rng: Seed = None) -> Doubles:
    """Return the steps of a path whose midpoints are displaced, level by level, independently.

    See Also
    --------
    fgnfast.fgn : True fGn, fast.

    References
    ----------
    Paxson (1997): section 2.

    Examples
    --------
    >>> import fgnfast
    >>> fgnfast.reference.midpoint_displacement(1000, 0.8, rng=1).shape
    (1000,)
    """
    n, generator = _prepared(n, hurst, rng)
    levels = (n - 1).bit_length()
    steps = generator.normal(0, 2 ** (levels * hurst), 1)
    for level in reversed(range(levels)):
        shift = generator.normal(
            0, 2 ** (level * hurst) * math.sqrt(1 - 4 ** (hurst - 1)), steps.size
        )
        steps = np.column_stack([steps / 2 + shift, steps / 2 - shift]).ravel()
    return steps[:n]


def wavelet_synthesis(n: int, hurst: float, *, rng: Seed = None) -> Doubles:
    """Return the steps of a path with independent wavelet coefficients of fBm's variances.

    See Also
    --------
    fgnfast.fgn : True fGn, fast.

    References
    ----------
    Flandrin (1992).

    Examples
    --------
    >>> import fgnfast
    >>> fgnfast.reference.wavelet_synthesis(1000, 0.8, rng=1).shape
    (1000,)
    """
    n, generator = _prepared(n, hurst, rng)
    path = np.zeros(1)
    for octave in range(max(2, (n - 1).bit_length()), 0, -1):
        details = generator.normal(0, 2 ** (octave * (hurst + 0.5)), path.size)
        finer = np.zeros(2 * path.size)
        for tap, (low, high) in enumerate(zip(LOW_PASS, HIGH_PASS, strict=True)):
            finer[(2 * np.arange(path.size) + tap) % finer.size] += low * path + high * details
        path = finer
    steps: Doubles = path - np.roll(path, 1)
    steps /= steps.std()
    return steps[:n]


def on_off_sources(n: int, hurst: float, *, sources: int = 100, rng: Seed = None) -> Doubles:
    """Return how many sources are on, when on and off periods are Pareto. For H above 0.5.

    See Also
    --------
    fgnfast.fgn : True fGn, fast.

    References
    ----------
    Paxson (1997): section 2.

    Examples
    --------
    >>> import fgnfast
    >>> fgnfast.reference.on_off_sources(1000, 0.8, rng=1).shape
    (1000,)
    """
    n, generator = _prepared(n, hurst, rng, 0.5)
    total = np.zeros(n)
    for _ in range(sources):
        # Periods last at least one step, so n of them are enough.
        periods = np.append(_time_left(hurst, 1, generator), 1 + generator.pareto(3 - 2 * hurst, n))
        total += (np.searchsorted(np.cumsum(periods), np.arange(n)) + generator.integers(2)) % 2
    return total


def infinite_server_queue(n: int, hurst: float, *, rate: float = 20.0, rng: Seed = None) -> Doubles:
    """Return the customers in an M/G/infinity queue with Pareto service. For H above 0.5.

    See Also
    --------
    fgnfast.fgn : True fGn, fast.

    References
    ----------
    Paxson (1997): section 2.

    Examples
    --------
    >>> import fgnfast
    >>> fgnfast.reference.infinite_server_queue(1000, 0.8, rng=1).shape
    (1000,)
    """
    n, generator = _prepared(n, hurst, rng, 0.5)
    shape = 3 - 2 * hurst
    present = _time_left(hurst, generator.poisson(rate * shape / (shape - 1)), generator)
    arrivals = np.sort(generator.uniform(0, n, generator.poisson(rate * n)))
    departures = np.sort(np.append(present, arrivals + 1 + generator.pareto(shape, arrivals.size)))
    time = np.arange(n)
    return (
        present.size + np.searchsorted(arrivals, time) - np.searchsorted(departures, time)
    ).astype(np.float64)


def _time_left(hurst: float, count: int, generator: np.random.Generator) -> Doubles:
    """Of Pareto periods that are under way at time 0, which makes the process stationary."""
    shape, u = 3 - 2 * hurst, 1 - generator.random(count)
    with np.errstate(over="ignore"):
        return np.where(
            u < 1 / shape, (shape * u) ** (-1 / (shape - 1)), (1 - u) * shape / (shape - 1)
        )


def _prepared(
    n: int, hurst: float, rng: Seed, lowest: float = 0
) -> tuple[int, np.random.Generator]:
    if checks.fraction(hurst, "hurst") <= lowest:
        raise ValueError(f"hurst must be above {lowest} for this generator, got {hurst}")
    return checks.whole(n, "n", 1), np.random.default_rng(rng)
