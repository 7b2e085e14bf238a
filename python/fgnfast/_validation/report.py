"""What `validate` returns."""

from __future__ import annotations

import dataclasses
import textwrap
from typing import TYPE_CHECKING

from .._input import checks
from .._results import Estimate, FarimaEstimate, Result
from .._types import Doubles
from . import statistic
from .results import FitTest, StationarityTest
from .sample_spectrum import fourier_frequencies
from .scaling import RescaledRange, VarianceTime

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


@dataclasses.dataclass(frozen=True, eq=False)
class Report(Result):
    """What `validate` found. Print it, or plot it.

    Attributes
    ----------
    passed : bool
        Whether every test passed and the estimate is not at a bound.
    advice : tuple of str
        What each failure suggests.
    threshold : float
        The p-value below which a test fails: the level, shared among the tests.
    estimate : Estimate
        Whittle's.
    beran, normality, stationarity : FitTest
        The tests of the same names. `stationarity` is None, and failed, if a half is constant.
    coarse_scales : FitTest
        Of whether the lowest frequencies have the same H. A positive statistic means a higher one.
    hurst : float or None
        The H that was claimed.
    hurst_test : FitTest or None
        Of the estimate against it.
    variance_time : VarianceTime
        A heuristic, which takes no part in the verdict.
    rescaled_range : RescaledRange
        Another such heuristic.
    series : ndarray
        The noise that was tested, kept for the plots.
    """

    passed: bool
    advice: tuple[str, ...]
    threshold: float
    estimate: Estimate
    beran: FitTest
    normality: FitTest
    stationarity: StationarityTest | None
    coarse_scales: FitTest
    hurst: float | None
    hurst_test: FitTest | None
    variance_time: VarianceTime
    rescaled_range: RescaledRange
    series: Doubles = dataclasses.field(repr=False)

    @property
    def model(self) -> str:
        """The name of the model that was tested."""
        if isinstance(self.estimate, FarimaEstimate):
            return f"FARIMA({self.estimate.ar.size}, d, {self.estimate.ma.size})"
        return "fGn"

    @property
    def verdict(self) -> str:
        """The outcome in one sentence."""
        claim = "" if self.hurst is None else f" with H = {self.hurst:g}"
        return f"The series is {'' if self.passed else 'not '}consistent with {self.model}{claim}."

    def to_dict(self) -> dict[str, object]:
        """Return the fields, the model and the verdict as plain Python values, fit for JSON."""
        return {"verdict": self.verdict, "model": self.model, **super().to_dict()}

    def __repr__(self) -> str:
        estimate = self.estimate
        tests = {
            "Spectrum (Beran)": self.beran,
            "Normality (Anderson-Darling)": self.normality,
            "Same H in both halves": self.stationarity,
            "Same H at coarse scales": self.coarse_scales,
            f"H = {self.hurst or 0:g}": self.hurst_test,
        }
        lines = [
            f"H = {estimate.hurst:.4f} +/- {estimate.stderr:.4f} (Whittle, {self.model}, n = {estimate.n})",
            f"H = {self.variance_time.hurst:.2f} by the variance-time plot, {self.rescaled_range.hurst:.2f} by R/S",
            "",
            f"{'Test':<30}{'Statistic':>10}{'p-value':>10}",
            *(
                f"{name:<30}{test.statistic:>10.2f}{test.pvalue:>10.2g}  "
                f"{'FAIL' if test.pvalue < self.threshold else 'pass'}"
                for name, test in tests.items()
                if test
            ),
            "",
            self.verdict,
            *(
                textwrap.fill(f"- {line}", 79, subsequent_indent="  ", break_on_hyphens=False)
                for line in self.advice
            ),
        ]
        return "\n".join(lines)

    def plot(self, figure: Figure | None = None) -> Figure:
        """Draw all four panels on `figure`, or on a new one."""
        from .._plots import canvas

        panels = (self.plot_series, self.plot_periodogram, self.plot_variance_time, self.plot_qq)
        return canvas.grid(figure, self.verdict, 2, panels)

    def plot_series(self, ax: Axes | None = None) -> Axes:
        """Draw the series on `ax`, or on a new figure."""
        from .._plots import validation

        return validation.series(self.series, ax)

    def plot_periodogram(self, ax: Axes | None = None) -> Axes:
        """Draw the periodogram and the fitted spectrum on `ax`, or on a new figure."""
        from .._plots import validation

        fitted = self.estimate
        orders = (
            checks.model("farima", (fitted.ar.size, fitted.ma.size))
            if isinstance(fitted, FarimaEstimate)
            else {}
        )
        power, density = statistic.fitted_spectrum(self.series, orders)
        label = f"{self.model}, H = {self.estimate.hurst:.3f}"
        return validation.periodogram(fourier_frequencies(fitted.n), power, density, label, ax)

    def plot_variance_time(self, ax: Axes | None = None) -> Axes:
        """Draw the variance-time plot on `ax`, or on a new figure."""
        return self.variance_time.plot(ax)

    def plot_qq(self, ax: Axes | None = None) -> Axes:
        """Draw the normal Q-Q plot on `ax`, or on a new figure."""
        from .._plots import validation

        return validation.quantiles(self.series / statistic.unit_of(self.series), ax)
