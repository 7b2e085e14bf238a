"""Particle tracks from their covariance, by NumPy alone."""

import functools

import numpy as np

from fgnfast.reference._likelihood import increment_covariance


@functools.lru_cache(maxsize=64)
def factor(points, hurst, exposure):
    frames = np.arange(points, dtype=float)
    steps = np.column_stack([frames[:-1], frames[1:]])
    return np.linalg.cholesky(increment_covariance(steps, steps, hurst, exposure))


def make_tracks(
    seed, count=300, hurst=0.35, *, points=(8, 29), axes=2, error=0, exposure=0, spread=0, lost=0
):
    """A sharp step has the standard deviation exp(spread z), and a share `lost` of points is NaN."""
    generator = np.random.default_rng(seed)
    root, tracks = factor(points[1], hurst, exposure), []
    for n in generator.integers(points[0], points[1] + 1, count):
        steps = root[: n - 1, : n - 1] @ generator.standard_normal((n - 1, axes))
        steps *= np.exp(spread * generator.standard_normal())
        track = np.vstack([generator.uniform(0, 100, axes), steps]).cumsum(0)
        track += error * generator.standard_normal(track.shape)
        track[generator.random(n) < lost] = np.nan
        tracks.append(track)
    return tracks


def confined_tracks(seed, count=300, points=25, kept=0.8):
    """In a harmonic trap."""
    steps = np.random.default_rng(seed).standard_normal((points + 50, count, 2))
    for t in range(1, len(steps)):
        steps[t] += kept * steps[t - 1]
    return list(steps[50:].transpose(1, 0, 2))


def immobile_tracks(seed, count, jitter, points=20):
    return list(50 + jitter * np.random.default_rng(seed).standard_normal((count, points, 2)))


def mislinked(tracks, share=0.01, size=6):
    generator = np.random.default_rng(len(tracks[0]))
    jumps = (
        generator.normal(0, size, x.shape) * (generator.random((len(x), 1)) < share) for x in tracks
    )
    return [x + own.cumsum(0) for x, own in zip(tracks, jumps, strict=True)]


def related_cores(seed, count=20, n=100, share=0.4):
    """Each is fGn with H = 0.7."""
    shared, *own = (
        np.random.default_rng(seed).standard_normal((count + 1, n)) @ factor(n + 1, 0.7, 0).T
    )
    return share**0.5 * shared + (1 - share) ** 0.5 * np.array(own)
