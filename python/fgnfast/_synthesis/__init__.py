"""Making noise."""

from .farima_paths import farima
from .paths import fbm, fgn
from .second_order import autocovariance, spectrum
from .stream import Stream
from .synthesizer import Synthesizer

__all__ = ["Stream", "Synthesizer", "autocovariance", "farima", "fbm", "fgn", "spectrum"]
