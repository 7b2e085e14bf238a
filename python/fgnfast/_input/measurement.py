"""Checks of the options that `mle` and `pooled` share."""

from __future__ import annotations

from typing import Any

import numpy as np

from .._types import Doubles
from .._warnings import DataWarning, warn
from . import checks

POINTS = ("max", "mean", "median")


def options(measurement_error: Any, exposure: Any, point: Any) -> dict[str, Any]:
    """Under the core's names."""
    is_flag = isinstance(measurement_error, (bool, np.bool_))
    share = checks.real(exposure, "exposure")
    if not 0 <= share <= 1:
        raise ValueError(f"exposure is a share of a step, so must lie from 0 to 1, got {share}")
    return {
        "measurement_error": is_flag and bool(measurement_error),
        "known_error": 0
        if is_flag
        else checks.not_negative(measurement_error, "measurement_error"),
        "exposure": share,
        "point": checks.choice(point, "point", POINTS),
    }


def warn_of_short_step(options: dict[str, Any], steps: Doubles) -> None:
    """One stray time would shorten the exposure of every point."""
    if not (options["exposure"] and steps.size):
        return
    shortest, usual = np.quantile(steps, [0, 0.1])
    if 0 < shortest < 0.8 * usual:
        warn(
            f"The exposure is a share of the shortest step in time, which is {shortest:.3g}, though "
            f"nine in ten are {usual:.3g} or more. If that step is a fault, mend it, or give frames.",
            DataWarning,
        )
