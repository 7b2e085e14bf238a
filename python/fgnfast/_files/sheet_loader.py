"""A program that loads a workbook's cells within a limit of memory. It imports nothing of ours."""

import contextlib
import io
import pickle
import sys
from typing import Any


def main() -> None:
    sys.path[:], content, wanted, room = pickle.load(sys.stdin.buffer)
    import python_calamine as calamine

    with contextlib.suppress(ImportError, ValueError, OSError):  # not every system has the limit
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_DATA, (room, room))
    book = calamine.CalamineWorkbook.from_filelike(io.BytesIO(content))
    names = book.sheet_names
    if wanted is None:
        tables = [
            own for own in book.sheets_metadata if own.typ == calamine.SheetTypeEnum.WorkSheet
        ]
        visible = [own for own in tables if own.visible == calamine.SheetVisibleEnum.Visible]
        chosen = [own.name for own in visible or tables]
    else:
        chosen = [name for name in names if name.casefold() == wanted.casefold()] or [
            name for number, name in enumerate(names, 1) if wanted.lstrip("0") == str(number)
        ]
    sheets: dict[str, Any] = {}
    for name in chosen:
        sheet = book.get_sheet_by_name(name)
        sheets[name] = (sheet.to_python(skip_empty_area=False), sheet.merged_cell_ranges or [])
    pickle.dump((names, sheets), sys.stdout.buffer)


if __name__ == "__main__":
    main()
