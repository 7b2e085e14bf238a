"""A fit in words: what speaks against it, its table, and how to read that."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from .._analysis.periods import in_words
from .._results.batch import aligned
from .._timeline.calendar import DAY
from .._wording import either, listed, option
from .problem import (
    AT_LIMIT,
    GIVEN,
    HIGHEST,
    INTERVALS,
    LOWEST,
    STATUS,
    STDERR,
    UNSEEN,
    VALUE,
    Problem,
    Record,
)
from .time_axis import YEAR, TimeAxis

#: The print troubles one right model in a hundred.
_MISFIT = 0.01
_NINETY_FIVE = slice(INTERVALS + 8, INTERVALS + 10)
_CORRELATION, _EXCESS, _DEFICIT, _CYCLE, _SIZE = range(5)
_SHOWN_RIVALS = 3


def text(record: dict[str, Any], problem: Problem) -> str:
    axis, used = problem.axis, np.flatnonzero(~np.isnan(record["series"]))
    ends = f", from {axis.in_words(used[0])} to {axis.in_words(used[-1])}"
    rows = [_row(name, own, problem) for name, own in _parameters(record)]
    figures = (
        f"Restricted log likelihood {record['loglikelihood']:.2f}, AIC {record['aic']:.2f}, "
        f"BIC {record['bic']:.2f}. Residuals are white: p = {record['misfit_pvalue']:.2g}."
    )
    if record["misfit_pvalue"] < _MISFIT:
        figures = figures.partition(" Residuals")[0]
    heading = f"Noise: {record['text']}.  n = {record['n']:,}{ends * (axis.stamps is not None)}"
    lines = [*_doubts(record, axis), heading, *aligned(rows), figures]
    return "\n".join([*lines, *_remarks(record, problem)])


def notes(record: dict[str, Any], problem: Problem) -> list[str]:
    return [*_doubts(record, problem.axis), *_remarks(record, problem)]


def rivals(record: dict[str, Any]) -> list[dict[str, Any]]:
    each = record.get("rivals", [record])
    return [{"model": own["text"], "aic": own["aic"], "bic": own["bic"]} for own in each]


def cells(record: Record, problem: Problem) -> dict[str, str]:
    """For the table of a batch. Its series share their coefficients, but not their models."""
    unit, scale = _unit_of("trend", problem.axis)
    heading = [f"Trend{unit}"] * bool(problem.options["trend"])
    if record is None:
        return dict.fromkeys(["Noise", "n", "AIC", *heading, "Fit p"], "") | {"Note": "not usable"}
    value, stderr = record["rows"][1, [VALUE, STDERR]] * scale
    found = {"not white": record["misfit_pvalue"] < _MISFIT}
    found |= {name: bool(record[name]) for name in ("outliers", "jumps")}
    return {
        "Noise": record["text"],
        "n": f"{record['n']:,}",
        "AIC": f"{record['aic']:.1f}",
        **dict.fromkeys(heading, " +/- ".join(_rounded([value, stderr], stderr))),
        "Fit p": f"{record['misfit_pvalue']:.2g}",
        "Note": ", ".join(filter(found.get, found)),
    }


def _parameters(record: dict[str, Any]) -> list[tuple[str, Any]]:
    return list(zip(record["names"], record["rows"], strict=True))


def _unit_of(name: str, axis: TimeAxis) -> tuple[str, float]:
    """What follows a coefficient's name, and the factor that goes with it."""
    if not (axis.is_in_days and name in ("trend", "trend2", "trend3", "trend4", "trend5")):
        return "", 1.0
    power = name.removeprefix("trend")
    return f" a year{'^' * bool(power)}{power}", YEAR ** int(power or 1)


def _row(name: str, row: Any, problem: Problem) -> dict[str, str]:
    unit, scale = _unit_of(name, problem.axis)
    low, high = row[_NINETY_FIVE].clip(row[LOWEST], row[HIGHEST])
    figures = np.array([row[VALUE], row[STDERR], low, high]) * scale
    # The nearer end of a lopsided interval needs more digits than its standard error does.
    sides = [side for side in abs(figures[2:] - figures[0]) if side > 0 and row[STATUS] != UNSEEN]
    value, stderr, *ends = _rounded(figures, max(min([figures[1], *sides]), figures[1] / 100))
    interval, note = " to ".join(ends), _place_of(name, problem)
    if row[STATUS] == GIVEN:
        value, stderr, interval, note = f"{row[VALUE]:.6g}", "", "", "given"
    elif row[STATUS] == UNSEEN:
        stderr, interval, note = "", f"below {ends[1]}", "; ".join(filter(None, [note, "not seen"]))
    elif (low, high) == (row[LOWEST], row[HIGHEST]):
        stderr, interval = "", "any"
    elif row[STATUS] == AT_LIMIT:
        note = "at the limit of its range"
    return {
        "Parameter": name + unit,
        "Estimate": value,
        "Std. error": stderr,
        "95% interval": interval,
        "Note": note,
    }


