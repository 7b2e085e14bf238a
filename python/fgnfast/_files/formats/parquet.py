"""Parquet files. A column is unpacked when it is asked for."""

from __future__ import annotations

import contextlib
from collections.abc import Iterator
from typing import Any

import numpy as np

from ..._extras import needs
from ..._input import arrow, memory
from ..._input.arrays import is_large
from ..._timeline.choice import SAMPLE_ROWS, Kind
from ..._timeline.origins import as_texts
from ..._timeline.spellings import Texts
from .. import cells
from ..errors import FormatError
from ..options import Dialect
from ..source import Source
from ..table import FileColumn
from .stored import Cells, StoredTable, written

START = b"PAR1\x15"
_BYTES_A_ROW = 100


class ParquetTable(StoredTable):
    """Its names count as line 1. Lists, records and plain binary columns are left out."""

    def __init__(self, source: Source, dialect: Dialect) -> None:
        with needs("pyarrow", "formats", "it is a Parquet file, which"):
            import pyarrow
            from pyarrow import compute, parquet
        self._arrow, self._types, self._compute = pyarrow, pyarrow.types, compute
        self._skipped = max(dialect.skip - 1, 0)
        with self._reporting():
            self._file = parquet.ParquetFile(source.whole(), page_checksum_verification=True)
            schema, count = self._file.schema_arrow, self._file.metadata.num_rows
            memory.require(_BYTES_A_ROW * count, f"a table of {count:,} rows")
            if len(set(schema.names)) < len(schema):
                raise FormatError("several of its columns have one name")
            self._fields = list(filter(self._is_column, schema))
            first = next(self._file.iter_batches(SAMPLE_ROWS), None) if count else None
            starts = [arrow.plain(first[own.name], own) for own in self._fields] if first else []
            columns = list(map(self._described, [own.name for own in self._fields], starts))
        self._unpacked: dict[int, Any] = {}
        for name, labels in arrow.range_index(schema, count):
            self._unpacked[len(columns)] = pyarrow.array(labels)
            start = pyarrow.array(labels[:SAMPLE_ROWS])
            columns.append(self._described(str(name or ""), start, is_label=True))
        super().__init__(columns, 2 + np.arange(self._skipped, count), dialect)

    @contextlib.contextmanager
    def _reporting(self) -> Iterator[None]:
        try:
            yield
        except (self._arrow.ArrowException, OSError, UnicodeDecodeError) as error:
            raise FormatError(f"the Parquet file is damaged ({error})") from None

    def _is_column(self, field: Any) -> bool:
        is_extension = b"ARROW:extension:name" in (field.metadata or ())
        is_nested = self._types.is_nested(field.type) and not is_extension
        return not (is_nested or self._types.is_binary(field.type))

    def _described(self, name: str, first: Any, is_label: bool = False) -> FileColumn:
        own, sample = self._as_cells(first), list(map(cells.decoded, self._as_texts(first)))
        kinds: dict[str, Kind] = {"M": "time", "m": "duration", "f": "number"}
        kind = kinds.get(own.dtype.kind) or cells.kind_of(sample)
        kind = "text" if self._is_binary(first) and kind != "time" else kind
        column = FileColumn(name, 0, lambda _: (kind, sample))
        column.is_typed = own.dtype.kind in kinds
        if is_label or arrow.UNNAMED_INDEX.fullmatch(name):
            column.is_label, column.title = True, name.casefold() * is_label
        return column

    def _column(self, column: int) -> Any:
        if column not in self._unpacked:
            field = self._fields[column]
            with self._reporting():
                stored = self._file.read([field.name])[field.name]
                self._unpacked[column] = arrow.plain(stored, field)
        return self._unpacked[column][self._skipped :]

    def _cells(self, column: int) -> Cells:
        return self._as_cells(self._column(column))

    def _texts(self, column: int, rows: slice) -> Texts:
        return self._as_texts(self._column(column)[rows])

    def _is_binary(self, array: Any) -> bool:
        return "binary" in str(array.type)

    def _as_cells(self, array: Any) -> Cells:
        types, kind = self._types, array.type
        if types.is_float32(kind) or types.is_decimal(kind):
            array = array.cast("string").cast("float64")  # 0.1 stays 0.1
        elif types.is_integer(kind):
            whole = array.fill_null(0).to_numpy()
            exact = whole.astype(np.longdouble if is_large(whole) else float)
            return np.where(array.is_null(), np.nan, exact)
        elif self._is_binary(array):
            return np.array(array.to_pylist(), object)
        elif not (types.is_floating(kind) or types.is_temporal(kind)) or types.is_time(kind):
            return self._as_texts(array)
        values = np.asarray(array)
        return values.astype(float) if values.dtype.kind == "f" else values

    def _as_texts(self, array: Any) -> Texts:
        if self._types.is_duration(array.type):
            return as_texts(list(map(written, np.asarray(array).astype("m8[us]").tolist())))
        if self._is_binary(array):  # an id in bytes is spelt in hexadecimal
            own = [cell or b"" for cell in array.to_pylist()]
            is_dated = cells.kind_of(list(map(cells.decoded, own[:SAMPLE_ROWS]))) == "time"
            return as_texts(
                [(cell if is_dated else cell.hex().encode())[: cells.LONGEST] for cell in own]
            )
        try:
            texts = array.cast("string").fill_null("").cast("binary")
        except self._arrow.ArrowException:  # a type that has no spelling, or an unknown zone
            return as_texts(array)
        return as_texts(self._compute.binary_slice(texts, 0, cells.LONGEST))
