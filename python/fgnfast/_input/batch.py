"""The one way in: whatever holds a caller's series becomes a Batch."""

from __future__ import annotations

import dataclasses
from collections.abc import Hashable
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from .._timeline import origins
from .._timeline.calendar import Times
from .._timeline.choice import reading_of
from .._timeline.timeline import Timeline
from .._types import Integers
from .._warnings import DataWarning, warn
from .._wording import listed
from . import arrays, checks, fill_values, memory
from .containers import Contents, unpack

#: For each axis of a batch: xarray's name for it or None, and its labels, which may be empty.
BatchAxes: TypeAlias = tuple[tuple[Hashable, tuple[Hashable, ...]], ...]

_AS_COLUMNS = "give each a column, as unstack or pivot does in pandas"
_REMEDIES = {
    "stacked": f"If there are, {_AS_COLUMNS}",
    "repeated": f"Remove any that are there twice. If they are of several series, {_AS_COLUMNS}",
    "disordered": "Sort them by time if that is not meant",
    "uneven": "For a path, mle takes them as `times`; a plain array says that they do not matter",
    "absent": 'mle and analyze take them for gaps with nan_policy="omit"; a plain array says that they do not matter',
    "untimed": "If it is a total, remove it",
}


@dataclasses.dataclass(slots=True)
class Batch:
    #: With all their digits, and time along the last axis from the oldest value on. NaN is a gap.
    values: NDArray[Any]
    #: The same, as the caller laid them out. Messages give places in these.
    given: NDArray[Any]
    axis: int = -1
    axes: BatchAxes = ()
    #: Of the caller's rows, in their order.
    labels: Any = None
    #: The container says that time runs along this axis.
    is_dated: bool = False
    #: It is a table that was read across its rows, though nothing said that time runs that way.
    is_across_rows: bool = False
    timeline: Timeline | None = None
    #: The caller's row for each point, if they differ. A point that has none gets the next one's.
    rows: Integers | None = None

    @property
    def is_turned_round(self) -> bool:
        return self.timeline is not None and self.timeline.is_turned_round

    @property
    def index(self) -> Any:
        """The labels from the oldest on."""
        is_turned = self.is_turned_round and self.labels is not None
        return self.labels[::-1] if is_turned else self.labels

    @property
    def times(self) -> Times | None:
        """Of each point."""
        if self.timeline is None or self.timeline.times.size == self.values.shape[-1]:
            return None if self.timeline is None else self.timeline.times
        return self.timeline.with_absent_rows()

    def picked(self, rows: Integers) -> Batch:
        return dataclasses.replace(self, values=self.values[..., rows], rows=self.place_of(rows))

    def one(self, which: tuple[Any, ...], points: slice = slice(None)) -> Batch:
        """One series, or its first points."""
        given = np.moveaxis(self.given, self.axis, -1)[which]
        return Batch(self.values[which][points], given, rows=self.rows)

    def place_of(self, points: Any) -> Any:
        """The caller's own positions for these of `values`."""
        return points if self.rows is None else self.rows[np.asarray(points, np.int64)]

    def name_of(self, which: tuple[Any, ...]) -> str:
        """Such as "series 3 of x", or "series 'flow' of x"."""
        if not which:
            return "x"
        axes = self.axes or ((None, ()),) * len(which)
        parts = [own[k] if own else int(k) for k, (_, own) in zip(which, axes, strict=True)]
        return f"series {parts[0] if len(parts) == 1 else tuple(parts)!r} of x"

    def labels_at(self, index: tuple[Any, ...]) -> str:
        """For a message, what the labels say of this place in `given`."""
        which = tuple(np.delete(index, self.axis))
        words = [self.name_of(which).removesuffix(" of x")] * any(own for _, own in self.axes)
        if self.is_dated and self.labels is not None:
            words.append(str(self.labels[int(index[self.axis])]))
        return f" ({', '.join(words)})" if words else ""

    def warn_of_order(self, what: str) -> None:
        """For results that have an entry for each point, and so depend most on the order."""
        if self.is_turned_round:
            found = "The series runs from its newest date to its oldest"
            warn(f"{found}, so it was turned round: {what}.", DataWarning)
        elif self.timeline and (doubt := self.timeline.doubt_of_direction()):
            warn(f"The labels {doubt}, sort the rows by them first.", DataWarning)


def read(
    x: Any,
    axis: Any = None,
    *,
    gaps: bool = False,
    fills_holes: bool = False,
    tables_by_rows: bool = False,
    follows_dates: bool = True,
    takes_any_times: bool = False,
    name: str = "x",
) -> Batch:
    """Time runs along `axis`, or else where the container says, or else along the last axis.

    A table that does not say is read down its columns, unless `tables_by_rows`. With `gaps`, what
    is masked or marked as missing becomes NaN; and with `fills_holes`, so do absent rows. A
    caller that `takes_any_times` needs no warning of holes or of uneven ones.
    """
    if type(x) is np.ndarray and axis is None and x.ndim and x.dtype.kind == "f":
        return Batch(x, x)  # the general way would cost a short series much of its time
    contents = unpack(x, name)
    given = arrays.numeric(contents.values, name, gaps)
    if given.ndim == 0:
        raise ValueError(f"{name} must be a series, not a single number")
    place, is_across_rows = time_axis(contents, axis, given.ndim, tables_by_rows)
    values = given if place == given.ndim - 1 else np.moveaxis(given, place, -1)
    shown_axis = place if axis is not None or place < given.ndim - 1 else -1
    batch = Batch(values, given, shown_axis, batch_axes(contents, place))
    batch.labels = contents.labels[place] if contents.labels else None
    batch.is_dated, batch.is_across_rows = place == contents.time_axis, is_across_rows
    if follows_dates and values.size:
        last = values[(-1,) * (values.ndim - 1)]
        handled = ("absent", "uneven") if takes_any_times else ("absent",) * fills_holes
        batch.timeline = timeline_of(contents, place, last, handled, name)
    if contents.container is not None:
        _warn_of_codes(batch, name)
    if batch.is_turned_round:
        batch.values, batch.rows = values[..., ::-1], np.arange(values.shape[-1])[::-1]
    if fills_holes and batch.timeline and batch.timeline.holes.size:
        return _with_gaps(batch, batch.timeline)
    return batch


