"""H of real data, and the causes behind every other function's warnings."""

from .analysis import Analysis, Finding
from .analyzer import analyze

__all__ = ["Analysis", "Finding", "analyze"]
