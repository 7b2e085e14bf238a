"""Series of any lengths, from a list or a table, as one run of points."""

from __future__ import annotations

import dataclasses
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._types import Doubles, Integers
from .._warnings import DataWarning, warn
from .._wording import either, listed, option
from . import arrays
from .batch import read
from .digits import centred
from .long_table import LongTable
from .times import as_times, days_since_first, is_dated
from .trackers import Roles, with_known_names

_LONGEST_BRIDGE = 30  # in frames
_OWN_UNITS = "the units of the times"


@dataclasses.dataclass(frozen=True)
class Tracks:
    #: A row for each point and a column for each axis: one series after another, each in order.
    values: Doubles
    #: How many each series has.
    points: Integers
    times: Doubles | None
    labels: Sequence[Hashable]
    #: Their table's columns have the names that a tracker gives to positions.
    are_positions: bool = False
    #: What the times count, in words, if there are any.
    time_unit: str = ""

    def steps(self) -> tuple[Doubles, Integers]:
        """The steps in time within series, and the series of each."""
        owners = np.repeat(np.arange(self.points.size), self.points)
        is_within = np.diff(owners) == 0 if self.times is not None else np.empty(0, bool)
        steps = np.empty(0) if self.times is None else np.diff(self.times)
        return steps[is_within], owners[1 : 1 + is_within.size][is_within]


def gather(series: Any, by: Any, times: Any, columns: Any) -> Tracks:
    is_name = isinstance(times, (str, int))
    given = Roles(_names(by), times if is_name else None, _names(columns))
    if (table := LongTable.of(series, given)) is not None:
        if times is not None and not is_name:
            raise TypeError("for a table, times must be the name of a column")
        return from_table(table, given)
    if given.by:
        raise TypeError(f"by names a column of a table, but series is a {type(series).__name__}")
    labels, items = _items(series)
    if is_name or given.columns or (items and LongTable.of(items[0], given) is not None):
        return _from_tables(labels, items, given, None if is_name else times)
    return _from_arrays(labels, items, times)


def _names(names: Any) -> list[Hashable]:
    is_several = isinstance(names, Iterable) and not isinstance(names, str)
    return [] if names is None else list(names) if is_several else [names]


def _items(series: Any) -> tuple[Sequence[Hashable], list[Any]]:
    if isinstance(series, Mapping):
        return list(series), list(series.values())
    if hasattr(series, "shape"):
        return _rows(series)
    if not isinstance(series, Iterable) or isinstance(series, (str, bytes)):
        raise TypeError(f"series must be a list of arrays or a table, got {type(series).__name__}")
    items = list(series)
    if hasattr(series, "groups"):  # pandas' groupby
        return _items(dict(items))
    return (range(1), [items]) if items and np.isscalar(items[0]) else (range(len(items)), items)


def _rows(array: Any) -> tuple[Sequence[Hashable], list[Any]]:
    if len(array.shape) == 1:
        is_ragged = array.dtype == object and len(array) and np.ndim(next(iter(array)))
        items = list(array) if is_ragged else [array]
        return getattr(array, "index", range(len(items))) if is_ragged else range(1), items
    if len(array.shape) == 2 and array.shape[1] <= 3:
        raise ValueError(
            f"an array of shape {array.shape} could be one track, or a series in each row: "
            "pass [array] for the first, or list(array) for the second"
        )
    if len(array.shape) == 2:
        batch = read(array, gaps=True, name="series")
        labels = batch.axes[0][1] if batch.axes else ()
        return labels or range(len(batch.values)), list(batch.values)
    return range(len(array)), list(arrays.numeric(array, "series", True))


