"""The panels of a report."""

from __future__ import annotations

from statistics import NormalDist
from typing import TYPE_CHECKING

import numpy as np

from .._types import Doubles, Integers
from .canvas import DATA, FAINT, MODEL, labelled, spread_out

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def series(values: Doubles, ax: Axes | None) -> Axes:
    ax = labelled(ax, "Series", "time", "value")
    if values.size <= 2000:
        ax.plot(values, color=DATA, linewidth=0.6)
        return ax
    size = -(-values.size // 500)
    starts = np.arange(0, values.size, size)
    lengths = np.diff(starts, append=values.size)
    middles = starts + lengths / 2
    low, high = np.minimum.reduceat(values, starts), np.maximum.reduceat(values, starts)
    ax.fill_between(middles, low, high, color=FAINT, linewidth=0, label="range")
    ax.plot(
        middles,
        np.add.reduceat(values / size, starts) * (size / lengths),
        color=DATA,
        linewidth=0.9,
        label=f"mean of {size:,}",
    )
    ax.margins(y=0.15)
    ax.legend(loc="upper right", ncols=2)
    return ax


def periodogram(
    frequency: Doubles, power: Doubles, density: Doubles, label: str, ax: Axes | None
) -> Axes:
    ax = labelled(ax, "Periodogram", "frequency (radians a sample)", "power / variance")
    # The largest ordinates are always shown: a period must not be thinned away.
    strongest = np.argpartition(power / density, -min(20, power.size))[-20:]
    shown = np.union1d(spread_out(power.size, 3000), strongest)
    ax.loglog(frequency[shown], power[shown], ".", color=FAINT, markersize=3)
    starts = np.union1d([0], [start for start in spread_out(power.size, 45)[:-1] if start >= 4])
    lengths = np.diff(starts, append=power.size)
    bands = [np.add.reduceat(values, starts) / lengths for values in (frequency, power)]
    ax.loglog(*bands, "o", color=DATA, markersize=4, label="band means")
    ax.loglog(frequency[shown], density[shown], color=MODEL, label=label)
    ax.set_ylim(bottom=max(min(density.min(), bands[1].min()), 1e-9) / 100)
    ax.legend()
    return ax


def variance_time(
    sizes: Integers, variances: Doubles, fitted: Doubles, hurst: float, ax: Axes | None
) -> Axes:
    ax = labelled(ax, "Variance-time plot", "points in a block", "variance of block means")
    ax.loglog(sizes, variances, "o", color=DATA, markersize=4)
    ax.loglog(sizes, fitted, color=MODEL, label=f"finite-sample curve, H = {hurst:.2f}")
    ax.loglog(sizes, 1 / sizes, ":", color="0.4", label="independent values")
    ax.legend()
    return ax


def quantiles(values: Doubles, ax: Axes | None) -> Axes:
    ax = labelled(ax, "Q-Q plot", "normal quantile", "standardised value")
    lower = spread_out((values.size + 1) // 2, 400)
    ranks = np.union1d(lower, values.size - 1 - lower)
    normal = [NormalDist().inv_cdf((rank + 0.5) / values.size) for rank in ranks]
    ax.plot(normal, (np.sort(values)[ranks] - values.mean()) / values.std(), ".", color=DATA)
    ax.axline((0, 0), slope=1, color=MODEL, linewidth=1)
    return ax
