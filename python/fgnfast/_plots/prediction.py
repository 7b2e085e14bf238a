"""The picture of a prediction."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from .._types import Doubles
from .canvas import DATA, FAINT, MODEL, labelled

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_POINTS = 4000


def band(
    labels: Any,
    series: Doubles,
    mean: Doubles,
    ends: tuple[Doubles, Doubles],
    paths: Doubles,
    title: str,
    ax: Axes | None,
) -> Axes:
    """A long past is cut, so that what is predicted can be seen. `labels` has an entry for each point."""
    ax = labelled(ax, title, "time", "value")
    observed = np.append(series, np.full(mean.size - series.size, np.nan))
    unknown = np.isnan(observed)
    first = int(np.argmax(unknown))
    start = max(0, first - max(300, 3 * (mean.size - first)))
    time = np.arange(start, mean.size, -(-(mean.size - start) // _MOST_POINTS))
    # Each predicted stretch is joined to the points beside it.
    shown = np.where(np.convolve(unknown[time], [1, 1, 1])[1:-1] > 0, 1, np.nan)
    ax.fill_between(
        labels[time],
        ends[0][time] * shown,
        ends[1][time] * shown,
        color=FAINT,
        linewidth=0,
        label="95% band",
    )
    for number, path in enumerate(paths):
        ax.plot(
            labels[time],
            path[time] * shown,
            color="0.45",
            linewidth=0.5,
            label=None if number else "possible paths",
        )
    ax.plot(labels[time], mean[time] * shown, color=MODEL, label="mean")
    ax.plot(
        labels[time],
        observed[time],
        color=DATA,
        linewidth=0.9,
        marker="." if series.size < 60 else "",
        label="data",
    )
    ax.legend(fontsize="small")
    return ax
