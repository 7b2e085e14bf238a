"""What goes wrong with a file."""


class FormatError(ValueError):
    """The contents of a file cannot be used. `opened` puts the file's name in front."""
