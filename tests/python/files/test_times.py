"""A file's times are understood, or it is said that they are not."""

import json

import numpy as np
import pandas as pd
import pytest

import fgnfast
from fgnfast import DataWarning
from fgnfast._files.errors import FormatError
from saving import WAYS

VALUES = np.round(np.random.default_rng(0).normal(500, 900, 900), 2)


def table(times, name="date", way="csv"):
    return WAYS[way](pd.DataFrame({name: times, "x": VALUES[: len(times)]}))


@pytest.mark.parametrize("way", ["csv", "parquet", "records"])
@pytest.mark.parametrize(
    "zone", ["Europe/London", "Europe/Berlin", "Australia/Sydney", "America/New_York"]
)
@pytest.mark.parametrize("step", ["D", "B", "h"])
def test_summer_time_makes_no_gap(read, way, zone, step):
    times = pd.date_range("2021-03-01", periods=900, freq=step, tz=zone)
    np.testing.assert_array_equal(read(table(times, way=way), missing="gap"), VALUES)
    holed = read(table(times.delete(range(300, 310)), way=way), missing="gap", details=True)
    assert np.isnan(holed.values).nonzero()[0].tolist() == list(range(300, 310))


@pytest.mark.parametrize("way", ["csv", "xlsx", "parquet"])
@pytest.mark.parametrize(
    ("step", "spelling"),
    [
        ("MS", "%Y%m"),
        ("D", "%Y%m%d"),
        ("D", "%y%m%d"),
        ("D", "%d%m%Y"),
        ("MS", "%m%d%Y"),
        ("MS", "%Y.%m"),
        ("MS", "%m.%Y"),
        ("h", "%Y%m%d%H"),
        ("10min", "%Y%m%d%H%M"),
    ],
)
def test_dates_in_digits_are_no_numbers(read, way, step, spelling):
    digits = (
        pd.date_range("1970-01-01", periods=400, freq=step)
        .delete(99)
        .strftime(spelling)
        .astype(float if "." in spelling else int)
    )
    found = read(table(digits[::-1], "date", way), "x", missing="gap", details=True)
    np.testing.assert_array_equal(found.values, np.insert(VALUES[398::-1], 99, np.nan))


@pytest.mark.parametrize(
    ("step", "spelling"),
    [
        ("MS", "%b-%y"),
        ("MS", "%m/%Y"),
        ("MS", "%B '%y"),
        ("D", "%Y%m%dT%H%M%SZ"),
        ("W-MON", "%G-W%V"),
        ("D", "%a %b %e %H:%M:%S %Y"),
        ("D", "%a %b %d %H:%M:%S UTC %Y"),
    ],
)
def test_more_spellings_are_turned_round(read, step, spelling):
    times = pd.date_range("1955-01-03", periods=800, freq=step)
    found = read(table(times[::-1].strftime(spelling), "when"), details=True)
    np.testing.assert_array_equal(found.values, VALUES[799::-1])
    np.testing.assert_array_equal(found.times, (times - pd.Timestamp(0)).days)


@pytest.mark.parametrize("way", ["csv", "xlsx", "parquet"])
@pytest.mark.parametrize("parts", [2, 3, 4])
def test_times_in_several_columns_or_beside_a_fixed_date(read, way, parts):
    times = pd.date_range("2020-01-01", periods=100, freq=("MS", "D", "h")[parts - 2]).delete(50)
    apart = {name: getattr(times, name) for name in ("year", "month", "day", "hour")[:parts]}
    for columns in (
        apart,
        {"made": "2025-01-01", "date": times},
        {"when": times.strftime("%Y%m%d%H").astype(int)},
    ):
        frame = pd.DataFrame({**columns, "x": VALUES[:99]})[::-1].reset_index(drop=True)
        found = read(WAYS[way](frame), "x", missing="gap", details=True)
        np.testing.assert_array_equal(found.values, np.insert(VALUES[:99], 50, np.nan))


@pytest.mark.parametrize("orient", ["columns", "index", "split", "series"])
@pytest.mark.parametrize("unit", ["iso", "epoch"])
@pytest.mark.filterwarnings("ignore:.*epoch")
def test_times_that_label_the_rows_of_json(read, orient, unit):
    frame = pd.DataFrame({"x": VALUES[:99]}, pd.date_range("2020-01-01", periods=99))[::-1]
    text = (
        frame.x.to_json(date_format=unit)
        if orient == "series"
        else frame.to_json(orient=orient, date_format=unit)
    )
    np.testing.assert_array_equal(read(text, details=True).values, VALUES[:99])


