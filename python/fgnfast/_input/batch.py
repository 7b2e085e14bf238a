"""The one way in: whatever holds a caller's series becomes a Batch."""

from __future__ import annotations

import dataclasses
from collections.abc import Hashable
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from .._warnings import DataWarning, warn
from . import arrays, checks
from .containers import Contents, unpack
from .times import as_times, first_step_back

#: For each axis of a batch: xarray's name for it or None, and its labels, which may be empty.
BatchAxes: TypeAlias = tuple[tuple[Hashable, tuple[Hashable, ...]], ...]


@dataclasses.dataclass(slots=True)
class Batch:
    #: With all their digits, and time along the last axis from the oldest value on. NaN is a gap.
    values: NDArray[Any]
    #: The same, as the caller laid them out. Messages give places in these.
    given: NDArray[Any]
    axis: int = -1
    axes: BatchAxes = ()
    #: The label of each point, in the order of `values`.
    index: Any = None
    #: The container says that those labels are times.
    is_dated: bool = False
    is_turned_round: bool = False
    #: It is a table that was read across its rows, though nothing said that time runs that way.
    is_across_rows: bool = False

    @property
    def times(self) -> NDArray[Any] | None:
        """Dates or durations, or the numbers of xarray's `time`. Objects are slow to convert."""
        return _times_of(self.index) if self.is_dated else None

    def turned_round(self) -> Batch:
        return dataclasses.replace(
            self,
            values=self.values[..., ::-1],
            index=None if self.index is None else self.index[::-1],
            is_turned_round=not self.is_turned_round,
        )

    def one(self, which: tuple[Any, ...], points: slice = slice(None)) -> Batch:
        """One series, or its first points."""
        values = self.values[which]
        given = values[::-1] if self.is_turned_round else values
        return Batch(values[points], given, is_turned_round=self.is_turned_round)

    def place_of(self, points: Any) -> Any:
        """The caller's own positions for these of `values`."""
        return self.given.shape[self.axis] - 1 - points if self.is_turned_round else points

    def name_of(self, which: tuple[Any, ...]) -> str:
        """Such as "series 3 of x", or "series 'flow' of x"."""
        if not which:
            return "x"
        axes = self.axes or ((None, ()),) * len(which)
        parts = [
            labels[k] if labels else int(k) for k, (_, labels) in zip(which, axes, strict=True)
        ]
        return f"series {parts[0] if len(parts) == 1 else tuple(parts)!r} of x"

    def labels_at(self, index: tuple[Any, ...]) -> str:
        """For a message, what the labels say of this place in `given`."""
        which = tuple(np.delete(index, self.axis))
        words = (
            [self.name_of(which).removesuffix(" of x")] if any(own for _, own in self.axes) else []
        )
        if self.is_dated and self.index is not None:
            words.append(str(self.index[int(self.place_of(index[self.axis]))]))
        return f" ({', '.join(words)})" if words else ""

    def warn_of_order(self, what: str) -> None:
        """For results that have an entry for each point, and so depend most on the order."""
        if self.is_turned_round:
            warn(
                f"The series runs from its newest date to its oldest, so it was turned round: {what}.",
                DataWarning,
            )
        # Positions that end at 0 are those of a series that its owner has turned round.
        elif (
            getattr(self.index, "is_monotonic_decreasing", False)
            and self.index.dtype.kind in "iuf"
            and self.index[0] > self.index[-1] > 0
        ):
            warn(
                f"The labels fall from {self.index[0]} to {self.index[-1]}, and the last row is taken "
                "as the newest. If they are years or other times, sort the rows by them first.",
                DataWarning,
            )


def read(
    x: Any,
    axis: Any = None,
    *,
    gaps: bool = False,
    tables_by_rows: bool = False,
    follows_dates: bool = True,
    name: str = "x",
) -> Batch:
    """Time runs along `axis`, or else where the container says, or else along the last axis.

    A table that does not say is read down its columns, unless `tables_by_rows`. With `gaps`, what
    is masked or marked as missing becomes NaN.
    """
    if type(x) is np.ndarray and axis is None and x.ndim and x.dtype.kind == "f":
        return Batch(x, x)  # the general way would cost a short series much of its time
    contents = unpack(x, name)
    given = arrays.numeric(contents.values, name, gaps)
    if given.ndim == 0:
        raise ValueError(f"{name} must be a series, not a single number")
    place, is_across_rows = time_axis(contents, axis, given.ndim, tables_by_rows)
    batch = Batch(
        given if place == given.ndim - 1 else np.moveaxis(given, place, -1),
        given,
        place if axis is not None or place < given.ndim - 1 else -1,
        batch_axes(contents, place),
        contents.labels[place] if contents.labels else None,
        place == contents.time_axis,
        is_across_rows=is_across_rows,
    )
    is_backwards = follows_dates and batch.is_dated and is_newest_first(batch.index, name)
    return batch.turned_round() if is_backwards else batch


def read_one(x: Any, *, gaps: bool = False, name: str = "x") -> Batch:
    """One series, which may be a table's only column."""
    batch = read(x, gaps=gaps, name=name)
    if batch.values.shape[:-1] == (1,) and batch.axes:
        return dataclasses.replace(batch.one((0,)), index=batch.index, is_dated=batch.is_dated)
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


def _times_of(labels: Any) -> NDArray[Any] | None:
    is_numeric = getattr(getattr(labels, "dtype", None), "kind", "O") in "iuf"
    return np.asarray(labels) if is_numeric else as_times(labels)


def is_newest_first(labels: Any, name: str = "x") -> bool:
    """Times that run neither way get a warning, as do several series in one column."""
    is_nested = getattr(labels, "nlevels", 1) > 1
    if not is_nested and getattr(labels, "is_monotonic_increasing", False):
        first = labels[0] if len(labels) else None
        if not isinstance(first, str) or first[:4].isdigit():  # or else text sorts by its days
            return False
    if (times := _times_of(labels)) is None:
        return False
    if is_nested and 2 * np.unique(times).size <= times.size:
        warn(
            f"The dates of {name} repeat, so it seems to hold several series, which are taken as "
            f"one. {name}.unstack() gives each a column.",
            DataWarning,
        )
        return False
    step_back, ever_rises = first_step_back(times)
    if step_back is not None and ever_rises:
        warn(
            f"The dates of {name} are out of order, first at {labels[step_back]}. "
            "The values are taken as they stand: sort them by date if that is not meant.",
            DataWarning,
        )
    return step_back is not None and not ever_rises
