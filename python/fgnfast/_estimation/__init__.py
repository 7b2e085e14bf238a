"""The fast estimators of H, each of which assumes its model."""

from .estimators import abry_veitch, local_whittle, whittle
from .fluctuation import Fluctuation, dfa
from .likelihood import mle

__all__ = ["Fluctuation", "abry_veitch", "dfa", "local_whittle", "mle", "whittle"]
