"""Every way in for a C++ program, from a folder outside the checkout."""

import itertools
import re
import shutil
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest

import fgnfast
from programs import PYTHRAN, ROOT, attempt, run

pytestmark = pytest.mark.consumer
EXAMPLES = ROOT / "cpp" / "examples"
INCLUDE = f"-I{fgnfast.get_include()}"
WARNINGS = ["-Wall", "-Wextra", "-Wpedantic", "-Werror"]
QUICKLY = ["-std=c++17", "-pthread", "-Og", "-DFGNFAST_NO_FORCED_INLINE", *WARNINGS]
PYTHON = f"-DPython_EXECUTABLE={sys.executable}"
EIGEN = Path("/usr/include/eigen3")


def assert_gives_pythons_values(program):
    x = fgnfast.fgn(32768, 0.8, rng=1)
    estimate = fgnfast.whittle(x)
    printed = list(map(float, re.findall(r"-?\d\.\d+", run(program))))
    assert printed == [
        pytest.approx(x[0], abs=1e-11),
        pytest.approx(estimate.hurst, abs=1e-6),
        pytest.approx(estimate.stderr, abs=1e-6),
    ]


def test_the_wheel_needs_one_include_path(tmp_path):
    folder = run(sys.executable, "-m", "fgnfast", "--include-dir", cwd=tmp_path).strip()
    run(
        "g++",
        "-std=c++17",
        "-O3",
        "-pthread",
        f"-I{folder}",
        EXAMPLES / "quick_start.cpp",
        cwd=tmp_path,
    )
    assert_gives_pythons_values(tmp_path / "a.out")
    names = run("nm", "--demangle", tmp_path / "a.out")
    compiled = [name for name in ("Paxson", "Exact", "CausalFgn") if f"::{name}Sampler" in names]
    assert compiled == ["Paxson"], "only the method that the program names should be compiled"


@pytest.mark.parametrize("compiler", ["g++", "clang++"])
@pytest.mark.parametrize("flag", ["-O0", "-O1", "-DFGNFAST_ALLOW_UNOPTIMIZED"])
def test_an_unoptimised_build_gets_a_message_that_is_no_error(compiler, flag):
    words = [compiler, "-std=c++17", flag, *WARNINGS, INCLUDE, "-fsyntax-only", "-xc++", "-"]
    done = attempt(*words, input="#include <fgnfast/version.hpp>\n")
    assert done.returncode == 0
    assert ("without optimisation" in done.stderr) == (flag == "-O0")


@pytest.mark.parametrize("build_type", ["", "Release"])
def test_cmake_says_it_where_clang_would_not(tmp_path, build_type):
    if not shutil.which("clang++"):
        pytest.skip("clang is not installed")
    (tmp_path / "CMakeLists.txt").write_text(
        "cmake_minimum_required(VERSION 3.21)\nproject(user CXX)\nfind_package(fgnfast CONFIG)\n"
    )
    options = [f"-DCMAKE_BUILD_TYPE={build_type}", f"-Dfgnfast_DIR={fgnfast.get_cmake_dir()}"]
    done = attempt("cmake", "-Bbuild", "-GNinja", *options, cwd=tmp_path, env={"CXX": "clang++"})
    assert done.returncode == 0
    assert ("No build type is set" in done.stderr) == (build_type == "")


def test_the_example_that_reuses_a_plan(tmp_path):
    run(
        "g++",
        "-std=c++17",
        "-pthread",
        *WARNINGS,
        INCLUDE,
        EXAMPLES / "reuse_a_plan.cpp",
        cwd=tmp_path,
    )
    arrivals = fgnfast.fgn(4096, 0.8, method="exact", mean=100, std=20, paths=200, rng=1)
    excess = np.cumsum(arrivals - 110, axis=1)
    peaks = (excess - np.minimum(np.minimum.accumulate(excess, axis=1), 0)).max(axis=1)
    assert run(tmp_path / "a.out") == f"{np.sum(peaks > 2000)} of 200 trials overflowed\n"


