"""What a fit finds, and how well its intervals hold."""

import re
import warnings

import numpy as np
import pandas as pd
import pytest
from scipy import optimize, stats

import fgnfast
from fgnfast import reference
from fgnfast.models import FARIMA, FGN, FOU, Model, PowerLaw, White
from theory import has_rate

STATION = PowerLaw(1, 0.6) + White(1)


def test_the_maximum_and_its_profile_are_those_of_dense_algebra():
    x = STATION.sample(300, rng=1) + PowerLaw(1, 1).sample(300, rng=2)
    x[40:60] = np.nan

    def loss(beta, sizes):
        model = PowerLaw(beta, abs(sizes[0])) + White(abs(sizes[1]))
        return -reference.restricted_likelihood(x, model, design=np.arange(300))[0]

    def profile(beta):
        return optimize.minimize(lambda sizes: loss(beta, sizes), [1, 0.5], tol=1e-3).fun

    found = fgnfast.fit(x, "powerlaw + white", trend=1)
    assert found.loglikelihood == pytest.approx(
        -profile(found.parameters["powerlaw.beta"]), abs=2e-3
    )
    for end in found.confidence_interval("powerlaw.beta"):
        assert np.sqrt(2 * (profile(end) + found.loglikelihood)) == pytest.approx(1.96, abs=0.06)


def test_an_order_that_is_too_high_leaves_the_other_intervals_whole():
    fits = fgnfast.fit(FARIMA(d=0.4, sigma=1).sample(600, paths=20, rng=1), "farima(2, 2)")
    # More parameters can only widen the errors of FARIMA(0, d, 0), which theory gives.
    assert fits.stderr["farima.d"].min() > 0.85 * np.sqrt(6 / 600) / np.pi
    assert fits.stderr["farima.sigma"].min() > 0.85 / np.sqrt(2 * 600)
    assert np.mean(["all but cancel" in str(own) for own in fits]) > 0.5
    right = FARIMA(d=0, ar=(0.8,), ma=(-0.3,), sigma=1).sample(600, rng=1)
    assert "cancel" not in str(fgnfast.fit(right, "farima(1, 1, d=0)"))


def test_white_noise_gives_least_squares_and_students_interval():
    x = White(1).sample(30, rng=1)
    found, line = fgnfast.fit(x, "white", trend=1), stats.linregress(np.arange(30), x)
    low, high = found.confidence_interval("trend")
    assert found.parameters["trend"] == pytest.approx(line.slope)
    assert (high - low) / 2 == pytest.approx(stats.t.ppf(0.975, 28) * line.stderr, rel=0.02)
    assert (high - low) / 2 > 1.02 * 1.96 * line.stderr


@pytest.mark.parametrize("kind", ["noise", "path"])
def test_it_agrees_with_mle(kind):
    x = FGN(0.7, 2).sample(1000, rng=1)
    x = x if kind == "noise" else x.cumsum()
    x[::7] = np.nan
    term, theirs = (
        ("fgn" if kind == "noise" else "fbm"),
        fgnfast.mle(x, kind=kind, nan_policy="omit"),
    )
    ours = fgnfast.fit(x, term, trend=int(kind == "path"))
    assert ours.parameters[f"{term}.hurst"] == pytest.approx(theirs.hurst, abs=0.05 * theirs.stderr)
    assert ours.confidence_interval(f"{term}.hurst") == pytest.approx(
        theirs.confidence_interval(), abs=0.1 * theirs.stderr
    )


def test_arma_agrees_with_statsmodels():
    arima = pytest.importorskip("statsmodels.tsa.arima.model")
    x = FARIMA(d=0, ar=(0.5, -0.3), ma=(0.4,), sigma=2).sample(1500, rng=1) + 10
    x[::11] = np.nan
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        theirs = arima.ARIMA(x, order=(2, 0, 1)).fit(cov_type="approx")
    ours = fgnfast.fit(x, "farima(2, 1, d=0)")
    # Theirs is the full likelihood, whose maximum is about 1 / sqrt(n) standard errors away.
    for k, name in enumerate(["level", "farima.ar1", "farima.ar2", "farima.ma1"]):
        assert ours.parameters[name] == pytest.approx(theirs.params[k], abs=0.1 * theirs.bse[k])
        assert ours.stderr[name] == pytest.approx(theirs.bse[k], rel=0.05)
    assert ours.model.sigma**2 == pytest.approx(theirs.params[-1], rel=0.005)


