"""The panels of an analysis."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, Any

import numpy as np

from .._types import Doubles
from .canvas import DATA, FAINT, MODEL, labelled

if TYPE_CHECKING:
    from matplotlib.axes import Axes


_RANGE_COLOURS = ("#222222", "#7b3fa0", "#8a6d00")


def spectrum(
    periods: Doubles,
    bands: Doubles,
    is_fitted: Any,
    ranges: list[tuple[float, float, float]],
    cycles: list[float],
    unit: str,
    ax: Axes,
) -> Axes:
    """`bands` has the rows power, total, error and wander. A range is its ends and its exponent."""
    power, total, error, wander = bands
    ax = labelled(ax, "Spectrum after cleaning", f"period ({unit})", "power")
    for shown, colour, label in ((is_fitted, DATA, "data"), (~is_fitted, FAINT, "left out")):
        if shown.any():
            ax.loglog(periods[shown], power[shown], "o", color=colour, markersize=3.5, label=label)
    for values, style, colour, label in (
        (total, "-", MODEL, "fit"),
        (error, ":", "#2a9d8f", "measurement error"),
        (wander, "-.", "#e08e0b", "trend"),
    ):
        if values.any():
            ax.loglog(periods[is_fitted], values[is_fitted], style, color=colour, label=label)
    for number, (shortest, longest, exponent) in enumerate(reversed(ranges)):
        ends, middle = np.array([shortest, longest]), math.sqrt(shortest * longest)
        # A little above the fit, which it would hide.
        height = 4 * np.exp(np.interp(-math.log(middle), -np.log(periods), np.log(total)))
        ax.loglog(
            ends,
            height * (ends / middle) ** (2 * exponent - 1),
            "--",
            color=_RANGE_COLOURS[number % len(_RANGE_COLOURS)],
            label=f"exponent {exponent:.2f}",
        )
    marks = (
        ([own[1] for own in ranges[:-1]], "0.6", "-", "crossover"),
        (cycles, "0.4", ":", "cycle, taken out"),
    )
    for places, colour, style, label in marks:
        for number, place in enumerate(places):
            ax.axvline(
                place, color=colour, linestyle=style, linewidth=1, label=None if number else label
            )
    lowest = min(total[is_fitted].min(), np.quantile(power[is_fitted], 0.05))
    ax.set_ylim(
        max(min(lowest / 10, power.min() / 2), lowest / 1e5), max(total.max(), power.max()) * 15
    )
    ax.invert_xaxis()
    ax.legend(fontsize="small")
    return ax


def profile(
    exponents: Doubles, heights: Doubles, exponent: float, interval: tuple[float, float], ax: Axes
) -> Axes:
    ax = labelled(ax, "How well each exponent fits", "exponent", "deviance above the best")
    ax.axvspan(*interval, color=FAINT, alpha=0.6, linewidth=0, label="95% interval")
    ax.plot(exponents, heights, color=DATA)
    ax.axhline(3.84, color="0.4", linestyle=":", linewidth=1)
    ax.axvline(exponent, color=MODEL, linewidth=1, label="estimate")
    for landmark, style, label in (
        (0.5, "--", "white noise"),
        (1, "-.", "1/f noise"),
        (1.5, ":", "random walk"),
    ):
        if exponents[0] < landmark < exponents[-1]:
            ax.axvline(landmark, color="0.4", linestyle=style, linewidth=1, label=label)
    ax.set_ylim(0, 16)
    ax.legend(fontsize="small", loc="upper right")
    return ax
