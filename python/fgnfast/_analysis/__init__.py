"""H of real data, and the causes behind every other function's warnings."""

from .analysis import Analysis, Finding, ScalingRange
from .analyzer import analyze

__all__ = ["Analysis", "Finding", "ScalingRange", "analyze"]
