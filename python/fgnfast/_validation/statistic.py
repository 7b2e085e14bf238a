"""The core's tests of fit, as results."""

from __future__ import annotations

import dataclasses
import math

import numpy as np

from .._fitting import Fields, statistic
from .._input import checks
from .._input.batch import Batch
from .._results import Estimate, FarimaEstimate
from .._types import Doubles
from .results import FitTest, StationarityTest

#: From `checks.model`: empty for fGn.
Orders = dict[str, int]


def noise_of(series: Batch, kind: str, orders: Orders, parts: int = 1) -> Doubles:
    """A finite copy that is not constant, and long enough for the model in so many parts."""
    options = {"kind": checks.kind(kind), "parts": parts, **orders}
    noise: Doubles = statistic("noise", series, options)["noise"]
    return noise


def fit_and_test(
    noise: Doubles, orders: Orders, *tests: str, hurst: float | None = None
) -> tuple[Estimate, dict[str, FitTest]]:
    """Whittle's estimate, and from the same transform these tests and that of a claimed H."""
    options = {**dict.fromkeys(tests, True), **orders, "hurst": hurst}
    fields = statistic("fit_and_test", Batch(noise, noise), options, _sorted(noise, tests))
    names = tests if hurst is None else (*tests, "hurst")
    return _estimate(fields, orders), {name: _test(fields, name) for name in names}


def fitted_spectrum(noise: Doubles, orders: Orders) -> tuple[Doubles, Doubles]:
    """The periodogram over the fitted variance, and the model's spectrum."""
    fields = statistic("fit_and_test", Batch(noise, noise), {"spectrum": True, **orders})
    power, density = fields["power"], fields["density"]
    return power / np.mean(power / density), density


def independent_normality(noise: Doubles) -> FitTest:
    fields = statistic(
        "independent_normality", Batch(noise, noise), {}, _sorted(noise, ("normality",))
    )
    return _test(fields, "normality")


def stationarity(noise: Doubles, orders: Orders) -> StationarityTest:
    fields = statistic("stationarity", Batch(noise, noise), orders)
    first, second = _estimate({**fields, "n": fields["used"]}, orders)
    test = _test(fields, "stationarity")
    return StationarityTest(test.statistic, test.pvalue, first, second)


def stationarity_if_possible(noise: Doubles, orders: Orders) -> StationarityTest | None:
    """None if a half has no H at all, as when it is constant."""
    try:
        return stationarity(noise, orders)
    except ValueError:
        return None


def unit_of(noise: Doubles) -> float:
    """A power of two near the size of the values: dividing by it keeps their squares in range."""
    return math.ldexp(1, max(-1000, math.frexp(max(noise.max(), -noise.min()))[1] - 1))


def _sorted(noise: Doubles, tests: tuple[str, ...]) -> Doubles | None:
    return np.sort(noise) if "normality" in tests else None  # NumPy's sort is the faster one


def _estimate(fields: Fields, orders: Orders) -> Estimate:
    kind = FarimaEstimate if orders else Estimate
    return kind._of({field.name: fields[field.name] for field in dataclasses.fields(kind)})


def _test(fields: Fields, name: str) -> FitTest:
    return FitTest(fields[f"{name}_statistic"], fields[f"{name}_pvalue"])
