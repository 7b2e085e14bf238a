"""Compressed files: known by their first bytes when read, and by their names when written."""

from __future__ import annotations

import bz2
import dataclasses
import gzip
import importlib
import lzma
import os
import sys
import zlib
from collections.abc import Callable, Iterator
from typing import IO, Any

from .._extras import needs
from .._input import machine
from .errors import FormatError

_OUTPUT = 2**20
_NOT_WRITTEN = (
    ".zstd",
    ".lz",
    ".lzma",
    ".lzo",
    ".br",
    ".sz",
    ".z",
    ".zip",
    ".npz",
    ".7z",
    ".rar",
    ".tar",
    ".tgz",
)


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


def _lz4() -> Any:
    with needs("lz4", "formats", "lz4 compression"):
        return importlib.import_module("lz4.frame")


_CODECS = (
    Codec(
        ".zst",
        (b"\x28\xb5\x2f\xfd", b"\x50\x2a\x4d\x18"),
        lambda: _zstd().ZstdDecompressor(),
        lambda file: _zstd().ZstdFile(file, "wb"),
    ),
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


def codec_of_content(head: bytes) -> Codec | None:
    return next((codec for codec in _CODECS if head.startswith(codec.starts)), None)


def codec_of_name(path: str | os.PathLike[str]) -> Codec | None:
    """Refuses a name that promises a compression which would not be made."""
    name = os.fspath(path)
    ending = os.path.splitext(name)[1].lower()
    if ending in _NOT_WRITTEN:
        choices = ", ".join(codec.ending for codec in _CODECS)
        raise ValueError(
            f"{name}: {ending} files cannot be written; to compress, use one of {choices}"
        )
    return next((codec for codec in _CODECS if name.lower().endswith(codec.ending)), None)


def plain_name(path: str | os.PathLike[str]) -> str:
    """In lower case, and without the ending of its compression."""
    codec = codec_of_name(path)
    return os.fspath(path).lower().removesuffix(codec.ending if codec else "")


def expanded(codec: Codec, read: Callable[[], bytes]) -> Iterator[bytes]:
    """The contents of every stream, in pieces of bounded size. EOFError if one is cut short.

    Python's own readers stop without a word at whatever follows a stream and is not the start of
    another. Here zeros are padding, and anything else must be a sound stream.
    """
    data = read()
    while data:
        stream = codec.reader()
        while not stream.eof:
            if stream.needs_input and not data and not (data := read()):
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
