"""What every result for a batch of series can do."""

from __future__ import annotations

import itertools
import math
from collections.abc import Callable, Hashable, Iterator
from typing import Any, ClassVar, TypeVar

import numpy as np

from .. import _progress
from .._extras import needs
from .._input import checks
from .._input.batch import BatchAxes
from .base import Result, filled
from .labels import Place, axes_left, flattened, places_of, taken

_Same = TypeVar("_Same", bound="BatchResult")
_MOST_ROWS = 20
_LEFT_ALIGNED = ("Series", "Parameter", "Noise", "Kind", "Findings", "Note")


class BatchResult(Result):
    """A result for one series, or for a batch: then each array has an entry for each series."""

    #: Not a field, so that it is no part of comparisons, `to_dict` or `dataclasses.astuple`.
    _axes: BatchAxes = ()
    #: Arrays that are the same for every series, and tuples that are nested as the batch is.
    _SHARED: ClassVar[tuple[str, ...]] = ()
    _NESTED: ClassVar[tuple[str, ...]] = ()

    def _shape(self) -> tuple[int, ...]:
        raise NotImplementedError

    def _columns(self, level: float) -> dict[str, Any]:
        """For `to_frame`: arrays of the batch's shape, or values that all share."""
        raise NotImplementedError

    def _cells(self) -> dict[str, str]:
        """One series' row of the printed table."""
        raise NotImplementedError

    @property
    def ndim(self) -> int:
        """The axes of the batch: 0 for one series."""
        return len(self._shape())

    def __len__(self) -> int:
        if not (shape := self._shape()):
            raise TypeError("this is the result for one series, not for a batch: use its fields")
        return shape[0]

    def __bool__(self) -> bool:
        return True

    def __getitem__(self: _Same, which: Any) -> _Same:
        len(self)
        if self.ndim > 1 and getattr(which, "shape", None) == self._shape() and which.dtype == bool:
            return self._flat(which)
        return self._at(places_of(which, self._axes, self._shape()))

    def __iter__(self: _Same) -> Iterator[_Same]:
        return (self._at([place]) for place in range(len(self)))

    def __reversed__(self: _Same) -> Iterator[_Same]:
        return (self._at([place]) for place in reversed(range(len(self))))

    def __contains__(self, item: object) -> bool:
        """A label, or the result for one of the series."""
        len(self)
        return item in (iter(self) if isinstance(item, Result) else self._labels()[0])

    def _at(self: _Same, places: list[Place]) -> _Same:
        return self._mapped(lambda field: taken(field, places), axes_left(self._axes, places))

    def _flat(self: _Same, mask: Any) -> _Same:
        """The series of a grid that a mask picks, each under the tuple of its labels."""
        names = tuple(name for name, _ in self._axes)
        if set(getattr(mask, "dims", ())) == set(names) != set():
            mask = mask.transpose(*names)
        shape, labels = self._shape(), tuple(itertools.product(*self._labels()))
        flat = self._mapped(lambda field: flattened(field, shape), ((None, labels),))
        return flat._at([np.flatnonzero(np.asarray(mask)).tolist()])

    def _mapped(self: _Same, change: Callable[[Any], Any], axes: BatchAxes) -> _Same:
        """With each field changed that has an entry for each series."""
        fields = {
            name: change(value)
            if name in self._NESTED or (getattr(value, "ndim", None) and name not in self._SHARED)
            else value
            for name, value in vars(self).items()
        }
        return filled(type(self), {**fields, "_axes": axes})

    def _labels(self) -> list[tuple[Hashable, ...] | range]:
        """Along each axis, with positions where there are none."""
        axes = self._axes or ((None, ()),) * self.ndim
        return [own or range(size) for (_, own), size in zip(axes, self._shape(), strict=True)]

    def to_frame(self, level: float = 0.95) -> Any:
        """Return a pandas DataFrame with a row for each series, under its label.

        `low` and `high` are the ends of the confidence interval of this level.
        """
        pandas, shape = import_pandas(), self._shape()
        columns = {
            name: np.broadcast_to(value, shape).ravel()
            for name, value in self._columns(level).items()
        }
        return pandas.DataFrame(columns, self._series_index(pandas) if shape else None)

    def _series_index(self, pandas: Any) -> Any:
        names = [name for name, _ in self._axes] or [None] * self.ndim
        levels = [
            pandas.Index(own) if isinstance(own, range) else pandas.Index(list(own))
            for own in self._labels()
        ]
        if len(levels) > 1:
            return pandas.MultiIndex.from_product(
                [own.to_flat_index() for own in levels], names=names
            )
        return (
            levels[0] if names[0] is None or levels[0].nlevels > 1 else levels[0].rename(names[0])
        )

    def table(self, rows: int | None = None) -> str:
        """Return a line of text for each series of a batch, or for its first `rows`."""
        len(self)
        count, labels = math.prod(self._shape()), self._labels()
        shown = count if rows is None else min(count, checks.whole(rows, "rows"))
        entries = [
            {
                "Series": ", ".join(visible(own[k]) for own, k in zip(labels, which, strict=True)),
                **self._at(list(which))._cells(),
            }
            for which in _progress.counted(
                itertools.islice(np.ndindex(self._shape()), shown), shown
            )
        ]
        more = [f"... and {count - shown:,} more"] if count > shown else []
        return "\n".join([*aligned(entries or [{"Series": "(none)" * (not count)}]), *more])

    def __repr__(self) -> str:
        return self.table(_MOST_ROWS) if self.ndim else self._repr_of_one()

    def _repr_of_one(self) -> str:
        fields = self.__dataclass_fields__
        shown = (f"{name}={getattr(self, name)!r}" for name in fields if fields[name].repr)
        return f"{type(self).__name__}({', '.join(shown)})"


def import_pandas() -> Any:
    with needs("pandas", subject="to_frame"):
        return __import__("pandas")


def visible(label: Hashable) -> str:
    """A line break or a terminal's control code in a label is shown, and not obeyed."""
    return text if (text := str(label)).isprintable() else repr(text)


def aligned(entries: list[dict[str, str]]) -> list[str]:
    headings = [name for name in entries[0] if name != "Note" or any(e[name] for e in entries)]
    rows = [headings, *([entry[name] for name in headings] for entry in entries)]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return [
        "  ".join(
            cell.ljust(width) if name in _LEFT_ALIGNED else cell.rjust(width)
            for name, cell, width in zip(headings, row, widths, strict=True)
        ).rstrip()
        for row in rows
    ]
