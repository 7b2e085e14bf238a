"""Ensembles larger than one machine, as lazy Dask arrays."""

from __future__ import annotations

import contextlib
import dataclasses
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, DTypeLike

from . import _fitting, _progress, _synthesis
from ._estimation.bounds import warn_at_bounds
from ._extras import needs
from ._fitting import Method as CoreMethod
from ._fitting import Policy
from ._input import arrays, batch, checks, limits
from ._input.containers import Contents, unpack
from ._results import Estimate
from ._results.estimate import interval_of
from ._synthesis.recipe import checked_batch
from ._timeline.choice import SAMPLE_ROWS, find_times
from ._types import (
    Approximation,
    Doubles,
    Floats,
    Integers,
    Kind,
    Method,
    NanPolicy,
    OnError,
    PerSeries,
    Seed,
)

with needs("dask[array]", "dask"):
    import dask.array
    import dask.callbacks
    import dask.utils

__all__ = ["LazyEstimate", "fgn", "whittle"]

_da: Any = dask.array  # Dask is only partly annotated
_callbacks: Any = dask.callbacks
_utils: Any = dask.utils
_FIELDS = ("hurst", "stderr", "std", "at_bound", "fit_pvalue")
_RECORD = np.dtype([(name, bool if name == "at_bound" else float) for name in _FIELDS])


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

    See Also
    --------
    fgnfast.fgn : The same paths, in memory.
    whittle : Estimates H of each, lazily.

    References
    ----------
    Paxson (1997): the "paxson" method.

    Davies and Harte (1987): the "exact" method.

    Examples
    --------
    >>> import fgnfast
    >>> paths = fgnfast.dask.fgn(1000, 0.8, paths=100, chunks=25, rng=1)
    >>> paths.numblocks
    (4, 1)
    >>> paths[70].compute().tolist() == fgnfast.fgn(1000, 0.8, first=70, rng=1).tolist()
    True
    """
    n = checks.whole(n, "n", 1)
    hursts, shape = checked_batch(hurst, paths)
    if not shape:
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
    if method == "causal":  # so do its limits on n and H, and its plan is small
        _synthesis.Synthesizer(n, hursts, method=method)
    first = checks.first_path(first, shape[0])
    chunks = _checked_chunks(chunks, (*shape, n), np.dtype(options["dtype"]))
    rows = _da.arange(shape[0], chunks=(chunks[0],), dtype=np.int64)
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


@dataclasses.dataclass(frozen=True, eq=False, repr=False)
class LazyEstimate(Estimate, _FieldOrder):
    """A `fgnfast.Estimate` whose fields are Dask arrays.

    Attributes
    ----------
    kind : str
        The one that was asked for.
    """

    kind: Kind = "noise"
    fit_pvalue: PerSeries = None
    _axes: batch.BatchAxes = dataclasses.field(default=(), repr=False, compare=False)

    def __post_init__(self) -> None:
        # However Dask computes the fields, it then builds the object again from their values.
        if isinstance(self.at_bound, (np.ndarray, np.generic)):
            warn_at_bounds(self.hurst, self.at_bound, self.kind)

    def compute(self, **options: Any) -> Estimate:
        """Compute every field in one pass, and warn of estimates at a bound."""
        with _progress.counting(self.hurst.size) as show:

            def count(key: Any, result: Any, graph: Any, state: Any, worker: Any) -> None:
                show(self.hurst.size * len(state["finished"]) // max(1, len(state["dependencies"])))

            # Callbacks are global, so none is added where nobody would see it.
            with (
                _callbacks.Callback(posttask=count)
                if _progress.is_watched()
                else contextlib.nullcontext()
            ):
                (done,) = _da.compute(self, **options)
        return Estimate._of({name: getattr(done, name) for name in ("n", *_FIELDS)}, self._axes)

    def confidence_interval(self, level: float = 0.95) -> tuple[PerSeries, PerSeries]:
        """Return the ends of a confidence interval for H, as lazy as the fields."""
        if not self._is_lazy():
            return super().confidence_interval(level)
        fields = (self.hurst, self.stderr, checks.fraction(level, "level"))
        low, high = (_da.map_blocks(_interval_end, *fields, end, dtype=float) for end in (0, 1))
        return low, high

    def to_frame(self, level: float = 0.95) -> Any:
        """Compute the estimate, and return it as a pandas DataFrame."""
        return self._computed().to_frame(level)

    def table(self, rows: int | None = None) -> str:
        """Compute the estimate, and return a line of text for each series."""
        return self._computed().table(rows)

    def _computed(self) -> Estimate:
        fields = {name: getattr(self, name) for name in ("n", *_FIELDS)}
        return self.compute() if self._is_lazy() else Estimate._of(fields, self._axes)

    def _is_lazy(self) -> bool:
        return isinstance(self.hurst, _da.Array)

    def __repr__(self) -> str:
        if not self._is_lazy():
            return super().__repr__()
        return f"<LazyEstimate of {self.hurst.size:,} series of {self.n:,} points: call .compute()>"


def _interval_end(hurst: Doubles, stderr: Doubles, level: float, end: int) -> Doubles:
    return np.asarray(interval_of(hurst, stderr, None, level)[end])


def whittle(
    array: Any,
    *,
    kind: Kind = "noise",
    approximation: Approximation = "exact",
    axis: int | None = None,
    nan_policy: NanPolicy = "raise",
    on_error: OnError = None,
    tol: float = limits.DEFAULT_TOLERANCE,
) -> LazyEstimate:
    """Estimate H of each series lazily, with the values of `fgnfast.whittle`.

    Parameters
    ----------
    array : dask.array.Array, DataFrame, DataArray or array_like
        Series that are split across chunks are joined first.
    kind, approximation, axis, nan_policy, on_error, tol
        As in `fgnfast.whittle`.

    Returns
    -------
    LazyEstimate
        Call ``.compute()`` on it, or on any of its fields.

    See Also
    --------
    fgnfast.whittle : The same estimates, in memory.
    fgn : Makes a lazy array of paths.

    References
    ----------
    Whittle (1953).

    Examples
    --------
    >>> import fgnfast
    >>> paths = fgnfast.dask.fgn(4096, 0.8, paths=100, chunks=25, rng=1)
    >>> print(fgnfast.dask.whittle(paths).hurst.mean().compute().round(2))
    0.8
    """
    policy = Policy.of(1, nan_policy, on_error)
    options = {
        "kind": checks.kind(kind),
        "approximation": checks.choice(approximation, "approximation", checks.APPROXIMATIONS),
        "tol": checks.fraction(tol, "tol"),
    }
    contents = _unpack_lazily(array)
    array = _as_dask_array(contents.values, policy.allows_nan)
    if np.isnan(array.shape).any():
        raise ValueError("array has chunks of unknown size: call its compute_chunk_sizes() first")
    if array.ndim == 0:
        raise ValueError("array must hold series, not a single number")
    place, is_across_rows = batch.time_axis(contents, axis, array.ndim, True)
    series, method = _da.moveaxis(array, place, -1), CoreMethod("whittle", options)
    # An empty batch of this length and type meets every check that needs no data.
    n = _fitting.fit(method, batch.read(np.empty((0, series.shape[-1]), series.dtype)))["n"]
    if is_across_rows:
        batch.warn_across_rows()
    if (timeline := batch.timeline_of(contents, place, None)) and timeline.is_turned_round:
        series = series[..., ::-1]
    if series.numblocks[-1] > 1:
        series = series.rechunk(
            ((256 if series.dtype == object else "auto"),) * (series.ndim - 1) + (-1,)
        )
    records = series.map_blocks(
        _fit_records,
        method,
        policy,
        drop_axis=series.ndim - 1,
        meta=np.empty((0,) * (series.ndim - 1), _RECORD),
    )
    fields = {name: records[name] for name in _FIELDS}
    return LazyEstimate(**fields, n=n, kind=kind, _axes=batch.batch_axes(contents, place))


def _unpack_lazily(x: Any) -> Contents:
    if not hasattr(x, "to_dask_array"):
        return unpack(x)
    # The first rows show which columns say when. Only those and the index are computed whole.
    first = unpack(x.head(SAMPLE_ROWS, npartitions=-1))
    timing = find_times(first.columns[0], may_be_values=True)
    table = x.to_frame() if x.ndim == 1 else x
    needed = {*first.apart, *(c for c in timing.columns if x.ndim == 2 and c < x.shape[1])}
    whole = unpack(table.iloc[:, sorted(needed)].compute())
    values = x[list(first.labels[1])] if first.apart else x
    return first._replace(
        values=values,
        labels=[None, *first.labels[1:]],
        columns=[whole.columns[0], *first.columns[1:]],
    )


def _as_dask_array(values: Any, gaps: bool) -> Any:
    if isinstance(values, _da.Array):
        return values
    if hasattr(values, "to_dask_array"):
        # Columns of several types would meet in float64, which rounds large integers.
        is_uniform = np.ndim(values.dtypes) == 0 or len(set(values.dtypes)) == 1
        return (values if is_uniform else values.astype(object)).to_dask_array(lengths=True)
    if isinstance(values, (list, tuple)) and any(isinstance(row, _da.Array) for row in values):
        return _da.stack([_as_dask_array(row, gaps) for row in values])
    stays_on_disk = isinstance(getattr(values, "dtype", None), np.dtype) and not hasattr(
        values, "iloc"
    )
    array = values if stays_on_disk else arrays.numeric(values, "x", gaps)
    # The libraries behind netCDF4 and HDF5 are not safe for threads, even on different files.
    is_safe = isinstance(array, np.ndarray) or type(array).__module__.startswith("zarr")
    guard = {} if is_safe else {"lock": _utils.SerializableLock("fgnfast"), "name": False}
    chunks = -1 if array.dtype == object else "auto"
    return _da.from_array(array, chunks=chunks, asarray=False, **guard)


def _fit_records(block: Any, method: CoreMethod, policy: Policy, block_info: Any = None) -> Any:
    try:
        read = batch.read(Contents(block, container=block), gaps=policy.allows_nan, name="a chunk")
        fields = _fitting.fit(method, read, policy)
    except ValueError as error:
        start = tuple(low for low, _ in block_info[0]["array-location"])
        raise ValueError(f"in the chunk that starts at {start}: {error}") from None
    records = np.empty(block.shape[:-1], _RECORD)
    for name in _FIELDS:
        records[name] = fields[name]
    return records[()]


def _fit_block(
    block: Any, kind: str, run: tuple[int, bool], options: tuple[Any, ...], block_info: Any = None
) -> Doubles:
    """The graphs that release 0.2 pickled call this, and take its columns by position."""
    named = {"kind": checks.kind(kind), "approximation": options[0], "tol": options[1]}
    policy = Policy.of(1, "propagate" if run[1] else "raise", None)
    records = _fit_records(block, CoreMethod("whittle", named), policy, block_info)
    return np.stack([records[name] for name in _FIELDS], -1).astype(np.float64)
