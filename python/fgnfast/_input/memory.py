"""Refuses work that cannot fit, before the kernel would kill the process for it."""

from __future__ import annotations

from . import machine

#: Below this many bytes, asking the system costs more than it protects.
WORTH_CHECKING = 2**26


def require(size: float, purpose: str) -> None:
    """Raise MemoryError unless `size` bytes are to be had."""
    if size < WORTH_CHECKING:
        return
    available = machine.free_memory()
    if size > available:
        needed = f"about {_amount(size)}" if size < 2**80 else "an absurd amount"
        raise MemoryError(
            f"{purpose} needs {needed} of memory, and {_amount(available)} are available"
        )


def rows_at_once(length: int, rows: int, workers: int) -> int:
    """How many rows of a batch have scratch memory together: the core shares out only long ones."""
    return 1 if length >= 2**20 else max(1, min(rows, workers))


def _amount(size: float) -> str:
    return f"{size / 2**30:,.1f} GiB" if size >= 2**30 else f"{size / 2**20:.0f} MiB"
