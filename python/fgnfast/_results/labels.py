"""From what stands in ``result[...]`` to places along the axes of a batch."""

from __future__ import annotations

import functools
import itertools
import math
from collections.abc import Hashable
from typing import Any, TypeAlias

import numpy as np

from .._input.batch import BatchAxes

#: One series, whose axis then goes, or several.
Place: TypeAlias = int | slice | list[int]

_WHOLE = (int, np.integer)


def places_of(which: Any, axes: BatchAxes, shape: tuple[int, ...]) -> list[Place]:
    """A tuple has a part for each axis, unless it is a label."""
    is_label = type(which) is tuple and axes and any(type(label) is tuple for label in axes[0][1])
    parts = which if type(which) is tuple and not (is_label and len(which) > 1) else (which,)
    if len(parts) > len(shape):
        raise IndexError(f"{which} has more parts than the batch has axes: index a field instead")
    return [
        _place(part, *(axes[k] if axes else (None, ())), shape[k]) for k, part in enumerate(parts)
    ]


def _place(which: Any, dimension: Hashable, labels: tuple[Hashable, ...], size: int) -> Place:
    if isinstance(which, slice):
        return which
    if isinstance(which, tuple) or not np.ndim(np.asarray(which, object)):
        return _one_place(which, dimension, labels, size)
    if hasattr(which, "iloc") and which.dtype == bool and labels and tuple(which.index) != labels:
        if not which.index.is_unique or set(which.index) != set(labels):
            raise IndexError("the mask's index is not the batch's labels: pass mask.to_numpy()")
        which = which.reindex(list(labels))
    if not len(which) or not all(isinstance(one, (bool, np.bool_)) for one in which):
        return [_one_place(one, dimension, labels, size) for one in which]
    if len(which) != size:
        raise IndexError(f"the mask has {len(which)} entries, but there are {size} series")
    return [place for place, is_picked in enumerate(which) if is_picked]


def _one_place(which: Any, dimension: Hashable, labels: tuple[Hashable, ...], size: int) -> int:
    """A whole number is a position, unless some label is one."""
    key = {which}  # a set never asks whether two labels of unlike types are equal
    places = [place for place, label in enumerate(labels) if label in key]
    # Along a grid's coordinate, 0 is the first series and not the one at latitude 0.0.
    may_be_position = isinstance(which, _WHOLE) and (dimension is not None or not places)
    if may_be_position and not any(isinstance(label, _WHOLE) for label in labels):
        if not -size <= which < size:
            raise IndexError(f"there is no series {which}: the batch has {size}")
        return int(which)
    # Columns of several levels, by the first.
    places = places or [
        k for k, label in enumerate(labels) if type(label) is tuple and label[0] in key
    ]
    if len(places) == 1:
        return places[0]
    shown = ", ".join(repr(labels[place]) for place in (places or range(len(labels)))[:5])
    if places:
        raise KeyError(f"{which!r} names {len(places)} series: {shown}")
    known = f"the labels are {shown}{', ...' * (len(labels) > 5)}" if labels else "they have none"
    raise KeyError(f"no series has the label {which!r}: {known}")


def flattened(field: Any, shape: tuple[int, ...]) -> Any:
    """An array or nested tuples, with the batch's axes as one."""
    if not isinstance(field, tuple):
        return field.reshape(math.prod(shape), *field.shape[len(shape) :])
    return functools.reduce(lambda rows, _: tuple(itertools.chain(*rows)), shape[1:], field)


def axes_left(axes: BatchAxes, places: list[Place]) -> BatchAxes:
    if not axes:
        return ()
    picked = tuple(
        (dimension, taken(labels, [place]) if labels else ())
        for (dimension, labels), place in zip(axes, places, strict=False)
        if not isinstance(place, int)
    )
    return picked + axes[len(places) :]


def taken(field: Any, places: list[Place]) -> Any:
    """Of an array or of nested tuples, an axis at a time."""
    if not isinstance(field, tuple):
        for axis, place in reversed(list(enumerate(places))):
            field = field[(slice(None),) * axis + (place, ...)]
        return field.item() if isinstance(field, np.ndarray) and not field.ndim else field
    place, *later = places
    if isinstance(place, int):
        return taken(field[place], later) if later else field[place]
    rows = field[place] if isinstance(place, slice) else tuple(field[k] for k in place)
    return tuple(taken(row, later) for row in rows) if later else rows
