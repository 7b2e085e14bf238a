"""Real and synthetic traffic, side by side."""

from __future__ import annotations

import dataclasses
import functools
import math
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np

from .._results import Result
from .._types import Doubles, Integers
from ._queue import queue
from ._trace import Trace, checked_trace

if TYPE_CHECKING:
    from matplotlib.figure import Figure

#: For "packets" and perhaps "bytes": the real and the synthetic amounts a bin.
Amounts: TypeAlias = dict[str, tuple[Integers, Integers]]
_LOADS = (0.5, 0.7, 0.9)
_BUFFER = 0.1  # seconds


@dataclasses.dataclass(frozen=True, eq=False)
class Measure(Result):
    """One figure of both traces.

    Attributes
    ----------
    unit : {"packets", "bytes"}
        What was counted.
    name : str
        What was measured.
    real, synthetic : float
        Its value for each trace.
    ratio : float
        Synthetic over real; NaN if the real one is 0.
    factor : float
        How many times larger one is than the other, counting what is negligible as equal: a loss
        below 0.1%, or a backlog below what the link carries in 10 ms.
    """

    unit: str
    name: str
    real: float
    synthetic: float
    ratio: float
    factor: float


@dataclasses.dataclass(frozen=True, eq=False, repr=False)
class Comparison(Result):
    """What `compare` found. Print it, or plot it.

    Attributes
    ----------
    width : float
        Of a bin, in seconds.
    measures : tuple of Measure
        Every figure that was compared.
    """

    width: float
    measures: tuple[Measure, ...]
    _amounts: Amounts = dataclasses.field(repr=False, compare=False)

    @property
    def worst(self) -> Measure:
        """The measure with the largest factor."""
        return max(self.measures, key=lambda measure: measure.factor)

    def summary(self) -> str:
        """Return a line for packets, and one for bytes."""
        lines = []
        for unit in self._amounts:
            ratios = {m.name: _ratio(m) for m in self.measures if m.unit == unit}
            parts = [
                f"{name} {ratios[name]}"
                for name in ("rate a second", "std", "loss at 70% load", "backlog at 90% load")
            ]
            lines.append(f"synthetic over real, in {unit}: {', '.join(parts)}")
        return "\n".join(lines)

    def __repr__(self) -> str:
        lines = []
        for unit in self._amounts:
            lines.append(
                f"{f'{unit.capitalize()}, in bins of {self.width:g} s':<32}{'Real':>11}{'Synthetic':>11}{'Ratio':>8}"
            )
            lines += [
                f"{m.name:<32}{m.real:>11.4g}{m.synthetic:>11.4g}{_ratio(m):>8}"
                for m in self.measures
                if m.unit == unit
            ]
        return "\n".join(
            [
                *lines,
                "Loss is with a buffer of 100 ms. Backlog is the 99th percentile, with no limit.",
            ]
        )

    def plot(self, figure: Figure | None = None) -> Figure:
        """Draw the marginal, the variance across scales, the loss and the backlog, on `figure` or a new one."""
        from .._plots import canvas, side_by_side

        loads, panels = np.linspace(0.4, 0.95, 12), []
        for unit, pair in self._amounts.items():
            sizes = np.unique(
                np.geomspace(1, max(1, min(map(len, pair)) // 10), 15).astype(np.int64)
            )
            rate = pair[0].mean()
            curves = (
                (f"Marginal of {unit}", f"{unit} a bin", "share above", [_tail(x) for x in pair]),
                (
                    "Variance of means",
                    "bins",
                    f"{unit}\N{SUPERSCRIPT TWO}",
                    [(sizes, np.array([_variance(x, m) for m in sizes])) for x in pair],
                ),
                (
                    "Loss, 100 ms buffer",
                    "load",
                    f"share of {unit}",
                    [
                        (loads, np.array([_loss(x, rate / load, self.width) for load in loads]))
                        for x in pair
                    ],
                ),
                (
                    "Backlog at 90% load",
                    unit,
                    "share above",
                    [_tail(queue(x, rate / 0.9).backlog) for x in pair],
                ),
            )
            panels += [functools.partial(side_by_side.curves, *curve) for curve in curves]
        return canvas.grid(
            figure,
            f"Real and synthetic traffic, in bins of {self.width:g} s",
            len(self._amounts),
            panels,
        )


def compare(real: Trace, synthetic: Trace, width: float) -> Comparison:
    """Set two traces side by side: rate, marginal, variance across scales, loss and backlog.

    Both feed the same link, whose load is that of the real trace. Bytes are compared too if both
    have sizes.

    Parameters
    ----------
    real, synthetic : Trace
        They may differ in length.
    width : float
        Of a bin, in seconds.

    Returns
    -------
    Comparison

    See Also
    --------
    like : Makes the synthetic trace.
    queue : The link on its own.

    Examples
    --------
    >>> import fgnfast
    >>> counts = fgnfast.traffic.counts(2000, 0.8, mean=20, std=4, rng=1)
    >>> real = fgnfast.traffic.Trace(fgnfast.traffic.arrivals(counts, 0.1, rng=1))
    >>> synthetic = fgnfast.traffic.like(real, 0.1, rng=2)
    >>> fgnfast.traffic.compare(real, synthetic, 0.1).worst.factor < 2
    True
    """
    traces = checked_trace(real, "real"), checked_trace(synthetic, "synthetic")
    amounts = {"packets": (real.binned(width), synthetic.binned(width))}
    if all(trace.sizes is not None for trace in traces):
        amounts["bytes"] = (real.binned(width, "bytes"), synthetic.binned(width, "bytes"))
    for name, counts in zip(("real", "synthetic"), amounts["packets"], strict=True):
        if not counts.size:
            raise ValueError(f"the {name} trace does not fill one bin of {width:g} s")
    return compared(amounts, float(width))


def compared(amounts: Amounts, width: float) -> Comparison:
    measures = []
    for unit, pair in amounts.items():
        rate, length = float(pair[0].mean()), min(map(len, pair))
        for (name, real, floor), (_, synthetic, _) in zip(
            *(_figures(x, rate, width, length) for x in pair), strict=True
        ):
            smaller, larger = sorted(max(value, floor, 1e-12) for value in (real, synthetic))
            measures.append(
                Measure(
                    unit,
                    name,
                    real,
                    synthetic,
                    synthetic / real if real else math.nan,
                    larger / smaller,
                )
            )
    return Comparison(width, tuple(measures), amounts)


def _figures(
    x: Integers, rate: float, width: float, length: int
) -> Iterator[tuple[str, float, float]]:
    """Each with the size below which it is negligible."""
    yield "rate a second", float(x.mean()) / width, 0
    yield "std", float(x.std()), 0
    for percent in (50, 99):
        yield f"{percent}th percentile", float(np.percentile(x, percent)), rate / 2
    for size in (1, 10, 100, 1000):
        if length >= 20 * size:
            yield f"variance of means of {size:,}", _variance(x, size), 0
    for load in _LOADS:
        yield f"loss at {load:.0%} load", _loss(x, rate / load, width), 1e-3
    for load in _LOADS:
        yield (
            f"backlog at {load:.0%} load",
            float(np.percentile(queue(x, rate / load).backlog, 99)),
            rate / load * 0.01 / width,
        )


def _variance(x: Integers, size: int) -> float:
    return float(x[: x.size // size * size].reshape(-1, size).mean(axis=1).var())


def _loss(x: Integers, link: float, width: float) -> float:
    return queue(x, link, buffer=link * _BUFFER / width).loss_rate


def _tail(values: Any) -> tuple[Doubles, Doubles]:
    shares = np.geomspace(1, 1 / values.size, 200)
    return np.quantile(values, 1 - shares), shares


def _ratio(measure: Measure) -> str:
    return "-" if math.isnan(measure.ratio) else f"{measure.ratio:.2f}"
