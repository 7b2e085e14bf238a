"""A program that loads a workbook's cells within a limit of memory. It imports nothing of ours."""

import contextlib
import io
import pickle
import sys
import zipfile
from typing import Any
from xml.parsers import expat


def ods_merges(content: bytes) -> dict[str, list[Any]]:
    """Each sheet's, in the form that the library gives for other formats."""
    merges: dict[str, list[Any]] = {}
    if not content.startswith(b"PK"):
        return merges
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        text = archive.read("content.xml") if "content.xml" in archive.namelist() else b""
    place = {"row": 0, "next row": 0, "column": 0}

    def enter(tag: str, given: dict[str, str]) -> None:
        def count(name: str) -> int:
            return max(int(given.get(f"table:number-{name}", 1)), 1)

        if tag == "table:table":
            merges[given["table:name"]], place["next row"] = [], 0
        elif tag == "table:table-row":
            place.update(row=place["next row"], column=0)
            place["next row"] += count("rows-repeated")
        elif tag.endswith("table-cell"):
            top, left = place["row"], place["column"]
            end = (top + count("rows-spanned") - 1, left + count("columns-spanned") - 1)
            if end != (top, left):
                merges[next(reversed(merges))].append(((top, left), end))
            place["column"] += count("columns-repeated")

    if b"-spanned" in text:
        parser = expat.ParserCreate()
        parser.StartElementHandler = enter
        parser.Parse(text, True)
    return merges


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
    spans = ods_merges(content)
    sheets: dict[str, Any] = {}
    for name in chosen:
        sheet = book.get_sheet_by_name(name)
        sheets[name] = (
            sheet.to_python(skip_empty_area=False),
            sheet.merged_cell_ranges or spans.get(name, []),
        )
    pickle.dump((names, sheets), sys.stdout.buffer)


if __name__ == "__main__":
    main()
