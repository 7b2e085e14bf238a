"""Paths of fGn and fBm."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, DTypeLike

from . import _arrays, _backend, _checks, _memory
from ._types import Approximation, Doubles, Floats, Method, Seed

#: Method, approximation, terms, mean and standard deviation, as the core takes them.
Recipe = tuple[int, int, int | None, float, float]

# Bytes a point of "paxson" and "exact" for amplitudes and the transform, rounded up.
_PLAN_BYTES = (13, 26)


def fgn(
    n: int,
    hurst: float | ArrayLike,
    *,
    method: Method = "paxson",
    approximation: Approximation = "exact",
    terms: int | None = None,
    mean: float = 0.0,
    std: float = 1.0,
    paths: int | None = None,
    first: int = 0,
    rng: Seed = None,
    dtype: DTypeLike = np.float64,
    out: Floats | None = None,
    workers: int = 1,
) -> Floats:
    """Synthesise fractional Gaussian noise.

    Parameters
    ----------
    n : int
        Points in a path, at least 1.
    hurst : float or array_like
        Strictly between 0 and 1: one value, or a 1-D array with one value a path.
    method : {"paxson", "exact"}
        "exact" has exactly the covariance of fGn. "paxson" is twice as fast, and resembles fGn
        with its sample mean removed, so its variance is near ``std**2 * (1 - n**(2*hurst - 2))``.
    approximation : {"exact", "paxson", "corrected", "truncated"}
        The spectrum that ``method="paxson"`` uses; see `spectrum`.
    terms : int, optional
        The number of terms of that approximation.
    mean, std : float
        Of the process, not of each path.
    paths : int, optional
        How many independent paths to make.
    first : int
        The number of the first path. Path k of a seed is the same alone and in any batch.
    rng : int, Generator or None
        Anything that `numpy.random.default_rng` takes. An integer below 2**64 gives the same
        paths in C++ and in every release.
    dtype : {float64, float32}
        float32 gives the same path, to its own rounding.
    out : ndarray, optional
        A C-contiguous array of the result's shape and dtype to fill.
    workers : int
        Threads; -1 is every core. The result does not depend on it.

    Returns
    -------
    ndarray
        Of shape ``(n,)``, or ``(paths, n)`` if `paths` or an array of `hurst` is given.

    Examples
    --------
    >>> import fgnfast
    >>> fgnfast.fgn(1000, 0.8, paths=3, rng=7).shape
    (3, 1000)
    """
    n = _checks.whole(n, "n", 1)
    hursts, batch = checked_batch(hurst, paths)
    recipe = checked_recipe(method, approximation, terms, mean, std)
    first = _checks.first_path(first, batch[0] if batch else 1)
    workers = _checks.workers(workers)
    result = _arrays.output(
        out, (*batch, n), _checks.float_type(dtype), _scratch(n, recipe, hursts)
    )
    _backend.core.synthesize(result, hursts, recipe, _checks.key(rng), first, None, workers)
    return result


def fbm(
    n: int,
    hurst: float | ArrayLike,
    *,
    length: float = 1.0,
    paths: int | None = None,
    first: int = 0,
    rng: Seed = None,
    dtype: DTypeLike = np.float64,
    workers: int = 1,
) -> Floats:
    """Synthesise exact fractional Brownian motion, with variance ``t**(2*hurst)`` at time t.

    Parameters
    ----------
    n : int
        Steps in a path, at least 1.
    hurst : float or array_like
        Strictly between 0 and 1: one value, or a 1-D array with one value a path.
    length : float
        The time of the last point.
    paths, first, rng, dtype, workers
        As in `fgn`.

    Returns
    -------
    ndarray
        Of shape ``(n + 1,)`` or ``(paths, n + 1)``: the values at
        ``numpy.linspace(0, length, n + 1)``, starting with 0.
    """
    n = _checks.whole(n, "n", 1)
    hursts, batch = checked_batch(hurst, paths)
    length = _checks.positive(length, "length")
    recipe = checked_recipe("exact", "exact", None, 0.0, 1.0)
    first = _checks.first_path(first, batch[0] if batch else 1)
    workers = _checks.workers(workers)
    result = _arrays.output(
        None, (*batch, n + 1), _checks.float_type(dtype), _scratch(n, recipe, hursts)
    )
    _backend.core.synthesize(result, hursts, recipe, _checks.key(rng), first, length, workers)
    return result


class Synthesizer:
    """A plan that does the set-up for one `n` and `hurst` once, and then makes many paths.

    Threads may share one: each call gets paths that no other call gets. It pickles with its place
    in the sequence of paths.

    Parameters
    ----------
    n, hurst, method, approximation, terms, mean, std, rng, dtype
        As in `fgn`, with a single `hurst`.

    Examples
    --------
    >>> import fgnfast
    >>> plan = fgnfast.Synthesizer(1000, 0.8, rng=7)
    >>> plan.sample().shape, plan.sample(5).shape, plan.next_path
    ((1000,), (5, 1000), 6)
    """

    def __init__(
        self,
        n: int,
        hurst: float,
        *,
        method: Method = "paxson",
        approximation: Approximation = "exact",
        terms: int | None = None,
        mean: float = 0.0,
        std: float = 1.0,
        rng: Seed = None,
        dtype: DTypeLike = np.float64,
    ) -> None:
        self._n = _checks.whole(n, "n", 1)
        self._hurst = _checks.fraction(hurst, "hurst")
        self._recipe = checked_recipe(method, approximation, terms, mean, std)
        self._dtype = _checks.float_type(dtype)
        _memory.require(_scratch(self._n, self._recipe, self._hurst), f"a plan for n = {self._n}")
        self._seed = _checks.key(rng)
        core = _backend.core
        plan = core.Synthesizer64 if self._dtype is np.float64 else core.Synthesizer32
        self._plan = plan(self._n, self._hurst, self._recipe, self._seed)

    @property
    def n(self) -> int:
        """Points in a path."""
        return self._n

    @property
    def hurst(self) -> float:
        """The Hurst parameter."""
        return self._hurst

    @property
    def seed(self) -> int:
        """The integer that gives these paths when it is passed as `rng`."""
        return self._seed

    @property
    def next_path(self) -> int:
        """The number of the path that `sample` makes next."""
        return self._plan.next_path

    def sample(
        self,
        paths: int | None = None,
        *,
        first: int | None = None,
        out: Floats | None = None,
        workers: int = 1,
    ) -> Floats:
        """Make the next paths, or those numbered from `first`.

        Parameters
        ----------
        paths : int, optional
            How many paths to make.
        first : int, optional
            The number of the first path. Giving it leaves `next_path` as it is.
        out, workers
            As in `fgn`.

        Returns
        -------
        ndarray
            Of shape ``(n,)``, or ``(paths, n)`` if `paths` is given.
        """
        plain = paths is None and first is None and out is None and workers == 1
        if plain and self._n < _arrays.LONG_PATH:
            # The plain call skips the checks, which would cost a short path a third of its time.
            path = np.empty(self._n, self._dtype)
            self._plan.sample(path, None, 1)
            return path
        shape = (self._n,) if paths is None else (_checks.whole(paths, "paths"), self._n)
        if first is not None:
            first = _checks.first_path(first, 1 if paths is None else shape[0])
        result = _arrays.output(out, shape, self._dtype)
        self._plan.sample(result, first, _checks.workers(workers))
        return result

    def __repr__(self) -> str:
        arguments = ", ".join(f"{name}={value!r}" for name, value in self._arguments().items())
        return f"Synthesizer({arguments})"

    def __getstate__(self) -> dict[str, Any]:
        return {**self._arguments(), "next_path": self.next_path}

    def __setstate__(self, state: dict[str, Any]) -> None:
        arguments = dict(state)
        next_path = arguments.pop("next_path")
        Synthesizer.__init__(self, **arguments)
        self._plan.next_path = next_path

    def _arguments(self) -> dict[str, Any]:
        method, approximation, terms, mean, std = self._recipe
        return {
            "n": self._n,
            "hurst": self._hurst,
            "method": _checks.METHODS[method],
            "approximation": _checks.APPROXIMATIONS[approximation],
            "terms": terms,
            "mean": mean,
            "std": std,
            "rng": self._seed,
            "dtype": np.dtype(self._dtype).name,
        }


def checked_recipe(method: Any, approximation: Any, terms: Any, mean: Any, std: Any) -> Recipe:
    return (
        _checks.choice(method, "method", _checks.METHODS),
        _checks.choice(approximation, "approximation", _checks.APPROXIMATIONS),
        _checks.terms(terms),
        _checks.real(mean, "mean"),
        _checks.not_negative(std, "std"),
    )


def checked_batch(hurst: Any, paths: Any) -> tuple[float | Doubles, tuple[int, ...]]:
    """The Hurst parameter or parameters, and the shape of the batch."""
    batch = () if paths is None else (_checks.whole(paths, "paths"),)
    if (
        isinstance(hurst, (float, str))
        or not hasattr(hurst, "__len__")
        or getattr(hurst, "ndim", 1) == 0
    ):
        return _checks.fraction(hurst, "hurst"), batch
    hursts = _arrays.finite_doubles(hurst, "hurst")
    if hursts.ndim != 1:
        raise ValueError(f"hurst must be a number or a 1-D array, but its shape is {hursts.shape}")
    if batch not in ((), hursts.shape):
        raise ValueError(f"hurst has {hursts.size} values, but paths is {paths}")
    for index in np.flatnonzero((hursts <= 0) | (hursts >= 1))[:1]:
        _checks.fraction(hursts[index], f"hurst[{index}]")
    return hursts.copy(), hursts.shape  # the copy cannot change while the GIL is released


def _scratch(n: int, recipe: Recipe, hursts: float | Doubles) -> int:
    tables = 1 if isinstance(hursts, float) else 2
    return n * _PLAN_BYTES[recipe[0]] * (2 + tables) // 3
