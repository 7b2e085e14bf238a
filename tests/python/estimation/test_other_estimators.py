import numpy as np
import pytest

import fgnfast
from fgnfast import reference
from programs import result_in
from theory import assert_same_estimate, has_mean, has_rate, z_limit

NAMES = ["mle", "local_whittle", "abry_veitch"]
NOISE = fgnfast.fgn(1000, 0.7, method="exact", rng=1)
quiet = pytest.mark.filterwarnings("ignore::fgnfast.BoundWarning")


@quiet
@pytest.mark.parametrize(
    ("name", "n", "options"),
    [
        *[("mle", n, {}) for n in (49, 200)],
        *[("local_whittle", n, {}) for n in (16, 997, 2**14)],
        ("local_whittle", 1000, {"bandwidth": 499}),
        *[("abry_veitch", n, {}) for n in (64, 997, 2**14)],
        ("abry_veitch", 1000, {"octaves": (1, 4)}),
    ],
)
def test_core_equals_the_reference(level, name, n, options):
    batch = fgnfast.fgn(n, [0.25, 0.5, 0.75], method="exact", mean=5, rng=0)
    ours, theirs = (
        getattr(fgnfast, name)(batch, **options),
        getattr(reference, name)(batch, **options),
    )
    # The core takes the likelihood's curvature over a wider step than the reference.
    assert_same_estimate(ours, theirs, stderr_tolerance=2e-3)


@pytest.mark.parametrize("name", NAMES)
def test_they_behave_like_whittle(name):
    estimator = getattr(fgnfast, name)
    alone = estimator(NOISE)
    assert isinstance(alone, fgnfast.Estimate)
    assert estimator(np.c_[-NOISE[::-1], NOISE], axis=0, workers=2).hurst[1] == alone.hurst
    assert estimator(np.cumsum([0, *NOISE]), kind="path").hurst == pytest.approx(
        alone.hurst, abs=1e-6
    )
    for factor, offset in ((1e-200, 0), (1e200, 0), (1, 1e6)):
        moved = estimator(NOISE * factor + offset)
        assert (moved.hurst, moved.std / factor) == pytest.approx(
            (alone.hurst, alone.std), abs=1e-6
        )
    with pytest.warns(fgnfast.BoundWarning, match='kind="path"'):
        assert estimator(np.cumsum(NOISE)).at_bound


def test_mle_beats_whittle_on_rough_series():
    paths = fgnfast.fgn(1024, 0.05, method="exact", paths=1500, rng=0)
    exact, whittle = fgnfast.mle(paths, workers=2), fgnfast.whittle(paths)
    # The known RMSEs, to their two digits and the sampling error of a mean square.
    assert has_mean((exact.hurst - 0.05) ** 2, 0.0081**2, slack=0.0001 * 0.0081)
    assert has_mean((whittle.hurst - 0.05) ** 2, 0.0107**2, slack=0.0001 * 0.0107)
    assert not has_mean((whittle.hurst - 0.05) ** 2, 0.0081**2)
    assert has_rate(np.abs(exact.hurst - 0.05) < 1.96 * exact.stderr, 0.95)


@pytest.mark.parametrize("bandwidth", [None, 30, 400])
def test_local_whittle_equals_pyelw(bandwidth):
    theirs = pytest.importorskip("pyelw").LW().fit(NOISE, m=bandwidth or int(1000**0.65))
    assert fgnfast.local_whittle(NOISE, bandwidth=bandwidth).hurst == pytest.approx(
        theirs.d_hat_ + 0.5, abs=1e-6
    )


@pytest.mark.parametrize("name", ["local_whittle", "abry_veitch"])
def test_short_range_dependence_hardly_misleads_them(name):
    paths = fgnfast.farima(2**15, 0.2, ma=[0.5], paths=300, rng=0)
    estimate = getattr(fgnfast, name)(paths)
    assert has_mean(estimate.hurst, 0.7, slack=estimate.stderr[0] / 3)
    assert has_rate(np.abs(estimate.hurst - 0.7) < 1.96 * estimate.stderr, 0.95)
    assert fgnfast.whittle(paths[0]).hurst > 0.85


def test_abry_veitch_ignores_a_trend():
    time = np.linspace(0, 1, 1000)
    plain = fgnfast.abry_veitch(NOISE)
    assert fgnfast.abry_veitch(NOISE + 50 * time).std == pytest.approx(plain.std)
    assert fgnfast.abry_veitch(NOISE + 50 * time - 90 * time**2).hurst == pytest.approx(plain.hurst)
    with pytest.raises(ValueError, match="smooth curve"):
        fgnfast.abry_veitch(time)


def test_bad_settings():
    with pytest.raises(ValueError, match="bandwidth must be from 3 to 499"):
        fgnfast.local_whittle(NOISE, bandwidth=500)
    with pytest.raises(ValueError, match="no power at low frequencies"):
        fgnfast.local_whittle(np.resize([1, 2, 5, 3], 1000))
    with pytest.raises(ValueError, match="first < last <= 6"):
        fgnfast.abry_veitch(NOISE, octaves=(3, 12))


@pytest.mark.parametrize(
    ("words", "call"),
    [
        ("--estimator mle", fgnfast.mle),
        (
            "--estimator local-whittle --bandwidth 50",
            lambda x: fgnfast.local_whittle(x, bandwidth=50),
        ),
        ("--estimator abry_veitch --octaves 2 5", lambda x: fgnfast.abry_veitch(x, octaves=(2, 5))),
        ("--model farima --order 1 0", lambda x: fgnfast.whittle(x, model="farima", order=(1, 0))),
    ],
)
def test_the_command_line_selects_them(command, mistake, tmp_path, words, call):
    np.savetxt(tmp_path / "x", NOISE)
    assert (
        result_in(command("estimate", tmp_path / "x", *words.split(), "--json")[1])
        == call(NOISE).to_dict()
    )
    assert f"H = {call(NOISE).hurst:.4f}" in command("estimate", tmp_path / "x", *words.split())[1]
    assert "--bandwidth does not go with" in mistake("estimate", tmp_path / "x", "--bandwidth", 9)


@pytest.mark.parametrize(
    "name",
    ["midpoint_displacement", "wavelet_synthesis", "on_off_sources", "infinite_server_queue"],
)
def test_the_rivals_have_the_right_hurst_at_coarse_scales(name):
    generate = getattr(reference, name)
    options = {"sources": 30} if name == "on_off_sources" else {}
    for hurst in (0.7, 0.85):
        estimate = fgnfast.local_whittle(generate(2**17, hurst, rng=0, **options), bandwidth=300)
        assert abs(estimate.hurst - hurst) < z_limit(8) * estimate.stderr


def test_midpoint_displacement_has_the_variances_of_fbm_on_its_own_grid():
    paths = np.array([reference.midpoint_displacement(8, 0.8, rng=seed) for seed in range(4000)])
    assert has_mean(paths[:, 3] ** 2, 1)
    assert has_mean(paths[:, 4:].sum(axis=1) ** 2, 4**1.6)
