"""Fast fractional Gaussian noise, and estimation of the Hurst parameter."""

from __future__ import annotations

import importlib
from typing import TYPE_CHECKING

from . import _backend, _released, _rolling
from . import models as models
from ._analysis import Analysis, Finding, ScalingRange, analyze
from ._config import get_cmake_dir, get_include, show_config
from ._estimation import Fluctuation, abry_veitch, dfa, local_whittle, mle, whittle
from ._files.reading import Reading
from ._files.series import read_series
from ._fit import Fit, fit
from ._pooled import PooledEstimate, pooled
from ._prediction import Prediction, predict
from ._results import Estimate, FarimaEstimate, MleEstimate
from ._rolling import ConstancyTest, RollingEstimate, rolling
from ._synthesis import (
    DrivenPath,
    Stream,
    Synthesizer,
    autocovariance,
    farima,
    fbm,
    fgn,
    fou,
    fractional_difference,
    from_autocovariance,
    power_law,
    riemann_liouville,
    spectrum,
)
from ._validation import (
    FitTest,
    Report,
    RescaledRange,
    StationarityTest,
    VarianceTime,
    beran_test,
    normality_test,
    periodogram,
    rescaled_range,
    stationarity_test,
    validate,
    variance_time,
)
from ._warnings import BoundWarning, DataWarning, FgnfastWarning, FitWarning

__version__: str = _backend.core.version
_released.bridge_old_modules({**globals(), "Windows": _rolling.Windows})

__all__ = [
    "Analysis",
    "BoundWarning",
    "ConstancyTest",
    "DataWarning",
    "DrivenPath",
    "Estimate",
    "FarimaEstimate",
    "FgnfastWarning",
    "Finding",
    "Fit",
    "FitTest",
    "FitWarning",
    "Fluctuation",
    "MleEstimate",
    "PooledEstimate",
    "Prediction",
    "Reading",
    "Report",
    "RescaledRange",
    "RollingEstimate",
    "ScalingRange",
    "StationarityTest",
    "Stream",
    "Synthesizer",
    "VarianceTime",
    "abry_veitch",
    "analyze",
    "autocovariance",
    "beran_test",
    "dfa",
    "farima",
    "fbm",
    "fgn",
    "fit",
    "fou",
    "fractional_difference",
    "from_autocovariance",
    "get_cmake_dir",
    "get_include",
    "local_whittle",
    "mle",
    "normality_test",
    "periodogram",
    "pooled",
    "power_law",
    "predict",
    "read_series",
    "rescaled_range",
    "riemann_liouville",
    "rolling",
    "show_config",
    "spectrum",
    "stationarity_test",
    "validate",
    "variance_time",
    "whittle",
]

if TYPE_CHECKING:
    from . import dask as dask
    from . import reference as reference
    from . import traffic as traffic
else:

    def __getattr__(name: str) -> object:
        # Submodules load on first use, so that importing the package loads only NumPy.
        if name in ("dask", "reference", "traffic"):
            return importlib.import_module(f".{name}", __name__)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
