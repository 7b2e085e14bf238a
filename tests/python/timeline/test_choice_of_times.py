"""Tables that say when in an unusual way give one answer as a file and as a DataFrame."""

import warnings

import dask.dataframe as dd
import numpy as np
import pandas as pd
import pytest

import fgnfast
import fgnfast.dask

N = 400
X, ROWS = fgnfast.fgn(N, 0.8, method="exact", rng=1).round(6), np.arange(N)
KEPT = np.delete(ROWS, range(100, 130))
D, H, M, Q = (pd.date_range("1990", periods=N, freq=own) for own in ("D", "h", "10min", "QS"))
LOADED = pd.Timestamp("2024") + pd.to_timedelta(np.random.default_rng(1).permutation(N), "s")
TIMES = {
    "a date of loading first": {"loaded": LOADED, "date": D},
    "start and end": {"start": D, "end": D + pd.Timedelta("23h")},
    "a constant date": {"made": D[0], "day": D},
    "MJD": {"MJD": 50_000 + ROWS},
    "ISO durations": {"t": [own.isoformat() for own in pd.to_timedelta(ROWS, "s")]},
    "CAMELS": {"Year": D.year, "Mnth": D.month, "Day": D.day},
    "NDBC": {"YY": M.year, "MM": M.month, "DD": M.day, "hh": M.hour, "mm": M.minute},
    "quarters": {"year": Q.year, "quarter": Q.quarter},
    "a date and an hour": {"Date": H.date, "Hour": H.hour},
}


def as_file(table, tmp_path):
    table.to_csv(tmp_path / "x.csv", index=False)
    reading = fgnfast.read_series(tmp_path / "x.csv", column="v", missing="gap", details=True)
    return fgnfast.mle(reading.values, nan_policy="omit")


def as_frame(table, tmp_path):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", fgnfast.BoundWarning)  # of the columns that count
        return fgnfast.mle(table, axis=0, nan_policy="omit", on_error="nan")["v"]


both_ways = pytest.mark.parametrize("way", [as_file, as_frame])


@both_ways
@pytest.mark.parametrize("name", TIMES)
def test_holes_are_found_from_the_newest_row_on(name, way, tmp_path):
    table = pd.DataFrame({**TIMES[name], "v": X}).iloc[KEPT[::-1]].reset_index(drop=True)
    expected = fgnfast.mle(np.where(np.isin(ROWS, KEPT), X, np.nan), nan_policy="omit")
    assert way(table, tmp_path).hurst == pytest.approx(expected.hurst, abs=1e-6)


@both_ways
def test_dates_that_disagree_are_named(way, tmp_path):
    with pytest.warns(fgnfast.DataWarning, match="'sold' and 'loaded' hold different dates"):
        way(pd.DataFrame({"sold": D, "loaded": LOADED, "v": X}), tmp_path)


@both_ways
def test_a_subtotal_is_named(way, tmp_path):
    table = pd.DataFrame({"date": D.insert(50, pd.NaT), "v": np.insert(X, 50, 2.0)})
    with pytest.warns(fgnfast.DataWarning, match="has a value, but no time"):
        way(table, tmp_path)


@pytest.mark.parametrize("code", [1e20, -9999])
def test_a_fill_value_is_named_in_any_frame(code):
    table = pd.DataFrame({"date": D, "v": np.where(ROWS == 7, code, X)})
    with pytest.warns(fgnfast.DataWarning, match="stands once"):
        fgnfast.whittle(table)
    with pytest.warns(fgnfast.DataWarning, match="stands once"):
        fgnfast.dask.whittle(dd.from_pandas(table, 2)).compute(scheduler="synchronous")
