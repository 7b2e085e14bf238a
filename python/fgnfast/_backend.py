"""Loads the extension module, and picks its instruction set."""

from __future__ import annotations

import os
import sys

try:
    from . import _core as core
except ImportError as error:
    raise ImportError(
        "fgnfast's compiled module is missing or cannot be loaded: "
        f"install the package with `pip install .` ({error})"
    ) from error

LEVELS: list[str] = core.levels


def _chosen_level() -> str:
    level = os.environ.get("FGNFAST_SIMD", "").strip().lower() or LEVELS[-1]
    if level not in LEVELS:
        reason = f"FGNFAST_SIMD is {level!r}, but this processor supports only {', '.join(LEVELS)}"
        # The command line imports the package before it can catch anything.
        if os.path.basename(sys.argv[0]) == "fgnfast" or sys.orig_argv[1:3] == ["-m", "fgnfast"]:
            print(f"fgnfast: error: {reason}", file=sys.stderr)
            sys.exit(2)
        raise ImportError(reason)
    return level


core.use_level(LEVELS.index(_chosen_level()))

__all__ = ["LEVELS", "core"]
