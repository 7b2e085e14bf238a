"""What `analyze` returns."""

from __future__ import annotations

import dataclasses
import functools
import math
import textwrap
from collections.abc import Hashable, Iterator
from typing import TYPE_CHECKING, Any

import numpy as np

from .._result import Result
from .._types import PerSeries
from .advice import NOUNS, Figures
from .labels import picked
from .results import ProfiledEstimate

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
_MOST_ROWS = 20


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
    batch every field has an entry for each series, and ``analysis[i]``, or ``analysis[column]``
    for a DataFrame, is the analysis of one.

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
    _labels: tuple[Hashable, ...] = dataclasses.field(repr=False, kw_only=True, default=())

    def __getitem__(self, which: Any) -> Analysis:
        self._require_batch()
        return self._at(*picked(which, self._labels))

    def __iter__(self) -> Iterator[Analysis]:
        self._require_batch()
        return map(self._at, range(len(self.hurst)))

    def _require_batch(self) -> None:
        if np.ndim(self.hurst) == 0:
            raise TypeError("this is the analysis of one series, not of a batch")

    def _at(self, index: Any, labels: tuple[Hashable, ...] = ()) -> Analysis:
        index = index if isinstance(index, tuple) else (index,)
        fields = (self.hurst, self.stderr, self.std, self.n, self.at_bound, self.kind)
        parts = [np.asarray(field)[index] for field in fields]
        findings, figures = (
            functools.reduce(
                lambda rows, i: tuple(rows[k] for k in i) if type(i) is list else rows[i],
                index,
                nest,
            )
            for nest in (self.findings, self._figures)
        )
        values: list[Any] = [value if value.ndim else value.item() for value in parts]
        return Analysis(
            *values[:5],
            kind=values[5],
            findings=findings,
            _rungs=self._rungs[index],
            _figures=figures,
            _labels=labels,
        )  # type: ignore[misc]

    def __repr__(self) -> str:
        if np.ndim(self.hurst):
            return self.table(_MOST_ROWS)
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

    def table(self, rows: int | None = None) -> str:
        """Return a line for each series of a batch, or for its first `rows`."""
        self._require_batch()
        indices = list(np.ndindex(self.hurst.shape))
        names = [str(label) for label in self._labels] or [
            ", ".join(map(str, index)) for index in indices
        ]
        width = max(map(len, ["Series", *names[:rows]]))
        lines = [f"{'Series':<{width}}      H    95% interval  Kind   Findings"]
        low, high = self.confidence_interval()
        for name, index in zip(names[:rows], indices, strict=False):
            findings = functools.reduce(lambda rows, i: rows[i], index, self.findings)
            codes = ", ".join(finding.code for finding in findings)
            ends = f"{low[index]:.3f} to {high[index]:.3f}"
            lines.append(
                f"{name:<{width}}  {self.hurst[index]:5.3f}  {ends:>14}  {self.kind[index]:<5}  {codes}".rstrip()
            )
        more = len(indices) - len(indices[:rows])
        return "\n".join([*lines, f"... and {more:,} more"] if more > 0 else lines)

    def plot(self, figure: Figure | None = None) -> Figure:
        """Draw the spectrum with its fitted parts, and the profile over H, on `figure` or a new one."""
        if np.ndim(self.hurst):
            raise ValueError("a batch cannot be plotted: pick one series, as in analysis[0].plot()")
        if self._figures is None:
            raise ValueError("the series could not be analysed, so there is nothing to plot")
        from .._plots import analysis, canvas

        found: Figures = self._figures
        has_filter = bool(found["ar"] or found["ma"])
        panels = (
            functools.partial(
                analysis.spectrum,
                found["spectrum"].reshape(6, -1),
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
