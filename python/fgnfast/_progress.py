"""A bar for work that takes seconds, where a person is watching. The core calls this too."""

from __future__ import annotations

import contextlib
import sys
import threading
import time
from collections.abc import Callable, Iterable, Iterator
from typing import Any, TypeVar

_Item = TypeVar("_Item")
_SILENT_SECONDS = 1.0
_bars: list[Any] = []


def show(seconds: float, done: int, total: int) -> None:
    """The work has taken so many seconds. `total` is 0 if it is not counted in estimates."""
    if seconds < _SILENT_SECONDS or not is_watched():
        return
    is_counted = total > 1
    layout = None if is_counted else f"{{desc}}: working for {seconds:.0f} s"
    if not _bars:
        from tqdm import tqdm

        _bars.append(
            tqdm(
                desc="fgnfast",
                total=total if is_counted else None,
                initial=done,
                unit=" estimates",
                unit_scale=True,
                leave=False,
                miniters=0,
                bar_format=layout,
            )
        )
    bar = _bars[0]
    bar.total = total if is_counted else None
    bar.bar_format = layout
    bar.update(done - bar.n)


def finish() -> None:
    if _bars and threading.current_thread() is threading.main_thread():
        _bars.pop().close()


@contextlib.contextmanager
def counting(total: int) -> Iterator[Callable[[int], None]]:
    """For a loop in Python, which is to say how many estimates it has done."""
    start = time.monotonic()
    try:
        yield lambda done: show(time.monotonic() - start, done, total)
    finally:
        finish()


def counted(items: Iterable[_Item], total: int) -> Iterator[_Item]:
    with counting(total) as advance:
        for done, item in enumerate(items):
            advance(done)
            yield item


def is_watched() -> bool:
    is_terminal = getattr(sys.stderr, "isatty", lambda: False)
    return threading.current_thread() is threading.main_thread() and (
        "ipykernel" in sys.modules or (not getattr(sys.stderr, "closed", False) and is_terminal())
    )
