"""Records as people in the field have them, where a wrong reading would pass in silence."""

import calendar

import numpy as np
import pandas as pd
import polars as pl
import pytest
import xarray as xr

import fgnfast
from fgnfast import DataWarning

X = fgnfast.fgn(300, 0.8, method="exact", rng=1)
DAYS = pd.date_range("2011-01-03", periods=300)


def test_a_walk_on_working_days_has_no_weekends():
    walk = np.random.default_rng(1).normal(size=2000).cumsum()
    prices = pd.Series(walk, pd.bdate_range("2011-01-03", periods=2000))
    plain = fgnfast.pooled([walk], kind="path").hurst
    assert fgnfast.pooled(prices, kind="path").hurst == pytest.approx(plain, abs=1e-6)
    for estimator, given in (fgnfast.mle, walk), (fgnfast.pooled, [walk]):
        with pytest.warns(DataWarning, match="count as time that passes"):
            assert estimator(given, kind="path", times=prices.index).hurst < plain - 0.02


def test_a_gauge_that_was_read_daily_and_then_hourly_has_no_nights():
    hours = pd.date_range("2020", periods=25_000, freq="h")
    rows = np.r_[0:24_000:24, 23_977:24_977]
    x = pd.Series(fgnfast.fgn(25_000, 0.8, rng=1), hours).iloc[rows]
    with pytest.warns(DataWarning, match="22,977 rows are absent"):
        fgnfast.mle(x)


@pytest.mark.parametrize("code", [1e20, -9999, 9.969209968386869e36])
def test_fill_values(code, tmp_path):
    x = pd.Series(np.where(np.arange(300) == 50, code, X), DAYS)
    for container in x, pl.Series(x.to_numpy()), xr.DataArray(x):
        with pytest.warns(DataWarning, match="stands once, apart from all other values"):
            fgnfast.whittle(container)
    x.to_csv(tmp_path / "x.csv")
    with pytest.warns(DataWarning, match="give na=") as caught:
        fgnfast.read_series(tmp_path / "x.csv")
    advice = str(caught[0].message).rpartition("na=")[2].strip("'\".")
    assert np.isnan(fgnfast.read_series(tmp_path / "x.csv", na=advice, missing="gap")[50])


def test_the_total_of_an_unfinished_year_is_no_month(tmp_path):
    lines = ["Year" + "".join(f"{name:>7}" for name in [*calendar.month_abbr[1:], "Ann"])]
    for year, months in enumerate(50 + X[:288].reshape(-1, 12), 1990):
        lines.append(str(year) + "".join(f"{value:7.1f}" for value in [*months, months.sum()]))
    lines.append("2014   51.0   48.0   55.0" + " " * 63 + "  154.0")
    (tmp_path / "x.txt").write_text("\n".join(lines))
    assert fgnfast.read_series(tmp_path / "x.txt", details=True).values[-3:].tolist() == [
        51,
        48,
        55,
    ]


def test_nested_columns_of_polars():
    spans = pd.DataFrame({"t": pd.interval_range(DAYS[0], periods=300), "v": X})
    assert fgnfast.mle(pl.from_pandas(spans[::-1])).hurst == fgnfast.mle(X).hurst
    with pytest.raises(TypeError, match="column 'v' of x"):
        fgnfast.mle(pl.DataFrame({"t": DAYS.to_numpy(), "v": [{"a": own} for own in X]}))


def test_the_name_of_a_column_is_not_its_times():
    with pytest.raises(TypeError, match=r"such as table\['t'\]"):
        fgnfast.mle(pd.DataFrame({"t": DAYS, "v": X}), kind="path", times="t")
