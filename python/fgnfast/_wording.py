"""Messages name options as their reader would write them: in Python, or on the command line.

The choice is made as a message is put together. Rewriting finished messages would also rewrite
the file names and cells that they quote.
"""

from __future__ import annotations

import contextlib
import contextvars
from collections.abc import Iterator

_IN_FLAGS = contextvars.ContextVar("in_flags", default=False)


@contextlib.contextmanager
def in_flags() -> Iterator[None]:
    token = _IN_FLAGS.set(True)
    try:
        yield
    finally:
        _IN_FLAGS.reset(token)


def option(name: str, value: str) -> str:
    return f"--{name} {value}" if _IN_FLAGS.get() else f'{name}="{value}"'
