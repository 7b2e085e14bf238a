"""What every result shares."""

from __future__ import annotations

from typing import Any, TypeVar

import numpy as np

from .._released import upgraded

_Filled = TypeVar("_Filled", bound="Result")


class Result:
    """A base for frozen dataclasses whose fields may hold arrays."""

    __dataclass_fields__: dict[str, Any]

    def __eq__(self, other: object) -> bool:
        return type(other) is type(self) and all(
            _same(getattr(self, name), getattr(other, name))
            for name, field in self.__dataclass_fields__.items()
            if field.compare
        )

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(upgraded(state))

    def to_dict(self) -> dict[str, Any]:
        """Return the fields as plain Python values, fit for JSON. NaN becomes None."""
        fields = self.__dataclass_fields__
        return {name: plain(getattr(self, name)) for name in fields if fields[name].repr}


def _same(one: Any, other: Any) -> bool:
    if isinstance(one, tuple) and isinstance(other, tuple):
        return len(one) == len(other) and all(map(_same, one, other))
    may_be_nan = all(np.asarray(value).dtype.kind == "f" for value in (one, other))
    return np.array_equal(one, other, equal_nan=may_be_nan)


def plain(value: Any) -> Any:
    if isinstance(value, Result):
        return value.to_dict()
    if isinstance(value, (tuple, list)):
        return [plain(item) for item in value]
    if isinstance(value, (np.ndarray, np.generic, float)):
        array = np.asarray(value)
        has_nan = array.dtype.kind == "f" and np.isnan(array).any()
        return (
            np.where(np.isnan(array), np.array(None), array).tolist() if has_nan else array.tolist()
        )
    return value


def filled(kind: type[_Filled], fields: dict[str, Any]) -> _Filled:
    """A frozen dataclass's own __init__ costs a short series a tenth of its time. It keeps `fields`."""
    result = object.__new__(kind)
    object.__setattr__(result, "__dict__", fields)
    return result
