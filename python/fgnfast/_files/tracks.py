"""The columns of a file that hold many series."""

from __future__ import annotations

from collections.abc import Hashable, Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._input.trackers import Roles, with_known_names
from .._wording import option
from . import cells, choice
from .columns import cells_of, times_of
from .errors import FormatError
from .layout import Layout
from .options import Dialect
from .source import Location, Progress, gathered, opened
from .table import Table
from .text import decoded


def read_tracks(
    file: Location, given: Roles, dialect: Dialect, progress: Progress | None = None
) -> tuple[dict[Hashable, NDArray[Any]], Roles]:
    """The columns that are needed, and their roles, under names that `pooled` will find."""
    with opened(file, progress) as source:
        table = Table(source, dialect)
        layout = table.layout
        roles = _roles(layout, given)
        clock = [] if roles.times is None else [roles.times]
        places = {name: layout.find(str(name)) for name in (*roles.columns, *clock, *roles.by)}
        if len(set(places.values())) < len(roles.columns) + len(clock) + len(roles.by):
            raise FormatError("one column cannot serve twice, among the values, times and labels")
        dates = [name for name in clock if places[name] in layout.dated]
        numbers = [name for name in (*roles.columns, *clock) if name not in dates]
        texts = [*dates, *roles.by]

        def arrays() -> Iterator[tuple[Any, ...]]:
            chosen = ([places[name] for name in names] for names in (numbers, texts))
            for first, *others in table.read_several(*chosen):
                values = (piece.numbers for piece in (first, *others))
                yield (first.lines, *values, *map(cells_of, first.texts))

        lines, *parts = (np.concatenate(own) for own in zip(*gathered(arrays()), strict=True))
        columns = dict(zip([*numbers, *texts], parts, strict=True))
        for name in dates:
            days, _ = times_of(columns[name], lines, layout, places[name], dialect)
            if days is None:
                raise FormatError(f"the times in column {name!r} cannot be read")
            columns[name] = days
    return columns | {name: _labels(columns[name], dialect) for name in roles.by}, roles


def _roles(layout: Layout, given: Roles) -> Roles:
    def has(name: Hashable) -> bool:
        try:
            layout.find(str(name))
        except FormatError:
            return False
        return True

    def name_of(column: int) -> str:
        return (
            name if has(name := layout.name(column)) and not name.isdecimal() else str(column + 1)
        )

    by, times, columns = with_known_names(given, has)[0]
    taken: list[int | None] = [layout.find(str(name)) for name in (*by, *columns)]
    if times is None and len(order := choice.order_columns(layout, taken)) == 1:
        times = name_of(order[0])
    taken.append(None if times is None else layout.find(str(times)))
    others = [column for column in layout.numeric if column not in taken]
    if not columns and (not others or (by and len(others) > 1)):
        raise FormatError(
            f"it is not clear which columns hold the values: choose with {option('columns')}, "
            f"from {layout.choices(others or range(layout.width))}"
        )
    words = [c for c in range(layout.width) if c not in layout.numeric and c not in taken]
    if not by and columns and not given.columns and (others or words):
        raise FormatError(
            f"it is not clear what tells the tracks apart: give {option('by')}, from "
            f"{layout.choices(sorted(others + words))}. For a single track, give {option('columns')}"
        )
    if not (by or columns) and words:
        raise FormatError(
            f"column {layout.choices(words[:1])} holds no numbers. If it tells the series apart, "
            f"give it as {option('by')}; or else choose the series with {option('columns')}"
        )
    return Roles(by, times, columns or list(map(name_of, others)))


def _labels(column: NDArray[np.bytes_], dialect: Dialect) -> NDArray[Any]:
    """None where a row has no label."""
    distinct, places = np.unique(column, return_inverse=True)
    texts = [decoded(cell) for cell in distinct]
    labels = [
        None
        if text in dialect.na or cells.is_missing(text)
        else int(text)
        if text.isascii() and text.isdecimal() and str(int(text)) == text
        else text
        for text in texts
    ]
    return np.array(labels, object)[places]
