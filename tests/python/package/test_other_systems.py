"""What can be checked of macOS and Windows on Linux."""

import os
import shutil
import sys
import sysconfig

import numpy as np
import pytest

import fgnfast
from programs import ROOT, run

WITHOUT_LINUX = """
import os, signal, fgnfast.cli
from fgnfast._input import machine
machine._PROC = "nowhere"
for name in "O_TMPFILE fchmod fchown listxattr posix_fallocate sched_getaffinity {}".split():
    vars(os).pop(name, None)
for name in "SIGHUP SIGQUIT SIGXCPU SIGUSR1 SIGUSR2 pthread_sigmask".split():
    vars(signal).pop(name, None)
for seed in "12":
    assert fgnfast.cli.main(f"synth -n 300000 -H 0.7 --seed {{seed}} --workers -1 -o x.npy".split()) == 0
print(machine.free_memory())
"""


@pytest.mark.parametrize("also_missing", ["", "sysconf"])
def test_files_and_memory_need_nothing_that_only_linux_has(python, tmp_path, also_missing):
    done = python(WITHOUT_LINUX.format(also_missing))
    assert done.returncode == 0, done.stderr
    np.testing.assert_array_equal(np.load(tmp_path / "x.npy"), fgnfast.fgn(300_000, 0.7, rng=2))
    installed = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")
    assert int(done.stdout) == (2**46 if also_missing else installed)


@pytest.mark.slow
@pytest.mark.parametrize("folders", ["tests/cpp", "cpp/engine cpp/c", "cpp/bindings"])
def test_it_compiles_for_macos_on_arm64(tmp_path, folders):
    pytest.importorskip("ziglang")
    pybind11 = pytest.importorskip("pybind11")
    sources = [
        path
        for folder in folders.split()
        for path in (ROOT / folder).glob("*.cpp")
        if "fuzz" not in path.name
    ]
    (tmp_path / "all.cpp").write_text("".join(f'#include "{path}"\n' for path in sources))
    compiler = [
        sys.executable,
        "-m",
        "ziglang",
        "c++",
        "-target",
        "aarch64-macos.13.3",
        "-std=c++17",
        "-O1",
        "-g0",
        "-Wall",
        "-Wextra",
        "-Werror",
    ]
    headers = [
        f"-I{ROOT}/cpp/include",
        *(
            f"-isystem{folder}"
            for folder in (
                fgnfast.get_include(),
                pybind11.get_include(),
                sysconfig.get_path("include"),
            )
        ),
    ]
    linking = [] if folders == "tests/cpp" else ["-c"]
    run(
        *compiler,
        *headers,
        *linking,
        "-DFGNFAST_BUILDS_baseline",
        "all.cpp",
        "-o",
        "made",
        cwd=tmp_path,
    )
    assert (tmp_path / "made").read_bytes()[:8] == bytes.fromhex(
        "cffaedfe0c000001"
    )  # Mach-O, arm64


@pytest.mark.slow
def test_the_cpp_tests_and_the_c_library_run_on_windows(tmp_path):
    compiler = "x86_64-w64-mingw32-g++-posix"
    if not (shutil.which(compiler) and shutil.which("wine")):
        pytest.skip("MinGW or Wine is not installed")
    wine = {
        "WINEPREFIX": str(tmp_path / "wine"),
        "WINEDEBUG": "-all",
        "WINEDLLOVERRIDES": "mscoree,mshtml=",
    }
    options = {
        "CMAKE_SYSTEM_NAME": "Windows",
        "CMAKE_CXX_COMPILER": compiler,
        "CMAKE_CROSSCOMPILING_EMULATOR": "wine",
        "CMAKE_BUILD_TYPE": "Release",
        "CMAKE_EXE_LINKER_FLAGS": "-static",
        "CMAKE_SHARED_LINKER_FLAGS": "-static",
        "FGNFAST_BUILD_TESTS": "ON",
        "FGNFAST_BUILD_C": "ON",
        "Python_EXECUTABLE": sys.executable,
    }
    build = tmp_path / "build"
    run(
        "cmake",
        "-S",
        ROOT,
        "-B",
        build,
        "-G",
        "Ninja",
        *(f"-D{name}={value}" for name, value in options.items()),
        env=wine,
    )
    run("cmake", "--build", build, "--parallel", 2)
    assert "100% tests passed" in run("ctest", "--test-dir", build, "--output-on-failure", env=wine)
    run(
        compiler.replace("g++", "gcc"),
        f"-I{ROOT}/cpp/include",
        ROOT / "tests/cpp/c_interface.c",
        "libfgnfast.dll",
        cwd=build / "cpp/c",
    )
    printed = run("wine", "a.exe", cwd=build / "cpp/c", env=wine).split()
    expected = fgnfast.fgn(3000, 0.7, method="exact", mean=10, std=2, first=4, rng=1)[0]
    assert float(printed[printed.index("paths") + 1]) == pytest.approx(expected, abs=1e-10)
