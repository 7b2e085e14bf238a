import importlib.metadata
import os
import sys
from pathlib import Path

import pytest

import fgnfast
from fgnfast import _backend


def test_versions_agree():
    assert fgnfast.__version__ == importlib.metadata.version("fgnfast")


NEEDS = {
    "avx2": {"avx2", "fma"},
    "avx512": {"avx2", "fma", "avx512f", "avx512cd", "avx512dq", "avx512bw", "avx512vl"},
}


@pytest.mark.skipif(sys.platform != "linux", reason="it reads /proc")
def test_the_widest_level_that_the_kernel_reports_is_used(python):
    flags = set(Path("/proc/cpuinfo").read_text().split())
    widest = ["baseline", *(level for level, needed in NEEDS.items() if needed <= flags)][-1]
    if os.environ.get("FGNFAST_ONLY_LEVEL"):
        pytest.skip("this is a development build of one instruction set")
    run = python("import fgnfast; fgnfast.show_config()", FGNFAST_SIMD="")
    assert f"instruction set: {widest}\n" in run.stdout


@pytest.mark.parametrize("forced", _backend.LEVELS)
def test_a_level_can_be_forced(python, forced):
    run = python("import fgnfast; fgnfast.show_config()", FGNFAST_SIMD=forced)
    assert f"instruction set: {forced}\n" in run.stdout


def test_an_unknown_level_or_a_missing_extension_is_an_error(python):
    assert "FGNFAST_SIMD is 'avx9'" in python("import fgnfast", FGNFAST_SIMD="avx9").stderr
    run = python("import sys; sys.modules['fgnfast._core'] = None; import fgnfast")
    assert "compiled module is missing" in run.stderr


def test_import_loads_nothing_but_numpy(python):
    run = python(
        "import sys, numpy; before = set(sys.modules); import fgnfast\n"
        "added = {name.split('.')[0] for name in set(sys.modules) - before}\n"
        "print(added - sys.stdlib_module_names - {'numpy'})"
    )
    assert run.stdout == "{'fgnfast'}\n"


def test_the_reference_never_uses_the_extension(monkeypatch):
    monkeypatch.setattr(_backend, "core", None)
    assert 0.5 < fgnfast.reference.whittle(fgnfast.reference.fgn(500, 0.8, rng=1)).hurst < 0.999
