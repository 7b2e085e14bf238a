"""A file or standard input as plain bytes, whatever it was compressed with."""

from __future__ import annotations

import collections
import contextlib
import functools
import io
import itertools
import os
import stat
import sys
from collections.abc import Callable, Iterable, Iterator
from typing import IO, Any, TypeAlias, TypeVar

from .._input import memory
from .compression import expanded, is_compressed
from .errors import FormatError

Location: TypeAlias = str | os.PathLike[str]
#: Called with the bytes read so far and the file's size, if it has one.
Progress: TypeAlias = Callable[[int, int | None], None]

PIECE = 2**20
_COMPRESSED_PIECE = 2**16
_MOST_LAYERS = 4
_Arrays = TypeVar("_Arrays", bound=tuple[Any, ...])


class Source:
    """A stream whose first bytes can be inspected, even if it is a pipe."""

    def __init__(self, parts: Iterator[bytes], outer: Source | None = None) -> None:
        self._parts, self._outer = parts, outer
        self._unread = memoryview(b"")
        self._ended_early = False
        self.head = self.peek(4096)

    @property
    def is_compressed(self) -> bool:
        return self._outer is not None

    @property
    def cut_short(self) -> bool:
        """Whether compressed data ended before its end marker."""
        return self._ended_early or bool(self._outer and self._outer.cut_short)

    def peek(self, size: int) -> bytes:
        """The next bytes, which stay unread."""
        if len(self._unread) < size:
            parts, held = [bytes(self._unread)], len(self._unread)
            try:
                while held < size and (part := next(self._parts, b"")):
                    parts.append(part)
                    held += len(part)
            except EOFError:
                self._ended_early = True
            self._unread = memoryview(b"".join(parts))
        return bytes(self._unread[:size])

    def read(self, size: int) -> bytes:
        """Up to `size` bytes, and none only at the end."""
        if not self._unread:
            try:
                part = next(self._parts, b"")
            except EOFError:
                part, self._ended_early = b"", True
            if len(part) <= size:
                return part
            self._unread = memoryview(part)
        data, self._unread = bytes(self._unread[:size]), self._unread[size:]
        return data

    def pieces(self, size: int | None = None) -> Iterator[bytes]:
        return iter(lambda: self.read(size or PIECE), b"")

    def whole(self) -> io.BytesIO:
        file = io.BytesIO()
        for number, piece in enumerate(self.pieces()):
            if number % 16 == 15:
                memory.require(file.tell() + memory.WORTH_CHECKING, "reading on in the file")
            file.write(piece)
        if self.cut_short:
            raise FormatError("the compressed data is cut short")
        return file


@contextlib.contextmanager
def opened(path: Location, progress: Progress | None = None) -> Iterator[Source]:
    """Open a file, or standard input for "-". Its first bytes say what it is, never its name."""
    name = os.fspath(path)
    with contextlib.nullcontext(sys.stdin.buffer) if name == "-" else open(name, "rb") as stream:
        try:
            source = Source(_parts_of(stream, progress))
            for _ in range(_MOST_LAYERS):
                if is_compressed(source.head):
                    source = Source(
                        expanded(functools.partial(source.read, _COMPRESSED_PIECE)), source
                    )
            try:
                yield source
            except FormatError as error:
                if source.is_compressed:  # damage shows as bad contents before its checksum is met
                    collections.deque(itertools.islice(source.pieces(), 16), 0)
                if source.cut_short and "cut short" not in str(error):
                    raise FormatError(f"{error}; the compressed data is cut short") from None
                raise
        except FormatError as error:
            raise FormatError(f"{shown_name(name)}: {error}") from None


def shown_name(path: Location) -> str:
    return "standard input" if path == "-" else os.fspath(path)


def gathered(pieces: Iterable[_Arrays]) -> list[_Arrays]:
    """All the pieces, for as long as there is memory to join them: a small file may expand to any size."""
    kept, size, checked = [], 0, 0
    for piece in pieces:
        kept.append(piece)
        size += sum(array.nbytes for array in piece if array is not None)
        if size - checked > memory.WORTH_CHECKING // 4:
            checked = size
            memory.require(size + memory.WORTH_CHECKING, "reading on in the file")
    return kept


def _parts_of(stream: IO[bytes], progress: Progress | None) -> Iterator[bytes]:
    status = os.fstat(stream.fileno()) if progress else None
    total = status.st_size if status and stat.S_ISREG(status.st_mode) else None
    done = 0
    while part := stream.read(PIECE):
        done += len(part)
        if progress:
            progress(done, total)
        yield part
