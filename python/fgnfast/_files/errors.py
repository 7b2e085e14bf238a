"""What goes wrong with a file."""


class FormatError(ValueError):
    """The contents of a file cannot be used. `opened` puts the file's name in front."""


def quoted(text: str, most: int = 40) -> str:
    """A file's own text for a message: escaped, and shortened inside its quotes."""
    return repr(text if len(text) <= most else f"{text[: most - 3]}...")
