"""Spreadsheets: xlsx, xlsb, xls and ods."""

from __future__ import annotations

import datetime
import importlib
import io
import os
import pickle
import re
import subprocess
import sys
import zipfile
from typing import Any

from ..._extras import needs
from ..._input import machine
from ..._wording import option
from .. import cells
from ..errors import FormatError, quoted
from ..options import Dialect
from ..source import Source
from .stored import CellTable, written

_ZIP = b"PK\x03\x04"
STARTS = (_ZIP, b"\xd0\xcf\x11\xe0")
# A real sheet needs less than this for each byte of its file, even if it compresses well.
_BYTES_A_BYTE, _LEAST_BYTES = 2000, 2**28
_ODS_DURATION = re.compile(r"PT(\d{1,7})H(\d\d?)M(\d\d?(?:\.\d+)?)S")


def read_sheet(source: Source, dialect: Dialect) -> CellTable:
    file = source.whole()
    if source.head.startswith(_ZIP):
        _refuse_other_archives(file)
    with needs("python-calamine", "formats", "it is a spreadsheet, which"):
        importlib.import_module("python_calamine")
    wanted = None if dialect.sheet is None else str(dialect.sheet).strip()
    names, sheets = _loaded(file.getvalue(), wanted)
    filled = [name for name, (rows, _) in sheets.items() if _holds_numbers(rows)]
    filled = filled or list(sheets)[:1]
    if len(filled) != 1:
        problem = "several sheets hold data" if filled else f"there is no sheet {wanted!r}"
        choices = ", ".join(f"{number} ({quoted(name)})" for number, name in enumerate(names, 1))
        raise FormatError(f"{problem}: choose with {option('sheet')}, one of {choices}")
    table = CellTable.of_rows(_tidied(*sheets[filled[0]]), dialect)
    table.sheet = filled[0]
    return table


def _loaded(content: bytes, wanted: str | None) -> Any:
    """The library fills a sheet's whole rectangle and aborts if it cannot, so it runs apart."""
    room = min(machine.free_memory() // 2, _LEAST_BYTES + _BYTES_A_BYTE * len(content))
    program = os.path.join(os.path.dirname(__file__), "sheet_loader.py")
    run = subprocess.run(
        [sys.executable, "-I", program],
        input=pickle.dumps((sys.path, content, wanted, room)),
        capture_output=True,
        check=False,
    )
    if run.returncode and re.search(rb"(?i)memory|cell limit", run.stderr):
        raise FormatError(
            "a sheet is too large for the memory, or has a cell far from the others: "
            "delete that, or save the table as CSV"
        )
    if run.returncode:
        reason = (cells.decoded(run.stderr).strip().splitlines() or ["its reader stopped"])[-1]
        raise FormatError(
            f"it is no spreadsheet that can be read ({reason}): save the table as CSV"
        )
    return pickle.loads(run.stdout)


def _refuse_other_archives(file: io.BytesIO) -> None:
    try:
        with zipfile.ZipFile(file) as archive:
            names = archive.namelist()
    except (zipfile.BadZipFile, EOFError, NotImplementedError, ValueError) as error:
        raise FormatError(f"it is a spreadsheet or zip archive that is damaged ({error})") from None
    if not {"xl/workbook.xml", "xl/workbook.bin", "content.xml"} & set(names):
        inside = ", ".join(map(quoted, names[:3])) + (", ..." if len(names) > 3 else "")
        raise FormatError(
            f"it is a zip archive (of {inside}), which is not read: "
            "unpack it, or pipe `unzip -p FILE NAME` to -"
        )


def _holds_numbers(rows: list[list[Any]]) -> bool:
    return any(cells.is_number(written(cell)) for row in rows[:1000] for cell in row)


def _tidied(rows: list[list[Any]], merges: list[Any]) -> list[list[Any]]:
    """Errors such as #N/A come as empty text. A merged cell holds for all its rows, and a label for its columns too."""
    rows = [[_from_text(cell) if isinstance(cell, str) else cell for cell in row] for row in rows]
    for (top, left), (bottom, right) in merges:
        if top >= len(rows) or left >= len(rows[top]):
            continue
        is_label = (
            isinstance(rows[top][left], str) and sum(cell is not None for cell in rows[top]) > 1
        )
        for row in rows[top : bottom + 1]:
            end = min(right + 1, len(row)) if is_label else left + 1
            row[left:end] = [rows[top][left]] * (end - left)
    return rows


def _from_text(cell: str) -> Any:
    if duration := _ODS_DURATION.fullmatch(cell):
        hours, minutes, seconds = map(float, duration.groups())
        return datetime.timedelta(hours=hours, minutes=minutes, seconds=seconds)
    return cell.strip() or None
