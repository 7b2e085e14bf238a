"""The lines under a table that are no data: notes, sources and totals."""

from __future__ import annotations

import collections
import re
from collections.abc import Sequence

from ..._input.fill_values import CODE
from ..._timeline.choice import FIRST_COLUMNS, words
from .. import cells
from ..table import FileColumn

#: A footer is sought among so many rows at the end.
MOST_ROWS = 100
_TOTAL = words("totals?|sum|summe|gesamt|mean|average|avg|median|^all$|^(source|note)s?:")
_OTHER_SUMMARY = re.compile(r"(max|min)(imum)?|s(t?d|tdev)|count|n", re.IGNORECASE)


def footer_length(
    rows: Sequence[list[str]], columns: Sequence[FileColumn], na: Sequence[str]
) -> int:
    """How many of these last rows are a footer: those after the last of data, if one is a remark."""
    valued = [c for c, own in enumerate(columns[:FIRST_COLUMNS]) if own.kind in ("number", "time")]
    firsts = [next(filter(None, row), "") for row in rows]
    seen, has_remark = collections.Counter(firsts), False

    def is_word(cell: str) -> bool:
        return cells.is_word(cell) and cell not in na and not cells.is_time(cell)

    for count, (row, first) in enumerate(zip(reversed(rows), reversed(firsts), strict=True)):
        own = [row[c] for c in valued if c < len(row)]
        has_values = any(cells.is_number(cell) or cells.is_time(cell) for cell in own)
        strays = sum(map(is_word, [*own, *row[len(columns) :]]))
        # A label that stands several times is that of a group.
        is_label = seen[first] > 1 and 0 not in valued
        is_out_of_place = 0 in valued or not has_values or bool(_TOTAL.search(first.casefold()))
        is_lone_code = len(row) == 1 < len(columns) and bool(CODE.fullmatch(first))
        is_remark = (
            strays > 1 or is_lone_code or (is_word(first) and not is_label and is_out_of_place)
        )
        is_data = is_label or (has_values and not _OTHER_SUMMARY.fullmatch(first))
        if is_data and first and not (is_remark or strays):
            return count * has_remark
        has_remark |= is_remark and bool(valued)
    return 0
