import numpy as np
import pandas as pd
import pytest
from scipy import signal, stats

import fgnfast
from fgnfast import _backend, reference
from fgnfast._validation import statistic
from theory import has_mean, has_rate

N = 4096
NOISE = fgnfast.fgn(N, 0.75, method="exact", rng=1)
TESTS = [fgnfast.beran_test, fgnfast.normality_test, fgnfast.stationarity_test]
quiet = pytest.mark.filterwarnings("ignore::fgnfast.BoundWarning")


def exact(hurst, paths, n=N, rng=0):
    return fgnfast.fgn(n, hurst, method="exact", paths=paths, rng=rng)


def rejections(test, paths, **options):
    return np.array([test(path, **options).pvalue < 0.05 for path in paths])


@quiet
@pytest.mark.parametrize("hurst", [0.2, 0.5, 0.8, 0.95])
@pytest.mark.parametrize("test", TESTS)
def test_true_fgn_is_rejected_about_once_in_twenty(test, hurst):
    # With 2,000 paths a true 5% is four standard errors from the nearer limit.
    assert 0.03 <= rejections(test, exact(hurst, 2000)).mean() <= 0.08


@pytest.mark.parametrize("hurst", [0.2, 0.5, 0.8, 0.95])
def test_the_claimed_hurst_is_rejected_about_once_in_twenty(hurst):
    tests = (statistic.fit_and_test(x, {}, hurst=hurst)[1] for x in exact(hurst, 2000))
    pvalues = [test["hurst"].pvalue for test in tests]
    assert 0.03 <= np.mean(np.less(pvalues, 0.05)) <= 0.08


def test_the_plain_normality_test_holds_only_for_independent_values():
    pvalues = np.array(
        [fgnfast.normality_test(x, calibrated=False).pvalue for x in exact(0.5, 2000, 500)]
    )
    for level in (0.05, 0.3, 0.7, 0.95):  # one in each branch of the formula, whose fit is to 0.02
        assert has_mean(pvalues < level, level, slack=0.02 * (level > 0.05))
    assert not has_rate(
        rejections(fgnfast.normality_test, exact(0.95, 200), calibrated=False), 0.05
    )