def _from_tables(labels: Sequence[Hashable], items: list[Any], given: Roles, times: Any) -> Tracks:
    """A small table for each series, whose columns are its axes."""
    parts = []
    for label, item in zip(labels, items, strict=True):
        if (table := LongTable.of(item, given, f"series {label!r}")) is None:
            raise TypeError(f"series {label!r} is no table, so its columns have no names")
        roles, are_positions = with_known_names(given, table.has)
        clock = table.clock(roles)
        parts.append((table.numbers(roles.columns or table.others(roles, clock.name)), clock))
    if times is None and parts and all(clock.times is not None for _, clock in parts):
        times = [clock.times for _, clock in parts]
    tracks = _from_arrays(labels, [values for values, _ in parts], times)
    return _as_positions(tracks, given) if are_positions else tracks


def _from_arrays(labels: Sequence[Hashable], items: list[Any], times: Any) -> Tracks:
    if not items:
        raise ValueError("there are no series")
    if times is None and all(hasattr(item, "iloc") and is_dated(item.index) for item in items):
        times = [item.index for item in items]
    tables = []
    for label, item in zip(labels, items, strict=True):
        values = arrays.numeric(item, f"series {label!r}", True)
        if values.ndim not in (1, 2):
            raise ValueError(
                f"series {label!r} must have the shape (n,) or (n, axes), got {values.shape}"
            )
        tables.append(values[:, None] if values.ndim == 1 else values)
    first = next((k for k, own in enumerate(tables) if len(own)), 0)
    axes = tables[first].shape[1]
    for label, own in zip(labels, tables, strict=True):
        if len(own) and own.shape[1] != axes:
            raise ValueError(
                f"the series have mixed dimensions: series {label!r} has {own.shape[1]}, and "
                f"series {list(labels)[first]!r} has {axes}. Time must run down the rows of each"
            )
    points = np.array([len(own) for own in tables])
    if axes > max(3, points.max()):
        warn(f"Each series is taken to have {axes} axes, with time down its rows.", DataWarning)
    values = arrays.doubles(
        np.concatenate([own.reshape(len(own), axes) for own in tables]), "series"
    )
    stamps = None if times is None else _joined_times(labels, points, times)
    return _in_order(values, np.repeat(np.arange(len(points)), points), stamps, list(labels))


def _joined_times(labels: Sequence[Hashable], points: Integers, times: Any) -> NDArray[Any]:
    """From the times of each series, or from one row that they share."""
    rows = [times[label] for label in labels] if isinstance(times, Mapping) else list(times)
    if rows and not np.ndim(rows[0]):
        rows = [times] * len(points)
    if len(rows) != len(points):
        raise ValueError(f"times has {len(rows)} entries, but there are {len(points)} series")
    for label, count, own in zip(labels, points, rows, strict=True):
        if np.shape(own) != (count,):
            raise ValueError(
                f"series {label!r} has {count} points, but its times have the shape {np.shape(own)}"
            )
    return np.concatenate([_stamps(own) for own in rows if len(own)] or [np.empty(0)])


def _stamps(times: Any) -> NDArray[Any]:
    dates = as_times(times)
    return arrays.numeric(times, "times", True) if dates is None else dates


def from_table(table: LongTable, given: Roles) -> Tracks:
    roles, are_positions = with_known_names(given, table.has)
    clock = table.clock(roles)
    stamps = None if clock.times is None else _stamps(clock.times)
    names = roles.columns or table.others(roles, clock.name)
    spare = [name for name in table.others(roles, clock.name) if name not in names]
    if not roles.by and (table.levels or (are_positions and spare and not given.columns)):
        raise ValueError(
            f"it is not clear what tells the series apart: give {option('by')}, from "
            f"{table.listing(table.levels or spare)}. For a single track, give {option('columns')}"
        )
    if not roles.by and not are_positions:
        return _from_wide(table, names, stamps, bool(roles.columns))
    labels, groups = table.groups(roles.by)
    if len(names) != 1 and not roles.columns:
        raise ValueError(
            f"it is not clear which columns hold the values: give {option('columns')}, "
            f"from {table.listing(names)}"
        )
    values = table.numbers(names)
    if lost := np.count_nonzero(groups < 0):
        warn(
            f"{lost:,} of {groups.size:,} rows belong to no track, and were left out.", DataWarning
        )
    kept = groups >= 0
    tracks = _in_order(values[kept], groups[kept], None if stamps is None else stamps[kept], labels)
    if are_positions:
        _warn_of_joins(tracks)
    if tracks.time_unit == _OWN_UNITS:
        is_frames = str(clock.name).casefold() == "frame"
        unit = "frames" if is_frames else f"units of {clock.name!r}"
        tracks = dataclasses.replace(tracks, time_unit=unit)
    return _as_positions(tracks, given) if are_positions else tracks


