"""What `analyze` returns."""

from __future__ import annotations

import dataclasses
import functools
import math
from typing import TYPE_CHECKING, Any

import numpy as np

from .._input import checks
from .._results import ProfiledEstimate, Result
from .._results.base import plain
from .._results.estimate import interval_of
from .._types import Doubles, PerSeries, Seed
from .findings import NOUNS
from .periods import unit_for
from .report import headline, report
from .spectrum_findings import Figures
from .surrogates import records_like

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclasses.dataclass(frozen=True, eq=False)
class Finding(Result):
    """One way in which a series differs from plain fGn.

    Attributes
    ----------
    code : str
        "ambiguous_kind", "too_short", "gaps", "outliers", "cycle", "trend", "not_normal",
        "volatility", "short_range", "measurement_error", "coarse_only", "crossover",
        "oscillation", "filtered" or "misfit".
    text : str
        What was found, and what was done about it.
    figures : dict
        The numbers behind the text, such as a cycle's "periods" or the outliers' "indices".
    """

    code: str
    text: str
    figures: dict[str, Any]


@dataclasses.dataclass(frozen=True, eq=False)
class ScalingRange(Result):
    """Periods over which the spectrum follows one power law.

    Attributes
    ----------
    periods : tuple of float
        The shortest and the longest, in points.
    exponent : float
        As in `Analysis`.
    interval : tuple of float
        Its 95% interval.
    """

    periods: tuple[float, float]
    exponent: float
    interval: tuple[float, float]


