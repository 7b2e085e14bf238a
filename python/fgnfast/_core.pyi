from collections.abc import Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

_Doubles: TypeAlias = NDArray[np.float64]
_Process: TypeAlias = tuple[float, list[float], list[float]]
_Fitted: TypeAlias = tuple[float, tuple[Sequence[float], Sequence[float]] | None]
_Recipe: TypeAlias = tuple[int, int, int | None, float, float]
_Run: TypeAlias = tuple[int, bool]

max_trend: int
interval_rungs: int
rung_step: float
version: str
levels: list[str]
compiler: str
min_hurst: float
max_hurst: float
min_points: int
min_wavelet_points: int
min_scaling_points: int
min_periodogram_points: int
max_farima_order: int
points_per_coefficient: int
max_terms: int
path_limit: int
default_tolerance: float

def use_level(index: int, /) -> None: ...
def instruction_set() -> str: ...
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

def whittle(
    x: _Doubles, run: _Run, approximation: int, tolerance: float, power: _Doubles | None, /
) -> _Doubles: ...
def periodogram(x: _Doubles, /) -> _Doubles: ...
def farima_whittle(
    x: _Doubles, run: _Run, p: int, q: int, tolerance: float, power: _Doubles | None, /
) -> _Doubles: ...
def local_whittle(
    x: _Doubles, run: _Run, bandwidth: int | None, tolerance: float, /
) -> _Doubles: ...
def abry_veitch(x: _Doubles, run: _Run, first: int | None, last: int | None, /) -> _Doubles: ...
def dfa_scales(n: int, scales: Sequence[int], order: int, q: Sequence[float], /) -> list[int]: ...
def dfa(
    x: _Doubles, run: _Run, scales: Sequence[int], order: int, overlap: bool, q: Sequence[float], /
) -> _Doubles: ...
def dfa_of_short_series(x: NDArray[Any], /) -> tuple[Any, ...] | None: ...
def mle(
    x: _Doubles,
    run: _Run,
    kind: int,
    gaps: bool,
    times: _Doubles | None,
    error: bool,
    trend: int,
    regressors: list[_Doubles],
    tolerance: float,
    /,
) -> _Doubles: ...
def analyze(x: _Doubles, run: _Run, kind: int, gaps: bool, /) -> tuple[_Doubles, list[Any]]: ...

class Prediction:
    def __init__(
        self,
        x: _Doubles,
        steps: int,
        kind: int,
        hurst: float | None,
        mean: float | None,
        std: float | None,
        /,
    ) -> None: ...
    def moments(self) -> tuple[_Doubles, _Doubles]: ...
    def parameters(self) -> tuple[float, float, float]: ...
    def sample(self, out: _Doubles, seed: int, first: int, workers: int, /) -> None: ...

def fitted_spectrum(process: _Fitted, n: int, /) -> _Doubles: ...
def beran_test(power: _Doubles, density: _Doubles, /) -> tuple[float, float]: ...
def coarse_scales_test(
    process: _Fitted, n: int, power: _Doubles, density: _Doubles, /
) -> tuple[float, float]: ...
def two_sided_pvalue(z: float, /) -> float: ...
def normal_reach(level: float, /) -> float: ...
def anderson_darling(x: _Doubles, /) -> float: ...
def gridded_anderson_darling(x: _Doubles, /) -> float: ...
def hurst_to_simulate(hurst: float, /) -> float: ...
def normality_simulations(process: _Fitted, n: int, /) -> _Doubles: ...
def normality_pvalue(x: _Doubles, simulated: _Doubles, /) -> float: ...
def constancy_test(
    x: _Doubles,
    hursts: _Doubles,
    estimator: int,
    window: int,
    step: int,
    kind: int,
    gaps: bool,
    has_volatility: bool,
    workers: int,
    /,
) -> tuple[float, float, float, float, float, int, list[int]]: ...
def independent_normality_pvalue(statistic: float, n: int, /) -> float: ...
def variance_time(x: _Doubles, /) -> tuple[list[int], list[float], list[float], float, float]: ...
def rescaled_range(x: _Doubles, /) -> tuple[list[int], list[float], float]: ...

class Stream:
    state: tuple[int, list[float]]
    def __init__(self, hurst: float, seed: int, mean: float, std: float, /) -> None: ...
    def read(self, out: NDArray[Any], /) -> None: ...

def stream_filter(hurst: float, /) -> tuple[float, list[float], list[float]]: ...
def farima(
    out: NDArray[Any],
    process: _Process,
    mean: float,
    std: float,
    seed: int,
    first: int,
    workers: int,
    /,
) -> None: ...
def farima_autocovariance(process: _Process, lags: int, /) -> _Doubles: ...
def queue(arrivals: _Doubles, rate: float, buffer: float, /) -> _Doubles: ...
def good_length(n: int, /) -> int: ...
def settling_time(process: _Process, /) -> int: ...
def split_fields(line: bytes, separator: str, /) -> list[bytes]: ...
def parse_row(
    text: bytes, separator: str, decimal: str, rules: object, line: int, /
) -> NDArray[np.float64]: ...
def format_rows(table: NDArray[Any], /) -> bytes: ...

class TableParser:
    def __init__(
        self,
        separator: str,
        decimal: str,
        min_fields: int,
        max_fields: int,
        starts_with_number: bool,
        time_column: int | None,
        time_unit: int,
        number_column: int | None,
        sizes: bool,
        text_columns: list[int],
        rules: object,
        line: int,
        /,
    ) -> None: ...
    def parse(
        self, text: bytes, /
    ) -> tuple[NDArray[np.int64], NDArray[np.int64], NDArray[np.float64], list[bytes]]: ...

class CaptureReader:
    started: bool
    unfinished_bytes: int
    untimed_packets: int
    untimed_bytes: int
    @staticmethod
    def recognises(start: bytes, /) -> bool: ...
    def feed(self, piece: bytes, /) -> tuple[NDArray[np.int64], NDArray[np.int64]]: ...
