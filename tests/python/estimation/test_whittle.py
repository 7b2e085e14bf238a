import dataclasses

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import fgnfast
from fgnfast import reference
from theory import assert_same_estimate, has_mean, has_rate, z_limit

NOISE = fgnfast.fgn(1000, 0.7, method="exact", rng=1)


@pytest.mark.filterwarnings("ignore::fgnfast.BoundWarning")
@pytest.mark.parametrize("n", [16, 17, 30, 66, 67, 68, 97, 663, 1024, 2018, 10_007])
def test_core_equals_the_reference(level, n):
    batch = fgnfast.fgn(n, [0.02, 0.3, 0.5, 0.8, 0.97], method="exact", rng=n)
    assert_same_estimate(fgnfast.whittle(batch), reference.whittle(batch))


@pytest.fixture(scope="module", params=[(2**17, 0.05), (131_101, 0.9)], ids=str)
def long_series(request):
    series = fgnfast.fgn(*request.param, method="exact", rng=0)
    return series, reference.whittle(series)


def test_core_equals_the_reference_for_long_series(level, long_series):
    series, expected = long_series
    assert_same_estimate(fgnfast.whittle(series), expected)


@pytest.mark.parametrize("approximation", ["paxson", "corrected", "truncated"])
def test_approximations_equal_the_reference(level, approximation):
    batch = fgnfast.fgn(800, [0.15, 0.8], method="exact", rng=2)
    ours = fgnfast.whittle(batch, approximation=approximation)
    assert_same_estimate(ours, reference.whittle(batch, approximation=approximation))


@pytest.mark.parametrize("hurst", [0.3, 0.5, 0.7, 0.9])
def test_estimates_are_unbiased_and_intervals_cover(hurst):
    n = 4096
    estimate = fgnfast.whittle(fgnfast.fgn(n, hurst, method="exact", std=3, paths=2000, rng=0))
    # Whittle's estimator is unbiased to order log(n) / n at worst; 3 / n is a third of that.
    assert has_mean(estimate.hurst, hurst, slack=3 / n)
    assert not has_mean(estimate.hurst, hurst + 0.003, slack=3 / n)
    assert np.median(estimate.std) == pytest.approx(3, rel=0.01)
    low, high = estimate.confidence_interval()
    assert has_rate((low < hurst) & (hurst < high), 0.95)
    low, high = estimate.confidence_interval(0.9)
    assert not has_rate((low < hurst) & (hurst < high), 0.95)


def test_white_noise_gives_one_half():
    estimate = fgnfast.whittle(np.random.default_rng(0).standard_normal(32_768))
    assert abs(estimate.hurst - 0.5) < z_limit() * estimate.stderr
    assert estimate.stderr == pytest.approx(0.004, abs=0.0007)  # the paper's figure


@pytest.mark.parametrize("n", [1000, 997])
@pytest.mark.parametrize(
    ("factor", "offset"),
    [
        (1e-200, 0),
        (1e200, 0),
        (1e-310, 0),
        (4e307, 0),
        (1e-160, 0),
        (1e153, 0),
        (-1, 1e6),
        (1, 1e9),
    ],
)
def test_units_and_offset_do_not_matter(level, n, factor, offset):
    plain, moved = fgnfast.whittle(NOISE[:n]), fgnfast.whittle(NOISE[:n] * factor + offset)
    assert moved.hurst == pytest.approx(plain.hurst, abs=2e-7)
    assert moved.std / abs(factor) == pytest.approx(plain.std, rel=1e-6)


@given(st.integers(100, 1000), st.integers(0, 999))
def test_reversing_or_rotating_a_series_keeps_its_estimate(n, shift):
    moved = fgnfast.whittle(np.roll(NOISE[:n], shift)[::-1])
    assert moved.hurst == pytest.approx(fgnfast.whittle(NOISE[:n]).hurst, abs=3e-7)


