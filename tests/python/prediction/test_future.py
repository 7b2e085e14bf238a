"""`Prediction.to_frame` carries the labels on."""

import numpy as np
import pandas as pd
import polars as pl
import pytest
import xarray as xr

import fgnfast

X = fgnfast.fgn(60, 0.7, method="exact", rng=1)


def frame_of(x, steps=10):
    return fgnfast.predict(x, steps, hurst=0.7).to_frame()


def dates(start, rule, **options):
    return pd.date_range(start, periods=71, freq=rule, name="when", **options)


LABELS = {
    "days": dates("2024-01-01", "D"),
    "days into summer time": dates("2024-01-27", "D", tz="Europe/Paris"),
    "hours into summer time": dates("2024-03-28 10:00", "h", tz="Europe/Paris"),
    "working days": dates("2024-01-01", "B"),
    "weeks": dates("2024-01-03", "W-WED"),
    "month ends": dates("2019-01-31", "ME"),
    "last working days": dates("2019-01-31", "BME"),
    "Sunday to Thursday": pd.bdate_range(
        "2024-01-07", periods=71, freq="C", weekmask="Sun Mon Tue Wed Thu"
    ),
    "trading hours": dates("2024-03-18 09:00", "bh").tz_localize("Europe/Paris"),
    "twice a month": dates("2019-01-01", "SMS"),
    "every third day": dates("2024-01-01", "3D"),
    "fortnights": dates("2024-01-03", "2W"),
    "working days as periods": dates("2024-01-01", "B").to_period("D"),
    "every other month": pd.period_range("2019-01", periods=142, freq="M")[::2],
    "days as numbers": dates("2023-12-28", "D").strftime("%Y%m%d").astype(int),
    "months as numbers": dates("2019-01-01", "MS").strftime("%Y%m").astype(int),
    "a model's months": xr.date_range("2019-01-01", periods=71, freq="MS", calendar="noleap"),
    "mid-months": dates("2019-01-01", "MS") + pd.Timedelta(days=14),
    "quarters": dates("2001-01-01", "QS"),
    "years": dates("1950-12-31", "YE"),
    "periods": pd.period_range("2019-01", periods=71, freq="M"),
    "durations": pd.timedelta_range(0, periods=71, freq="250ms"),
    "whole years": pd.Index(np.arange(1800, 2155, 5), name="year"),
    "seconds": pd.Index(np.arange(71) / 4),
}


@pytest.mark.parametrize("name", LABELS)
@pytest.mark.parametrize("lost", [0, 20], ids=["whole", "with a holiday"])
def test_labels_go_on_as_they_would_have(name, lost):
    labels = LABELS[name].delete(lost)
    known = pd.Index(list(labels[:60]), name=labels.name)  # as from a file, with no `freq`
    for index in (known, labels[:60]):
        found = frame_of(pd.Series(X, index)).index
        assert (found.tolist(), found.name) == (labels.tolist(), labels.name)


def test_the_frame_holds_the_prediction():
    x = pd.Series(np.where(np.arange(60) == 5, np.nan, X), LABELS["days"][:60])
    with pytest.warns(fgnfast.DataWarning, match="turned round"):
        prediction = fgnfast.predict(x[::-1], 10)
    frame = prediction.to_frame(0.5)
    assert frame.equals(fgnfast.predict(x, 10).to_frame(0.5))
    np.testing.assert_array_equal(
        frame[["mean", "std", "low", "high"]].T,
        [prediction.mean, prediction.std, *prediction.band(0.5)],
    )
    assert np.flatnonzero(~frame["observed"]).tolist() == [5, *range(60, 70)]


def test_other_containers_and_labels():
    zoned = LABELS["days into summer time"]
    assert (
        frame_of(pl.DataFrame({"when": zoned[:60], "x": X})).index.tolist() == zoned[:70].tolist()
    )
    for index in (LABELS["days"][:60].strftime("%F"), LABELS["days"][:60].date):
        assert frame_of(pd.Series(X, index)).index[-1] == LABELS["days"][69]
    for x in (X, pd.Series(X, [f"trial {k}" for k in range(60)])):
        assert frame_of(x).index.tolist() == list(range(70))


def test_a_time_that_the_clocks_skip_or_repeat_still_has_a_row():
    for end, hours in (("2024-03-30 02:30", [3, 2]), ("2024-10-26 02:30", [2, 2])):
        index = pd.date_range(end=end, periods=60, tz="Europe/Zurich")
        assert frame_of(pd.Series(X, index), 2).index[-2:].hour.tolist() == hours


def test_years_that_fall_are_questioned():
    with pytest.warns(fgnfast.DataWarning, match="fall from 2009 to 1950"):
        fgnfast.predict(pd.Series(X, range(2009, 1949, -1)), 3)


def test_the_picture_has_the_dates():
    drawn = fgnfast.predict(pd.Series(X, LABELS["days"][:60]), 10).plot().lines[-1].get_xdata()
    assert drawn[-1] == LABELS["days"][69]


def test_labels_without_a_step_say_so():
    seconds = np.random.default_rng(1).integers(1, 1000, 60).cumsum()
    with pytest.warns(fgnfast.DataWarning, match="uneven"):
        frame_of(pd.Series(X, pd.to_datetime(seconds, unit="s")))
    with (
        pytest.raises(ValueError, match="last label of x is missing"),
        pytest.warns(fgnfast.DataWarning, match="has a value, but no time"),
    ):
        frame_of(pd.Series(X, LABELS["days"][:59].append(pd.DatetimeIndex([None]))))
