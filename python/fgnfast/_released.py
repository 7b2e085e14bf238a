"""Keeps pickles opening: they name private modules and fields, as those were in their release."""

from __future__ import annotations

import math
import sys
import types
from collections.abc import Callable
from typing import Any

import numpy as np

_OLD_MODULES = {
    "_diagnostics": (
        "FitTest",
        "StationarityTest",
        "beran_test",
        "normality_test",
        "stationarity_test",
    ),
    "_farima": ("farima",),
    "_scaling": ("RescaledRange", "VarianceTime", "rescaled_range", "variance_time"),
    "_spectrum": ("autocovariance", "periodogram", "spectrum"),
    "_stream": ("Stream",),
    "_estimation.analysis": ("Analysis", "Finding"),
    "_estimation.analyzer": ("analyze",),
    "_estimation.constancy": ("ConstancyTest",),
    "_estimation.prediction": ("Prediction", "predict"),
    "_estimation.results": ("Estimate", "FarimaEstimate", "MleEstimate"),
    "_estimation.rolling_estimate": ("RollingEstimate", "rolling"),
    "_estimation.sample_spectrum": ("periodogram",),
    "_estimation.windows": ("Windows",),
}


def bridge_old_modules(objects: dict[str, Any]) -> None:
    """Unpickling imports the package first, and then finds these among the loaded modules."""
    for old, names in _OLD_MODULES.items():
        module = types.ModuleType(f"{__package__}.{old}")
        vars(module).update({name: objects[name] for name in names})
        sys.modules[module.__name__] = module


def upgraded(state: dict[str, Any]) -> dict[str, Any]:
    """A result's fields, under today's private names."""
    state = dict(state)
    if "_rungs" in state:
        nested = state.pop("_rungs")
        state["_profile_intervals"] = (
            None if nested is None else nested.reshape(*nested.shape[:-2], 2 * nested.shape[-2])
        )
    for old in state.keys() & {"_labels", "_columns"}:
        labels = state.pop(old)
        state["_axes"] = ((None, labels),) if labels else ()
    if "_figures" in state:
        state["_figures"] = _with_named_spectrum(state["_figures"])
        if "exponent" not in state:
            state |= _on_one_axis(state)
    return state


def _with_named_spectrum(figures: Any) -> Any:
    """Only the print and the picture read the figures of a finished analysis."""
    if isinstance(figures, tuple):
        return tuple(map(_with_named_spectrum, figures))
    if figures is None or "spectrum" not in figures:
        return figures
    parts = ("frequency", "power", "total", "fgn", "error", "wander")
    rows = zip(parts, figures["spectrum"].reshape(len(parts), -1), strict=True)
    kept = {name: value for name, value in figures.items() if name != "spectrum"}
    return kept | {"step": None} | {f"spectrum_{part}": row for part, row in rows}


def _on_one_axis(state: dict[str, Any]) -> dict[str, Any]:
    """The exponent of an analysis that knew only H. Its interval stays cut off, as it was."""

    def each(figures: Any, part: Callable[[Any], Any]) -> Any:
        if isinstance(figures, tuple):
            return tuple(each(own, part) for own in figures)
        return part(figures)

    def periods(found: Any) -> tuple[float, float]:
        return (found["finest_scale"], found["n"] / 2) if found else (math.nan, math.nan)

    offset = np.asarray(np.asarray(state["kind"]) != "noise")
    exponent = state["hurst"] + (offset if offset.ndim else bool(offset))
    return {
        "exponent": exponent,
        "beta": 2 * exponent - 1,
        "d": exponent - 0.5,
        "periods": each(state["_figures"], periods),
        "ranges": each(state["_figures"], lambda _: ()),
        "_exponent_intervals": state["_profile_intervals"] + offset[..., None],
    }
