"""Series of any lengths, from a list or a table, as one run of points."""

from __future__ import annotations

import dataclasses
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._timeline.calendar import Times, elapsed
from .._timeline.choice import find_times
from .._timeline.origins import as_array
from .._timeline.schedule import schedule_of
from .._timeline.timeline import Grounds, Timeline, sorted_rows
from .._types import Doubles, Integers
from .._warnings import DataWarning, warn
from .._wording import either, listed, option
from . import arrays
from .batch import read
from .containers import unpack
from .covariates import asked_times, warn_of_rests
from .digits import centred
from .frames import Clock, FrameColumn
from .long_table import LongTable, Roles, with_known_names

_LONGEST_BRIDGE = 30  # in frames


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


class Points(NamedTuple):
    """In any order, and with all their digits."""

    values: NDArray[Any]
    #: The place of each one's series among the labels.
    groups: Integers
    labels: Sequence[Hashable]
    times: Times | None = None
    #: What times that are numbers count. Without a unit, they count the steps of their schedule.
    unit: str = "the units of the times"
    grounds: Grounds = "asked"
    are_positions: bool = False


def gather(series: Any, by: Any, times: Any, columns: Any) -> Points:
    is_name = isinstance(times, (str, int))
    given = Roles(_names(by), times if is_name else None, _names(columns))
    if (table := LongTable.of(series, given)) is not None:
        if times is not None and not is_name:
            raise TypeError("for a table, times must be the name of a column")
        return from_table(table, given)
    if given.by:
        raise TypeError(f"by names a column of a table, but series is a {type(series).__name__}")
    labels, items, clocks = _items(series)
    if is_name or given.columns or (items and LongTable.of(items[0], given) is not None):
        return _from_tables(labels, items, given, None if is_name else times)
    points = _from_arrays(labels, items, times)
    if times is not None:
        return points
    if clocks is None:
        indexes = [unpack(own).labels[0] for own in items if hasattr(own, "isnull")]  # or xarray's
        clocks = [FrameColumn.of(own.name, own, True) for own in indexes if own is not None]
    if len(clocks) != len(items):
        return points
    return _at_labels(points, clocks, counts_days=not hasattr(series, "dims"))


def _names(names: Any) -> list[Hashable]:
    is_several = isinstance(names, Iterable) and not isinstance(names, str)
    return [] if names is None else list(names) if is_several else [names]


def _items(series: Any) -> tuple[Sequence[Hashable], list[Any], list[FrameColumn] | None]:
    """The labels, the series, and the labels of their points if they do not carry those themselves."""
    if isinstance(series, Mapping):
        return list(series), list(series.values()), None
    if hasattr(series, "shape") and len(series.shape) > 1:
        return _rows(series)
    if not hasattr(series, "__iter__") or isinstance(series, (str, bytes)):
        raise TypeError(f"series must be a list of arrays or a table, got {type(series).__name__}")
    if hasattr(series, "shape") and not (series.dtype == object and np.ndim(next(iter(series), 0))):
        return range(1), [series], None
    items = list(series)
    if hasattr(series, "groups"):  # pandas' groupby
        return _items(dict(items))
    items = [items] if items and np.isscalar(items[0]) else items
    return series.index if hasattr(series, "iloc") else range(len(items)), items, None


def _rows(array: Any) -> tuple[Sequence[Hashable], list[Any], list[FrameColumn]]:
    contents, is_flat = unpack(array, "series"), len(array.shape) == 2
    if is_flat and array.shape[1] <= 3:
        raise ValueError(
            f"an array of shape {array.shape} could be one track, or a series in each row: "
            "pass [array] for the first, or list(array) for the second"
        )
    axis = 1 if contents.time_axis is None else contents.time_axis
    batch = read(contents, axis, gaps=True, follows_dates=False, name="series")
    values = np.moveaxis(batch.values, -1, 1)
    if values.ndim == 3 and contents.time_axis is not None and len(values) <= 3 < values.shape[2]:
        values = values.T  # the axes came before the tracks
    labels = batch.axes[0][1] if batch.axes and is_flat else ()
    clock = [*contents.columns[axis][:1]] if contents.columns else []
    return labels or range(len(values)), list(values), clock * len(values)


