import importlib.metadata

import pytest

import fgnfast
from fgnfast import _backend


def test_versions_agree():
    assert fgnfast.__version__ == importlib.metadata.version("fgnfast")


@pytest.mark.parametrize("forced", ["", *_backend.LEVELS])
def test_the_widest_level_is_used_unless_one_is_forced(python, forced):
    run = python("import fgnfast; fgnfast.show_config()", FGNFAST_SIMD=forced)
    assert f"instruction set: {forced or _backend.LEVELS[-1]}\n" in run.stdout


def test_an_unknown_level_or_a_missing_extension_is_an_error(python):
    assert "FGNFAST_SIMD is 'avx9'" in python("import fgnfast", FGNFAST_SIMD="avx9").stderr
    run = python("import sys; sys.modules['fgnfast._cpu'] = None; import fgnfast")
    assert "compiled modules are missing" in run.stderr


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
