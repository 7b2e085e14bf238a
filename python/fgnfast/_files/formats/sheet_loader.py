"""A program that loads a workbook's cells within a limit of memory. It imports nothing of ours."""

import contextlib
import datetime
import html
import io
import pickle
import re
import sys
import zipfile
from typing import Any
from xml.parsers import expat

_CELL = re.compile(rb'<c r="([A-Z]+)(\d+)"([^>]*)>(<f[^>]*?(?:/>|>[^<]*</f>))?(?:<v>([^<]*))?')


def part_of(content: bytes, name: str) -> bytes:
    """Of a workbook that is a zip archive. Empty if there is none."""
    with contextlib.suppress(zipfile.BadZipFile, KeyError):
        return zipfile.ZipFile(io.BytesIO(content)).read(name)
    return b""


def mend_xlsx(rows: list[list[Any]], content: bytes, name: str) -> None:
    """The library gives a date before 1900 as its time of day, and nothing for a formula that was
    never calculated. That becomes an ellipsis."""

    def entries(text: bytes, tag: str) -> list[dict[str, str]]:
        found = re.findall(rf"<{tag} ([^>]*)>", text.decode(errors="replace"))
        return [
            {key: html.unescape(own) for key, own in re.findall(r'(\w+)="([^"]*)"', one)}
            for one in found
        ]

    book = part_of(content, "xl/workbook.xml")
    links = entries(part_of(content, "xl/_rels/workbook.xml.rels"), "Relationship")
    ids = [own.get("id") for own in entries(book, "sheet") if own.get("name") == name]
    paths = [own["Target"].split("xl/")[-1] for own in links if own["Id"] in ids]
    text = part_of(content, f"xl/{paths[0]}") if paths else b""
    if b"<f" not in text and not any(datetime.time in map(type, row) for row in rows):
        return
    found = _CELL.findall(text)
    # XlsxWriter gives every formula the value 0, and asks for them all to be calculated.
    are_stale = b'fullCalcOnLoad="1"' in book and all(own[4] == b"0" for own in found if own[3])
    early = {own[0] for own in found if own[4].startswith(b"-")}
    for letters, line, marks, formula, value in found:
        r, c = int(line) - 1, sum((own - 64) * 26**k for k, own in enumerate(letters[::-1])) - 1
        if formula and (are_stale or not (value or b't="str"' in marks)):
            rows += ([] for _ in range(r + 1 - len(rows)))
            rows[r] += [""] * (c + 1 - len(rows[r]))
            rows[r][c] = ...
        elif letters in early and value and isinstance(rows[r][c], datetime.time):
            # Writers that mark their numbers count from 30 December, and openpyxl has that day twice.
            origin = datetime.datetime(1899, 12, 30 if b't="n"' in marks else 31)
            time = origin + datetime.timedelta(seconds=round(86400 * float(value)))
            above = rows[max(0, r - 1440) : r] if float(value) >= 0 else []
            is_again = any(row[c : c + 1] == [time] for row in above)
            rows[r][c] = time + datetime.timedelta(is_again)


def ods_merges(content: bytes) -> dict[str, list[Any]]:
    """Each sheet's, in the form that the library gives for other formats."""
    merges: dict[str, list[Any]] = {}
    text = part_of(content, "content.xml")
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
        kind = calamine.SheetTypeEnum.WorkSheet
        tables = [own for own in book.sheets_metadata if own.typ == kind]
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
        rows = sheet.to_python(skip_empty_area=False)
        mend_xlsx(rows, content, name)
        sheets[name] = rows, sheet.merged_cell_ranges or spans.get(name, [])
    pickle.dump((names, sheets), sys.stdout.buffer)


if __name__ == "__main__":
    main()
