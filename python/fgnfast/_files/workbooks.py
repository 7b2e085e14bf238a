"""Spreadsheets and Parquet files, turned into the text of a CSV table."""

from __future__ import annotations

import csv
import datetime
import io
import math
import re
import zipfile
import zlib
from collections.abc import Iterator
from typing import Any

from .._extras import needs
from .._input import memory
from .._wording import option
from . import cells
from .errors import FormatError
from .source import Source

_ZIP, _OLD_EXCEL, _PARQUET = b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"PAR1\x15"
_BYTES_A_CELL = 100
_CELL_PLACE = re.compile(rb'<c r="([A-Z]{1,3})(\d+)"')


def is_workbook(head: bytes) -> bool:
    return head.startswith((_ZIP, _OLD_EXCEL))


def is_parquet(head: bytes) -> bool:
    return head.startswith(_PARQUET)


def sheet_as_text(source: Source, sheet: str | int | None) -> tuple[str, Iterator[bytes]]:
    """The sheet's name, and a line for each of its rows."""
    file = _whole(source)
    if source.head.startswith(_ZIP):
        _check_archive(file)
    with needs("python-calamine", "formats", "it is a spreadsheet, which"):
        import python_calamine
    try:
        file.seek(0)
        book = python_calamine.CalamineWorkbook.from_filelike(file)
        name = _chosen_sheet(book, sheet)
        rows = book.get_sheet_by_name(name).to_python(skip_empty_area=False)
    except python_calamine.CalamineError as error:
        raise FormatError(
            f"it is no spreadsheet that can be read ({error}): save the table as CSV"
        ) from None
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    is_one_column = (
        sum(any(cell != "" for cell in column) for column in zip(*rows, strict=False)) == 1
    )
    has_begun = False
    for row in rows:
        # In a lone column an empty cell is a missing value, where a blank line would be passed over.
        is_blank = all(cell == "" for cell in row)
        if is_blank and not (is_one_column and has_begun):
            text.write("\n")
        else:
            writer.writerow([*[""] * (len(row) - 1), "NA"] if is_blank else map(_as_text, row))
        has_begun |= any(isinstance(cell, (int, float)) for cell in row)
    return name, iter([text.getvalue().encode()])


def parquet_as_text(source: Source) -> Iterator[bytes]:
    """A line of names, and then a line for each row."""
    with needs("pyarrow", "formats", "it is a Parquet file, which"):
        import pyarrow
        from pyarrow import compute, parquet
        from pyarrow import csv as arrow_csv
    try:
        file = parquet.ParquetFile(_whole(source))
        names = [
            field.name
            for field in file.schema_arrow
            if not (
                pyarrow.types.is_nested(field.type)
                or pyarrow.types.is_binary(field.type)
                or (field.name == "__index_level_0__" and pyarrow.types.is_integer(field.type))
            )
        ]
        for number, batch in enumerate(file.iter_batches(2**14, columns=names)):
            columns = [
                compute.replace_substring_regex(
                    column.cast("string").fill_null("NA"), "[\r\n]", " "
                )
                for column in batch.columns
            ]
            text = io.BytesIO()
            arrow_csv.write_csv(
                pyarrow.table(columns, batch.schema.names),
                text,
                arrow_csv.WriteOptions(include_header=number == 0),
            )
            yield text.getvalue()
    except (pyarrow.ArrowException, OSError) as error:
        raise FormatError(f"the Parquet file is damaged ({error})") from None


def _whole(source: Source) -> io.BytesIO:
    file = io.BytesIO()
    for number, piece in enumerate(source.pieces()):
        if number % 16 == 15:
            memory.require(file.tell() + memory.WORTH_CHECKING, "reading on in the file")
        file.write(piece)
    return file


def _check_archive(file: io.BytesIO) -> None:
    """The spreadsheet reader fills the whole rectangle of a sheet, and cannot survive running out of memory."""
    try:
        with zipfile.ZipFile(file) as archive:
            names = archive.namelist()
            if not {"xl/workbook.xml", "xl/workbook.bin", "content.xml"} & set(names):
                inside = ", ".join(f"{name!r:.40}" for name in names[:3]) + (
                    ", ..." if len(names) > 3 else ""
                )
                raise FormatError(
                    f"it is a zip archive (of {inside}), which is not read: "
                    "unpack it, or pipe `unzip -p FILE NAME` to -"
                )
            memory.require(
                4 * sum(entry.file_size for entry in archive.infolist()), "the spreadsheet"
            )
            for name in (name for name in names if name.startswith("xl/worksheets/")):
                places = _CELL_PLACE.findall(archive.read(name))
                width = max(
                    (
                        sum(26**k * (letter - 64) for k, letter in enumerate(letters[::-1]))
                        for letters in {letters for letters, _ in places}
                    ),
                    default=0,
                )
                memory.require(
                    _BYTES_A_CELL * width * int(places[-1][1] if places else 0), "the spreadsheet"
                )
    except (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, RuntimeError) as error:
        raise FormatError(f"it is a spreadsheet or zip archive that is damaged ({error})") from None


def _chosen_sheet(book: Any, sheet: str | int | None) -> str:
    names: list[str] = book.sheet_names
    if sheet is None:
        filled = [name for name in names if _holds_numbers(book.get_sheet_by_name(name))]
        if len(filled) <= 1:
            return (filled or names)[0]
        problem = "several sheets hold data"
    else:
        wanted = str(sheet).strip()
        if matches := [name for name in names if name.casefold() == wanted.casefold()]:
            return matches[0]
        if wanted.isdecimal() and 1 <= int(wanted) <= len(names):
            return names[int(wanted) - 1]
        problem = f"there is no sheet {wanted!r}"
    choices = ", ".join(f"{number} ({name!r})" for number, name in enumerate(names, 1))
    raise FormatError(f"{problem}: choose with {option('sheet')}, one of {choices}")


def _holds_numbers(sheet: Any) -> bool:
    return any(
        isinstance(cell, (int, float)) or cells.is_number(str(cell))
        for row in sheet.to_python(nrows=1000)
        for cell in row
    )


def _as_text(cell: object) -> str:
    if isinstance(cell, float):
        # With an exponent, no point can be taken for a mark of thousands.
        return (
            str(int(cell))
            if cell.is_integer() and abs(cell) < 1e18
            else repr(cell) + "e0" * (math.isfinite(cell) and "e" not in repr(cell))
        )
    if isinstance(cell, (datetime.date, datetime.time)):
        return cell.isoformat()
    return " ".join(str(cell).splitlines())
