"""Draws the paths of any process but fGn, by its name in the core's engine."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import DTypeLike

from .. import _backend
from .._input import arrays, checks, memory
from .._types import Floats, Seed
from .._warnings import DataWarning, warn


class Process(NamedTuple):
    name: str
    #: Numbers, or arrays of float64.
    options: dict[str, Any]
    mean: float = 0.0
    std: float = 1.0
    #: Values that are made before each path, and dropped.
    lead_in: int = 0
    #: The memory of its plan, and of each path in progress.
    bytes_a_point: tuple[int, int] = (10, 32)
    #: The size of a path's finest detail, if the path may grow far beyond that.
    grain: float = 0.0


class Driver(NamedTuple):
    """The Brownian motions of a process that has them. They are read if they are given."""

    values: Floats | None = None
    is_given: bool = False


_UNDRIVEN = Driver()


def draw(
    process: Process,
    n: int,
    paths: int | None,
    first: int,
    rng: Seed,
    dtype: DTypeLike,
    out: Floats | None,
    workers: int,
    driver: Driver = _UNDRIVEN,
) -> Floats:
    n, workers = checks.whole(n, "n", 1), checks.workers(workers)
    moments = (checks.real(process.mean, "mean"), checks.not_negative(process.std, "std"))
    batch = () if paths is None else (checks.whole(paths, "paths"),)
    rows = batch[0] if batch else 1
    first = checks.first_path(first, rows)
    length = n + process.lead_in
    of_plan, of_path = process.bytes_a_point
    scratch = length * (of_plan + of_path * memory.rows_at_once(length, rows, workers))
    if process.lead_in:
        memory.require(scratch, "the path, with the lead-in that it needs,")
    result = arrays.output(out, (*batch, n), checks.float_type(dtype), scratch)
    _backend.core.sample_process(
        process.name, process.options, result, *driver, *moments, checks.key(rng), first, workers
    )
    if process.grain and result.itemsize == 4 and result.size:
        warn_of_rounding(result, process.grain)
    return result


def warn_of_rounding(paths: Floats, grain: float) -> None:
    """Rounding to a tenth of a step adds about a thousandth to the variance of the steps."""
    largest = float(np.abs(paths[..., :: -max(1, paths.shape[-1] // 4)][:64]).max())
    if largest * float(np.finfo(np.float32).eps) > grain / 10:
        warn(
            f"The paths reach {largest:.3g}, where float32 rounds their finest detail, of about "
            f"{grain:.3g}. Use float64.",
            DataWarning,
        )
