import numpy as np
import pytest
from scipy import linalg, special

import fgnfast
from fgnfast.reference._processes import power_law_filter
from theory import has_covariance, has_mean


def weights(n, beta):
    k = np.arange(1, n)
    return np.cumprod([1, *((k - 1 + beta / 2) / k)])


def covariance(n, beta):
    if beta >= 1:
        factor = np.tril(linalg.toeplitz(weights(n, beta)))
        return factor @ factor.T
    d, k = beta / 2, np.arange(n)
    return linalg.toeplitz(
        (-1) ** k * special.gamma(1 - 2 * d) * special.rgamma(1 - d + k) * special.rgamma(1 - d - k)
    )


@pytest.mark.parametrize("beta", [-2, -1.99, -1.3, -0.4, 0.01, 0.5, 0.999, 1])
def test_the_spectrum_is_the_power_law_over_eleven_decades(beta):
    own = power_law_filter(beta / 2, np.zeros(48) if beta < 1 else None)
    frequency = np.geomspace(2.0**-36, 0.5, 2000)
    step = np.expm1(2j * np.pi * frequency)[:, np.newaxis]
    # Where the response vanishes at frequency 0, it is summed as its change from there.
    parts = own.weight / (step + own.decay)
    response = -np.sum(parts * step / own.decay, axis=1) if beta < 0 else 1 + parts.sum(axis=1)
    error = np.abs(response) ** 2 * (2 * np.sin(np.pi * frequency)) ** beta - 1
    assert np.abs(error[frequency > 1e-9]).max() < 1e-5
    assert np.abs(error).max() < 1e-3
    if beta < 0:
        assert abs(1 + np.sum(own.weight / own.decay)) < 1e-12
    if beta < 1:
        assert own.variance == pytest.approx(covariance(1, beta)[0, 0], rel=1e-5)


@pytest.mark.parametrize("beta", [-2, -1, 0.5, 0.98, 1, 1.5, 2, 3, 4])
def test_paths_have_the_closed_form_covariance(beta):
    paths = fgnfast.power_law(40, beta, std=2, paths=40_000, rng=1)
    assert has_covariance(paths, 4 * covariance(40, beta))
    assert not has_covariance(paths, 4 * covariance(40, beta - 0.2))


@pytest.mark.parametrize("beta", [1, 1.02, 1.9, 2, 2.5, 3, 3.01, 4])
def test_a_path_from_rest_is_the_filtered_white_noise(beta):
    white, path = (fgnfast.power_law(200_000, own, rng=1) for own in (0, beta))
    exact = fgnfast.fractional_difference(white, -beta / 2)
    assert np.all(np.abs(path - exact) < 1e-5 * np.maximum.accumulate(np.abs(exact)))


def test_the_allan_variance_of_flicker_noise_is_flat():
    def allan_variances(beta, size):
        paths = fgnfast.power_law(2**17, beta, paths=60, rng=1)
        return np.mean(np.diff(paths.reshape(60, -1, size).mean(2))[:, 4:] ** 2, axis=1) / 2

    level = 2 * np.log(2) / np.pi
    for size in (64, 512, 4096):
        assert has_mean(allan_variances(1, size), level, slack=level / size)
    assert not has_mean(allan_variances(1.05, 512), level)


def test_a_short_path_is_the_start_of_a_long_one():
    for beta in (-1, 0.9, 1, 2.6):
        short, long = (fgnfast.power_law(n, beta, rng=1) for n in (50, 50_000))
        np.testing.assert_allclose(short, long[:50], rtol=0, atol=1e-9)
