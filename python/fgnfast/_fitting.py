"""From a batch to the core's named fields, with the core's errors in the caller's terms."""

from __future__ import annotations

import functools
import math
from collections.abc import Callable
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from . import _backend, _progress
from ._input import arrays, checks, memory
from ._input.batch import Batch, warn_across_rows
from ._input.digits import centred, precision_of
from ._types import Doubles
from ._wording import either, option

Fields: TypeAlias = dict[str, Any]

_BLOCK = 2**18  # values that are converted at once, for each worker
_SHORT = 2**14
_FLOAT64 = np.dtype(np.float64)
_PRICE = checks.KINDS.index("price")


class Method(NamedTuple):
    """An entry of the core's engine, and its options: numbers, arrays of float64, or None."""

    name: str
    options: dict[str, Any]
    #: The memory that it needs beyond a transform's.
    bytes_a_point: int = 0
    #: Its fields that are arrays, yet the same for every series.
    shared: tuple[str, ...] = ()
    #: It is to get the field "offset": what was taken from each series to keep its digits.
    reports_offset: bool = False


class Policy(NamedTuple):
    workers: int = 1
    nan: str = "raise"
    on_error: str = "raise"

    @classmethod
    def of(cls, workers: Any, nan_policy: Any, on_error: Any, takes_gaps: bool = False) -> Policy:
        is_plain = on_error is None and type(nan_policy) is str and nan_policy == "raise"
        if is_plain and type(workers) is int and workers == 1:
            return STRICT
        nan = checks.nan_policy(nan_policy, takes_gaps)
        if on_error is None:
            on_error = "nan" if nan == "propagate" else "raise"
        checks.choice(on_error, "on_error", ("raise", "nan"))
        return cls(checks.workers(workers), nan, on_error)

    @property
    def allows_nan(self) -> bool:
        return self.nan != "raise"

    @property
    def goes_on(self) -> bool:
        """Whether any series may get NaN."""
        return self.nan == "propagate" or self.on_error == "nan"


STRICT = Policy()


class Refusal(NamedTuple):
    """Why the core cannot use a series."""

    message: str
    #: "too_short", "not_a_number", "infinite", "not_a_price" or "other".
    code: str = "other"
    #: The points that a series which is too short must have.
    needed: int = 0
    #: The message without the series' name, if it starts with that.
    predicate: str = ""
    row: int | None = None

    @classmethod
    def of(cls, error: ValueError) -> Refusal:
        return cls(str(error), *getattr(error, "refusal", ()))

    def about(self, series: str) -> str:
        return f"{series} {self.predicate}" if self.predicate else f"{series}: {self.message}"


def fit(method: Method, batch: Batch, policy: Policy = STRICT) -> Fields:
    """A field has an entry for each series, unless it is shared. A ragged one is a flat list."""
    values = batch.values
    require_memory(method, values.shape[-1], values.size, policy.workers)
    if values.ndim == 1 or values.size <= _BLOCK * policy.workers or _is_ready(values):
        fields = _fit_rows(method, values, batch, policy, 0)
    else:
        fields = _fit_blocks(method, batch, policy)
    if policy is not STRICT and policy.goes_on:
        is_refused = refused(np.isnan(fields["hurst"]), batch, policy)
        for which in np.argwhere(is_refused)[:1]:
            row = np.ravel_multi_index(tuple(which), is_refused.shape) if which.size else 0
            _fit_rows(method, values[tuple(which)], batch, STRICT, int(row))
    if batch.is_across_rows:
        warn_across_rows()
    return fields


def fit_directly(method: Method, x: Any) -> Fields | None:
    """Reading one short, plain series would cost as much as its estimate. None for any other.

    So also for one that cannot be used: `fit` then says why.
    """
    if type(x) is not np.ndarray or x.ndim != 1 or x.size > _SHORT or not _is_ready(x):
        return None
    try:
        return _backend.core.estimate(method.name, method.options, x, (1, False, 0.0))
    except ValueError:
        return None


def refused(
    is_unusable: Any,
    batch: Batch,
    policy: Policy,
    holds_nan: Callable[[NDArray[np.bool_]], Any] = lambda is_nan: is_nan.any(axis=-1),
) -> NDArray[np.bool_]:
    """Which of the estimates that got NaN must be an error instead. NaN itself is raised here."""
    if not np.any(is_unusable) or (policy.on_error == "nan" and policy.allows_nan):
        return np.zeros(np.shape(is_unusable), bool)
    if not policy.allows_nan:
        arrays.require_no_nan(batch.given, "x", batch.labels_at)
    is_error: Any = np.logical_and(is_unusable, policy.on_error == "raise")
    if policy.nan == "propagate":
        is_error = is_error & ~holds_nan(batch.values != batch.values)
    return np.asarray(is_error)


