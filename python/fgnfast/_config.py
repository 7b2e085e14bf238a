"""What is installed, and where."""

from __future__ import annotations

import os
import sys

import numpy as np

from . import _backend


def _installed(*parts: str) -> str:
    # Beside the extension rather than this file: the two differ in an editable install.
    return os.path.join(os.path.dirname(_backend.core.__file__), *parts)


def get_include() -> str:
    """Return the folder to give a C++ compiler with ``-I``.

    See Also
    --------
    get_cmake_dir : For a build with CMake.

    Examples
    --------
    >>> import fgnfast
    >>> command = ["g++", "-std=c++17", "-I", fgnfast.get_include(), "main.cpp"]
    """
    return _installed("include")


def get_cmake_dir() -> str:
    """Return the folder to give CMake as ``fgnfast_DIR``.

    See Also
    --------
    get_include : For a build without CMake.

    Examples
    --------
    >>> import fgnfast
    >>> command = ["cmake", "-B", "build", f"-Dfgnfast_DIR={fgnfast.get_cmake_dir()}"]
    """
    return _installed("share", "cmake", "fgnfast")


def show_config() -> None:
    """Print the version, the instruction set in use, and what the package was built with.

    See Also
    --------
    get_include : Where the headers of this build are.

    Examples
    --------
    >>> import fgnfast
    >>> fgnfast.show_config()  # doctest: +ELLIPSIS
    fgnfast: ...
    instruction set: ...
    supported here: ...
    compiler: ...
    Python: ...
    NumPy: ...
    """
    print(
        f"fgnfast: {_backend.core.version}\n"
        f"instruction set: {_backend.core.instruction_set()}\n"
        f"supported here: {', '.join(_backend.LEVELS)}\n"
        f"compiler: {_backend.core.compiler}\n"
        f"Python: {sys.version.split()[0]}\n"
        f"NumPy: {np.__version__}"
    )