def test_a_station_agrees_with_hector(data):
    """The figures are those of hector-ts 3.2.0, which tests/studies/fit_peers.py runs."""
    days, east = np.loadtxt(data / "series/BARC.tenv", usecols=(3, 6), unpack=True)
    found = fgnfast.fit(
        1000 * east, "powerlaw + white", times=days, trend=1, cycles=[365.25, 182.625]
    )
    assert 365.25 * found.parameters["trend"] == pytest.approx(20.910, abs=0.0184)
    assert found.parameters["powerlaw.beta"] == pytest.approx(0.673, abs=0.02)


def test_intervals_hold_where_those_of_fgn_do_not():
    x = STATION.sample(1000, paths=400, rng=1)

    def held(fits, name, value):
        low, high = fits.confidence_interval(name)
        return (low <= value) & (value <= high)

    fits = fgnfast.fit(x, "powerlaw + white", trend=1, shifts=400)
    truth = {"trend": 0, "shift1": 0, "powerlaw.beta": 1, "powerlaw.std": 0.6, "white.std": 1}
    for name, value in truth.items():
        assert has_rate(held(fits, name, value), 0.95), name
    assert np.sum(fits.misfit_pvalue < 0.05) < stats.binom.isf(1e-4, 400, 0.05)
    assert not has_rate(held(fgnfast.fit(x, "fgn", trend=1), "trend", 0), 0.95)


def test_every_coefficient_is_found_under_its_name():
    rng, days = np.random.default_rng(1), pd.date_range("2015-01-01", periods=1500)
    t, rain = np.arange(1500), pd.Series(rng.standard_normal(1500), days, name="rain")
    curve = 5 + 0.01 * t + 2 * np.cos(2 * np.pi * t / 365.25 - 1) + 4 * (days >= "2017-03-01")
    x = (curve + 0.7 * rain + White(0.5).sample(1500, rng=1)).drop(days[200:260])
    options = {"trend": 1, "cycles": "1year", "shifts": "2017-03-01", "regressors": rain}
    found = fgnfast.fit(x, "white", **options)
    truth = {"level": 5, "trend": 0.01, "cycle1.amplitude": 2, "cycle1.phase": 1, "shift1": 4}
    truth |= {"rain": 0.7, "white.std": 0.5}
    assert list(found.parameters) == list(found.to_frame().index) == list(truth)
    for name, value in truth.items():
        assert found.parameters[name] == pytest.approx(value, abs=4 * found.stderr[name])
    assert f"{365.25 * found.parameters['trend']:.3f}" in str(found).partition("trend a year")[2]
    assert fgnfast.fit(x[::-1], "white", **options) == found


@pytest.mark.parametrize("scale", [1e-100, 1e-12, 1e100])
def test_the_unit_does_not_matter(scale):
    x = STATION.sample(600, rng=1)
    plain, scaled = (fgnfast.fit(own, "powerlaw + white") for own in (x, (x + 1e6) * scale))
    for name, unit in (("powerlaw.beta", 1), ("white.std", scale)):
        ends = np.divide(scaled.confidence_interval(name), unit)
        assert ends == pytest.approx(plain.confidence_interval(name), abs=2e-3)


def test_uneven_times_and_known_errors():
    rng = np.random.default_rng(1)
    times, errors = np.cumsum(rng.exponential(3, 800)), rng.uniform(0.1, 2, 800)
    x = FOU(0.5, 0.05, 1).sample(times=times, rng=1) + errors * rng.standard_normal(800)
    found = fgnfast.fit(x, "fou(0.5) + white", times=times, errors=errors)
    for name, value in {"fou.reversion": 0.05, "fou.sigma": 1, "white.std": 0}.items():
        low, high = found.confidence_interval(name, 0.999)
        assert low <= value <= high


