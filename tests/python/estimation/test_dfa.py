import json

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import fgnfast
from fgnfast import reference

NOISE = fgnfast.fgn(1500, 0.7, method="exact", rng=1)
few_windows = pytest.mark.filterwarnings("ignore:The scales? .* above a quarter")
quiet = pytest.mark.filterwarnings("ignore::fgnfast.BoundWarning")


@pytest.mark.parametrize("overlap", [False, True])
@pytest.mark.parametrize("order", [1, 2, 3])
def test_it_equals_the_reference(level, order, overlap):
    powers = [-3, 0, 0.5, 2, 4]
    found = fgnfast.dfa(NOISE, order=order, overlap=overlap, q=powers)
    expected = np.array(
        [
            reference.fluctuation(NOISE, found.scales, order=order, overlap=overlap, q=q)
            for q in powers
        ]
    )
    np.testing.assert_allclose(found.fluctuation, expected, rtol=1e-9)
    np.testing.assert_allclose(
        found.alpha, np.polyfit(np.log(found.scales), np.log(expected.T), 1)[0], atol=1e-9
    )
    assert found.hurst == fgnfast.dfa(NOISE, order=order, overlap=overlap).hurst


@quiet
@few_windows
@given(st.integers(16, 300), st.integers(1, 3), st.data())
def test_any_length_and_scales(n, order, data):
    scales = sorted(data.draw(st.sets(st.integers(order + 2, n), min_size=2, max_size=5)))
    found = fgnfast.dfa(NOISE[:n], scales=scales, order=order)
    np.testing.assert_allclose(
        found.fluctuation, reference.fluctuation(NOISE[:n], scales, order=order), rtol=1e-9
    )
    assert 0 < found.hurst < 1
    assert 0 < found.stderr < np.inf


@pytest.mark.parametrize("order", [1, 2, 3])
def test_hurst_is_where_fgn_is_expected_to_have_the_slope(order):
    scales = [6, 9, 20, 70, 300]  # so short beside the series that their noise adds no bias
    for hurst in (0.05, 0.5, 0.95):
        found = fgnfast.dfa(
            fgnfast.fgn(2**20, hurst, method="exact", rng=0), scales=scales, order=order
        )
        expected = reference.expected_fluctuation(found.hurst, scales, order=order)
        assert np.polyfit(np.log(scales), np.log(expected), 1)[0] == pytest.approx(
            found.alpha, abs=1e-4
        )
        assert abs(found.hurst - hurst) < 4 * found.stderr


@quiet
@pytest.mark.parametrize("n", [500, 4096])
@pytest.mark.parametrize("hurst", [0.1, 0.5, 0.9])
def test_the_interval_covers_and_the_classical_slope_is_biased(n, hurst):
    found = fgnfast.dfa(fgnfast.fgn(n, hurst, method="exact", paths=2000, rng=0))
    low, high = found.confidence_interval()
    assert 0.92 <= np.mean((low <= hurst) & (hurst <= high)) <= 0.98
    assert hurst > 0.1 or found.alpha.mean() > hurst + found.stderr.mean()


def test_units_offset_and_length_cost_no_digits():
    plain = fgnfast.dfa(NOISE)
    for unit in (1e-200, 1e200):
        scaled = fgnfast.dfa((NOISE + 1e4) * unit)
        assert scaled.alpha == pytest.approx(plain.alpha, abs=1e-10)
        np.testing.assert_allclose(scaled.fluctuation / unit, plain.fluctuation, rtol=1e-10)
    long, scales = fgnfast.fgn(2**24, 0.95, rng=1), [8, 1000, 2**20]
    np.testing.assert_allclose(
        fgnfast.dfa(long, scales=scales, workers=2).fluctuation,
        reference.fluctuation(long, scales),
        rtol=1e-9,
    )


def test_batches_tables_and_workers():
    batch = fgnfast.fgn(300, 0.6, paths=600, rng=1)
    found = fgnfast.dfa(batch, q=[0, 2], workers=2)
    assert found == fgnfast.dfa(pd.DataFrame(batch.T), q=[0, 2])
    np.testing.assert_array_equal(found.fluctuation[7], fgnfast.dfa(batch[7], q=[0, 2]).fluctuation)
    batch[3] = 1
    assert np.flatnonzero(np.isnan(fgnfast.dfa(batch, nan_policy="propagate").alpha)).tolist() == [
        3
    ]


def test_a_path_is_reported_with_a_note():
    with pytest.warns(fgnfast.BoundWarning, match='alpha is above 1.*kind="path"'):
        found = fgnfast.dfa(NOISE.cumsum())
    assert (found.alpha, found.at_bound) == (pytest.approx(1.7, abs=0.15), True)
    assert fgnfast.dfa(NOISE.cumsum(), kind="path").alpha == pytest.approx(
        fgnfast.dfa(NOISE[1:]).alpha, abs=1e-9
    )


