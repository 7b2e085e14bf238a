"""Parquet files, a batch of rows at a time."""

from __future__ import annotations

import contextlib
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from ..._extras import needs
from ..._input.arrays import EXACT_INTEGERS
from ..._types import Integers
from .. import cells
from ..errors import FormatError
from ..options import Dialect
from ..source import Source
from ..table import SAMPLE_ROWS, Column
from .stored import Cells, StoredTable

START = b"PAR1\x15"
_BATCH = 2**16


class ParquetTable(StoredTable):
    """Its names count as line 1. Lists, records and bytes of any length are left out."""

    def __init__(self, source: Source, dialect: Dialect) -> None:
        with needs("pyarrow", "formats", "it is a Parquet file, which"):
            import pyarrow
            from pyarrow import parquet
        self._arrow, self._types = pyarrow, pyarrow.types
        with self._reporting():
            self._file = parquet.ParquetFile(source.whole())
            self._fields = list(filter(self._is_column, self._file.schema_arrow))
            first = next(self._batches(range(len(self._fields)), SAMPLE_ROWS), [])
            columns = list(map(self._described, self._fields, first))
        super().__init__(columns, dialect)

    def _pieces(
        self, values: list[int], texts: Sequence[int]
    ) -> Iterator[tuple[Integers, list[Cells], list[list[bytes]]]]:
        line = 2
        with self._reporting():
            for arrays in self._batches([*values, *texts], _BATCH):
                lines = line + np.arange(len(arrays[0]))
                kept, line = slice(max(self._dialect.skip + 1 - line, 0), None), line + lines.size
                yield (
                    lines[kept],
                    [self._cells(own[kept]) for own in arrays[: len(values)]],
                    [self._texts(own[kept]) for own in arrays[len(values) :]],
                )

    @contextlib.contextmanager
    def _reporting(self) -> Iterator[None]:
        try:
            yield
        except (self._arrow.ArrowException, OSError, UnicodeDecodeError) as error:
            raise FormatError(f"the Parquet file is damaged ({error})") from None

    def _is_column(self, field: Any) -> bool:
        types, kind = self._types, field.type
        is_index = field.name == "__index_level_0__" and types.is_integer(kind)
        return not (types.is_nested(kind) or types.is_binary(kind) or is_index)

    def _batches(self, places: Sequence[int], size: int) -> Iterator[list[Any]]:
        names = [self._fields[place].name for place in places]
        if len({field.name for field in self._fields}) < len(self._fields):
            raise FormatError("several of its columns have one name")
        for batch in self._file.iter_batches(size, columns=list(dict.fromkeys(names))):
            arrays = (getattr(own, "storage", own) for own in map(batch.column, names))
            yield [
                own.dictionary_decode() if self._types.is_dictionary(own.type) else own
                for own in arrays
            ]

    def _described(self, field: Any, first: Any) -> Column:
        sample = list(map(cells.decoded, self._texts(first)))
        if isinstance(own := self._cells(first), list):
            return Column(field.name, cells.kind_of(sample), sample)
        kinds: dict[str, cells.Kind] = {"M": "time", "m": "duration"}
        return Column(field.name, kinds.get(own.dtype.kind, "number"), sample, is_typed=True)

    def _cells(self, array: Any) -> Cells:
        types, kind = self._types, array.type
        if types.is_float32(kind) or types.is_decimal(kind):
            array = array.cast("string").cast("float64")  # 0.1 stays 0.1
        elif types.is_integer(kind):
            whole = array.fill_null(0).to_numpy()
            is_large = np.any(np.abs(whole * 1.0) >= EXACT_INTEGERS)
            numbers = whole.astype(np.longdouble if is_large else float)
            return np.where(array.is_null().to_numpy(False), np.nan, numbers)
        elif not (types.is_floating(kind) or types.is_temporal(kind)) or types.is_time(kind):
            return list(map(cells.decoded, self._texts(array)))
        values = np.asarray(array.to_numpy(zero_copy_only=False))
        return values.astype(float) if values.dtype.kind == "f" else values

    def _texts(self, array: Any) -> list[bytes]:
        types, kind = self._types, array.type
        if types.is_fixed_size_binary(kind) or types.is_large_binary(kind):
            return [(own or b"").hex().encode() for own in array.to_pylist()]
        try:
            texts: list[bytes] = array.cast("string").fill_null("").cast("binary").to_pylist()
        except (
            self._arrow.ArrowException
        ):  # a type that has no spelling, or a zone that is not known
            return [
                b"" if own is None else str(own).encode() for own in array.to_numpy(False).tolist()
            ]
        return texts
