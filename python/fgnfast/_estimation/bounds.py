"""What an estimate at a bound suggests."""

from __future__ import annotations

from typing import Any

import numpy as np

from .._arguments.limits import MAX_HURST, MIN_HURST
from .._warnings import BoundWarning, warn
from .._wording import option

_UPPER_ADVICE = {
    "noise": "the series looks like a path or prices, not noise. If it is a running sum, pass "
    "{path} to take its differences; otherwise look for a trend. "
    "Short noise with H near 1 can end here too",
    "path": "even the differences of the series look like a path. Look for a curved trend or "
    "for smoothing",
}
_LOWER_ADVICE = {
    "noise": "the series is rougher than any fGn. It may have been differenced once too often",
    "path": "the series may be noise already. If so, pass {noise}",
}


_ROOT_ADVICE = "the ARMA part is at a unit root. Try a lower order, or look for a trend or a period"


def bound_messages(hurst: Any, at_bound: Any, kind: str) -> list[str]:
    upper, lower = np.greater_equal(hurst, MAX_HURST), np.less_equal(hurst, MIN_HURST)
    cases = (
        (upper, f"H is at its upper bound, {MAX_HURST}", _UPPER_ADVICE[kind]),
        (lower, f"H is at its lower bound, {MIN_HURST}", _LOWER_ADVICE[kind]),
        (~(upper | lower), "The fit is at a bound", _ROOT_ADVICE),
    )
    kinds = {name: option("kind", name) for name in ("noise", "path")}
    messages = []
    for where, what, advice in cases:
        if count := np.count_nonzero(at_bound & where):
            which = f" for {count} of {np.size(hurst)} series" if np.ndim(hurst) else ""
            messages.append(f"{what}{which}: {advice.format(**kinds)}.")
    return messages


def warn_at_bounds(hurst: Any, at_bound: Any, kind: str) -> None:
    for message in bound_messages(hurst, at_bound, kind):
        warn(message, BoundWarning)
