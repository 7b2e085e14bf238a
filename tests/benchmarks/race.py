"""Times contenders in turn, so that a noisy machine treats them alike."""

import dataclasses
import json
import os
import statistics
import subprocess
import sys
from pathlib import Path

SLICE = 0.03  # seconds for which one contender runs before the next has its turn


@dataclasses.dataclass
class Contender:
    imports: str
    setup: str
    statement: str
    samples: int
    python: str = sys.executable
    environment: dict = dataclasses.field(default_factory=dict)


@dataclasses.dataclass
class Outcome:
    nanoseconds: float  # a sample: the median of the rounds
    peak_bytes: int  # above the process's size after its imports, in set-up and one call


def race(*contenders, budget=4.0):
    """Each has its own process, and only one runs at a time. Between 5 and 41 rounds."""
    processes, peaks, repeats, total = [], [], [], 0.0
    try:
        for contender in contenders:
            processes.append(_start(contender))
            peaks.append(json.loads(processes[-1].stdout.readline()))
            seconds = _time(processes[-1], 1)
            if seconds < SLICE / 10:
                seconds = _time(processes[-1], 10)
            repeats.append(max(1, round(SLICE / seconds)))
            total += repeats[-1] * seconds
        rounds = [
            [_time(process, count) for process, count in zip(processes, repeats, strict=True)]
            for _ in range(max(5, min(41, round(budget / total))))
        ]
    finally:
        for process in processes:
            process.communicate()
    return [
        Outcome(1e9 * statistics.median(times) / contender.samples, peak)
        for contender, peak, times in zip(contenders, peaks, zip(*rounds, strict=True), strict=True)
    ]


def _start(contender):
    script = Path(__file__).with_name("contender.py")
    one_thread = {"RAYON_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}
    return subprocess.Popen(
        [contender.python, script, contender.imports, contender.setup, contender.statement],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        text=True,
        env={**os.environ, **one_thread, **contender.environment},
    )


def _time(process, repeats):
    print(repeats, file=process.stdin, flush=True)
    return json.loads(process.stdout.readline())
