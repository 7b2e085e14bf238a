"""Which columns of a table hold the tracks, the times and the values."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence
from typing import NamedTuple


class Roles(NamedTuple):
    """Names of columns. Each is empty or None if there is none, or if it is still to be found."""

    by: Sequence[Hashable] = ()
    times: Hashable = None
    columns: Sequence[Hashable] = ()


_TRACKMATE = Roles(("TRACK_ID",), "FRAME", ("POSITION_X", "POSITION_Y", "POSITION_Z"))
_TRACKPY = Roles(("particle",), "frame", ("x", "y", "z"))


def with_known_names(given: Roles, has: Callable[[Hashable], bool]) -> tuple[Roles, bool]:
    """What was not given, from a tracker's names; and whether the values are its positions."""
    for known in (_TRACKMATE, _TRACKPY):
        positions = [name for name in known.columns if has(name)]
        has_tracks = has(known.by[0])
        if len(positions) + has_tracks < 2:
            continue
        roles = Roles(
            given.by or (known.by if has_tracks else ()),
            given.times if given.times is not None or not has(known.times) else known.times,
            given.columns or positions,
        )
        named = {str(name).casefold().removeprefix("position_") for name in roles.columns}
        return roles, named <= set(_TRACKPY.columns)
    return given, False
