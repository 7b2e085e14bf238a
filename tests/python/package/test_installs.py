"""Fresh installs and other processors. These take minutes, and run with --slow."""

import json
import platform
import re
import shutil
import sys
import zipfile

import numpy as np
import pytest

import fgnfast
from programs import ROOT, run

pytestmark = pytest.mark.slow

VALUES = """
import json, fgnfast
paths = [fgnfast.fgn(n, 0.8, method=m, rng=1, dtype=t, workers=2)
         for n in (997, 2**17) for m in ("paxson", "exact", "causal") for t in "df"]
print(json.dumps([fgnfast._backend.core.instruction_set(), [p[::97].tolist() for p in paths],
                  [fgnfast.whittle(p).hurst for p in paths]]))
"""


def install_and_run_the_main_job(folder, *requirements):
    run(sys.executable, "-m", "venv", folder / "venv")
    run(folder / "venv/bin/pip", "install", *requirements, cwd=folder)
    program = folder / "venv/bin/fgnfast"
    printed = run(
        "sh",
        "-c",
        f"{program} synth -n 32768 -H 0.8 --seed 7 | {program} estimate - --json",
        cwd=folder,
    )
    assert json.loads(printed)["hurst"] == pytest.approx(
        fgnfast.whittle(fgnfast.fgn(32768, 0.8, rng=7)).hurst, abs=1e-9
    )
    return folder / "venv/bin/python"


@pytest.fixture(scope="module")
def wheel(tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheel")
    run(sys.executable, "-m", "pip", "wheel", "--no-deps", ROOT, "-w", folder)
    return next(folder.glob("*.whl"))


def test_the_wheel(wheel, tmp_path):
    names = zipfile.ZipFile(wheel).namelist()
    for wanted in (
        "LICENSE",
        "pocketfft.txt",
        "xsimd.txt",
        "pybind11.txt",
        "py.typed",
        "_core.pyi",
    ):
        assert any(name.endswith(f"/{wanted}") for name in names), wanted
    install_and_run_the_main_job(tmp_path, wheel)


def test_a_wheel_built_from_the_sdist(tmp_path):
    run(sys.executable, "-m", "build", "--sdist", ROOT, "-o", tmp_path)
    install_and_run_the_main_job(tmp_path, next(tmp_path.glob("*.tar.gz")))


def test_an_install_from_git(tmp_path):
    install_and_run_the_main_job(tmp_path, f"git+file://{ROOT}")


def test_the_oldest_numpy(wheel, tmp_path):
    if sys.version_info >= (3, 12):
        pytest.skip("the oldest NumPy has no wheel for this Python")
    oldest = re.search(r'"numpy>=([\d.]+)"', (ROOT / "pyproject.toml").read_text())[1]
    # Later releases of pyarrow need NumPy 2, and do not tell pip.
    pins = [f"numpy=={oldest}.*", "pyarrow<21"]
    python = install_and_run_the_main_job(tmp_path, f"{wheel}[test]", *pins)
    run(
        python,
        "-m",
        "pytest",
        "-q",
        ROOT / "tests/python",
        "-m",
        "not consumer",
        cwd=tmp_path,
    )


@pytest.mark.skipif(platform.machine() != "x86_64", reason="the wheel is not for x86-64")
@pytest.mark.parametrize(("processor", "level"), [("Nehalem", "baseline"), ("Haswell", "avx2")])
def test_older_processors_pick_their_module_and_give_the_same_values(tmp_path, processor, level):
    _, paths, hursts = json.loads(run(sys.executable, "-c", VALUES, cwd=tmp_path))
    qemu = ["qemu-x86_64", "-cpu", processor, sys.executable]
    blas = {"OPENBLAS_CORETYPE": processor}  # in case the environment names a newer one
    emulated = json.loads(run(*qemu, "-c", VALUES, cwd=tmp_path, env=blas))
    assert emulated[0] == level
    for ours, theirs, tolerance in zip(paths, emulated[1], [1e-12, 1e-5] * 6, strict=True):
        np.testing.assert_allclose(theirs, ours, rtol=0, atol=tolerance)
    np.testing.assert_allclose(emulated[2], hursts, rtol=0, atol=1e-6)


def test_the_cpp_tests_pass_on_aarch64(tmp_path):
    if not shutil.which("aarch64-linux-gnu-g++"):
        pytest.skip("aarch64-linux-gnu-g++ is not installed")
    run(
        "cmake",
        "-S",
        ROOT,
        "-B",
        tmp_path,
        "-G",
        "Ninja",
        "-DFGNFAST_BUILD_TESTS=ON",
        "-DFGNFAST_STRICT=ON",
        "-DCMAKE_BUILD_TYPE=Release",
        "-DCMAKE_SYSTEM_NAME=Linux",
        "-DCMAKE_SYSTEM_PROCESSOR=aarch64",
        "-DCMAKE_CXX_COMPILER=aarch64-linux-gnu-g++",
        f"-DPython_EXECUTABLE={sys.executable}",
    )
    run("cmake", "--build", tmp_path)
    assert " 0 failed" in run(
        "qemu-aarch64", "-L", "/usr/aarch64-linux-gnu", tmp_path / "tests/cpp/tests_baseline"
    )
