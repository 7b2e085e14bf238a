"""The Riemann-Liouville process, with the Brownian motion that drives it."""

from __future__ import annotations

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

from .._input import arrays, checks, memory
from .._types import Floats, Seed
from .._warnings import DataWarning, warn
from .processes import Driver, Process, draw


class DrivenPath(NamedTuple):
    """What `riemann_liouville` returns: two arrays of one shape.

    Attributes
    ----------
    path : ndarray
        The process.
    brownian : ndarray
        The Brownian motion that drives it, at the same times.
    """

    path: Floats
    brownian: Floats


def riemann_liouville(
    n: int,
    hurst: float,
    *,
    length: float = 1.0,
    brownian: ArrayLike | None = None,
    paths: int | None = None,
    first: int = 0,
    rng: Seed = None,
    dtype: DTypeLike = np.float64,
    out: tuple[Floats, Floats] | None = None,
    workers: int = 1,
) -> DrivenPath:
    """Synthesise the Volterra process of rough volatility, and its Brownian motion W.

    It is ``sqrt(2H)`` times the integral of ``(t - u)**(H - 0.5) dW(u)`` from 0 to t, and has the
    variance ``t**(2H)``. All correlations are within 1e-3 of the true ones.

    Parameters
    ----------
    n : int
        Steps in a path, at least 1.
    hurst : float
        Strictly between 0 and 1.
    length : float
        The time of the last point.
    brownian : array_like, optional
        Your own W, of the result's shape: it starts at 0, and its steps have the variance
        ``length / n``. What W does between its points still comes from `rng`.
    out : pair of ndarray, optional
        Arrays to fill with the path and with W.
    paths, first, rng, dtype, workers
        As in `fgn`.

    Returns
    -------
    DrivenPath
        The pair ``(path, brownian)``, each of shape ``(n + 1,)`` or ``(paths, n + 1)``: the values
        at ``numpy.linspace(0, length, n + 1)``, starting with 0.

    See Also
    --------
    fbm : The process with stationary steps.
    fou : A rough path that returns to its mean.

    References
    ----------
    Bayer and others (2016): the rough Bergomi model, which this process drives.

    Examples
    --------
    >>> import fgnfast
    >>> path, brownian = fgnfast.riemann_liouville(312, 0.07, length=0.25, paths=3, rng=1)
    >>> path.shape, brownian.shape
    ((3, 313), (3, 313))
    """
    n, length = checks.whole(n, "n", 1), checks.positive(length, "length")
    options = {"hurst": checks.fraction(hurst, "hurst"), "length": length}
    process = Process("riemann_liouville", options, bytes_a_point=(0, 0))
    shape = (n + 1,) if paths is None else (checks.whole(paths, "paths"), n + 1)
    given = None if brownian is None else _checked_brownian(brownian, shape, length)
    shape = shape if given is None else given.shape
    path, motion = _outputs(out, shape, checks.float_type(dtype))
    if given is not None:
        with np.errstate(over="ignore"):  # the core refuses what float32 cannot hold
            np.copyto(motion, given, casting="unsafe")
    paths = shape[0] if len(shape) == 2 else None
    draw(process, n + 1, paths, first, rng, dtype, path, workers, Driver(motion, given is not None))
    return DrivenPath(path, motion)


def _outputs(out: Any, shape: tuple[int, ...], dtype: type[np.floating[Any]]) -> DrivenPath:
    if out is None:
        size = 2 * math.prod(shape) * np.dtype(dtype).itemsize
        memory.require(size, f"a pair of arrays of shape {shape}")
        return DrivenPath(arrays.output(None, shape, dtype), arrays.output(None, shape, dtype))
    if not isinstance(out, (tuple, list)) or len(out) != 2 or any(own is None for own in out):
        raise TypeError("out must be a pair of arrays, for the path and its Brownian motion")
    pair = DrivenPath(*(arrays.output(own, shape, dtype) for own in out))
    if np.may_share_memory(*pair):
        raise ValueError("the two arrays of out overlap")
    return pair


def _checked_brownian(brownian: Any, shape: tuple[int, ...], length: float) -> NDArray[Any]:
    """A batch of its own says how many paths there are."""
    given = arrays.numeric(brownian, "brownian")
    points = shape[-1]
    if given.shape != shape and not (len(shape) == 1 and given.shape[1:] == shape):
        are_steps = given.shape[-1:] == (points - 1,)
        raise ValueError(
            f"brownian must have the shape {shape}, or a row of {points} points for each path, "
            f"but its shape is {given.shape}"
            + ". If these are its steps, sum them and put 0 in front"
            * are_steps
        )
    arrays.require_finite(given, "brownian")
    rows = given.reshape(-1, points)
    if np.any(rows[:, 0]):
        raise ValueError(f"brownian must start at 0, got {rows[np.flatnonzero(rows[:, 0])[0], 0]}")
    # The mean square of 200 Gaussians is off by a factor of 2 once in 10^9.
    steps = np.diff(rows[: 1 + 4096 // points, :4096].astype(float))
    if np.count_nonzero(steps) >= 200:
        found, due = float(np.vdot(steps, steps)) / steps.size, length / (points - 1)
        if not 0.5 < found / due < 2:
            warn(
                f"The steps of brownian have the variance {found:.3g}, but those of a Brownian "
                f"motion have length / n = {due:.3g}. So the path's variance is not t**(2H).",
                DataWarning,
            )
    return given
