"""The panels of an analysis."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from .._types import Doubles
from .canvas import DATA, FAINT, MODEL, labelled

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def spectrum(bands: Doubles, has_filter: bool, finest_scale: float, hurst: float, ax: Axes) -> Axes:
    """`bands` has the rows frequency, power, total, fGn, error and wander."""
    frequency, power, total, fgn, error, wander = bands
    period = 2 * np.pi / frequency
    used = period >= finest_scale
    ax = labelled(ax, "Spectrum after cleaning", "period (points)", "power / variance")
    ax.loglog(period[used], power[used], "o", color=DATA, markersize=3.5, label="data")
    if not used.all():
        ax.loglog(period[~used], power[~used], "o", color=FAINT, markersize=3.5, label="not fitted")
    is_plain = not (has_filter or error.any() or wander.any())
    ax.loglog(
        period[used],
        total[used],
        color=MODEL,
        label=f"fGn, H = {hurst:.2f}" if is_plain else "whole fit",
    )
    parts = (
        (fgn * (not is_plain), "--", "0.2", f"fGn alone, H = {hurst:.2f}"),
        (error, ":", "#2a9d8f", "measurement error"),
        (wander, "-.", "#e08e0b", "trend"),
    )
    for values, style, colour, label in parts:
        if values.any():
            ax.loglog(period[used], values[used], style, color=colour, linewidth=1.2, label=label)
    ax.set_ylim(
        min(total[used].min(), np.quantile(power, 0.05)) / 10,
        max(total[used].max(), power.max()) * 3,
    )
    ax.invert_xaxis()
    ax.legend(fontsize="small")
    return ax


def profile(
    hursts: Doubles, heights: Doubles, hurst: float, interval: tuple[float, float], ax: Axes
) -> Axes:
    ax = labelled(ax, "How well each H fits", "H", "deviance above the best")
    ax.axvspan(*interval, color=FAINT, alpha=0.6, linewidth=0, label="95% interval")
    ax.plot(hursts, heights, color=DATA)
    ax.axhline(3.84, color="0.4", linestyle=":", linewidth=1)
    ax.axvline(hurst, color=MODEL, linewidth=1, label="estimate")
    if hursts[0] < 0.5 < hursts[-1]:
        ax.axvline(0.5, color="0.4", linestyle="--", linewidth=1, label="no memory")
    ax.set_ylim(0, 16)
    ax.legend(fontsize="small", loc="upper right")
    return ax
