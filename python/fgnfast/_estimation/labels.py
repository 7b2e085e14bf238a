"""The labels of a pandas object, for results that keep them."""

from __future__ import annotations

import re
import sys
from collections.abc import Hashable
from typing import Any

import numpy as np

from .._arguments.series import is_table
from .._warnings import DataWarning, warn

_ISO_DATE = re.compile(r"\d{4}-\d\d(-\d\d([T ][\d:.]+(Z|[+-][\d:]+)?)?)?")


def series_labels(x: Any, axis: Any) -> tuple[Hashable, ...]:
    return tuple(x.columns if axis in (0, -2) else getattr(x, "index", ())) if is_table(x) else ()


def time_labels(x: Any, axis: Any) -> Any:
    if is_table(x) and axis not in (0, -2):
        return x.columns if hasattr(x, "iloc") else np.asarray(x.columns)
    return x.index if hasattr(x, "iloc") else None


def picked(which: Any, labels: tuple[Hashable, ...]) -> tuple[Any, tuple[Hashable, ...]]:
    """The index of one series or several, and the labels that are left."""
    if isinstance(which, slice):
        return which, labels[which]
    if isinstance(which, tuple) or not np.ndim(np.asarray(which, object)):
        return _place_of(which, labels), ()
    is_mask = all(isinstance(one, (bool, np.bool_)) for one in which)
    places = (
        np.flatnonzero(which).tolist() if is_mask else [_place_of(one, labels) for one in which]
    )
    return places, tuple(labels[place] for place in places) if labels else ()


def _place_of(which: Any, labels: tuple[Hashable, ...]) -> Any:
    """A whole number is a position, unless some label is one."""
    key = {which}  # a set never asks whether two labels of unlike types are equal
    places = [place for place, label in enumerate(labels) if label in key]
    is_position = all(
        isinstance(part, (int, np.integer)) for part in (which if type(which) is tuple else [which])
    )
    if (
        not places
        and is_position
        and not any(isinstance(label, (int, np.integer)) for label in labels)
    ):
        return which
    # Columns of several levels, by the first.
    places = places or [
        k for k, label in enumerate(labels) if type(label) is tuple and label[0] in key
    ]
    if len(places) != 1:
        named = ", ".join(repr(labels[place]) for place in places[:5])
        raise KeyError(f"{which!r} names {len(places)} series: {named}" if places else which)
    return places[0]


def as_times(labels: Any) -> Any:
    """Labels that say when, as numbers, dates or durations; None for any others."""
    if getattr(labels, "nlevels", 1) > 1:
        levels = (as_times(labels.get_level_values(level)) for level in range(labels.nlevels))
        return next((times for times in levels if _is_clock(times)), None)
    if hasattr(labels, "to_timestamp"):
        return labels.to_timestamp()
    if getattr(labels.dtype, "kind", "O") in "iufMm":
        return labels
    first = labels[0].isoformat() if hasattr(labels[0], "isoformat") else labels[0]
    if not (hasattr(labels, "nlevels") and isinstance(first, str) and _ISO_DATE.fullmatch(first)):
        return None
    try:
        return sys.modules["pandas"].to_datetime(labels, utc=True)
    except (ValueError, TypeError):
        return None


def _is_clock(times: Any) -> bool:
    return times is not None and times.dtype.kind in "Mm"


def require_oldest_first(labels: Any) -> None:
    """Otherwise a window would see values from after its label. Numbers need not be times."""
    times = None if labels is None else as_times(labels)
    if times is None or not _is_clock(times):
        return
    falls, rises = np.asarray(times[1:] < times[:-1]), np.asarray(times[1:] > times[:-1])
    if falls.any() and not rises.any():
        raise ValueError(
            "x runs from its newest date to its oldest, so each window would see later data: "
            "pass x.sort_index()"
        )
    if falls.any():
        warn(
            f"The dates of x are out of order, first at {labels[int(falls.argmax()) + 1]}. "
            "Windows follow the rows as they stand: x.sort_index() puts them in order.",
            DataWarning,
        )
