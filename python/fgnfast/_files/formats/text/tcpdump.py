"""The text that tcpdump prints, as a table of time and length."""

from __future__ import annotations

import dataclasses
import itertools
import re
from collections.abc import Iterator

import numpy as np

from ...options import Dialect
from .table import TextTable

# The packet's number comes with -#, and a blank or a sign with -ttt and -ttttt.
_TIME = (
    rb"(?: *\d+  )?([ -]?)((?:\d{4}-\d\d-\d\d )?\d\d+:\d\d:\d\d\.\d+|\d+\.\d{6,9})(?: |\xc2\xa0)"
)
_LINK = rb"(?:\S+ +)??(?: *(?:In|Out|[BMP]) +)?"
_FRAME = rb"(?:\S+(?: \(oui [^)]*\))? > [^:,]*(?::\w\w)*(?: \(oui [^)]*\))?, .*?length \d|.*?ethertype |AF \w+ \()"
_PACKET = re.compile(_TIME + _LINK + rb"(?:IP6? (?:\S+ > |\()|ARP, |UNSUPPORTED|" + _FRAME + b")")
_WITH_FRAME = re.compile(_TIME + _FRAME)
_ROW = re.compile(_TIME + rb"(?:.*?\blength (\d+))?")
_UNTIMED = re.compile(rb"IP6? \S+ > |ARP, ")


def is_tcpdump(head: bytes) -> bool:
    lines = [line[:300] for line in head.splitlines()[:-1] or [head]]
    timed = [line for line in lines if line[:1].isdigit() or _ROW.match(line)]
    return 2 * sum(_PACKET.match(line) is not None for line in timed) > len(timed)


class TcpdumpTable(TextTable):
    def __init__(self, first: bytes, rest: Iterator[bytes], dialect: Dialect) -> None:
        head = first.splitlines()[:5000]
        #: Only with -e is a line's first length that of the frame.
        self.has_wire_lengths = any(_WITH_FRAME.match(line[:300]) for line in head)
        self._elapsed = 0 if _are_pauses(head) else None
        pieces = (
            b"".join(map(self._as_row, own.splitlines())) for own in itertools.chain([first], rest)
        )
        super().__init__(pieces, dataclasses.replace(dialect, separator=",", decimal="."))

    def _as_row(self, line: bytes) -> bytes:
        """Lines that continue a packet, or sum up, become blank."""
        if (match := _ROW.match(line)) is None:
            return b"NA,0\n" if _UNTIMED.match(line) else b"\n"
        time = match[1].strip() + match[2]
        if self._elapsed is not None:
            self._elapsed += _nanoseconds(match)
            time = b"%s%d.%09d" % (b"-" * (self._elapsed < 0), *divmod(abs(self._elapsed), 10**9))
        return b"%s,%s\n" % (time, match[3] or b"0")


def _nanoseconds(match: re.Match[bytes]) -> int:
    """Of a pause, which tcpdump writes as hours, minutes and seconds."""
    *clock, part = re.split(rb"[:.]", match[2].rpartition(b" ")[2])
    seconds = sum(int(own) * 60**k for k, own in enumerate(reversed(clock)))
    return (seconds * 10**9 + int(part.ljust(9, b"0")[:9])) * (-1 if match[1] == b"-" else 1)


def _are_pauses(lines: list[bytes]) -> bool:
    """-ttt gives the time since the packet before, and -ttttt that since the first. Both start at
    0, and only the second keeps rising."""
    rows = list(filter(None, map(_ROW.match, lines)))
    if not rows or not re.fullmatch(rb"00:00:00\.0+", rows[0][2]):
        return False
    steps = np.diff(np.array(list(map(_nanoseconds, rows)), float))
    rises, falls = np.count_nonzero(steps > 0), np.count_nonzero(steps < 0)
    return bool(rises <= 1 or 20 * falls > rises)