@quiet
def test_wrong_series_are_rejected():
    def ar1(coefficient):
        return signal.lfilter([1], [1, -coefficient], exact(0.5, 30))

    wave = 0.5 * np.sin(np.arange(N) * 2 * np.pi / 24)
    changing = np.hstack([exact(0.6, 30, N // 2), exact(0.85, 30, N // 2, rng=1)])
    assert rejections(fgnfast.beran_test, ar1(0.8)).all()
    assert rejections(fgnfast.beran_test, ar1(-0.8)).all()
    assert rejections(fgnfast.beran_test, exact(0.8, 30) + wave).all()
    assert rejections(fgnfast.normality_test, np.exp(exact(0.8, 30))).all()
    assert rejections(fgnfast.stationarity_test, changing).all()


@pytest.mark.filterwarnings("ignore:As of SciPy")
@pytest.mark.parametrize(
    "x", [NOISE, NOISE[:17], np.exp(NOISE), np.round(NOISE), np.append(NOISE, 1e4)]
)
def test_anderson_darling_equals_scipys(level, x):
    expected = stats.anderson(x).statistic
    assert fgnfast.normality_test(x, calibrated=False).statistic == pytest.approx(
        expected, rel=1e-9
    )


def test_the_calibrated_pvalue_is_repeatable():
    first = fgnfast.normality_test(NOISE)
    _backend.core.clear_cache()
    assert fgnfast.normality_test(NOISE) == first


def test_long_series_are_thinned_and_simulated_alike():
    pvalues = [fgnfast.normality_test(x).pvalue for x in exact(0.9, 150, 70_000)]
    assert stats.kstest(pvalues, "uniform").pvalue > 1e-4
    assert fgnfast.normality_test(np.exp(exact(0.9, None, 70_000))).pvalue == 0.001


@pytest.mark.parametrize("x", [NOISE, NOISE[:100], np.repeat(NOISE[:40], 16)], ids=len)
@quiet
def test_core_equals_the_reference(level, x):
    assert fgnfast.beran_test(x).statistic == pytest.approx(reference.beran_statistic(x), abs=1e-4)
    ours = fgnfast.variance_time(x)
    theirs = reference.variance_time(x)
    for mine, other in zip(
        (ours.sizes, ours.variances, ours.hurst, ours.slope_hurst), theirs, strict=True
    ):
        np.testing.assert_allclose(mine, other, rtol=1e-6)
    ours = fgnfast.rescaled_range(x)
    for mine, other in zip(
        (ours.sizes, ours.ratios, ours.hurst), reference.rescaled_range(x), strict=True
    ):
        np.testing.assert_allclose(mine, other, rtol=1e-10)


def test_berans_statistic_on_real_series(data):
    nile = fgnfast.beran_test(pd.read_csv(data / "series/nile.csv")["nile"])
    ethernet = fgnfast.beran_test(np.loadtxt(data / "series/ethernetTraffic.txt"))
    assert (round(nile.statistic, 2), round(ethernet.statistic, 2)) == (0.02, 14.26)
    assert ethernet.pvalue < 0.05 < nile.pvalue


def test_the_finite_sample_curve_explains_low_variance_time_plots():
    paths = exact(0.9, 300)
    plots = [fgnfast.variance_time(path) for path in paths]
    size = plots[0].sizes[-1]
    variances = [plot.variances[-1] * path.var() for plot, path in zip(plots, paths, strict=True)]
    assert has_mean(variances, size**-0.2 - N**-0.2)
    assert not has_mean(variances, size**-0.2)
    errors = [
        np.mean([getattr(plot, name) for plot in plots]) - 0.9 for name in ("hurst", "slope_hurst")
    ]
    assert abs(errors[0]) < abs(errors[1]) / 3


def test_rescaled_range_of_white_noise_is_that_of_anis_and_lloyd():
    size = 16
    i = np.arange(1, size)
    gamma = stats.gamma.pdf(1, size / 2) / stats.gamma.pdf(1, (size - 1) / 2)
    expected = gamma / np.sqrt(np.pi) * np.sum(np.sqrt((size - i) / i))
    found = [fgnfast.rescaled_range(path) for path in exact(0.5, 100)]
    assert has_mean([plot.ratios[plot.sizes == size][0] for plot in found], expected)


@pytest.mark.parametrize(
    "function", [*TESTS, fgnfast.variance_time, fgnfast.rescaled_range, fgnfast.validate]
)
def test_bad_series_are_refused(function):
    for x, message in (
        (np.append(NOISE, np.nan), "NaN at index 4096"),
        (NOISE[:10], "at least"),
        (np.ones(99), "constant"),
        ([NOISE] * 2, "one series"),
    ):
        with pytest.raises(ValueError, match=message):
            function(x)


def coarse_scales_test(x):
    return statistic.fit_and_test(x, {}, "coarse_scales")[1]["coarse_scales"]


@quiet
@pytest.mark.parametrize("hurst", [0.2, 0.5, 0.8, 0.95])
def test_coarse_scales_of_true_fgn_are_rejected_about_once_in_twenty(hurst):
    assert 0.03 <= rejections(coarse_scales_test, exact(hurst, 2000)).mean() <= 0.08


def test_coarse_scales_show_the_smooth_misfit_that_berans_test_misses():
    paths = fgnfast.farima(32_768, 0.2, ar=[0.3], paths=30, rng=0)
    assert rejections(coarse_scales_test, paths).all()
    assert not rejections(fgnfast.beran_test, paths).all()
    assert "short-range dependence" in str(fgnfast.validate(paths[0]))