def _place_of(name: str, problem: Problem) -> str:
    axis = problem.axis
    for k, period in enumerate(problem.options["cycles"], 1):
        if name == f"cycle{k}.amplitude":
            return f"period {period:.6g}{' days' * axis.is_in_days}"
    for k, moment in enumerate(problem.options["shifts"], 1):
        if name == f"shift{k}":
            times = axis.times
            row = math.ceil(moment) if times is None else int(np.searchsorted(times, moment))
            return f"from {axis.in_words(row)}"
    return ""


def _rounded(figures: Any, error: float) -> list[str]:
    """To the second digit of the error."""
    if not 0 < error < math.inf:
        return [f"{own:.4g}" for own in figures]
    last = math.floor(math.log10(error)) - 1
    if -7 <= last <= 5:
        return [f"{round(own, -last) + 0:.{max(0, -last)}f}" for own in figures]
    digits = (math.floor(math.log10(max(abs(own), error))) - last for own in figures)
    return [f"{own:.{min(count, 16)}e}" for own, count in zip(figures, digits, strict=True)]


def _doubts(record: dict[str, Any], axis: TimeAxis) -> list[str]:
    doubts = []
    if jumps := record["jumps"]:
        times = [axis.in_words(row) for row in jumps[:4]]
        spelt = ", ".join(map(repr, times) if axis.is_in_days else times)
        call = either(f"shifts=[{spelt}]", " ".join(f"--shift {own}" for own in times))
        doubts.append(
            f"The level jumps at {_times_of(jumps, axis)}, so the intervals may be wrong. Add {call}."
        )
    if outliers := record["outliers"]:
        count = "1 value is" if len(outliers) == 1 else f"{len(outliers):,} values are"
        remedy = f"{option('outliers', 'omit')} leaves such out"
        remedy = "The noise has heavy tails" if record["omitted"] else remedy
        doubts.append(f"{count} far out, at {_times_of(outliers, axis)}. {remedy}.")
    if _has_twin_roots(record):
        doubts.append(
            "An AR root and an MA root all but cancel, so other coefficients may fit as well as those in "
            "the intervals. Lower both orders."
        )
    if (pvalue := record["misfit_pvalue"]) < _MISFIT:
        shown = f"p = {pvalue:.1g}" if pvalue > 1e-12 else "p < 1e-12"
        doubts.append(
            f"The residuals are not white ({shown}), so the intervals may be wrong. {_remedy(record, axis)}"
        )
    return doubts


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


def _times_of(rows: list[int], axis: TimeAxis) -> str:
    nouns = ("index", "indices") if axis.stamps is None else ("", "")
    return listed(nouns, [*map(axis.in_words, rows[:4]), *rows[4:]], 4).strip()


def _remedy(record: dict[str, Any], axis: TimeAxis) -> str:
    sign, figure = record["misfit_sign"], record["misfit_figure"]
    if sign == _SIZE:
        return (
            f"They are {figure:.3g} times as large as the given sizes allow: let those be fitted."
        )
    span = in_words(figure, DAY, 3) if axis.is_in_days else f"{figure:.3g}"
    if sign == _CYCLE:
        call = either(f"cycles=[{figure:.6g}]", f"--cycle {figure:.6g}")
        return f"They hold a cycle with a period near {span}: add it, as with {call}."
    found, term = {
        _CORRELATION: (f"are correlated over {span}", "short memory, such as farima(1, 1, d=0)"),
        _EXCESS: (
            f"have too much power at periods near {span}",
            "powerlaw, fou, a cycle or a shift",
        ),
        _DEFICIT: (
            f"have too little power at periods near {span}",
            "white, or use fou or farima(1, 1)",
        ),
    }[sign]
    is_alone = len(record.get("rivals", ())) == 1
    return f"They {found}: add {term}{', or give no model, and let a list be ranked' * is_alone}."


def _remarks(record: dict[str, Any], problem: Problem) -> list[str]:
    remarks, others = [], record.get("rivals", [])[1:]
    if omitted := record["omitted"]:
        count = "1 outlier was" if len(omitted) == 1 else f"{len(omitted):,} outliers were"
        remarks.append(f"{count} left out, at {_times_of(omitted, problem.axis)}.")
    if record["wanders"]:
        remarks.append("This noise has no mean, so the level is that at the start.")
    if others:
        shown = (
            f"{own['text']} (+{own['aic'] - record['aic']:.1f})" for own in others[:_SHOWN_RIVALS]
        )
        remarks.append(
            f"It has the best AIC of {len(others) + 1} models. Next: {'; '.join(shown)}."
        )
    if dissenter := record.get("dissenter"):
        name = record["names"][place := record["disputed"]]
        unit, scale = _unit_of(name, problem.axis)
        best, rival = (record["rivals"][k] for k in (0, dissenter))
        ours, theirs = (own["rows"][place, STDERR] * scale for own in (best, rival))
        remarks.append(
            f"Close rivals disagree: the standard error of {name}{unit} is {ours:.2g} under this noise alone, "
            f"and {theirs:.2g} under {rival['text']}. The table allows for both."
        )
    return remarks
