"""Checks of scalar arguments. Each returns the value in the form that the core takes."""

from __future__ import annotations

import math
import numbers
import operator
import os
from typing import Any

import numpy as np

from .._types import Seed
from . import machine
from .limits import MAX_FARIMA_ORDER, MAX_TERMS, MAX_TREND, PATH_LIMIT

# In the order of the core's enums.
METHODS = ("paxson", "exact", "causal")
KINDS = ("noise", "path", "price")
APPROXIMATIONS = ("exact", "paxson", "corrected", "truncated")


def whole(value: Any, name: str, minimum: int = 0) -> int:
    """An integer, or a float such as 1e6 that is one."""
    if type(value) is not int:
        if isinstance(value, (float, np.floating)):
            if not float(value).is_integer():
                raise ValueError(f"{name} must be a whole number, got {value}")
            value = int(value)
        try:
            if isinstance(value, (bool, np.bool_)):
                raise TypeError
            value = operator.index(value)
        except TypeError:
            raise TypeError(f"{name} must be a whole number, got {_described(value)}") from None
    if value < minimum:
        raise ValueError(f"{name} must be at least {minimum}, got {value}")
    result: int = value
    return result


def real(value: Any, name: str) -> float:
    """A finite real number."""
    if type(value) is not float:
        if isinstance(value, np.ndarray) and value.ndim == 0:
            value = value[()]
        if not isinstance(value, numbers.Real) or isinstance(value, bool):
            raise TypeError(f"{name} must be a real number, got {_described(value)}")
        try:
            value = float(value)
        except OverflowError:
            value = math.inf
    if not math.isfinite(value):
        raise ValueError(f"{name} must be finite, got {value}")
    result: float = value
    return result


def positive(value: Any, name: str) -> float:
    number = real(value, name)
    if number <= 0:
        raise ValueError(f"{name} must be positive, got {number}")
    return number


def not_negative(value: Any, name: str) -> float:
    number = real(value, name)
    if number < 0:
        raise ValueError(f"{name} must not be negative, got {number}")
    return number


def fraction(value: Any, name: str) -> float:
    if type(value) is float and 0 < value < 1:
        return value
    number = real(value, name)
    if not 0 < number < 1:
        raise ValueError(f"{name} must lie strictly between 0 and 1, got {number}")
    return number


def choice(value: Any, name: str, options: tuple[str, ...]) -> int:
    """The position of a word among the options."""
    if isinstance(value, str) and value in options:
        return options.index(value)
    error = ValueError if isinstance(value, str) else TypeError
    raise error(f"{name} must be one of {', '.join(map(repr, options))}, got {value!r}")


def kind(value: Any) -> int:
    return choice(value, "kind", KINDS)


def model(name: Any, order: Any) -> dict[str, int]:
    """The core's options for a FARIMA model, and none for fGn."""
    is_farima = choice(name, "model", ("fgn", "farima"))
    if not is_farima and type(order) is tuple and order == (0, 0):
        return {}
    ar, ma = pair(order, "order", MAX_FARIMA_ORDER)
    if not is_farima and (ar or ma):
        raise ValueError('order applies only to model "farima"')
    return {"farima": True, "ar_order": ar, "ma_order": ma} if is_farima else {}


def nan_policy(value: Any, takes_gaps: bool = False) -> str:
    if isinstance(value, str) and value == "omit" and not takes_gaps:
        raise ValueError('nan_policy="omit" needs an estimator that takes gaps: use mle or analyze')
    options = ("raise", "propagate", "omit")[: 2 + takes_gaps]
    return options[choice(value, "nan_policy", options)]


def flag(value: Any, name: str) -> bool:
    if not isinstance(value, (bool, np.bool_)):
        raise TypeError(f"{name} must be True or False, got {_described(value)}")
    return bool(value)


def axis(value: Any, dimensions: int) -> int:
    number = whole(value, "axis", -dimensions)
    if number >= dimensions:
        raise ValueError(f"axis must be below {dimensions}, the dimensions of x, got {number}")
    return number


def terms(value: Any) -> int | None:
    if value is None:
        return None
    count = whole(value, "terms")
    if count > MAX_TERMS:
        raise ValueError(f"terms must be at most {MAX_TERMS}, got {count}")
    return count


def trend(value: Any) -> int:
    if (degree := whole(value, "trend")) > MAX_TREND:
        raise ValueError(f"trend must be at most {MAX_TREND}, got {degree}")
    return degree


def workers(value: Any) -> int:
    """A number of threads; -1 is every core, -2 all but one, and so on, as in SciPy."""
    if type(value) is int and 0 < value <= 1024:
        return value
    count = whole(value, "workers", -machine.visible_cores())
    if count == 0:
        raise ValueError("workers must not be 0: give a number of threads, or -1 for every core")
    return max(1, machine.usable_cores() + 1 + count) if count < 0 else min(count, 1024)


def first_path(value: Any, paths: int) -> int:
    first = whole(value, "first")
    if paths > PATH_LIMIT:
        raise ValueError(f"paths is too large: a seed has 2**63 of them, got {paths}")
    if first + paths > PATH_LIMIT:
        raise ValueError(f"first is too large: path numbers must be below 2**63, got {first}")
    return first


def float_type(value: Any) -> type[np.float64] | type[np.float32]:
    if value is np.float64:
        return np.float64
    try:
        dtype = np.dtype(value)
    except TypeError:
        raise TypeError(f"dtype must be float64 or float32, got {value!r}") from None
    if dtype not in (np.float64, np.float32):
        raise TypeError(f"dtype must be float64 or float32, got {dtype}")
    return np.float64 if dtype == np.float64 else np.float32


def key(rng: Seed) -> int:
    """The 64-bit key of the random stream."""
    if isinstance(rng, (int, np.integer)) and 0 <= int(rng) < 2**64:
        return int(rng)
    if rng is None:
        return int.from_bytes(os.urandom(8), "little")
    try:
        generator = np.random.default_rng(rng)
    except (TypeError, ValueError) as error:
        failure = TypeError if isinstance(error, TypeError) else ValueError
        raise failure(f"rng is not a seed or a generator: {error}") from None
    return int(generator.integers(2**64, dtype=np.uint64))


def _described(value: object) -> str:
    return repr(value) if value is None or isinstance(value, str) else type(value).__name__


def pair(value: Any, name: str, most: int) -> tuple[int, int]:
    if np.shape(value) != (2,):
        raise TypeError(f"{name} must be a pair of whole numbers, got {value!r}")
    first, second = (whole(part, name) for part in value)
    if max(first, second) > most:
        raise ValueError(f"{name} must be at most {most} in each part, got {value!r}")
    return first, second
