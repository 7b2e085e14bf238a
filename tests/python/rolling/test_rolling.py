import functools
import io
import pickle
import tracemalloc

import numpy as np
import pandas as pd
import pytest

import fgnfast
from fgnfast import reference

pytestmark = pytest.mark.filterwarnings("ignore::fgnfast.BoundWarning")
NOISE = fgnfast.fgn(400, 0.6, method="exact", rng=1)
DAYS = pd.date_range("2020-01-01", periods=400)


@pytest.mark.parametrize("kind", ["noise", "path", "price"])
@pytest.mark.parametrize("estimator", ["whittle", "mle", "local_whittle", "dfa"])
def test_each_window_equals_the_estimator_whatever_lies_outside_it(estimator, kind):
    x = {"noise": NOISE.copy(), "path": NOISE.cumsum(), "price": np.exp(NOISE.cumsum() / 50)}[kind]
    x[70], x[150], x[230:300] = np.nan, 1e12, x[229]
    found = fgnfast.rolling(x, 60, step=3, kind=kind, estimator=estimator)
    expected = reference.rolling(
        x, 60, step=3, estimator=functools.partial(getattr(fgnfast, estimator), kind=kind)
    )
    np.testing.assert_allclose(found.hurst, expected, atol=1e-6)
    assert np.isnan(found.hurst[found.ends == 71])
    assert np.isnan(found.hurst[found.ends == 296])
    alone = getattr(fgnfast, estimator)(x[:60], kind=kind).confidence_interval()
    assert [end[0] for end in found.confidence_interval()] == pytest.approx(alone, abs=1e-6)


def test_frames_join_without_a_shift():
    table = pd.DataFrame({"a": NOISE, "b": NOISE[::-1]}, DAYS)
    found = fgnfast.rolling(table, 100)
    expected = (
        table.rolling(100).apply(lambda window: fgnfast.whittle(window).hurst, raw=True).dropna()
    )
    pd.testing.assert_frame_equal(
        found.to_frame().xs("hurst", axis=1, level=1), expected, check_freq=False
    )
    pd.testing.assert_frame_equal(
        found["b"].to_frame(), fgnfast.rolling(table["b"], 100).to_frame()
    )
    assert fgnfast.rolling(NOISE, 100, step=150).to_frame().index.tolist() == [99, 249, 399]
    assert pickle.loads(pickle.dumps(found)) == found


def test_windows_are_not_all_copied():
    x = fgnfast.fbm(20_000, 0.6, rng=1)
    tracemalloc.start()
    fgnfast.rolling(x, 1000, kind="path")
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 19_000 * 1000 * 8 / 10


def test_bad_input():
    gappy = np.where(np.arange(400) == 70, np.nan, NOISE)
    for x, options, message in (
        (NOISE, {"window": 401}, "at least 401"),
        (NOISE, {"window": 15}, "window must be at least 16"),
        (NOISE, {"step": 0}, "step must be at least 1"),
        (gappy, {"nan_policy": "raise"}, "NaN at index 70"),
        (np.r_[NOISE, np.zeros(60)], {"nan_policy": "raise"}, "window 400 of x .*constant"),
        (gappy, {"nan_policy": "omit"}, "mle"),
    ):
        with pytest.raises(ValueError, match=message):
            fgnfast.rolling(x, **{"window": 60, **options})
    assert not np.isnan(fgnfast.rolling(gappy, 60, estimator="mle", nan_policy="omit").hurst).any()


def test_the_command_writes_the_files_dates(command, tmp_path):
    pd.Series(NOISE, DAYS, name="x")[::-1].to_csv(tmp_path / "x.csv", index_label="day")
    status, out, err = command(
        "rolling", tmp_path / "x.csv", "--window", 252, "--plot", tmp_path / "x.png"
    )
    table, expected = pd.read_csv(io.StringIO(out)), fgnfast.rolling(pd.Series(NOISE, DAYS), 252)
    assert (status, table["time"].tolist()) == (0, DAYS[251:].strftime("%F").tolist())
    np.testing.assert_allclose(table["hurst"], expected.hurst, atol=1e-7)
    assert "turned round" in err
    assert (tmp_path / "x.png").read_bytes().startswith(b"\x89PNG")
    assert f"p = {expected.constancy_test().pvalue:.2g}" in expected.plot().get_title()


