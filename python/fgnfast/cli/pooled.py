"""``fgnfast pooled``."""

from __future__ import annotations

import argparse
import json
from collections.abc import Hashable, Sequence

from .._files.columns import read_tracks
from .._files.source import opened, shown_name
from .._input import checks
from .._input.long_table import Roles
from .._input.tracks import from_table
from .._pooled.pooling import estimate_of, settings
from .._results import plain
from .._wording import listed
from . import inputs, jobs, options, pictures

SUMMARY = "estimate one H from many short series, such as particle tracks"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "file",
        metavar="FILE",
        help="a table or spreadsheet, such as trackpy's or TrackMate's; - is standard input",
    )
    parser.add_argument(
        "--kind", choices=checks.KINDS, help="path for a tracker's positions, and otherwise noise"
    )
    parser.add_argument(
        "--by",
        action="append",
        metavar="COLUMN",
        help="tells the series apart, and may be repeated; without it each column is a series",
    )
    parser.add_argument("--times", metavar="COLUMN", help="of the frames or other times")
    parser.add_argument("--columns", nargs="+", metavar="COLUMN", help="of the values")
    options.add_measurement(parser)
    parser.add_argument(
        "--scale", choices=("shared", "each"), default="shared", help="shared by default"
    )
    parser.add_argument("--drift", action="store_true", help="fit one velocity to all paths")
    parser.add_argument("--each", action="store_true", help="print every series' own estimate too")
    inputs.add_dialect_arguments(parser.add_argument_group("reading the file"))
    pictures.add_plot(parser)
    options.add_workers(parser)
    options.add_json(parser)


def run(arguments: argparse.Namespace) -> None:
    pictures.check(arguments, is_one_picture=True)
    measurement = {"measurement_error": False, "exposure": 0, "point": "max"}
    chosen = settings(
        kind=arguments.kind,
        scale=arguments.scale,
        drift=arguments.drift,
        **measurement | options.measurement(arguments),
    )
    given = Roles(arguments.by or (), arguments.times, arguments.columns or ())
    with inputs.progress_bar() as progress, opened(arguments.file, progress) as file:
        table, roles, rows = read_tracks(file, given, inputs.dialect_of(arguments))
    # Columns that were not asked for are left to `from_table`, which looks at them with more care.
    points = from_table(table, roles._replace(columns=given.columns))
    estimate = estimate_of(points, chosen, checks.workers(arguments.workers))
    pictures.save(arguments, 1, estimate.plot)
    source = {"rows": rows, **roles._asdict()}
    if arguments.json:
        own = (
            {"each": {"labels": plain(points.labels), **estimate.each.to_dict()}}
            if arguments.each
            else {}
        )
        print(json.dumps({**estimate.to_dict(), **own, "source": source}, allow_nan=False))
        return
    parts = [f"{source['rows']:,} rows of {_quoted(roles.columns)}"]
    parts += [f"by {_quoted(roles.by)}"] if roles.by else []
    parts += [] if roles.times is None else [f"at the times in {roles.times!r}"]
    jobs.say("read", f"{shown_name(arguments.file)}: {', '.join(parts)}")
    print(estimate)
    if arguments.each:
        print(estimate.each.table())


def _quoted(names: Sequence[Hashable]) -> str:
    return listed(("column", "columns"), list(map(repr, names)))
