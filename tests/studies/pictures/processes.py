"""The pictures of the processes next to fGn."""

import numpy as np

import fgnfast

from .canvas import curves


def draw():
    times, lags = np.linspace(0, 1, 1001), np.arange(1001)
    path, brownian = fgnfast.riemann_liouville(1000, 0.1, rng=1)
    curves(
        "riemann_liouville",
        "time",
        "",
        {"path, H = 0.1": (times, path), "brownian": (times, brownian)},
    )
    rates = {
        f"reversion = {rate}": (times, fgnfast.fou(1000, 0.7, reversion=rate, rng=1))
        for rate in (2, 50)
    }
    curves("fou", "time", "H = 0.7", rates)
    shapes = {"exponential": np.exp(-lags / 50), "Gaussian bell": np.exp(-((lags / 50) ** 2))}
    paths = {label: (lags, fgnfast.from_autocovariance(r, rng=1)) for label, r in shapes.items()}
    curves("from_autocovariance", "point", "", paths)
    walk = fgnfast.power_law(1001, 1.8, rng=1)
    orders = {f"d = {d}": (lags, fgnfast.fractional_difference(walk, d)) for d in (0, 0.45, 0.9)}
    curves("fractional_difference", "point", "", orders)
