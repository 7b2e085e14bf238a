"""What every result shares."""

from __future__ import annotations

from typing import Any

import numpy as np


class Result:
    """A base for frozen dataclasses whose fields may hold arrays."""

    __dataclass_fields__: dict[str, Any]

    def __eq__(self, other: object) -> bool:
        return type(other) is type(self) and all(
            np.array_equal(getattr(self, name), getattr(other, name))
            for name in self.__dataclass_fields__
        )

    def to_dict(self) -> dict[str, Any]:
        """Return the fields as plain Python values, fit for JSON."""
        fields = self.__dataclass_fields__
        return {name: _plain(getattr(self, name)) for name in fields if fields[name].repr}


def _plain(value: Any) -> Any:
    if isinstance(value, Result):
        return value.to_dict()
    if isinstance(value, tuple):
        return [_plain(item) for item in value]
    return value.tolist() if isinstance(value, (np.ndarray, np.generic)) else value
