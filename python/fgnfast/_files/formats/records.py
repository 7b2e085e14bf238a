"""JSON: an array of numbers, of rows or of records; an object of columns; or JSON Lines."""

from __future__ import annotations

import contextlib
import datetime
import functools
import itertools
import json
import re
from collections.abc import Iterator
from typing import Any

import numpy as np

from ..._input import memory
from ..._input.limits import MIN_POINTS
from ..._timeline.choice import SAMPLE_ROWS
from .. import cells
from ..errors import FormatError, quoted
from ..options import Dialect
from ..source import PIECE, Source
from ..table import FileColumn
from .stored import Cells, CellTable, described, packed, written
from .text.lines import whole_lines

# And comments, and Markdown's fences.
_BLANKS = re.compile(r"(?:[\s\x1e]|(?:```|//|#)[^\n]*(?![^\n]))*")
_START = re.compile(
    _BLANKS.pattern.encode() + rb'(\{\s*["}]|\[\s*([-\d\[\]{"]|null|NaN|true|false|Infinity))'
)
_RECORD_A_LINE = re.compile(rb"(?:\xef\xbb\xbf)?(?:\{[^\n]*\}\s*\n){3}")
_KEY = re.compile(rb'[{,] ?"([^"\\]*)":')
_BYTES_A_BYTE = 30  # as Python's objects, if all are as small as {}


def is_json(head: bytes) -> bool:
    """R prints a vector as "[1] 0.5 0.7"."""
    text = head.replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe")
    return _START.match(text) is not None and not re.match(rb"\s*\[\d+\] +[-\d]", text)


def read_json(source: Source, dialect: Dialect) -> CellTable:
    try:
        if _RECORD_A_LINE.match(source.peek(PIECE)):
            table = _of_columns(_columns_of_lines(source), dialect)
        else:
            data = source.whole().getvalue()
            memory.require(_BYTES_A_BYTE * len(data), "the JSON file")
            documents = list(_documents(data.decode(json.detect_encoding(data), "replace")))
            table = _table(documents[0] if len(documents) == 1 else documents, dialect)
    except RecursionError:
        raise FormatError("its JSON is nested too deeply") from None
    table.place = "row"
    return table


def _documents(text: str, lines_before: int = 0) -> Iterator[Any]:
    decoder = json.JSONDecoder(parse_int=lambda own: int(own) if len(own) < 25 else float(own))
    end = 0
    while (blanks := _BLANKS.match(text, end)) and blanks.end() < len(text):
        try:
            document, end = decoder.raw_decode(text, blanks.end())
        except json.JSONDecodeError as error:
            place = f"line {lines_before + error.lineno}, column {error.colno}"
            raise FormatError(f"{place}: it is not valid JSON ({error.msg})") from None
        yield document


def _columns_of_lines(source: Source) -> dict[str, Cells]:
    """Only a few records are ever objects: as many as stay in the cache."""
    columns: dict[str, list[Cells]] = {}
    lines = rows = size = 0
    for piece in whole_lines(source, 2**16):
        if found := _columns_of_like_records(piece):
            count = len(next(iter(found.values())))
            lines += count
        else:
            try:
                records = json.loads(b"[%s]" % piece.strip().replace(b"\n", b","))
            except ValueError:  # a comment, a blank line or a fault
                records = list(_documents(piece.decode(errors="replace"), lines))
            found, count = _columns_of(records, rows), len(records)
            lines += piece.count(b"\n")
        total = 16 * (rows + count) * len(columns.keys() | found)
        if total > size + memory.WORTH_CHECKING:
            memory.require(size := total, "reading on in the file")
        for name in columns | found:
            if name not in columns:
                columns[name] = [np.full(rows, np.nan)] if rows else []
            columns[name].append(packed(found.get(name) or [None] * count))
        rows += count
    return {name: _joined(parts) for name, parts in columns.items()}


def _columns_of_like_records(piece: bytes) -> dict[str, list[Any]]:
    """Flat records with the same few keys are read as one array, in which a number stands for each
    key. Empty for any others."""
    end = piece.find(b"\n")
    keys, closing = list(_KEY.finditer(piece, 0, end)), piece[piece.find(b"}") : end + 1]
    if not 0 < len(keys) <= 10 or closing.strip() != b"}" or not piece.endswith(closing):
        return {}
    text = closing + piece[: -len(closing)]
    for number, mark in enumerate([closing + keys[0][0], *(own[0] for own in keys[1:])]):
        text = text.replace(mark, (b",%d," % number).ljust(len(mark)))  # so that nothing moves
    with contextlib.suppress(ValueError):
        flat = json.loads(b"[%s]" % text[1:]) if b"{" not in text else []
        count, rest = divmod(len(flat), 2 * len(keys))
        if count and not rest and flat[::2] == [*range(len(keys))] * count:
            return {own[1].decode(): flat[2 * k + 1 :: 2 * len(keys)] for k, own in enumerate(keys)}
    return {}


def _joined(parts: list[Cells]) -> Cells:
    is_mixed = len({own.dtype.kind for own in parts}) > 1
    return np.concatenate([own.astype(object) for own in parts] if is_mixed else parts)


