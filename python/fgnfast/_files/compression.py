"""Compressed files: known by their first bytes when read, and by their names when written."""

from __future__ import annotations

import bz2
import dataclasses
import gzip
import importlib
import lzma
import os
import re
import sys
import zlib
from collections.abc import Callable, Iterator
from typing import IO, Any

from .._extras import needs
from .._input import machine
from .errors import FormatError

_OUTPUT = 2**20
_NOT_WRITTEN = re.compile(r"\.(zstd|lz|lzma|lzo|br|sz|z|zip|npz|7z|rar|tar|tgz)")


class _Inflater:
    """zlib, with the interface of the bzip2 and xz decompressors."""

    def __init__(self) -> None:
        self._zlib = zlib.decompressobj(16 + zlib.MAX_WBITS)
        self.needs_input, self.eof, self.unused_data = True, False, b""

    def decompress(self, data: bytes, max_length: int) -> bytes:
        output = self._zlib.decompress(self._zlib.unconsumed_tail + data, max_length)
        self.needs_input = len(output) < max_length
        self.eof, self.unused_data = self._zlib.eof, self._zlib.unused_data
        return output


class _Skipper:
    """A frame that zstd and lz4 leave to other programs: its mark, its length, and so many bytes."""

    def __init__(self) -> None:
        self._left: int | None = None
        self.needs_input, self.eof, self.unused_data = True, False, b""

    def decompress(self, data: bytes, max_length: int) -> bytes:
        if self._left is None:
            self._left = 8 + int.from_bytes(data[4:8], "little")
        self.eof, self.unused_data = len(data) >= self._left, data[self._left :]
        self._left -= len(data)
        return b""


class _LegacyLz4:
    """Blocks of up to 8 MiB, each after its length. Only the next stream's mark, or the file's end, ends them."""

    _BLOCK = 2**23

    def __init__(self) -> None:
        self._block, self._held, self._start = _lz4("block"), bytearray(), 4
        self.needs_input, self.eof, self.unused_data = True, False, b""

    @property
    def may_end(self) -> bool:
        return not self._held

    def decompress(self, data: bytes, max_length: int) -> bytes:
        self._held += data
        del self._held[: self._start]
        self._start, size = 0, int.from_bytes(self._held[:4], "little")
        self.needs_input = len(self._held) < 4 + size
        if len(self._held) >= 4 and not 0 < size < 1.01 * self._BLOCK:
            self.eof, self.unused_data = True, bytes(self._held)
        if self.eof or self.needs_input:
            return b""
        block, self._held = self._held[4 : 4 + size], self._held[4 + size :]
        return bytes(self._block.decompress(block, uncompressed_size=self._BLOCK))


@dataclasses.dataclass(frozen=True)
class Codec:
    ending: str
    starts: tuple[bytes, ...]
    #: Makes a decompressor for one stream.
    reader: Callable[[], Any]
    writer: Callable[[IO[bytes]], Any]


def _zstd() -> Any:
    with needs("backports.zstd", "formats", "zstd compression"):
        return importlib.import_module(
            "compression.zstd" if sys.version_info >= (3, 14) else "backports.zstd"
        )


def _zstd_reader() -> Any:
    """`zstd --long` may need a window of 2 GiB, which the library refuses unless it is told."""
    window = min(31, max(27, machine.free_memory().bit_length() - 2))
    return _zstd().ZstdDecompressor(options={_zstd().DecompressionParameter.window_log_max: window})


def _lz4(part: str = "frame") -> Any:
    with needs("lz4", "formats", "lz4 compression"):
        return importlib.import_module(f"lz4.{part}")


_CODECS = (
    Codec(".zst", (b"\x28\xb5\x2f\xfd",), _zstd_reader, lambda file: _zstd().ZstdFile(file, "wb")),
    Codec(
        ".lz4",
        (b"\x04\x22\x4d\x18",),
        lambda: _lz4().LZ4FrameDecompressor(),
        lambda file: _lz4().LZ4FrameFile(file, "wb", content_checksum=True),
    ),
    Codec(".gz", (b"\x1f\x8b",), _Inflater, lambda file: gzip.GzipFile("", "wb", 3, file, mtime=0)),
    Codec(
        ".bz2",
        # "BZh9" alone could start a table, so the mark of a block, or of the end, must follow.
        tuple(
            b"BZh%d%s" % (level, mark)
            for level in range(1, 10)
            for mark in (b"1AY&SY", b"\x17rE8P\x90")
        ),
        bz2.BZ2Decompressor,
        lambda file: bz2.BZ2File(file, "wb"),
    ),
    Codec(
        ".xz",
        (b"\xfd7zXZ\x00",),
        lambda: lzma.LZMADecompressor(lzma.FORMAT_XZ, max(2**27, machine.free_memory())),
        lambda file: lzma.LZMAFile(file, "wb", preset=1),  # noqa: SIM115
    ),
)
_READERS: dict[tuple[bytes, ...], Callable[[], Any]] = {
    **{codec.starts: codec.reader for codec in _CODECS},
    (b"\x02\x21\x4c\x18",): _LegacyLz4,
    tuple(bytes([first]) + b"\x2a\x4d\x18" for first in range(0x50, 0x60)): _Skipper,
}
_LONGEST_MARK = 10


def is_compressed(head: bytes) -> bool:
    return any(map(head.startswith, _READERS))


def codec_of_name(path: str | os.PathLike[str]) -> Codec | None:
    """Refuses a name that promises a compression which would not be made."""
    name = os.fspath(path)
    ending = os.path.splitext(name)[1].lower()
    if _NOT_WRITTEN.fullmatch(ending):
        choices = ", ".join(codec.ending for codec in _CODECS)
        raise ValueError(
            f"{name}: {ending} files cannot be written; to compress, use one of {choices}"
        )
    return next((codec for codec in _CODECS if name.lower().endswith(codec.ending)), None)


def plain_name(path: str | os.PathLike[str]) -> str:
    """In lower case, and without the ending of its compression."""
    codec = codec_of_name(path)
    return os.fspath(path).lower().removesuffix(codec.ending if codec else "")


def expanded(read: Callable[[], bytes]) -> Iterator[bytes]:
    """The contents of every stream, in pieces of bounded size. EOFError if one is cut short.

    Python's own readers stop without a word at whatever follows a stream and is not the start of
    another. Here zeros are padding, and anything else must be a sound stream.
    """
    data = read()
    while data:
        while len(data) < _LONGEST_MARK and (more := read()):
            data += more
        stream = next((make() for marks, make in _READERS.items() if data.startswith(marks)), None)
        if stream is None:
            raise FormatError("the compressed data is damaged (something else follows it)")
        while not stream.eof:
            if stream.needs_input and not data and not (data := read()):
                if getattr(stream, "may_end", False):
                    return
                raise EOFError
            try:
                output = stream.decompress(data, _OUTPUT)
            except MemoryError:
                raise
            except Exception as error:  # each library has a kind of its own
                raise FormatError(f"the compressed data is damaged ({error})") from None
            data = b""
            if output:
                yield output
        data = (stream.unused_data or b"").lstrip(b"\0")
        while not data and (more := read()):
            data = more.lstrip(b"\0")
