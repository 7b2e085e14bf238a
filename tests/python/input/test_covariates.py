"""The times and regressors of `mle`."""

import datetime
import zoneinfo

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

import fgnfast

N = 120
DAYS = pd.date_range("2021-03-01", periods=N)
RAIN = pd.Series(np.random.default_rng(1).standard_normal(N), DAYS, name="rain")
FLOW = 3 * RAIN + fgnfast.fgn(N, 0.6, method="exact", rng=1)
PATH = fgnfast.fbm(N - 1, 0.6, rng=2)
# The clocks of Paris go forward in the middle of these.
HOURS = pd.date_range("2021-03-26", periods=N, freq="h", tz="Europe/Paris")
PARIS = zoneinfo.ZoneInfo("Europe/Paris")


def same(one, other):
    np.testing.assert_allclose(
        [one.hurst, one.std, *one.coefficients],
        [other.hurst, other.std, *other.coefficients],
        rtol=1e-6,
    )
    return True


@pytest.mark.parametrize(
    "times",
    [
        HOURS,
        pd.Series(HOURS),
        list(HOURS),
        [datetime.datetime.fromtimestamp(time.timestamp(), PARIS) for time in HOURS],
        [time.isoformat() for time in HOURS],
        pl.Series(HOURS),
        pa.array(HOURS),
        HOURS - HOURS[0],
        pd.period_range("2021-03-26", periods=N, freq="h"),
        pd.period_range("2021-03-26", periods=N, freq="h").to_series(range(N)),
        list(pd.period_range("2021-03-26", periods=N, freq="h")),
    ],
    ids=range(11),
)
def test_times_are_those_that_have_elapsed(times):
    expected = fgnfast.mle(PATH, kind="path", times=np.arange(N) / 24)
    assert same(fgnfast.mle(PATH, kind="path", times=times), expected)
    assert same(fgnfast.mle(PATH[::-1], kind="path", times=times[::-1]), expected)


def test_times_are_in_the_order_of_the_callers_own_rows():
    x = pd.Series(PATH, DAYS)[::-1]
    assert same(fgnfast.mle(x, kind="path", times=x.index), fgnfast.mle(PATH, kind="path"))


def test_times_with_labels_are_paired_by_them():
    seen = np.random.default_rng(1).random(N) > 0.3
    x = pd.Series(PATH, DAYS)[seen]
    expected = fgnfast.mle(PATH[seen], kind="path", times=np.flatnonzero(seen))
    assert same(fgnfast.mle(x, kind="path", times=DAYS.to_series()[::-1]), expected)
    with pytest.raises(ValueError, match="run opposite ways"):
        fgnfast.mle(x[::-1], kind="path", times=x.index)


def test_a_date_belongs_to_the_period_that_holds_it():
    ends = pd.date_range("2010-01-31", periods=N, freq="ME", tz="Asia/Tokyo")
    rain = RAIN.set_axis(pd.period_range("2010-01", periods=N, freq="M"))[::-1]
    assert same(
        fgnfast.mle(FLOW.set_axis(ends), regressors=rain), fgnfast.mle(FLOW, regressors=RAIN)
    )


def test_values_that_rise_evenly_at_uneven_times_are_no_line():
    times = np.random.default_rng(1).uniform(1, 2, N).cumsum()
    assert 0 < fgnfast.mle(np.arange(N), kind="path", times=times).hurst < 1
    with pytest.raises(ValueError, match="straight line"):
        fgnfast.mle(np.arange(N) / 7, kind="path", times=np.arange(N) / 3)


@pytest.mark.parametrize(
    ("times", "error", "message"),
    [
        (DAYS.where(np.arange(N) != 7), ValueError, "missing date at index 7"),
        ([*HOURS[:-1], DAYS[-1]], TypeError, "all with a zone or all without"),
        (DAYS[1:], ValueError, "one value for each of the 120 points"),
    ],
    ids=range(3),
)
def test_bad_times(times, error, message):
    with pytest.raises(error, match=message):
        fgnfast.mle(PATH, kind="path", times=times)


LONGER = pd.concat([RAIN, pd.Series(1e6, DAYS + pd.Timedelta(days=N))])


@pytest.mark.parametrize("x", [FLOW, FLOW[::-1], FLOW.to_xarray()], ids=range(3))
@pytest.mark.parametrize(
    "rain",
    [
        RAIN,
        RAIN[::-1],
        RAIN.sample(frac=1, random_state=1).to_frame(),
        LONGER,
        RAIN.to_period(),
        RAIN.set_axis(DAYS.as_unit("s")),
        pl.DataFrame({"day": DAYS.date.tolist(), "rain": RAIN.to_numpy()}).reverse(),
    ],
    ids=range(7),
)
def test_regressors_are_paired_by_their_labels(x, rain):
    expected = fgnfast.mle(FLOW.to_numpy(), regressors=RAIN.to_numpy())
    assert expected.coefficients[1] == pytest.approx(3, abs=0.3)
    assert same(fgnfast.mle(x, regressors=rain), expected)


def test_labels_need_not_be_dates_and_an_array_goes_by_position():
    expected = fgnfast.mle(FLOW, regressors=RAIN)
    flow, rain = (one.set_axis([f"plot {k}" for k in range(N)]) for one in (FLOW, RAIN))
    assert same(fgnfast.mle(flow, regressors=rain.sort_values()), expected)
    assert same(fgnfast.mle(FLOW[::-1], regressors=RAIN.to_numpy()[::-1]), expected)
    with pytest.warns(fgnfast.DataWarning, match="paired by position"):
        assert same(fgnfast.mle(FLOW, regressors=RAIN.reset_index(drop=True)), expected)


def test_what_does_not_match_is_named():
    with pytest.raises(ValueError, match=r"no row for 2 of the 120 points.*2021-03-01.*2021-03-02"):
        fgnfast.mle(FLOW, regressors=RAIN.shift(2, "D"))
    with pytest.raises(ValueError, match=r"label 2021-03-05 00:00:00 more than once"):
        fgnfast.mle(FLOW, regressors=pd.concat([RAIN, RAIN[4:5]]))
    with pytest.raises(ValueError, match="not finite at the label 2021-03-04"):
        fgnfast.mle(FLOW, regressors=RAIN.where(DAYS[3] != DAYS))
    gappy = FLOW.where(DAYS[3] != DAYS)
    assert same(
        fgnfast.mle(gappy, regressors=RAIN.drop(DAYS[3]), nan_policy="omit"),
        fgnfast.mle(gappy, regressors=RAIN, nan_policy="omit"),
    )
