"""Ensembles larger than one machine, as lazy Dask arrays."""

from __future__ import annotations

import dataclasses
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, DTypeLike

from . import _backend, _synthesis
from ._arguments import arrays, checks, limits
from ._arguments.series import as_noise
from ._estimation import fitting
from ._estimation.bounds import warn_at_bounds
from ._estimation.results import Estimate
from ._extras import needs
from ._synthesis.recipe import checked_batch
from ._types import (
    Approximation,
    Doubles,
    Floats,
    Integers,
    Kind,
    Method,
    NanPolicy,
    PerSeries,
    Seed,
)

with needs("dask[array]", "dask"):
    import dask.array

__all__ = ["LazyEstimate", "fgn", "whittle"]

_da: Any = dask.array  # Dask is only partly annotated


def fgn(
    n: int,
    hurst: float | ArrayLike,
    *,
    paths: int | None = None,
    chunks: Any = "auto",
    method: Method = "paxson",
    approximation: Approximation = "exact",
    terms: int | None = None,
    mean: float = 0.0,
    std: float = 1.0,
    first: int = 0,
    rng: Seed = None,
    dtype: DTypeLike = np.float64,
) -> dask.array.Array:
    """Return a lazy array of paths, equal to `fgnfast.fgn`'s for the same seed.

    Parameters
    ----------
    n, hurst, method, approximation, terms, mean, std, first, rng, dtype
        As in `fgnfast.fgn`. The key is drawn now, so every computation gives the same values.
    paths : int
        How many paths; needed unless `hurst` is an array.
    chunks : int, str or tuple
        Paths in a chunk, a size such as "64 MiB", or Dask's chunks for both axes. A path is
        always made whole, and then split.

    Returns
    -------
    dask.array.Array
        Of shape ``(paths, n)``.
    """
    n = checks.whole(n, "n", 1)
    hursts, batch = checked_batch(hurst, paths)
    if not batch:
        raise TypeError("paths is needed, unless hurst is an array")
    options: dict[str, Any] = {
        "method": method,
        "approximation": approximation,
        "terms": terms,
        "mean": mean,
        "std": std,
        "dtype": np.dtype(checks.float_type(dtype)).name,
    }
    _synthesis.fgn(1, 0.5, **options)  # a bad option fails here, and not on a worker
    first = checks.first_path(first, batch[0])
    chunks = _checked_chunks(chunks, (*batch, n), np.dtype(options["dtype"]))
    rows = _da.arange(batch[0], chunks=(chunks[0],), dtype=np.int64)
    each = hursts if isinstance(hursts, float) else _da.from_array(hursts, chunks=rows.chunks)
    whole_paths = _da.map_blocks(
        _make_paths,
        rows,
        each,
        n,
        first,
        {**options, "rng": checks.key(rng)},
        new_axis=1,
        chunks=(chunks[0], (n,)),
        meta=np.empty((0, 0), options["dtype"]),
    )
    result: dask.array.Array = whole_paths.rechunk(chunks)
    return result


def _checked_chunks(chunks: Any, shape: tuple[int, ...], dtype: np.dtype[Any]) -> Any:
    both = chunks
    if not isinstance(chunks, (tuple, list, dict)):
        both = (chunks if isinstance(chunks, str) else checks.whole(chunks, "chunks", -1), -1)
    try:
        sizes = _da.core.normalize_chunks(both, shape, dtype=dtype)
        if min(map(min, sizes)) < 0:
            raise ValueError
    except (ArithmeticError, TypeError, ValueError, NotImplementedError):
        raise ValueError(
            "chunks must be a positive number of paths, -1, a size such as '64 MiB', "
            f"or Dask's chunks for the shape {shape}, got {chunks!r:.60}"
        ) from None
    return sizes


def _make_paths(
    rows: Integers, hurst: float | Doubles, n: int, first: int, options: dict[str, Any]
) -> Floats:
    start = first + int(rows[0]) if rows.size else 0
    return _synthesis.fgn(n, hurst, paths=rows.size, first=start, **options)


@dataclasses.dataclass(frozen=True, eq=False)
class _FieldOrder:
    """Dask builds a dataclass from all its fields by position, and `kind` must stay the sixth."""

    hurst: PerSeries
    stderr: PerSeries
    std: PerSeries
    n: int
    at_bound: PerSeries
    kind: Kind = "noise"