def test_a_list_is_ranked():
    x = FARIMA(d=0, ar=(0.8,), sigma=1).sample(2000, rng=1)
    found = fgnfast.fit(x, ["white", FARIMA((1, 0), d=0), "fgn"])
    assert [type(own.model) for own in found.rivals] == [FARIMA, FGN, White]
    assert list(found.rivals.aic) == sorted(found.rivals.aic)
    assert found.rivals[2].residuals == pytest.approx(fgnfast.fit(x, "white").residuals, abs=1e-3)
    assert len(fgnfast.fit(x[:200]).rivals) == 19


def test_rivals_that_disagree_are_named_and_widen_the_interval():
    x = (White(1) + PowerLaw(2, 0.01)).sample(300, rng=1)
    found = fgnfast.fit(x, ["white", "white + powerlaw(2, 0.02)"], trend=1)
    narrow, wide = sorted(found.rivals.stderr["trend"])
    assert narrow < found.stderr["trend"] < 1.1 * wide
    assert "Close rivals disagree: the standard error of trend" in str(found)


def test_a_term_that_is_not_there_gets_an_upper_limit():
    fits = fgnfast.fit(White(1).sample(500, paths=50, rng=1), "white + powerlaw(2)")
    low, high = fits.confidence_interval("powerlaw.std")
    assert np.sum(low > 0) <= stats.binom.isf(1e-4, 50, 0.025)
    assert np.all((high > 0) & (high < 0.1) & (fits.stderr["powerlaw.std"] > 0))
    assert "not seen" in str(fits[int(np.argmin(low))])


@pytest.mark.parametrize(
    ("spoil", "words"),
    [
        (lambda x, t: x + 0.7 * np.sin(2 * np.pi * t / 50), r"cycle with a period near (50|49\.9)"),
        (lambda x, t: x + 12 * (t >= 700), r"level jumps at index 700.*shifts=\[700\]"),
        (lambda x, t: x + 12 * (t == 700), "1 value is far out, at index 700"),
        (lambda x, t: x + np.roll(x, 3), "not white.*correlated over 3"),
        (lambda x, t: x + np.roll(x, 12), r"over 12.*seasonal=\(1, 0, 12\)"),
        (lambda x, t: x + 9 * np.cos(2 * np.pi * t / 365.25), r"cycles=\[365.25\]"),
        (lambda x, t: np.where(abs(t - 700) < 50, np.nan, x + 8 * (t > 700)), r"shifts=\[750\]"),
        (lambda x, t: np.where(t % 1999, x, -9999), "2 values are far out, at indices 0 and 1999"),
        (lambda x, t: x * np.where(t < 700, 4, 1), r"\AThe size.*near index (69|70)\d [^\n]*\n\Z"),
        (lambda x, t: np.random.default_rng(2).gamma(0.1, 1, t.size), "too many for outliers"),
        (lambda x, t: x.cumsum().cumsum(), "fit its differences"),
    ],
)
def test_what_the_model_lacks_is_said_first(spoil, words):
    found = fgnfast.fit(spoil(STATION.sample(2000, rng=1), np.arange(2000)), "powerlaw + white")
    assert re.search(words, str(found).partition("Noise:")[0])


def test_a_period_that_is_off_is_mended():
    x = STATION.sample(3000, rng=1) + 30 * np.cos(2 * np.pi * np.arange(3000) / 365.25)
    wrong, right = (str(fgnfast.fit(x, "powerlaw + white", cycles=own)) for own in (366.2, 365.25))
    assert float(re.search(r"cycle1 is nearer ([\d.]+)", wrong)[1]) == pytest.approx(
        365.25, abs=0.3
    )
    assert right.startswith("Noise:")


