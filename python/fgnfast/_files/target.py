"""Output files that appear whole or not at all."""

from __future__ import annotations

import contextlib
import errno
import os
import shutil
import sys
from collections.abc import Iterator
from typing import IO

from .source import Location


@contextlib.contextmanager
def replacing(path: Location) -> Iterator[IO[bytes]]:
    """Write to a file, or to standard output for "-". On any failure the old file stays."""
    name = os.fspath(path)
    if name == "-":
        yield sys.stdout.buffer
        sys.stdout.buffer.flush()
        return
    exists = os.path.exists(name)
    if (exists and not os.path.isfile(name)) or name.startswith(("/dev/fd/", "/dev/std")):
        with open(name, "wb") as stream:  # a pipe or a device cannot be replaced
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
