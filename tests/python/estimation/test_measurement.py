"""mle's exposure, known error and point estimates, against dense algebra."""

import numpy as np
import pytest
from scipy import integrate, optimize, stats

import fgnfast
from fgnfast.reference import DenseLikelihood
from fgnfast.reference._likelihood import increment_covariance
from tracks import make_tracks

pytestmark = pytest.mark.filterwarnings("ignore::fgnfast.FgnfastWarning")


def least(function, low=0.001, high=0.999):
    return optimize.minimize_scalar(function, bounds=(low, high), options={"xatol": 1e-8})


def one_track(n, hurst, **settings):
    return make_tracks(n, 1, hurst, points=(n, n), axes=1, **settings)[0][:, 0]


@pytest.mark.parametrize("hurst", [0.2, 0.8])
def test_the_blurred_covariance_is_that_of_a_finely_sampled_path_averaged(hurst):
    fine = np.arange(3)[:, None] + 0.6 * (np.arange(200) + 0.5) / 200
    powers = abs(fine[:, None, :, None] - fine[None, :, None, :]) ** (2 * hurst)
    expected = -np.diff(np.diff(powers.mean((2, 3)), axis=0), axis=1) / 2
    steps = np.array([[0.0, 1], [1, 2]])
    # The midpoint rule misses the cusp, by about a cell's share of the cell's own power.
    assert increment_covariance(steps, steps, hurst, 0.6) == pytest.approx(expected, abs=1e-3)


@pytest.mark.parametrize("exposure", [0.05, 1])
@pytest.mark.parametrize("hurst", [0.1, 0.5, 0.9])
@pytest.mark.parametrize("lost", [0, 0.3])
def test_exposure_agrees_with_dense_algebra(level, exposure, hurst, lost):
    x = one_track(120, hurst, exposure=exposure, lost=lost)
    dense = DenseLikelihood(x, kind="path", exposure=exposure)
    found = fgnfast.mle(x, kind="path", exposure=exposure, nan_policy="omit")
    assert found.hurst == pytest.approx(least(dense.deviance).x, abs=2e-5)
    assert found.std**2 == pytest.approx(dense.fit(found.hurst).variance, rel=1e-4)


def test_exposure_is_a_share_of_the_shortest_step_even_if_no_such_step_was_seen():
    x, times = one_track(200, 0.3, exposure=0.5), 0.1 * np.arange(200)
    x[1::2] = np.nan
    found = fgnfast.mle(x, kind="path", times=times, exposure=0.5, nan_policy="omit")
    dense = DenseLikelihood(x, kind="path", times=times, exposure=0.05)
    assert found.hurst == pytest.approx(least(dense.deviance).x, abs=2e-5)
    assert found.std**2 == pytest.approx(dense.fit(found.hurst).variance, rel=1e-4)


def test_exposure_mends_the_roughness_of_daily_means():
    days = fgnfast.fbm(4000 * 256 - 1, 0.3, method="exact", rng=1).reshape(4000, -1).mean(1)
    found = fgnfast.mle(days, kind="path", exposure=1)
    assert abs(found.hurst - 0.3) < 3.5 * found.stderr
    assert fgnfast.mle(days, kind="path").hurst > 0.3 + 10 * found.stderr


@pytest.mark.parametrize("kind", ["noise", "path"])
@pytest.mark.parametrize("error", [1e-6, 0.3, 1.5])
def test_a_known_error_agrees_with_dense_algebra(kind, error):
    x = one_track(40, 0.8)
    x = (np.diff(x) if kind == "noise" else x) * 2
    x += error * np.random.default_rng(1).standard_normal(x.size)

    def scale_at(hurst):
        def deviance(log_variance):
            return fgnfast.reference.pooled_deviance(
                [x], hurst, np.exp(log_variance), error**2, kind=kind, drift=True
            )

        return least(deviance, -5, 8)

    found = fgnfast.mle(x, kind=kind, measurement_error=error)
    assert found.hurst == pytest.approx(least(lambda hurst: scale_at(hurst).fun).x, abs=1e-4)
    assert found.std**2 == pytest.approx(np.exp(scale_at(found.hurst).x), rel=1e-3)
    assert found.error_std == error