def statistic(
    name: str, batch: Batch, options: dict[str, Any], sorted_noise: Doubles | None = None
) -> Fields:
    """Of one series."""
    rows, _ = for_core(batch.values, options)
    try:
        return _backend.core.statistic(
            name, options, rows, precision_of(batch.values), sorted_noise
        )
    except ValueError as error:
        raise explained(Refusal.of(error), batch) from None


def for_core(values: NDArray[Any], options: dict[str, Any]) -> tuple[Doubles, Doubles | float]:
    """Rows of float64, and the offset that was taken from each. Prices must keep their level."""
    if _is_ready(values):
        return values, 0.0
    return (arrays.doubles(values, "x"), 0.0) if options.get("kind") == _PRICE else centred(values)


def require_memory(method: Method, n: int, values: int, workers: int) -> None:
    if n * workers >= 2**17:
        at_once = memory.rows_at_once(n, values // n, workers)
        steps = 8 * bool(method.options.get("kind"))
        per_point = _transform_bytes(n) + steps + method.bytes_a_point
        memory.require(at_once * n * per_point, f"a series of {n:,} points")


def explained(refusal: Refusal, batch: Batch, first_row: int = 0) -> ValueError:
    """The core's reason, with places on the caller's own axes."""
    given, needed, row = batch.given, refusal.needed, refusal.row
    if refusal.code == "too_short" and given.ndim > 1:
        is_other_axis = batch.axis != 0 and len(given) >= needed
        hint = "; if time runs down the columns, pass axis=0" if is_other_axis else ""
        if batch.is_dated:
            hint = "; its dates run along that axis, so pass `axis` if another is meant"
        return ValueError(
            f"x has {batch.values.shape[-1]} points along axis {batch.axis} (its shape is "
            f"{given.shape}), but at least {needed} are needed{hint}"
        )
    which = () if row is None else np.unravel_index(first_row + row, batch.values.shape[:-1])
    advice = either('; on_error="nan" estimates the others', "") if which else ""
    if refusal.code in ("not_a_number", "infinite", "not_a_price"):
        values = arrays.doubles(given, "x")
        if refusal.code == "not_a_number":
            arrays.require_no_nan(values, "x", batch.labels_at)
        is_price = refusal.code == "not_a_price"
        for index in np.argwhere(values <= 0 if is_price else np.isinf(values))[:1]:
            place = arrays.at(tuple(index)) + batch.labels_at(tuple(index))
            return ValueError(
                f"prices must be positive, but x holds {given[tuple(index)]}{place}; "
                f"a running sum needs {option('kind', 'path')}"
                if is_price
                else f"x holds an infinite value{place}{advice}"
            )
    return ValueError(refusal.about(batch.name_of(which)) + advice if which else refusal.message)


def _fit_rows(
    method: Method, values: NDArray[Any], batch: Batch, policy: Policy, first_row: int
) -> Fields:
    rows, offset = for_core(values, method.options)
    run = (policy.workers, policy.goes_on, 0.0 if rows is values else precision_of(values))
    try:
        fields = _backend.core.estimate(method.name, method.options, rows, run)
    except ValueError as error:
        raise explained(Refusal.of(error), batch, first_row) from None
    if method.reports_offset:
        fields["offset"] = offset if rows.ndim == 1 else np.full((*rows.shape[:-1], 1), offset)
    return fields


def _fit_blocks(method: Method, batch: Batch, policy: Policy) -> Fields:
    """Converts a block at a time, so that no copy of a large batch is made."""
    *shape, n = batch.values.shape
    count, workers = math.prod(shape), policy.workers
    size, parts = workers * max(1, _BLOCK * min(workers, 4) // n), []
    with _progress.counting(count) as show:
        for first in range(0, count, size):
            rows = slice(first, min(count, first + size))
            block = batch.values[rows if len(shape) == 1 else np.unravel_index(np.r_[rows], shape)]
            parts.append(_fit_rows(method, block, batch, policy, first))
            show(rows.stop)
    fields = dict(parts[0])
    for name, own in fields.items():
        if isinstance(own, list):
            fields[name] = [entry for part in parts for entry in part[name]]
        elif isinstance(own, np.ndarray) and name not in method.shared:
            joined = np.concatenate([part[name] for part in parts])
            fields[name] = joined.reshape(*shape, *own.shape[1:])
    return fields


def _is_ready(values: NDArray[Any]) -> bool:
    """Whether the core can read them where they are. A table's rows may lie apart, or overlap."""
    if values.dtype is not _FLOAT64 or not (flags := values.flags).aligned:
        return False
    return flags.c_contiguous or (
        values.ndim == 2 and values.strides[0] > 0 and values.strides[1] == 8
    )


@functools.lru_cache(maxsize=64)
def _transform_bytes(n: int) -> int:
    """A length with a large prime factor is transformed as a convolution, which needs more."""
    for factor in range(2, 256):
        while n % factor == 0:
            n //= factor
    return 13 if n == 1 else 96
