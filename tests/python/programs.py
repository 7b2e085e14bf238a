"""Running other programs."""

import importlib.util
import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from page_examples import PATH

ROOT = Path(__file__).parents[2]
#: Its wheel carries pocketfft and xsimd.
PYTHRAN = Path(importlib.util.find_spec("pythran").origin).parent
PROGRAM = f'"{sys.executable}" -m fgnfast'


def attempt(*words, **options):
    """Skips the test if the program is not installed."""
    program = shutil.which(words[0], path=PATH)
    if program is None:
        pytest.skip(f"{words[0]} is not installed")
    environment = {**os.environ, "PATH": PATH, **options.pop("env", {})}
    return subprocess.run(
        [program, *map(str, words[1:])], capture_output=True, text=True, env=environment, **options
    )


def run(*words, **options):
    """The output of a program that must succeed."""
    done = attempt(*words, **options)
    assert done.returncode == 0, done.stdout[-3000:] + done.stderr[-3000:]
    return done.stdout


def shell(line):
    return subprocess.run(["bash", "-o", "pipefail", "-c", line], capture_output=True, text=True)


def result_in(text):
    """The fields of a command's JSON, less those that say what was read."""
    fields = json.loads(text)
    del fields["source"]
    return fields
