import numpy as np
import pytest

import fgnfast
from real_life import Maker
from theory import has_rate

pytestmark = pytest.mark.filterwarnings("ignore::fgnfast.BoundWarning")
NOISE = fgnfast.fgn(400, 0.6, method="exact", rng=1)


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


@pytest.mark.filterwarnings("ignore::fgnfast.FitWarning")
def test_the_band_holds_for_rough_series_whose_curves_jump_at_every_step():
    curves = [fgnfast.rolling(x, 252) for x in Maker("rough", 1024, 400).fgn(0.1)]
    assert has_rate([curve.constancy_test().pvalue <= 0.05 for curve in curves], 0.05)


@pytest.mark.filterwarnings("ignore::fgnfast.FitWarning")
@pytest.mark.parametrize("fault", ["halt", "stuck", "filled"])
def test_a_stretch_without_real_values_is_no_change_of_hurst(fault):
    rejected = []
    for x in Maker(fault, 1024, 60).fgn(0.6):
        x[400:550] = {"halt": 0, "stuck": x[399], "filled": np.linspace(x[399], x[550], 150)}[fault]
        rejected.append(fgnfast.rolling(x.round(3), 128, step=4).constancy_test().pvalue <= 0.05)
    assert has_rate(rejected, 0.05)


def test_prices_that_were_filled_along_a_line_are_noticed():
    prices = 100 * np.exp(NOISE.cumsum() / 100)
    prices[150:250] = np.linspace(prices[150], prices[249], 100)
    with pytest.warns(fgnfast.FitWarning, match=r"For (99|10\d) values the series stands still"):
        fgnfast.rolling(prices.round(2), 100, kind="price").constancy_test()


@pytest.mark.filterwarnings("ignore:.*can pass for a change")
def test_the_zeros_of_sparse_counts_are_no_halts():
    counts = Maker("sparse", 1024, 1).rng.poisson(0.1, 1024)
    test = fgnfast.rolling(counts, 128).constancy_test()
    assert test.left_out.size == 0
    assert test.band[1] - test.band[0] < 0.5  # 4.3 standard errors either side


def test_a_halt_is_named_and_its_windows_are_drawn_apart():
    prices = np.exp(np.where(abs(np.arange(400) - 200) <= 40, 0, NOISE).cumsum() / 100)
    found = fgnfast.rolling(prices, 101, kind="price")
    with pytest.warns(fgnfast.FitWarning, match="For 81 values the series stands still"):
        test, ax = found.constancy_test(), found.plot()
    live = np.convolve(np.diff(prices) != 0, np.ones(100), "valid")
    typical = np.quantile(live, 0.5, method="lower")
    assert test.left_out.tolist() == np.flatnonzero(2 * live < typical).tolist() != []
    assert np.isnan(ax.lines[0].get_ydata()).nonzero()[0].tolist() == test.left_out.tolist()


@pytest.mark.filterwarnings("ignore::fgnfast.FitWarning")
@pytest.mark.parametrize("kind", ["noise", "path"])
def test_gaps_widen_the_band_as_they_widen_the_curves(kind):
    maker = Maker("gaps", 200, 400)
    series = maker.fgn(0.6) if kind == "noise" else maker.fbm(0.6)
    series[:, 1:-1][:, maker.rng.random(198) < 0.25] = np.nan
    found = fgnfast.rolling(series, 80, step=30, kind=kind, estimator="mle", nan_policy="omit")
    typical = int(np.argmin(abs(found.hurst.mean(1) - found.hurst.mean())))
    test = found[typical].constancy_test()
    reaches = abs(found.hurst - found.hurst.mean(1, keepdims=True)).max(1)
    assert has_rate(reaches > test.band[1] - test.hurst, 0.05)


def test_the_result_depends_on_neither_workers_nor_earlier_calls():
    found = fgnfast.rolling(NOISE, 64)
    first = found.constancy_test()
    assert found.constancy_test() == first
    fgnfast._backend.core.clear_cache()
    assert found.constancy_test(workers=2) == first
    with pytest.raises(ValueError, match="at least two windows"):
        fgnfast.rolling(NOISE, 400).constancy_test()
