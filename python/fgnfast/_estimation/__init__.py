"""Estimating H."""

from .estimators import abry_veitch, local_whittle, mle, whittle
from .results import Estimate, FarimaEstimate
from .sample_spectrum import periodogram

__all__ = [
    "Estimate",
    "FarimaEstimate",
    "abry_veitch",
    "local_whittle",
    "mle",
    "periodogram",
    "whittle",
]
