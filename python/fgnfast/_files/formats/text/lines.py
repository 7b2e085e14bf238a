"""Text in any ordinary encoding, as pieces that hold whole lines."""

from __future__ import annotations

import codecs
import re
from collections.abc import Iterator

from ...cells import decoded
from ...errors import FormatError, quoted
from ...source import Source

MAX_LINE = 2**26
_MAX_CELL_LINES = 200
# A line, not a comment, whose last quote opens a cell.
_OPEN_QUOTE = re.compile(
    rb'^(?![#%])[^"\r\n]*(?:"[^"\r\n]*"[^"\r\n]*)*(?<![^,;\t|"\n])"[^"\r\n]*\r?$', re.MULTILINE
)
# Two ditto marks in a row would pass for a pair of quotes.
_DITTOS = re.compile(rb'"(?<![^,;\t|\n ]")[,;\t| ]+"(?![^,;\t|\r\n ])')

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def whole_lines(source: Source, size: int | None = None) -> Iterator[bytes]:
    """Pieces in an encoding that extends ASCII, each ending where a line ends."""
    rest: list[bytes] = []
    for piece in _ascii_compatible(source, size):
        # A CR at the very end may be half of a CRLF.
        end = max(piece.rfind(b"\n"), piece.rfind(b"\r", 0, -1)) + 1
        if end:
            yield b"".join([*rest, piece[:end]])
            rest.clear()
        rest.append(piece[end:])
        if sum(map(len, rest)) > MAX_LINE:
            raise FormatError("a line is longer than 64 MiB, so this is not a table")
    if source.cut_short:
        raise FormatError("the compressed data is cut short")
    if any(rest):
        yield b"".join(rest)


def after_lines(pieces: Iterator[bytes], count: int) -> Iterator[bytes]:
    for piece in pieces:
        lines = piece.splitlines(keepends=True) if count else []
        yield b"".join(lines[count:]) if lines else piece
        count = max(0, count - len(lines))


def whole_records(pieces: Iterator[bytes]) -> Iterator[bytes]:
    """Join the lines of a quoted cell that holds line breaks. Blank lines keep the line count."""
    record: list[bytes] = []
    above = b""
    for piece in pieces:
        is_odd = b'"' in piece and (_OPEN_QUOTE.search(piece) or _DITTOS.search(piece))
        if not record and not is_odd:
            yield piece
            above = piece[piece.rfind(b"\n", 0, -1) + 1 :].rstrip()
            continue
        lines, given = [], piece.splitlines()
        for line, below in zip(given, [*given[1:], b""], strict=True):
            above = line = line if record else _without_dittos(above, line, below or above)
            record.append(line)
            joined = b" ".join(record)
            if not _OPEN_QUOTE.match(joined):
                lines += [joined, *[b""] * (len(record) - 1)]
                record = []
            elif len(record) > _MAX_CELL_LINES or len(joined) > MAX_LINE:
                raise FormatError(f"a quote is never closed: {quoted(decoded(record[0]), 60)}")
        yield b"\n".join([*lines, b""])
    if record:
        raise FormatError(f"a quote is never closed: {quoted(decoded(record[0]), 60)}")


def _without_dittos(above: bytes, line: bytes, below: bytes) -> bytes:
    """A quote that stands alone, in a row as full as its neighbours, repeats the cell above it."""
    for mark in (b",", b";", b"\t", b"|", None) if b'"' in line else ():
        own, over = line.split(mark), above.split(mark)
        if b'"' in map(bytes.strip, own) and 1 < len(own) == len(over) == len(below.split(mark)):
            return (mark or b" ").join(
                old if new.strip() == b'"' else new for old, new in zip(over, own, strict=True)
            )
    return line


def _ascii_compatible(source: Source, size: int | None) -> Iterator[bytes]:
    encoding = _wide_encoding(source.head)
    if encoding is None:
        while source.head.startswith(codecs.BOM_UTF8):
            source.read(3)
            source.head = source.head[3:]
        yield from source.pieces(size)
        return
    decoder = codecs.getincrementaldecoder(encoding)()
    try:
        for piece in source.pieces(size):
            yield decoder.decode(piece).replace("\ufeff", "").encode()
        decoder.decode(b"", final=True)
    except UnicodeDecodeError as error:
        raise FormatError(f"it is not valid {encoding.upper()} ({error.reason})") from None


def _wide_encoding(head: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if head.startswith(mark):
            return encoding
    if b"\0" not in head:
        return None
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 4 and min(even, odd) < len(head) / 50:
        return "utf-16-be" if even > odd else "utf-16-le"
    raise FormatError(
        "it holds NUL bytes, so it is binary, in no format that is known here: "
        "save the series as CSV or .npy, or the packets as pcap"
    )