def test_rows_that_are_there_twice_and_a_total_are_pointed_out(read):
    days = pd.date_range("2020-01-01", periods=100)
    with pytest.warns(DataWarning, match="repeats some times, at lines 62 and 63"):
        read(table(days[:60].append(days[58:])))
    with pytest.warns(DataWarning, match="line 102 has a value, but no time"):
        read(table(days) + b",6000\n")
    read(
        table(
            pd.date_range("2020-10-24", periods=99, freq="h", tz="Europe/Berlin").tz_localize(None)
        )
    )


def test_unnamed_times_since_1970_are_turned_round(read):
    rows = [[1_700_000_000_000 - 60_000 * k, v] for k, v in enumerate(VALUES)]
    np.testing.assert_array_equal(read(json.dumps(rows), 2, details=True).values, VALUES[::-1])


@pytest.mark.parametrize("way", ["csv", "xlsx", "records"])
@pytest.mark.parametrize("count", [100, 900])
def test_one_bad_date_is_named_and_the_others_are_used(read, way, count):
    days = list(pd.date_range("2020-01-01", periods=count).strftime("%F")[::-1])
    days[40] = "2020-02-31"
    with pytest.warns(DataWarning, match=r"4\d: '2020-02-31' is not a time"):
        np.testing.assert_array_equal(
            read(table(days, way=way), details=True).values, VALUES[:count][::-1]
        )
    with pytest.raises(FormatError, match="'2020-02-31' is not a time"):
        read(table(days, way=way), times="date")


def test_times_that_cannot_be_read_are_not_ignored_in_silence(read):
    with pytest.warns(DataWarning, match=r"1 \('Month'\) looks like times, but cannot be read"):
        read(table([f"Mär {2020 - k}" for k in range(50)], "Month"))
    with pytest.warns(DataWarning, match="looks like times"):
        read(table([f"Mär {2020 - k}" for k in range(50)], "Monat"))


AGES = np.cumsum(np.random.default_rng(1).integers(3, 60, 900))


@pytest.mark.parametrize(("name", "key"), [("Age", "Age"), ("years BP", "1"), ("time", "time")])
def test_uneven_times_get_a_warning_and_reach_mle(command, mistake, tmp_path, name, key):
    (file := tmp_path / "x").write_bytes(
        WAYS["csv"](pd.DataFrame({name: AGES, "x": VALUES.cumsum()})[::-1])
    )
    words = ["estimate", file, "--column", "x", "--kind", "path", "--json"]
    assert f"--estimator mle --kind path --times {key}`" in command(*words)[2]
    assert "uneven" not in command(*words, "--missing", "drop")[2]
    assert "are uneven, and this needs even ones" in mistake(*words, "--times", name)
    _, out, err = command(*words, "--times", name, "--estimator", "mle")
    expected = fgnfast.mle(VALUES.cumsum(), kind="path", times=AGES)
    assert (json.loads(out)["hurst"], err) == (pytest.approx(expected.hurst, abs=1e-6), "")
    np.testing.assert_array_equal(fgnfast.read_series(file, times=name, details=True).times, AGES)


def test_times_that_are_asked_for_sort_the_rows_and_show_the_holes(read):
    frame = (
        pd.DataFrame({"k": np.arange(100), "x": VALUES[:100]})
        .drop(50)
        .sample(frac=1, random_state=1)
    )
    found = read(WAYS["csv"](frame), times="k", missing="gap", details=True)
    np.testing.assert_array_equal(
        found.values, np.where(np.arange(100) == 50, np.nan, VALUES[:100])
    )
    with pytest.raises(FormatError, match="lines 2 and 101 have the same time"):
        read(WAYS["csv"](pd.concat([frame, frame[:1]])), times="k")


@pytest.mark.parametrize(
    "times",
    [
        pd.date_range("2020-01-31", periods=300, freq="ME"),
        pd.date_range("2020-01-01", periods=300, freq="SMS"),
        pd.date_range("2020-01-01 09:00", periods=900, freq="bh"),
        np.round(1900 + np.arange(300) / 12, 2),
        np.repeat(np.arange(1950, 1975), 12),
    ],
    ids=range(5),
)
def test_calendars_are_even(read, times):
    assert read(table(times, "time"), "x").size == len(times)  # a warning would be an error
