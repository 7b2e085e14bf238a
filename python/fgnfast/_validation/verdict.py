"""All the tests at once, with a verdict."""

from __future__ import annotations

from numpy.typing import ArrayLike

from .._input import checks, memory
from .._input.batch import read_one
from .._types import Kind, Model
from . import advice, scaling, statistic
from .report import Report


def threshold_for(level: float, has_claim: bool) -> float:
    """The level, shared among the tests."""
    return level / (5 if has_claim else 4)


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
        One series of at least 32 points, or 33 for a path or prices.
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

    See Also
    --------
    analyze : An H that allows for what made the tests fail.
    beran_test : The test of the spectrum alone.

    References
    ----------
    Paxson (1997): section 5 judges its paths by such tests.

    Beran (1992): the test of the spectrum.

    Examples
    --------
    >>> import fgnfast, numpy
    >>> fgnfast.validate(numpy.exp(fgnfast.fgn(4096, 0.8, rng=1))).verdict
    'The series is not consistent with fGn.'
    """
    claimed = None if hurst is None else checks.fraction(hurst, "hurst")
    if not 0.01 <= checks.real(level, "level") <= 0.5:
        raise ValueError(f"level must be from 0.01 to 0.5, got {level}")
    threshold = threshold_for(level, claimed is not None)
    series, orders = read_one(x), checks.model(model, order)
    memory.require(64 * series.values.size, f"validating {series.values.size:,} points")
    noise = statistic.noise_of(series, kind, orders, 2)
    estimate, found = statistic.fit_and_test(
        noise, orders, "beran", "normality", "coarse_scales", hurst=claimed
    )
    hurst_test = found.pop("hurst", None)
    stationarity = statistic.stationarity_if_possible(noise, orders)
    tests = {**found, "stationarity": stationarity}
    failed = {name: test for name, test in tests.items() if test is None or test.pvalue < threshold}
    said = advice.on_failures(series, kind, noise, estimate, failed)
    if hurst_test and hurst_test.pvalue < threshold:
        said.append(
            f"The estimate is {abs(hurst_test.statistic):.1f} standard errors from the claimed H."
        )
    return Report(
        not said,
        tuple(said),
        threshold,
        estimate,
        found["beran"],
        found["normality"],
        stationarity,
        found["coarse_scales"],
        claimed,
        hurst_test,
        scaling.variance_time(noise),
        scaling.rescaled_range(noise),
        noise,
    )
