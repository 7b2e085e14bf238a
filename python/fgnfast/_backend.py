"""Picks the extension module for this processor."""

from __future__ import annotations

import importlib
import os
import sys
from typing import TYPE_CHECKING

try:
    from ._cpu import built_levels, supported_levels
except ImportError as error:
    raise ImportError(
        "fgnfast's compiled modules are missing or cannot be loaded: "
        f"install the package with `pip install .` ({error})"
    ) from error

LEVELS: list[str] = [level for level in supported_levels() if level in built_levels.split()]


def _chosen_level() -> str:
    if not LEVELS:
        raise ImportError(f"fgnfast was built for {built_levels} alone, which this processor lacks")
    level = os.environ.get("FGNFAST_SIMD", "").strip().lower() or LEVELS[-1]
    if level not in LEVELS:
        reason = f"FGNFAST_SIMD is {level!r}, but this processor supports only {', '.join(LEVELS)}"
        # The command line imports the package before it can catch anything.
        if os.path.basename(sys.argv[0]) == "fgnfast" or sys.orig_argv[1:3] == ["-m", "fgnfast"]:
            print(f"fgnfast: error: {reason}", file=sys.stderr)
            sys.exit(2)
        raise ImportError(reason)
    return level


if TYPE_CHECKING:
    from . import _core_baseline as core  # every level has the same interface
else:
    core = importlib.import_module(f"._core_{_chosen_level()}", __package__)

__all__ = ["LEVELS", "core"]
