"""Rows that a series lacks, as its labels show."""

from __future__ import annotations

import numpy as np

from .._warnings import DataWarning, warn
from . import calendar
from .batch import Batch
from .times import as_days


def warn_of_absent_rows(batch: Batch) -> None:
    """They shorten every period and steepen every trend. Whole numbers, such as years, count too."""
    is_numbered = getattr(getattr(batch.index, "dtype", None), "kind", "O") in "iu"
    labels = np.asarray(batch.index) if is_numbered else batch.times
    if labels is None or np.all((steps := np.diff(labels)) == steps[:1]):
        return
    kind = labels.dtype.kind
    times = as_days(labels) if kind in "Mm" else labels.astype(np.float64)
    absent = calendar.absent_rows(times, kind == "M").sum(dtype=np.float64)
    if absent > 0.01 * len(times):
        warn(
            f"The {'labels' if is_numbered else 'times'} of x skip about {absent:,.0f} steps, and its "
            "rows are taken as neighbours. If values were lost, give them rows of NaN, as x.asfreq or "
            'x.reindex does in pandas, and pass nan_policy="omit".',
            DataWarning,
        )
