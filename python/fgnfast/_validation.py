"""All the tests at once, with a verdict."""

from __future__ import annotations

import dataclasses
import textwrap
from typing import TYPE_CHECKING

from numpy.typing import ArrayLike

from . import _advice, _arrays, _checks, _diagnostics, _fitting, _memory
from ._diagnostics import FitTest, StationarityTest
from ._models import Process
from ._results import Estimate, FarimaEstimate, Result
from ._scaling import RescaledRange, VarianceTime, rescaled_range, variance_time
from ._types import Doubles, Kind, Model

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
    rescaled_range : RescaledRange
        Heuristics, which take no part in the verdict.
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
        from . import _plots

        return _plots.report(self, figure)

    def plot_series(self, ax: Axes | None = None) -> Axes:
        """Draw the series on `ax`, or on a new figure."""
        from . import _plots

        return _plots.series(self.series, ax)

    def plot_periodogram(self, ax: Axes | None = None) -> Axes:
        """Draw the periodogram and the fitted spectrum on `ax`, or on a new figure."""
        from . import _plots

        fitted = _diagnostics.fitted_periodogram(self.series, Process.of(self.estimate))
        return _plots.periodogram(*fitted, f"{self.model}, H = {self.estimate.hurst:.3f}", ax)

    def plot_variance_time(self, ax: Axes | None = None) -> Axes:
        """Draw the variance-time plot on `ax`, or on a new figure."""
        return self.variance_time.plot(ax)

    def plot_qq(self, ax: Axes | None = None) -> Axes:
        """Draw the normal Q-Q plot on `ax`, or on a new figure."""
        from . import _plots

        return _plots.quantiles(self.series / _diagnostics.unit_of(self.series), ax)


def validate(
    x: ArrayLike,
    hurst: float | None = None,
    *,
    kind: Kind = "noise",
    model: Model = "fgn",
    order: tuple[int, int] = (0, 0),
    level: float = 0.05,
) -> Report:
    """Say whether a series is consistent with fGn, and so whether to believe its H.

    Parameters
    ----------
    x : array_like
        One series of at least 32 points.
    hurst : float, optional
        An H that the series is claimed to have, to be tested too.
    kind, model, order
        As in `whittle`.
    level : float
        The chance that true fGn fails any test, from 0.01 to 0.5. An estimate at a bound fails
        too, which is common for short series with H near 1.

    Returns
    -------
    Report

    Examples
    --------
    >>> import fgnfast, numpy
    >>> fgnfast.validate(numpy.exp(fgnfast.fgn(4096, 0.8, rng=1))).verdict
    'The series is not consistent with fGn.'
    """
    claimed = None if hurst is None else _checks.fraction(hurst, "hurst")
    if not 0.01 <= _checks.real(level, "level") <= 0.5:
        raise ValueError(f"level must be from 0.01 to 0.5, got {level}")
    threshold = level / (4 if claimed is None else 5)
    noise = _arrays.one_series(x, kind, 2 * _fitting.fewest_points(model, order))
    _memory.require(64 * noise.size, f"validating {noise.size:,} points")
    estimate = _fitting.quiet_whittle(noise, _fitting.checked_order(model, order))
    process = Process.of(estimate)
    frequency, power, density = _diagnostics.fitted_periodogram(noise, process)
    beran = _diagnostics.beran_from(power, density)
    coarse = _diagnostics.coarse_scales_from(frequency, power, density, process)
    normality = _diagnostics.normality_from(noise, process)
    stationarity = _diagnostics.stationarity_if_possible(noise, model, order)
    hurst_test = (
        None
        if claimed is None
        else _diagnostics.two_sided((estimate.hurst - claimed) / estimate.stderr)
    )

    advice = _fitting.bound_messages(estimate.hurst, estimate.at_bound, kind)
    if beran.pvalue < threshold:
        advice.append(_advice.on_spectrum(power / density, noise.size, model == "farima"))
    if normality.pvalue < threshold:
        advice.append(_advice.on_normality(noise))
    if stationarity is None or stationarity.pvalue < threshold:
        advice.append(_advice.on_stationarity(stationarity))
    if coarse.pvalue < threshold:
        advice.append(_advice.on_coarse_scales(coarse.statistic))
    if hurst_test and hurst_test.pvalue < threshold:
        advice.append(
            f"The estimate is {abs(hurst_test.statistic):.1f} standard errors from the claimed H."
        )
    return Report(
        not advice,
        tuple(advice),
        threshold,
        estimate,
        beran,
        normality,
        stationarity,
        coarse,
        claimed,
        hurst_test,
        variance_time(noise),
        rescaled_range(noise),
        noise.copy(),
    )
