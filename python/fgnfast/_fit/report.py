"""A fit in words: its table, and how to read that."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from .._analysis.periods import in_words
from .._results.batch import aligned
from .._timeline.calendar import DAY
from .doubts import MISFIT, doubts, times_of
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

_NINETY_FIVE = slice(INTERVALS + 8, INTERVALS + 10)
_SHOWN_RIVALS = 3


def text(record: dict[str, Any], problem: Problem) -> str:
    axis, used = problem.axis, np.flatnonzero(~np.isnan(record["series"]))
    ends = f", from {axis.in_words(used[0])} to {axis.in_words(used[-1])}"
    rows = [_row(name, own, problem) for name, own in _parameters(record)]
    figures = (
        f"Restricted log likelihood {record['loglikelihood']:.2f}, AIC {record['aic']:.2f}, "
        f"BIC {record['bic']:.2f}. Residuals are white: p = {record['misfit_pvalue']:.2g}."
    )
    if record["misfit_pvalue"] < MISFIT:
        figures = figures.partition(" Residuals")[0]
    heading = f"Noise: {record['text']}.  n = {record['n']:,}{ends * (axis.stamps is not None)}"
    lines = [*doubts(record, problem), heading, *aligned(rows), figures]
    return "\n".join([*lines, *_remarks(record, problem)])


def notes(record: dict[str, Any], problem: Problem) -> list[str]:
    return [*doubts(record, problem), *_remarks(record, problem)]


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
    found = {"not white": record["misfit_pvalue"] < MISFIT}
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
    power, span = name.removeprefix("trend"), np.asarray(axis.times)[-1]
    unit, days = ("year", YEAR) if span > 90 else ("day", 1) if span > 1 else ("second", 1 / DAY)
    return f" a {unit}{'^' * bool(power)}{power}", days ** int(power or 1)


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
    elif name.endswith(".reversion") and high == row[HIGHEST]:
        stderr, interval = "", f"above {ends[0]}"
    elif row[STATUS] == AT_LIMIT and name == "level":
        stderr, interval, note = "", "any", "the noise may have no mean"
    elif row[STATUS] == AT_LIMIT:
        note = "at the limit of its range"
    if problem.axis.is_in_days and name.endswith(".reversion"):
        note = "; ".join(filter(None, [f"a day, or 1 in {in_words(1 / row[VALUE], DAY, 3)}", note]))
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


def _remarks(record: dict[str, Any], problem: Problem) -> list[str]:
    remarks, others = [], record.get("rivals", [])[1:]
    if omitted := record["omitted"]:
        count = "1 outlier was" if len(omitted) == 1 else f"{len(omitted):,} outliers were"
        remarks.append(f"{count} left out, at {times_of(omitted, problem.axis)}.")
    sizes = [own[STATUS] for name, own in _parameters(record) if name.endswith((".std", ".sigma"))]
    if len(sizes) > 1 and set(sizes) == {UNSEEN}:
        remarks.append(
            "The terms can stand in for each other, so none is seen by itself: drop one."
        )
    if problem.axis.is_in_days and any(name in ("fbm", "fou") for name, _ in record["model"]):
        remarks.append("The unit of time in fbm and fou is a day.")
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
