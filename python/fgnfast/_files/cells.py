"""What one cell of a table says: a number, a date, a word or nothing."""

from __future__ import annotations

import decimal as exact
import math
import re
import unicodedata
from collections.abc import Callable, Sequence
from typing import TypeVar

from .._timeline.calendar import NO_TIME
from .._timeline.choice import Kind
from .._timeline.spellings import parts_of
from .._wording import option
from .errors import FormatError, quoted
from .options import Dialect

_Value = TypeVar("_Value")

#: Cells that are kept as text are cut to this, since one long cell would set the width of all.
LONGEST = 200
#: The numbers that often stand for "no reading".


_MISSING = re.compile(
    r"|[-.?*\u2014\u2013]+|n[/.]?a\.?|n\.?d\.?|"
    r"no data|undefined|\\n|[+-]?nan|null|none|nil|missing|nat|<na>|#.*",
    re.IGNORECASE,
)
_INFINITE = re.compile(r"[+-]?(inf|infinity|\u221e)", re.IGNORECASE)
_NUMBER_LIKE = re.compile(r"[+-]?(?=[.,]?\d)[\d.,' ]*([ed][+-]?\d+)?", re.IGNORECASE | re.ASCII)
_DATE_LIKE = re.compile(
    r"\d{1,4}([-/.])\d\d?\1\d{1,4}(?!\d).*|-?\d+:\d\d.*|\d{4}-\d\d|\d\d?[-/]\d{4}"
)
_GRAMMAR = {
    mark: re.compile(
        rf"[+-]?(?=[{mark}]?\d)(\d*|[1-9]\d{{0,2}}(?P<group>[{other}' ])"
        rf"\d{{3}}((?P=group)\d{{3}})*)"
        rf"([{mark}]\d*)?([ed][+-]?\d+)?",
        re.IGNORECASE | re.ASCII,
    )
    for mark, other in ((".", ","), (",", "."))
}
_PLAIN_COLUMN = re.compile(r"(?:-?\d+(?:\.\d+)?(?:e[+-]?\d+)?\n)+", re.ASCII)
_ONE_GROUP = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")
_SIGN = r"(?:[A-Z]{0,2}[$\u00a2-\u00a5\u0e3f\u20a0-\u20bf]|USD|EUR|GBP|JPY|CHF|CNY|CAD|AUD|INR)"
_WITH_SIGN = re.compile(
    rf"(\(?)([+-]?)(?:({_SIGN}) ?([-+\d.,' ]+)|([-+\d.,' e]+?) ?({_SIGN}|%))(\)?)"
)
_MEASURE = re.compile(r"[^\w]{0,3}\d[\d.,' ]*\D{0,6}")
_TYPOGRAPHY = str.maketrans(
    {"\u2212": "-", "\u2013": "-", "\u2019": "'", "\ufeff": None, "\u200b": None}
)
#: The largest time, in nanoseconds either side of 1970.
TIME_LIMIT = 9 * 10**18
# Numbers are ASCII in all of these, so the code page matters only for the names of columns.
_WESTERN_PAGES = ("cp1252", "cp1250", "cp1251", "mac_roman", "cp850", "cp1253", "cp1254")
_CODE_PAGES = (*_WESTERN_PAGES, "cp932", "gbk", "big5", "cp949", "koi8_r")


def decoded(text: bytes) -> str:
    """UTF-8 if it is, and otherwise Windows-1252."""
    try:
        return text.decode()
    except UnicodeDecodeError:
        return text.decode(_CODE_PAGES[0], "replace")


def readings(text: bytes) -> list[str]:
    """What the bytes may mean."""
    try:
        return [text.decode()]
    except UnicodeDecodeError:
        return [text.decode(page, "replace") for page in _CODE_PAGES]


def plain(cell: str) -> str:
    """Without typography: wide digits, minus signs and special spaces become ASCII."""
    if cell.isascii():
        return cell
    return unicodedata.normalize("NFKC", cell).translate(_TYPOGRAPHY).strip()


def bare(cell: str) -> tuple[str, str]:
    """The plain cell without its currency or percent sign, and that sign."""
    text = plain(cell).removeprefix("'")  # which keeps a spreadsheet from reading it
    match = None if text[:1].isdigit() and text[-1:].isdigit() else _WITH_SIGN.fullmatch(text)
    if match is None or len(match[1]) != len(match[7]):
        return text, ""
    # Accountants write a loss in brackets.
    return ("-" if match[1] else match[2]) + (match[4] or match[5]), match[3] or match[6]


def kind_of(column: Sequence[str]) -> Kind:
    """That of most cells that are not missing."""
    if _PLAIN_COLUMN.fullmatch("\n".join([*column, ""])):
        return "number"
    present = [cell for cell in column if not is_missing(cell)]
    if 2 * sum(map(is_number, present)) > len(present):
        return "number"
    if 2 * sum(map(is_time, present)) > len(present):
        return "time"
    measures = [cell for cell in present if is_number(cell) or _MEASURE.fullmatch(plain(cell))]
    return "measure" if 4 * len(measures) > len(column) else "text" if present else "empty"


def count_rows(column: Sequence[str]) -> bool:
    """Whether they are an index: whole numbers that rise by one."""
    if len(column) < 5 or not all(re.fullmatch(r"\d{1,18}", cell, re.ASCII) for cell in column):
        return False
    return len({int(cell) - place for place, cell in enumerate(column)}) == 1


def is_time(cell: str) -> bool:
    """A date or a time of day, in any spelling."""
    return is_date(cell) or (bool(parts_of(plain(cell))) and not is_number(cell))


def is_missing(cell: str) -> bool:
    return _MISSING.fullmatch(cell) is not None


