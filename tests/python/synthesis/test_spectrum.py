import mpmath
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import integrate, signal, special

import fgnfast
from fgnfast import reference

HURSTS = [0.01, 0.1, 0.3, 0.5, 0.500001, 0.7, 0.9, 0.99]


@mpmath.workdps(60)
def precise_spectrum(frequency, hurst):
    x, h = mpmath.mpf(frequency), mpmath.mpf(hurst)
    s, q = 2 * h + 1, x / (2 * mpmath.pi)
    total = (mpmath.zeta(s, q) + mpmath.zeta(s, 1 - q)) / (2 * mpmath.pi) ** s
    return float(2 * mpmath.sinpi(h) * mpmath.gamma(s) * (1 - mpmath.cos(x)) * total)


@mpmath.workdps(80)
def precise_autocovariance(lag, hurst):
    k, power = mpmath.mpf(lag), 2 * mpmath.mpf(hurst)
    return float(((k + 1) ** power - 2 * k**power + abs(k - 1) ** power) / 2)


@pytest.mark.parametrize("hurst", [1e-9, *HURSTS, 1 - 1e-9])
def test_exact_spectrum_matches_mpmath(level, hurst):
    frequencies = np.concatenate([np.geomspace(1e-9, 1, 19), np.linspace(1.2, np.pi, 9)])
    expected = [precise_spectrum(frequency, hurst) for frequency in frequencies]
    np.testing.assert_allclose(fgnfast.spectrum(frequencies, hurst), expected, rtol=1e-12)
    np.testing.assert_allclose(reference.spectrum(frequencies, hurst), expected, rtol=1e-12)


@pytest.mark.parametrize(
    ("hurst", "percentages"),
    [
        (0.1, (0.23, 0.056, 31)),
        (0.5, (0.48, 0.011, 0.30)),
        (0.7, (0.41, 0.0034, 0.031)),
        (0.9, (0.32, 0.0076, 0.0032)),
    ],
)
def test_approximations_have_their_known_errors(hurst, percentages):
    # The errors are those of the infinite sum B, which is taken back out of the spectrum.
    frequency = np.linspace(0.01, np.pi, 2000)
    s, q = 2 * hurst + 1, frequency / (2 * np.pi)
    true_sum = (special.zeta(s, 1 + q) + special.zeta(s, 1 - q)) / (2 * np.pi) ** s
    factor = 4 * np.sin(np.pi * hurst) * special.gamma(s) * np.sin(frequency / 2) ** 2
    for name, expected in zip(("paxson", "corrected", "truncated"), percentages, strict=True):
        approximate = (
            fgnfast.spectrum(frequency, hurst, approximation=name) / factor - frequency**-s
        )
        assert float(f"{100 * np.abs(approximate / true_sum - 1).max():.2g}") == expected


@pytest.mark.parametrize(
    ("approximation", "terms"),
    [
        ("paxson", None),
        ("paxson", 0),
        ("paxson", 1),
        ("paxson", 50),
        ("corrected", None),
        ("truncated", None),
        ("truncated", 0),
        ("truncated", 10_000),
    ],
)
def test_approximations_match_the_reference(level, approximation, terms):
    frequency = np.geomspace(1e-6, np.pi, 37)
    options = {"approximation": approximation, "terms": terms}
    for hurst in (0.05, 0.8):
        np.testing.assert_allclose(
            fgnfast.spectrum(frequency, hurst, **options),
            reference.spectrum(frequency, hurst, **options),
            rtol=1e-12,
        )


@pytest.mark.parametrize("hurst", [0.2, 0.8])
@pytest.mark.parametrize("lag", [0, 1, 5])
def test_spectrum_and_autocovariance_are_a_fourier_pair(hurst, lag):
    area = integrate.quad(
        lambda x: fgnfast.spectrum(x, hurst) * np.cos(lag * x), 0, np.pi, limit=200
    )[0]
    assert area / np.pi == pytest.approx(fgnfast.autocovariance(lag, hurst), abs=1e-7)


def test_spectrum_at_and_near_zero():
    assert [fgnfast.spectrum(0, hurst) for hurst in (0.3, 0.5, 0.7)] == [
        0,
        pytest.approx(1),
        np.inf,
    ]
    tiny = np.array([1e-310, 1e-200, 1e-99])
    np.testing.assert_allclose(
        fgnfast.spectrum(tiny, 0.7), reference.spectrum(tiny, 0.7), rtol=1e-12
    )


@given(st.floats(0.01, 3.14), st.floats(0.001, 0.999), st.integers(-3, 3))
def test_spectrum_is_even_and_periodic(frequency, hurst, turns):
    moved = fgnfast.spectrum(2 * np.pi * turns - frequency, hurst)
    assert moved == pytest.approx(fgnfast.spectrum(frequency, hurst), rel=1e-11)


@pytest.mark.parametrize("hurst", [1e-9, *HURSTS])
def test_autocovariance_keeps_its_digits(level, hurst):
    lags = [0, 1, 2, 3, 7, 8, 31, 32, 33, 1000, 2**22, 10**9, 10**15]
    expected = [precise_autocovariance(lag, hurst) for lag in lags]
    np.testing.assert_allclose(fgnfast.autocovariance(lags, hurst), expected, rtol=1e-13)
    np.testing.assert_allclose(
        reference.autocovariance(lags, hurst), expected, rtol=1e-13, atol=2e-14
    )
    assert fgnfast.autocovariance(-7, hurst) == fgnfast.autocovariance(7, hurst)


def test_shapes_are_kept():
    assert type(fgnfast.spectrum(1, 0.7)) is float
    assert fgnfast.spectrum(np.ones((2, 3)).T, 0.7).shape == (3, 2)
    assert fgnfast.autocovariance([], 0.7).shape == (0,)


def test_periodogram_matches_scipy_at_every_kind_of_length(level):
    noise = np.random.default_rng(1).standard_normal(70_000)
    for n in [*range(3, 300), 663, 997, 1024, 2 * 1009, 101 * 103, 65_537, 69_984]:
        frequency, power = fgnfast.periodogram(noise[:n])
        cycles, density = signal.periodogram(noise[:n], return_onesided=False)
        kept = slice(1, (n + 1) // 2)
        np.testing.assert_allclose(frequency, 2 * np.pi * cycles[kept], rtol=1e-14)
        np.testing.assert_allclose(power, density[kept], rtol=1e-11, atol=1e-12, err_msg=f"{n=}")
