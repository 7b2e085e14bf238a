"""The random stream."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike, NDArray

_LOW = np.uint64(0xFFFFFFFF)
_HALF = np.uint64(32)


def philox(seed: int, path: int, index: ArrayLike) -> NDArray[np.uint64]:
    """Return the four 32-bit words of Philox4x32-10 with key `seed` and counter (index, path).

    See Also
    --------
    fgnfast.fgn : Draws its random numbers this way.

    References
    ----------
    Salmon and others (2011).

    Examples
    --------
    >>> import fgnfast
    >>> [hex(word) for word in fgnfast.reference.philox(0, 0, 0)]
    ['0x6627e8d5', '0xe169c58d', '0xbc57ac4c', '0x9b00dbd8']
    """
    indices = np.asarray(index, dtype=np.uint64)
    paths = np.full_like(indices, path)
    a, b, c, d = indices & _LOW, indices >> _HALF, paths & _LOW, paths >> _HALF
    for step in range(10):
        key_low = np.uint64((seed + step * 0x9E3779B9) % 2**32)
        key_high = np.uint64((seed // 2**32 + step * 0xBB67AE85) % 2**32)
        left, right = a * np.uint64(0xD2511F53), c * np.uint64(0xCD9E8D57)
        a, b, c, d = (
            (right >> _HALF) ^ b ^ key_low,
            right & _LOW,
            (left >> _HALF) ^ d ^ key_high,
            left & _LOW,
        )
    return np.stack([a, b, c, d])


def gaussians(seed: int, path: int, index: ArrayLike) -> NDArray[np.complex128]:
    """Return complex Gaussians of mean square 1: the paper's steps 2 and 3.

    See Also
    --------
    fgnfast.fgn : Makes paths from these numbers.

    References
    ----------
    Paxson (1997).

    Examples
    --------
    >>> import fgnfast
    >>> fgnfast.reference.gaussians(1, 0, [0, 1]).round(2).tolist()
    [(-0.29-0.17j), (-0.62+0.1j)]
    """
    a, b, c, d = philox(seed, path, index)
    power = -np.log((((a << _HALF | b) >> np.uint64(12)) + 0.5) / 2.0**52)
    phase = 2 * np.pi * ((c << _HALF | d) >> np.uint64(12)) / 2.0**52
    result: NDArray[np.complex128] = np.sqrt(power) * np.exp(1j * phase)
    return result
