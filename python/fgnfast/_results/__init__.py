"""What all results share: comparing, indexing, tables, and plain values for JSON."""

from .base import Result, filled, plain
from .batch import BatchResult
from .estimate import Estimate, FarimaEstimate, MleEstimate, ProfiledEstimate

__all__ = [
    "BatchResult",
    "Estimate",
    "FarimaEstimate",
    "MleEstimate",
    "ProfiledEstimate",
    "Result",
    "filled",
    "plain",
]
