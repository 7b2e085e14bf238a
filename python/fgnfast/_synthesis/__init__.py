"""Making noise."""

from .difference import fractional_difference
from .farima_paths import farima
from .neighbours import fou, from_autocovariance, power_law
from .paths import fbm, fgn
from .second_order import autocovariance, spectrum
from .stream import Stream
from .synthesizer import Synthesizer
from .volterra import DrivenPath, riemann_liouville

__all__ = [
    "DrivenPath",
    "Stream",
    "Synthesizer",
    "autocovariance",
    "farima",
    "fbm",
    "fgn",
    "fou",
    "fractional_difference",
    "from_autocovariance",
    "power_law",
    "riemann_liouville",
    "spectrum",
]
