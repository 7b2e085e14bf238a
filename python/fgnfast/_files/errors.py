"""What goes wrong with a file."""

from .._wording import option


class FormatError(ValueError):
    """The contents of a file cannot be used. `opened` puts the file's name in front."""


def quoted(text: str, most: int = 40) -> str:
    """A file's own text for a message: escaped, and shortened inside its quotes."""
    return repr(text if len(text) <= most else f"{text[: most - 3]}...")


def ambiguous_date(place: str, cell: bytes) -> FormatError:
    return FormatError(
        f"{place}: {quoted(cell.decode(errors='replace'))} is ambiguous: the day or the month may come "
        f"first. Give {option('date_order', 'dmy')} or {option('date_order', 'mdy')}"
    )


def hint_at_wrapped() -> str:
    return f". If it is one series that runs on from line to line, give {option('wrapped', True)}"