def _warn_of_joins(tracks: Tracks) -> None:
    """A tracker bridges a few frames, so a gap that is longer than its track is a sign of two."""
    steps, owners = tracks.steps()
    if not steps.size:
        return
    longest = np.median(steps) * np.maximum(tracks.points[owners], _LONGEST_BRIDGE)
    if labels := [repr(tracks.labels[k]) for k in np.unique(owners[steps > longest])]:
        warn(
            f"A gap is longer than the rest of {listed(('track', 'tracks'), labels)}. If several "
            f"films use the same numbers, add the film's column to {option('by')}.",
            DataWarning,
        )


def _from_wide(
    table: LongTable, names: Sequence[Hashable], stamps: NDArray[Any] | None, is_chosen: bool
) -> Tracks:
    """Each column is a series."""
    values = table.numbers(names).T
    is_whole = {
        name: not np.any(own % 1 > 0) and np.nansum(abs(own)) > 0
        for name, own in zip(names, values, strict=True)
    }
    for name, own in zip(() if is_chosen else names, values, strict=False):
        steps = np.diff(own)
        if steps.size > 4 and steps.any() and np.all(steps >= 0):
            doubt = "never falls"
        elif is_whole[name] and not all(is_whole.values()):
            doubt = "holds whole numbers, unlike others"
        else:
            continue
        raise ValueError(
            f"the column {name!r} {doubt}, so it seems to be no series. If it tells the "
            f"series apart, give it as {option('by')}; if it holds times, as {option('times')}. "
            f"Or else choose the {either('series with `columns`', 'series with --columns')}"
        )
    times = None if stamps is None else [stamps] * len(names)
    return _from_arrays(names, list(values), times)


def _as_positions(tracks: Tracks, given: Roles) -> Tracks:
    """TrackMate saves a z for flat images too."""
    values = tracks.values
    if not given.columns and values.shape[1] == 3 and len(np.unique(values[:, 2])) == 1:
        values = np.ascontiguousarray(values[:, :2])
    return dataclasses.replace(tracks, values=values, are_positions=True)


def _in_order(
    values: Doubles, groups: Integers, stamps: NDArray[Any] | None, labels: Sequence[Hashable]
) -> Tracks:
    points = np.bincount(groups, minlength=len(labels))
    if stamps is None:
        return Tracks(values[np.argsort(groups, kind="stable")], points, None, labels)
    has_dates = stamps.dtype.kind in "Mm"
    times = days_since_first(stamps) if has_dates else centred(stamps)[0]
    order = np.lexsort((times, groups))
    groups, times = groups[order], times[order]
    if (twice := np.flatnonzero((np.diff(times) == 0) & (np.diff(groups) == 0))).size:
        others = [repr(labels[k]) for k in np.unique(groups[twice])[1:]]
        also = (
            f", as {listed(('does series', 'do series'), others, 3)} at some time" if others else ""
        )
        raise ValueError(
            f"series {labels[groups[twice[0]]]!r} has two points at the time "
            f"{_shown(stamps[order[twice[0]]])}{also}. A track that splits, and tracks from several "
            f"films, need labels of their own: see {option('by')}"
        )
    return Tracks(
        values[order], points, times, labels, time_unit="days" if has_dates else _OWN_UNITS
    )


def _shown(stamp: Any) -> str:
    return f"{stamp:.15g}" if isinstance(stamp, float) else str(stamp)
