"""New traffic with the measured dependence of a real trace."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from .._files import binning
from .._input import checks, limits, memory
from .._types import Integers, Seed
from ._shuffling import new_order
from ._trace import Trace, checked_trace


def like(trace: Trace, width: float, *, duration: float | None = None, rng: Seed = None) -> Trace:
    """Make new traffic that has a trace's dependence at every scale, in packets and in bytes.

    The trace's bins, each with its own packets, are put in a new order that has the same spectrum.
    Beyond the trace's length, the spectrum goes on by the power law of its H at coarse scales.

    Parameters
    ----------
    trace : Trace
        It must fill at least 32 bins.
    width : float
        Of a bin, in seconds. What happens inside a bin is copied, and all the rest is new.
    duration : float, optional
        In seconds; by default that of the trace's whole bins.
    rng : int, Generator or None
        As in `fgnfast.fgn`.

    Returns
    -------
    Trace
        Its first packet is at time 0.

    See Also
    --------
    compare : How near the result is to the trace.
    fit : A model with one H.

    References
    ----------
    Schreiber and Schmitz (1996): the reordering that keeps a spectrum.

    Examples
    --------
    >>> import fgnfast
    >>> counts = fgnfast.traffic.counts(2000, 0.8, mean=20, std=4, rng=1)
    >>> real = fgnfast.traffic.Trace(fgnfast.traffic.arrivals(counts, 0.1, rng=1))
    >>> longer = fgnfast.traffic.like(real, 0.1, duration=600, rng=2)
    >>> round(real.times[-1]), round(longer.times[-1])
    (200, 600)
    """
    return reordered(trace, width, duration, rng).trace


class Reordered(NamedTuple):
    trace: Trace
    #: The packets and the bytes in each bin of the real trace.
    counts: Integers
    volumes: Integers | None


def reordered(trace: Trace, width: float, duration: float | None, rng: Seed) -> Reordered:
    step, counts = binning.width_in_nanoseconds(width), checked_trace(trace, "trace").binned(width)
    require_bins(counts)
    bins = counts.size if duration is None else binning.bins_in(duration, step, "duration")
    memory.require(48.0 * bins * counts.mean(), f"{bins * counts.mean():.3g} packets")
    volumes = None if trace.sizes is None else binning.volumes_of(counts, trace.sizes)
    order = new_order(counts, volumes, bins, checks.key(rng))

    copied = counts[order]
    packets = np.arange(copied.sum()) + np.repeat(
        np.cumsum(counts)[order] - np.cumsum(copied), copied
    )
    times = (
        trace.times_ns[packets]
        - trace.times_ns[0]
        + np.repeat((np.arange(bins) - order) * step, copied)
    )
    times[0] = 0  # bins are counted from the first packet
    new = Trace(())._fill(times, None if trace.sizes is None else trace.sizes[packets])
    return Reordered(new, counts, volumes)


def require_bins(counts: Integers) -> None:
    if counts.size < 2 * limits.MIN_POINTS:
        raise ValueError(
            f"the trace fills {counts.size} bins, but at least {2 * limits.MIN_POINTS} are needed"
        )
    if not counts.any():
        raise ValueError("the trace holds no packets")