def _columns_of(records: list[Any], rows_before: int = 0) -> dict[str, list[Any]]:
    """A nested field is named outer.inner."""
    if set(map(type, records)) != {dict}:
        for row in (k for k, own in enumerate(records, 1) if not isinstance(own, dict | None)):
            raise FormatError(f"row {rows_before + row} is no record, unlike the others")
        records = [own or {} for own in records]
    names: Any = records[0] if records else ()
    if set().union(*records) != set(names):
        names = dict.fromkeys(itertools.chain.from_iterable(records))
    _require_room(len(records), len(names))
    columns = {}
    for name in names:
        columns[name] = own = list(map(dict.get, records, itertools.repeat(name)))
        if dict in (types := set(map(type, own))):
            inner = _columns_of([cell if type(cell) is dict else {} for cell in own])
            if types <= {dict, type(None)}:
                del columns[name]
            columns |= {f"{name}.{field}": values for field, values in inner.items()}
    return columns


def _table(document: Any, dialect: Dialect) -> CellTable:
    if isinstance(document, dict):
        return _from_object(document, dialect)
    if len(document) == 2 and isinstance(document[0], dict) and isinstance(document[1], list):
        return _table(document[1], dialect)  # after a description of itself
    if dict in map(type, document):
        return _of_columns(_columns_of(document), dialect)
    rows = [item if isinstance(item, list) else [item] for item in document]
    _require_room(len(rows), max(map(len, rows), default=0))
    return CellTable.of_rows(rows, dialect)


def _from_object(document: dict[str, Any], dialect: Dialect) -> CellTable:
    """Columns side by side, or under the labels of their rows; or one table among other things."""
    members, names, data = list(document.values()), document.get("columns"), document.get("data")
    if _are_plain(members) and len(members) >= MIN_POINTS:
        return _of_columns({"value": members}, dialect, list(document))
    if isinstance(names, list) and isinstance(data, list):  # pandas' "split"
        keys, index = list(map(str, names)), document.get("index")
        rows = [dict(zip(keys, row, strict=False)) for row in data if isinstance(row, list)]
        labels = index if isinstance(index, list) and len(index) == len(rows) else []
        return _of_columns(_columns_of(rows), dialect, labels)
    if isinstance(data, dict) and data.get("resultType") == "matrix":
        with contextlib.suppress(AttributeError, KeyError, TypeError, OverflowError):
            return _of_columns(_columns_of(list(_samples_of_prometheus(data["result"]))), dialect)
    if members and all(
        isinstance(own, dict) and own and _are_plain(own.values()) for own in members
    ):
        if len(members) > max(map(len, members)):
            return _of_columns(_columns_of(members), dialect, list(document))
        labels = list(dict.fromkeys(label for own in members for label in own))
        _require_room(len(labels), len(members))
        return _of_columns(
            {name: list(map(own.get, labels)) for name, own in document.items()}, dialect, labels
        )
    fields = _columns_of([document])
    arrays = {name: own for name, (own,) in fields.items() if isinstance(own, list) and own}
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


def _samples_of_prometheus(result: Any) -> Iterator[dict[str, Any]]:
    """Its answer to a range query holds a list of [seconds, "value"] for each series."""
    for series in result:
        labels = ",".join(f"{name}={own}" for name, own in series["metric"].items())
        for seconds, value, *_ in series["values"]:
            time = datetime.datetime(1970, 1, 1) + datetime.timedelta(seconds=seconds)
            yield {"time": time, "value": value, "metric": f"{{{labels}}}"}


def _of_columns(
    columns: dict[str, Any], dialect: Dialect, labels: list[Any] | None = None
) -> CellTable:
    """The labels of the rows are a column if they may say when. pandas writes milliseconds since 1970."""
    texts, index = list(map(written, labels or ())), []
    if texts and all(re.fullmatch(r"-?\d{1,14}(\.\d+)?", text, re.ASCII) for text in texts):
        if np.abs(numbers := np.array(texts, float)).max() > 1e10:
            columns = {"index": numbers.astype("M8[ms]").tolist()} | columns
        else:
            index = [numbers]
    elif cells.kind_of(texts[:SAMPLE_ROWS]) == "time":
        columns = {"index": texts} | columns
    values = [packed(own) if isinstance(own, list) else own for own in columns.values()] + index
    names, describe = [*columns, *[""] * len(index)], functools.partial(described, values)
    named = [FileColumn(name, c, describe) for c, name in enumerate(names)]
    for c, own in enumerate(named):
        inner = own.name.rpartition(".")[2]
        own.aliases, own.is_label = () if inner in columns else (inner,), c == len(columns)
    return CellTable(named, values, 1 + np.arange(len(values[0]) if values else 0), dialect)


def _are_plain(values: Any) -> bool:
    return not any(isinstance(value, (list, dict)) for value in values)


def _require_room(rows: int, columns: int) -> None:
    memory.require(16 * rows * columns, f"a table of {rows:,} rows and {columns:,} columns")
