"""Keeps pickles opening: they name the private module in which a class or function once stood."""

from __future__ import annotations

import sys
import types
from typing import Any

_OLD_MODULES = {
    "_diagnostics": (
        "FitTest",
        "StationarityTest",
        "beran_test",
        "normality_test",
        "stationarity_test",
    ),
    "_farima": ("farima",),
    "_results": ("Estimate", "FarimaEstimate"),
    "_scaling": ("RescaledRange", "VarianceTime", "rescaled_range", "variance_time"),
    "_spectrum": ("autocovariance", "periodogram", "spectrum"),
    "_stream": ("Stream",),
}


def bridge_old_modules(public: dict[str, Any]) -> None:
    """Unpickling imports the package first, and then finds these among the loaded modules."""
    for old, names in _OLD_MODULES.items():
        module = types.ModuleType(f"{__package__}.{old}")
        vars(module).update({name: public[name] for name in names})
        sys.modules[module.__name__] = module
