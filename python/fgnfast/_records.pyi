from typing import Any

import numpy as np
from numpy.typing import NDArray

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
