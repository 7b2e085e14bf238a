import datetime
import warnings

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import optimize, stats

import fgnfast
from fgnfast.reference import DenseLikelihood
from theory import GAP_PATTERNS, has_mean, has_rate, with_gaps, z_limit

pytestmark = pytest.mark.filterwarnings("ignore::fgnfast.BoundWarning")
NOISE = fgnfast.fgn(200, 0.7, method="exact", rng=1)
PATH = NOISE.cumsum()
RANDOM = np.random.default_rng(0)
TIMES = RANDOM.exponential(size=200).cumsum()
REGRESSORS = RANDOM.standard_normal((200, 2))


def assert_equals_dense_algebra(x, **options):
    ours, dense = fgnfast.mle(x, nan_policy="omit", **options), DenseLikelihood(x, **options)
    near = (max(0.001, ours.hurst - 0.02), min(0.999, ours.hurst + 0.02))
    best = optimize.minimize_scalar(dense.deviance, bounds=near, options={"xatol": 1e-8})
    assert ours.hurst == pytest.approx(best.x, abs=1e-5)
    fit = dense.fit(ours.hurst)
    assert (ours.n, ours.std) == (dense.values.size, pytest.approx(fit.variance**0.5, rel=1e-5))
    assert (
        np.abs(ours.coefficients - fit.coefficients) < 1e-4 * fit.coefficient_variances**0.5
    ).all()
    for end in ours.confidence_interval():
        if 0 < end < 1:
            assert dense.deviance(end) - fit.deviance == pytest.approx(3.84, abs=0.3)
    return ours, fit


@pytest.mark.parametrize("kind", ["noise", "path"])
@pytest.mark.parametrize("gaps", GAP_PATTERNS)
@pytest.mark.parametrize("hurst", [0.02, 0.3, 0.5, 0.8, 0.98])
def test_gaps_equal_dense_algebra(hurst, gaps, kind):
    x = fgnfast.fgn(100, hurst, method="exact", mean=3, rng=2)
    assert_equals_dense_algebra(with_gaps(x if kind == "noise" else x.cumsum(), gaps), kind=kind)


@pytest.mark.parametrize(
    ("x", "options"),
    [
        (NOISE, {"trend": 5}),
        (NOISE + REGRESSORS @ [2, -1], {"trend": 1, "regressors": REGRESSORS}),
        (with_gaps(NOISE, "scattered"), {"trend": 2, "regressors": REGRESSORS[:, 0]}),
        (with_gaps(PATH, "scattered"), {"kind": "path", "trend": 5, "regressors": REGRESSORS}),
        (PATH, {"kind": "path", "times": TIMES, "trend": 1}),
        (PATH, {"kind": "path", "times": 0.1 * np.arange(200)}),
        (with_gaps(np.exp(PATH / 50), "block"), {"kind": "price", "times": TIMES}),
    ],
    ids=range(7),
)
@pytest.mark.filterwarnings("ignore:The series is not plain")
def test_trends_regressors_and_times_equal_dense_algebra(level, x, options):
    ours, fit = assert_equals_dense_algebra(x, **options)
    # Allowing for H widens the errors a little; the level's most, as H = 1 comes near.
    assert ours.coefficient_stderr[1:] == pytest.approx(
        fit.coefficient_variances[1:] ** 0.5, rel=0.3
    )


def test_steps_of_wildly_different_size():
    times = np.cumsum(10 ** RANDOM.uniform(-3, 3, 80))
    dense = DenseLikelihood(times, kind="path", times=times)
    covariance = fgnfast.reference._likelihood.increment_covariance(
        dense.intervals, dense.intervals, 0.3
    )
    x = np.append(0, np.cumsum(np.linalg.cholesky(covariance) @ RANDOM.standard_normal(79)))
    assert_equals_dense_algebra(x, kind="path", times=times)


@pytest.mark.parametrize(("kind", "hurst"), [("noise", 0.9), ("path", 0.5), ("path", 0.7)])
def test_measurement_error_equals_dense_algebra(kind, hurst):
    x = fgnfast.fgn(300, hurst, method="exact", rng=3)
    x = with_gaps(
        (x if kind == "noise" else x.cumsum())
        + 0.7 * np.random.default_rng(3).standard_normal(300),
        "block",
    )
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", fgnfast.FitWarning)
        ours = fgnfast.mle(x, kind=kind, nan_policy="omit", measurement_error=True)
    dense, found = DenseLikelihood(x, kind=kind), [ours.hurst, (ours.error_std / ours.std) ** 2]
    best = optimize.minimize(
        lambda p: dense.deviance(*p), found, method="L-BFGS-B", bounds=[(0.001, 0.999), (0, None)]
    )
    assert dense.deviance(*found) == pytest.approx(best.fun, abs=1e-5)
    assert ours.std == pytest.approx(dense.fit(*found).variance ** 0.5, rel=1e-5)


def test_a_jittered_track_is_not_subdiffusive():
    tracks = fgnfast.fbm(2000, 0.5, length=2000, paths=100, rng=0) + 0.6 * np.random.default_rng(
        0
    ).standard_normal((100, 2001))
    assert fgnfast.mle(tracks, kind="path").confidence_interval()[1].max() < 0.45
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", fgnfast.FitWarning)
        fit = fgnfast.mle(tracks, kind="path", measurement_error=True, workers=2)
    low, high = fit.confidence_interval()
    assert has_rate((low < 0.5) & (high > 0.5), 0.95)
    assert has_mean(fit.error_std, 0.6, slack=0.02)


def test_error_that_cannot_be_told_from_the_process_is_reported():
    with pytest.warns(fgnfast.FitWarning, match="cannot be told apart"):
        fgnfast.mle(RANDOM.standard_normal(500), measurement_error=True)


