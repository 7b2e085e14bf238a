"""Series like those that people have, each with its true H and kind: for tests and studies."""

import dataclasses
import itertools
import zlib
from collections.abc import Callable

import numpy as np
from scipy import signal

import fgnfast

LEAD = 500  # points for a filter to settle


class Maker:
    def __init__(self, name, n, count, seed=0):
        self.n, self.count, self.time = n, count, np.arange(n)
        self.rng = np.random.default_rng([zlib.crc32(name.encode()), n, seed])

    def fgn(self, hurst, lead=0):
        return fgnfast.fgn(self.n + lead, hurst, method="exact", paths=self.count, rng=self.rng)

    def white(self):
        return self.rng.standard_normal((self.count, self.n))

    def each(self, low, high):
        """A parameter that differs from series to series."""
        return self.rng.uniform(low, high, (self.count, 1))

    def fbm(self, hurst):
        return np.cumsum(self.fgn(hurst), axis=1)

    def filtered(self, hurst, ar=(), ma=()):
        x = signal.lfilter([1, *ma], [1, *np.negative(ar)], self.fgn(hurst, LEAD))[:, LEAD:]
        return x / x.std()

    def cycle(self, period, amplitude=1):
        return amplitude * np.sin(2 * np.pi * (self.time / period + self.each(0, 1)))

    def line(self, rise):
        return rise * self.time / self.n

    def step(self, size):
        return size * (self.time > self.n * self.each(0.2, 0.8))

    def shifts(self, expected, size):
        return np.cumsum(self.outliers(expected / self.n, 1) * self.white() * size, axis=1)

    def outliers(self, share, size):
        shape = (self.count, self.n)
        return (self.rng.random(shape) < share) * self.rng.choice([-1, 1], shape) * size

    def garch(self, reaction=0.09, memory=0.9):
        shocks, variance = self.rng.standard_normal((self.n + LEAD, self.count)), 1.0
        for row in shocks:
            row *= np.sqrt(variance)
            variance = 1 - reaction - memory + reaction * row**2 + memory * variance
        return shocks[LEAD:].T

    def scattered(self, x, share=0.1):
        return np.where(self.rng.random(x.shape) < share, np.nan, x)

    def block(self, x, share=0.1):
        since = self.time - self.n * self.each(0.05, 0.85)
        return np.where((since >= 0) & (since < share * self.n), np.nan, x)


@dataclasses.dataclass(frozen=True)
class Case:
    name: str
    hurst: float
    recipe: Callable
    kind: str = "noise"

    def make(self, n, count, seed=0):
        return self.recipe(Maker(self.name, n, count, seed))


