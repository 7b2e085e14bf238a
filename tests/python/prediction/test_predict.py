import pickle

import numpy as np
import pytest

import fgnfast
from fgnfast import reference
from theory import GAP_PATTERNS, has_covariance, has_mean, has_rate, with_gaps

NOISE = fgnfast.fgn(300, 0.8, method="exact", mean=5, std=2, rng=1)


@pytest.mark.parametrize("kind", ["noise", "path"])
@pytest.mark.parametrize("gaps", GAP_PATTERNS)
@pytest.mark.parametrize("hurst", [0.02, 0.3, 0.5, 0.8, 0.98])
@pytest.mark.filterwarnings("ignore:The forecast starts")
def test_means_and_variances_equal_dense_algebra(level, hurst, gaps, kind):
    x = fgnfast.fgn(90, hurst, method="exact", mean=1, std=2, rng=0)
    x = with_gaps(x if kind == "noise" else x.cumsum(), gaps)
    for mean in (None, 0.5):
        options = {"hurst": hurst, "mean": mean, "std": 2, "kind": kind}
        ours, (centre, covariance) = (
            fgnfast.predict(x, 20, **options),
            reference.predict(x, 20, **options),
        )
        np.testing.assert_allclose(ours.mean, centre, rtol=0, atol=1e-4)
        np.testing.assert_allclose(ours.std**2, np.diag(covariance), rtol=1e-5, atol=1e-5)


@pytest.mark.parametrize(
    ("kind", "hurst", "mean"),
    [("noise", 0.9, None), ("noise", 0.1, 0), ("path", 0.3, None), ("price", 0.8, 0.01)],
)
def test_paths_pass_through_the_data_with_the_right_covariance(kind, hurst, mean):
    x = np.array([np.nan, np.nan, 1, 2, np.nan, np.nan, np.nan, 3, 2.5, np.nan, 4])
    options = {"hurst": hurst, "mean": mean, "std": 0.2, "kind": kind}
    prediction, (centre, covariance) = (
        fgnfast.predict(x, 3, **options),
        reference.predict(x, 3, **options),
    )
    paths = prediction.sample(20_000, rng=0, workers=2)
    free = np.append(np.isnan(x), [True] * 3)
    assert (paths[:, ~free] == x[~np.isnan(x)]).all()
    errors = ((np.log(paths) if kind == "price" else paths) - centre)[:, free]
    assert has_covariance(errors, covariance[free][:, free])
    assert not has_covariance(errors, 1.1 * covariance[free][:, free])
    low, high = prediction.band(0.9)
    assert has_mean(paths[:, -1], prediction.mean[-1])
    assert has_mean((paths[:, -1] - prediction.mean[-1]) ** 2, prediction.std[-1] ** 2)
    assert has_rate((low[-1] < paths[:, -1]) & (paths[:, -1] < high[-1]), 0.9)
    np.testing.assert_array_equal(prediction.sample(rng=0), paths[0])


@pytest.mark.parametrize(("kind", "hurst"), [("noise", 0.85), ("path", 0.3)])
def test_forecast_bands_with_estimated_parameters_cover(kind, hurst):
    series = fgnfast.fgn(420, hurst, method="exact", mean=1, paths=1000, rng=0)
    series = series if kind == "noise" else series.cumsum(axis=1)
    low, high = np.array([fgnfast.predict(x[:400], 20, kind=kind).band() for x in series]).swapaxes(
        0, 1
    )
    for t in (400, 419):
        assert has_rate((low[:, t] < series[:, t]) & (series[:, t] < high[:, t]), 0.95)


def test_estimated_parameters_are_those_of_mle():
    x = with_gaps(NOISE, "block")
    prediction, fit = fgnfast.predict(x), fgnfast.mle(x, nan_policy="omit")
    assert (prediction.hurst, prediction.noise_mean, prediction.noise_std) == pytest.approx(
        (fit.hurst, fit.coefficients[0], fit.std), rel=1e-6
    )
    assert "include the error of the mean, but not the error of hurst or std" in str(prediction)
    assert pickle.loads(pickle.dumps(prediction)) == prediction


def test_a_series_goes_on_with_new_parameters():
    new = {"hurst": 0.3, "mean": -4, "std": 0.5}
    with pytest.warns(fgnfast.FitWarning, match="far beyond the mean of -4.*shift the past"):
        fgnfast.predict(NOISE, 10, **new)
    future = fgnfast.predict(NOISE - NOISE.mean() - 4, 50_000, **new).sample(rng=1)[300:]
    fit = fgnfast.mle(future)
    assert abs(fit.hurst - 0.3) < 4 * fit.stderr
    assert (future.mean(), fit.std) == pytest.approx((-4, 0.5), abs=0.01)


def test_the_seed_that_made_the_data_does_not_replay_it():
    whole = fgnfast.fgn(320, 0.8, method="exact", rng=1)
    path = fgnfast.predict(whole[:300], 20, hurst=0.8, mean=0, std=1).sample(rng=1)
    assert np.abs(path - whole).max() > 0.5


@pytest.mark.parametrize(("factor", "offset"), [(1e-200, 0), (1e200, 0), (1, 1e8)])
def test_units_and_offset_carry_over(factor, offset):
    plain, moved = fgnfast.predict(NOISE, 5), fgnfast.predict(NOISE * factor + offset, 5)
    np.testing.assert_allclose((moved.mean - offset) / factor, plain.mean, atol=1e-5)
    np.testing.assert_allclose(moved.std / factor, plain.std, rtol=1e-5)


def test_with_no_data_it_is_the_process_itself():
    prediction = fgnfast.predict([7.0], 50, hurst=0.3, mean=1, std=2, kind="path")
    np.testing.assert_allclose(
        [prediction.mean, prediction.std], [7 + np.arange(51), 2 * np.arange(51) ** 0.3]
    )
    assert fgnfast.predict([], 3, hurst=0.3, mean=1, std=2).std.tolist() == [2, 2, 2]


@pytest.mark.parametrize(
    ("x", "options", "message"),
    [
        (NOISE[:9], {}, "at least 16 are needed unless more of hurst"),
        (
            [np.nan] * 5,
            {"hurst": 0.5, "mean": 0, "std": 1, "kind": "path"},
            "at least 1 are needed",
        ),
        ([NOISE, NOISE], {}, "one series"),
        ([1, np.inf], {}, "infinite value at index 1"),
        (-NOISE, {"kind": "price"}, "positive"),
        (np.ones(50), {"hurst": 0.7}, "std must be given"),
        (NOISE, {"steps": -1}, "steps must be at least 0"),
        (NOISE, {"hurst": 1e-5}, "hurst must be from 0.001"),
        (NOISE + 10, {"kind": "price", "steps": 10**4, "std": 5, "hurst": 0.5}, "overflow"),
    ],
    ids=range(9),
)
def test_mistakes_name_their_cause(x, options, message):
    with pytest.raises(ValueError, match=message):
        fgnfast.predict(x, **options)


def test_the_plot_shows_data_band_and_paths():
    prediction = fgnfast.predict(with_gaps(NOISE, "block"), 40)
    ax = prediction.plot(paths=2)
    assert (len(ax.lines), len(ax.collections)) == (4, 1)
    assert ax.lines[2].get_ydata()[-1] == prediction.mean[-1]


def test_seeded_paths_stay():
    path = fgnfast.predict([1.0, np.nan, 0.5], 2, hurst=0.8, mean=0, std=1).sample(rng=7)
    np.testing.assert_allclose(path, [1.0, -0.1568775, 0.5, -0.1537141, 0.2745893], atol=1e-5)