def _at_labels(points: Points, clocks: list[FrameColumn], counts_days: bool) -> Points:
    """The labels of all series are judged together, since each may have only a few."""
    filled = [own for own in clocks if len(own.cells)]
    if len({own.kind for own in filled}) != 1:
        return points
    cells = np.concatenate([as_array(own.cells) for own in filled])
    every = FrameColumn.of(clocks[0].label, cells, True)
    if every.kind != "text":
        points = _timed(points, Clock.of([every], find_times([every])))
    return points if counts_days and every.kind != "number" else points._replace(unit="")


def _timed(points: Points, clock: Clock | None, rows: Any = slice(None)) -> Points:
    if clock is None:
        return points
    name = clock.column.name
    unit = "frames" if name.casefold() == "frame" else f"units of {name!r}"
    unit = "" if clock.grounds == "label" else unit
    return points._replace(times=asked_times(clock.cells)[rows], unit=unit, grounds=clock.grounds)


def _from_tables(labels: Sequence[Hashable], items: list[Any], given: Roles, times: Any) -> Points:
    """A small table for each series, whose columns are its axes."""
    tables, clocks = [], []
    for label, item in zip(labels, items, strict=True):
        if (table := LongTable.of(item, given, f"series {label!r}")) is None:
            raise TypeError(f"series {label!r} is no table, so its columns have no names")
        roles, are_positions = with_known_names(given, table.has)
        clock, others = table.clock(roles)
        tables.append(table.numbers(roles.columns or others))
        clocks += [clock.cells] if clock and clock.grounds != "label" else []
    times = clocks if times is None and len(clocks) == len(items) else times
    points = _from_arrays(labels, tables, times)
    return _as_positions(points, given) if are_positions else points


def _from_arrays(labels: Sequence[Hashable], items: list[Any], times: Any) -> Points:
    if not items:
        raise ValueError("there are no series")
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
    counts = np.array([len(own) for own in tables])
    if axes > max(3, counts.max()):
        warn(f"Each series is taken to have {axes} axes, with time down its rows.", DataWarning)
    values = np.concatenate(arrays.of_one_type([own.reshape(len(own), axes) for own in tables]))
    stamps = None if times is None else _joined_times(labels, counts, times)
    return Points(values, np.repeat(np.arange(counts.size), counts), list(labels), stamps)


def _joined_times(labels: Sequence[Hashable], counts: Integers, times: Any) -> Times:
    """From the times of each series, or from one row that they share."""
    rows = [times[label] for label in labels] if isinstance(times, Mapping) else list(times)
    if rows and not np.ndim(rows[0]):
        rows = [as_array(times)] * len(counts)
    if len(rows) != len(counts):
        raise ValueError(f"times has {len(rows)} entries, but there are {len(counts)} series")
    for label, count, own in zip(labels, counts, rows, strict=True):
        if np.shape(own) != (count,):
            raise ValueError(
                f"series {label!r} has {count} points, but its times have the shape {np.shape(own)}"
            )
    return asked_times(np.concatenate([as_array(own) for own in rows if len(own)] or [np.empty(0)]))


def from_table(table: LongTable, given: Roles) -> Points:
    roles, are_positions = with_known_names(given, table.has)
    clock, others = table.clock(roles)
    names = roles.columns or others
    spare = [name for name in others if name not in names] if roles.columns else []
    if not roles.by and (table.levels or (are_positions and spare and not given.columns)):
        raise ValueError(
            f"it is not clear what tells the series apart: give {option('by')}, from "
            f"{table.listing(table.levels or spare)}. For a single track, give {option('columns')}"
        )
    if not roles.by and not are_positions:  # each column is a series
        values = table.numbers(names)
        if not roles.columns:
            _refuse_labels(names, arrays.doubles(values, "the table"))
        groups, rows = np.indices(values.T.shape).reshape(2, -1)
        return _timed(Points(values.T.reshape(-1, 1), groups, list(names)), clock, rows)
    labels, groups = table.groups(roles.by)
    if len(names) != 1 and not roles.columns:
        raise ValueError(
            f"it is not clear which columns hold the values: give {option('columns')}, "
            f"from {table.listing(names)}"
        )
    is_kept = groups >= 0
    if lost := np.count_nonzero(~is_kept):
        warn(
            f"{lost:,} of {groups.size:,} rows belong to no track, and were left out.", DataWarning
        )
    points = _timed(Points(table.numbers(names)[is_kept], groups[is_kept], labels), clock, is_kept)
    return _as_positions(points, given) if are_positions else points


