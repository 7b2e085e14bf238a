"""The package's own warnings."""

from __future__ import annotations

import sys
import warnings


class FgnfastWarning(UserWarning):
    """The base of every warning that fgnfast gives."""


class BoundWarning(FgnfastWarning):
    """An estimate sits at a bound of its search, so the model does not fit."""


class FitWarning(FgnfastWarning):
    """The data cannot settle what was asked, or does not fit the model."""


class DataWarning(FgnfastWarning):
    """Some data was left out or changed, or is probably not being read as it was meant."""


def warn(message: str, category: type[FgnfastWarning]) -> None:
    """Warn at the user's line, however deep in the package the cause was found."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__name__", "").split(".")[0] == "fgnfast":
        frame, level = frame.f_back, level + 1
    warnings.warn(message, category, stacklevel=level)