@dataclasses.dataclass(frozen=True, eq=False, repr=False)
class Analysis(ProfiledEstimate):
    """An `Estimate` whose interval allows for what was found. Print it, or plot it.

    `hurst` and `kind` follow from `exponent`. `stderr` is the width of the exponent's 95% interval
    over 3.92, and `std` is that of the fGn part. For a batch every field has an entry for each
    series.

    Attributes
    ----------
    hurst : float
        H, of the values for noise and of the steps for a path.
    kind : str
        How the series was read: "noise", "path" or "price".
    findings : tuple of Finding
        Empty if the series looks like plain fGn, and is not too short to tell.
    exponent : float
        The alpha of DFA: H for noise, 1 for 1/f noise, and H + 1 for a path.
    beta, d : float
        The spectrum falls as ``f**-beta``. They are ``2 * exponent - 1`` and ``exponent - 0.5``.
    periods : tuple of float
        The shortest and the longest period that `exponent` describes, in points.
    ranges : tuple of ScalingRange
        From fine periods to long ones.
    """

    kind: PerSeries
    findings: Any
    exponent: PerSeries = dataclasses.field(default=math.nan, kw_only=True)
    beta: PerSeries = dataclasses.field(default=math.nan, kw_only=True)
    d: PerSeries = dataclasses.field(default=math.nan, kw_only=True)
    periods: Any = dataclasses.field(default=(math.nan, math.nan), kw_only=True)
    ranges: Any = dataclasses.field(default=(), kw_only=True)
    _exponent_intervals: Any = dataclasses.field(default=None, repr=False, kw_only=True)
    _figures: Any = dataclasses.field(repr=False, compare=False, kw_only=True)

    _NESTED = ("findings", "periods", "ranges", "_figures")

    def _columns(self, level: float) -> dict[str, Any]:
        codes = (
            [self._at(list(which))._codes() for which in np.ndindex(self._shape())]
            if self.ndim
            else [self._codes()]
        )
        low, high = self.exponent_interval(level)
        periods = np.reshape(self.periods, (*self._shape(), 2))
        return {
            **super()._columns(level),
            "exponent_low": low,
            "exponent_high": high,
            "shortest_period": periods[..., 0],
            "longest_period": periods[..., 1],
            "findings": np.reshape(codes, self._shape()),
        }

    def _cells(self) -> dict[str, str]:
        codes = "not usable" if math.isnan(self.hurst) else self._codes()
        low, high = np.subtract(self.exponent_interval(), self.kind != "noise")
        ends = (
            "below 0" if end < 0 else "above 1" if end > 1 else f"{end:.3f}" for end in (low, high)
        )
        return {
            "H": f"{self.hurst:.3f}",
            "95% interval": " to ".join(dict.fromkeys(ends)),
            "Exponent": f"{self.exponent:.3f}",
            "Kind": self.kind,
            "Findings": codes,
        }

    def _codes(self) -> str:
        return ", ".join(finding.code for finding in self.findings)

    def _repr_of_one(self) -> str:
        return "The series could not be analysed." if math.isnan(self.hurst) else report(self)

    def to_dict(self) -> dict[str, Any]:
        """Return the fields, and the 95% `interval` and `exponent_interval`, fit for JSON."""
        return {**super().to_dict(), "exponent_interval": plain(self.exponent_interval())}

    def exponent_interval(self, level: float = 0.95) -> tuple[PerSeries, PerSeries]:
        """Return the ends of a confidence interval for `exponent`. It may cross 1.

        Parameters
        ----------
        level : float
            Strictly between 0 and 1.
        """
        level = checks.fraction(level, "level")
        return interval_of(self.exponent, self.stderr, self._exponent_intervals, level, False)

    def sample(
        self, paths: int | None = None, *, n: int | None = None, rng: Seed = None
    ) -> Doubles:
        """Return records like the one analysed: with its fitted spectrum, cycles and marginal.

        They have no trend, level shifts, drift, outliers, gaps or clusters of volatility. Noise
        varies about the record's mean, and a path or prices start at its first value. Cycles keep
        their phase. Values that are not normal stay within the record's own range.

        Parameters
        ----------
        paths : int, optional
            How many, one a row. By default one, as a 1-D array.
        n : int, optional
            Points in each; by default as many as the record has.
        rng : int or numpy.random.Generator, optional
            As in `fgn`.
        """
        found = self._figures_of_one("sampled", "sample")
        if "record_length" not in found:
            raise ValueError("this analysis was made by release 0.2: analyse the series again")
        return records_like(found, self.kind, paths, n, rng)

    def _figures_of_one(self, done: str, method: str) -> Figures:
        if self.ndim:
            raise ValueError(
                f"a batch cannot be {done}: pick one series, as in analysis[0].{method}()"
            )
        if self._figures is None:
            raise ValueError(f"the series could not be analysed, so there is nothing to {method}")
        found: Figures = self._figures
        return found

    def plot(self, figure: Figure | None = None) -> Figure:
        """Draw the spectrum with its ranges, and the profile of the exponent, on `figure` or a new one."""
        found = self._figures_of_one("plotted", "plot")
        from .._plots import analysis, canvas

        # The core gives the spectrum of a path's steps.
        frequency, offset = found["spectrum_frequency"], self.kind != "noise"
        gain = (2 * np.sin(frequency / 2)) ** (2 * offset)
        unit, size = unit_for(math.sqrt(self.periods[0] * self.periods[1]), found["step"])
        periods = 2 * np.pi / frequency
        is_fitted = periods >= found["finest_scale"]
        if self.ranges and not found["wander"]:
            is_fitted &= periods <= self.ranges[-1].periods[1] * 1.001
        panels = (
            functools.partial(
                analysis.spectrum,
                periods * size,
                np.array(
                    [
                        found[f"spectrum_{part}"] / gain
                        for part in ("power", "total", "error", "wander")
                    ]
                ),
                is_fitted,
                [
                    (own.periods[0] * size, own.periods[1] * size, own.exponent)
                    for own in self.ranges
                ],
                [
                    size * period
                    for f in self.findings
                    if f.code == "cycle"
                    for period in f.figures["periods"]
                ],
                unit,
            ),
            functools.partial(
                analysis.profile,
                np.add(found["profile_hurst"], offset),
                found["profile"],
                self.exponent,
                self.exponent_interval(),
            ),
        )
        codes = self._codes().replace("_", " ") or "none"
        return canvas.grid(
            figure, f"{headline(self)}, read as {NOUNS[self.kind]}\nFindings: {codes}", 1, panels
        )
