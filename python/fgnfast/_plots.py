"""The pictures. Each draws a bounded number of points, however long the series."""

from __future__ import annotations

from statistics import NormalDist
from typing import TYPE_CHECKING

import numpy as np

from ._extras import needs
from ._types import Doubles, Integers

with needs("matplotlib", "plot"):
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

if TYPE_CHECKING:
    from ._scaling import VarianceTime
    from ._validation import Report

_DATA, _FAINT, _MODEL = "#1f5fa8", "#b5cbe4", "#d1495b"
_SIZE = (10, 7)


def detached_figure() -> Figure:
    """One that needs no screen."""
    return Figure(figsize=_SIZE, layout="constrained")


def report(found: Report, figure: Figure | None) -> Figure:
    if figure is None:
        from matplotlib import pyplot

        figure = pyplot.figure(figsize=_SIZE, layout="constrained")
    panels = (found.plot_series, found.plot_periodogram, found.plot_variance_time, found.plot_qq)
    for number, draw in enumerate(panels, 1):
        draw(figure.add_subplot(2, 2, number))
    figure.suptitle(found.verdict)
    return figure


def series(values: Doubles, ax: Axes | None) -> Axes:
    ax = _axes(ax, "Series", "time", "value")
    if values.size <= 2000:
        ax.plot(values, color=_DATA, linewidth=0.6)
        return ax
    size = -(-values.size // 500)
    starts = np.arange(0, values.size, size)
    lengths = np.diff(starts, append=values.size)
    middles = starts + lengths / 2
    low, high = np.minimum.reduceat(values, starts), np.maximum.reduceat(values, starts)
    ax.fill_between(middles, low, high, color=_FAINT, linewidth=0, label="range")
    ax.plot(
        middles,
        np.add.reduceat(values / size, starts) * (size / lengths),
        color=_DATA,
        linewidth=0.9,
        label=f"mean of {size:,}",
    )
    ax.margins(y=0.15)
    ax.legend(loc="upper right", ncols=2)
    return ax


def periodogram(
    frequency: Doubles, power: Doubles, density: Doubles, label: str, ax: Axes | None
) -> Axes:
    ax = _axes(ax, "Periodogram", "frequency (radians a sample)", "power / variance")
    # The largest ordinates are always shown: a period must not be thinned away.
    strongest = np.argpartition(power / density, -min(20, power.size))[-20:]
    shown = np.union1d(_spread_out(power.size, 3000), strongest)
    ax.loglog(frequency[shown], power[shown], ".", color=_FAINT, markersize=3)
    starts = np.union1d([0], [start for start in _spread_out(power.size, 45)[:-1] if start >= 4])
    lengths = np.diff(starts, append=power.size)
    bands = [np.add.reduceat(values, starts) / lengths for values in (frequency, power)]
    ax.loglog(*bands, "o", color=_DATA, markersize=4, label="band means")
    ax.loglog(frequency[shown], density[shown], color=_MODEL, label=label)
    ax.set_ylim(bottom=max(min(density.min(), bands[1].min()), 1e-9) / 100)
    ax.legend()
    return ax


def variance_time(plot: VarianceTime, ax: Axes | None) -> Axes:
    ax = _axes(ax, "Variance-time plot", "points in a block", "variance of block means")
    ax.loglog(plot.sizes, plot.variances, "o", color=_DATA, markersize=4)
    ax.loglog(
        plot.sizes, plot.fitted, color=_MODEL, label=f"finite-sample curve, H = {plot.hurst:.2f}"
    )
    ax.loglog(plot.sizes, 1 / plot.sizes, ":", color="0.4", label="independent values")
    ax.legend()
    return ax


def quantiles(values: Doubles, ax: Axes | None) -> Axes:
    ax = _axes(ax, "Q-Q plot", "normal quantile", "standardised value")
    lower = _spread_out((values.size + 1) // 2, 400)
    ranks = np.union1d(lower, values.size - 1 - lower)
    normal = [NormalDist().inv_cdf((rank + 0.5) / values.size) for rank in ranks]
    ax.plot(normal, (np.sort(values)[ranks] - values.mean()) / values.std(), ".", color=_DATA)
    ax.axline((0, 0), slope=1, color=_MODEL, linewidth=1)
    return ax


def _spread_out(count: int, most: int) -> Integers:
    """Indices below `count`, evenly spaced on a logarithmic axis."""
    return np.unique(np.geomspace(1, count, most).round().astype(np.int64)) - 1


def _axes(ax: Axes | None, title: str, xlabel: str, ylabel: str) -> Axes:
    if ax is None:
        from matplotlib import pyplot

        ax = pyplot.figure(layout="constrained").add_subplot()
    ax.set(title=title, xlabel=xlabel, ylabel=ylabel)
    return ax