def test_a_known_error_of_0_is_none_and_a_batch_has_it_for_each():
    x = fgnfast.fgn(100, 0.7, paths=3, rng=1)
    assert fgnfast.mle(x, measurement_error=0) == fgnfast.mle(x)
    assert fgnfast.mle(x, measurement_error=0.1).error_std.tolist() == [0.1] * 3


@pytest.mark.filterwarnings("error::fgnfast.FitWarning")
def test_the_size_of_a_known_error_is_tested():
    generator = np.random.default_rng(1)
    x = generator.standard_normal((200, 400)).cumsum(1) + generator.standard_normal((200, 400))
    assert (
        stats.kstest(
            fgnfast.mle(x, kind="path", measurement_error=1).error_pvalue, "uniform"
        ).pvalue
        > 1e-3
    )
    with pytest.warns(fgnfast.FitWarning, match="does not suit the series"):
        fgnfast.mle(x[0], kind="path", measurement_error=1.5)


def points_of(grid, deviances):
    density = np.exp((deviances.min() - deviances) / 2)
    below = integrate.cumulative_trapezoid(density, grid, initial=0)
    mean = integrate.trapezoid(density * grid, grid) / below[-1]
    return {"mean": mean, "median": np.interp(below[-1] / 2, below, grid)}


@pytest.mark.parametrize("hurst", [0.02, 0.5, 0.97])
@pytest.mark.parametrize("n", [16, 50])
def test_the_mean_and_median_are_those_of_the_likelihood(n, hurst):
    x = fgnfast.fgn(n, hurst, method="exact", rng=n)
    dense, grid, usual = DenseLikelihood(x), np.linspace(1e-5, 1 - 1e-5, 300), fgnfast.mle(x)
    for point, expected in points_of(grid, np.array([*map(dense.deviance, grid)])).items():
        found = fgnfast.mle(x, point=point)
        assert found.hurst == pytest.approx(expected, abs=1e-3)
        assert found.std**2 == pytest.approx(dense.fit(found.hurst).variance, rel=1e-4)
        assert found.confidence_interval() == usual.confidence_interval()


def test_they_average_over_a_fitted_error():
    x = one_track(20, 0.7, error=0.5)
    dense, grid = DenseLikelihood(x, kind="path"), np.linspace(0.001, 0.999, 60)
    shares = ((np.arange(60) + 0.5) / 60) ** 2
    table = np.array([[dense.deviance(h, s / (1 - s) / 2) for s in shares] for h in grid])
    averaged = -2 * np.log(np.exp((table.min() - table) / 2).mean(1))
    for point, expected in points_of(grid, averaged).items():
        found = fgnfast.mle(x, kind="path", measurement_error=True, point=point)
        assert found.hurst == pytest.approx(expected, abs=3e-3)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"exposure": 1.5}, "exposure is a share of a step"),
        ({"measurement_error": -1}, "measurement_error must not be negative"),
        ({"measurement_error": np.nan}, "measurement_error must be finite"),
        ({"point": "mode"}, "point must be one of"),
    ],
)
def test_bad_options_are_named(options, words):
    for function in (fgnfast.mle, fgnfast.pooled):
        with pytest.raises(ValueError, match=words):
            function(fgnfast.fgn(100, 0.7, paths=3, rng=1), **options)


def test_the_command_line_has_them(command, mistake, tmp_path):
    np.savetxt(file := tmp_path / "x.txt", x := one_track(100, 0.4, error=0.2, exposure=1))
    words = ["estimate", file, "--kind", "path", "--known-error", 0.2, "--exposure", 1]
    expected = fgnfast.mle(x, kind="path", measurement_error=0.2, exposure=1, point="mean")
    assert (
        f"H = {expected.hurst:.4f}" in command(*words, "--estimator", "mle", "--point", "mean")[1]
    )
    assert "--known-error does not go with --estimator whittle" in mistake(*words)
    assert "does not go with --known-error" in mistake(
        *words, "--estimator", "mle", "--measurement-error"
    )


def test_a_warning_does_not_say_that_a_mean_is_at_the_bound():
    walk = fgnfast.fbm(40, 0.7, rng=1)
    with pytest.warns(
        fgnfast.BoundWarning, match="^Where the likelihood is highest, not at its mean"
    ):
        assert fgnfast.mle(walk, point="mean").hurst < 0.999
