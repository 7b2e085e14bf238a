"""A file or standard input as plain bytes, whatever it was compressed with."""

from __future__ import annotations

import bz2
import contextlib
import gzip
import io
import lzma
import os
import stat
import sys
import zlib
from collections.abc import Callable, Iterator
from typing import IO, Any, TypeAlias

Location: TypeAlias = str | os.PathLike[str]
#: Called with the bytes read so far and the file's size, if it has one.
Progress: TypeAlias = Callable[[int, int | None], None]

PIECE = 2**20
_DECOMPRESSORS: dict[bytes, Callable[[Any], Any]] = {
    b"\x1f\x8b": gzip.open,
    **{b"BZh%d1AY&SY" % level: bz2.open for level in range(1, 10)},
    b"\xfd7zXZ\x00": lzma.open,
}


class FormatError(ValueError):
    """The contents of a file cannot be used. `opened` puts the file's name in front."""


class Source(io.RawIOBase):
    """A stream whose first bytes can be inspected, even if it is a pipe."""

    def __init__(self, stream: IO[bytes], after_read: Callable[[int], None] | None = None) -> None:
        self._stream = stream
        self._after_read = after_read
        #: Whether compressed data ended before its end marker.
        self.cut_short = False
        self.head = self._unread = self._take(4096)

    def readable(self) -> bool:
        return True

    def read(self, size: int = -1) -> bytes:
        if size < 0:
            return b"".join(self.pieces())
        data, self._unread = self._unread[:size], self._unread[size:]
        return data + self._take(size - len(data))

    def pieces(self) -> Iterator[bytes]:
        return iter(lambda: self.read(PIECE), b"")

    def _take(self, size: int) -> bytes:
        parts = []
        # read1 hands over what it has, where read would lose it on meeting a cut.
        read = getattr(self._stream, "read1", self._stream.read)
        while size > 0 and not self.cut_short:
            try:
                part = read(size)
            except EOFError:
                self.cut_short = True
                break
            except (zlib.error, lzma.LZMAError, OSError) as error:
                if getattr(error, "errno", None) is not None:
                    raise
                raise FormatError(f"the compressed data is damaged ({error})") from None
            if not part:
                break
            parts.append(part)
            size -= len(part)
            if self._after_read:
                self._after_read(len(part))
        return b"".join(parts)


@contextlib.contextmanager
def opened(path: Location, progress: Progress | None = None) -> Iterator[Source]:
    """Open a file, or standard input for "-". Its first bytes say what it is, never its name."""
    name = os.fspath(path)
    with contextlib.nullcontext(sys.stdin.buffer) if name == "-" else open(name, "rb") as stream:
        try:
            source = Source(stream, _reporter(stream, progress) if progress else None)
            for magic, decompress in _DECOMPRESSORS.items():
                if source.head.startswith(magic):
                    source = Source(decompress(source))
            yield source
        except FormatError as error:
            raise FormatError(f"{'standard input' if name == '-' else name}: {error}") from None


def _reporter(stream: IO[bytes], progress: Progress) -> Callable[[int], None]:
    status = os.fstat(stream.fileno())
    total = status.st_size if stat.S_ISREG(status.st_mode) else None
    done = 0

    def report(size: int) -> None:
        nonlocal done
        done += size
        progress(done, total)

    return report
