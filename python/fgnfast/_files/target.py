"""Output files that appear whole or not at all."""

from __future__ import annotations

import contextlib
import errno
import gzip
import os
import shutil
import sys
from collections.abc import Iterator
from typing import IO, cast

from .source import Location


@contextlib.contextmanager
def replacing(path: Location) -> Iterator[IO[bytes]]:
    """Write to a file, compressed if it is named .gz, or to standard output for "-"."""
    name = os.fspath(path)
    with _whole_or_not(name) as stream:
        if not name.lower().endswith(".gz"):
            yield stream
            return
        with gzip.GzipFile("", "wb", 3, stream, mtime=0) as compressed:
            yield cast(IO[bytes], compressed)


@contextlib.contextmanager
def _whole_or_not(name: str) -> Iterator[IO[bytes]]:
    """On any failure the old file stays."""
    if name == "-":
        yield sys.stdout.buffer
        sys.stdout.buffer.flush()
        return
    if not os.path.basename(name):
        raise IsADirectoryError(errno.EISDIR, "A file's name is needed", name or "''")
    exists = os.path.exists(name)
    if (exists and not os.path.isfile(name)) or name.startswith(("/dev/fd/", "/dev/std")):
        with open(name, "ab") as stream:  # a pipe or a device cannot be replaced
            yield stream
        return
    if exists and not os.access(name, os.W_OK):
        raise PermissionError(errno.EACCES, os.strerror(errno.EACCES), name)
    final = os.path.realpath(name)  # a link keeps pointing at the file
    draft = os.path.join(os.path.dirname(final), f".fgnfast-{os.urandom(6).hex()}.part")
    try:
        with open(draft, "xb") as stream:
            yield stream
        if exists:
            shutil.copymode(final, draft)
        os.replace(draft, final)
    except OSError as error:
        if error.errno is None or error.filename not in (None, draft):
            raise
        raise OSError(error.errno, error.strerror, name) from None
    finally:
        with contextlib.suppress(OSError):
            os.unlink(draft)
