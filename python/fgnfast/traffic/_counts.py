"""Whole, non-negative arrivals a bin, with long-range dependence."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any, Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from .. import _backend
from .._fitting import Method, fit
from .._hermite import hermite_shares
from .._input import checks, limits, memory
from .._input.batch import read
from .._synthesis.paths import fgn
from .._synthesis.second_order import spectrum
from .._types import Doubles, Integers, Seed
from .._warnings import DataWarning, warn
from .._wording import option
from . import _marginals, _shared

Marginal: TypeAlias = Literal["normal", "lognormal", "empirical"]
MARGINALS = ("normal", "lognormal", "empirical")


def counts(
    n: int,
    hurst: float,
    *,
    mean: float | None = None,
    std: float | None = None,
    marginal: Marginal | None = None,
    sample: ArrayLike | None = None,
    compensate: bool = True,
    rng: Seed = None,
) -> Integers:
    """Synthesise arrivals a bin: a rising function of fGn made by Paxson's method.

    `mean`, `std` and `hurst` are what a trace of this length shows on average, with rounding,
    clipping and the variance that the method loses at high H all allowed for.

    Parameters
    ----------
    n : int
        Bins.
    hurst : float
        Strictly between 0 and 1.
    mean, std : float
        Of the counts, for the marginals "normal" and "lognormal".
    marginal : {"normal", "lognormal", "empirical"}, optional
        The distribution of the counts: fGn scaled, its exponential, or that of `sample`.
        By default "normal", unless `sample` is given.
    sample : array_like, optional
        Measured counts.
    compensate : bool
        A non-linear marginal pulls Whittle's estimate towards 0.5. If true, the fGn underneath
        gets the H that makes up for it; that H is the one that shows at very coarse scales.
    rng : int, Generator or None
        As in `fgnfast.fgn`.

    Returns
    -------
    ndarray of int64

    Warns
    -----
    DataWarning
        If "normal" is clipped at zero in more than 0.1% of bins, or whole numbers cannot have
        this `std` or `hurst`.

    See Also
    --------
    arrivals : Turns counts into times.
    fit : Takes the parameters from measured counts.

    References
    ----------
    Paxson (1997): section 6.

    Examples
    --------
    >>> import fgnfast
    >>> counts = fgnfast.traffic.counts(8192, 0.8, mean=100, std=20, rng=1)
    >>> print(round(counts.mean()), round(counts.std()), round(fgnfast.whittle(counts).hurst, 1))
    100 20 0.8
    """
    n, hurst = checks.whole(n, "n", 1), checks.fraction(hurst, "hurst")
    memory.require(56 * n, f"{n:.3g} bins" if n < 2**99 else "so many bins")
    transform = checked_marginal(marginal, mean, std, sample)
    length = _backend.core.good_length(n)
    inner = _compensated(transform, hurst, min(max(length, 64), 2**16)) if compensate else hurst
    z = fgn(n, inner, std=1 / math.sqrt(_paxson_spectrum(inner, length)[1]), rng=rng)
    return transform(z.astype(np.float64, copy=False))


def checked_marginal(
    marginal: Any, mean: Any, std: Any, sample: Any
) -> _marginals.Rounded | _marginals.Empirical:
    default = "normal" if sample is None else "empirical"
    name = MARGINALS[
        checks.choice(default if marginal is None else marginal, "marginal", MARGINALS)
    ]
    if name == "empirical":
        if sample is None or mean is not None or std is not None:
            raise ValueError('marginal "empirical" needs sample, which gives the mean and std')
        values = _shared.whole_amounts(sample, "sample")
        if not values.size:
            raise ValueError("sample is empty")
        return _marginals.Empirical(values)
    if sample is not None or mean is None or std is None:
        raise ValueError(f'marginal "{name}" needs mean and std, and no sample')
    mean, std = checks.positive(mean, "mean"), checks.not_negative(std, "std")
    if mean < 1e-9 or max(mean, std) > 1e12:
        raise ValueError(
            f"mean must be from 1e-9 to 1e12, and std at most 1e12, got {mean} and {std}"
        )
    transform = _marginals.rounded(name == "lognormal", mean, std)
    reached = math.sqrt(max(0, transform.moments()[1]))
    if abs(reached - std) > 0.01 * std + 1e-4:
        warn(
            f"{name} whole numbers with mean {mean:g} cannot have std {std:g}: it is {reached:.3g}",
            DataWarning,
        )
    clipped = (
        0
        if transform.logarithmic
        else _marginals.tail(np.array((transform.location + 0.5) / transform.spread))
    )
    if clipped > 0.001:
        warn(
            f"{clipped:.1%} of the counts are clipped at zero, so they are not normal: "
            f"consider {option('marginal', 'lognormal')}",
            DataWarning,
        )
    return transform


def _paxson_spectrum(hurst: float, length: int) -> tuple[Doubles, float]:
    """The power at each frequency of the paper's method, and the variance of its paths."""
    power = spectrum(np.linspace(0, np.pi, length // 2 + 1), hurst)
    power[0] = 0
    return power, float(2 * power.sum() - power[-1]) / length


def _compensated(transform: Callable[[Doubles], Integers], hurst: float, length: int) -> float:
    """The H of the Gaussian noise for which Whittle's estimate of the counts tends to `hurst`."""
    scores = np.linspace(-9, 9, 2**14)
    shares = np.append(
        0, hermite_shares(transform(scores) - transform(np.zeros(1)) * 1.0, scores, 39)
    )
    if shares[1] > 0.9999:
        return hurst

    def shown(inner: float) -> float:
        power, variance = _paxson_spectrum(inner, length)
        correlation = np.polyval(shares[::-1], np.fft.irfft(power) / variance)
        correlation[0] = 1  # what the series leaves out is white
        # A series whose periodogram is exactly the counts' spectrum.
        typical = np.fft.irfft(np.sqrt(np.abs(np.fft.rfft(correlation))))
        return float(fit(Method("whittle", {}), read(typical))["hurst"])

    inner = _marginals.solve(
        lambda inner: shown(inner) - hurst, limits.MIN_HURST, limits.MAX_HURST, 14
    )
    if abs((reached := shown(inner)) - hurst) > 0.01:
        warn(
            f"counts with this marginal cannot show H = {hurst:.3g}: expect estimates near {reached:.2f}",
            DataWarning,
        )
    return inner
