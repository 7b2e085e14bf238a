"""What the fit of the spectrum found, in plain words."""

from __future__ import annotations

from typing import Any, TypeAlias

from .._wording import either, listed, option
from .periods import between, in_words

#: The fields of the core's Analysis, and "step": the seconds from point to point, or None.
Figures: TypeAlias = dict[str, Any]
#: A fact, what `analyze` did about it, what the user of another function can do, and figures.
Parts: TypeAlias = tuple[str, str, str, dict[str, Any]]

_LANDMARKS = {0.5: "is like white noise", 1: "is like 1/f noise", 1.5: "moves like a random walk"}


def short_range(found: Figures) -> Parts:
    parts = [
        f"{name.upper()} {', '.join(f'{value:.2f}' for value in found[name])}"
        for name in ("ar", "ma")
        if found[name].size
    ]
    fact = f"There is short-range dependence ({'; '.join(parts)}).".replace(" ()", "")
    remedy = f"It passes for long memory: try {option('model', 'farima')}, or coarser bins."
    return (
        fact,
        "H is that of the longer scales.",
        remedy,
        {"ar": found["ar"].tolist(), "ma": found["ma"].tolist()},
    )


def measurement_error(found: Figures) -> Parts:
    share = found["error_share"]
    whole = "the variance" if found["kind"] == 0 else "the steps' variance"
    fact = f"White noise, such as measurement error, seems to make up {share:.0%} of {whole}."
    remedy = either(
        "mle(x, measurement_error=True) fits it.", "--estimator mle --measurement-error fits it."
    )
    return fact, "H is that of the rest.", remedy, {"share": share}


def coarse_only(found: Figures) -> Parts:
    scale = found["finest_scale"]
    fact = (
        "The series mostly stands still, as if it were rounded or held, which hides its fine scales."
        if found["is_rounded"]
        else "At fine scales the spectrum has another shape, as with short-range dependence."
    )
    return (
        fact,
        f"H is that of periods above {in_words(scale, found['step'])}.",
        "Try coarser bins.",
        {"finest_scale": scale},
    )


def crossover(found: Figures) -> Parts:
    ranges, step = found["ranges"].reshape(-1, 5).tolist(), found["step"]
    said = [
        f"over {between((shortest, longest), step)} it {_behaviour(*exponents)}"
        for shortest, longest, *exponents in ranges
    ]
    fact = f"The exponent changes with the period: {'; '.join(said)}." if len(said) > 1 else ""
    handling = ""
    if bend := found["bend"]:
        fact += f" Beyond {in_words(bend, step)} the spectrum bends, among too few frequencies to be measured."
        handling = "The interval also holds the exponents that could lie there."
    figures = {"periods": [longest for _, longest, *_ in ranges[:-1]], "bend": bend}
    return fact.lstrip(), handling, "One H cannot describe all periods.", figures


def _behaviour(exponent: float, low: float, high: float) -> str:
    for landmark, words in _LANDMARKS.items():
        if low - 0.03 <= landmark <= high + 0.03 and abs(exponent - landmark) < 0.1:
            return f"{words} (exponent {exponent:.2f})"
    if 0 < exponent < 2:
        return f"is {'a path' if exponent > 1 else 'noise'} with H = {exponent % 1:.2f}"
    words = "smoother than any fBm" if exponent > 1 else "rougher than any fGn"
    return f"is {words} (exponent {exponent:.2f})"


def oscillation(found: Figures) -> Parts:
    periods = found["oscillations"].tolist()
    words = [in_words(period, found["step"]) for period in periods]
    peaks = listed(("a broad peak near", "broad peaks near"), words, 4)
    fact = f"The spectrum has {peaks}: an oscillation that keeps no strict time."
    return fact, "H allows for it.", "It bends H.", {"periods": periods}


def filtered(found: Figures) -> Parts:
    cuts = {"below": found["low_pass"], "above": found["high_pass"]}
    sides = [f"{side} {in_words(cut, found['step'])}" for side, cut in cuts.items() if cut]
    fact = f"Power falls away at periods {' and '.join(sides)}, as if the series had been filtered."
    figures = {"low_pass": found["low_pass"], "high_pass": found["high_pass"]}
    return (
        fact,
        "That says nothing of its scaling.",
        "A filter adds short-range dependence: use the series from before it, or coarser bins.",
        figures,
    )


def misfit(found: Figures) -> Parts:
    periods = found["periods"].tolist()
    if found["is_narrow"]:
        fact = "The power lies in a band of periods that is too narrow to show any scaling."
        return fact, "The interval holds every exponent.", "", {"periods": periods}
    fact = f"No model fits the spectrum over periods of {between(periods, found['step'])}."
    handling = "The exponent is only a mean slope, and its interval is widened: look at the plot."
    return fact, handling, "", {"periods": periods}
