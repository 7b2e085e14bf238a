"""Output files that appear whole or not at all."""

from __future__ import annotations

import contextlib
import errno
import os
import re
import shutil
import signal
import stat
import sys
from collections.abc import Iterator
from typing import IO

from .compression import codec_of_name
from .source import Location

_NEW_FILE = os.O_RDWR | os.O_CREAT | os.O_EXCL | getattr(os, "O_BINARY", 0)


@contextlib.contextmanager
def replacing(path: Location) -> Iterator[IO[bytes]]:
    """Write to a file, compressed as its name says, or to standard output for "-"."""
    codec = codec_of_name(path)
    with (
        _whole_or_not(os.fspath(path)) as file,
        codec.writer(file) if codec else contextlib.nullcontext(file) as stream,
    ):
        yield stream


@contextlib.contextmanager
def _whole_or_not(name: str) -> Iterator[IO[bytes]]:
    """On any failure the old file stays."""
    if name == "-":
        yield sys.stdout.buffer
        sys.stdout.buffer.flush()
        return
    if not os.path.basename(name):
        raise IsADirectoryError(errno.EISDIR, "A file's name is needed", name or "''")
    with _opened_as_it_is(name) or _drafted(name) as stream:
        yield stream


def _opened_as_it_is(name: str) -> IO[bytes] | None:
    """A pipe, a device or a file that some process has open cannot be replaced."""
    place = os.path.abspath(name)
    for _ in range(40):  # link by link: the last one would lead on to the file behind a descriptor
        place = os.path.join(os.path.realpath(os.path.dirname(place)), os.path.basename(place))
        if found := re.fullmatch(r"/(?:dev|proc/(\d+)(?:/task/\d+)?)/fd/(\d+)", place):
            is_own = found[1] in (None, str(os.getpid())) and os.path.exists(place)
            # Our own descriptor shares its position with the shell's.
            return open(os.dup(int(found[2])), "wb") if is_own else open(name, "ab")
        if not os.path.islink(place):
            break
        place = os.path.join(os.path.dirname(place), os.readlink(place))
    return open(name, "ab") if os.path.exists(name) and not os.path.isfile(name) else None


@contextlib.contextmanager
def _drafted(name: str) -> Iterator[IO[bytes]]:
    final = os.path.realpath(name)  # a link keeps pointing at the file
    old = os.stat(name) if os.path.exists(name) else None
    if old and not os.access(name, os.W_OK):
        raise PermissionError(errno.EACCES, os.strerror(errno.EACCES), name)
    folder = os.path.dirname(final)
    draft = os.path.join(folder, f".fgnfast-{os.urandom(6).hex()}.part")
    mode = 0o600 if old else 0o666  # the old file may be private
    try:
        unnamed = _unnamed_file(folder, mode)
        descriptor = unnamed or os.open(draft, _NEW_FILE, mode)
        with open(descriptor, "w+b") as stream:
            yield stream
            stream.flush()
            if old and not _take_over(descriptor, final, old):
                _copy_into(final, stream)
                return
            _sync(descriptor)
            if unnamed:  # only linkat, which a dir_fd selects, follows the link in /proc
                os.link(f"/proc/self/fd/{unnamed}", draft, src_dir_fd=unnamed)
        os.replace(draft, final)
    except OSError as error:
        is_ours = error.filename in (None, draft, final) or error.filename2 == draft
        if error.errno is None or not is_ours:
            raise
        raise OSError(error.errno, error.strerror, name) from None
    finally:
        with contextlib.suppress(OSError):
            os.unlink(draft)


def _sync(descriptor: int) -> None:
    """Or else a power cut could leave the new name on the disk, without the new contents."""
    try:
        os.fsync(descriptor)
    except OSError as error:
        if error.errno not in (errno.EINVAL, errno.ENOTSUP):  # not every disk can
            raise


def _unnamed_file(folder: str, mode: int) -> int | None:
    """A draft with no name is left behind by no signal. Not every system or disk can make one."""
    if hasattr(os, "O_TMPFILE") and os.path.isdir("/proc/self/fd"):
        with contextlib.suppress(OSError):
            return os.open(folder, os.O_TMPFILE | os.O_RDWR, mode)
    return None


def _take_over(descriptor: int, final: str, old: os.stat_result) -> bool:
    """Give the draft the old file's owner, access list and mode. False if that is not allowed."""
    new = os.fstat(descriptor)
    if (new.st_uid, new.st_gid) != (old.st_uid, old.st_gid):
        try:
            os.fchown(descriptor, old.st_uid, old.st_gid)
        except OSError:
            return False
    with contextlib.suppress(OSError, AttributeError):  # not every system or disk has them
        for attribute in os.listxattr(final):
            with contextlib.suppress(OSError):
                os.setxattr(descriptor, attribute, os.getxattr(final, attribute))
    with contextlib.suppress(OSError, AttributeError):
        os.fchmod(descriptor, stat.S_IMODE(old.st_mode))
    return True


def _copy_into(final: str, draft: IO[bytes]) -> None:
    """Someone else's file keeps its owner only if it is overwritten where it is."""
    size = draft.seek(0, os.SEEK_END)
    draft.seek(0)
    mask = signal.pthread_sigmask(signal.SIG_BLOCK, signal.valid_signals())
    try:
        with open(os.open(final, os.O_WRONLY), "wb") as file:
            old_size = os.fstat(file.fileno()).st_size
            try:  # a full disk must show before the old contents are touched
                if size > old_size and hasattr(os, "posix_fallocate"):
                    os.posix_fallocate(file.fileno(), old_size, size - old_size)
            except OSError:
                file.truncate(old_size)
                raise
            shutil.copyfileobj(draft, file)
            file.truncate()
            _sync(file.fileno())
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, mask)
