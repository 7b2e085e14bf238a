"""The panels of a comparison of traffic."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from .canvas import DATA, MODEL, labelled

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def curves(title: str, xlabel: str, ylabel: str, pair: Sequence[tuple[Any, Any]], ax: Axes) -> None:
    labelled(ax, title, xlabel, ylabel)
    for (x, y), colour, style, name in zip(
        pair, (DATA, MODEL), ("-", "--"), ("real", "synthetic"), strict=True
    ):
        ax.plot(x, np.where(y > 0, y, np.nan), style, color=colour, label=name)
    if any((y > 0).any() for _, y in pair):
        ax.set_yscale("log")
    if xlabel == "bins":
        ax.set_xscale("log")
    else:
        ax.ticklabel_format(axis="x", scilimits=(-3, 4))
    ax.legend(fontsize="small")
