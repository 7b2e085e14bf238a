"""Fast fractional Gaussian noise, and estimation of the Hurst parameter."""

from __future__ import annotations

import importlib
from typing import TYPE_CHECKING

from . import _backend
from ._config import get_cmake_dir, get_include, show_config
from ._estimation import whittle
from ._results import Estimate
from ._spectrum import autocovariance, periodogram, spectrum
from ._synthesis import Synthesizer, fbm, fgn
from ._warnings import BoundWarning, DataWarning, FgnfastWarning

__version__: str = _backend.core.version

__all__ = [
    "BoundWarning",
    "DataWarning",
    "Estimate",
    "FgnfastWarning",
    "Synthesizer",
    "autocovariance",
    "fbm",
    "fgn",
    "get_cmake_dir",
    "get_include",
    "periodogram",
    "show_config",
    "spectrum",
    "whittle",
]

if TYPE_CHECKING:
    from . import dask as dask
    from . import reference as reference
else:

    def __getattr__(name: str) -> object:
        # Submodules load on first use, so that importing the package loads only NumPy.
        if name in ("dask", "reference"):
            return importlib.import_module(f".{name}", __name__)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
