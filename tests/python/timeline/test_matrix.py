"""Every way in, by every state of time. What a row must give is worked out from plain arrays."""

import re
import warnings
from typing import NamedTuple

import dask.dataframe as dd
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
import xarray as xr

import fgnfast
import fgnfast.dask
from saving import rows_of, workbook

N = 240
X = fgnfast.fgn(N, 0.8, method="exact", rng=5).round(6)
DAYS = pd.date_range("2011-01-20", periods=N)
SHUFFLED = np.random.default_rng(1).permutation(N)
IS_KEPT = (np.arange(N) % 11 != 5) & (np.arange(N) // 20 != 4)
GAPPY = np.where(IS_KEPT, X, np.nan)
WORKING_DAYS = pd.bdate_range("2011", periods=N + 4).delete([30, 100, 101, 170])
SPRING, AUTUMN = (
    pd.date_range(start, periods=N, freq="h", tz="Europe/Berlin")
    for start in ("2021-03-24", "2021-10-27")
)
DOUBTS = {
    "disordered": "is out of order at",
    "repeated": "repeats each of its times",
    "absent": f"has holes, which are closed up: {N - IS_KEPT.sum()} rows are absent",
    "uneven": "are uneven",
    "turned": "newest",
}


class State(NamedTuple):
    times: pd.Index
    values: np.ndarray
    #: The series and the warning if gaps are not asked for; None if that is an error.
    plain: np.ndarray | None
    doubt: str | None = None
    #: The series if they are, which then needs no warning.
    with_gaps: np.ndarray | None = None


UNEVEN = DAYS[0] + pd.to_timedelta(np.random.default_rng(2).integers(1, 9999, N).cumsum(), "s")
STATES = {
    "clean": State(DAYS, X, X),
    "newest first": State(DAYS[::-1], X[::-1], X),
    "shuffled": State(DAYS[SHUFFLED], X[SHUFFLED], X[SHUFFLED], "disordered"),
    "repeated": State(DAYS.repeat(2), X.repeat(2), X.repeat(2), "repeated"),
    "absent rows": State(DAYS[IS_KEPT], X[IS_KEPT], X[IS_KEPT], "absent", GAPPY),
    "absent, newest first": State(
        DAYS[IS_KEPT][::-1], X[IS_KEPT][::-1], X[IS_KEPT], "absent", GAPPY
    ),
    "nulls": State(DAYS, GAPPY, None, None, GAPPY),
    "uneven": State(UNEVEN, X, X, "uneven"),
    "working days": State(WORKING_DAYS, X, X),
    "months": State(pd.date_range("1990", periods=N, freq="ME"), X, X),
    "absent months": State(
        pd.date_range("1990", periods=N, freq="MS")[IS_KEPT],
        X[IS_KEPT],
        X[IS_KEPT],
        "absent",
        GAPPY,
    ),
    "summer time starts": State(SPRING, X, X),
    "summer time ends": State(AUTUMN, X, X),
    "wall clock in spring": State(SPRING.tz_localize(None), X, X),
    "wall clock in autumn": State(AUTUMN.tz_localize(None), X, X),
}


def in_words(frame, spelling="%d %b %Y %H:%M:%S%z"):
    return frame.assign(when=frame.when.dt.strftime(spelling))


def as_cells(frame):
    """A workbook has no zones."""
    return rows_of(frame if frame.when.dt.tz is None else in_words(frame))


FILES = {
    "text": lambda frame: frame.to_csv(index=False),
    "text, day first": lambda frame: in_words(frame, "%d/%m/%Y %H:%M:%S%z").to_csv(sep=";"),
    "workbook": lambda frame: workbook(as_cells(frame)),
    "Parquet": lambda frame: frame.to_parquet(),
    "Parquet, index": lambda frame: frame.set_index("when").to_parquet(),
    "JSON": lambda frame: frame.to_json(orient="records", date_format="iso"),
    "JSON, keyed": lambda frame: frame.to_json(orient="split", date_format="iso"),
    "JSON Lines": lambda frame: frame.to_json(orient="records", date_format="iso", lines=True),
}
CONTAINERS = {
    "pandas": lambda frame: frame,
    "pandas, index": lambda frame: frame.set_index("when").flow,
    "pandas, text": lambda frame: in_words(frame).set_index("when").flow,
    "pandas, objects": lambda frame: pd.Series(frame.flow.array, frame.when.astype(object)),
    "Polars": pl.from_pandas,
    "Polars, lazy text": lambda frame: pl.from_pandas(in_words(frame)).lazy(),
    "Arrow": pa.Table.from_pandas,
    "Arrow, dictionaries": lambda frame: pa.Table.from_pandas(in_words(frame).astype("category")),
    "xarray": lambda frame: xr.DataArray(frame.flow.array, {"when": pd.Index(frame.when)}),
    "Dask": lambda frame: dd.from_pandas(frame, npartitions=3),
    "Dask, index": lambda frame: dd.from_pandas(frame.set_index("when").flow, 3, sort=False),
    "Dask, text": lambda frame: dd.from_pandas(in_words(frame), npartitions=3),
}


def observed(work):
    """The figures or None for an error about missing values, and the doubts that were raised."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("ignore")
        warnings.simplefilter("always", fgnfast.DataWarning)
        try:
            figures = np.ravel(work()).tolist()
        except ValueError as error:
            if not re.search("missing|NaN", str(error)):
                raise
            figures = None
    said = [str(own.message) for own in caught if "taken for gaps" not in str(own.message)]
    codes = {next((code for code, words in DOUBTS.items() if words in own), own) for own in said}
    return figures, codes - {"turned"}


def slope_and_hurst(x, **options):
    """The slope shows which way time was taken to run."""
    found = fgnfast.mle(x, trend=1, **options)
    return np.append(np.ravel(found.coefficients)[1], found.hurst)


def expected(state, takes_gaps, estimate=slope_and_hurst):
    if takes_gaps and state.with_gaps is not None:
        return pytest.approx(estimate(state.with_gaps, nan_policy="omit").tolist()), set()
    if state.plain is None:
        return None, set()
    return pytest.approx(observed(lambda: estimate(state.plain))[0]), {state.doubt} - {None}


def table_of(state):
    return pd.DataFrame({"when": state.times, "flow": state.values})


each_state = pytest.mark.parametrize("state", STATES.values(), ids=STATES)


@each_state
@pytest.mark.parametrize("way", FILES)
def test_files(read, way, state):
    content = FILES[way](table_of(state))
    for missing, policy in (("error", "raise"), ("gap", "omit")):
        found = observed(
            lambda: slope_and_hurst(read(content, "flow", missing=missing), nan_policy=policy)  # noqa: B023
        )
        assert found == expected(state, missing == "gap")


@each_state
@pytest.mark.parametrize("way", CONTAINERS)
def test_containers(way, state):
    x = CONTAINERS[way](table_of(state))
    assert observed(lambda: slope_and_hurst(x)) == expected(state, False)
    assert observed(lambda: slope_and_hurst(x, nan_policy="omit")) == expected(state, True)


@each_state
@pytest.mark.parametrize("way", ["Dask", "Dask, index", "Dask, text", "xarray", "pandas, text"])
def test_lazy_estimates(way, state):
    x = CONTAINERS[way](table_of(state))
    found = observed(lambda: fgnfast.dask.whittle(x).compute().hurst)
    assert found == expected(state, False, lambda plain: fgnfast.whittle(plain).hurst)


@pytest.mark.parametrize("name", ["newest first", "shuffled", "absent, newest first", "uneven"])
@pytest.mark.parametrize("way", ["text", "text, day first", "workbook", "Parquet", "JSON Lines"])
def test_times_that_are_asked_for_sort_the_rows(read, way, name):
    frame = table_of(STATES[name])
    tidy = frame.sort_values("when")
    days = ((tidy.when - tidy.when.min()) / pd.Timedelta(days=1)).to_numpy()
    right = fgnfast.mle(tidy.flow.to_numpy(), times=days, kind="path")
    reading = read(FILES[way](frame), "flow", times="when", details=True)
    for found in (
        fgnfast.mle(reading.values, times=reading.times, kind="path"),
        fgnfast.mle(frame.flow.to_numpy(), times=frame.when, kind="path"),
        fgnfast.mle(frame.flow.to_numpy(), times=in_words(frame).when.tolist(), kind="path"),
        fgnfast.pooled(frame, times="when", columns="flow", kind="path", drift=True),
    ):
        assert found.hurst == pytest.approx(right.hurst, abs=1e-4)
