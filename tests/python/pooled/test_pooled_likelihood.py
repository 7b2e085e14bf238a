"""pooled against dense algebra, and its invariances."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import optimize, special

import fgnfast
from fgnfast import pooled
from fgnfast.reference import DenseLikelihood, pooled_deviance
from tracks import make_tracks

pytestmark = pytest.mark.filterwarnings("ignore::fgnfast.FgnfastWarning")


def fall_from(deviance, point):
    """By how much Newton's method could still lower it."""
    steps = 1e-3 * np.eye(len(point))
    slope = np.array([deviance(point + a) - deviance(point - a) for a in steps]) / 2e-3
    curvature = [
        [
            sum(s * t * deviance(point + s * a + t * b) for s in (1, -1) for t in (1, -1))
            for a in steps
        ]
        for b in steps
    ]
    assert np.all(np.linalg.eigvalsh(curvature) > 0)
    return slope @ np.linalg.solve(np.array(curvature) / 4e-6, slope) / 2


@pytest.mark.parametrize(
    ("made", "options"),
    [
        ({"points": (3, 20)}, {}),
        ({"points": (120, 140), "count": 4, "axes": 1}, {}),
        ({"lost": 0.2, "axes": 3, "exposure": 1}, {"exposure": 1}),
        ({"error": 1, "exposure": 0.5}, {"measurement_error": True, "exposure": 0.5}),
        ({"error": 1, "lost": 0.1}, {"measurement_error": True, "drift": True}),
        ({"error": 0.7}, {"measurement_error": 0.7}),
        ({"lost": 0.1}, {"kind": "noise"}),
        ({}, {"kind": "noise"}),
    ],
)
def test_the_estimate_is_the_maximum_of_the_dense_likelihood(level, made, options):
    tracks = make_tracks(1, **{"count": 20, "hurst": 0.7, **made})
    options = {"kind": "path", **options}
    if options["kind"] == "noise":
        tracks = [np.diff(track, axis=0) + 7 for track in tracks]
    found = pooled(tracks, **options)
    is_fitted = options.pop("measurement_error", False) is True

    def deviance(point):
        error = point[2] if is_fitted else found.error_std or 0
        return pooled_deviance(tracks, point[0], point[1] ** 2, error**2, **options)

    point = [found.hurst, found.std, *[found.error_std] * is_fitted]
    assert fall_from(deviance, np.array(point)) < 1e-5


def test_the_interval_ends_where_the_profile_has_risen_by_the_quantile():
    tracks = make_tracks(2, 30)
    found = pooled(tracks, kind="path")

    def profile(hurst):
        return optimize.minimize_scalar(
            lambda variance: pooled_deviance(tracks, hurst, variance, kind="path"), bounds=(0.5, 2)
        ).fun

    rises = [profile(end) - profile(found.hurst) for end in found.confidence_interval()]
    assert rises == pytest.approx([3.8415] * 2, abs=0.03)


def test_any_times_give_the_diffusivity_in_their_unit():
    generator = np.random.default_rng(1)
    times = [np.cumsum(generator.exponential(0.01, 15)) for _ in range(30)]
    tracks = [np.cumsum(generator.normal(0, np.sqrt(6 * np.diff(t, prepend=0)))) for t in times]
    found = pooled(tracks, kind="path", times=times)

    def deviance(point):
        return pooled_deviance(tracks, point[0], np.exp(point[1]), kind="path", times=times)

    assert fall_from(deviance, np.array([found.hurst, np.log(2 * found.diffusivity)])) < 1e-4
    assert abs(found.msd_exponent - 1) < 7 * found.stderr


def test_own_scales_sum_each_series_own_profile():
    rows = [fgnfast.fgn(20 + k, 0.7, rng=k) * 10.0**k + k for k in range(10)]
    each = [DenseLikelihood(row) for row in rows]
    best = optimize.minimize_scalar(
        lambda hurst: sum(own.deviance(hurst) for own in each),
        bounds=(0.1, 0.99),
        options={"xatol": 1e-7},
    )
    assert pooled(rows, scale="each").hurst == pytest.approx(best.x, abs=1e-5)


