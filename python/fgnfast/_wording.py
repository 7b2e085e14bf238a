"""Messages speak as their reader does: of arguments and indices, or of flags and lines.

The choice is made as a message is put together. Rewriting finished messages would also rewrite
the file names and cells that they quote.
"""

from __future__ import annotations

import contextlib
import contextvars
from collections.abc import Callable, Iterator, Sequence
from typing import Any, TypeVar

_IN_FLAGS = contextvars.ContextVar("in_flags", default=False)
_LINE_OF: contextvars.ContextVar[tuple[Callable[[int], int] | None, str]] = contextvars.ContextVar(
    "line_of", default=(None, "")
)
_Value = TypeVar("_Value")


@contextlib.contextmanager
def _setting(variable: contextvars.ContextVar[_Value], value: _Value) -> Iterator[None]:
    token = variable.set(value)
    try:
        yield
    finally:
        variable.reset(token)


def in_flags() -> contextlib.AbstractContextManager[None]:
    return _setting(_IN_FLAGS, True)


def in_lines(
    line_of: Callable[[int], int] | None, place: str
) -> contextlib.AbstractContextManager[None]:
    """`line_of` gives the line of its file on which a point of the series stands, or another `place`."""
    return _setting(_LINE_OF, (line_of, place))


def option(name: str, value: object = None) -> str:
    if _IN_FLAGS.get():
        return f"--{name.replace('_', '-')}" + (
            "" if value is None or value is True else f" {value}"
        )
    return (
        f"`{name}`"
        if value is None
        else f'{name}="{value}"'
        if isinstance(value, str)
        else f"{name}={value}"
    )


def either(in_python: str, on_the_command_line: str) -> str:
    return on_the_command_line if _IN_FLAGS.get() else in_python


def places(indices: Sequence[int]) -> str:
    """Such as "lines 6 and 9", or "index 5"."""
    line_of, place = _LINE_OF.get()
    if line_of is None:
        return listed(("index", "indices"), indices)
    return listed((place, f"{place}s"), sorted(map(line_of, indices)))


def listed(nouns: tuple[str, str], items: Any, most: int = 6) -> str:
    words = [str(item) for item in items[:most]]
    if len(items) > most:
        words.append(f"{len(items) - most:,} more")
    *others, last = words
    return f"{nouns[1]} {', '.join(others)} and {last}" if others else f"{nouns[0]} {last}"
