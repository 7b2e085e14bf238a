"""An estimate for each window of a series."""

from __future__ import annotations

import dataclasses
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .. import _backend, _fitting
from .._fitting import Fields, Method, Refusal
from .._input import checks
from .._input.batch import Batch
from .._input.digits import precision_of
from .._types import Integers

ESTIMATORS = ("whittle", "mle", "local_whittle", "dfa")


@dataclasses.dataclass(frozen=True)
class Windows:
    size: int
    step: int
    kind: str
    estimator: str
    bridges_gaps: bool

    @property
    def method(self) -> Method:
        options = {"kind": checks.KINDS.index(self.kind), "gaps": self.bridges_gaps}
        return Method(self.estimator, options)

    def ends(self, n: int) -> Integers:
        return np.arange(self.size - 1, n, self.step)

    def estimate(self, batch: Batch, workers: int) -> Fields:
        """The windows run along the last axis of each field. Unusable ones get NaN."""
        name, options, *_ = method = self.method
        n = batch.values.shape[-1]
        _fitting.require_memory(method, min(n, self.size), batch.values.size, workers)
        rows, _ = _fitting.for_core(batch.values, options)
        run = (workers, True, precision_of(batch.values))
        try:
            return _backend.core.rolling(name, options, rows, run, min(self.size, 2**63), self.step)
        except ValueError as error:
            refusal = Refusal.of(error)
            if refusal.code != "too_short" or n < self.size:
                raise _fitting.explained(refusal, batch) from None
            raise ValueError(f"window must be at least {refusal.needed}, got {self.size}") from None

    def holding(self, is_marked: NDArray[np.bool_]) -> NDArray[np.bool_]:
        """For each window, whether any of its values is marked."""
        counts, ends = np.cumsum(is_marked, axis=-1), self.ends(is_marked.shape[-1])
        starts = ends - self.size + 1
        found: NDArray[np.bool_] = (counts[..., ends] > counts[..., starts]) | is_marked[
            ..., starts
        ]
        return found

    def why_unusable(self, batch: Batch, index: tuple[Any, ...]) -> str:
        """In the words of the estimator, for the window at this index of the fields."""
        first = int(index[-1]) * self.step
        window = batch.values[index[:-1]][first : first + self.size]
        reason = "x cannot be used"
        try:
            _fitting.fit(self.method, Batch(window, window))
        except ValueError as error:
            reason = str(error)
        return (
            f"window {index[-1]} of {batch.name_of(index[:-1])} "
            f"(values {batch.place_of(first)} to {batch.place_of(first + self.size - 1)}): {reason}"
        )
