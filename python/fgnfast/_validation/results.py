"""What a test of fit returns."""

from __future__ import annotations

import dataclasses

from .._results import Estimate, Result


@dataclasses.dataclass(frozen=True, eq=False)
class FitTest(Result):
    """The outcome of a test.

    Attributes
    ----------
    statistic : float
        As the test defines it.
    pvalue : float
        The chance of a statistic as extreme if the model is right. Small values reject it.
    """

    statistic: float
    pvalue: float


@dataclasses.dataclass(frozen=True, eq=False)
class StationarityTest(FitTest):
    """A `FitTest` of whether both halves of a series have the same H.

    Attributes
    ----------
    first, second : Estimate
        Of each half.
    """

    first: Estimate
    second: Estimate
