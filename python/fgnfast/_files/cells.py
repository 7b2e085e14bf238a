"""What one cell of a table says: a number, a time, a word or nothing."""

from __future__ import annotations

import datetime
import decimal as exact
import math
import re
import unicodedata
from collections.abc import Sequence

from .errors import FormatError

_MISSING = re.compile(
    r"|[-.?\u2014\u2013]+|n/?a|[+-]?(nan|inf|infinity)|null|none|nil|missing|nat|<na>|#.*",
    re.IGNORECASE,
)
_NUMBER_LIKE = re.compile(r"[+-]?(?=[.,]?\d)[\d.,' ]*([ed][+-]?\d+)?", re.IGNORECASE | re.ASCII)
_ISO_TIME = re.compile(
    r"(\d{4})-(\d\d)-(\d\d)[T ](\d\d):(\d\d)(?::(\d\d)(?:[.,](\d+))?)?"
    r" ?(Z|UTC|[+-]\d\d(?::?\d\d)?)?",
    re.IGNORECASE | re.ASCII,
)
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


def is_missing(cell: str) -> bool:
    return _MISSING.fullmatch(cell) is not None


def is_number(cell: str) -> bool:
    """Under either decimal mark."""
    cell = plain(cell)
    return _NUMBER_LIKE.fullmatch(cell) is not None and any(
        grammar.fullmatch(cell) for grammar in _GRAMMAR.values()
    )


def is_date(cell: str) -> bool:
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
    by_column = [[plain(cell) for cell in column if is_number(cell)] for column in columns]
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
                "Give the decimal mark: --decimal . or --decimal ,"
            )
    return "."


def number(cell: str, mark: str, grouped: bool) -> float:
    """The value. Unless `grouped`, the other mark is an error and no thousands separator."""
    value = float(_respelt(cell, mark, grouped))
    if not math.isfinite(value):
        raise FormatError(f"{cell!r:.40} is too large for float64")
    return value


def nanoseconds(cell: str, mark: str, grouped: bool) -> int:
    """Plain seconds, or an ISO 8601 time, which is UTC unless it has an offset."""
    match = _ISO_TIME.fullmatch(plain(cell))
    if match:
        value = _iso_nanoseconds(match)
    elif is_date(cell):
        raise FormatError(
            f"{cell!r:.40} is neither seconds nor an ISO 8601 time such as 2024-01-31T12:00:00.25"
        )
    else:
        text = _respelt(cell, mark, grouped)
        in_range = abs(float(text)) < 1e11
        value = (
            round(exact.Decimal(text) * 10**9)
            if in_range and float(text)
            else 0
            if in_range
            else TIME_LIMIT
        )
    if abs(value) >= TIME_LIMIT:
        raise FormatError(
            f"the time {cell!r:.40} is out of range: times must be in seconds, below 9e9"
        )
    return value


def _respelt(cell: str, mark: str, grouped: bool) -> str:
    text = plain(cell)
    if is_missing(text):
        shown = f" ({cell!r:.40})" if cell else ""
        raise FormatError(f"a value is missing{shown}, and dropping it would shift time")
    match = _GRAMMAR[mark].fullmatch(text)
    group = match["group"] if match else None
    if match is None or (group in (".", ",") and not grouped):
        why = f" with the decimal mark {mark!r}; see --decimal" if is_number(text) else ""
        raise FormatError(f"{cell!r:.40} is not a number{why}")
    return (text.replace(group, "") if group else text).replace(mark, ".").lower().replace("d", "e")


def _iso_nanoseconds(match: re.Match[str]) -> int:
    year, month, day, hour, minute, second = (int(part or 0) for part in match.groups()[:6])
    try:
        moment = datetime.datetime(year, month, day, hour, minute, second)
    except ValueError as error:
        raise FormatError(f"{match[0]!r} is not a time: {error}") from None
    seconds = (moment - datetime.datetime(1970, 1, 1)) // datetime.timedelta(seconds=1)
    zone = (match[8] or "Z").replace(":", "")
    if zone[0] in "+-":
        seconds -= int(f"{zone[0]}1") * (3600 * int(zone[1:3]) + 60 * int(zone[3:] or 0))
    return seconds * 10**9 + (int((match[7] or "").ljust(10, "0")[:10]) + 5) // 10
