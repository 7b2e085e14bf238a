"""All advice: what the analysis of a series found, in plain words.

`analyze` says what it did about each cause. Warnings and `validate` say what the user can do.
"""

from __future__ import annotations

import dataclasses
import math
from collections.abc import Callable
from typing import Any

import numpy as np

from .._fitting import Fields
from .._input.batch import Batch
from .._input.checks import KINDS
from .._wording import either, listed, option, places
from . import spectrum_findings
from .periods import in_words, step_of
from .spectrum_findings import Figures, Parts

NOUNS = {"noise": "noise", "path": "a path", "price": "prices"}
_GLOSSES = {
    "noise": "noise",
    "path": "a path (a running sum)",
    "price": "prices (steps that grow with the level)",
}


@dataclasses.dataclass(frozen=True)
class Cause:
    code: str
    fact: str
    handling: str
    remedy: str
    figures: dict[str, Any]

    def in_brief(self) -> str:
        """For a warning, which leaves every remedy but the kind to `analyze`."""
        return f"{self.fact} {self.remedy}" if self.code == "ambiguous_kind" else self.fact


def figures_of(fields: Fields, batch: Batch) -> list[Figures | None]:
    """For each series, with places in the caller's own order. None if it could not be used."""
    count, is_one = np.size(fields["hurst"]), not np.ndim(fields["hurst"])

    def entries(field: Any) -> list[Any]:
        if is_one or isinstance(field, list):
            return [field] if is_one else field
        return (
            field.ravel().tolist()
            if np.size(field) == count and np.ndim(field)
            else [field] * count
        )

    named = {name: entries(field) for name, field in fields.items() if not name.startswith("_")}
    every = [{name: named[name][k] for name in named} for k in range(count)]
    step = step_of(batch.times)
    for found in every:
        found["step"] = step
        found["n"] = found.pop("used")
        found["outliers"] = np.sort(batch.place_of(found["outliers"]))
        found["shift_indices"] = batch.place_of(found["shift_indices"])
    return [None if math.isnan(found["hurst"]) else found for found in every]


def causes(found: Figures) -> list[Cause]:
    return [Cause(_CODES[index], *_DESCRIBERS[_CODES[index]](found)) for index in found["findings"]]


def wrong_kind(found: Figures) -> Cause | None:
    """If the series clearly is not of the kind that was given, nothing else about it holds."""
    return next(
        (c for c in causes(found) if c.code == "ambiguous_kind" and found["is_kind_clear"]), None
    )


def call_analyze() -> str:
    return either("fgnfast.analyze", "`fgnfast analyze`")


def _kind(found: Figures) -> Parts:
    kind, other = KINDS[found["kind"]], KINDS[found["other_kind"]]
    figures = {"other_kind": other, "other_hurst": found.get("other_hurst")}
    is_inside = 0.005 < (found.get("other_hurst") or 0) < 0.995
    gives = f", which gives H = {figures['other_hurst']:.2f}" if is_inside else ""
    if found["is_kind_clear"]:
        fact, action = (
            f"The series looks like {_GLOSSES[other]}, not {NOUNS[kind]}.",
            f"Pass {option('kind', other)}{gives}.",
        )
    else:
        fact = f"It is not clear whether the series is {NOUNS[kind]} or {_GLOSSES[other]}."
        action = f"If you know that it is {NOUNS[other]}, pass {option('kind', other)}{gives}."
    return fact, action, action, figures


def _too_short(found: Figures) -> Parts:
    fact = (
        f"{found['n']:,} values are too few to tell long memory from its "
        "look-alikes (short memory, added noise, a trend)."
    )
    return fact, "The interval allows for them.", "", {"n": found["n"]}


def _gaps(found: Figures) -> Parts:
    count = found["missing"]
    return (
        f"{_some(count, 'value is', 'values are')} missing.",
        "The others keep their times.",
        "",
        {"missing": count},
    )


def _outliers(found: Figures) -> Parts:
    indices = found["outliers"].tolist()
    one = len(indices) == 1
    noun = (
        ("value is an outlier", "values are outliers")
        if found["kind"] == 0
        else ("value or jump is an outlier", "values or jumps are outliers")
    )
    remedy = f"Check {'it' if one else 'them'}: a few outliers pull H towards 0.5."
    return (
        f"{_some(len(indices), *noun)}, at {places(indices)}.",
        f"{'It was' if one else 'They were'} left out.",
        remedy,
        {"indices": indices},
    )


