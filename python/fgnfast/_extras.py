"""Optional dependencies."""

from __future__ import annotations

import contextlib
from collections.abc import Iterator


@contextlib.contextmanager
def needs(package: str, extra: str | None = None, subject: str = "this") -> Iterator[None]:
    """Turn a failed import into one that says how to install what is missing."""
    try:
        yield
    except ImportError as error:
        other = f', or `pip install ".[{extra}]"` in fgnfast\'s source folder' if extra else ""
        raise ImportError(
            f'{subject} needs {package}: run `pip install "{package}"`{other}'
        ) from error
