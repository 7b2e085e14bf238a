"""fGn with no length fixed in advance."""

from __future__ import annotations

import os
import threading
from typing import Any

import numpy as np
from numpy.typing import DTypeLike

from .. import _backend
from .._input import arrays, checks
from .._types import Floats, Seed


class Stream:
    """Endless fGn in constant memory, stationary from the first sample.

    It is as accurate as ``fgn(method="causal")``, over any 2**36 values. Values do not depend on how
    reads are split. It pickles with its position, and threads may share it.

    Parameters
    ----------
    hurst : float
        From 0.001 to 0.999.
    mean, std, rng, dtype
        As in `fgn`. The values are unrelated to those of `fgn` with the same seed.

    See Also
    --------
    fgn : Paths of a fixed length.
    predict : Carry on a series that you already have.

    References
    ----------
    Mandelbrot and Van Ness (1968): the process.

    Examples
    --------
    >>> import fgnfast
    >>> stream = fgnfast.Stream(0.8, rng=1)
    >>> stream.read(100).shape, stream.position
    ((100,), 100)
    """

    def __init__(
        self,
        hurst: float,
        *,
        mean: float = 0.0,
        std: float = 1.0,
        rng: Seed = None,
        dtype: DTypeLike = np.float64,
    ) -> None:
        self._hurst = checks.fraction(hurst, "hurst")
        self._moments = (checks.real(mean, "mean"), checks.not_negative(std, "std"))
        self._dtype = checks.float_type(dtype)
        self._seed = checks.key(rng)
        self._stream = _backend.core.Stream(self._hurst, self._seed, *self._moments, None)
        # One lock a process: a forked child must not wait for a thread that it does not have.
        self._locks: dict[int, threading.Lock] = {}

    @property
    def hurst(self) -> float:
        """The Hurst parameter."""
        return self._hurst

    @property
    def seed(self) -> int:
        """The integer that gives this stream when it is passed as `rng`."""
        return self._seed

    @property
    def position(self) -> int:
        """How many values have been read."""
        return self._stream.state[0]

    def read(self, n: int, *, out: Floats | None = None) -> Floats:
        """Return the next `n` values.

        Parameters
        ----------
        n : int
            Not negative.
        out : ndarray, optional
            A C-contiguous array of shape ``(n,)`` and the stream's dtype to fill.
        """
        result = arrays.output(out, (checks.whole(n, "n"),), self._dtype)
        with self._locks.setdefault(os.getpid(), threading.Lock()):
            self._stream.read(result)
        return result

    def __repr__(self) -> str:
        return f"<Stream of H = {self._hurst} and seed {self._seed}, at {self.position}>"

    def __getstate__(self) -> dict[str, Any]:
        (mean, std), dtype = self._moments, np.dtype(self._dtype).name
        return {
            "hurst": self._hurst,
            "mean": mean,
            "std": std,
            "rng": self._seed,
            "dtype": dtype,
            "state": self._stream.state,
        }

    def __setstate__(self, saved: dict[str, Any]) -> None:
        arguments = dict(saved)
        state = arguments.pop("state")
        Stream.__init__(self, **arguments)
        self._stream.state = state
