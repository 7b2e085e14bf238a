"""What `analyze` returns."""

from __future__ import annotations

import dataclasses
import functools
import math
import textwrap
from typing import TYPE_CHECKING, Any

import numpy as np

from .._results import ProfiledEstimate, Result
from .._types import PerSeries
from .findings import NOUNS, Figures

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_READINGS = {
    "noise": "Read as noise: H describes the values themselves.",
    "path": "Read as a path: H describes the steps from point to point.",
    "price": "Read as prices, whose steps grow with their level: H describes the log returns.",
}
# For an interval below, around and above 0.5: of noise, and of a path or prices.
_MEANINGS = (
    (
        "H is below 0.5: highs and lows alternate more than by chance.",
        "H is below 0.5: moves tend to be reversed, so it is rougher than a random walk.",
    ),
    (
        "H does not differ clearly from 0.5: long memory is not established.",
        "H does not differ clearly from 0.5: it cannot be told from a random walk.",
    ),
    (
        "H is above 0.5: there is long memory, so high and low spells persist.",
        "H is above 0.5: moves tend to go on, more than in a random walk.",
    ),
)


@dataclasses.dataclass(frozen=True, eq=False)
class Finding(Result):
    """One way in which a series differs from plain fGn.

    Attributes
    ----------
    code : str
        "ambiguous_kind", "too_short", "gaps", "outliers", "cycle", "trend", "not_normal",
        "volatility", "short_range", "measurement_error" or "coarse_only".
    text : str
        What was found, and what was done about it.
    figures : dict
        The numbers behind the text, such as a cycle's "periods" or the outliers' "indices".
    """

    code: str
    text: str
    figures: dict[str, Any]


@dataclasses.dataclass(frozen=True, eq=False, repr=False)
class Analysis(ProfiledEstimate):
    """An `Estimate` whose interval allows for what was found. Print it, or plot it.

    `stderr` is the width of the 95% interval over 3.92, and `std` is that of the fGn part. For a
    batch every field has an entry for each series.

    Attributes
    ----------
    kind : str
        How the series was read: "noise", "path" or "price".
    findings : tuple of Finding
        Empty if the series looks like plain fGn.
    """

    kind: PerSeries
    findings: Any
    _figures: Any = dataclasses.field(repr=False, compare=False, kw_only=True)

    _NESTED = ("findings", "_figures")

    def _columns(self, level: float) -> dict[str, Any]:
        codes = (
            [self._at(list(which))._codes() for which in np.ndindex(self._shape())]
            if self.ndim
            else [self._codes()]
        )
        return {**super()._columns(level), "findings": np.reshape(codes, self._shape())}

    def _cells(self) -> dict[str, str]:
        codes = "not usable" if math.isnan(self.hurst) else self._codes()
        return {**self._interval_cells(), "Kind": self.kind, "Findings": codes}

    def _codes(self) -> str:
        return ", ".join(finding.code for finding in self.findings)

    def _repr_of_one(self) -> str:
        if math.isnan(self.hurst):
            return "The series could not be analysed."
        low, high = self.confidence_interval()
        lines = [
            self._headline(),
            _READINGS[self.kind],
            _MEANINGS[(high >= 0.5) + (low > 0.5)][self.kind != "noise"],
        ]
        if self.at_bound:
            lines.append("H is at the end of its range, so it may lie beyond, where no fGn is.")
        lines += [
            textwrap.fill(f"- {finding.text}", 79, subsequent_indent="  ", break_on_hyphens=False)
            for finding in self.findings
        ]
        return "\n".join(
            lines if self.findings else [*lines, "Nothing was found that plain fGn would not show."]
        )

    def _headline(self) -> str:
        low, high = self.confidence_interval()
        digits = 2 if high - low > 0.1 else 3 if high - low > 0.005 else 4
        return f"H = {self.hurst:.{digits}f}  (95%: {low:.{digits}f} to {high:.{digits}f})  n = {self.n}"

    def plot(self, figure: Figure | None = None) -> Figure:
        """Draw the spectrum with its fitted parts, and the profile over H, on `figure` or a new one."""
        if self.ndim:
            raise ValueError("a batch cannot be plotted: pick one series, as in analysis[0].plot()")
        if self._figures is None:
            raise ValueError("the series could not be analysed, so there is nothing to plot")
        from .._plots import analysis, canvas

        found: Figures = self._figures
        has_filter = bool(len(found["ar"]) + len(found["ma"]))
        parts = ("frequency", "power", "total", "fgn", "error", "wander")
        panels = (
            functools.partial(
                analysis.spectrum,
                np.array([found[f"spectrum_{part}"] for part in parts]),
                has_filter,
                found["finest_scale"],
                self.hurst,
            ),
            functools.partial(
                analysis.profile,
                found["profile_hurst"],
                found["profile"],
                self.hurst,
                self.confidence_interval(),
            ),
        )
        codes = ", ".join(finding.code.replace("_", " ") for finding in self.findings) or "none"
        return canvas.grid(
            figure, f"{self._headline()}, read as {NOUNS[self.kind]}\nFindings: {codes}", 1, panels
        )
