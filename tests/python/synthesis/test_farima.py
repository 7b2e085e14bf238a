import numpy as np
import pandas as pd
import pytest
from scipy import integrate, linalg

import fgnfast
from fgnfast import _backend, reference
from theory import has_covariance, has_mean, has_rate

PROCESSES = [
    {"d": 0.3},
    {"d": -0.45, "ma": [-1.0]},
    {"d": 0.3, "ar": [0.5]},
    {"d": 0.49, "ar": [-0.9], "ma": [0.4, 2.0]},
    {"d": -0.2, "ar": [1.6, -0.95], "ma": [0.3]},
    {"d": 0.0, "ar": [0.99]},
]
each_process = pytest.mark.parametrize("process", PROCESSES, ids=str)


@each_process
def test_core_equals_the_reference(level, process):
    for n in (1, 2, 97, 3000):
        options = {**process, "mean": 1, "std": 2, "paths": 2, "first": 3, "rng": n}
        expected = reference.farima(n, **options)
        np.testing.assert_allclose(fgnfast.farima(n, **options), expected, rtol=0, atol=1e-10)
        np.testing.assert_allclose(
            fgnfast.farima(n, **options, dtype="f4"), expected, rtol=0, atol=1e-6
        )


def autocovariance(process, lags):
    options = {name: np.array(value, float, ndmin=1) for name, value in process.items()}
    return _backend.core.farima_autocovariance(options, lags)


@each_process
def test_the_covariance_is_that_of_hoskings_recursion(process):
    response = reference.hosking(np.eye(10), **process)
    expected = response.T @ response
    paths = fgnfast.farima(
        10, **process, paths=4000 if process.get("ar") else 40_000, rng=0, workers=2
    )
    assert has_covariance(paths, expected)
    assert not has_covariance(paths, 1.25 * expected)
    ours = autocovariance(process, 10)
    np.testing.assert_allclose(linalg.toeplitz(ours / ours[0]), expected, atol=1e-11)


@each_process
def test_the_autocovariance_is_the_transform_of_the_spectrum(process):
    d, ar, ma = process["d"], process.get("ar", []), process.get("ma", [])

    def smooth_part(x, lag):
        z = np.exp(1j * x)
        gain = abs(np.polyval([*ma[::-1], 1], z) / np.polyval([*ar[::-1], -1], z)) ** 2
        return gain * np.sinc(x / 2 / np.pi) ** (-2 * d) * np.cos(lag * x) / np.pi

    expected = [
        integrate.quad(smooth_part, 0, np.pi, (lag,), weight="alg", wvar=(-2 * d, 0), limit=500)[0]
        for lag in range(6)
    ]
    np.testing.assert_allclose(autocovariance(process, 6), expected, rtol=1e-7)


def test_workers_change_no_bit():
    options = {"ar": [0.5], "paths": 300, "rng": 1}
    np.testing.assert_array_equal(
        fgnfast.farima(999, 0.3, **options), fgnfast.farima(999, 0.3, **options, workers=3)
    )


@pytest.mark.parametrize(
    ("options", "message"),
    [
        *[({"ar": ar}, "ar is not stationary") for ar in ([1], [-1.1], [0.5, 0.5], [0, 0, 1.01])],
        ({"ar": [1 - 1e-9]}, "too close to a unit root"),
        ({"ma": [np.nan]}, "ma holds NaN"),
        ({"ar": [[0.5]]}, "ar must be a sequence"),
        ({"d": 0.5}, "d must lie"),
        ({"std": -1}, "std must not"),
    ],
)
def test_bad_processes_are_refused(options, message):
    with pytest.raises(ValueError, match=message):
        fgnfast.farima(**{"n": 10, "d": 0.2, **options})


@pytest.mark.parametrize(("ar", "ma"), [([], []), ([0.5], []), ([], [0.6]), ([0.6, -0.5], [0.4])])
def test_the_fit_equals_the_reference(level, ar, ma):
    x, order = fgnfast.farima(3001, 0.2, ar=ar, ma=ma, std=5, rng=0), (len(ar), len(ma))
    ours, theirs = (
        fgnfast.whittle(x, model="farima", order=order),
        reference.farima_whittle(x, order),
    )
    for name, value in ours.to_dict().items():
        if name == "fit_pvalue":  # its size and power are tested with the other options
            continue
        np.testing.assert_allclose(value, getattr(theirs, name), rtol=1e-6, atol=1e-6, err_msg=name)


def test_real_series(data):
    nile, ethernet = (
        pd.read_csv(data / "series/nile.csv")["nile"],
        np.loadtxt(data / "series/ethernetTraffic.txt"),
    )
    assert fgnfast.whittle(nile, model="farima").hurst == pytest.approx(0.90547, abs=1e-5)
    assert fgnfast.whittle(ethernet, model="farima").hurst == pytest.approx(0.72208, abs=1e-5)


def test_it_recovers_both_parts_where_the_fgn_model_is_misled():
    paths = fgnfast.farima(16_384, 0.3, ar=[0.5], paths=300, rng=0)
    fit = fgnfast.whittle(paths, model="farima", order=(1, 0), workers=2)
    assert fit.ar.shape == (300, 1)
    # The bias of a likelihood estimate is of the order of its variance.
    assert has_mean(fit.d, 0.3, slack=5 * np.mean(fit.stderr**2))
    assert has_mean(fit.ar[:, 0], 0.5, slack=5 * np.mean(fit.ar_stderr**2))
    assert has_rate(np.abs(fit.d - 0.3) < 1.96 * fit.stderr, 0.95)
    assert has_rate(np.abs(fit.ar - 0.5)[:, 0] < 1.96 * fit.ar_stderr[:, 0], 0.95)
    with pytest.warns(fgnfast.BoundWarning):
        assert fgnfast.whittle(paths).hurst.min() > 0.95


@pytest.mark.filterwarnings("ignore::fgnfast.BoundWarning")
def test_too_high_an_order_still_gives_finite_results_and_a_unit_root_warns():
    fit = fgnfast.whittle(fgnfast.fgn(200, 0.5, paths=30, rng=0), model="farima", order=(3, 3))
    assert all(np.isfinite(value).all() for value in fit.to_dict().values())
    wave = np.sin(np.arange(4000) * 2 * np.pi / 10) + 0.001 * fgnfast.fgn(4000, 0.5, rng=0)
    with pytest.warns(fgnfast.BoundWarning):
        assert fgnfast.whittle(wave, model="farima", order=(2, 0)).at_bound


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"order": (1, 0)}, "order applies only"),
        ({"model": "farima", "order": (11, 0)}, "at most 10"),
        ({"model": "farima", "order": 1}, "pair"),
        ({"model": "farima", "order": (5, 6)}, "at least 104"),
        ({"model": "farima", "approximation": "paxson"}, "approximation applies only"),
    ],
)
def test_bad_fits_are_refused(options, message):
    with pytest.raises((ValueError, TypeError), match=message):
        fgnfast.whittle(fgnfast.fgn(100, 0.7, rng=1), **options)
