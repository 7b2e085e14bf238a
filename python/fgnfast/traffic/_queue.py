"""A queue in front of a link."""

from __future__ import annotations

import dataclasses
import math

import numpy as np
from numpy.typing import ArrayLike

from .. import _backend
from .._input import arrays, checks
from .._results import Result
from .._types import Doubles, PerSeries
from . import _shared


@dataclasses.dataclass(frozen=True, eq=False)
class QueueResult(Result):
    """What happened at a link, in the units of the arrivals.

    Attributes
    ----------
    backlog : ndarray
        What waits at the end of each bin.
    lost : ndarray
        What did not fit in the buffer in each bin.
    loss_rate : float
        The share of all arrivals that was lost.
    """

    backlog: Doubles
    lost: Doubles
    loss_rate: float

    def tail(self, level: ArrayLike) -> PerSeries:
        """Return the share of bins whose backlog exceeds each level."""
        at_most = np.searchsorted(
            np.sort(self.backlog), arrays.finite_doubles(level, "level"), "right"
        )
        shares = 1 - at_most / self.backlog.size
        return shares if np.ndim(shares) else float(shares)


def queue(counts: ArrayLike, rate: float, *, buffer: float | None = None) -> QueueResult:
    """Feed arrivals to a link through a buffer that starts empty, as a fluid.

    Parameters
    ----------
    counts : array_like
        Packets or bytes that arrive in each bin.
    rate : float
        What the link carries in one bin, in the same units.
    buffer : float, optional
        What can wait; unlimited by default.

    Returns
    -------
    QueueResult

    See Also
    --------
    compare : Loss and backlog of two traces.

    References
    ----------
    Lindley (1952): the recursion for the backlog.

    Examples
    --------
    >>> import fgnfast
    >>> link = fgnfast.traffic.queue([5, 0, 9], rate=3, buffer=4)
    >>> link.backlog.tolist(), link.lost.tolist()
    ([2.0, 0.0, 4.0], [0.0, 0.0, 2.0])
    """
    offered = _shared.amounts(counts, "counts")
    if not offered.size:
        raise ValueError("counts is empty")
    limit = (
        math.inf if buffer is None or buffer == math.inf else checks.not_negative(buffer, "buffer")
    )
    backlog, lost = _backend.core.queue(offered, checks.not_negative(rate, "rate"), limit)
    return QueueResult(backlog, lost, float(lost.sum() / offered.sum()) if lost.any() else 0.0)