@pytest.mark.parametrize("n", [30, 64])
@pytest.mark.parametrize("hurst", [0.05, 0.1, 0.5, 0.95])
def test_intervals_hold_for_short_series(n, hurst):
    # With 4,000 series a true 95% is six standard errors from the nearer limit.
    low, high = fgnfast.mle(
        fgnfast.fgn(n, hurst, method="exact", paths=4000, rng=0)
    ).confidence_interval()
    assert 0.93 < np.mean((low <= hurst) & (hurst <= high)) < 0.985


@pytest.mark.parametrize("n", [100, 600])
def test_a_trend_that_is_not_there_is_seldom_found(n):
    x = fgnfast.fgn(n, 0.8, method="exact", paths=2000, rng=0)
    fit = fgnfast.mle(x, trend=1)
    assert (
        0.03 < np.mean(np.abs(fit.coefficients[:, 1]) > 1.96 * fit.coefficient_stderr[:, 1]) < 0.08
    )
    assert np.mean([stats.linregress(np.arange(n), row).pvalue < 0.05 for row in x[:200]]) > 0.3


@pytest.mark.parametrize("hurst", [0.03, 0.9])
def test_long_series_with_and_without_gaps(hurst):
    x = fgnfast.fgn(2**18, hurst, method="exact", rng=0)
    whole = fgnfast.mle(x)
    assert abs(whole.hurst - hurst) < z_limit(4) * whole.stderr
    assert whole.stderr == pytest.approx(fgnfast.whittle(x).stderr, rel=0.02)
    # One gap, nearly at the end, takes the other recursion and changes next to nothing.
    x[-2] = np.nan
    assert fgnfast.mle(x, nan_policy="omit").hurst == pytest.approx(
        whole.hurst, abs=whole.stderr / 20
    )


@given(st.integers(0, 2**32), st.floats(-1e3, 1e3), st.sampled_from([1e-150, -1.0, 1e150]))
@pytest.mark.filterwarnings("ignore:The series is not plain")
def test_time_reversal_units_and_a_fitted_trend_change_nothing(seed, slope, factor):
    x = np.where(np.random.default_rng(seed).random(200) < 0.3, np.nan, NOISE)
    moved = factor * (x[::-1] + slope * np.arange(200) + 1e6)
    assert fgnfast.mle(moved, nan_policy="omit", trend=1).hurst == pytest.approx(
        fgnfast.mle(x, nan_policy="omit", trend=1).hurst, abs=1e-5
    )


def test_every_way_to_give_gaps_and_times():
    gappy = with_gaps(np.round(PATH * 100), "scattered")
    expected = fgnfast.mle(gappy, kind="path", nan_policy="omit")
    seen = ~np.isnan(gappy)
    for x in (
        np.ma.masked_array(np.nan_to_num(gappy).astype(int) + 2**60, ~seen),
        pd.Series(gappy).astype("Int64"),
        [None if np.isnan(v) else v for v in gappy],
    ):
        assert fgnfast.mle(x, kind="path", nan_policy="omit").hurst == pytest.approx(
            expected.hurst, abs=1e-6
        )
    days = np.flatnonzero(seen)
    dates = np.datetime64("2020-01-01") + days
    for times in (
        days,
        days + 2**60,
        dates,
        pd.DatetimeIndex(dates, tz="UTC").tz_convert("Asia/Tokyo"),
        dates.astype(datetime.date).tolist(),
    ):
        fit = fgnfast.mle(gappy[seen], kind="path", times=times)
        assert (fit.hurst, fit.std) == pytest.approx((expected.hurst, expected.std), rel=1e-5)


@pytest.mark.parametrize(
    ("x", "options", "message"),
    [
        (
            PATH,
            {"kind": "path", "times": np.r_[TIMES[:50], TIMES[49:-1]]},
            "indices 49 and 50 are the same",
        ),
        (PATH, {"kind": "path", "times": TIMES[1:]}, "one value for each"),
        (PATH, {"kind": "path", "times": np.r_[0, 1e-15, TIMES[2:]]}, "times its shortest step"),
        (NOISE, {"times": TIMES}, "only to a path"),
        (3 * TIMES, {"kind": "path", "times": TIMES}, "straight line"),
        (NOISE, {"regressors": REGRESSORS @ [[1, 0, 1], [0, 1, 1]]}, "regressor 2 is collinear"),
        (NOISE, {"regressors": np.arange(200), "trend": 1}, "regressor 0 is collinear"),
        (NOISE, {"regressors": np.ones(200)}, "regressor 0 is collinear"),
        (NOISE, {"regressors": NOISE}, "explained exactly"),
        (NOISE, {"regressors": REGRESSORS.T}, "a row for each"),
        (
            NOISE,
            {"regressors": with_gaps(NOISE**2, "block"), "nan_policy": "omit"},
            "regressor 0 is not finite",
        ),
        (NOISE, {"regressors": RANDOM.random((200, 70))}, "at most 63"),
        (NOISE, {"trend": 6}, "trend must be at most 5"),
        (
            np.where(np.arange(200) < 9, NOISE, np.nan),
            {"nan_policy": "omit"},
            "9 values of noise outside its gaps",
        ),
        (np.full(200, np.nan), {"nan_policy": "omit", "kind": "path"}, "0 values of noise"),
        (
            with_gaps(np.arange(200) / 7 + 5, "block"),
            {"nan_policy": "omit", "kind": "path"},
            "straight line",
        ),
    ],
    ids=range(16),
)
def test_mistakes_name_their_cause(x, options, message):
    with pytest.raises(ValueError, match=message):
        fgnfast.mle(x, **options)