CLEAN = [
    Case(f"fGn, H = {h}", h, lambda m, h=h: m.fgn(h))
    for h in (0.1, 0.2, 0.3, 0.5, 0.7, 0.8, 0.85, 0.9)
]
PATHS = [
    *(Case(f"fBm, H = {h}", h, lambda m, h=h: m.fbm(h), "path") for h in (0.1, 0.2, 0.3, 0.5, 0.8)),
    Case(
        "geometric random walk, 1% a step", 0.5, lambda m: 100 * np.exp(0.01 * m.fbm(0.5)), "price"
    ),
    Case(
        "prices with GARCH returns",
        0.5,
        lambda m: np.exp(np.cumsum(0.02 * m.garch() + 3e-4, axis=1)),
        "price",
    ),
]
SINGLE = [
    Case("AR(1) with 0.3, no long memory", 0.5, lambda m: m.filtered(0.5, [0.3])),
    Case("AR(1) with 0.1", 0.5, lambda m: m.filtered(0.5, [0.1])),
    Case("AR(1) with 0.7", 0.5, lambda m: m.filtered(0.5, [0.7])),
    Case("H = 0.8 through AR(1) with -0.4", 0.8, lambda m: m.filtered(0.8, [-0.4])),
    Case("H = 0.7 through MA(1) with 0.5", 0.7, lambda m: m.filtered(0.7, ma=[0.5])),
    Case("H = 0.7 through AR(2) with 0.5, -0.3", 0.7, lambda m: m.filtered(0.7, [0.5, -0.3])),
    Case("H = 0.6 through AR(2) with 0.2, 0.3", 0.6, lambda m: m.filtered(0.6, [0.2, 0.3])),
    Case("H = 0.7 through ARMA(1, 1) with 0.5, 0.4", 0.7, lambda m: m.filtered(0.7, [0.5], [0.4])),
    Case(
        "H = 0.7 through ARMA(1, 1) with 0.6, -0.3", 0.7, lambda m: m.filtered(0.7, [0.6], [-0.3])
    ),
    Case("H = 0.7, in a running mean of 5", 0.7, lambda m: m.filtered(0.7, ma=[1] * 4)),
    Case("white noise rising by 1 std", 0.5, lambda m: m.white() + m.line(1)),
    Case(
        "H = 0.7 on a parabola of 1 to 10 std",
        0.7,
        lambda m: m.fgn(0.7) + m.each(1, 10) * (2 * m.line(1) - 0.7) ** 2,
    ),
    Case("white noise with a step of 0.5 std", 0.5, lambda m: m.white() + m.step(0.5)),
    Case("H = 0.7 with a step of 1 to 10 std", 0.7, lambda m: m.fgn(0.7) + m.step(m.each(1, 10))),
    Case("white noise with about 5 random level shifts", 0.5, lambda m: m.white() + m.shifts(5, 1)),
    Case("H = 0.7 with about 10 shifts of 0.5 std", 0.7, lambda m: m.fgn(0.7) + m.shifts(10, 0.5)),
    Case("H = 0.7 with a 12-point cycle", 0.7, lambda m: m.fgn(0.7) + m.cycle(12)),
    Case(
        "H = 0.3 with a cycle of any period and size",
        0.3,
        lambda m: m.fgn(0.3) + m.cycle(np.exp(m.each(0.8, 4)), m.each(0.1, 5)),
    ),
    Case(
        "H = 0.7 with a cycle of 5 to 20 turns",
        0.7,
        lambda m: m.fgn(0.7) + m.cycle(m.n / m.each(5, 20), m.each(0.3, 3)),
    ),
    Case("H = 0.8 with a weekly pattern", 0.8, lambda m: m.fgn(0.8) + 3 * (m.time % 7 >= 5)),
    Case("exp(fGn), H = 0.8", 0.8, lambda m: np.exp(m.fgn(0.8))),
    Case("fGn cubed, H = 0.3", 0.3, lambda m: m.fgn(0.3) ** 3),
    Case("H = 0.8 with 0.2% outliers of 10 std", 0.8, lambda m: m.fgn(0.8) + m.outliers(0.002, 10)),
    Case(
        "H = 0.3 with 1% outliers of 4 to 30 std",
        0.3,
        lambda m: m.fgn(0.3) + m.outliers(0.01, m.each(4, 30)),
    ),
    Case("GARCH returns", 0.5, lambda m: m.garch()),
    Case("H = 0.8 plus as much white noise", 0.8, lambda m: m.fgn(0.8) + m.white()),
    Case("H = 0.9 plus white noise of 0.5 std", 0.9, lambda m: m.fgn(0.9) + 0.5 * m.white()),
    Case(
        "fBm of H = 0.3 with measurement error", 0.3, lambda m: m.fbm(0.3) + 0.7 * m.white(), "path"
    ),
    Case(
        "Brownian motion with measurement error",
        0.5,
        lambda m: m.fbm(0.5) + m.each(0.3, 2) * m.white(),
        "path",
    ),
    Case(
        "Poisson counts at a rate of 20 + 5 fGn, H = 0.8",
        0.8,
        lambda m: m.rng.poisson(np.maximum(20 + 5 * m.fgn(0.8), 0)) * 1.0,
    ),
    Case(
        "Poisson counts at a rate of 3 exp(fGn / 2), H = 0.8",
        0.8,
        lambda m: m.rng.poisson(3 * np.exp(m.fgn(0.8) / 2)) * 1.0,
    ),
]
MIXED = [
    Case(
        "AR(1) with 0.3, rising, with a cycle",
        0.5,
        lambda m: m.filtered(0.5, [0.3]) + m.line(2) + m.cycle(24),
    ),
    Case(
        "H = 0.7, a cycle, a step and outliers",
        0.7,
        lambda m: m.fgn(0.7) + m.cycle(12, 2) + m.step(1) + m.outliers(0.003, 15),
    ),
    Case(
        "exp of H = 0.7, AR(1) and a cycle",
        0.7,
        lambda m: np.exp(0.7 * m.filtered(0.7, [0.4]) + m.cycle(12, 0.5)),
    ),
    Case(
        "exp(fGn) plus a cycle and a rise, H = 0.8",
        0.8,
        lambda m: np.exp(m.fgn(0.8)) + m.cycle(30, 2) + m.line(3),
    ),
    Case(
        "H = 0.8, white noise, outliers and a rise",
        0.8,
        lambda m: m.fgn(0.8) + 0.7 * m.white() + m.outliers(0.002, 12) + m.line(2),
    ),
    Case("GARCH through AR(1) with 0.2", 0.5, lambda m: signal.lfilter([1], [1, -0.2], m.garch())),
    Case(
        "fBm of H = 0.7, drift, a cycle and spikes",
        0.7,
        lambda m: m.fbm(0.7) + m.line(m.n) + m.cycle(12, 5) + m.outliers(0.002, 30),
        "path",
    ),
]
WITH_GAPS = [
    Case(
        f"{case.name}; 10% missing, {how}",
        case.hurst,
        lambda m, case=case, cut=cut: cut(m, case.recipe(m)),
        case.kind,
    )
    for case, (how, cut) in itertools.product(
        [CLEAN[1], CLEAN[5], PATHS[2], SINGLE[0], SINGLE[5], SINGLE[25], MIXED[1]],
        [("scattered", Maker.scattered), ("in a block", Maker.block)],
    )
]
