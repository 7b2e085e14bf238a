"""What an estimator returns."""

from __future__ import annotations

import dataclasses
import math
from collections.abc import Hashable, Iterable
from typing import Any, TypeVar

import numpy as np

from .. import _backend
from .._input import checks
from .._input.batch import BatchAxes
from .._types import Doubles, PerSeries
from .base import filled, plain
from .batch import BatchResult, visible

_Same = TypeVar("_Same", bound="Estimate")


@dataclasses.dataclass(frozen=True, eq=False, repr=False)
class Estimate(BatchResult):
    """An estimate of H. For a batch, every field but `n` is an array of the batch's shape.

    A batch prints as a table. ``estimate[i]`` or ``estimate["label"]`` is the estimate of one
    series, a list or a slice picks several, and a loop gives each in turn.

    Attributes
    ----------
    hurst : float
        The estimate.
    stderr : float
        Its standard error, if the model is right.
    std : float
        The standard deviation of the process. At high H it exceeds the sample's own, which
        misses the slow drift of the mean.
    n : int
        Points of noise used: one fewer than were given for a path or prices.
    at_bound : bool
        Whether the search ended at a bound (H of 0.001 or 0.999). The model then does not fit,
        or the series is too short for an H so near the bound.
    fit_pvalue : float or None
        From `whittle`: the chance that the model's own series fit its spectrum as badly. If it is
        small, trust neither `hurst` nor `stderr`, and call `analyze`.
    """

    hurst: PerSeries
    stderr: PerSeries
    std: PerSeries
    n: int
    at_bound: PerSeries
    fit_pvalue: PerSeries = dataclasses.field(default=None, kw_only=True)

    @classmethod
    def _of(cls: type[_Same], fields: dict[str, Any], axes: BatchAxes = ()) -> _Same:
        """From the core's record, whose names are those of the fields."""
        fields.setdefault("fit_pvalue", None)
        if axes:
            fields["_axes"] = axes
        return filled(cls, fields)

    def confidence_interval(self, level: float = 0.95) -> tuple[PerSeries, PerSeries]:
        """Return the ends of a confidence interval for H, kept within 0 and 1.

        Parameters
        ----------
        level : float
            Strictly between 0 and 1.
        """
        level, profile = checks.fraction(level, "level"), getattr(self, "_profile_intervals", None)
        return interval_of(self.hurst, self.stderr, profile, level)

    def _shape(self) -> tuple[int, ...]:
        return np.shape(self.hurst)

    def _columns(self, level: float) -> dict[str, Any]:
        """Each field that is a number for a series. One that is a list gives ar1, ar2 and so on."""
        low, high = self.confidence_interval(level)
        columns = {"hurst": self.hurst, "stderr": self.stderr, "low": low, "high": high}
        for name, field in self.__dataclass_fields__.items():
            value = getattr(self, name)
            if not field.repr or value is None or name in (*self._SHARED, *self._NESTED):
                continue
            if np.ndim(value) <= self.ndim:
                columns[name] = value
            elif (suffixes := self._suffixes(name)) is not None:
                columns |= {f"{name}{own}": value[..., k] for k, own in enumerate(suffixes)}
        return columns

    def _suffixes(self, name: str) -> Iterable[object] | None:
        """For the entries of a field that is a list; None leaves it out of `to_frame`."""
        return range(1, getattr(self, name).shape[-1] + 1)

    def _cells(self) -> dict[str, str]:
        note = "not usable" if math.isnan(self.hurst) else "at a bound" if self.at_bound else ""
        n = "" if math.isnan(self.hurst) else f"{self.n:,}"
        cells = {**self._interval_cells(), "std": f"{self.std:.4g}", "n": n}
        if self.fit_pvalue is not None:
            cells["Fit p"] = f"{self.fit_pvalue:.2g}"
        return {**cells, **self._own_cells(), "Note": note}

    def _interval_cells(self) -> dict[str, str]:
        low, high = self.confidence_interval()
        return {"H": f"{self.hurst:.3f}", "95% interval": f"{low:.3f} to {high:.3f}"}

    def _own_cells(self) -> dict[str, str]:
        return {}


def interval_of(
    hurst: Any, stderr: Any, profile: Any, level: float, is_bounded: bool = True
) -> tuple[PerSeries, PerSeries]:
    hurst, stderr = np.broadcast_arrays(hurst, stderr)
    fields = [np.ascontiguousarray(field, np.float64) for field in (hurst, stderr)]
    profile = None if profile is None else np.ascontiguousarray(profile, np.float64)
    low, high = _backend.core.confidence_interval(fields[0], fields[1], profile, level, is_bounded)
    if not hurst.ndim:
        return low.item(), high.item()
    return low.reshape(hurst.shape), high.reshape(hurst.shape)


@dataclasses.dataclass(frozen=True, eq=False, repr=False)
class ProfiledEstimate(Estimate):
    """An estimate whose intervals follow the likelihood, and so need not be symmetric."""

    #: The core's table of nested intervals, from which it finds that of any level.
    _profile_intervals: Doubles = dataclasses.field(repr=False, kw_only=True)

    def to_dict(self) -> dict[str, Any]:
        """Return the fields and the 95% `interval` as plain Python values, fit for JSON."""
        return {**super().to_dict(), "interval": plain(self.confidence_interval())}


@dataclasses.dataclass(frozen=True, eq=False, repr=False)
class MleEstimate(ProfiledEstimate):
    """An `Estimate` by the exact likelihood, whose intervals come from its profile.

    With ``nan_policy="omit"``, `n` is an array for a batch.

    Attributes
    ----------
    error_std : float or None
        The standard deviation of the measurement error, if that was fitted or given.
    error_pvalue : float or None
        The chance of as much evidence for measurement error if there is none; or, if its size was
        given, of as much evidence against that size.
    coefficients : ndarray
        Along the last axis: the level of the noise (for a path, its drift), the trend's powers of
        t = 0, 1, ..., and the regressors.
    coefficient_stderr : ndarray
        Their standard errors, which allow for the dependence and for H being estimated.
    """

    error_std: PerSeries
    error_pvalue: PerSeries
    coefficients: Doubles
    coefficient_stderr: Doubles

    def _suffixes(self, name: str) -> Iterable[object]:
        return (f"_{term}" for term in self._terms())

    def _terms(self) -> Iterable[Hashable]:
        """What each coefficient multiplies."""
        return vars(self).get("_term_names") or range(self.coefficients.shape[-1])

    def _own_cells(self) -> dict[str, str]:
        cells = {} if self.error_std is None else {"Error": f"{self.error_std:.4g}"}
        terms = list(zip(self._terms(), self.coefficients, self.coefficient_stderr, strict=True))
        return cells | {
            f"Per {visible(term)}": f"{value:.4g} +/- {error:.2g}"
            for term, value, error in terms[1:4]
        }


@dataclasses.dataclass(frozen=True, eq=False, repr=False)
class FarimaEstimate(Estimate):
    """An `Estimate` of a FARIMA model. `at_bound` is also set if it ends at a unit root.

    Attributes
    ----------
    d : float
        ``hurst - 0.5``.
    ar, ma : ndarray
        The coefficients, as `farima` takes them, along the last axis.
    ar_stderr, ma_stderr : ndarray
        Their standard errors.
    """

    d: PerSeries
    ar: Doubles
    ma: Doubles
    ar_stderr: Doubles
    ma_stderr: Doubles

    def _own_cells(self) -> dict[str, str]:
        parts = {"ar": self.ar, "ma": self.ma}
        return {f"{name}{k}": f"{c:.3f}" for name in parts for k, c in enumerate(parts[name], 1)}
