import functools
import io
import pickle
import tracemalloc

import numpy as np
import pandas as pd
import pytest

import fgnfast
from fgnfast import reference
from real_life import Maker
from theory import has_rate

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
        (np.r_[NOISE, np.zeros(60)], {"nan_policy": "raise"}, "window 400 of x is constant"),
        (gappy, {"nan_policy": "omit"}, "mle"),
    ):
        with pytest.raises(ValueError, match=message):
            fgnfast.rolling(x, **{"window": 60, **options})
    assert not np.isnan(fgnfast.rolling(gappy, 60, estimator="mle", nan_policy="omit").hurst).any()


@pytest.mark.filterwarnings("ignore::fgnfast.FitWarning")
@pytest.mark.parametrize("recipe", [lambda m: m.fgn(0.7), Maker.garch], ids=["fGn", "GARCH"])
def test_a_constant_hurst_leaves_the_band_once_in_twenty(recipe):
    curves = [fgnfast.rolling(x, 128) for x in recipe(Maker("constant", 1024, 150))]
    tests = [curve.constancy_test() for curve in curves]
    left = [
        curve.hurst.min() < test.band[0] or curve.hurst.max() > test.band[1]
        for curve, test in zip(curves, tests, strict=True)
    ]
    assert left == [test.pvalue <= 0.05 for test in tests]
    assert has_rate(left, 0.05)


@pytest.mark.filterwarnings("ignore::fgnfast.FitWarning")
def test_a_change_in_the_middle_third_is_found_where_halves_miss_it():
    maker = Maker("change", 4096, 10)
    paths = np.where(abs(maker.time - 2048) < 683, maker.fgn(0.8), maker.fgn(0.55))
    assert all(fgnfast.rolling(x, 512).constancy_test().pvalue <= 0.05 for x in paths)
    assert sum(fgnfast.stationarity_test(x).pvalue < 0.05 for x in paths) < 5


def test_an_outlier_is_named_beside_the_test():
    with pytest.warns(fgnfast.FitWarning, match="outlier, at index 200.*change of H"):
        fgnfast.rolling(np.where(np.arange(400) == 200, 40, NOISE), 100).constancy_test()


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


@pytest.mark.filterwarnings("ignore::fgnfast.FitWarning")
def test_the_band_holds_for_rough_series_whose_curves_jump_at_every_step():
    curves = [fgnfast.rolling(x, 252) for x in Maker("rough", 1024, 400).fgn(0.1)]
    assert has_rate([curve.constancy_test().pvalue <= 0.05 for curve in curves], 0.05)
