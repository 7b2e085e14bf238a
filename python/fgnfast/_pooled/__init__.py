"""One H from many short series."""

from .estimate import PooledEstimate
from .pooling import pooled

__all__ = ["PooledEstimate", "pooled"]
