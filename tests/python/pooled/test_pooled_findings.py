"""What pooled says of series that fit its model, and of those that do not."""

import json
import pickle
import warnings

import numpy as np
import pytest
from scipy import stats

import fgnfast
from tracks import confined_tracks, immobile_tracks, make_tracks, mislinked, related_cores


def pooled(series, **options):
    """Each finding is a warning too, and is in the print."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        found = fgnfast.pooled(series, **{"kind": "path", **options})
    texts = [finding.text for finding in found.findings]
    assert [str(warning.message) for warning in caught] == texts
    assert all(text in " ".join(str(found).split()) for text in texts)
    return found


def codes(found):
    return [finding.code for finding in found.findings]


def is_near(found, hurst):
    return abs(found.hurst - hurst) < 3.5 * found.stderr


@pytest.mark.parametrize(
    ("made", "options"),
    [
        ({"error": 1, "exposure": 1}, {"measurement_error": True, "exposure": 1}),
        ({"points": (3, 5), "axes": 3}, {"scale": "each"}),
    ],
)
def test_intervals_cover_and_tests_have_their_size(made, options):
    runs = 200
    fits = [pooled(make_tracks(run, 100, 0.7, **made), **options) for run in range(runs)]
    covers = sum(low < 0.7 < high for low, high in (fit.confidence_interval() for fit in fits))
    assert stats.binomtest(covers, runs, 0.95).pvalue > 1e-3
    assert stats.kstest([fit.heterogeneity_pvalue for fit in fits], "uniform").pvalue > 1e-3
    assert stats.kstest([fit.fit_pvalue for fit in fits], "uniform").pvalue > 1e-3
    assert sum(bool(fit.findings) for fit in fits) <= stats.binom.isf(1e-3, runs, 0.01)


@pytest.mark.parametrize("options", [{}, {"measurement_error": True}, {"scale": "each"}])
def test_a_mixture_is_not_averaged_in_silence(options):
    found = pooled(make_tracks(1, 150, 0.25) + make_tracks(2, 150, 0.75), **options)
    assert found.heterogeneity_pvalue < 1e-6
    assert "mixed_hurst" in codes(found)
    assert found.immobile == ()
    assert np.mean(found.each.hurst[150:]) - np.mean(found.each.hurst[:150]) > 0.3


def test_scales_that_differ_widen_the_interval_until_each_has_its_own():
    tracks = make_tracks(1, spread=0.7)
    shared, own = pooled(tracks), pooled(tracks, scale="each")
    assert "mixed_scales" in codes(shared)
    assert codes(own) == []
    # Weights of exp(1.4 z) multiply the variance by exp(1.96), of which a sample shows most.
    assert shared.stderr > 1.5 * own.stderr
    assert is_near(shared, 0.35)
    assert is_near(own, 0.35)


@pytest.mark.parametrize(
    ("error", "options"),
    [
        (0, {}),
        (0.2, {"measurement_error": True}),
        (0.2, {"measurement_error": 0.2, "scale": "each"}),
    ],
)
def test_immobile_tracks_are_named_and_left_out(error, options):
    moving = make_tracks(2, 100, error=error)
    found = pooled([*moving, *immobile_tracks(3, 30, 0.2), np.ones((9, 2))], **options)
    assert found.immobile == tuple(range(100, 131))
    assert "immobile: tracks 100, 101" in str(found)
    assert found.hurst == pytest.approx(pooled(moving, **options).hurst, abs=1e-3)


def test_the_track_that_jumps_is_named():
    tracks = make_tracks(2)
    tracks[17][5:] += 30
    assert pooled(tracks, scale="each").findings[0].figures == {"labels": (17,)}


def test_a_shared_signal_widens_the_interval_to_its_coverage():
    fits = [pooled(related_cores(run), kind="noise") for run in range(200)]
    assert all("shared_signal" in codes(fit) for fit in fits)
    covers = sum(low < 0.7 < high for low, high in (fit.confidence_interval() for fit in fits))
    assert stats.binomtest(covers, 200, 0.95).pvalue > 1e-3


def test_slow_tracks_are_not_immobile():
    assert pooled(make_tracks(1, 100) + [x / 20 for x in make_tracks(2, 30)]).immobile == ()
    hidden = make_tracks(1, 150, error=0.3) + [x / 5 for x in make_tracks(2, 150, error=1.5)]
    assert pooled(hidden, measurement_error=True).immobile == ()


@pytest.mark.parametrize(
    ("tracks", "options", "code", "words"),
    [
        (confined_tracks(1), {"measurement_error": True}, "bends_down", "confined"),
        (make_tracks(1, hurst=0.5, exposure=1), {}, "bends_down", "exposure"),
        (make_tracks(1, hurst=0.5, error=1), {}, "bends_up", "measurement_error=True"),
        ([x + 0.2 * np.arange(len(x))[:, None] for x in make_tracks(1)], {}, "drift", "drift=True"),
        ([x * [1, 1, 1.3] for x in make_tracks(1, axes=3)], {}, "unequal_axes", "axes differ"),
        (confined_tracks(1, kept=0.5), {"measurement_error": True}, "bends_down", "confined"),
        (mislinked(make_tracks(1)), {"scale": "each"}, "jumps", "wrong links"),
        (
            [x + 2 * np.sin(np.arange(len(x)) / 3)[:, None] for x in make_tracks(1)],
            {"drift": True},
            "shared_signal",
            "stage",
        ),
        (
            fgnfast.fgn(100, 0.8, method="exact", paths=40, rng=1).T,
            {"kind": "noise"},
            "shared_signal",
            "other axis",
        ),
        (make_tracks(1), {"kind": "noise"}, "at_bound", 'kind="path"'),
        (make_tracks(1), {"measurement_error": 5}, "measurement_error", "may be too large"),
        (immobile_tracks(1, 50, 1), {}, "at_bound", "immobile"),
    ],
)
def test_a_model_that_does_not_fit_is_a_warning_in_words(tracks, options, code, words):
    assert words in {own.code: own.text for own in pooled(tracks, **options).findings}[code]


def test_the_picture_has_the_measured_msd_and_the_fitted_one():
    tracks = make_tracks(1, points=(12, 12), error=0.5)
    found = pooled(tracks, measurement_error=True, times=0.1 * np.arange(12))
    curves, spread = found.plot().axes
    lags, measured = curves.lines[0].get_data()
    steps = range(1, 12)
    assert lags == pytest.approx(0.1 * np.array(steps))
    assert measured == pytest.approx(
        [np.mean([(x[k:] - x[:-k]) ** 2 for x in tracks]) for k in steps]
    )
    fitted = 2 * found.diffusivity * lags**found.msd_exponent + 2 * found.error_std**2
    assert curves.lines[-1].get_ydata() == pytest.approx(fitted)
    assert sum(bar.get_height() for bar in spread.containers[0]) == 300


def test_the_picture_of_noise_has_its_variogram():
    rows = fgnfast.fgn(50, 0.8, method="exact", paths=100, rng=1)
    found = pooled(rows, kind="noise")
    lags, fitted = found.plot().axes[0].lines[-1].get_data()
    assert fitted[:10] == pytest.approx(
        2 * found.std**2 * (1 - fgnfast.autocovariance(lags[:10], found.hurst))
    )
    assert (found.diffusivity, found.msd_exponent, found.error_std, found.drift) == (None,) * 4


def test_the_result_pickles_without_its_data_and_gives_plain_values():
    found = pooled(
        {"short": np.ones((2, 2)), **dict(enumerate(make_tracks(1, 20, points=(200, 300))))},
        drift=True,
    )
    stored = pickle.dumps(found)
    assert len(stored) < 20 * 200 * 8
    again = pickle.loads(stored)
    assert (again, again.each, str(again)) == (found, found.each, str(found))
    fields = json.loads(json.dumps(found.to_dict(), allow_nan=False))
    assert fields["findings"][0]["figures"] == {"labels": ["short"]}
    assert found.to_frame()["diffusivity"].tolist() == [found.diffusivity]
    assert found.each.to_frame().index[:2].tolist() == ["short", 0]