def _refuse_labels(names: Sequence[Hashable], values: Doubles) -> None:
    steps = np.diff(values, axis=0)
    never_falls = (len(steps) > 4) & steps.any(axis=0) & np.all(steps >= 0, axis=0)
    is_whole = ~np.any(np.floor(values) < values, axis=0) & np.any(abs(values) > 0, axis=0)
    for c in np.flatnonzero(never_falls | (is_whole & ~is_whole.all()))[:1]:
        doubt = "never falls" if never_falls[c] else "holds whole numbers, unlike others"
        raise ValueError(
            f"the column {names[c]!r} {doubt}, so it seems to be no series. If it tells the "
            f"series apart, give it as {option('by')}; if it holds times, as {option('times')}. "
            f"Or else choose the {either('series with `columns`', 'series with --columns')}"
        )


def _as_positions(points: Points, given: Roles) -> Points:
    """TrackMate saves a z for flat images too."""
    values = points.values
    is_flat = not given.columns and values.shape[1] == 3 and len(np.unique(values[:, 2])) == 1
    return points._replace(values=values[:, :2] if is_flat else values, are_positions=True)


def in_order(points: Points, keeps_levels: bool) -> Tracks:
    """Unless it `keeps_levels`, as prices must, a series that float64 would round loses its level."""
    values, groups, labels, stamps, unit, grounds, are_positions = points
    counts = np.bincount(groups, minlength=len(labels))
    if stamps is not None and stamps.dtype.kind == "M":
        stamps, unit = (
            _without_rests(stamps, grounds),
            unit and "working steps",
        )  # dates stay in days
    times = None if stamps is None else elapsed(stamps)
    if times is None or grounds == "label":
        order = np.argsort(groups, kind="stable")
    else:
        order, twice = sorted_rows(times, groups)
        _refuse_repeats(points, twice[:, 0])
    if times is not None:
        times = times[order] if unit else _in_steps(times[order], counts, grounds)
    if keeps_levels or not (values.dtype == object or arrays.is_large(values)):
        values = arrays.doubles(values[order], "series")
    else:
        each = np.split(values[order], np.cumsum(counts)[:-1])
        values = np.concatenate([centred(own.T)[0].T for own in each])
    unit = "" if stamps is None else "days" if unit and stamps.dtype.kind in "Mm" else unit
    tracks = Tracks(np.ascontiguousarray(values), counts, times, labels, are_positions, unit)
    if are_positions:
        _warn_of_joins(tracks)
    return tracks


def _without_rests(dates: Times, grounds: Grounds) -> Times:
    """Their places on their schedule, if that pauses for weekends or nights."""
    distinct, which = np.unique(dates, return_inverse=True)
    if not (timeline := Timeline(distinct)).has_rests or np.isnat(distinct[-1]):
        return dates
    if grounds == "asked":
        warn_of_rests()
        return dates
    return np.flatnonzero(~timeline.spread()[1])[which]


def _in_steps(times: Doubles, counts: Integers, grounds: Grounds) -> Doubles | None:
    """Of their schedule, from the start of each series. None if they change nothing."""
    starts = np.repeat(np.cumsum(counts) - counts, counts)
    is_later = np.arange(times.size) > starts
    steps = np.diff(times)[is_later[1:]]
    if not np.all(steps > 0) or (schedule := schedule_of(steps)) is None:
        return None if grounds == "label" else times
    passed = np.zeros(times.size)
    passed[is_later] = 1 + schedule.absent
    return passed.cumsum() - passed.cumsum()[starts] if schedule.absent.any() else None


def _refuse_repeats(points: Points, rows: Integers) -> None:
    if rows.size and points.times is not None:
        first, *others = (repr(points.labels[k]) for k in np.unique(points.groups[rows]))
        also = others and f", as {listed(('does series', 'do series'), others, 3)} at some time"
        time = points.times[rows[0]]
        when = f"{time:.15g}" if isinstance(time, float) else time
        raise ValueError(
            f"series {first} has two points at the time {when}{also or ''}. A track that "
            f"splits, and tracks from several films, need labels of their own: see {option('by')}"
        )


def _warn_of_joins(tracks: Tracks) -> None:
    """A tracker bridges a few frames, so a gap that is longer than its track is a sign of two."""
    steps, owners = tracks.steps()
    usual = np.median(steps) if steps.size else 0
    longest = usual * np.maximum(tracks.points[owners], _LONGEST_BRIDGE)
    if labels := [repr(tracks.labels[k]) for k in np.unique(owners[steps > longest])]:
        warn(
            f"A gap is longer than the rest of {listed(('track', 'tracks'), labels)}. If several "
            f"films use the same numbers, add the film's column to {option('by')}.",
            DataWarning,
        )
