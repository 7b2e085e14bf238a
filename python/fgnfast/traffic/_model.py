"""A traffic model fitted to measured counts."""

from __future__ import annotations

import dataclasses
import functools

import numpy as np
from numpy.typing import ArrayLike

from .._input import checks
from .._input.batch import read
from .._results import Result
from .._types import Integers, Seed
from .._validation import FitTest, StationarityTest, statistic
from .._validation.verdict import threshold_for
from .._warnings import BoundWarning, warn
from .._wording import either
from . import _counts, _marginals, _shared


@dataclasses.dataclass(frozen=True, eq=False)
class TrafficModel(Result):
    """What `fit` found, and how well it fits.

    Attributes
    ----------
    hurst, stderr, at_bound, n
        Whittle's estimate for the counts.
    mean, std : float
        Of the counts.
    marginal : str
        The distribution that `sample` draws from.
    beran : fgnfast.FitTest
        Of the spectrum's shape. A failure means dependence that samples will lack, at short range
        or in slow swings; `like` keeps both.
    stationarity : fgnfast.StationarityTest or None
        Of equal H in both halves; None if one is constant.
    marginal_distance : float
        The largest gap between the distribution functions of the model and of the counts. It is
        0 by definition for "empirical", and then says nothing of the fit.
    counts : ndarray
        What was fitted.
    """

    hurst: float
    stderr: float
    at_bound: bool
    n: int
    mean: float
    std: float
    marginal: _counts.Marginal
    beran: FitTest
    stationarity: StationarityTest | None
    marginal_distance: float
    counts: Integers = dataclasses.field(repr=False)

    def sample(self, n: int | None = None, *, rng: Seed = None) -> Integers:
        """Return `n` bins of traffic like the fitted counts; by default as many as they had."""
        n = self.n if n is None else n
        if self.marginal == "empirical":
            return _counts.counts(n, self.hurst, sample=self.counts, rng=rng)
        return _counts.counts(
            n, self.hurst, mean=self.mean, std=self.std, marginal=self.marginal, rng=rng
        )

    @functools.cached_property
    def _other_pvalues(self) -> dict[str, float]:
        """Of the tests of `validate` that are no fields. Only the print needs their simulations."""
        noise = self.counts.astype(np.float64)
        _, tests = statistic.fit_and_test(noise, {}, "coarse_scales", "normality")
        return {name: test.pvalue for name, test in tests.items()}

    def _spectrum_in_words(self) -> str:
        least = threshold_for(0.05, has_claim=False)
        if (
            self.at_bound
            or self.beran.pvalue < least
            or self._other_pvalues["coarse_scales"] < least
        ):
            remedy = either("traffic.like", "--model measured")
            return f"is not that of fGn; {remedy} keeps the measured one"
        halves = self.stationarity.pvalue if self.stationarity else 0
        if min(halves, self._other_pvalues["normality"]) < least:
            return "is like that of fGn, but the marginal or the halves are not"
        return "fits fGn"

    def __str__(self) -> str:
        halves = "one is constant, so the traffic is not stationary"
        if test := self.stationarity:
            halves = (
                f"H = {test.first.hurst:.3f} and {test.second.hurst:.3f} (p = {test.pvalue:.2g})"
            )
        marginal = (
            "that of the counts themselves"
            if self.marginal == "empirical"
            else f"at a distance of {self.marginal_distance:.3f}"
        )
        return (
            f"H = {self.hurst:.3f} +/- {self.stderr:.3f}, "
            f"mean = {self.mean:.4g}, std = {self.std:.4g} in {self.n} bins\n"
            f"marginal: {self.marginal}, {marginal}\n"
            f"halves: {halves}\n"
            f"spectrum: {self._spectrum_in_words()} "
            f"(Beran's z = {self.beran.statistic:.2f}, p = {self.beran.pvalue:.2g})"
        )


def fit(counts: ArrayLike, *, marginal: _counts.Marginal = "empirical") -> TrafficModel:
    """Fit a model to measured counts.

    Parameters
    ----------
    counts : array_like
        Whole, non-negative arrivals in each of at least 32 bins.
    marginal : {"empirical", "normal", "lognormal"}
        The distribution of the model's counts.

    Returns
    -------
    TrafficModel

    See Also
    --------
    like : Copies a trace's dependence at every scale.
    Trace.binned : Makes counts from packets.

    References
    ----------
    Paxson (1997): section 6.

    Leland and others (1994): the evidence that traffic is self-similar.

    Examples
    --------
    >>> import fgnfast
    >>> model = fgnfast.traffic.fit(fgnfast.traffic.counts(8192, 0.8, mean=100, std=20, rng=1))
    >>> round(model.hurst, 1), round(model.mean), model.sample(500, rng=2).shape
    (0.8, 100, (500,))
    """
    checks.choice(marginal, "marginal", _counts.MARGINALS)
    values = _shared.whole_amounts(counts, "counts")
    noise = statistic.noise_of(read(values), "noise", {}, 2)
    estimate, tests = statistic.fit_and_test(noise, {}, "beran")
    if estimate.at_bound:
        remedy = either("traffic.like", "--model measured")
        warn(
            f"H is at its bound, {estimate.hurst}, so the counts are not fGn: use {remedy}.",
            BoundWarning,
        )
    mean, std = float(values.mean()), float(values.std())
    distance = 0.0
    if marginal != "empirical":
        between = (np.unique(values)[:, np.newaxis] + [-0.5, 0.5]).ravel()
        model = _marginals.rounded(marginal == "lognormal", mean, std)
        distance = float(
            np.abs(model.above(between) - _marginals.Empirical(values).above(between)).max()
        )
    stationarity = statistic.stationarity_if_possible(noise, {})
    return TrafficModel(
        estimate.hurst,
        estimate.stderr,
        estimate.at_bound,
        estimate.n,
        mean,
        std,
        marginal,
        tests["beran"],
        stationarity,
        distance,
        values,
    )