@pytest.mark.parametrize("dtype", [np.float64, np.float32, np.int64, np.longdouble])
@pytest.mark.parametrize("kind", ["path", "price"])
def test_a_window_that_is_a_line_has_no_estimate(kind, dtype):
    path = 1000 + 10 * NOISE.cumsum()
    path[100:200] = path[100] + (3 if dtype is np.int64 else 0.3) * np.arange(100)
    x = np.array([path if kind == "path" else np.exp(path / 100)] * 2).astype(dtype)
    expected = [
        fgnfast.whittle(x[0, first : first + 60], kind=kind, nan_policy="propagate").hurst
        for first in range(341)
    ]
    assert np.isnan(expected).sum() == (0 if (kind, dtype) == ("price", np.int64) else 41)
    np.testing.assert_allclose(fgnfast.rolling(x, 60, kind=kind).hurst, [expected] * 2, atol=1e-6)


@pytest.mark.parametrize("kind", ["noise", "path"])
def test_a_long_gap_costs_only_the_windows_inside_it(kind):
    x = np.where(
        abs(np.arange(400) - 200) < 50, np.nan, NOISE if kind == "noise" else NOISE.cumsum()
    )
    found = fgnfast.rolling(x, 60, step=5, kind=kind, estimator="mle", nan_policy="omit")
    estimator = functools.partial(fgnfast.mle, kind=kind, nan_policy="omit")
    expected = reference.rolling(x, 60, step=5, estimator=estimator)
    assert 8 < np.isnan(expected).sum() < 20
    np.testing.assert_allclose(found.hurst, expected, atol=1e-6)


def test_a_refusal_needs_no_copy_of_the_windows_and_names_the_callers_index():
    prices = np.exp(fgnfast.fbm(20_000, 0.6, rng=1))
    prices[-1100:] = 2
    tracemalloc.start()
    with pytest.raises(
        ValueError, match=r"window 18901 of x \(values 18901 to 19900\): x is const"
    ):
        fgnfast.rolling(prices, 1000, kind="price", nan_policy="raise")
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 19_000 * 1000 * 8 / 10
    prices[500] = 0
    with pytest.raises(ValueError, match=r"holds 0\.0 at index 500;"):
        fgnfast.rolling(prices, 252, kind="price", nan_policy="raise")


def test_scattered_holidays_get_a_remedy_that_works():
    x = pd.Series(np.where(np.arange(400) % 45 == 20, np.nan, NOISE))
    x.index = pd.bdate_range("2020", periods=400)
    remedies = r'x\.dropna\(\).*estimator="mle" and nan_policy="omit"'
    for window, share in ((60, "100%"), (30, "6.%")):
        with pytest.warns(fgnfast.DataWarning, match=f"{share} of the windows hold.*{remedies}"):
            fgnfast.rolling(x, window)
    assert not np.isnan(fgnfast.rolling(x.dropna(), 60).hurst).any()
    late = np.where(np.arange(400) < 300, np.nan, NOISE)
    assert np.count_nonzero(~np.isnan(fgnfast.rolling(late, 60).hurst)) == 41


def test_each_policy_decides_for_its_own_windows():
    gappy, flat = np.r_[NOISE, np.nan], np.r_[NOISE, np.zeros(60)]
    assert np.isnan(fgnfast.rolling(gappy, 60, on_error="raise").hurst[-1])
    assert np.isnan(fgnfast.rolling(flat, 60, nan_policy="raise", on_error="nan").hurst[-1])
    with pytest.raises(ValueError, match=r"window 400 of x .*constant"):
        fgnfast.rolling(flat, 60, on_error="raise")
    with pytest.raises(ValueError, match="NaN at index 400"):
        fgnfast.rolling(gappy, 60, nan_policy="raise", on_error="nan")


def test_a_missing_date_keeps_its_row():
    x = pd.Series(NOISE, DAYS.where(np.arange(400) != 250))
    for series in (x, x.set_axis(x.index.tz_localize("UTC")), x.set_axis(x.index.astype(object))):
        found = fgnfast.rolling(series, 100)
        assert found == fgnfast.rolling(NOISE, 100)
        assert found.to_frame().index.isna().sum() == 1
        found.plot().figure.canvas.draw()


def test_a_result_that_is_all_nan_says_why():
    with pytest.warns(fgnfast.DataWarning, match="No window can be used.*must be positive"):
        fgnfast.rolling(NOISE, 60, kind="price")
    with pytest.warns(fgnfast.DataWarning, match="in 1 of 2 series.*series 1 of x.*constant"):
        fgnfast.rolling([NOISE, np.ones(400)], 60)


INDEXES = {
    "stamps": DAYS,
    "zoned": DAYS.tz_localize("Asia/Tokyo"),
    "periods": DAYS.to_period(),
    "dates": DAYS.date,
    "text": DAYS.strftime("%F"),
    "zoned text": DAYS.strftime("%FT%T+01:00"),
    "zoned objects": DAYS.tz_localize("UTC").astype(object),
    "levels": pd.MultiIndex.from_product([["X"], DAYS]),
}


