"""The picture of a pooled estimate."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from .._types import Doubles
from .canvas import DATA, FAINT, MODEL, labelled

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def displacements(curve: Doubles, is_noise: bool, unit: str, ax: Axes) -> None:
    lags, measured, fitted, pairs = curve
    title = "Mean squared difference" if is_noise else "Mean squared displacement"
    labelled(ax, title, f"lag ({unit})".replace("$", r"\$"), "on one axis")
    is_sure = pairs >= pairs.max() / 20
    ax.loglog(lags[is_sure], measured[is_sure], "o", color=DATA, markersize=4, label="measured")
    if not is_sure.all():
        ax.plot(
            lags[~is_sure],
            measured[~is_sure],
            "o",
            color=FAINT,
            markersize=4,
            label="from few pairs",
        )
    ax.plot(lags, fitted, color=MODEL, label="fitted")
    ax.legend(fontsize="small")


def spread(own: Doubles, hurst: float, interval: tuple[float, float], nouns: str, ax: Axes) -> None:
    labelled(ax, "Own estimates", "H", nouns)
    ax.hist(own[~np.isnan(own)], np.linspace(0, 1, 26).tolist(), color=FAINT, edgecolor=DATA)
    ax.axvspan(*interval, color=MODEL, alpha=0.25, linewidth=0)
    ax.axvline(hurst, color=MODEL, label="pooled")
    ax.legend(fontsize="small")
