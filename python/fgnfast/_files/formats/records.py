"""JSON: an array of numbers, of rows or of records; an object of columns; or JSON Lines."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator
from typing import Any

import numpy as np

from ..._input import memory
from ..._input.limits import MIN_POINTS
from .. import cells
from ..errors import FormatError, quoted
from ..options import Dialect
from ..source import Source
from ..table import SAMPLE_ROWS, Column
from .stored import CellTable, written

_BLANKS = re.compile(
    r"(?:[\s\x1e]|(?:```|//|#)[^\n]*(?![^\n]))*"
)  # and comments, and Markdown's fences
_START = re.compile(
    _BLANKS.pattern.encode() + rb'(\{\s*["}]|\[\s*([-\d\[\]{"]|null|NaN|true|false|Infinity))'
)
_BYTES_A_BYTE = 30  # as Python's objects, if all are as small as {}


def is_json(head: bytes) -> bool:
    """R prints a vector as "[1] 0.5 0.7"."""
    text = head.replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe")
    return _START.match(text) is not None and not re.match(rb"\s*\[\d+\] +[-\d]", text)


def read_json(source: Source, dialect: Dialect) -> CellTable:
    data = source.whole().getvalue()
    memory.require(_BYTES_A_BYTE * len(data), "the JSON file")
    try:
        documents = list(_documents(data.decode(json.detect_encoding(data), "replace")))
        table = _table(documents[0] if len(documents) == 1 else documents, dialect)
    except json.JSONDecodeError as error:
        raise FormatError(
            f"line {error.lineno}, column {error.colno}: it is not valid JSON ({error.msg})"
        ) from None
    except RecursionError:
        raise FormatError("its JSON is nested too deeply") from None
    table.place = "row"
    return table


def _documents(text: str) -> Iterator[Any]:
    decoder, end = (
        json.JSONDecoder(parse_int=lambda own: int(own) if len(own) < 25 else float(own)),
        0,
    )
    while (blanks := _BLANKS.match(text, end)) and blanks.end() < len(text):
        document, end = decoder.raw_decode(text, blanks.end())
        yield document


def _table(document: Any, dialect: Dialect) -> CellTable:
    if isinstance(document, dict):
        return _from_object(document, dialect)
    if len(document) == 2 and isinstance(document[0], dict) and isinstance(document[1], list):
        return _table(document[1], dialect)  # after a description of itself
    if not any(isinstance(item, dict) for item in document):
        rows = [item if isinstance(item, list) else [item] for item in document]
        _require_room(len(rows), max(map(len, rows), default=0))
        return CellTable.of_rows(rows, dialect)
    for row, item in enumerate(document, 1):
        if not isinstance(item, dict | None):
            raise FormatError(f"row {row} is no record, unlike the others")
    records = [dict(_flattened(item or {})) for item in document]
    names = dict.fromkeys(name for record in records for name in record)
    _require_room(len(records), len(names))
    return _of_columns({name: [own.get(name) for own in records] for name in names}, dialect)


def _from_object(document: dict[str, Any], dialect: Dialect) -> CellTable:
    """Columns side by side, or under the labels of their rows; or one table among other things."""
    members = list(document.values())
    if _are_plain(members) and len(members) >= MIN_POINTS:
        return _of_columns(_index(list(document)) | {"value": members}, dialect)
    if isinstance(names := document.get("columns"), list) and isinstance(
        document.get("data"), list
    ):
        rows = [row for row in document["data"] if isinstance(row, list)]  # pandas' "split"
        columns = {
            str(name): [row[k] if k < len(row) else None for row in rows]
            for k, name in enumerate(names)
        }
        index = document.get("index")
        return _of_columns(
            _index(index if isinstance(index, list) and len(index) == len(rows) else []) | columns,
            dialect,
        )
    if members and all(
        isinstance(own, dict) and own and _are_plain(own.values()) for own in members
    ):
        if len(members) > max(map(len, members)):
            names = dict.fromkeys(name for own in members for name in own)
            _require_room(len(members), len(names))
            columns = {name: [own.get(name) for own in members] for name in names}
            return _of_columns(_index(list(document)) | columns, dialect)
        labels = dict.fromkeys(label for own in members for label in own)
        _require_room(len(labels), len(members))
        columns = {name: list(map(own.get, labels)) for name, own in document.items()}
        return _of_columns(_index(list(labels)) | columns, dialect)
    arrays = {name: own for name, own in _flattened(document) if isinstance(own, list) and own}
    if not arrays:
        raise FormatError("it is JSON, but holds no array")
    longest = max(map(len, arrays.values()))
    arrays = {name: own for name, own in arrays.items() if 10 * len(own) > longest}
    if all(len(own) == longest and _are_plain(own) for own in arrays.values()):
        return _of_columns(arrays, dialect)
    if len(arrays) > 1:
        raise FormatError(
            f"it holds several tables, such as {' and '.join(map(quoted, list(arrays)[:2]))}: "
            "pipe one of them to -, with jq for example"
        )
    return _table(arrays.popitem()[1], dialect)


def _index(labels: list[Any]) -> dict[str, list[Any]]:
    """The labels of the rows as a column, if they are times. pandas writes milliseconds since 1970."""
    texts = list(map(written, labels))
    if texts and all(re.fullmatch(r"-?\d{1,14}", text, re.ASCII) for text in texts):
        numbers = np.array(texts, np.int64)
        return {"index": numbers.astype("M8[ms]").tolist()} if np.abs(numbers).max() > 1e10 else {}
    return {"index": texts} if cells.kind_of(texts[:SAMPLE_ROWS]) == "time" else {}


def _of_columns(columns: dict[str, list[Any]], dialect: Dialect) -> CellTable:
    named = [Column(name, "empty", [], (name.rpartition(".")[2],)) for name in columns]
    values = list(columns.values())
    return CellTable(named, values, 1 + np.arange(len(values[0]) if values else 0), dialect)


def _flattened(record: dict[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    for name, value in record.items():
        if isinstance(value, dict):
            yield from _flattened(value, f"{prefix}{name}.")
        else:
            yield f"{prefix}{name}", value


def _are_plain(values: Any) -> bool:
    return not any(isinstance(value, (list, dict)) for value in values)


def _require_room(rows: int, columns: int) -> None:
    memory.require(16 * rows * columns, f"a table of {rows:,} rows and {columns:,} columns")