def test_uneven_times_show_a_cycle_below_their_usual_step():
    times = np.sort(np.random.default_rng(1).uniform(0, 3000, 300))
    x = np.cos(2 * np.pi * times / 1.3) + White(0.3).sample(300, rng=1)
    assert "a cycle with a period near 1.3:" in str(fgnfast.fit(x, "fou(0.5)", times=times))


def test_known_errors_that_are_too_small_are_often_noticed():
    times = np.sort(np.random.default_rng(1).uniform(0, 3000, 600))
    x = (FOU(0.5, 0.01, 0.03) + White(0.05)).sample(times=times, paths=40, rng=1)
    right, wrong = (fgnfast.fit(x, "fou(0.5)", times=times, errors=own) for own in (0.05, 0.02))
    assert np.sum(right.misfit_pvalue < 0.01) <= stats.binom.isf(1e-4, 40, 0.01)
    assert np.mean(wrong.misfit_pvalue < 0.01) > 0.5


def test_the_interval_of_a_size_allows_for_heavy_tails():
    x = np.random.default_rng(1).laplace(size=(400, 1000)) / np.sqrt(2)
    low, high = fgnfast.fit(x, "white").confidence_interval("white.std")
    assert has_rate((low < 1) & (high > 1), 0.95)
    assert not has_rate(abs(x.std(axis=1) - 1) < 1.96 / np.sqrt(2000), 0.95)


def test_a_level_has_no_interval_if_the_noise_may_have_no_mean():
    x = (PowerLaw(0.95, 1) + White(1)).sample(1000, paths=100, rng=5)
    fits = fgnfast.fit(x, "powerlaw + white")
    low, high = fits.confidence_interval("level")
    held = ((low < 0) & (high > 0))[fits.parameters["powerlaw.beta"] < 1]
    assert np.sum(~held) <= stats.binom.isf(1e-4, held.size, 0.05)
    assert np.isfinite(
        fgnfast.fit(FGN(0.7, 1).sample(1000, rng=1), "fgn").confidence_interval("level")
    ).all()


def test_the_standard_list_passes_over_a_model_that_fails():
    x = np.arange(400) % 2 + White(1e-3).sample(400, paths=10, rng=1)
    x[:, 130:200] = np.nan
    assert np.isfinite(fgnfast.fit(x).aic).all()


def test_months_count_as_equal():
    months, k = pd.date_range("2000", periods=240, freq="MS"), np.arange(240)
    x = 100 * np.cos(2 * np.pi * k / 12) + (k >= 100) + White(0.1).sample(240, rng=1)
    dated = fgnfast.fit(
        pd.Series(x, months).drop(months[7]), "white", cycles="1year", shifts="2008-05"
    )
    x[7] = np.nan
    assert dated.parameters == pytest.approx(
        fgnfast.fit(x, "white", cycles=12, shifts=100).parameters
    )


def test_outliers_are_left_out_as_gaps():
    x = STATION.sample(1000, rng=1)
    x[[0, 300, 301, 999]] += [30, -20, 25, 15]
    found = fgnfast.fit(x, "powerlaw + white", outliers="omit")
    x[[0, 300, 301, 999]] = np.nan
    assert found.parameters == pytest.approx(fgnfast.fit(x, "powerlaw + white").parameters)
    assert "4 outliers were left out" in str(found)


@pytest.mark.parametrize("kind", ["noise", "path", "price"])
def test_mle_with_a_trend_warns_of_a_sum(kind):
    def as_kind(noise):
        return {"noise": noise, "path": noise.cumsum(), "price": np.exp(noise.cumsum() / 100)}[kind]

    with pytest.warns(fgnfast.FitWarning, match=r"not plain.*fgnfast\.fit"):
        fgnfast.mle(as_kind(STATION.sample(4000, rng=1)), kind=kind, trend=1)
    plain = fgnfast.mle(as_kind(Model("fgn(0.7, 1)").sample(4000, rng=1)), kind=kind, trend=1)
    assert plain.hurst == pytest.approx(0.7, abs=4 * plain.stderr)
