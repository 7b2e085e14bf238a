from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

_Doubles: TypeAlias = NDArray[np.float64]
_Recipe: TypeAlias = tuple[int, int, int | None, float, float]

version: str
instruction_set: str
compiler: str

def cached_bytes() -> int: ...
def clear_cache() -> None: ...
def spectrum(
    frequencies: _Doubles, out: _Doubles, hurst: float, approximation: int, terms: int | None, /
) -> None: ...
def autocovariance(lags: _Doubles, out: _Doubles, hurst: float, /) -> None: ...
def random_words(seed: int, path: int, index: int, /) -> list[int]: ...
def synthesize(
    out: NDArray[Any],
    hurst: float | _Doubles,
    recipe: _Recipe,
    seed: int,
    first: int,
    length: float | None,
    workers: int,
    /,
) -> None: ...

class Synthesizer64:
    next_path: int
    def __init__(self, n: int, hurst: float, recipe: _Recipe, seed: int, /) -> None: ...
    def sample(self, out: NDArray[Any], first: int | None, workers: int, /) -> None: ...

Synthesizer32: type[Synthesizer64]

def whittle(x: _Doubles, approximation: int, tolerance: float, workers: int, /) -> _Doubles: ...
def periodogram(x: _Doubles, /) -> _Doubles: ...
