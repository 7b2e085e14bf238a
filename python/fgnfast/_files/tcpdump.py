"""The text that tcpdump prints, turned into rows of time and length."""

from __future__ import annotations

import re
from collections.abc import Iterator

_TIME = rb" ?((?:\d{4}-\d\d-\d\d )?\d\d:\d\d:\d\d\.\d+|\d+\.\d{6,9})(?: |\xc2\xa0)"
_PACKET = re.compile(
    _TIME
    + rb"(?:\S+ +(?:In|Out|[BMP]) +)?(?:IP6? (?:\S+ > |\()|ARP, |\S+(?: \(oui [^)]*\))? > .*?ethertype)"
)
_ROW = re.compile(_TIME + rb"(?:.*?\blength (\d+))?")
_NO_PACKET = re.compile(
    rb"$|\s|#|```|\^C|tcpdump: |reading from |listening on |dropped privs|\d+ packets? "
)


def is_tcpdump(head: bytes) -> bool:
    lines = [
        line for line in head.splitlines()[:-1] or [head] if line.removeprefix(b" ")[:1].isdigit()
    ]
    return 2 * sum(_PACKET.match(line) is not None for line in lines) > len(lines)


def has_wire_lengths(head: bytes) -> bool:
    """Only with -e is a line's first length that of the frame."""
    return b"ethertype" in head


def as_rows(pieces: Iterator[bytes]) -> Iterator[bytes]:
    """A line for each line: those that continue a packet, or sum up, become blank."""
    for piece in pieces:
        yield b"".join(map(_as_row, piece.splitlines()))


def _as_row(line: bytes) -> bytes:
    if match := _ROW.match(line):
        return b"%s,%s\n" % (match[1], match[2] or b"0")
    return b"\n" if _NO_PACKET.match(line) else b"NA,0\n"
