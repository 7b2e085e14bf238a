"""Runs a command's work on each series of a file, and says what was read."""

from __future__ import annotations

import contextlib
import dataclasses
import json
import sys
import warnings
from collections.abc import Callable, Iterator
from typing import Any, Generic, TypeVar

import numpy as np

from .._files.columns import Columns
from .._files.options import Request
from .._files.reading import Reading
from .._files.series import read_groups, tidied
from .._files.source import shown_name
from .._results import Result
from .._wording import in_lines
from . import inputs

_Found = TypeVar("_Found", bound=Result)


@dataclasses.dataclass(frozen=True)
class Outcome(Generic[_Found]):
    reading: Reading
    #: None for a group that could not be used, whose reason is then `error`.
    found: _Found | None
    error: str = ""


def run_on_each(
    request: Request, work: Callable[[Reading], _Found], is_quiet: bool
) -> list[Outcome[_Found]]:
    return run_on(request, *read(request), work, is_quiet)


def read(request: Request) -> tuple[Columns, list[Reading]]:
    with inputs.progress_bar() as progress:
        return read_groups(request, progress)


def run_on(
    request: Request,
    columns: Columns,
    groups: list[Reading],
    work: Callable[[Reading], _Found],
    is_quiet: bool,
) -> list[Outcome[_Found]]:
    """Unless `is_quiet`, standard error says what was read."""
    outcomes: list[Outcome[_Found]] = []
    for reading in groups:
        try:
            reading = tidied(reading, columns, request)
            with (
                in_lines(None if reading.lines is None else reading.lines.item, reading.place),
                _naming(reading.group),
            ):
                outcomes.append(Outcome(reading, work(reading)))
        except ValueError as error:
            if reading.group is None:
                raise
            outcomes.append(Outcome(reading, None, str(error)))
    if all(outcome.found is None for outcome in outcomes):
        raise ValueError(f"no group can be used; for {groups[0].group!r}, {outcomes[0].error}")
    if not is_quiet:
        describe(request, [outcome.reading for outcome in outcomes])
    return outcomes


@contextlib.contextmanager
def _naming(group: str | None) -> Iterator[None]:
    with warnings.catch_warnings(record=True) as caught:
        yield
    for warning in caught:
        warnings.warn(
            str(warning.message) if group is None else f"group {group!r}: {warning.message}",
            warning.category,
            stacklevel=1,
        )


def describe(request: Request, readings: list[Reading]) -> None:
    origins = [reading.origin() for reading in readings]
    first, rows = origins[0], sum(origin["rows"] for origin in origins)
    parts = [f"sheet {first['sheet']!r}"] if first["sheet"] else []
    if first["column"]:
        parts.append(f"column {first['column']}")
    if first["packets"] is not None:
        parts.append(f"{first['packets']:,} packets in {rows:,} bins")
    elif readings[0].values.ndim > 1:
        parts.append(f"{len(readings[0].values):,} series of {rows:,} values")
    else:
        lines = [line for origin in origins for line in origin["lines"] or ()]
        parts.append(
            f"{rows:,} values"
            + (f" on {readings[0].place}s {min(lines)} to {max(lines)}" if lines else "")
        )
    if request.by is not None:
        parts.append(f"in {len(readings):,} groups")
    say("read", f"{shown_name(request.file)}: {', '.join(parts)}")
    for reading in readings:
        for note in reading.notes:
            say("note", note if reading.group is None else f"group {reading.group!r}: {note}")


def say(label: str, message: object) -> None:
    # One line, and no control codes, whatever it quotes.
    text = "".join(own if own.isprintable() else repr(own)[1:-1] for own in str(message))
    print(f"fgnfast: {label}: {text}", file=sys.stderr)


def print_json(outcomes: list[Outcome[_Found]]) -> None:
    def entry(outcome: Outcome[_Found]) -> dict[str, Any]:
        group = {} if outcome.reading.group is None else {"group": outcome.reading.group}
        fields = {"error": outcome.error} if outcome.found is None else outcome.found.to_dict()
        return {**group, **fields, "source": outcome.reading.origin()}

    entries = [entry(outcome) for outcome in outcomes]
    print(json.dumps(entries if "group" in entries[0] else entries[0], allow_nan=False))


def print_text(outcomes: list[Outcome[_Found]], as_text: Callable[[_Found], str]) -> None:
    for outcome in outcomes:
        text = f"not used: {outcome.error}" if outcome.found is None else as_text(outcome.found)
        group = outcome.reading.group
        if group is not None:
            name = group if group.isprintable() and group else repr(group)
            text = f"{name}:\n{text}\n" if "\n" in text else f"{name}: {text}"
        print(text)


def has_gaps(reading: Reading) -> bool:
    return bool(np.isnan(reading.values).any())


def refuse_gaps(reading: Reading, what: str) -> None:
    if has_gaps(reading):
        raise ValueError(
            f"{what} cannot take gaps: use `fgnfast analyze` or `fgnfast "
            "estimate --estimator mle`, or give --missing drop"
        )
