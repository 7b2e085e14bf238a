"""The picture of a rolling estimate."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from .._types import Doubles
from .canvas import DATA, FAINT, MODEL, labelled

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_POINTS = 20_000


def curve(
    labels: Any,
    hurst: Doubles,
    interval: tuple[Doubles, Doubles],
    band: tuple[float, float],
    pvalue: float,
    window: int,
    ax: Axes | None,
) -> Axes:
    verdict = "H changes" if pvalue <= 0.05 else "no clear change of H"
    ax = labelled(
        ax, f"Windows of {window:,} points: {verdict} (p = {pvalue:.2g})", "end of the window", "H"
    )
    shown = slice(None, None, -(-hurst.size // _MOST_POINTS))
    labels = labels.to_timestamp() if hasattr(labels, "to_timestamp") else labels
    has_order = getattr(labels.dtype, "kind", "O") in "iufM"
    time = (labels if has_order else np.arange(hurst.size))[shown]
    ax.fill_between(
        time,
        interval[0][shown],
        interval[1][shown],
        color=FAINT,
        linewidth=0,
        label="95% interval of each window",
    )
    ax.plot(time, hurst[shown], color=DATA, linewidth=1, label="estimate")
    ax.axhline(
        band[0], color=MODEL, linestyle="--", label="a constant H stays inside, 95% of the time"
    )
    ax.axhline(band[1], color=MODEL, linestyle="--")
    ax.margins(y=0.3)
    ax.legend(fontsize="small", loc="lower center")
    return ax