def test_the_example_of_fit(tmp_path):
    run("g++", *QUICKLY, INCLUDE, EXAMPLES / "fit.cpp", cwd=tmp_path)
    found = fgnfast.fit(
        fgnfast.power_law(4000, 0.8, rng=1), "powerlaw + white", trend=1, cycles=365.25
    )
    beta, (low, high) = found.parameters["powerlaw.beta"], found.confidence_interval("trend")
    assert (
        run(tmp_path / "a.out")
        == f"beta = {beta:.2f}, and the trend is from {low:.5f} to {high:.5f}\n"
    )


def test_the_example_of_analyze(tmp_path):
    run("g++", *QUICKLY, INCLUDE, EXAMPLES / "analyze.cpp", cwd=tmp_path)
    printed = run(tmp_path / "a.out")
    assert printed in (ROOT / "docs/recipes/cpp.md").read_text()
    load = fgnfast.fgn(8192, 0.7, method="causal", rng=1) + 2 * (np.arange(8192) % 24 < 8)
    assert f"H = {fgnfast.analyze(load).hurst:.3f}  kind = noise" in printed


def test_the_example_that_measures_a_track_of_floats(tmp_path):
    run("g++", *QUICKLY, INCLUDE, EXAMPLES / "measure.cpp", cwd=tmp_path)
    track = fgnfast.fbm(4096, 0.3, dtype="f4", rng=1)
    low, high = fgnfast.whittle(track, kind="path").confidence_interval()
    fit, curve = (
        fgnfast.beran_test(track, kind="path"),
        fgnfast.rolling(track, 512, step=64, kind="path"),
    )
    assert run(tmp_path / "a.out").splitlines() == [
        f"H is from {low:.3f} to {high:.3f}, and the fit has p = {fit.pvalue:.3f}",
        f"H ends at {curve.hurst[-1]:.3f}, and a constant H has p = {curve.constancy_test().pvalue:.3f}",
    ]


@pytest.mark.parametrize("way", ["wheel", "installed", "add_subdirectory", "FetchContent"])
def test_cmake_projects(tmp_path, way):
    line, option = "find_package(fgnfast 0.1 CONFIG REQUIRED)", PYTHON
    if way == "wheel":
        option = "-Dfgnfast_DIR=" + run(sys.executable, "-m", "fgnfast", "--cmake-dir").strip()
    elif way == "installed":
        run("cmake", "-S", ROOT, "-B", tmp_path / "library", PYTHON)
        run("cmake", "--install", tmp_path / "library", "--prefix", tmp_path / "prefix")
        shutil.rmtree(tmp_path / "library")
        option = f"-DCMAKE_PREFIX_PATH={(tmp_path / 'prefix').rename(tmp_path / 'moved')}"
    elif way == "add_subdirectory":
        line = f'add_subdirectory("{ROOT}" fgnfast)'
    else:
        line = (
            f'include(FetchContent)\nFetchContent_Declare(fgnfast SOURCE_DIR "{ROOT}")\n'
            "FetchContent_MakeAvailable(fgnfast)"
        )
    shutil.copy(EXAMPLES / "quick_start.cpp", tmp_path)
    (tmp_path / "CMakeLists.txt").write_text(
        f"cmake_minimum_required(VERSION 3.21)\nproject(user CXX)\n{line}\n"
        "add_executable(user quick_start.cpp)\ntarget_link_libraries(user fgnfast::fgnfast)\n"
    )
    run(
        "cmake",
        "-S",
        tmp_path,
        "-B",
        tmp_path / "build",
        "-G",
        "Ninja",
        option,
        "-DCMAKE_DISABLE_FIND_PACKAGE_pybind11=ON",
    )
    run("cmake", "--build", tmp_path / "build")
    assert_gives_pythons_values(tmp_path / "build" / "user")


