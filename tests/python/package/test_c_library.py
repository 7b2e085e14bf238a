"""The compiled library, from C and from C++ without exceptions, on old processors too."""

import platform
import shutil
import sys

import numpy as np
import pytest

import fgnfast
from fgnfast import _backend
from programs import ROOT, run

pytestmark = pytest.mark.consumer
on_x86 = pytest.mark.skipif(platform.machine() != "x86_64", reason="it has one instruction set")
STRICT_C = ["-std=c99", "-Wall", "-Wextra", "-Wpedantic", "-Werror"]

# Unoptimised, so that it has its own copies of the templates that the library uses too.
PLAIN_CPP = """
#include <fgnfast/fgnfast.h>
#include <cstdio>
#include <vector>
int main() {
  std::vector<double> x;
  x.insert(x.end(), 1000, 1.0);
  x.resize(2000, 2.0);
  fgnfast_estimate e;
  const int refusal = fgnfast_analyze(x.data(), 1000, FGNFAST_KIND_NOISE, &e);
  std::printf("%d %s %s", refusal, fgnfast_last_error(), fgnfast_instruction_set());
}
"""


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    folder = tmp_path_factory.mktemp("c")
    options = [
        "-DFGNFAST_BUILD_C=ON",
        "-DFGNFAST_STRICT=ON",
        "-DCMAKE_INSTALL_LIBDIR=lib",
        f"-DPython_EXECUTABLE={sys.executable}",
        "-DCMAKE_CXX_FLAGS=-Og -DFGNFAST_NO_FORCED_INLINE -fno-exceptions",
    ]
    run("cmake", "-S", ROOT, "-B", folder / "build", "-G", "Ninja", *options)
    run("cmake", "--build", folder / "build")
    run("cmake", "--install", folder / "build", "--prefix", folder / "prefix")
    shutil.rmtree(folder / "build")
    return folder / "prefix"


@pytest.fixture(scope="module")
def program(prefix):
    library = [f"-I{prefix}/include", f"-L{prefix}/lib", "-lfgnfast", "-lstdc++", "-lm", "-pthread"]
    run("cc", *STRICT_C, ROOT / "tests/cpp/c_interface.c", *library, "-o", prefix / "user")
    return prefix / "user"


def figures(estimate, kind=0, findings=0):
    return [
        estimate.hurst,
        *estimate.confidence_interval(),
        estimate.std,
        estimate.n,
        kind,
        findings,
    ]


@pytest.mark.filterwarnings("ignore::fgnfast.FgnfastWarning")
@pytest.mark.parametrize(
    ("processor", "level"),
    [
        (None, _backend.LEVELS[-1]),
        pytest.param("Nehalem", "baseline", marks=on_x86),
        pytest.param("Haswell", "avx2", marks=on_x86),
    ],
)
def test_c_gets_pythons_values(program, processor, level):
    first, *lines = run(
        *(("qemu-x86_64", "-cpu", processor) if processor else ()), program
    ).splitlines()
    assert first == f"{fgnfast.__version__} {level}"
    x, other = fgnfast.fgn(3000, 0.7, method="exact", mean=10, std=2, first=4, paths=2, rng=1)
    spoiled, gappy = x.copy(), other[:100].copy()
    spoiled[100], gappy[5] = 200, np.nan
    slope = fgnfast.analyze(spoiled, periods=(4, None))
    fit = fgnfast.fit(np.append(gappy, other[100:1200]), ["white", "fgn"], shifts=1000)
    expected = {
        "shift1": [
            fit.parameters["shift1"],
            *fit.confidence_interval("shift1", 0.9),
            fit.aic,
            fit.n,
        ],
        "stream": fgnfast.Stream(0.8, rng=1).read(101)[99:],
        "floats": fgnfast.fgn(3000, 0.7, rng=1)[-1:],
        "causal": fgnfast.fgn(3000, 0.7, method="causal", first=2, rng=1)[-1:],
        "paths": [x[0], other[-1]],
        "whittle": figures(fgnfast.whittle(x)),
        "prices": figures(fgnfast.whittle(x, kind="price"), kind=2),
        "mle": figures(fgnfast.mle(x[:200])),
        "analyze": figures(fgnfast.analyze(spoiled), findings=8),
        "scaling": [slope.exponent, *slope.exponent_interval(), 4, 1, slope.ranges[0].periods[1]],
        "propagated": [0, 1],
        "gaps": figures(fgnfast.mle(gappy, nan_policy="omit")),
    }
    printed = {name: list(map(float, values)) for name, *values in map(str.split, lines)}
    assert printed == {
        name: pytest.approx(list(values), abs=1e-5) for name, values in expected.items()
    }


def test_no_inner_symbol_gets_out(prefix):
    listed = run(
        "nm",
        "--defined-only",
        "--extern-only",
        "--format=just-symbols",
        prefix / "lib/libfgnfast.a",
    ).split()
    header = (prefix / "include/fgnfast/fgnfast.h").read_text()
    assert "fgnfast_whittle" in listed
    assert [name for name in listed if f" {name}(" not in header] == []


@on_x86
@pytest.mark.parametrize("library_first", [True, False])
def test_plain_code_without_exceptions_runs_on_an_old_processor(prefix, tmp_path, library_first):
    (tmp_path / "main.cpp").write_text(PLAIN_CPP)
    library = f"-Wl,--whole-archive,{prefix}/lib/libfgnfast.a,--no-whole-archive"
    inputs = [library, "main.cpp"] if library_first else ["main.cpp", library]
    run("g++", "-fno-exceptions", f"-I{prefix}/include", *inputs, "-pthread", cwd=tmp_path)
    printed = run("qemu-x86_64", "-cpu", "Nehalem", tmp_path / "a.out")
    assert printed == "2 x is constant or a straight line, so it has no Hurst parameter baseline"


def test_a_cmake_project_in_c_alone(prefix, tmp_path):
    (tmp_path / "CMakeLists.txt").write_text(
        "cmake_minimum_required(VERSION 3.21)\nproject(user C)\nfind_package(fgnfast CONFIG REQUIRED)\n"
        f'add_executable(user "{ROOT}/cpp/examples/from_c.c")\ntarget_link_libraries(user fgnfast::c)\n'
    )
    run(
        "cmake",
        "-S",
        tmp_path,
        "-B",
        tmp_path / "build",
        "-G",
        "Ninja",
        f"-DCMAKE_PREFIX_PATH={prefix}",
    )
    run("cmake", "--build", tmp_path / "build")
    found = fgnfast.analyze(fgnfast.fgn(32768, 0.8, method="exact", rng=1))
    assert run(tmp_path / "build/user").startswith(
        "H = {:.3f} ({:.3f} to {:.3f})".format(*figures(found))
    )
