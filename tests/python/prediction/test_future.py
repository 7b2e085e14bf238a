"""`Prediction.to_frame` carries the labels on."""

import numpy as np
import pandas as pd
import polars as pl
import pytest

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


def test_labels_without_a_step_say_so():
    seconds = np.random.default_rng(1).integers(1, 1000, 60).cumsum()
    with pytest.warns(fgnfast.DataWarning, match="unevenly spaced"):
        frame_of(pd.Series(X, pd.to_datetime(seconds, unit="s")))
    with pytest.raises(ValueError, match="last label of x is missing"):
        frame_of(pd.Series(X, LABELS["days"][:59].append(pd.DatetimeIndex([None]))))
