"""Forecasts, filled gaps and bridges."""

from __future__ import annotations

import contextlib
import dataclasses
import functools
import sys
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from .. import _backend, _fitting
from .._estimation.bounds import warn_at_bounds
from .._input import arrays, checks, limits, memory
from .._input.batch import read_one
from .._results import Result
from .._results.batch import import_pandas
from .._timeline.origins import as_times
from .._types import Doubles, Kind, Seed
from .._warnings import FitWarning, warn
from .future import with_future

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_BYTES_A_POINT = 520


@dataclasses.dataclass(frozen=True, eq=False, repr=False)
class Prediction(Result):
    """The law of a series' missing and future values, given the observed ones.

    `std`, `band` and `sample` include the error of an estimated mean. They take H and the variance
    as known, so from fewer than a few hundred points they are somewhat too narrow.

    Attributes
    ----------
    mean, std : ndarray
        At each of the ``len(x) + steps`` points: the value itself and 0 where it was observed.
    hurst, noise_mean, noise_std : float
        The parameters that were used. For a path they are of its steps, and for prices of their
        log returns.
    estimated : tuple of str
        Which of "hurst", "mean" and "std" were not given.
    kind : str
        How the series was read.
    series : ndarray
        What was given, with NaN in its gaps.
    """

    mean: Doubles
    std: Doubles
    hurst: float
    noise_mean: float
    noise_std: float
    estimated: tuple[str, ...]
    kind: Kind
    series: Doubles = dataclasses.field(repr=False)

    def band(self, level: float = 0.95) -> tuple[Doubles, Doubles]:
        """Return the ends of the range that holds each value with this chance."""
        reach = _backend.core.normal_reach(checks.fraction(level, "level"))
        if self.kind != "price":
            return self.mean - reach * self.std, self.mean + reach * self.std
        variance = np.log1p((self.std / self.mean) ** 2)
        median = self.mean * np.exp(-variance / 2)
        return median * np.exp(-reach * np.sqrt(variance)), median * np.exp(
            reach * np.sqrt(variance)
        )

    def to_frame(self, level: float = 0.95) -> Any:
        """Return a pandas DataFrame with a row for each point: `mean`, `std`, `low`, `high`, `observed`.

        Dates and other evenly spaced labels of `x` are carried on into the future. They keep
        their pattern, such as working days, trading hours or months' ends, but future holidays are
        not known.
        """
        pandas, n = import_pandas(), self.series.size
        low, high = self.band(level)
        observed = np.pad(~np.isnan(self.series), (0, self.mean.size - n))
        columns = {"mean": self.mean, "std": self.std, "low": low, "high": high}
        index = with_future(vars(self).get("_index"), n, self.mean.size - n, pandas)
        return pandas.DataFrame({**columns, "observed": observed}, index)

    def sample(self, paths: int | None = None, *, rng: Seed = None, workers: int = 1) -> Doubles:
        """Draw paths that pass through the observed values.

        Parameters
        ----------
        paths, rng, workers
            As in `fgn`. The paths are unrelated to those of `fgn` with the same seed.

        Returns
        -------
        ndarray
            Of the shape of `mean`, or with `paths` rows.
        """
        batch = () if paths is None else (checks.whole(paths, "paths"),)
        workers = checks.workers(workers)
        steps, is_kept = self.mean.size - self.series.size, vars(self).get("_is_kept")
        series = self.series
        if is_kept is not None:
            series = np.full(is_kept.size - steps, np.nan)
            series[is_kept[: series.size]] = self.series
        size = series.size + steps
        result: Any = arrays.output(None, (*batch, size), np.float64, _BYTES_A_POINT * size)
        options = {
            "steps": steps,
            "kind": checks.kind(self.kind),
            "hurst": self.hurst,
            "mean": None if "mean" in self.estimated else self.noise_mean,
            "std": self.noise_std,
        }
        _backend.core.Prediction(series, options).sample(result, checks.key(rng), 0, workers)
        values: Doubles = result if is_kept is None else result[..., is_kept]
        return values

    def plot(self, ax: Axes | None = None, *, paths: int = 3, rng: Seed = 0) -> Axes:
        """Draw the data, the 95% band and a few paths on `ax`, or on a new figure."""
        from .._plots import prediction

        draw = functools.partial(
            prediction.band, self._times_to_draw(), self.series, self.mean, self.band()
        )
        return draw(self.sample(paths, rng=rng), f"Prediction with H = {self.hurst:.2f}", ax)

    def _times_to_draw(self) -> Any:
        """Dates if there are any and pandas is at hand to carry them on, and otherwise positions."""
        index, n = vars(self).get("_index"), self.series.size
        if as_times(index) is not None and (pandas := sys.modules.get("pandas")):
            with contextlib.suppress(ValueError):
                times = as_times(with_future(index, n, self.mean.size - n, pandas))
                if times is not None and times.dtype.kind == "M":
                    return times
        return np.arange(self.mean.size)

    def __repr__(self) -> str:
        values = {"hurst": self.hurst, "mean": self.noise_mean, "std": self.noise_std}
        used = ", ".join(
            f"{name} = {value:.4g} ({'estimated' if name in self.estimated else 'given'})"
            for name, value in values.items()
        )
        lines = [
            f"{np.isnan(self.series).sum():,} missing and {self.mean.size - self.series.size:,} future values, with",
            f"{used}.",
        ]
        if ignored := [name for name in self.estimated if name != "mean"]:
            included = (
                "include the error of the mean, but not"
                if "mean" in self.estimated
                else "do not include"
            )
            lines.append(f"The bands {included} the error of {' or '.join(ignored)}.")
        return "\n".join(lines)


