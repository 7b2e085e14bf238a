"""The picture of a detrended fluctuation analysis."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from .._types import Doubles, Integers
from .canvas import labelled

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def fluctuation(
    scales: Integers, rows: Doubles, powers: Doubles, slopes: Doubles, ax: Axes | None
) -> Axes:
    ax = labelled(ax, "Detrended fluctuation", "window (points)", "F")
    for row, power, slope in zip(rows, powers, slopes, strict=True):
        (points,) = ax.loglog(
            scales, row, "o", markersize=3, label=f"q = {power:g}: alpha = {slope:.3f}"
        )
        level = np.mean(np.log(row) - slope * np.log(scales))
        ax.plot(
            scales, np.exp(level + slope * np.log(scales)), color=points.get_color(), linewidth=0.8
        )
    ax.legend(fontsize="small")
    return ax