@dataclasses.dataclass(frozen=True, eq=False)
class LazyEstimate(Estimate, _FieldOrder):
    """An `Estimate` whose fields are Dask arrays. `kind` is the one that was asked for."""

    kind: Kind = "noise"
    fit_pvalue: PerSeries = None

    def __post_init__(self) -> None:
        # However Dask computes the fields, it then builds the object again from their values.
        if isinstance(self.at_bound, (np.ndarray, np.generic)):
            warn_at_bounds(self.hurst, self.at_bound, self.kind)

    def compute(self, **options: Any) -> Estimate:
        """Compute every field in one pass, and warn of estimates at a bound."""
        (done,) = _da.compute(self, **options)
        return Estimate(
            done.hurst, done.stderr, done.std, done.n, done.at_bound, fit_pvalue=done.fit_pvalue
        )


def whittle(
    array: Any,
    *,
    kind: Kind = "noise",
    approximation: Approximation = "exact",
    axis: int | None = None,
    nan_policy: NanPolicy = "raise",
    tol: float = limits.DEFAULT_TOLERANCE,
) -> LazyEstimate:
    """Estimate H of each series lazily, with the values of `fgnfast.whittle`.

    Parameters
    ----------
    array : dask.array.Array, DataFrame or array_like
        Series that are split across chunks are joined first.
    kind, approximation, axis, nan_policy, tol
        As in `fgnfast.whittle`.

    Returns
    -------
    LazyEstimate
        Call ``.compute()`` on it, or on any of its fields.
    """
    run = fitting.checked_run(1, nan_policy)
    fitting.warn_if_across_rows(array, axis)
    array = _as_dask_array(array, run[1])
    if np.isnan(array.shape).any():
        raise ValueError("array has chunks of unknown size: call its compute_chunk_sizes() first")
    if array.ndim == 0:
        raise ValueError("array must hold series, not a single number")
    series = _da.moveaxis(array, -1 if axis is None else checks.axis(axis, array.ndim), -1)
    # An empty batch of this length and type meets every check that needs no data.
    n = as_noise(np.empty((0, series.shape[-1]), series.dtype), kind).shape[-1]
    options = (
        checks.choice(approximation, "approximation", checks.APPROXIMATIONS),
        checks.fraction(tol, "tol"),
        None,
    )
    if series.numblocks[-1] > 1:
        series = series.rechunk(
            ((256 if series.dtype == object else "auto"),) * (series.ndim - 1) + (-1,)
        )
    table = series.map_blocks(
        _fit_block,
        kind,
        run,
        options,
        chunks=(*series.chunks[:-1], (fitting.SHARED_COLUMNS,)),
        meta=np.empty((0,) * series.ndim),
    )
    return LazyEstimate(
        table[..., 0],
        table[..., 1],
        table[..., 2],
        n,
        table[..., 3] != 0,
        kind=kind,
        fit_pvalue=table[..., 4],
    )


def _as_dask_array(values: Any, gaps: bool) -> Any:
    if isinstance(values, _da.Array):
        return values
    if hasattr(values, "to_dask_array"):
        # Columns of several types would meet in float64, which rounds large integers.
        is_uniform = np.ndim(values.dtypes) == 0 or len(set(values.dtypes)) == 1
        return (values if is_uniform else values.astype(object)).to_dask_array(lengths=True)
    if isinstance(getattr(values, "data", None), _da.Array):  # as in xarray
        return values.data
    if isinstance(values, (list, tuple)) and any(isinstance(row, _da.Array) for row in values):
        return _da.stack([_as_dask_array(row, gaps) for row in values])
    stays_on_disk = isinstance(getattr(values, "dtype", None), np.dtype) and not hasattr(
        values, "iloc"
    )
    array = values if stays_on_disk else arrays.numeric(values, "x", gaps)
    return _da.from_array(array, chunks=-1 if array.dtype == object else "auto", asarray=False)


def _fit_block(
    block: Any,
    kind: Kind,
    run: fitting.Run,
    options: tuple[int, float, None],
    block_info: Any = None,
) -> Doubles:
    try:
        table = fitting.fit_rows(
            _backend.core.whittle,
            block,
            as_noise(block, kind, nan_policy="propagate" if run[1] else "raise"),
            run,
            options,
        )
    except ValueError as error:
        start = tuple(low for low, _ in block_info[0]["array-location"])
        raise ValueError(f"in the chunk that starts at {start}: {error}") from None
    return table.reshape(*block.shape[:-1], fitting.SHARED_COLUMNS)
