"""Where CMake finds pocketfft and xsimd. Local repositories stand in for upstream's."""

import shutil

import pytest

import fgnfast
from programs import PYTHRAN, ROOT, attempt, run

pytestmark = pytest.mark.consumer
POCKETFFT = (PYTHRAN / "pythonic/numpy/fft/pocketfft.hpp").read_text()


def configure(source, folder, *options):
    hidden = [
        "-DCMAKE_DISABLE_FIND_PACKAGE_Python=ON",
        "-DCMAKE_FIND_ROOT_PATH_MODE_INCLUDE=ONLY",
        f"-DCMAKE_FIND_ROOT_PATH={folder}/nowhere",
    ]
    return attempt("cmake", "-S", source, "-B", folder / "build", "-G", "Ninja", *hidden, *options)


def complaint(folder, *options):
    return " ".join(configure(ROOT, folder, "-DFGNFAST_FETCH=OFF", *options).stderr.split())


def stand_in(folder, name):
    """Commits the folder, and then deletes its files in a later commit, which must not be used."""
    git = ["git", "-C", folder, "-c", "user.name=test", "-c", "user.email=test@example.invalid"]
    (folder / "CMakeLists.txt").write_text('message(FATAL_ERROR "only the headers are wanted")')
    for command in ("init -q", "add .", "commit -qm pinned", "rm -qr .", "commit -qm later"):
        run(*git, *command.split())
    return [
        f"-DFGNFAST_{name}_REPOSITORY={folder}",
        f"-DFGNFAST_{name}_COMMIT={run(*git, 'rev-parse', 'HEAD~').strip()}",
    ]


def test_given_libraries_are_used_and_missing_ones_explained(tmp_path):
    assert "needs pocketfft. Run `python -m pip install pythran`" in complaint(tmp_path)
    (tmp_path / "pocketfft_hdronly.h").write_text(POCKETFFT)
    (tmp_path / "xsimd/config").mkdir(parents=True)
    (tmp_path / "xsimd/config/xsimd_config.hpp").write_text("#define XSIMD_VERSION_MAJOR 8\n")
    assert "needs xsimd 13" in complaint(
        tmp_path, f"-DFGNFAST_POCKETFFT_DIR={tmp_path}", f"-DFGNFAST_XSIMD_DIR={tmp_path}"
    )
    assert complaint(tmp_path, f"-DFGNFAST_XSIMD_DIR={PYTHRAN}") == ""


@pytest.mark.parametrize(
    ("old", "new", "lack"),
    [
        ("namespace pocketfft", "namespace other", "a namespace"),
        ("class arr", "class buffer", "the classes arr and cmplx"),
        ("T0 fct, bool fwd", "bool fwd", "cfftp::exec"),
        ("arr<T> ch(length);", "arr<T> ch(length); arr<T> more(length);", "a single scratch array"),
    ],
)
def test_a_pocketfft_with_other_internals_is_refused(tmp_path, old, new, lack):
    (tmp_path / "pocketfft_hdronly.h").write_text(POCKETFFT.replace(old, new))
    assert f"pocketfft lacks {lack}" in complaint(tmp_path, f"-DFGNFAST_POCKETFFT_DIR={tmp_path}")


def test_the_pinned_commits_are_cloned_and_may_name_their_namespace_by_a_macro(tmp_path):
    (tmp_path / "pocketfft").mkdir()
    (tmp_path / "pocketfft/pocketfft_hdronly.h").write_text(
        "#ifndef POCKETFFT_NAMESPACE\n#define POCKETFFT_NAMESPACE pocketfft\n#endif\n"
        + POCKETFFT.replace("namespace pocketfft", "namespace POCKETFFT_NAMESPACE")
    )
    shutil.copytree(PYTHRAN / "xsimd", tmp_path / "xsimd/include/xsimd")
    options = stand_in(tmp_path / "pocketfft", "POCKETFFT") + stand_in(tmp_path / "xsimd", "XSIMD")
    (tmp_path / "CMakeLists.txt").write_text(
        f'cmake_minimum_required(VERSION 3.21)\nproject(user CXX)\nadd_subdirectory("{ROOT}" fgnfast)\n'
        "add_executable(user main.cpp)\ntarget_link_libraries(user fgnfast::fgnfast)\n"
    )
    (tmp_path / "main.cpp").write_text(
        "#include <fgnfast/synthesizer.hpp>\n"
        "int pocketfft;  // a clash, unless the namespace was renamed\n"
        'int main() { std::printf("%.12f", fgnfast::fgn(64, 0.7, 1)[3]); }\n'
    )
    configured = configure(tmp_path, tmp_path, *options)
    assert configured.returncode == 0, configured.stderr
    run("cmake", "--build", tmp_path / "build")
    assert float(run(tmp_path / "build/user")) == pytest.approx(
        fgnfast.fgn(64, 0.7, rng=1)[3], abs=1e-11
    )
