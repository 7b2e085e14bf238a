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
from .times import first_step_back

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
    #: The same as times, if they are.
    times: NDArray[Any] | None = None
    is_turned_round: bool = False
    #: It is a table that was read across its rows, though nothing said that time runs that way.
    is_across_rows: bool = False

    def turned_round(self) -> Batch:
        index, times = (None if own is None else own[::-1] for own in (self.index, self.times))
        return dataclasses.replace(
            self,
            values=self.values[..., ::-1],
            index=index,
            times=times,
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

    def warn_if_turned_round(self, what: str) -> None:
        """For results that have an entry for each point."""
        if self.is_turned_round:
            warn(
                f"The series runs from its newest date to its oldest, so it was turned round: {what}.",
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
        contents.times if place == contents.time_axis else None,
        is_across_rows=is_across_rows,
    )
    is_backwards = follows_dates and is_newest_first(batch.times, batch.index, name)
    return batch.turned_round() if is_backwards else batch


def read_one(x: Any, *, gaps: bool = False, name: str = "x") -> Batch:
    """One series, which may be a table's only column."""
    batch = read(x, gaps=gaps, name=name)
    if batch.values.shape[:-1] == (1,) and batch.axes:
        return dataclasses.replace(batch.one((0,)), index=batch.index, times=batch.times)
    if batch.values.ndim > 1:
        raise ValueError(f"{name} must be one series, but its shape is {batch.given.shape}")
    return batch


def time_axis(
    contents: Contents, axis: Any, dimensions: int, tables_by_rows: bool
) -> tuple[int, bool]:
    """The axis, and whether it runs across a table's rows for no reason but the default."""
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
    return labels.to_pylist() if hasattr(labels, "to_pylist") else labels


def warn_across_rows() -> None:
    warn(
        "x is a DataFrame, and each of its rows is taken as a series. "
        "Pass axis=0 for its columns, or axis=1 if rows are meant",
        DataWarning,
    )


def is_newest_first(times: NDArray[Any] | None, labels: Any, name: str = "x") -> bool:
    """Times that run neither way get a warning."""
    step_back, ever_rises = (None, True) if times is None else first_step_back(times)
    if step_back is not None and ever_rises:
        warn(
            f"The dates of {name} are out of order, first at {labels[step_back]}. "
            "The values are taken as they stand: sort them by date if that is not meant.",
            DataWarning,
        )
    return step_back is not None and not ever_rises
