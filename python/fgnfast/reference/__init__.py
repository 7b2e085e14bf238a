"""A slow, readable twin of fgnfast in plain NumPy, against which the fast code is tested.

It follows Paxson (1997) step by step, draws the same random stream, and uses no compiled code of
the package. Where the core has a trick, this has the textbook route.
"""

from ._estimation import periodogram, whittle
from ._random import gaussians, philox
from ._spectrum import autocovariance, spectrum
from ._synthesis import Synthesizer, fbm, fgn

__all__ = [
    "Synthesizer",
    "autocovariance",
    "fbm",
    "fgn",
    "gaussians",
    "periodogram",
    "philox",
    "spectrum",
    "whittle",
]
