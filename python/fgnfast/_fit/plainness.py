"""Whether the one process that `mle` knows can be trusted with the errors of its coefficients."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from .._input import arrays, checks, limits
from .._input.batch import Batch
from .._warnings import FitWarning, warn
from .._wording import either
from ..models import FBM, FGN, Model, PowerLaw, White
from .problem import Problem
from .time_axis import TimeAxis

#: So many series stand for a batch, since each check costs ten estimates.
_MOST_SERIES = 32
#: Of each of the two tests, for a whole batch.
_FALSE_ALARM = 0.005


def warn_unless_plain(batch: Batch, options: dict[str, Any], workers: int) -> None:
    """`options` are those of `mle` in the core."""
    kind, exposure = checks.KINDS[options["kind"]], options["exposure"]
    if (kind == "noise" and exposure) or not batch.values.size:
        return  # the steps of an exposed path are no term of a model
    plain: Model = FGN() if kind == "noise" else FBM(exposure=exposure)
    if options["measurement_error"] or options["known_error"]:
        plain += White()
    rival = PowerLaw() + White() if kind == "noise" else plain + FBM()
    rows = batch.values.reshape(-1, batch.values.shape[-1])
    rows = arrays.doubles(rows[:: math.ceil(len(rows) / _MOST_SERIES)], "x")
    if kind == "price":
        rows = np.log(np.where(rows > 0, rows, np.nan))
    design = {
        "trend": min(options["trend"] + (kind != "noise"), limits.MAX_TREND),
        "regressors": options.get("regressors"),
    }
    problem = Problem(TimeAxis(options.get("times")), design, [])
    found = problem.solve(Batch(rows, rows), [plain, rival], workers=workers, goes_on=True)
    pvalues = [_pvalue(record["rivals"], str(plain)) for record in found if record is not None]
    if pvalues and min(pvalues) < _FALSE_ALARM / len(pvalues):
        warn(
            f"{'The series is' if batch.values.ndim == 1 else 'Some series are'} not plain "
            f"{'fGn' if kind == 'noise' else 'fBm'}, so the standard errors of the coefficients may "
            f"be several times too small. {either('fgnfast.fit', '`fgnfast fit`')} finds the noise, "
            "and allows for it.",
            FitWarning,
        )


def _pvalue(both: list[dict[str, Any]], plain_text: str) -> float:
    """The lesser of two: that of the residuals, and that of a second term, whose size is one-sided."""
    plain, rival = both if both[0]["text"] == plain_text else both[::-1]
    gain = max(rival["loglikelihood"] - plain["loglikelihood"], 0)
    return float(min(plain["misfit_pvalue"], math.erfc(math.sqrt(gain)) / 2))
