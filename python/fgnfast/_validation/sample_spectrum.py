"""The periodogram."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from .._fitting import statistic
from .._input import checks
from .._input.batch import read_one
from .._types import Doubles, Kind


def periodogram(x: ArrayLike, *, kind: Kind = "noise") -> tuple[Doubles, Doubles]:
    """Return the periodogram of one series, on the scale of `spectrum` times the variance.

    Parameters
    ----------
    x : array_like
        At least 3 points, or 4 for a path or prices.
    kind : {"noise", "path", "price"}
        As in `whittle`.

    Returns
    -------
    frequency, power : ndarray
        At the Fourier frequencies strictly between 0 and pi.

    See Also
    --------
    spectrum : What it estimates, for fGn.
    whittle : Fits H to it.

    References
    ----------
    Paxson (1997): section 3.

    Examples
    --------
    >>> import fgnfast
    >>> import numpy as np
    >>> frequency, power = fgnfast.periodogram(np.sin(2 * np.pi * np.arange(120) / 12))
    >>> print(round(2 * np.pi / frequency[power.argmax()]))
    12
    """
    found = statistic("periodogram", read_one(x), {"kind": checks.kind(kind)})
    return fourier_frequencies(found["n"]), found["power"]


def fourier_frequencies(n: int) -> Doubles:
    frequency: Doubles = np.arange(1, (n + 1) // 2, dtype=np.float64)
    frequency *= 2 * np.pi / n
    return frequency
