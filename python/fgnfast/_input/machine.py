"""The memory and cores that this process may use, under any control group's limits."""

from __future__ import annotations

import contextlib
import math
import os
import re
from collections.abc import Iterator

_PROC = "/proc"
_BEYOND_ANY_MACHINE = 2**46


def visible_cores() -> int:
    affinity = getattr(os, "sched_getaffinity", None)
    return len(affinity(0)) if affinity else os.cpu_count() or 1


def usable_cores() -> int:
    """Threads beyond a CPU quota would only be throttled."""
    cores = visible_cores()
    for group in _groups("cpu"):
        words = _text(f"{group}/cpu.max") or _text(f"{group}/cpu.cfs_quota_us") + _text(
            f"{group}/cpu.cfs_period_us"
        )
        with contextlib.suppress(ValueError):
            quota, period = map(int, words.split())
            if quota > 0:
                cores = min(cores, math.ceil(quota / period))
    return cores


def free_memory() -> int:
    """The bytes that can still be taken before the kernel refuses, or kills the process."""
    system = _table(f"{_PROC}/meminfo")
    ram = [1024 * system["MemAvailable:"] if "MemAvailable:" in system else _installed_memory()]
    swap = [1024 * system.get("SwapFree:", 0)]
    together = [_BEYOND_ANY_MACHINE, *_address_space()]
    for group in _groups("memory"):
        # Cached files count as used, but give way.
        usage = _table(f"{group}/memory.stat")
        cache = sum(
            usage.get(f"total_{name}", usage.get(name, 0))
            for name in ("active_file", "inactive_file")
        )
        ram += _room(f"{group}/memory", "max", "current", cache)
        swap += _room(f"{group}/memory.swap", "max", "current", 0)
        ram += _room(f"{group}/memory", "limit_in_bytes", "usage_in_bytes", cache)
        together += _room(f"{group}/memory.memsw", "limit_in_bytes", "usage_in_bytes", cache)
    return max(0, min(min(ram) + min(swap), *together))


def _installed_memory() -> int:
    """The only bound where there is no /proc. Windows has none, but refuses what it cannot give."""
    with contextlib.suppress(AttributeError, ValueError, OSError):
        if (pages := os.sysconf("SC_PHYS_PAGES")) > 0:
            return pages * os.sysconf("SC_PAGE_SIZE")
    return _BEYOND_ANY_MACHINE


def _room(stem: str, limit: str, used: str, cache: int) -> list[int]:
    """Empty if there is no such limit."""
    most = _text(f"{stem}.{limit}").strip()
    if not most.isdecimal():
        return []
    return [int(most) - max(0, int(_text(f"{stem}.{used}") or 0) - cache)]


def _address_space() -> list[int]:
    limit = re.search(r"Max address space +(\d+)", _text(f"{_PROC}/self/limits"))
    if limit is None:
        return []
    return [int(limit[1]) - 1024 * _table(f"{_PROC}/self/status").get("VmSize:", 0)]


def _groups(controller: str) -> Iterator[str]:
    """The folder of the process's group and of each one above it, in cgroup versions 1 and 2."""
    own = {}
    for line in _text(f"{_PROC}/self/cgroup").splitlines():
        _, controllers, path = line.split(":", 2)
        if not controllers or controller in controllers.split(","):
            own["cgroup" if controllers else "cgroup2"] = path
    mounts = re.findall(
        r"^\S+ \S+ \S+ (\S+) (\S+) .* - (cgroup2?) \S+ (\S+)$",
        _text(f"{_PROC}/self/mountinfo"),
        re.MULTILINE,
    )
    for root, folder, version, options in mounts:
        if version not in own or (version == "cgroup" and controller not in options.split(",")):
            continue
        # A container sees its own group mounted as the top one.
        steps = os.path.relpath(own[version], root).split("/")
        steps = [] if steps[0] in (".", "..") else steps
        yield from ("/".join([folder, *steps[:depth]]) for depth in range(len(steps) + 1))


def _table(path: str) -> dict[str, int]:
    return {
        name: int(value) for name, value in re.findall(r"^(\S+)\s+(\d+)", _text(path), re.MULTILINE)
    }


def _text(path: str) -> str:
    try:
        with open(path, "rb", buffering=0) as file:
            return os.fsdecode(file.read())
    except OSError:
        return ""
