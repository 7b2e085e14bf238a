"""In words, what was left out of a pool and how it does not fit."""

from __future__ import annotations

from collections.abc import Hashable, Iterator
from typing import Any

from .._analysis import Finding
from .._results.batch import visible
from .._results.estimate import interval_of
from .._warnings import BoundWarning, DataWarning, FgnfastWarning, FitWarning
from .._wording import either, listed, option

#: In the order of the core's PooledFinding.
_CODES = (
    "mixed_hurst",
    "mixed_scales",
    "unequal_axes",
    "drift",
    "bends_down",
    "bends_up",
    "jumps",
    "shared_signal",
)
_CATEGORIES = {"too_short": DataWarning, "immobile": DataWarning, "at_bound": BoundWarning}
_VAGUE_WIDTH = 0.6  # of the interval, as in mle's warning
_BESIDE_BOUND = 0.025  # so rough a path is jitter over any span that tracks have


def category_of(finding: Finding) -> type[FgnfastWarning]:
    return _CATEGORIES.get(finding.code, FitWarning)


def plural(noun: str) -> str:
    return "tracks" if noun == "track" else noun


def findings_of(fields: dict[str, Any], options: dict[str, Any], noun: str) -> tuple[Finding, ...]:
    texts = _misfits(fields, options, noun)
    codes = [_CODES[k] for k in fields["findings"]]
    misfits = [
        Finding(code, texts[code], {"labels": fields[code]} if code == "jumps" else {})
        for code in codes
    ]
    return (*_left_out(fields, options, noun), *_doubts(fields, options, misfits))


def _names(labels: tuple[Hashable, ...], noun: str) -> str:
    return listed((noun, plural(noun)), list(map(visible, labels)), 10) if labels else ""


def _left_out(fields: dict[str, Any], options: dict[str, Any], noun: str) -> Iterator[Finding]:
    still = "immobile" if options["kind"] else "constant"
    for code, why in (("too_short", "too short, with fewer than 3 points"), ("immobile", still)):
        if labels := fields[code]:
            yield Finding(code, f"Left out as {why}: {_names(labels, noun)}.", {"labels": labels})


def _doubts(
    fields: dict[str, Any], options: dict[str, Any], misfits: list[Finding]
) -> list[Finding]:
    low, high = interval_of(fields["hurst"], fields["stderr"], fields["_profile_intervals"], 0.95)
    has_error = options["measurement_error"] or options["known_error"]
    if has_error and high - low > _VAGUE_WIDTH:
        cause = "may be too large, or " if options["known_error"] else ""
        text = (
            f"The measurement error {cause}cannot be told apart from the process: any H from "
            f"{low:.2f} to {high:.2f} fits."
        )
        return [Finding("measurement_error", text, {}), *misfits]
    if not (fields["at_bound"] or high < _BESIDE_BOUND or low > 1 - _BESIDE_BOUND):
        return misfits
    causes = {
        (True, False): f"Positions and other running sums need {option('kind', 'path')}.",
        (True, True): "The motion may be directed, smoothed or blurred.",
        (False, False): "The series may have been differenced once too often.",
        (False, True): "The series may be noise, or immobile, or mostly measurement error.",
    }
    is_upper = fields["hurst"] > 0.5
    text = (
        f"The likelihood is highest at or beside the {'upper' if is_upper else 'lower'} bound of H, so the "
        f"model does not fit, or there are too few points. {causes[is_upper, bool(options['kind'])]}"
    )
    return [Finding("at_bound", text, {}), *misfits]


def _misfits(fields: dict[str, Any], options: dict[str, Any], noun: str) -> dict[str, str]:
    many, own = plural(noun), either("`.each`", "--each")
    has_error = options["measurement_error"] or options["known_error"]
    error = "" if has_error else f"measurement error ({option('measurement_error', True)}), "
    blur = "" if options["exposure"] else f", or if motion blurs each frame ({option('exposure')})"
    misfit = f"The model does not fit (p {chance(fields['fit_pvalue'])}), so do not trust H or its interval."
    if options["known_error"]:
        misfit += " The error that was given may be wrong."
    curve = f"{misfit} The MSD is no power law: it bends"
    other = (
        f"{misfit} The series are no fGn: short-range dependence, a cycle or a trend may be why."
    )
    return {
        "mixed_hurst": (
            f"The {many} do not share one H (p {chance(fields['heterogeneity_pvalue'])}), so this H "
            f"is only an average over a mixture. {own} has the estimate of each."
        ),
        "mixed_scales": (
            f"The {many} differ in scale, but were taken to share one: the "
            f"largest count most, and the interval was widened. Use {option('scale', 'each')}."
        ),
        "unequal_axes": (
            "The axes differ in scale or in error, as z often does, but were taken as alike. "
            "Fit those that differ apart."
        ),
        "jumps": (
            f"Some {'steps' if options['kind'] else 'values'} are far larger than the rest, as wrong "
            f"links or outliers are: in {_names(fields['jumps'], noun)}. They bias H, so do not trust "
            "it until those series are cut there, or the points are made gaps."
        ),
        "shared_signal": (
            f"The {many} are not independent: they move together at the same times, as with a stage "
            "that drifts or a climate that they share. H is partly that of the shared signal, and "
            f"the interval was widened.{either(' Or does time run along the other axis?', '') * (noun != 'track')}"
        ),
        "drift": f"The {many} share a drift, which raises H. Use {option('drift', True)}.",
        "bends_down": f"{curve} down, as it does if the motion is confined{blur}."
        if options["kind"]
        else other,
        "bends_up": f"{curve} up, as it does with {error}directed motion, or a mixture."
        if options["kind"]
        else other,
    }


def chance(pvalue: float) -> str:
    """The tests are not exact far out in their tails."""
    return "< 0.0001" if pvalue < 1e-4 else f"= {pvalue:.2g}"
