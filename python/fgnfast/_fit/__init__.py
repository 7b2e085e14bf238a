"""Fits of any sum of processes."""

from .fitter import fit
from .result import Fit

__all__ = ["Fit", "fit"]
