"""Models as values and as text, and their samples, spectra and Allan deviations."""

import pickle

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import signal

import fgnfast
from fgnfast import reference
from fgnfast.models import FARIMA, FBM, FGN, FOU, Model, PowerLaw, White
from theory import has_covariance

COMPLETE = [
    "white(2)",
    "powerlaw(0.6, 1)",
    "powerlaw(1, 1)",
    "powerlaw(2.5, 1)",
    "fgn(0.8, 2)",
    "fbm(0.3, 1)",
    "fbm(0.7, 1, exposure=0.5)",
    "fou(0.3, 0.2, 1)",
    "farima(d=0.3, ar=0.5, ma=0.4, sigma=2)",
    "farima(d=0.5, ar=0.5, sigma=1)",
    "farima((1, 0), d=1.2, ar=(0.5, -0.6), sigma=1, seasonal=(1, 0, 4))",
    "white(1) + white(1) + powerlaw(1, 0.6) + fbm(0.5, 0.2)",
]


@pytest.mark.parametrize(
    ("text", "model"),
    [
        ("powerlaw + white", PowerLaw() + White()),
        (" PowerLaw( Beta = 1 )+WHITE() ", PowerLaw(1) + White()),
        ("farima(1, 1)", FARIMA((1, 1))),
        ("farima(ar=[0.5, -0.2], d=0)", FARIMA((2, 0), d=0, ar=(0.5, -0.2))),
        ("farima(1, 0, seasonal=(0, 1, 12))", FARIMA((1, 0), seasonal=(0, 1, 12))),
        ("fou(None, 1e-3) + fbm(exposure=1)", FOU(reversion=0.001) + FBM(exposure=1)),
    ],
)
def test_text_is_read(text, model):
    assert Model(text) == model != model + White()
    assert Model(repr(model)) == pickle.loads(pickle.dumps(model)) == model


@given(st.floats(0, 1e100), st.floats(-0.99, 2.99), st.floats(-0.999, 0.999))
def test_text_reads_back_to_the_last_bit(size, beta, ar):
    model = PowerLaw(beta, size) + FARIMA(ar=(ar,)) + FGN(std=size)
    assert Model(str(model)) == model


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("", "expected the name of a term"),
        ("pink", "no term 'pink'"),
        ("white +", "at its end"),
        ("white * 2", "expected \\+ or the end"),
        ("__import__('os')", "is no model"),
        ("white(1, 2)", "no more arguments"),
        ("white(1, std=2)", "given twice"),
        ("white(beta=1)", "no argument 'beta'"),
        ("white(-1)", "white.std must lie"),
        ("white(nan)", "expected a number"),
        ("powerlaw(3)", "strictly between -1 and 3"),
        ("farima(1, 0, 1)", "give d as d="),
        ("farima(11, 0)", "from 0 to 10"),
        ("farima(ar=1)", "not stationary"),
        ("farima(2, 0, ar=0.5)", "as many numbers"),
        ("farima(seasonal=(2, 0, 365))", "400 steps"),
        ("+".join(["white"] * 10**5), "1 to 6 terms"),
    ],
    ids=range(17),
)
def test_text_that_is_no_model(text, words):
    with pytest.raises(ValueError, match=words):
        Model(text)


def test_a_model_that_lacks_a_value_makes_nothing():
    for use in (Model.sample, Model.spectrum, Model.allan_deviation):
        with pytest.raises(ValueError, match=r"no value for powerlaw\.std"):
            use(PowerLaw(1) + White(1), 3)


def covariance_of_steps(model, times):
    steps = np.diff(np.eye(len(times)), axis=0)
    lags = times[:, np.newaxis] - times
    return -steps @ reference.variogram(model, lags, step=np.diff(times).min()) @ steps.T


@pytest.mark.parametrize("text", COMPLETE)
def test_samples_have_the_models_variogram(text):
    model, gappy = Model(text), np.array([0.0, 1, 2, 5, 6, 20])
    whole = np.diff(model.sample(12, paths=20_000, rng=1))
    expected = covariance_of_steps(model, np.arange(12.0))
    assert has_covariance(whole, expected)
    assert not has_covariance(whole, 1.1 * expected)
    at_times = model.sample(times=gappy, paths=5000, rng=2)
    assert has_covariance(np.diff(at_times), covariance_of_steps(model, gappy))


def test_samples_at_uneven_times_keep_the_callers_order():
    model, times = FBM(0.3, 1) + FOU(0.7, 0.5, 2), np.array([0, 0.1, 0.37, 2, 9.5])
    made = model.sample(times=times, paths=5000, rng=1)
    assert has_covariance(np.diff(made), covariance_of_steps(model, times))
    np.testing.assert_array_equal(model.sample(times=times[::-1], rng=1), made[0, ::-1])


def test_seeds_are_as_the_manual_says():
    first = fgnfast.fgn(300, 0.8, std=2, method="causal", first=3, rng=7)
    second = fgnfast.power_law(300, 0, first=3, rng=7 ^ 0x6D6F64656C732121)
    batch = (FGN(0.8, 2) + White(1)).sample(300, paths=4, rng=7, workers=2)
    np.testing.assert_allclose(batch[3], first + second, atol=1e-12)


def test_spectra_are_the_known_ones():
    w = np.geomspace(1e-5, np.pi, 30)
    chord, close = 2 * np.sin(w / 2), {"rtol": 1e-6}
    for beta in (-0.9, 0, 1, 2, 2.9):
        np.testing.assert_allclose(PowerLaw(beta, 3).spectrum(w), 9 * chord**-beta, **close)
    noise = fgnfast.spectrum(w, 0.3, approximation="exact")
    np.testing.assert_allclose((FGN(0.3, 1) + White(2)).spectrum(w), noise + 4, **close)
    np.testing.assert_allclose(FBM(0.3, 1).spectrum(w, step=2), 2**0.6 * noise / chord**2, **close)
    gain = abs(signal.freqz([1, 0.4], [1, -0.5], w)[1]) ** 2
    farima = FARIMA(d=0.3, ar=(0.5,), ma=(0.4,), sigma=1)
    np.testing.assert_allclose(farima.spectrum(w), gain * chord**-0.6, **close)


@pytest.mark.parametrize("text", COMPLETE)
def test_allan_deviations_against_dense_algebra(text):
    for tau in (1, 3, 200):
        weights, times = np.repeat([-1, 1], tau) / tau, np.arange(2 * tau)
        lags = times[:, np.newaxis] - times
        variance = -weights @ reference.variogram(Model(text), lags) @ weights / 2
        assert Model(text).allan_deviation(tau) == pytest.approx(np.sqrt(variance), rel=1e-6)


def test_the_floor_of_flicker_noise():
    floor = np.sqrt(2 * np.log(2) / np.pi)
    assert PowerLaw(1, 1).allan_deviation(10**5) == pytest.approx(floor, rel=1e-5)
