"""A file's first bytes say which table it holds. A format that is not read is named."""

from __future__ import annotations

import itertools
import struct

from ..._core import CaptureReader
from ..._wording import option
from ..errors import FormatError
from ..options import Dialect
from ..source import Source
from ..table import Table
from . import npy, parquet, records, sheets
from .text import tcpdump
from .text.lines import whole_lines
from .text.table import TextTable

_FROM_MATLAB = "in MATLAB run writematrix(x(:), 'x.csv'), or in Python use scipy.io.loadmat"
_FROM_R = "in R, load it and run write.csv(x, 'x.csv')"
_FROM_FEATHER = "read it with pandas.read_feather, and save it as CSV or Parquet"
_AS_NPY = "and save the series with numpy.save"
_FORMATS: dict[tuple[bytes, ...], tuple[str, str]] = {
    (b"MATLAB 5.0 MAT-file", b"MATLAB 7.3 MAT-file"): ("a MATLAB .mat file", _FROM_MATLAB),
    (b"RDX2\n", b"RDX3\n", b"RDA2\n", b"RDA3\n"): ("an .RData file", _FROM_R),
    (b"X\n\0\0\0",): ("an R .rds file", _FROM_R),
    (b"\x89HDF\r\n",): ("an HDF5 or NetCDF-4 file", f"read it with h5py or xarray, {_AS_NPY}"),
    (b"CDF\x01", b"CDF\x02", b"CDF\x05"): ("a NetCDF file", f"read it with xarray, {_AS_NPY}"),
    (b"ARROW1\0",): ("a Feather file", _FROM_FEATHER),
    (b"SQLite format 3\0",): ("an SQLite database", "export a table with sqlite3 -csv -header"),
    (b"<stata_dta>",): ("a Stata file", "in Stata run export delimited"),
    (b"7z\xbc\xaf", b"Rar!\x1a"): ("an archive", "unpack it first"),
    (b"snoop\0\0\0",): ("a snoop capture", "convert it with editcap -F pcapng IN OUT"),
    (b"%PDF-",): ("a PDF document", "copy its table into a CSV file"),
}


def open_table(
    source: Source, dialect: Dialect, column: object = None, takes_packets: bool = False
) -> Table:
    """`column` is the one that will be asked for, if that is known."""
    head = source.head
    if head.startswith(sheets.STARTS):
        return sheets.read_sheet(source, dialect)
    if dialect.sheet is not None:
        raise FormatError(f"it is no spreadsheet, so {option('sheet')} does not apply")
    if head.startswith(parquet.START):
        return parquet.ParquetTable(source, dialect)
    if head.startswith(npy.START):
        raise FormatError("it is a .npy file, but this needs a table")
    if not CaptureReader.recognises(head):
        _refuse_foreign(head)
        if dialect.separator is None and not dialect.skip and records.is_json(head):
            return records.read_json(source, dialect)
        lines = whole_lines(source)
        first = next(lines, b"")
        if dialect.separator is not None or not tcpdump.is_tcpdump(first[:4096]):
            return TextTable(itertools.chain([first], lines), dialect, column)
        if takes_packets:
            return tcpdump.TcpdumpTable(first, lines, dialect)
    raise FormatError(
        f"it is a packet capture: give {option('bin')}, in seconds, to count its packets"
    )


def _refuse_foreign(head: bytes) -> None:
    for starts, (name, way) in _FORMATS.items():
        if head.startswith(starts):
            raise FormatError(f"it is {name}, which is not read: {way}")
    if head[257:262] == b"ustar":
        raise FormatError("it is a tar archive, which is not read: unpack it first")
    if _is_erf(head):
        raise FormatError(
            "it is an Endace ERF capture, which is not read: convert it with editcap -F nsecpcap IN OUT"
        )


def _is_erf(head: bytes) -> bool:
    """It has no magic number, but its records chain: each has a time, a type and its own length."""
    seconds, at = [], 0
    while at + 16 <= len(head):
        (second,) = struct.unpack_from("<I", head, at + 4)
        kind, _, length = struct.unpack_from(">BBH", head, at + 8)
        if not 1 <= kind & 0x7F <= 48 or length < 16:
            return False
        seconds.append(second)
        at += length
    return len(seconds) > 1 and b"\0" in head and max(seconds) - min(seconds) < 86_400
