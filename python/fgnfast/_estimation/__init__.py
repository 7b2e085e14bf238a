"""Estimating H."""

from .analysis import Analysis, Finding
from .analyzer import analyze
from .estimators import abry_veitch, local_whittle, whittle
from .likelihood import mle
from .prediction import Prediction, predict
from .results import Estimate, FarimaEstimate, MleEstimate
from .sample_spectrum import periodogram

__all__ = [
    "Analysis",
    "Estimate",
    "FarimaEstimate",
    "Finding",
    "MleEstimate",
    "Prediction",
    "abry_veitch",
    "analyze",
    "local_whittle",
    "mle",
    "periodogram",
    "predict",
    "whittle",
]
