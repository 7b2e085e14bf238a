"""A slow, readable twin of fgnfast in plain NumPy, against which the fast code is tested.

It follows Paxson (1997) step by step, draws the same random stream, and uses no compiled code of
the package. Where the core has a trick, this has the textbook route.
"""

from ._analysis import analyze
from ._diagnostics import anderson_darling, beran_statistic, rescaled_range, variance_time
from ._estimation import periodogram, whittle
from ._farima import farima, farima_autocovariance, farima_whittle, hosking
from ._likelihood import DenseLikelihood, pooled_deviance, predict
from ._models import restricted_likelihood, variogram
from ._other_estimators import abry_veitch, local_whittle, mle
from ._processes import (
    fou,
    fractional_difference,
    from_autocovariance,
    power_law,
    riemann_liouville,
)
from ._random import gaussians, philox
from ._rivals import infinite_server_queue, midpoint_displacement, on_off_sources, wavelet_synthesis
from ._spectrum import autocovariance, spectrum
from ._stream import Stream
from ._synthesis import Synthesizer, fbm, fgn
from ._windows import expected_fluctuation, fluctuation, rolling

__all__ = [
    "DenseLikelihood",
    "Stream",
    "Synthesizer",
    "abry_veitch",
    "analyze",
    "anderson_darling",
    "autocovariance",
    "beran_statistic",
    "expected_fluctuation",
    "farima",
    "farima_autocovariance",
    "farima_whittle",
    "fbm",
    "fgn",
    "fluctuation",
    "fou",
    "fractional_difference",
    "from_autocovariance",
    "gaussians",
    "hosking",
    "infinite_server_queue",
    "local_whittle",
    "midpoint_displacement",
    "mle",
    "on_off_sources",
    "periodogram",
    "philox",
    "pooled_deviance",
    "power_law",
    "predict",
    "rescaled_range",
    "restricted_likelihood",
    "riemann_liouville",
    "rolling",
    "spectrum",
    "variance_time",
    "variogram",
    "wavelet_synthesis",
    "whittle",
]