@pytest.mark.parametrize(
    ("name", "n", "hurst", "stderr"),
    [("nile.csv", 663, 0.838850, 0.0268), ("ethernetTraffic.txt", 4000, 0.691297, 0.0104)],
)
def test_real_series(level, data, name, n, hurst, stderr):
    path = data / "series" / name
    estimate = fgnfast.whittle(
        pd.read_csv(path)["nile"] if name.endswith(".csv") else np.loadtxt(path)
    )
    assert estimate.hurst == pytest.approx(hurst, abs=1e-5)
    assert estimate.stderr == pytest.approx(stderr, abs=5e-5)
    assert (estimate.n, estimate.at_bound) == (n, False)


def test_real_series_at_the_bound(data):
    with pytest.warns(fgnfast.BoundWarning, match="upper bound"):
        estimate = fgnfast.whittle(np.loadtxt(data / "series" / "videoVBR.txt"))
    assert (estimate.hurst, estimate.at_bound, estimate.n) == (0.999, True, 1000)


def test_a_path_is_told_to_take_differences():
    path = np.cumsum(NOISE)
    with pytest.warns(fgnfast.BoundWarning, match='a running sum.*kind="path"') as caught:
        assert fgnfast.whittle(path).at_bound is True
    assert caught[0].filename == __file__
    assert_same_estimate(fgnfast.whittle(path, kind="path"), fgnfast.whittle(NOISE[1:]))
    with pytest.warns(fgnfast.BoundWarning, match="1 of 2 series"):
        assert fgnfast.whittle([path, NOISE]).at_bound.tolist() == [True, False]
    with pytest.warns(fgnfast.BoundWarning, match="lower bound"):
        assert fgnfast.whittle(np.diff(NOISE, 2)).hurst == 0.001


def test_a_short_series_gets_a_wide_interval():
    low, high = fgnfast.whittle(NOISE[:30]).confidence_interval()
    assert high - low > 0.4


def test_batches_equal_single_series_on_any_axis_and_with_any_workers():
    batch = fgnfast.fgn(512, 0.6, paths=600, rng=3).reshape(2, 300, 512)
    estimate = fgnfast.whittle(batch)
    assert estimate.hurst.shape == estimate.at_bound.shape == (2, 300)
    assert estimate.hurst[1, 7] == fgnfast.whittle(batch[1, 7]).hurst
    assert fgnfast.whittle(batch.transpose(0, 2, 1), axis=1, workers=3) == estimate
    assert fgnfast.whittle(batch[:, :0]).hurst.shape == (2, 0)
    for n in (2**19, 300_007):
        long = fgnfast.fgn(n, 0.6, rng=3)
        assert fgnfast.whittle(long, workers=3) == fgnfast.whittle(long)


def test_every_kind_of_array_gives_the_same_estimate():
    counts = np.round(NOISE * 20 + 100)
    frozen = counts.copy()
    frozen.flags.writeable = False
    unaligned = np.frombuffer(b"\0" + counts.tobytes(), offset=1)
    whole = counts.astype(np.int64)
    for series in (
        counts.tolist(),
        tuple(whole.tolist()),
        whole,
        whole + 2**62,
        counts.astype(np.uint8),
        counts.astype("f4"),
        counts.astype(">f8"),
        counts.astype(">i8"),
        counts.astype(np.longdouble),
        counts.astype(object),
        frozen,
        unaligned,
        np.repeat(counts, 2)[::2],
        np.ma.array(counts),
        pd.Series(counts),
        pd.Series(whole, dtype="Int64"),
    ):
        assert fgnfast.whittle(series) == fgnfast.whittle(counts)
    assert (
        fgnfast.whittle(pd.DataFrame({"a": counts}), axis=0).hurst[0]
        == fgnfast.whittle(counts).hurst
    )
    assert fgnfast.whittle(np.cumsum(whole).astype("u4"), kind="path") == fgnfast.whittle(
        counts[1:]
    )


def test_results_are_frozen():
    with pytest.raises(dataclasses.FrozenInstanceError):
        fgnfast.whittle(NOISE).hurst = 0.5
