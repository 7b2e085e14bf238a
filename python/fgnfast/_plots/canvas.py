"""Figures, axes and colours."""

from __future__ import annotations

from collections.abc import Callable, Sequence

import numpy as np

from .._extras import needs
from .._types import Integers

with needs("matplotlib", "plot"):
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

DATA, FAINT, MODEL = "#1f5fa8", "#b5cbe4", "#d1495b"
_WIDTH, _ROW_HEIGHT = 10, 3.5


def detached_figure(rows: float) -> Figure:
    """One that needs no screen."""
    return Figure(figsize=(_WIDTH, rows * _ROW_HEIGHT), layout="constrained")


def grid(
    figure: Figure | None, title: str, rows: int, panels: Sequence[Callable[[Axes], object]]
) -> Figure:
    if figure is None:
        from matplotlib import pyplot

        figure = pyplot.figure(figsize=(_WIDTH, rows * _ROW_HEIGHT), layout="constrained")
    for number, draw in enumerate(panels, 1):
        draw(figure.add_subplot(rows, len(panels) // rows, number))
    figure.suptitle(title)
    return figure


def spread_out(count: int, most: int) -> Integers:
    """Indices below `count`, evenly spaced on a logarithmic axis."""
    return np.unique(np.geomspace(1, count, most).round().astype(np.int64)) - 1


def labelled(ax: Axes | None, title: str, xlabel: str, ylabel: str) -> Axes:
    if ax is None:
        from matplotlib import pyplot

        ax = pyplot.figure(layout="constrained").add_subplot()
    ax.set(title=title, xlabel=xlabel, ylabel=ylabel)
    return ax
