"""The benchmark behind docs/evidence/performance.md. Run nothing else beside it."""

import argparse
import importlib.metadata
import os
import platform
import re
import subprocess
import sys
import tempfile
from pathlib import Path

import fgnfast

sys.path.append(str(Path(__file__).parents[1]))
import causal
import compiling
import estimating
import fitting
import making
import neighbours
import pooling
import reading
import short_series
import whole
from cells import without_targets
from pages import replace


def machine(arguments):
    name = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    ours = (
        "numpy",
        "scipy",
        "stochastic-rs",
        "fbm",
        "pyfftw",
        "antropy",
        "hurst",
        "colorednoise",
        "ducc0",
        "bayesmsd",
        "trackpy",
    )
    query = (
        "import importlib.metadata as m;"
        "print(*(f'{p} {m.version(p)}' for p in ('whittlehurst', 'stochastic')), sep=', ')"
    )
    theirs = subprocess.check_output([arguments.peers, "-c", query], text=True).strip()
    return (
        f"{name[1] if name else platform.machine()}, {os.cpu_count()} "
        f"cores, {fgnfast._backend.core.instruction_set()}; "
        f"compiler {fgnfast._backend.core.compiler}; Python {platform.python_version()};\n"
        f"{', '.join(f'{package} {importlib.metadata.version(package)}' for package in ours)}, {theirs}."
    )


SECTIONS = {
    section.__name__: section
    for section in (
        machine,
        causal.causal_speed,
        causal.causal_costs,
        making.synthesis,
        making.own,
        making.others,
        making.long_paths,
        neighbours.neighbours,
        short_series.batches,
        short_series.lone_calls,
        short_series.sweep,
        short_series.windows,
        pooling.many_tracks,
        fitting.fit_speed,
        fitting.fit_growth,
        estimating.estimation,
        estimating.beside_whittle,
        estimating.analysis,
        whole.extensions,
        whole.commands,
        reading.reading,
        whole.levels,
        whole.scaling,
        compiling.compiling,
        compiling.flags,
    )
}
ONLY_PRINTED = ("lone_calls",)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sections", nargs="*", help=f"by default all of: {', '.join(SECTIONS)}")
    parser.add_argument("--peers", required=True, help="a Python with whittlehurst and stochastic")
    parser.add_argument("--mkl", required=True, help="a Python with mkl_fft and mkl_random")
    parser.add_argument("--hector", required=True, help="a Python with hector-ts")
    parser.add_argument("--write", action="store_true", help="update docs/evidence/performance.md")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as arguments.folder:
        for name in arguments.sections or SECTIONS:
            text = SECTIONS[name](arguments)
            print(f"\n{name}\n{text}", flush=True)
            if arguments.write and name not in ONLY_PRINTED:
                replace("evidence/performance.md", name, without_targets(text))


if __name__ == "__main__":
    main()
