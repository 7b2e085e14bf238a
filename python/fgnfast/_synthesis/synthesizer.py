"""A reusable plan for paths of fGn."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, DTypeLike

from .. import _backend
from .._input import arrays, checks, memory
from .._types import Approximation, Floats, Method, PerSeries, Seed
from .recipe import checked_batch, checked_recipe, scratch_bytes


class Synthesizer:
    """A plan that does the set-up for one `n` and `hurst` once, and then makes many paths.

    Threads may share one: each call gets paths that no other call gets. It pickles with its place
    in the sequence of paths.

    Parameters
    ----------
    n, hurst, method, approximation, terms, mean, std, rng, dtype
        As in `fgn`. With an array of `hurst`, each call of `sample` makes a path for each value.

    See Also
    --------
    fgn : The same paths from one call.
    Stream : One path with no end.

    References
    ----------
    Paxson (1997): the "paxson" method.

    Davies and Harte (1987): the "exact" method.

    Examples
    --------
    >>> import fgnfast
    >>> plan = fgnfast.Synthesizer(1000, 0.8, rng=1)
    >>> plan.sample().shape, plan.sample(5).shape, plan.next_path
    ((1000,), (5, 1000), 6)
    """

    def __init__(
        self,
        n: int,
        hurst: float | ArrayLike,
        *,
        method: Method = "paxson",
        approximation: Approximation = "exact",
        terms: int | None = None,
        mean: float = 0.0,
        std: float = 1.0,
        rng: Seed = None,
        dtype: DTypeLike = np.float64,
    ) -> None:
        self._n = checks.whole(n, "n", 1)
        self._hurst, self._batch = checked_batch(hurst, None)
        self._recipe = checked_recipe(method, approximation, terms, mean, std)
        self._dtype = checks.float_type(dtype)
        memory.require(
            scratch_bytes(self._n, self._recipe, self._hurst), f"a plan for n = {self._n}"
        )
        self._seed = checks.key(rng)
        core = _backend.core
        plan = core.Synthesizer64 if self._dtype is np.float64 else core.Synthesizer32
        # Of an array, the most extreme H shows whether the method takes them all.
        own = self._hurst
        if not isinstance(own, float):
            own = float(max(own.min(initial=0.5), own.max(initial=0.5), key=lambda h: abs(h - 0.5)))
        self._plan = plan(self._n, own, self._recipe, self._seed)

    @property
    def n(self) -> int:
        """Points in a path."""
        return self._n

    @property
    def hurst(self) -> PerSeries:
        """The Hurst parameter, or an array of them."""
        return np.copy(self._hurst) if self._batch else self._hurst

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
        hurst: float | ArrayLike | None = None,
        first: int | None = None,
        out: Floats | None = None,
        workers: int = 1,
    ) -> Floats:
        """Make the next paths, or those numbered from `first`.

        Parameters
        ----------
        paths : int, optional
            How many paths to make.
        hurst : float or array_like, optional
            In place of the plan's own, for this call: one value, or an array with one value a path.
        first : int, optional
            The number of the first path. Giving it leaves `next_path` as it is.
        out, workers
            As in `fgn`.

        Returns
        -------
        ndarray
            Of shape ``(n,)``, or ``(paths, n)`` if `paths` or an array of `hurst` is given.
        """
        plain = paths is None and hurst is None and first is None and out is None and workers == 1
        if plain and self._n < arrays.LONG_PATH and not self._batch:
            # The plain call skips the checks, which would cost a short path a third of its time.
            path = np.empty(self._n, self._dtype)
            self._plan.sample(path, None, None, 1)
            return path
        hursts, batch = checked_batch(self._hurst if hurst is None else hurst, paths)
        rows, workers = batch[0] if batch else 1, checks.workers(workers)
        if first is not None:
            first = checks.first_path(first, rows)
        result = arrays.output(out, (*batch, self._n), self._dtype)
        is_own = hurst is None and not self._batch
        self._plan.sample(result, None if is_own else np.full(rows, hursts), first, workers)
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
            "hurst": self.hurst,
            "method": checks.METHODS[method],
            "approximation": checks.APPROXIMATIONS[approximation],
            "terms": terms,
            "mean": mean,
            "std": std,
            "rng": self._seed,
            "dtype": np.dtype(self._dtype).name,
        }
