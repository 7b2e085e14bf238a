"""Refuses work that cannot fit, before the kernel would kill the process for it."""

from __future__ import annotations

import contextlib

# Below this, asking the system costs more than it protects.
_WORTH_CHECKING = 2**28
_BEYOND_ANY_MACHINE = 2**46


def require(size: float, purpose: str) -> None:
    """Raise MemoryError unless `size` bytes are to be had."""
    if size < _WORTH_CHECKING:
        return
    available = _available()
    if size > available:
        needed = f"about {size / 2**30:,.1f} GiB" if size < 2**80 else "an absurd amount"
        raise MemoryError(
            f"{purpose} needs {needed} of memory, and {available / 2**30:,.1f} GiB are available"
        )


def _available() -> int:
    limits = [_BEYOND_ANY_MACHINE]
    with contextlib.suppress(OSError, KeyError, ValueError), open("/proc/meminfo") as lines:
        fields = dict(line.split()[:2] for line in lines)
        limits.append(1024 * (int(fields["MemAvailable:"]) + int(fields["SwapFree:"])))
    for name in ("memory.max", "memory/memory.limit_in_bytes"):  # a container's own limit
        with contextlib.suppress(OSError, ValueError), open(f"/sys/fs/cgroup/{name}") as limit:
            limits.append(int(limit.read()))
    return min(limits)
