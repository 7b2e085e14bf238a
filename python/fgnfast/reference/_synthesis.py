"""Synthesis by the paper's method, by circulant embedding and by the causal filter."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import DTypeLike

from .._input import checks
from .._types import Approximation, Doubles, Floats, Method, Seed
from ._random import gaussians
from ._spectrum import autocovariance, spectrum
from ._stream import causal_path


def good_length(n: int) -> int:
    """The least even number, not below n, with no prime factor above 5."""
    length = max(2, n + n % 2)
    while 30 ** length.bit_length() % length:
        length += 2
    return length


def circulant_eigenvalues(covariance: Doubles) -> Doubles:
    """Of the circulant matrix whose first row runs through these lags and back."""
    return np.fft.rfft(np.concatenate([covariance, covariance[-2:0:-1]])).real


def periodic_path(power: Doubles, seed: int, path: int) -> Doubles:
    """The paper's steps 2 to 5, from the power at each frequency from 0 to Nyquist's."""
    half = np.sqrt(power) * gaussians(seed, path, np.arange(power.size))
    half[[0, -1]] = np.sqrt(2) * half[[0, -1]].real  # these two have no mirror image
    whole = np.concatenate([half, np.conj(half[-2:0:-1])])
    return np.fft.ifft(whole, norm="ortho").real


class Synthesizer:
    """See `fgnfast.Synthesizer`.

    See Also
    --------
    fgnfast.Synthesizer : The fast twin.

    References
    ----------
    Paxson (1997).

    Examples
    --------
    >>> import fgnfast
    >>> fgnfast.reference.Synthesizer(4, 0.8, rng=1).sample().round(2).tolist()
    [-0.59, 0.04, 0.35, 0.19]
    """

    _is_causal = False  # also in pickles from before that method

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
        self.n = checks.whole(n, "n", 1)
        self.mean, self.std = checks.real(mean, "mean"), checks.not_negative(std, "std")
        self.dtype = checks.float_type(dtype)
        self.seed = checks.key(rng)
        self.next_path = 0
        checks.choice(method, "method", checks.METHODS)
        self.hurst, self._is_causal = hurst, method == "causal"
        if method == "exact":
            lags = np.arange(good_length(2 * (self.n - 1)) // 2 + 1)
            self.power = np.maximum(circulant_eigenvalues(autocovariance(lags, hurst)), 0)
        elif method == "paxson":
            length = good_length(self.n)
            frequencies = 2 * np.pi * (np.arange(1, length // 2 + 1) / length)
            density = spectrum(frequencies, hurst, approximation=approximation, terms=terms)
            self.power = np.concatenate([[0.0], density])

    def sample(self, paths: int | None = None, *, first: int | None = None) -> Floats:
        """Return the next paths, or those numbered from `first`."""
        count = 1 if paths is None else checks.whole(paths, "paths")
        if first is None:
            first, self.next_path = self.next_path, self.next_path + count
        rows = np.empty((count, self.n), self.dtype)
        for row in range(count):
            rows[row] = self.mean + self.std * self._path(first + row)
        return rows[0] if paths is None else rows

    def _path(self, number: int) -> Doubles:
        if self._is_causal:
            return causal_path(self.n, self.hurst, self.seed, number)
        return periodic_path(self.power, self.seed, number)[: self.n]


def fgn(
    n: int,
    hurst: Any,
    *,
    paths: int | None = None,
    first: int = 0,
    rng: Seed = None,
    **options: Any,
) -> Floats:
    """See `fgnfast.fgn`. The options are those of `Synthesizer`.

    See Also
    --------
    fgnfast.fgn : The fast twin.

    References
    ----------
    Paxson (1997).

    Examples
    --------
    >>> import fgnfast
    >>> fgnfast.reference.fgn(4, 0.8, rng=1).round(2).tolist()
    [-0.59, 0.04, 0.35, 0.19]
    """
    if np.ndim(hurst) == 0:
        return Synthesizer(n, hurst, rng=rng, **options).sample(paths, first=first)
    seed = checks.key(rng)
    return np.array(
        [fgn(n, each, first=first + row, rng=seed, **options) for row, each in enumerate(hurst)]
    )


def fbm(
    n: int,
    hurst: Any,
    *,
    method: Method = "exact",
    length: float = 1.0,
    paths: int | None = None,
    first: int = 0,
    rng: Seed = None,
    dtype: DTypeLike = np.float64,
) -> Floats:
    """See `fgnfast.fbm`.

    See Also
    --------
    fgnfast.fbm : The fast twin.

    References
    ----------
    Mandelbrot and Van Ness (1968).

    Examples
    --------
    >>> import fgnfast
    >>> fgnfast.reference.fbm(3, 0.8, rng=1).round(2).tolist()
    [0.0, -0.38, -0.5, -0.48]
    """
    steps = fgn(n, hurst, method=method, paths=paths, first=first, rng=rng)
    steps *= (checks.positive(length, "length") / n) ** np.asarray(hurst)[..., np.newaxis]
    return np.insert(np.cumsum(steps, axis=-1), 0, 0.0, axis=-1).astype(dtype)
