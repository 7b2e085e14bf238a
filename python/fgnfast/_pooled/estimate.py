"""What `pooled` returns."""

from __future__ import annotations

import dataclasses
import functools
import math
import textwrap
from collections.abc import Hashable
from typing import TYPE_CHECKING, Any

from .._analysis import Finding
from .._results import Estimate, ProfiledEstimate
from .._types import Doubles, Kind
from .findings import chance, plural

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclasses.dataclass(frozen=True, eq=False, repr=False)
class PooledEstimate(ProfiledEstimate):
    """An `Estimate` from many series. `n` counts their values of noise, on all axes.

    For paths, `std` is that of the change on one axis in one unit of time. If each series has its
    own scale, it is their root mean square.

    Attributes
    ----------
    kind : str
        How the series were read.
    series : int
        How many were used.
    msd_exponent, diffusivity : float or None
        For paths, 2H and K: the mean squared displacement on one axis is 2 K t^2H.
    error_std : float or None
        The standard deviation of the measurement error, if there is one in the model.
    drift : ndarray or None
        The velocity on each axis, if that was fitted.
    heterogeneity_pvalue : float
        The chance that series of one H differ as much. NaN for a single series.
    immobile : tuple
        The labels of the series that were left out because they are constant, or only jitter.
    findings : tuple of Finding
        What the print warns of. The codes are "too_short", "immobile", "measurement_error",
        "at_bound", "drift", "shared_signal", "jumps", "unequal_axes", "mixed_scales", "mixed_hurst",
        "bends_down" and "bends_up". Those that name series have them in ``figures["labels"]``.
    """

    kind: Kind
    series: int
    msd_exponent: float | None
    diffusivity: float | None
    error_std: float | None
    drift: Doubles | None
    heterogeneity_pvalue: float
    immobile: tuple[Hashable, ...]
    findings: tuple[Finding, ...]
    #: Rows of lags, the measured MSD, the fitted one, and the pairs of points behind each.
    _curve: Doubles = dataclasses.field(repr=False, kw_only=True)
    #: What a series is called, its axes, and the unit of time.
    _words: tuple[str, int, str] = dataclasses.field(repr=False, kw_only=True)
    #: The estimates, or the function that makes them.
    _each: Any = dataclasses.field(repr=False, kw_only=True, compare=False)

    _SHARED = ("findings", "immobile")

    @property
    def each(self) -> Estimate:
        """A batch of every series' own H and `std`, with the pool's error and drift.

        It is worked out when it is first asked for. A series that is too short or constant has NaN.
        """
        if not isinstance(self._each, Estimate):
            vars(self)["_each"] = self._each()
        found: Estimate = self._each
        return found

    def __getstate__(self) -> dict[str, Any]:
        """A pickle holds results, and not the data."""
        return {**vars(self), "_each": self.each}

    def _repr_of_one(self) -> str:
        noun, axes, unit = self._words
        low, high = self.confidence_interval()
        nouns = noun if self.series == 1 else plural(noun)
        what = "values" if self.kind == "noise" else "steps"
        space = f" on {axes} axes" if axes > 1 else ""
        lines = [
            f"H = {self.hurst:.3f} (95% interval: {low:.3f} to {high:.3f}), "
            f"from {self.series:,} {nouns} with {self.n // axes:,} {what}{space}.",
            f"The standard deviation is {self.std:.4g}."
            if self.diffusivity is None
            else f"The MSD on one axis is 2 K t^{self.msd_exponent:.3f}, "
            f"with K = {self.diffusivity:.4g} for t in {unit}.",
        ]
        if self.error_std is not None:
            lines.append(f"The measurement error is {self.error_std:.4g}.")
        elif self.kind == "path":
            lines.append("No measurement error was allowed for. Any that there is has lowered H.")
        if self.drift is not None:
            lines.append(
                f"The drift is {', '.join(f'{own:.4g}' for own in self.drift)} in one unit of t."
            )
        is_mixed = any(finding.code == "mixed_hurst" for finding in self.findings)
        if not is_mixed and not math.isnan(self.heterogeneity_pvalue):
            lines.append(f"Test of one H for all: p {chance(self.heterogeneity_pvalue)}.")
        lines += [f"Warning: {finding.text}" for finding in self.findings]
        return "\n".join(textwrap.fill(line, 100, subsequent_indent="  ") for line in lines)

    def plot(self, figure: Figure | None = None) -> Figure:
        """Draw the measured and the fitted MSD, and the spread of `each`, on `figure` or a new one."""
        from .._plots import canvas, pooled

        noun, _, unit = self._words
        interval = self.confidence_interval()
        panels = (
            functools.partial(pooled.displacements, self._curve, self.kind == "noise", unit),
            functools.partial(pooled.spread, self.each.hurst, self.hurst, interval, plural(noun)),
        )
        title = f"H = {self.hurst:.3f} (95% interval: {interval[0]:.3f} to {interval[1]:.3f})"
        return canvas.grid(figure, title, 1, panels)
