"""H over time."""

from .constancy import ConstancyTest
from .estimate import RollingEstimate
from .estimator import rolling
from .windows import Windows

__all__ = ["ConstancyTest", "RollingEstimate", "Windows", "rolling"]
