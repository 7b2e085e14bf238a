from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

_Doubles: TypeAlias = NDArray[np.float64]
_Named: TypeAlias = dict[str, Any]
_Recipe: TypeAlias = tuple[int, int, int | None, float, float]
_Terms: TypeAlias = list[tuple[str, dict[str, list[float]]]]
_Run: TypeAlias = tuple[int, bool, float]

max_trend: int
max_dfa_powers: int
version: str
levels: list[str]
compiler: str
min_hurst: float
max_hurst: float
min_points: int
min_scaling_points: int
min_periodogram_points: int
max_farima_order: int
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
    def sample(
        self, out: NDArray[Any], hursts: _Doubles | None, first: int | None, workers: int, /
    ) -> None: ...

Synthesizer32: type[Synthesizer64]

def estimate(name: str, options: _Named, x: _Doubles, run: _Run, /) -> _Named: ...
def pool(options: _Named, x: _Doubles, workers: int, /) -> _Named: ...
def rolling(
    name: str, options: _Named, x: _Doubles, run: _Run, window: int, step: int, /
) -> _Named: ...
def constancy_test(
    name: str,
    options: _Named,
    x: _Doubles,
    hursts: _Doubles,
    window: int,
    step: int,
    workers: int,
    /,
) -> tuple[_Named, _Named]: ...
def statistic(
    name: str, options: _Named, x: _Doubles, precision: float, sorted: _Doubles | None, /
) -> _Named: ...
def confidence_interval(
    hurst: _Doubles, stderr: _Doubles, profile: _Doubles | None, level: float, is_bounded: bool, /
) -> tuple[_Doubles, _Doubles]: ...
def normal_reach(level: float, /) -> float: ...
def checked_model(terms: _Terms, /) -> _Terms: ...
def parse_model(text: bytes, /) -> _Terms: ...
def model_text(terms: _Terms, /) -> str: ...
def model_spectrum(terms: _Terms, frequencies: _Doubles, step: float, /) -> _Doubles: ...
def model_allan_deviation(terms: _Terms, taus: _Doubles, step: float, /) -> _Doubles: ...
def colour(terms: _Terms, times: _Doubles, paths: _Doubles, workers: int, /) -> None: ...
def fit_models(
    models: list[_Terms],
    options: _Named,
    regressor_names: list[str],
    x: _Doubles,
    errors: _Doubles | None,
    workers: int,
    goes_on: bool,
    /,
) -> list[_Named | None]: ...

class Prediction:
    def __init__(self, x: _Doubles, options: _Named, /) -> None: ...
    def moments(self) -> _Named: ...
    def sample(self, out: _Doubles, seed: int, first: int, workers: int, /) -> None: ...

class Stream:
    state: tuple[int, list[float]]
    def __init__(
        self, hurst: float, seed: int, mean: float, std: float, path: int | None, /
    ) -> None: ...
    def read(self, out: NDArray[Any], /) -> None: ...

def stream_filter(hurst: float, /) -> tuple[float, list[float], list[float]]: ...
def sample_process(
    name: str,
    options: _Named,
    out: NDArray[Any],
    brownian: NDArray[Any] | None,
    is_given: bool,
    mean: float,
    std: float,
    seed: int,
    first: int,
    workers: int,
    /,
) -> None: ...
def fractional_difference(x: _Doubles, d: float, out: _Doubles, workers: int, /) -> None: ...
def farima_autocovariance(process: _Named, lags: int, /) -> _Doubles: ...
def queue(arrivals: _Doubles, rate: float, buffer: float, /) -> _Doubles: ...
def good_length(n: int, /) -> int: ...
def settling_time(process: _Named, /) -> int: ...
def split_fields(line: bytes, separator: str, /) -> list[bytes]: ...
def parse_row(
    text: bytes, separator: str, decimal: str, rules: object, line: int, /
) -> NDArray[np.float64]: ...
def format_rows(table: NDArray[Any], /) -> bytes: ...

class TableParser:
    blank_lines: list[int]
    def __init__(
        self,
        separator: str,
        decimal: str,
        min_fields: int,
        max_fields: int,
        starts_with_number: bool,
        time_column: int | None,
        time_unit: int,
        number_columns: list[int],
        text_columns: list[int],
        rules: object,
        line: int,
        /,
    ) -> None: ...
    def parse(
        self, text: bytes, /
    ) -> tuple[NDArray[np.int64], NDArray[np.int64], list[_Doubles], list[NDArray[np.bytes_]]]: ...

class CaptureReader:
    started: bool
    unfinished_bytes: int
    untimed_packets: int
    untimed_bytes: int
    @staticmethod
    def recognises(start: bytes, /) -> bool: ...
    def feed(self, piece: bytes, /) -> tuple[NDArray[np.int64], NDArray[np.int64]]: ...
