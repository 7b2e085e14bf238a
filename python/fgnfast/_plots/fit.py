"""The pictures of a fit."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from .._types import Doubles
from .canvas import DATA, FAINT, MODEL, labelled

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_TERMS = ("#d9822b", "#4a9a5b", "#8a5fb0", "#8c6d46", "#2aa5b0", "#c060a0", "#666666")
_MOST_POINTS = 100_000


def terms(
    measured: tuple[Doubles, Doubles],
    places: Doubles,
    each: dict[str, Doubles],
    labels: tuple[str, str, str],
    ax: Axes | None,
    power: int = 1,
) -> Axes:
    """The terms add up in this power. The view is that of the data, below which a term may fall."""
    ax = labelled(ax, *labels)
    ax.loglog(*measured, "o", color=DATA, markersize=4, label="measured")
    ax.plot(
        places, sum(own**power for own in each.values()) ** (1 / power), color=MODEL, label="fitted"
    )
    low, high = ax.get_ylim()
    for (name, own), colour in zip(each.items() if len(each) > 1 else (), _TERMS, strict=False):
        ax.plot(places, own, "--", color=colour, linewidth=1, label=name)
    ax.set_ylim(low / 3, high)
    ax.legend(fontsize="small")
    return ax


def curve(
    times: Any, values: Doubles, fitted: Doubles, far: list[int], label: str, ax: Axes | None
) -> Axes:
    ax = labelled(ax, "The series and its fitted curve", label, "value")
    rows = np.flatnonzero(~np.isnan(fitted))
    rows = rows[:: 1 + rows.size // _MOST_POINTS]
    ax.plot(times[rows], values[rows], ".", color=FAINT, markersize=3, label="data")
    ax.plot(times[rows], fitted[rows], color=MODEL, label="fitted")
    if far:
        ax.plot(times[far], values[far], "x", color=DATA, label="far out")
    ax.legend(fontsize="small")
    return ax
