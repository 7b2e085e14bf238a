"""From counts a bin to times of arrival."""

from __future__ import annotations

import math
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from .._files import binning
from .._fitting import Method, fit
from .._input import checks, memory
from .._input.batch import read
from .._types import Doubles, Integers, Seed
from . import _shared
from ._shared import Purpose, Uniforms

PLACEMENTS = ("uniform", "even", "midpoint")


def arrivals(
    counts: ArrayLike,
    width: float,
    *,
    placement: Literal["uniform", "even", "midpoint"] = "uniform",
    hurst: float | None = None,
    start: float = 0.0,
    rng: Seed = None,
) -> Doubles:
    """Place each bin's arrivals inside it. Binning the times gives the counts back exactly.

    Parameters
    ----------
    counts : array_like
        Whole, non-negative arrivals a bin.
    width : float
        Of a bin, in seconds.
    placement : {"uniform", "even", "midpoint"}
        Independently at random; at equal gaps; or by random midpoint displacement, which carries
        the burstiness of the counts on to finer scales.
    hurst : float, optional
        For "midpoint"; by default estimated from the counts.
    start : float
        When the first bin starts.
    rng : int, Generator or None
        As in `fgnfast.fgn`.

    Returns
    -------
    ndarray
        Sorted times in seconds.

    See Also
    --------
    counts : Makes the counts.
    write_trace : Saves the times for a simulator.

    References
    ----------
    Paxson (1997): section 6.

    Examples
    --------
    >>> import fgnfast
    >>> fgnfast.traffic.arrivals([2, 0, 1], 1.0, placement="even").tolist()
    [0.25, 0.75, 2.5]
    """
    values = _shared.whole_amounts(counts, "counts")
    step, start = binning.width_in_nanoseconds(width), checks.real(start, "start")
    checks.choice(placement, "placement", PLACEMENTS)
    if hurst is not None and placement != "midpoint":
        raise ValueError('hurst applies only to placement "midpoint"')
    total = float(values.sum(dtype=np.float64))
    memory.require(64 * total, f"{total:.3g} arrivals")
    # Times keep clear of the edges, so that they bin alike as floats and as whole nanoseconds.
    end = abs(start) + values.size * width
    margin = 1e-9 + 4 * math.ulp(end) + values.size * abs(width - step / 1e9)
    if 4 * margin > width:
        raise ValueError(
            f"width is too small: times up to {end:g} s cannot be told apart in bins of {width:g} s"
        )
    key = checks.key(rng)
    if placement == "even":
        before = np.repeat(np.cumsum(values) - values, values)
        within = (np.arange(before.size) - before + 0.5) / np.repeat(values, values)
    else:
        cells = _split(values, hurst, key) if placement == "midpoint" and total else values
        per_bin = cells.size // max(1, values.size)
        cell = np.repeat(np.arange(cells.size) % max(1, per_bin), cells)
        within = (cell + Uniforms(key, Purpose.PLACEMENT).draw(cell.size)) / max(1, per_bin)
    times: Doubles = (
        start
        + np.repeat(np.arange(values.size), values) * width
        + np.clip(within * width, margin, width - margin)
    )
    times.sort()
    return times


def _split(counts: Integers, hurst: float | None, key: int) -> Integers:
    """Halve every bin again and again, until few arrivals are left in each part."""
    if hurst is None:
        try:
            hurst = fit(Method("whittle", {}), read(counts))["hurst"]
        except ValueError as error:
            raise ValueError(
                f"hurst is needed, since the counts give no estimate: {error}"
            ) from None
    hurst = checks.fraction(hurst, "hurst")
    random = Uniforms(key, Purpose.SPLITTING)
    displacement = counts.std() * math.sqrt(1 - 4 ** (hurst - 1))
    while counts.mean() > 4:
        displacement /= 2**hurst
        # Never less than chance alone would give, or small parts would be too regular.
        spread = np.maximum(displacement, np.sqrt(counts) / 2)
        left = np.clip(
            np.rint(counts / 2 + spread * random.gaussians(counts.size)), 0, counts
        ).astype(np.int64)
        counts = np.column_stack([left, counts - left]).ravel()
    return counts
