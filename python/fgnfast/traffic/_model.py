"""A traffic model fitted to measured counts."""

from __future__ import annotations

import dataclasses

import numpy as np
from numpy.typing import ArrayLike

from .._arguments import checks, limits
from .._arguments.series import one_series
from .._result import Result
from .._types import Integers, Seed
from .._validation import FitTest, StationarityTest, statistic, validate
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
    beran : FitTest
        Of the spectrum's shape. A failure means dependence that samples will lack, at short range
        or in slow swings; `like` keeps both.
    stationarity : StationarityTest or None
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
        report = validate(self.counts)
        fits = (
            not self.at_bound
            and min(self.beran.pvalue, report.coarse_scales.pvalue) >= report.threshold
        )
        remedy = either("traffic.like", "--model measured")
        spectrum = (
            "fits fGn"
            if report.passed
            else "is like that of fGn, but the marginal or the halves are not"
            if fits
            else f"is not that of fGn; {remedy} keeps the measured one"
        )
        return (
            f"H = {self.hurst:.3f} +/- {self.stderr:.3f}, "
            f"mean = {self.mean:.4g}, std = {self.std:.4g} in {self.n} bins\n"
            f"marginal: {self.marginal}, {marginal}\n"
            f"halves: {halves}\n"
            f"spectrum: {spectrum} (Beran's z = {self.beran.statistic:.2f}, p = {self.beran.pvalue:.2g})"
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
    """
    checks.choice(marginal, "marginal", _counts.MARGINALS)
    values = _shared.whole_amounts(counts, "counts")
    noise = one_series(values, "noise", 2 * limits.MIN_POINTS)
    spectral = statistic.SpectralFit.of(noise, None)
    estimate = spectral.estimate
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
    beran = statistic.beran_from(spectral.power, spectral.density)
    stationarity = statistic.stationarity_if_possible(noise, "fgn", (0, 0))
    return TrafficModel(
        estimate.hurst,
        estimate.stderr,
        estimate.at_bound,
        estimate.n,
        mean,
        std,
        marginal,
        beran,
        stationarity,
        distance,
        values,
    )
