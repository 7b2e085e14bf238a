"""The limits of control groups, read from stand-ins for /proc and /sys."""

import os

import pytest

import fgnfast
from fgnfast._input import checks, machine

MIB = 2**20
VERSION_2 = {
    "proc/self/cgroup": "0::/slurm/job/step\n",
    "proc/self/mountinfo": "30 23 0:26 / {root}/v2 rw,nosuid shared:4 - cgroup2 cgroup2 rw\n",
    "v2/slurm/job/memory.max": 1000 * MIB,
    "v2/slurm/job/memory.current": 900 * MIB,
    "v2/slurm/job/memory.stat": f"anon 1\nactive_file {20 * MIB}\ninactive_file {30 * MIB}\n",
    "v2/slurm/job/memory.swap.max": 0,
    "v2/slurm/job/step/memory.max": "max\n",
    "v2/slurm/cpu.max": "250000 100000\n",
    "v2/slurm/job/cpu.max": "max 100000\n",
}
VERSION_1 = {
    "proc/self/cgroup": "4:memory:/docker/a/unit\n2:cpu,cpuacct:/docker/a\n0::/\n",
    "proc/self/mountinfo": "31 23 0:27 /docker/a {root}/memory rw - cgroup cgroup rw,memory\n"
    "32 23 0:28 /docker/a {root}/cpu rw - cgroup cgroup rw,cpu,cpuacct\n",
    "memory/memory.limit_in_bytes": 2**63 - 4096,
    "memory/unit/memory.limit_in_bytes": 1000 * MIB,
    "memory/unit/memory.usage_in_bytes": 900 * MIB,
    "memory/unit/memory.memsw.limit_in_bytes": 1000 * MIB,
    "memory/unit/memory.memsw.usage_in_bytes": 900 * MIB,
    "memory/unit/memory.stat": f"inactive_file 1\ntotal_inactive_file {50 * MIB}\n",
    "cpu/cpu.cfs_quota_us": "250000\n",
    "cpu/cpu.cfs_period_us": "100000\n",
}


@pytest.fixture
def system(tmp_path, monkeypatch):
    def make(files):
        meminfo = "MemAvailable:    8388608 kB\nSwapFree:        1048576 kB\n"
        for name, text in {"proc/meminfo": meminfo, **files}.items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_text(str(text).format(root=tmp_path))

    monkeypatch.setattr(machine, "_PROC", f"{tmp_path}/proc")
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: set(range(64)), raising=False)
    return make


@pytest.mark.parametrize("files", [VERSION_1, VERSION_2], ids=["v1", "v2"])
def test_a_limit_on_any_group_above_counts_less_what_is_in_use(system, files):
    system(files)
    assert machine.free_memory() == 150 * MIB
    with pytest.raises(MemoryError, match="and 150 MiB are available"):
        fgnfast.fgn(2**24, 0.7)
    assert [checks.workers(count) for count in (-1, -2, -10, 8)] == [3, 2, 1, 8]


def test_without_groups_the_machine_is_the_limit(system):
    system({"proc/self/cgroup": "0::/\n"})
    assert (machine.free_memory(), checks.workers(-1)) == (9 * 2**30, 64)


def test_farima_counts_the_values_before_the_path(system):
    system(VERSION_2)
    with pytest.raises(MemoryError, match=r"lead-in that it needs, needs about 6\d\d MiB"):
        fgnfast.farima(10, 0.2, ar=[0.999997])


def test_each_worker_of_a_batch_counts(system):
    system(VERSION_2)
    options = {"method": "exact", "paths": 16, "dtype": "f4"}
    assert fgnfast.fgn(2**19, 0.7, **options).shape == (16, 2**19)
    with pytest.raises(MemoryError):
        fgnfast.fgn(2**19, 0.7, workers=16, **options)