def test_spans_and_eigen_types_are_read_with_their_strides(tmp_path):
    if not EIGEN.is_dir():
        pytest.skip("Eigen is not installed")
    (tmp_path / "main.cpp").write_text("""
        #include <Eigen/Core>
        #include <fgnfast/synthesizer.hpp>
        #include <fgnfast/whittle.hpp>
        #include <span>
        int main() {
          const auto x = fgnfast::fgn(10000, 0.7, 1);
          const Eigen::MatrixXd m = Eigen::Map<const Eigen::MatrixXd>(x.data(), 100, 100);
          const Eigen::VectorXf floats = m.col(0).cast<float>();
          std::printf("%.9f %.9f %.9f %.9f ", fgnfast::whittle(std::span(x).first(100)).hurst,
            fgnfast::whittle(floats).hurst, fgnfast::whittle(m.col(2)).hurst,
            fgnfast::whittle(m.row(2)).hurst);
          try { fgnfast::whittle(m); } catch (const std::exception& error) { std::puts(error.what()); }
        }""")
    run(
        "g++",
        "-std=c++20",
        "-pthread",
        *WARNINGS,
        INCLUDE,
        "-isystem",
        EIGEN,
        "main.cpp",
        cwd=tmp_path,
    )
    *hursts, message = run(tmp_path / "a.out").split(" ", 4)
    columns = fgnfast.fgn(10000, 0.7, rng=1).reshape(100, 100)
    expected = fgnfast.whittle([columns[0], columns[0], columns[2], columns[:, 2]]).hurst
    assert list(map(float, hursts)) == pytest.approx(expected, abs=1e-6)
    assert "it is a matrix" in message


def test_files_link_beside_their_own_pocketfft_and_xsimd(tmp_path):
    """One file includes its own copies before fgnfast, and the other after it."""
    own = f'#include "{PYTHRAN}/pythonic/numpy/fft/pocketfft.hpp"\n#include <xsimd/xsimd.hpp>\n'
    ours = "#include <fgnfast/fgnfast.hpp>\n"
    body = "{ return fgnfast::fgn(64, 0.7, 1)[3] + xsimd::batch<double>(1.0).get(0) + pocketfft::shape_t(2).size(); }\n"
    shutil.copytree(PYTHRAN / "xsimd", tmp_path / "xsimd")
    (tmp_path / "a.cpp").write_text(f"{own}{ours}double a() {body}")
    (tmp_path / "b.cpp").write_text(
        f'{ours}{own}double a();\ndouble b() {body}int main() {{ std::printf("%.12f %.12f", a(), b()); }}\n'
    )
    run(
        "g++",
        "-std=c++20",
        "-pthread",
        *WARNINGS,
        INCLUDE,
        "-isystem",
        tmp_path,
        "a.cpp",
        "b.cpp",
        cwd=tmp_path,
    )
    values = [float(word) for word in run(tmp_path / "a.out").split()]
    assert values == pytest.approx([fgnfast.fgn(64, 0.7, rng=1)[3] + 3] * 2, abs=1e-11)


HEADERS = sorted(
    str(path.relative_to(ROOT / "cpp/include")) for path in (ROOT / "cpp/include").rglob("*.hpp")
)
PUBLIC_HEADERS = [header for header in HEADERS if "/detail/" not in header]


def test_the_umbrella_header_includes_every_public_header():
    text = (ROOT / "cpp/include/fgnfast/fgnfast.hpp").read_text()
    assert [header for header in HEADERS if header.count("/") == 1 and header not in text] == [
        "fgnfast/fgnfast.hpp"
    ]


@pytest.mark.parametrize(
    ("compiler", "standard", "headers"),
    [
        pytest.param("g++", "c++17", PUBLIC_HEADERS, id="public"),
        *(
            pytest.param(*way, HEADERS, id=" ".join(way), marks=pytest.mark.slow)
            for way in itertools.product(["g++", "clang++"], ["c++17", "c++20"])
        ),
    ],
)
def test_every_header_compiles_alone(compiler, standard, headers):
    def complaints(header):
        done = attempt(
            compiler,
            f"-std={standard}",
            *WARNINGS,
            INCLUDE,
            "-fsyntax-only",
            "-DFGNFAST_ALLOW_UNOPTIMIZED",
            "-xc++",
            "-",
            input=f"#include <{header}>\n",
        )
        return done.stderr

    with ThreadPoolExecutor(2) as pool:
        assert "".join(pool.map(complaints, headers)) == ""