def predict(
    x: ArrayLike,
    steps: int = 0,
    *,
    hurst: float | None = None,
    mean: float | None = None,
    std: float | None = None,
    kind: Kind = "noise",
) -> Prediction:
    """Forecast a series of fGn or fBm, fill its gaps, or carry it on with new parameters.

    Time and memory grow in proportion to ``len(x) + steps``.

    Parameters
    ----------
    x : array_like
        One series, in which NaN or a mask marks a gap. A row that its labels show to be absent
        is a gap too, but has no entry in the result. If its dates run backwards it is turned
        round, with a warning: the result always starts at the oldest value.
    steps : int
        How many points to add at its end.
    hurst, mean, std : float, optional
        Of the noise: for a path its steps, and for prices their log returns. Those that are not
        given are estimated by the exact likelihood; H then needs 16 values. New ones carry the
        series on as if its past had been drawn with them, so the past's level fades slowly.
    kind : {"noise", "path", "price"}
        As in `whittle`. The prediction is of `x` itself, not of its differences.

    Returns
    -------
    Prediction

    See Also
    --------
    mle : Estimates H, with an interval, from a series with gaps.

    References
    ----------
    Foreman-Mackey and others (2017): the recursion that takes linear time.

    de Jong (1989): the smoother that fills gaps.

    Examples
    --------
    A Brownian bridge from 0 to 4:

    >>> import fgnfast, numpy
    >>> x = [0, numpy.nan, numpy.nan, numpy.nan, 4]
    >>> bridge = fgnfast.predict(x, hurst=0.5, mean=0, std=1, kind="path")
    >>> bridge.mean.round(6).tolist(), (bridge.std**2).round(6).tolist()
    ([0.0, 1.0, 2.0, 3.0, 4.0], [0.0, 0.75, 1.0, 0.75, 0.0])
    """
    batch = read_one(x, gaps=True)
    series = arrays.doubles(batch.values, "x").copy()
    steps, code = checks.whole(steps, "steps"), checks.kind(kind)
    if series.size + steps == 0:
        raise ValueError("x is empty and steps is 0, so there is nothing to predict")
    given = {
        "hurst": None if hurst is None else checks.fraction(hurst, "hurst"),
        "mean": None if mean is None else checks.real(mean, "mean"),
        "std": None if std is None else checks.not_negative(std, "std"),
    }
    memory.require(_BYTES_A_POINT * (series.size + steps), "so long a prediction")
    try:
        law = _backend.core.Prediction(series, {"steps": steps, "kind": code, **given}).moments()
    except ValueError as error:
        raise _fitting.explained(_fitting.Refusal.of(error), batch) from None
    batch.warn_of_order("the result starts at the oldest, and to_frame() labels each point")
    centre, spread = law["mean"], law["std"]
    used = (law["hurst"], law["noise_mean"], law["noise_std"])
    if mean is not None and steps > 0:
        _warn_of_overshoot(centre if kind == "noise" else np.diff(centre), steps, *used)
    if kind == "price":
        with np.errstate(over="ignore"):
            centre = np.exp(centre + spread**2 / 2)
            spread = centre * np.sqrt(np.expm1(spread**2))
        if np.isinf(spread).any():
            raise ValueError("the predicted prices overflow: ask for fewer steps")
    observed = np.flatnonzero(~np.isnan(series))
    centre[observed] = series[observed]
    if hurst is None:
        warn_at_bounds(used[0], not limits.MIN_HURST < used[0] < limits.MAX_HURST, kind, batch)
    # These are no fields, so no part of comparisons or to_dict.
    hidden = {"_index": batch.index}
    if batch.timeline and batch.timeline.holes.size:  # absent rows were gaps, but get no entry
        is_kept = hidden["_is_kept"] = np.append(~batch.timeline.spread()[1], np.ones(steps, bool))
        centre, spread, series = centre[is_kept], spread[is_kept], series[is_kept[: series.size]]
    estimated = tuple(name for name, value in given.items() if value is None)
    prediction = Prediction(centre, spread, *used, estimated, kind, series)
    vars(prediction).update(hidden)
    return prediction


def _warn_of_overshoot(noise: Doubles, steps: int, hurst: float, mean: float, std: float) -> None:
    """Rough noise makes up for all of its past's distance from the mean."""
    past, first = noise[:-steps], noise[-steps]
    if hurst < 0.5 and past.size > 1 and abs(first - mean) > 6 * max(std, float(past.std())):
        warn(
            f"The forecast starts at {first:.4g}, far beyond the mean of {mean:.4g}: with H below 0.5 it makes up for "
            f"a past whose mean is {past.mean():.4g}. For a sudden change "
            "of mean, shift the past to the new mean first.",
            FitWarning,
        )
