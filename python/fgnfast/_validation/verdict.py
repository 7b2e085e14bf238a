"""All the tests at once, with a verdict."""

from __future__ import annotations

from numpy.typing import ArrayLike

from .._arguments import checks, memory
from .._arguments.series import one_series
from .._estimation import fitting
from .._types import Kind, Model
from . import advice, scaling, statistic
from .report import Report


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
    claimed = None if hurst is None else checks.fraction(hurst, "hurst")
    if not 0.01 <= checks.real(level, "level") <= 0.5:
        raise ValueError(f"level must be from 0.01 to 0.5, got {level}")
    threshold = level / (4 if claimed is None else 5)
    noise = one_series(x, kind, 2 * fitting.fewest_points(model, order))
    memory.require(64 * noise.size, f"validating {noise.size:,} points")
    fit = statistic.SpectralFit.of(noise, fitting.checked_order(model, order))
    estimate, beran, coarse = (
        fit.estimate,
        statistic.beran_from(fit.power, fit.density),
        statistic.coarse_scales_from(fit),
    )
    normality = statistic.normality_from(noise, fit.process)
    stationarity = statistic.stationarity_if_possible(noise, model, order)
    hurst_test = (
        None
        if claimed is None
        else statistic.two_sided((estimate.hurst - claimed) / estimate.stderr)
    )

    tests = {
        "beran": beran,
        "normality": normality,
        "stationarity": stationarity,
        "coarse_scales": coarse,
    }
    failed = {name: test for name, test in tests.items() if test is None or test.pvalue < threshold}
    said = advice.on_failures(x, kind, noise, estimate, failed)
    if hurst_test and hurst_test.pvalue < threshold:
        said.append(
            f"The estimate is {abs(hurst_test.statistic):.1f} standard errors from the claimed H."
        )
    return Report(
        not said,
        tuple(said),
        threshold,
        estimate,
        beran,
        normality,
        stationarity,
        coarse,
        claimed,
        hurst_test,
        scaling.variance_time_of(noise),
        scaling.rescaled_range_of(noise),
        noise.copy(),
    )