def _cycle(found: Figures) -> Parts:
    cycles = _fundamentals(_pairs(found["cycle_periods"], found["cycle_amplitudes"]), found["n"])
    periods = listed(
        ("a cycle with a period of about", "cycles with periods of about"),
        [in_words(period, found["step"], 4) for period, _ in cycles],
        4,
    )
    one = len(cycles) == 1
    size = f"{'' if one else 'up to '}{max(size for _, size in cycles):.2g} std"
    size += " in the steps" * (found["kind"] != 0)
    fact = f"There {'is' if one else 'are'} {periods} and an amplitude of {size}."
    figures = {"periods": [p for p, _ in cycles], "amplitudes": [size for _, size in cycles]}
    return (
        fact,
        f"{'It was' if one else 'They were'} taken out.",
        f"Remove {'it' if one else 'them'} first.",
        figures,
    )


def _fundamentals(waves: list[tuple[float, float]], n: int) -> list[tuple[float, float]]:
    """A cycle that is no sine shows as a wave and its harmonics, which are counted with it."""
    squares: dict[float, float] = {}
    bases: dict[float, float] = {}  # a harmonic has harmonics too: the hours of a week's days
    for period, amplitude in sorted(waves, reverse=True):
        multiples = ((longer, round(longer / period)) for longer in bases)
        owners = (
            bases[longer]
            for longer, k in multiples
            if 2 <= k <= 32 and abs(n / period - k * n / longer) < 0.3 + 0.05 * k
        )
        bases[period] = base = next(owners, period)
        squares[base] = squares.get(base, 0) + amplitude**2
    return sorted(
        ((period, math.sqrt(total)) for period, total in squares.items()),
        key=lambda cycle: -cycle[1],
    )


def _trend(found: Figures) -> Parts:
    level = "the level" if found["kind"] == 0 else "the drift"
    parts = []
    if rise := found["rise"]:
        parts.append(f"{'rises' if rise > 0 else 'falls'} by {abs(rise):.2g} std from start to end")
    if shifts := _pairs(found["shift_indices"], found["shift_sizes"]):
        size = (
            f"{shifts[0][1]:+.2g}"
            if len(shifts) == 1
            else f"up to {max(abs(size) for _, size in shifts):.2g}"
        )
        parts.append(f"shifts by {size} std at {places([index for index, _ in shifts])}")
    if wander := found["wander"]:
        parts.append(f"wanders or shifts over {in_words(wander, found['step'])} and more")
    figures = {"rise": rise, "shifts": [list(shift) for shift in shifts], "wander": wander}
    return (
        f"There is a trend: {level} {', and '.join(parts)}.",
        "H allows for it.",
        "A trend passes for long memory.",
        figures,
    )


def _not_normal(found: Figures) -> Parts:
    skewness, kurtosis = found["skewness"], found["kurtosis"]
    values = ("values", "steps", "returns")[found["kind"]]
    is_skewed = abs(skewness) > 0.3 and kurtosis < 6 * skewness**2 + 1
    shape = (
        f"skewed to the {'right' if skewness > 0 else 'left'}"
        if is_skewed
        else "heavy-tailed"
        if kurtosis > 0.3
        else "not normal"
    )
    fact = f"The {values} are {shape} (skewness {skewness:.1f}, excess kurtosis {kurtosis:.1f})."
    handling = (
        "H is that of their ranks, made normal."
        if found["uses_ranks"]
        else "That does not bias H here."
    )
    return fact, handling, "", {"skewness": skewness, "kurtosis": kurtosis}


def _volatility(found: Figures) -> Parts:
    factor = math.sqrt(found["volatility"])
    fact = "Large and small values come in clusters (changing volatility)."
    return (
        fact,
        f"The interval is {factor - 1:.0%} wider for it.",
        "H is less certain than its standard error says.",
        {"widening": factor},
    )


def _pairs(first: Any, second: Any) -> list[tuple[Any, Any]]:
    return list(zip(first.tolist(), second.tolist(), strict=True))


def _some(count: int, one: str, many: str) -> str:
    return f"{count:,} {one if count == 1 else many}"


# In the order of the core's enum.
_DESCRIBERS: dict[str, Callable[[Figures], Parts]] = {
    "ambiguous_kind": _kind,
    "too_short": _too_short,
    "gaps": _gaps,
    "outliers": _outliers,
    "cycle": _cycle,
    "trend": _trend,
    "not_normal": _not_normal,
    "volatility": _volatility,
    "short_range": spectrum_findings.short_range,
    "measurement_error": spectrum_findings.measurement_error,
    "coarse_only": spectrum_findings.coarse_only,
    "crossover": spectrum_findings.crossover,
    "oscillation": spectrum_findings.oscillation,
    "filtered": spectrum_findings.filtered,
    "misfit": spectrum_findings.misfit,
}
_CODES = tuple(_DESCRIBERS)
