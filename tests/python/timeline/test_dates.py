"""The date parser, against Python's own writing of dates."""

import datetime

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from fgnfast._timeline.origins import parsed
from fgnfast._timeline.timeline import Timeline

DATES = [
    *("%Y-%m-%d", "%Y/%m/%d", "%d.%m.%Y", "%d/%m/%Y", "%m/%d/%Y", "%-m/%-d/%Y", "%d-%b-%Y"),
    *("%d %B %Y", "%b %d, %Y", "%a, %d %b %Y", "%Y %b %d", "%d%b%Y", "%Y-%j"),
]
CLOCKS = [" %H:%M:%S", " %H:%M:%S.%f", " %I:%M:%S %p", " %H:%M:%S%z", " %H:%M:%S UTC"]
starts = st.datetimes(datetime.datetime(1700, 1, 1), datetime.datetime(2150, 1, 1))


def as_dates(labels):
    return parsed(labels).times.astype("M8[s]")


@given(starts, st.sampled_from(DATES), st.sampled_from(CLOCKS), st.integers(-47, 47), st.booleans())
def test_what_strftime_writes_is_read_back(start, date, clock, quarters, is_newest_first):
    zone = datetime.timezone(datetime.timedelta(minutes=15 * quarters * ("%z" in clock)))
    start = start.replace(tzinfo=zone, microsecond=start.microsecond * ("%f" in clock))
    times = [start + datetime.timedelta(seconds=90_007 * k) for k in range(40)]
    times = times[::-1] if is_newest_first else times
    found = parsed([own.strftime(date + clock) for own in times])
    right = [own.astimezone(datetime.timezone.utc).replace(tzinfo=None) for own in times]
    assert found.times.astype("M8[us]").tolist() == right
    assert found.unreadable.size == found.ambiguous.size == 0


@given(starts, st.sampled_from(["%Y%m%d", "%Y%j", "%d%m%Y"]), st.sampled_from([int, float, str]))
def test_dates_in_digits(start, spelling, kind):
    days = np.datetime64(start.date()) + np.arange(400)
    np.testing.assert_array_equal(
        as_dates([kind(own.strftime(spelling)) for own in days.tolist()]), days
    )


@given(st.integers(1950, 2040), st.sampled_from(["%G%V", "%Y%U", "%Y%W", "%G-W%V"]))
def test_weeks_of_any_numbering_have_no_false_gap(year, spelling):
    weeks = pd.date_range(f"{year}-03-01", periods=400, freq="W-WED").strftime(spelling)
    assert not Timeline(as_dates(weeks)).holes.size
    assert Timeline(as_dates(weeks.delete([20, 21, 22]))).absent.tolist() == [3]


@pytest.mark.parametrize("spelling", ["%y%b%d", "%d%b%y", "%d/%m/%y", "%y-%m-%d"])
def test_years_of_two_digits_are_told_from_days(spelling):
    days = pd.date_range("1998-11-01", periods=900)
    np.testing.assert_array_equal(as_dates(days.strftime(spelling).str.upper()), days)


@pytest.mark.parametrize("frequency", ["Y", "Q", "Q-MAR", "M", "W", "W-TUE", "D", "h", "min", "ms"])
def test_periods_in_parquet_start_where_pandas_says(read, frequency):
    periods = pd.period_range("1965-02-03", periods=50, freq=frequency)
    reading = read(pd.DataFrame({"x": np.sin(np.arange(50))}, periods).to_parquet(), details=True)
    days = (periods.to_timestamp() - pd.Timestamp(0)) / pd.Timedelta(days=1)
    np.testing.assert_allclose(reading.times, days, rtol=0, atol=1e-10)


@given(st.lists(st.text("0123456789-/:. TJanWQ+", max_size=22), min_size=1, max_size=12))
def test_any_text_gives_times_or_none(cells):
    found = parsed(cells)
    assert found.times is None or Timeline(found.times).times.shape == (len(cells),)


def test_a_day_that_does_not_exist_is_unreadable():
    days = list(pd.date_range("2023-02-01", periods=60).strftime("%F"))
    days[28] = "2023-02-29"
    assert parsed(days).unreadable.tolist() == [28]


@given(st.sampled_from(["s", "h", "D", "W", "MS", "ME", "QS", "YS"]), st.integers(0, 2**32))
def test_absent_rows_are_found_at_their_places(frequency, seed):
    rng = np.random.default_rng(seed)
    is_kept = np.r_[True, rng.random(198) > 0.1, True]
    times = pd.date_range("1801-06-01", periods=200, freq=frequency).to_numpy()[is_kept]
    timeline = Timeline(times[:: rng.choice([1, -1])])
    np.testing.assert_array_equal(timeline.spread()[1], ~is_kept)
