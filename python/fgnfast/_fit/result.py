"""What `fit` returns."""

from __future__ import annotations

import dataclasses
import math
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, Literal

import numpy as np

from .._input import checks
from .._results import BatchResult, filled, plain
from .._results.batch import import_pandas
from .._results.estimate import interval_of
from .._types import PerSeries
from ..models import Model
from . import pictures, report
from .problem import AT_LIMIT, HIGHEST, INTERVALS, LOWEST, STATUS, STDERR, VALUE, Problem

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_FIGURES = ("loglikelihood", "aic", "bic", "n", "misfit_pvalue")
_STATUSES = ("estimated", "given", "not seen", "at a limit")


@dataclasses.dataclass(frozen=True, eq=False, repr=False)
class Fit(BatchResult):
    """A model that was fitted to a series. It prints as a table, after any doubts about it.

    For a batch each figure is an array of its shape, with NaN where a series has no such parameter.
    ``fits[i]`` or ``fits["label"]`` is the fit of one series.

    Attributes
    ----------
    model : Model
        The noise, with every value filled in.
    parameters, stderr : dict
        By name: "level", "trend" (for a unit of time, which is a day for dates), "trend2",
        "cycle1.amplitude", "cycle1.phase", "shift1", a regressor's label or "regressor1"; and then
        such as "powerlaw.beta" or "farima.ar1". A cycle is ``amplitude * cos(2 pi t / period -
        phase)``, with t from the first row. `stderr` is the 95% interval's width over 3.92, and 0
        for a value that was given.
    loglikelihood, aic, bic : float
        The restricted likelihood. It compares noises, stationary or not, but only between fits
        with the same trend, cycles, shifts and regressors.
    n : int
        The values that were used.
    rivals : Fit
        A batch with each model of the list by itself, the best first. The intervals of this fit's
        own coefficients allow for all of them.
    residuals : ndarray
        The standardised one-step error of each row from the oldest on, with NaN in gaps.
    misfit_pvalue : float
        The chance of residuals as far from white noise, if the model is right.
    """

    _records: Any
    _problem: Problem

    def _each(self, figure: Callable[[dict[str, Any]], Any], otherwise: Any = math.nan) -> Any:
        """Of the one series, or an array with an entry for each."""
        if not self.ndim:
            return otherwise if self._records is None else figure(self._records)
        figures = np.empty(self._shape() + np.shape(otherwise), np.asarray(otherwise).dtype)
        for which, record in np.ndenumerate(self._records):
            figures[which] = otherwise if record is None else figure(record)
        return figures

    def _usable(self) -> list[dict[str, Any]]:
        return [own for own in np.asarray(self._records).flat if own is not None]

    def _names(self) -> list[str]:
        return list(dict.fromkeys(name for own in self._usable() for name in own["names"]))

    def _column(self, name: str, column: Any, otherwise: Any = math.nan) -> Any:
        def figure(own: dict[str, Any]) -> Any:
            is_there = name in own["names"]
            return own["rows"][own["names"].index(name), column].tolist() if is_there else otherwise

        return self._each(figure, otherwise)

    @property
    def model(self) -> PerSeries:
        return self._each(lambda own: Model._of(own["model"]), None)

    @property
    def parameters(self) -> dict[str, PerSeries]:
        return {name: self._column(name, VALUE) for name in self._names()}

    @property
    def stderr(self) -> dict[str, PerSeries]:
        return {name: self._column(name, STDERR) for name in self._names()}

    @property
    def loglikelihood(self) -> PerSeries:
        return self._each(lambda own: own["loglikelihood"])

    @property
    def aic(self) -> PerSeries:
        return self._each(lambda own: own["aic"])

    @property
    def bic(self) -> PerSeries:
        return self._each(lambda own: own["bic"])

    @property
    def n(self) -> PerSeries:
        return self._each(lambda own: own["n"], 0)

    @property
    def misfit_pvalue(self) -> PerSeries:
        return self._each(lambda own: own["misfit_pvalue"])

    @property
    def residuals(self) -> PerSeries:
        length = max((own["series"].size for own in self._usable()), default=0)
        unknown = np.full(length, np.nan)
        return self._each(lambda own: self._problem.completed(own)["residuals"].copy(), unknown)

    @property
    def rivals(self) -> PerSeries:
        def of(record: dict[str, Any]) -> Fit:
            shared = {name: record[name] for name in ("series", "errors", "offset", "omitted")}
            rivals = [own | shared for own in record.get("rivals", [record])]
            return filled(Fit, {"_records": np.array(rivals), "_problem": self._problem})

        return self._each(of, None)

    def confidence_interval(self, name: str, level: float = 0.95) -> tuple[PerSeries, PerSeries]:
        """Return the ends of a parameter's interval, which allows for the others being estimated.

        Parameters
        ----------
        name : str
            One of those in `parameters`. A size that the data cannot see has 0 for its lower end.
            If the noise may have no mean, the level's ends are infinite.
        level : float
            Strictly between 0 and 1.
        """
        level, usable = checks.fraction(level, "level"), self._usable()
        if not usable:
            return self.aic, self.aic
        if name not in (names := self._names()):
            raise KeyError(f"the fit has no parameter {name!r}: it has {', '.join(names)}")
        rows = np.array(self._column(name, slice(None), usable[0]["rows"][0] * np.nan))
        ends = interval_of(rows[..., VALUE], 0.0, rows[..., INTERVALS:], level, False)
        low, high = (np.clip(end, rows[..., LOWEST], rows[..., HIGHEST]) for end in ends)
        is_open = (rows[..., STATUS] == AT_LIMIT) & (name == "level")
        low, high = np.where(is_open, -np.inf, low), np.where(is_open, np.inf, high)
        return (low, high) if self.ndim else (float(low), float(high))

    def plot(
        self, kind: Literal["spectrum", "allan", "series"] = "spectrum", ax: Axes | None = None
    ) -> Axes:
        """Draw the terms on the noise's spectrum or Allan deviation, or the fitted curve on the series."""
        checks.choice(kind, "kind", tuple(pictures.KINDS))
        if self.ndim or self._records is None:
            raise ValueError("a picture is of one series that could be fitted, such as fits[0]")
        return pictures.KINDS[kind](self._problem.completed(self._records), self._problem.axis, ax)

    def to_frame(self, level: float = 0.95) -> Any:
        """Return a pandas DataFrame with a row for each parameter, or for each series of a batch.

        `low` and `high` are the ends of the confidence interval of this level.
        """
        if self.ndim:
            return super().to_frame(level)
        names, stderr = self._names(), self.stderr
        rows = [
            (value, stderr[name], *self.confidence_interval(name, level), self._status(name))
            for name, value in self.parameters.items()
        ]
        return import_pandas().DataFrame(rows, names, ["value", "stderr", "low", "high", "status"])

    def _status(self, name: str) -> Any:
        codes = np.nan_to_num(self._column(name, STATUS), nan=-1).astype(int)
        return np.array([*_STATUSES, None])[codes.tolist()]

    def to_dict(self) -> dict[str, Any]:
        """Return the figures as plain Python values, fit for JSON. What is not finite becomes None."""
        names = self._names()
        by_name = {
            "parameters": self.parameters.values(),
            "stderr": self.stderr.values(),
            "intervals": (
                np.where(np.isinf(own), np.nan, own) for own in map(self.confidence_interval, names)
            ),
            "status": map(self._status, names),
        }
        fields = {"model": plain(self._each(lambda own: str(Model._of(own["model"])), None))}
        fields |= {
            key: dict(zip(names, map(plain, own), strict=True)) for key, own in by_name.items()
        }
        fields |= {name: plain(getattr(self, name)) for name in _FIGURES}
        fields["notes"] = plain(self._each(lambda own: report.notes(own, self._problem), None))
        fields["rivals"] = plain(self._each(report.rivals, None))
        return fields

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Fit) and self.to_dict() == other.to_dict()

    def _shape(self) -> tuple[int, ...]:
        return getattr(self._records, "shape", ())

    def _columns(self, level: float) -> dict[str, Any]:
        columns: dict[str, Any] = {}
        stderr = self.stderr
        for name, value in self.parameters.items():
            low, high = self.confidence_interval(name, level)
            own = {"": value, "_stderr": stderr[name], "_low": low, "_high": high}
            columns |= {name + suffix: figures for suffix, figures in own.items()}
        models = self._each(lambda own: str(Model._of(own["model"])), None)
        return {"model": models, **{name: getattr(self, name) for name in _FIGURES}} | columns

    def _cells(self) -> dict[str, str]:
        return report.cells(self._records, self._problem)

    def _repr_of_one(self) -> str:
        if self._records is None:
            return 'The series could not be fitted: on_error="raise" says why.'
        return report.text(self._records, self._problem)
