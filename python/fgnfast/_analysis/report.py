"""The analysis of one series, in words."""

from __future__ import annotations

import textwrap
from typing import Any, TypeAlias

from .periods import between

#: Its class prints by this module, and so cannot be named here.
Analysis: TypeAlias = Any

_READINGS = {
    "noise": "Read as noise: H describes the values themselves.",
    "path": "Read as a path: H describes the steps from point to point.",
    "price": "Read as prices, whose steps grow with their level: H describes the log returns.",
}
# For an interval below, around and above 0.5: of noise, and of a path or prices.
_MEANINGS = (
    (
        "H is below 0.5: highs and lows alternate more than by chance.",
        "H is below 0.5: moves tend to be reversed, so it is rougher than a random walk.",
    ),
    (
        "H does not differ clearly from 0.5: long memory is not established.",
        "H does not differ clearly from 0.5: it cannot be told from a random walk.",
    ),
    (
        "H is above 0.5: there is long memory, so high and low spells persist.",
        "H is above 0.5: moves tend to go on, more than in a random walk.",
    ),
)
_WIDE = 0.25


def report(analysis: Analysis) -> str:
    first = [f.text for f in analysis.findings if f.code == "misfit"]
    others = [f"- {f.text}" for f in analysis.findings if f.code != "misfit"]
    is_plain = not (analysis.findings or is_cut_off(analysis) or analysis._figures.get("is_asked"))
    lines = [*first, headline(analysis), *_meaning(analysis), *_why_wide(analysis), *others]
    return "\n".join(
        textwrap.fill(
            line, 79, subsequent_indent="  " * line.startswith("-"), break_on_hyphens=False
        )
        for line in lines + ["Nothing was found that plain fGn would not show."] * is_plain
    )


def is_cut_off(analysis: Analysis) -> bool:
    """Whether the interval for H would end at 0 or 1, and so look tighter than it is."""
    low, high = analysis.exponent_interval()
    offset = analysis.kind != "noise"
    return bool(low < offset or high > offset + 1)


def headline(analysis: Analysis) -> str:
    name, value, (low, high) = (
        ("Exponent", analysis.exponent, analysis.exponent_interval())
        if is_cut_off(analysis)
        else ("H", analysis.hurst, analysis.confidence_interval())
    )
    digits = 2 if high - low > 0.1 else 3 if high - low > 0.005 else 4
    return f"{name} = {value:.{digits}f}  (95%: {low:.{digits}f} to {high:.{digits}f})  n = {analysis.n}"


def _meaning(analysis: Analysis) -> list[str]:
    periods = f"Over periods of {between(analysis.periods, analysis._figures['step'])}"
    if not analysis.ranges:  # release 0.2 did not record them
        periods = "At long periods"
    beta, d = (round(value, 2) + 0.0 for value in (analysis.beta, analysis.d))  # never -0.00
    low, high = analysis.exponent_interval()
    if not is_cut_off(analysis):
        middle = 0.5 + (analysis.kind != "noise")
        return [
            f"{periods}: exponent {analysis.exponent:.2f}, beta = {beta:.2f}, d = {d:.2f}.",
            _READINGS[analysis.kind],
            _MEANINGS[(high >= middle) + (low > middle)][analysis.kind != "noise"],
        ]
    if low > 2:
        what = "It is smoother than any fBm, as if a path had been summed once more."
    elif high < 0:
        what = "It is rougher than any fGn, as if noise had been differenced."
    elif 0.75 < low <= 1 <= high < 1.25:
        verb = "is" if abs(analysis.exponent - 1) < 0.1 else "may be"
        what = f"This {verb} 1/f noise, on the border between noise and a path."
    else:
        what = "Noise has an exponent of H, and a path one of H + 1."
    hurst = "is at the end of its range" if analysis.at_bound else f"= {analysis.hurst:.2f}"
    return [
        f"{periods}: beta = {beta:.2f}, d = {d:.2f}.",
        what,
        f"{_READINGS[analysis.kind].split(':')[0].split(',')[0]}, H {hurst}.",
    ]


def _why_wide(analysis: Analysis) -> list[str]:
    """Unless a finding says so."""
    found, (low, high) = analysis._figures, analysis.exponent_interval()
    if high - low < _WIDE or "own_interval" not in found or found["bend"]:
        return []
    if any(finding.code in ("misfit", "too_short") for finding in analysis.findings):
        return []
    own_low, own_high = found["own_interval"]
    turns = analysis.n / analysis.periods[0]
    if turns < 100:
        reason = f"the record holds only {turns:.0f} of the shortest of these periods"
    elif high - low > 1.5 * (own_high - own_low):
        reason = "a spectrum with another exponent fits nearly as well"
    elif found["volatility"] > 2:
        reason = "a few bursts hold most of the variance"
    else:
        reason = "what shapes the short periods leaves only the long ones to go by"
    return [f"The interval is wide because {reason}."]