def test_own_scales_with_error_are_integrated_over_a_lognormal_law():
    tracks = make_tracks(3, 40, 0.7, points=(15, 15), error=0.6, spread=0.6)
    found = pooled(tracks, kind="path", scale="each", measurement_error=True)
    steps, dense = np.diff(tracks, axis=1), DenseLikelihood(tracks[0][:, 0], kind="path")
    z = np.linspace(-5, 5, 101)

    def deviance(point):
        hurst, error, mean, spread = point
        process, rest = dense.covariance(hurst, 1, 0), dense.covariance(hurst, 0, error**2)
        each = np.exp(mean + spread * z)[:, None, None] * process + rest
        squares = np.einsum("isa,zst,ita->iz", steps, np.linalg.inv(each), steps, optimize=True)
        return (
            -2 * special.logsumexp(-(squares + 2 * np.linalg.slogdet(each)[1] + z**2) / 2, 1).sum()
        )

    best = optimize.minimize(
        deviance, [0.7, 0.6, 0, 1.2], bounds=[(0.1, 0.95)] + [(None, None)] * 3
    )
    assert [found.hurst, found.error_std] == pytest.approx(best.x[:2], abs=2e-3)


def test_one_series_is_mle():
    x = fgnfast.fgn(300, 0.8, rng=1)
    assert pooled([x]).hurst == pytest.approx(fgnfast.mle(x).hurst, abs=1e-5)
    path = pooled([np.exp(x.cumsum() / 50)], kind="price", drift=True, point="mean")
    same = fgnfast.mle(x.cumsum() / 50, kind="path", point="mean")
    assert [path.hurst, path.std] == pytest.approx([same.hurst, same.std], rel=1e-3)
    assert np.isnan(path.heterogeneity_pvalue)


def test_each_is_a_tracks_own_fit_with_the_pools_error_and_drift():
    tracks = make_tracks(4, 30, error=0.5)
    moved = [x + np.outer(range(len(x)), [3, -1]) for x in tracks] + [np.zeros((2, 2))]
    found = pooled(moved, kind="path", measurement_error=True, drift=True)
    assert found.drift == pytest.approx([3, -1], abs=0.12)  # four errors of 1 / sqrt(30 * 18^1.3)
    still = moved[7] - np.outer(range(len(moved[7])), found.drift)
    alone = pooled([still], kind="path", measurement_error=found.error_std)
    own = found.each[7]
    assert [own.hurst, own.std, own.n] == pytest.approx([alone.hurst, alone.std, alone.n], abs=1e-4)
    assert np.isnan(found.each.hurst).nonzero()[0].tolist() == [30]


@given(
    st.integers(0, 2**32),
    st.integers(-150, 150),
    st.booleans(),
    st.sampled_from(["shared", "each"]),
)
def test_units_order_and_rotation_do_not_matter(seed, power, has_error, scale):
    tracks = make_tracks(seed, 12, 0.7, points=(3, 40), error=0.5 * has_error, lost=0.05)
    turn = np.array([[0.6, 0.8], [-0.8, 0.6]]) * 10.0**power
    options = {"kind": "path", "measurement_error": has_error, "scale": scale}
    found, other = pooled(tracks, **options), pooled([x @ turn for x in tracks[::-1]], **options)
    assert other.hurst == pytest.approx(found.hurst, abs=found.stderr / 20)
    assert other.std / 10.0**power == pytest.approx(found.std, rel=0.02)


@pytest.mark.parametrize("scale", ["shared", "each"])
def test_workers_do_not_change_a_bit(scale):
    tracks = make_tracks(5, 600, error=0.5, lost=0.1)
    one, two = (
        pooled(tracks, kind="path", measurement_error=0.5, scale=scale, workers=count)
        for count in (1, 2)
    )
    assert one == two
    assert one.each == two.each