def _warn_of_codes(batch: Batch, name: str) -> None:
    values = arrays.doubles(batch.given, name) if batch.given.dtype == object else batch.given
    for text, where in fill_values.suspects(values, codes_only=True):
        index = np.unravel_index(where[0], batch.given.shape)
        first = arrays.at(index).removeprefix(" at ") + batch.labels_at(index)
        found = fill_values.in_words(text, where.size, first + " and later" * (where.size > 1))
        warn(f"In {name}, {found}. If it marks a missing value, make it NaN.", DataWarning)


def _with_gaps(batch: Batch, timeline: Timeline) -> Batch:
    points = timeline.absent.sum(dtype=float) * batch.values[..., 0].size
    memory.require(32 * points, "filling the holes in the times")
    rows, is_absent = timeline.spread()
    batch = batch.picked(rows)
    would_round = batch.values.dtype.kind != "f" and arrays.is_large(batch.values)
    exact = batch.values.astype(object) if would_round else batch.values
    return dataclasses.replace(batch, values=np.where(is_absent, np.nan, exact))


def timeline_of(
    contents: Contents, axis: int, values: Any, handled: tuple[str, ...] = (), name: str = "x"
) -> Timeline | None:
    """It warns of whatever keeps the rows from being one even series. `values` are those of one."""
    if (clock := contents.clock(axis)) is None:
        return None
    if clock.doubt:
        warn(f"In {name}, {clock.doubt}. Drop the one that is not meant.", DataWarning)
    own = clock.column
    column = f"the index of {name}" if own.is_label else f"column {own.label!r} of {name}"

    def places(rows: Integers) -> str:
        first, *others = np.sort(rows).tolist()
        time = origins.as_texts(clock.cells[first : first + 1])[0].decode(errors="replace")
        return listed(("index", "indices"), [f"{first} ({time:.40})", *others])

    found = origins.parsed(clock.cells, reading_of(own))
    if doubt := found.doubt(clock.cells, places, column):
        warn(f"{doubt[0].upper()}{doubt[1:]}.", DataWarning)
    if found.times is None:
        return None
    timeline = Timeline.of(found.times, clock.grounds)
    for code, doubt in timeline.doubts(column, places, values):
        if code not in handled:
            warn(f"{doubt[0].upper()}{doubt[1:]}. {_REMEDIES[code]}.", DataWarning)
    return timeline


def read_one(x: Any, *, gaps: bool = False, name: str = "x") -> Batch:
    """One series, which may be a table's only column. With `gaps`, absent rows are gaps too."""
    batch = read(x, gaps=gaps, fills_holes=gaps, name=name)
    if batch.values.shape[:-1] == (1,) and batch.axes:
        batch.values, batch.given = batch.values[0], batch.given.ravel()
        batch.axis, batch.axes = -1, ()
    if batch.values.ndim > 1:
        raise ValueError(f"{name} must be one series, but its shape is {batch.given.shape}")
    return batch


def time_axis(
    contents: Contents, axis: Any, dimensions: int, tables_by_rows: bool
) -> tuple[int, bool]:
    """The axis, and whether it runs across a table's rows for no reason but the default."""
    if isinstance(axis, str) and contents.dimensions:
        return checks.choice(axis, "axis", tuple(map(str, contents.dimensions))), False
    if axis is not None:
        return checks.axis(axis, dimensions) % dimensions, False
    if contents.time_axis is not None:
        return contents.time_axis, False
    if contents.is_table:
        return int(tables_by_rows), tables_by_rows
    return dimensions - 1, False


def batch_axes(contents: Contents, time: int) -> BatchAxes:
    names = contents.dimensions or [None] * len(contents.labels)
    return tuple(
        (name, () if labels is None else tuple(_as_list(labels)))
        for axis, (name, labels) in enumerate(zip(names, contents.labels, strict=True))
        if axis != time
    )


def _as_list(labels: Any) -> Any:
    if getattr(labels, "dtype", None) == np.float32:  # 20.1, and not 20.100000381469727
        return np.asarray(labels).astype(str).astype(float).tolist()
    return labels.to_pylist() if hasattr(labels, "to_pylist") else labels


def warn_across_rows() -> None:
    warn(
        "x is a DataFrame, and each of its rows is taken as a series. "
        "Pass axis=0 for its columns, or axis=1 if rows are meant",
        DataWarning,
    )
