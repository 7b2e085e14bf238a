"""The labels of a pandas object, for results that keep them."""

from __future__ import annotations

import re
from collections.abc import Hashable
from typing import Any

import numpy as np

from .._arguments.series import is_table
from .._warnings import DataWarning, warn

_ISO_DATE = re.compile(r"\d{4}-\d\d(-\d\d([T ][\d:.]+)?)?")


def series_labels(x: Any, axis: Any) -> tuple[Hashable, ...]:
    return tuple(x.columns if axis in (0, -2) else getattr(x, "index", ())) if is_table(x) else ()


def time_labels(x: Any, axis: Any) -> Any:
    if is_table(x) and axis not in (0, -2):
        return x.columns if hasattr(x, "iloc") else np.asarray(x.columns)
    return x.index if hasattr(x, "iloc") else None


def place_of(which: Any, labels: tuple[Hashable, ...]) -> Any:
    """The position of a series. A whole number is a position, unless some label is one."""
    if isinstance(which, Hashable) and which in labels:
        places = [place for place, label in enumerate(labels) if label == which]
    elif isinstance(which, str) or any(isinstance(label, (int, np.integer)) for label in labels):
        # Columns of several levels, by the first.
        places = [k for k, label in enumerate(labels) if type(label) is tuple and label[0] == which]
    else:
        if type(which) is tuple and any(isinstance(part, str) for part in which):
            raise KeyError(which)
        return which
    if len(places) != 1:
        named = ", ".join(repr(labels[place]) for place in places[:5])
        raise KeyError(f"{which!r} names {len(places)} series: {named}" if places else which)
    return places[0]


def as_times(labels: Any) -> Any:
    """Labels that say when, as numbers or NumPy's dates; None for any others."""
    if hasattr(labels, "to_timestamp"):
        labels = labels.to_timestamp()
    if getattr(labels.dtype, "kind", "O") in "iufM":
        return labels
    if getattr(labels.dtype, "kind", "O") == "m":
        return np.asarray(labels) / np.timedelta64(1, "s")
    texts = [label.isoformat() if hasattr(label, "isoformat") else label for label in labels[:1]]
    if not (texts and isinstance(texts[0], str) and _ISO_DATE.fullmatch(texts[0])):
        return None
    try:
        return np.array(list(labels), "M8[us]")
    except (ValueError, TypeError):
        return None


def require_oldest_first(labels: Any) -> None:
    """Otherwise a window would see values from after its label. Numbers need not be times."""
    times = None if labels is None else as_times(labels)
    if times is None or times.dtype.kind != "M":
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
