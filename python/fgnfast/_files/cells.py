"""What one cell of a table says: a number, a date, a word or nothing."""

from __future__ import annotations

import decimal as exact
import math
import re
import unicodedata
from collections.abc import Sequence

from .._wording import option
from . import dates
from .errors import FormatError

_MISSING = re.compile(
    r"|[-.?*\u2014\u2013]+|n[/.]?a\.?|n\.?d\.?|"
    r"no data|undefined|\\n|[+-]?(nan|inf|infinity)|null|none|nil|missing|nat|<na>|#.*",
    re.IGNORECASE,
)
_NUMBER_LIKE = re.compile(r"[+-]?(?=[.,]?\d)[\d.,' ]*([ed][+-]?\d+)?", re.IGNORECASE | re.ASCII)
_DATE_LIKE = re.compile(r"\d{1,4}([-/.])\d\d?\1\d{1,4}(?!\d).*|\d\d?:\d\d.*|\d{4}-\d\d")
_GRAMMAR = {
    mark: re.compile(
        rf"[+-]?(?=[{mark}]?\d)(\d*|[1-9]\d{{0,2}}(?P<group>[{other}' ])"
        rf"\d{{3}}((?P=group)\d{{3}})*)"
        rf"([{mark}]\d*)?([ed][+-]?\d+)?",
        re.IGNORECASE | re.ASCII,
    )
    for mark, other in ((".", ","), (",", "."))
}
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


def plain(cell: str) -> str:
    """Without typography: wide digits, minus signs and special spaces become ASCII."""
    return (
        cell
        if cell.isascii()
        else unicodedata.normalize("NFKC", cell).translate(_TYPOGRAPHY).strip()
    )


def bare(cell: str) -> tuple[str, str]:
    """The plain cell without its currency or percent sign, and that sign."""
    text = plain(cell)
    match = None if text[:1].isdigit() and text[-1:].isdigit() else _WITH_SIGN.fullmatch(text)
    if match is None or len(match[1]) != len(match[7]):
        return text, ""
    # Accountants write a loss in brackets.
    return ("-" if match[1] else match[2]) + (match[4] or match[5]), match[3] or match[6]


def is_measure(cell: str) -> bool:
    """A number, or one with a mark or unit such as <0.5 or 1.2K, which someone may mean."""
    return is_number(cell) or (_MEASURE.fullmatch(plain(cell)) is not None and not is_time(cell))


def is_time(cell: str) -> bool:
    """A date or a time of day, in any spelling."""
    return is_date(cell) or (dates.split(plain(cell)) is not None and not is_number(cell))


def is_missing(cell: str) -> bool:
    return _MISSING.fullmatch(cell) is not None


def is_number(cell: str) -> bool:
    """Under either decimal mark."""
    cell = bare(cell)[0]
    return _NUMBER_LIKE.fullmatch(cell) is not None and any(
        grammar.fullmatch(cell) for grammar in _GRAMMAR.values()
    )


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


def decimal_mark(columns: Sequence[Sequence[str]]) -> str:
    """The decimal mark that these numbers use, if they show it beyond doubt."""
    by_column = [[bare(cell)[0] for cell in column if is_number(cell)] for column in columns]
    numbers = [number for column in by_column for number in column]
    votes = {
        mark: sum(bool(grammar.fullmatch(n)) for n in numbers) for mark, grammar in _GRAMMAR.items()
    }
    if votes["."] != votes[","]:
        return max(votes, key=votes.__getitem__)
    for column in by_column:
        marked = [number for number in column if _ONE_GROUP.fullmatch(number)]
        if any(re.fullmatch(r"[+-]?\d{3}", number) for number in column):
            # Three decimals are usually just decimals, but 1.157 beside 987 may be a thousand.
            doubtful = [
                number for number in marked if "," in number or len(number.lstrip("+-")) == 5
            ]
        else:
            doubtful = [number for number in marked if "," in number]
        if doubtful:
            raise FormatError(
                f"{doubtful[0]!r} is ambiguous: its mark may be decimal or may group thousands. "
                f"Give the decimal mark: {option('decimal', '.')} or {option('decimal', ',')}"
            )
    return "."


def number(cell: str, mark: str, grouped: bool) -> float:
    """The value. Unless `grouped`, the other mark is an error and no thousands separator."""
    value = float(_respelt(cell, mark, grouped))
    if not math.isfinite(value):
        raise FormatError(f"{cell!r:.40} is too large for float64")
    return value


def nanoseconds(cell: str, mark: str, grouped: bool, unit: int) -> int:
    """Of a time that is a number of `unit` nanoseconds."""
    text = _respelt(cell, mark, grouped)
    size = abs(float(text)) * unit
    value = (
        TIME_LIMIT if size > 2 * TIME_LIMIT else round(exact.Decimal(text) * unit) if size else 0
    )
    if abs(value) >= TIME_LIMIT:
        raise FormatError(
            f"the time {cell!r:.40} is out of range, which is 9e9 seconds; for another unit give {option('time_unit')}"
        )
    return value


def _respelt(cell: str, mark: str, grouped: bool) -> str:
    text = bare(cell)[0]
    match = _GRAMMAR[mark].fullmatch(text)
    group = match["group"] if match else None
    if match is None or (group in (".", ",") and not grouped):
        why = f" with the decimal mark {mark!r}; see {option('decimal')}" if is_number(text) else ""
        raise FormatError(f"{cell!r:.40} is not a number{why}")
    return (text.replace(group, "") if group else text).replace(mark, ".").lower().replace("d", "e")
