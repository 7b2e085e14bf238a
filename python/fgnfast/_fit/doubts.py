"""What speaks against a fit, in words, each with its remedy."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from .._analysis.periods import in_words
from .._timeline.calendar import DAY
from .._wording import either, listed, option
from .problem import AT_LIMIT, GIVEN, HIGHEST, INTERVALS, STATUS, VALUE, Problem
from .time_axis import YEAR, TimeAxis

#: The test of the residuals troubles one right model in a hundred.
MISFIT = 0.01
_CORRELATION, _EXCESS, _DEFICIT, _CYCLE, _SIZE, _PERIOD, _UNSTEADY, _SPREAD = range(8)
_WRONG = "so the intervals may be wrong"


def doubts(record: dict[str, Any], problem: Problem) -> list[str]:
    pvalue, sign, axis = record["misfit_pvalue"], record["misfit_sign"], problem.axis
    shown = f"p = {pvalue:.1g}" if pvalue > 1e-12 else "p < 1e-12"
    if pvalue < MISFIT and sign == _UNSTEADY:  # which passes for outliers and jumps too
        when = times_of([int(record["misfit_figure"])], axis)
        return [
            f"The size of the noise changes near {when} ({shown}), {_WRONG}. Fit the parts apart, "
            f"give each value's size as {option('errors')}, or take logarithms if it grows with the level."
        ]
    found = _surprises(record, axis)
    if _has_twin_roots(record):
        found.append(
            "An AR root and an MA root all but cancel, so other coefficients may fit as well as those in "
            "the intervals. Lower both orders."
        )
    if pvalue < MISFIT:
        found.append(
            f"The residuals are not white ({shown}), {_WRONG}. {_remedy(record, problem)}."
        )
    return found


def _surprises(record: dict[str, Any], axis: TimeAxis) -> list[str]:
    jumps, outliers, found = record["jumps"], record["outliers"], []
    if len(jumps) + len(outliers) > 5 + record["n"] / 50:
        return [
            f"{len(jumps) + len(outliers):,} values are far out: too many for outliers. The noise is "
            f"skewed, heavy-tailed or rounded, {_WRONG}. If it is skewed, fit its logarithm or square root."
        ]
    if jumps:
        times = [axis.in_words(row) for row in jumps[:4]]
        spelt = ", ".join(map(repr, times) if axis.is_in_days else times)
        call = either(f"shifts=[{spelt}]", " ".join(f"--shift {own}" for own in times))
        found.append(f"The level jumps at {times_of(jumps, axis)}, {_WRONG}. Add {call}.")
    if outliers:
        count = "1 value is" if len(outliers) == 1 else f"{len(outliers):,} values are"
        remedy = f"{option('outliers', 'omit')} leaves such out"
        remedy = "The noise has heavy tails" if record["omitted"] else remedy
        found.append(f"{count} far out, at {times_of(outliers, axis)}. {remedy}.")
    return found


def _has_twin_roots(record: dict[str, Any]) -> bool:
    """Whether a fitted pair gains less likelihood than BIC charges for it."""
    n, status = record["n"], dict(zip(record["names"], record["rows"][:, STATUS], strict=True))
    values = dict(zip(record["names"], record["rows"][:, VALUE], strict=True))

    def roots(stem: str, sign: int) -> Any:
        own = [
            name for name in values if name.rstrip("0123456789") == stem and status[name] != GIVEN
        ]
        return np.roots([1, *(sign * values[name] for name in own)])

    for stem in (name.removesuffix("ar1") for name in values if name.endswith((".ar1", ".sar1"))):
        ar, ma = roots(f"{stem}ar", -1), roots(f"{stem}ma", 1)[:, np.newaxis]
        if np.any(n * abs(ar - ma) ** 2 < 2 * math.log(n) * (1 - abs(ar) ** 2)):
            return True
    return False


def times_of(rows: list[int], axis: TimeAxis) -> str:
    nouns = ("index", "indices") if axis.stamps is None else ("", "")
    return listed(nouns, [*map(axis.in_words, rows[:4]), *rows[4:]], 4).strip()


def _remedy(record: dict[str, Any], problem: Problem) -> str:
    sign, figure, axis = record["misfit_sign"], record["misfit_figure"], problem.axis
    times = axis.times
    steps = np.ones(1) if times is None else np.diff(times)
    if sign in (_CYCLE, _PERIOD):
        return _remedy_of_cycle(
            record, problem, record["series"].size - 1 if times is None else times[-1]
        )
    if any(map(_is_too_steep, record["names"], record["rows"])):
        return "The series is smoother than its term can be: add a trend, or fit its differences"
    if sign == _SPREAD:
        return f"Their size depends on the step in time or on the known error: add white, or mend {option('errors')}"
    if sign == _SIZE:
        remedy = (
            f"rescale {option('errors')}, or add white"
            if record["errors"] is not None
            else "give no size"
        )
        return f"They are {figure:.3g} times as large as the model says: {remedy}"
    span = in_words(figure, DAY, 3) if axis.is_in_days else f"{figure:.3g}"
    lag, ratios = round(figure / np.median(steps)), steps / steps.min()
    short = "farima(1, 1, d=0)" if lag < 4 else f"farima(1, 0, d=0, seasonal=(1, 0, {lag}))"
    is_on_grid = axis.schedule is not None or np.all(abs(ratios - ratios.round()) < 0.1)
    short = short if is_on_grid else "fou"
    found, term = {
        _CORRELATION: (f"are correlated over {span}", f"add short memory, such as {short}"),
        _EXCESS: (
            f"have too much power at periods near {span}",
            "add fbm, fou, a cycle or a shift",
        ),
        _DEFICIT: (f"have too little power at periods near {span}", "add white, or use fou"),
    }[sign]
    is_alone = len(record.get("rivals", ())) == 1
    return f"They {found}: {term}{', or give no model, and let a list be ranked' * is_alone}"


def _is_too_steep(name: str, row: Any) -> bool:
    is_slope = name.endswith((".beta", ".d")) or (
        name.startswith("fbm") and name.endswith(".hurst")
    )
    return bool(is_slope and row[STATUS] == AT_LIMIT and row[INTERVALS + 3] >= row[HIGHEST])


def _remedy_of_cycle(record: dict[str, Any], problem: Problem, span: float) -> str:
    found, given = record["misfit_figure"], problem.options["cycles"]
    if record["misfit_sign"] == _PERIOD:
        nearest = int(np.argmin(abs(1 / given - 1 / found)))
        return f"The period of cycle{nearest + 1} is nearer {found:.8g}, or else its phase drifts"
    # A peak's place is known to about a tenth of a cycle over the record.
    usual = [*(YEAR / k for k in range(1, 7)), *(1 / k for k in range(1, 5)), max(round(found), 1)]
    period = next((own for own in usual if abs(1 / own - 1 / found) < 0.1 / span), found)
    words = in_words(period, DAY, 3) if problem.axis.is_in_days else f"{period:.3g}"
    call = either(f"cycles=[{period:.7g}]", f"--cycle {period:.7g}")
    return f"They hold a cycle with a period near {words}: add it, as with {call}, or a seasonal farima if it wanders"
