"""The periodogram."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from .. import _backend
from .._arguments import limits
from .._arguments.series import one_series
from .._types import Doubles, Kind


def periodogram(x: ArrayLike, *, kind: Kind = "noise") -> tuple[Doubles, Doubles]:
    """Return the periodogram of one series, on the scale of `spectrum` times the variance.

    Parameters
    ----------
    x : array_like
        At least 3 points.
    kind : {"noise", "path", "price"}
        As in `whittle`.

    Returns
    -------
    frequency, power : ndarray
        At the Fourier frequencies strictly between 0 and pi.
    """
    noise = one_series(x, kind, limits.MIN_PERIODOGRAM_POINTS)
    power = _backend.core.periodogram(noise)
    frequency: Doubles = np.arange(1, power.size + 1, dtype=np.float64)
    frequency *= 2 * np.pi / noise.size
    return frequency, power