@pytest.mark.parametrize(
    ("x", "options", "message"),
    [
        (NOISE[:31], {}, "at least 32"),
        (NOISE[:10], {"order": 2}, "at least 48"),
        (NOISE[:32], {"kind": "path"}, "32 points, but at least 33"),
        (NOISE, {"order": -1}, "order must be at least 1"),
        (NOISE, {"order": 4}, "order must be 1, 2 or 3"),
        (NOISE, {"scales": [2, 10]}, "from 3 to the 1500 points"),
        (NOISE, {"scales": [10, 10]}, "two different whole numbers"),
        (NOISE, {"scales": [9.9, 10.2]}, "two different whole numbers"),
        (NOISE, {"q": range(10**12)}, "q may hold at most 100000 powers"),
        (NOISE, {"q": []}, "at least one power"),
        (np.r_[NOISE, np.zeros(20), NOISE], {"q": -2}, "no fluctuation in some window of 4"),
        (np.repeat(NOISE, 4), {}, "no fluctuation in any window of 4"),
    ],
)
def test_bad_input(x, options, message):
    with pytest.raises(ValueError, match=message):
        fgnfast.dfa(x, **options)


def test_scales_are_rounded_sorted_and_used_once():
    spaced = np.logspace(np.log10(4), np.log10(300), 40)
    whole = sorted({round(size) for size in spaced})
    assert len(whole) < 40
    for scales in (spaced, spaced[::-1], [*whole, *whole]):
        assert fgnfast.dfa(NOISE, scales=scales) == fgnfast.dfa(NOISE, scales=whole)
    assert fgnfast.dfa(NOISE, scales=spaced).scales.tolist() == whole


def test_scales_that_are_changed_in_place_are_read_again():
    scales = np.array([4, 20, 100])
    for largest in (100, 200):
        scales[-1] = largest
        found = fgnfast.dfa(NOISE, scales=scales)
        assert found.scales.tolist() == [4, 20, largest]
        assert found == fgnfast.dfa(NOISE, scales=scales, axis=0)


def test_a_scale_with_under_four_windows_is_named():
    fgnfast.dfa(NOISE, scales=[4, 375])
    with pytest.warns(fgnfast.FitWarning, match="scale 376 is above a quarter.*below 375"):
        fgnfast.dfa(NOISE, scales=[4, 376])


def test_powers_that_cannot_fit_in_memory_are_refused_first():
    with pytest.raises(MemoryError, match="so many series, q and scales"):
        fgnfast.dfa(np.broadcast_to(NOISE, (10**6, NOISE.size)), q=np.linspace(1, 2, 10**5))


def test_the_command_and_the_picture(command, tmp_path):
    np.save(tmp_path / "x.npy", NOISE)
    words = (
        "estimate",
        tmp_path / "x.npy",
        "--estimator",
        "dfa",
        "--dfa-order",
        2,
        "--scales",
        8,
        30,
        90,
    )
    expected = fgnfast.dfa(NOISE, order=2, scales=[8, 30, 90])
    assert json.loads(command(*words, "--json")[1])["alpha"] == expected.alpha
    assert f"alpha = {expected.alpha:.4f}" in command(*words)[1]
    np.testing.assert_array_equal(expected.plot().lines[0].get_ydata(), expected.fluctuation)


@pytest.mark.filterwarnings("ignore::fgnfast.BoundWarning")
@pytest.mark.parametrize("n", [32, 1000, 16384])
def test_the_shortcut_for_one_short_series_equals_the_general_route(n):
    x = fgnfast.fgn(2 * n, 0.6, rng=1)
    for series in (x[:n], x[::2], x[:n].astype("f4"), x[:n].astype(">f8"), x[:n].cumsum()):
        found, general = fgnfast.dfa(series), fgnfast.dfa(series, axis=0)
        assert found == general
        assert repr(found) == repr(general)


def test_fgn_whose_alpha_is_above_1_at_small_scales_is_not_called_a_path():
    found = fgnfast.dfa(fgnfast.fgn(2**16, 0.96, method="exact", rng=1), scales=range(4, 17))
    assert found.alpha > 1
    assert abs(found.hurst - 0.96) < 4 * found.stderr


@few_windows
@pytest.mark.parametrize("overlap", [False, True])
def test_a_series_that_is_swept_in_pieces_equals_the_reference(overlap):
    x, scales = fgnfast.fgn(100_003, 0.7, rng=2), [5, 33, 64, 81, 700, 16384, 40_001]
    found = fgnfast.dfa(x, scales=scales, overlap=overlap, q=[-1, 2], workers=2)
    expected = [reference.fluctuation(x, scales, overlap=overlap, q=q) for q in (-1, 2)]
    np.testing.assert_allclose(found.fluctuation, expected, rtol=1e-8)
