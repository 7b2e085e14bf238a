"""Type aliases."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray

Doubles: TypeAlias = NDArray[np.float64]
Integers: TypeAlias = NDArray[np.int64]
Floats: TypeAlias = NDArray[np.floating[Any]]

#: A Python scalar for one series, and an array of the batch's shape for several.
PerSeries: TypeAlias = Any

#: A model as the core takes it: the name of each term, and the values that are given.
Terms: TypeAlias = list[tuple[str, dict[str, list[float]]]]

Method: TypeAlias = Literal["paxson", "exact", "causal"]
Approximation: TypeAlias = Literal["exact", "paxson", "corrected", "truncated"]
Model: TypeAlias = Literal["fgn", "farima"]
Point: TypeAlias = Literal["max", "mean", "median"]
Kind: TypeAlias = Literal["noise", "path", "price"]
NanPolicy: TypeAlias = Literal["raise", "propagate"]
GapPolicy: TypeAlias = Literal["raise", "propagate", "omit"]
OnError: TypeAlias = Literal["raise", "nan"] | None

if TYPE_CHECKING:
    Seed: TypeAlias = (
        int
        | np.integer[Any]
        | Sequence[int]
        | NDArray[np.integer[Any]]
        | np.random.SeedSequence
        | np.random.BitGenerator
        | np.random.Generator
        | None
    )
else:
    Seed = Any  # naming numpy.random would import it