def is_number(cell: str) -> bool:
    """Under either decimal mark."""
    cell = bare(cell)[0]
    if _NUMBER_LIKE.fullmatch(cell) is None:
        return _INFINITE.fullmatch(cell) is not None
    return any(grammar.fullmatch(cell) for grammar in _GRAMMAR.values())


def is_date(cell: str) -> bool:
    """In figures, so that it cannot be a name."""
    return _DATE_LIKE.fullmatch(cell) is not None and not is_number(cell)


def is_word(cell: str) -> bool:
    """Whether it could be a column's name, and not a mistyped number."""
    return (
        not is_missing(cell)
        and not re.fullmatch(r"[+-]?[.,]?\d\S*(\s+[+-]?[.,]?\d\S*)*", plain(cell))
        and not is_number(cell)
        and not is_date(cell)
    )


def refuse_word(first: str, place: str, dialect: Dialect) -> None:
    """In a first column of numbers or times, a word starts a total or a note."""
    if is_word(first) and first not in dialect.na and not is_time(first):
        raise FormatError(
            f"{place}: it starts with {quoted(first)}, unlike the rows above. Remove it, or mend it"
        )


def _have_no_thousands(column: Sequence[str]) -> bool:
    return not re.search(r"(?<![.\d])\d{3}(?![.\d])|\.\d+\.", "\n".join(column))


def _decimal_mark(columns: Sequence[Sequence[str]]) -> str:
    """The decimal mark that these numbers use, if they show it beyond doubt."""
    has_commas = any("," in cell for column in columns for cell in column)
    if not has_commas and all(map(_have_no_thousands, columns)):
        return "."
    by_column = [[bare(cell)[0] for cell in column if is_number(cell)] for column in columns]
    numbers = [number for column in by_column for number in column]
    votes = {
        mark: sum(bool(grammar.fullmatch(n)) for n in numbers) for mark, grammar in _GRAMMAR.items()
    }
    if votes["."] != votes[","]:
        return max(votes, key=votes.__getitem__)
    for column in by_column:
        marked = [number for number in column if _ONE_GROUP.fullmatch(number)]
        # Three decimals are usually just decimals, but 1.157 beside 987 may be a thousand.
        has_hundreds = any(re.fullmatch(r"[+-]?\d{3}", number) for number in column)
        doubtful = [
            own for own in marked if "," in own or (has_hundreds and len(own.lstrip("+-")) == 5)
        ]
        if doubtful:
            raise FormatError(
                f"{doubtful[0]!r} is ambiguous: its mark may be decimal or may group thousands. "
                f"Give the decimal mark: {option('decimal', '.')} or {option('decimal', ',')}"
            )
    return "."


def out_of_range(time: str) -> str:
    return f"the time {quoted(time)} is out of range, which is 9e9 seconds; for another unit give {option('time_unit')}"


class Spelling:
    """How some columns write their numbers, from the first cells of each."""

    def __init__(
        self, samples: Sequence[Sequence[str]], dialect: Dialect, place: str = "line"
    ) -> None:
        self._dialect, self._place, self._sign = dialect, place, ""
        samples = [[cell for cell in sample if cell not in dialect.na] for sample in samples]
        self.mark = dialect.decimal or _decimal_mark(samples)
        other = "," if self.mark == "." else "."
        # A stray 1,234 among plain decimals is more likely a fault than a thousand.
        self._is_grouped = dialect.decimal is not None or any(
            cell.count(other) + (self.mark in cell) > 1
            for sample in samples
            for cell in sample
            if is_number(cell)
        )

    def number(self, field: bytes, line: int) -> float:
        return self._converted(self._number, math.nan, field, line)

    def time(self, field: bytes, line: int) -> int:
        """In nanoseconds."""
        return self._converted(self._nanoseconds, NO_TIME, field, line)

    def _converted(
        self, convert: Callable[[str], _Value], missing: _Value, field: bytes, line: int
    ) -> _Value:
        cell = decoded(field)
        if cell in self._dialect.na or is_missing(plain(cell)):
            return missing
        try:
            return convert(cell)
        except FormatError as error:
            hint = f"; if it marks a missing value, give it as {option('na')}"
            raise FormatError(
                f"{self._place} {line}: {error}{hint * str(error).endswith('a number')}"
            ) from None

    def _number(self, cell: str) -> float:
        text, sign = bare(cell)
        if sign and self._sign not in ("", sign):
            raise FormatError(
                f"{quoted(cell)} is in {sign}, but the values above are in {self._sign}"
            )
        self._sign = sign or self._sign
        if _INFINITE.fullmatch(text):
            return -math.inf if text[0] == "-" else math.inf
        if not math.isfinite(value := float(_respelt(cell, self.mark, self._is_grouped))):
            raise FormatError(f"{quoted(cell)} is too large for float64")
        return value

    def _nanoseconds(self, cell: str) -> int:
        text, unit = _respelt(cell, self.mark, self._is_grouped), self._dialect.nanoseconds
        size = abs(float(text)) * unit
        is_near = 0 < size < 2 * TIME_LIMIT
        value = round(exact.Decimal(text) * unit) if is_near else int(min(size, TIME_LIMIT))
        if abs(value) >= TIME_LIMIT:
            raise FormatError(out_of_range(cell))
        return value


def _respelt(cell: str, mark: str, grouped: bool) -> str:
    text = bare(cell)[0]
    match = _GRAMMAR[mark].fullmatch(text)
    group = match["group"] if match else None
    if match is None or (group in (".", ",") and not grouped):
        why = f" with the decimal mark {mark!r}; see {option('decimal')}" if is_number(text) else ""
        raise FormatError(f"{quoted(cell)} is not a number{why}")
    return (text.replace(group, "") if group else text).replace(mark, ".").lower().replace("d", "e")
