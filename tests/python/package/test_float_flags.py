"""A floating-point flag gives the right values or a compile error, and never wrong ones."""

import platform

import pytest

import fgnfast
from programs import attempt, run

pytestmark = [
    pytest.mark.consumer,
    pytest.mark.skipif(platform.machine() != "x86_64", reason="the flags are those of x86-64"),
]
INCLUDE = f"-I{fgnfast.get_include()}"
BOTH = [
    "-Ofast",
    "-ffast-math",
    "-ffast-math -fno-finite-math-only",
    "-ffinite-math-only",
    "-funsafe-math-optimizations",
    "-fassociative-math -fno-signed-zeros -fno-trapping-math",
    "-freciprocal-math",
    "-fno-signed-zeros",
]
UNSAFE = [
    *(("g++", flags) for flags in [*BOTH, "-mfpmath=387", "-fsingle-precision-constant"]),
    *(
        ("clang++", flags)
        for flags in [*BOTH, "-fno-honor-nans", "-fno-honor-infinities", "-fapprox-func"]
    ),
    ("clang++", "-O0 -funsafe-math-optimizations"),
]
HARMLESS = "-fno-math-errno -fno-trapping-math -ffp-contract=fast"
PROGRAM = """
#include <cstdio>
#include <fgnfast/synthesizer.hpp>
#include <fgnfast/whittle.hpp>
int main(int count, char**) {
  auto x = fgnfast::fgn(1000, 0.8, 7);
  std::printf("%.14f %.8f", x[9], fgnfast::whittle(x).hurst);
  for (const double bad : {std::nan(""), HUGE_VAL}) {
    x[9] = bad * count;
    try { fgnfast::whittle(x); } catch (const std::invalid_argument& e) { std::printf(", %s", e.what()); }
  }
}
"""


def compile_a_header(compiler, flags, before=""):
    words = ("-std=c++17", "-O2", *flags.split(), INCLUDE, "-c", "-o", "/dev/null", "-xc++", "-")
    return attempt(compiler, *words, input=f"{before}#include <fgnfast/version.hpp>\n")


@pytest.mark.parametrize(("compiler", "flags"), UNSAFE)
def test_unsafe_flags_do_not_compile(compiler, flags):
    done = compile_a_header(compiler, flags)
    assert done.returncode != 0
    assert "fgnfast needs IEEE arithmetic" in done.stderr


def test_nor_does_a_pragma_that_sets_no_macro():
    done = compile_a_header("g++", "", '#pragma GCC optimize("fast-math")\n')
    assert "fgnfast needs IEEE arithmetic" in done.stderr


@pytest.mark.parametrize(
    ("compiler", "flags"),
    [
        ("clang++", "-O0 -fno-honor-nans"),
        ("clang++", "-O0 -fno-honor-infinities"),
        ("clang++", f"-O2 {HARMLESS} -fdenormal-fp-math=preserve-sign"),
        pytest.param(
            "g++",
            f"-O2 {HARMLESS} -fcx-limited-range -fsignaling-nans -frounding-math",
            marks=pytest.mark.slow,
        ),
        pytest.param("g++", "-O2 -ffloat-store -mrecip", marks=pytest.mark.slow),
        pytest.param("clang++", "-O2 -ffp-model=strict", marks=pytest.mark.slow),
    ],
)
def test_other_flags_give_the_right_values(tmp_path, compiler, flags):
    run(
        compiler,
        "-std=c++17",
        "-pthread",
        *flags.split(),
        INCLUDE,
        "-xc++",
        "-",
        input=PROGRAM,
        cwd=tmp_path,
    )
    values, *errors = run(tmp_path / "a.out").split(", ")
    x = fgnfast.fgn(1000, 0.8, rng=7)
    assert [float(word) for word in values.split()] == [
        pytest.approx(x[9], abs=1e-12),
        pytest.approx(fgnfast.whittle(x).hurst, abs=1e-6),
    ]
    assert errors == ["x holds NaN at index 9", "x holds an infinite value at index 9"]