@pytest.mark.parametrize("index", INDEXES.values(), ids=INDEXES)
def test_dates_of_any_type_are_followed_and_drawn_as_dates(index):
    x = pd.Series(NOISE, index)
    with pytest.warns(fgnfast.DataWarning, match="newest date.*turned round"):
        turned = fgnfast.rolling(x[::-1], 100)
    assert turned.to_frame().equals(fgnfast.rolling(x, 100).to_frame())
    with pytest.warns(
        fgnfast.DataWarning, match="out of order at index 200 .*20(20-01-01|19-12-31)"
    ):
        fgnfast.rolling(pd.concat([x[200:], x[:200]]), 100)
    drawn = fgnfast.rolling(x, 100).plot().lines[0].get_xdata(orig=False)
    assert drawn[0] == pytest.approx((DAYS[99] - pd.Timestamp(0)).days, abs=0.5)


def test_other_labels_are_drawn_at_the_windows_ends():
    x = pd.Series(NOISE, [f"trial {k}" for k in range(400)])
    assert fgnfast.rolling(x, 100, step=50).plot().lines[0].get_xdata()[:2].tolist() == [99, 149]


@pytest.mark.parametrize("measure", [lambda x: fgnfast.rolling(x, 100), fgnfast.analyze])
def test_a_series_is_picked_by_its_label_and_a_loop_gives_each(measure):
    values = np.c_[NOISE, NOISE[::-1] + np.roll(NOISE[::-1], 1) / 3]
    first, second = (measure(column).hurst for column in values.T)
    numbered = measure(pd.DataFrame(values, columns=[1, 2]))
    np.testing.assert_array_equal([one.hurst for one in numbered], [first, second])
    np.testing.assert_array_equal(numbered[2].hurst, second)
    with pytest.raises(KeyError):
        numbered[0]
    nested = measure(pd.DataFrame(values, columns=[["Open", "Close"], ["X", "X"]]))
    for key in ("Close", ("Close", "X"), 1):
        np.testing.assert_array_equal(nested[key].hurst, second)
    np.testing.assert_array_equal(nested[np.int64(1)].hurst, second)
    named = measure(pd.DataFrame(values[:, [0, 0, 1]], columns=[pd.NA, "b", "c"]))
    for several in (["c", "b"], slice(1, None), [False, True, True], np.array([2])):
        np.testing.assert_array_equal(named[several]["c"].hurst, second)
    with pytest.raises(KeyError, match="names 2 series"):
        measure(pd.DataFrame(values, columns=["a", "a"]))["a"]


def test_a_result_is_shown_in_a_line_and_keeps_its_columns():
    found = fgnfast.rolling(pd.DataFrame({"a": NOISE, "b": NOISE}), 100)
    least, most = f"{found.hurst.min():.2f}", f"{found.hurst.max():.2f}"
    assert repr(found["a"]) == f"<RollingEstimate: 301 windows of 100, H from {least} to {most}>"
    middle = f"{np.median(found.hurst):.2f}"
    assert repr(found).splitlines()[2].split() == ["b", "301", "100", "0", least, middle, most]
    assert found.to_dict()["columns"] == ["a", "b"]


def test_the_command_lets_mle_bridge_gaps(command, tmp_path):
    x = np.where(np.arange(400) % 50 == 7, np.nan, NOISE)
    pd.Series(x, DAYS, name="x").to_csv(tmp_path / "x.csv", index_label="day")
    words = ("rolling", tmp_path / "x.csv", "--window", 100, "--step", 100, "--missing", "gap")
    expected = fgnfast.mle(x.reshape(4, 100), nan_policy="omit").hurst
    table = pd.read_csv(io.StringIO(command(*words, "--estimator", "mle")[1]))
    np.testing.assert_allclose(table["hurst"], expected, atol=1e-6)
    status, _, err = command(*words)
    assert status != 0
    assert "no window can be used" in err


def test_an_empty_batch_and_an_endless_step():
    assert fgnfast.rolling(np.ones((0, 100)), 64).to_frame().shape == (37, 0)
    assert fgnfast.rolling(pd.Series(NOISE, DAYS), 64, step=10**30).to_frame().index == DAYS[63]


def test_the_command_warns_of_rows_that_are_not_in_the_order_of_their_dates(command, tmp_path):
    table = pd.Series(NOISE, DAYS, name="x")
    for rows, is_shuffled in ((table.sample(frac=1, random_state=1), True), (table[::-1], False)):
        rows.to_csv(tmp_path / "x.csv", index_label="day")
        assert (
            "out of order" in command("rolling", tmp_path / "x.csv", "--window", 400)[2]
        ) == is_shuffled
