"""The picture of a rolling estimate."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from .._types import Doubles, Integers
from .canvas import DATA, FAINT, MODEL, labelled

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_POINTS = 20_000


def curve(
    times: Any,
    hurst: Doubles,
    interval: tuple[Doubles, Doubles],
    band: tuple[float, float],
    pvalue: float,
    left_out: Integers,
    window: int,
    ax: Axes | None,
) -> Axes:
    verdict = "H changes" if pvalue <= 0.05 else "no clear change of H"
    ax = labelled(
        ax, f"Windows of {window:,} points: {verdict} (p = {pvalue:.2g})", "end of the window", "H"
    )
    shown = slice(None, None, -(-hurst.size // _MOST_POINTS))
    time, is_tested = times[shown], ~np.isin(np.arange(hurst.size), left_out)
    ax.fill_between(
        time,
        interval[0][shown],
        interval[1][shown],
        color=FAINT,
        linewidth=0,
        label="95% interval of each window",
    )
    ax.plot(
        time, np.where(is_tested, hurst, np.nan)[shown], color=DATA, linewidth=1, label="estimate"
    )
    if left_out.size:
        ax.plot(
            time,
            np.where(is_tested, np.nan, hurst)[shown],
            ":",
            color=DATA,
            linewidth=1,
            label="not tested: too few real values",
        )
    ax.axhline(
        band[0], color=MODEL, linestyle="--", label="a constant H stays inside, 95% of the time"
    )
    ax.axhline(band[1], color=MODEL, linestyle="--")
    ax.margins(y=0.3)
    ax.legend(fontsize="small", loc="lower center")
    return ax
