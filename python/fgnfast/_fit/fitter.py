"""From a caller's series and options to the core's fits."""

from __future__ import annotations

import re
from collections.abc import Hashable, Sequence
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from .._input import checks, covariates
from .._input.batch import Batch, read
from .._results import filled
from ..models import Model
from .problem import Problem
from .result import Fit
from .time_axis import one_or_more, time_axis_of

_OWN_NAME = re.compile(
    r"level|(trend|shift|regressor)\d*|(cycle|white|powerlaw|fgn|fbm|fou|farima)\d*\..*|"
)


def fit(
    x: ArrayLike,
    model: Model | str | Sequence[Model | str] | None = None,
    *,
    times: ArrayLike | None = None,
    trend: int = 0,
    cycles: Any = (),
    shifts: Any = (),
    regressors: ArrayLike | None = None,
    errors: ArrayLike | None = None,
    outliers: Literal["keep", "omit"] = "keep",
    axis: int | str | None = None,
    on_error: Literal["raise", "nan"] = "raise",
    workers: int = 1,
) -> Fit:
    """Fit a sum of processes, with a trend, cycles and shifts, by the exact restricted likelihood.

    Time and memory grow in proportion to the length.

    Parameters
    ----------
    x : array_like
        One series or a batch of them. NaN, masked values and rows that the labels show to be
        absent are gaps.
    model : Model, str or a list of them, optional
        The noise, from `fgnfast.models` or as text such as ``"powerlaw + white"``. A list is
        ranked by AIC. By default it is a standard list of short and long memory, each alone and
        with white noise and a random walk.
    times : array_like, optional
        When each value was taken, in any order. By default they are the labels of `x`, or else
        0, 1, 2, ... Dates and durations count in days. `White`, `FBM` and `FOU` take any times,
        and the other terms need a grid.
    trend : int
        The degree, up to 5, of a polynomial in the time since the first row.
    cycles : sequence
        The periods of sine waves: numbers in the unit of time, or spans such as "1year".
    shifts : sequence
        The times from which a new level holds: dates or spans if the times are dates, and
        otherwise numbers.
    regressors : array_like, optional
        Of shape ``(n,)`` or ``(n, k)``: more series that explain `x`, paired as in `mle`.
    errors : array_like, optional
        The known standard deviation of each value's own error, beside the model's noise: one
        number, one for each time, or one for each value of a batch.
    outliers : {"keep", "omit"}
        "omit" leaves out lone values that are far out, and fits again.
    axis, workers
        As in `analyze`.
    on_error : {"raise", "nan"}
        With "nan", a series that cannot be fitted gets NaN, and the others go on.

    Returns
    -------
    Fit

    See Also
    --------
    fgnfast.models.Model : The terms, and what a model can do.
    analyze : Finds H, cycles and outliers with no model.

    References
    ----------
    Patterson and Thompson (1971): the restricted likelihood.

    Williams (2003): the error of a trend under a sum of power laws.

    Examples
    --------
    >>> import fgnfast, numpy
    >>> noise = fgnfast.models.Model("powerlaw(1, 0.6) + white(1)").sample(4000, rng=1)
    >>> found = fgnfast.fit(noise + 0.002 * numpy.arange(4000), "powerlaw + white", trend=1)
    >>> low, high = found.confidence_interval("trend")
    >>> low < 0.002 < high
    True
    """
    batch = read(x, axis, gaps=True, follows_dates=times is None, takes_any_times=True)
    given = (times, trend, cycles, shifts, regressors, errors, outliers, on_error, workers)
    return fit_batch(batch, model, *given)


def fit_batch(
    batch: Batch,
    model: Any,
    times: Any,
    trend: int,
    cycles: Any,
    shifts: Any,
    regressors: Any,
    errors: Any,
    outliers: str,
    on_error: str,
    workers: int,
    labels: Sequence[Hashable] = (),
) -> Fit:
    """`labels` stand for those of the regressors."""
    models = models_of(model)
    goes_on = checks.choice(on_error, "on_error", ("raise", "nan")) == 1
    degree = checks.trend(trend)
    omits = checks.choice(outliers, "outliers", ("keep", "omit")) == 1
    batch, axis = time_axis_of(batch, times)
    options = {
        "trend": degree,
        "cycles": np.array([axis.period(own) for own in one_or_more(cycles)], np.float64),
        "shifts": np.array([axis.moment(own) for own in one_or_more(shifts)], np.float64),
    }
    if regressors is not None:
        options["regressors"], own_labels = covariates.regressors_of(batch, regressors, True)
        labels = labels or own_labels
    problem = Problem(axis, options, _names_of(labels))
    known = None if errors is None else covariates.errors_of(batch, errors)
    records = problem.solve(batch, models, known, omits, checks.workers(workers), goes_on)
    return filled(Fit, {"_records": records, "_problem": problem, "_axes": batch.axes})


def models_of(given: Any) -> list[Model]:
    models = [own if isinstance(own, Model) else Model(own) for own in one_or_more(given)]
    if given is not None and not models:
        raise ValueError("the list of models is empty: give None for the standard list")
    return list(dict.fromkeys(models))


def _names_of(labels: Sequence[Hashable]) -> list[str]:
    """A label that is no plain text, or that another parameter could have, gives way to a number."""
    return [
        own
        if isinstance(own, str)
        and own.isprintable()
        and labels.count(own) == 1
        and not _OWN_NAME.fullmatch(own)
        else f"regressor{k}"
        for k, own in enumerate(labels, 1)
    ]
