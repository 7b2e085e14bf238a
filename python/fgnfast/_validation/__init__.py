"""Testing whether a series fits its model."""

from .fit_tests import beran_test, normality_test, stationarity_test
from .report import Report
from .results import FitTest, StationarityTest
from .sample_spectrum import periodogram
from .scaling import RescaledRange, VarianceTime, rescaled_range, variance_time
from .verdict import validate

__all__ = [
    "FitTest",
    "Report",
    "RescaledRange",
    "StationarityTest",
    "VarianceTime",
    "beran_test",
    "normality_test",
    "periodogram",
    "rescaled_range",
    "stationarity_test",
    "validate",
    "variance_time",
]
