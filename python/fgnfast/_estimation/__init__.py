"""Estimating H."""

from .analysis import Analysis, Finding
from .analyzer import analyze
from .constancy import ConstancyTest
from .estimators import abry_veitch, local_whittle, whittle
from .fluctuation import Fluctuation, dfa
from .likelihood import mle
from .prediction import Prediction, predict
from .results import Estimate, FarimaEstimate, MleEstimate
from .rolling_estimate import RollingEstimate, rolling
from .sample_spectrum import periodogram

__all__ = [
    "Analysis",
    "ConstancyTest",
    "Estimate",
    "FarimaEstimate",
    "Finding",
    "Fluctuation",
    "MleEstimate",
    "Prediction",
    "RollingEstimate",
    "abry_veitch",
    "analyze",
    "dfa",
    "local_whittle",
    "mle",
    "periodogram",
    "predict",
    "rolling",
    "whittle",
]
