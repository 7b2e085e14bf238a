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
    """Return the folder to give a C++ compiler with ``-I``."""
    return _installed("include")


def get_cmake_dir() -> str:
    """Return the folder to give CMake as ``fgnfast_DIR``."""
    return _installed("share", "cmake", "fgnfast")


def show_config() -> None:
    """Print the version, the instruction set in use, and what the package was built with."""
    print(
        f"fgnfast: {_backend.core.version}\n"
        f"instruction set: {_backend.core.instruction_set()}\n"
        f"supported here: {', '.join(_backend.LEVELS)}\n"
        f"compiler: {_backend.core.compiler}\n"
        f"Python: {sys.version.split()[0]}\n"
        f"NumPy: {np.__version__}"
    )
