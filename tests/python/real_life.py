"""Series like those that people have, each with its true H and kind at long periods: for tests and studies."""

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

    def shaped(self, density):
        """Gaussian noise with this spectrum, a function of turns a point: part of a longer cycle."""
        turns = np.fft.rfftfreq(4 * self.n)[1:]
        waves = self.rng.standard_normal((self.count, len(turns), 2)) @ [1, 1j]
        x = np.fft.irfft(np.pad(waves * np.sqrt(density(turns)), ((0, 0), (1, 0))))[:, : self.n]
        return x / x.std()

    def butterworth(self, x, order, cutoff, band="lowpass"):
        return signal.sosfilt(signal.butter(order, cutoff, band, output="sos"), x)[:, -self.n :]

    def fir_band(self, x, taps, band):
        """The last n points: x must be longer by the taps."""
        weights = signal.firwin(taps, band, pass_zero=False)
        return signal.lfilter(weights, 1, x)[:, -self.n :]

    def spells(self, length):
        return np.cumsum(self.rng.random((self.count, self.n)) < 1 / length, axis=1) % 2

    def averaged_path(self, hurst, within=16):
        fine = self.fgn(hurst, (within - 1) * self.n).cumsum(axis=1)
        return fine.reshape(self.count, self.n, within).mean(axis=2)

    def oscillation(self, period, sharpness):
        radius = np.exp(-np.pi / (period * sharpness))
        return self.filtered(0.5, [2 * radius * np.cos(2 * np.pi / period), -(radius**2)])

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

    @property
    def exponent(self):
        return self.hurst + (self.kind != "noise")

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
RANGES = [
    Case("fBm, H = 0.15", 0.15, lambda m: m.fbm(0.15), "path"),
    Case("AR(1) with 0.97", 0.5, lambda m: m.filtered(0.5, [0.97])),
    Case("H = 0.75 through AR(1) with 0.9", 0.75, lambda m: m.filtered(0.75, [0.9])),
    Case("H = 0.7 through AR(1) with 0.96", 0.7, lambda m: m.filtered(0.7, [0.96])),
    Case(
        "the sum of two AR(1), with 0.6 and 0.94",
        0.5,
        lambda m: m.filtered(0.5, [0.6]) + m.filtered(0.5, [0.94]),
    ),
    Case(
        "0 or 1 in spells of 25, plus white noise of 0.3",
        0.5,
        lambda m: m.spells(25) + 0.3 * m.white(),
    ),
    Case(
        "a walk with steps of 0.1, under white noise of 1",
        0.5,
        lambda m: 0.1 * m.fbm(0.5) + m.white(),
        "path",
    ),
    Case(
        "H = 0.8, low-passed (Butterworth 4, at 0.2 of Nyquist)",
        0.8,
        lambda m: m.butterworth(m.fgn(0.8, LEAD), 4, 0.2),
    ),
    Case("H = 0.7, in a moving sum of 12", 0.7, lambda m: m.filtered(0.7, ma=[1] * 11)),
    Case("1/f noise", 1, lambda m: m.shaped(lambda f: 1 / f)),
    Case("β = 1.2", 0.1, lambda m: m.shaped(lambda f: f**-1.2), "path"),
    Case("β = 3.3", 1.15, lambda m: m.shaped(lambda f: f**-3.3), "path"),
    Case("fBm of H = 0.1, averaged over each step", 0.1, lambda m: m.averaged_path(0.1), "path"),
]
FIELDS = [
    Case("FARIMA, d = 0.25", 0.75, lambda m: m.shaped(lambda f: np.sin(np.pi * f) ** -0.5)),
    Case("β = 0.5", 0.75, lambda m: m.shaped(lambda f: f**-0.5)),
    Case("β = 5/3", 1 / 3, lambda m: m.shaped(lambda f: f ** (-5 / 3)), "path"),
    Case(
        "β = 5/3, and flat above periods of 100",
        0.5,
        lambda m: m.shaped(lambda f: (1 + (100 * f) ** 2) ** (-5 / 6)),
    ),
    Case("differenced white noise", -0.5, lambda m: np.diff(m.fgn(0.5, 1))),
    Case("H = 0.4, summed twice", 1.4, lambda m: m.fbm(0.4).cumsum(axis=1), "path"),
    Case(
        "an exponent of 1.8 below periods of 50, and 1.3 above",
        0.3,
        lambda m: m.shaped(lambda f: f**-1.6 / np.maximum(50 * f, 1)),
        "path",
    ),
    Case("1/f noise under white noise", 1, lambda m: m.shaped(lambda f: 1 + 0.05 / f)),
    Case("H = 0.8 with a broad peak", 0.8, lambda m: m.fgn(0.8) + m.oscillation(12, 4)),
    Case(
        "1/f noise with two peaks",
        1,
        lambda m: (
            m.shaped(lambda f: 1 / f) + 0.5 * m.oscillation(25, 5) + 0.3 * m.oscillation(6, 8)
        ),
    ),
    Case(
        "H = 0.9, high-passed (Butterworth 2, at 0.02 of Nyquist)",
        0.9,
        lambda m: m.butterworth(m.fgn(0.9, LEAD), 2, 0.02, "highpass"),
    ),
    Case(
        "H = 0.9, band-passed (401 taps, from 0.02 to 0.6 of Nyquist)",
        0.9,
        lambda m: m.fir_band(m.fgn(0.9, LEAD), 401, [0.02, 0.6]),
    ),
    Case(
        "H = 0.7 with a cycle whose size drifts",
        0.7,
        lambda m: m.fgn(0.7) + m.cycle(24) * (2 + m.filtered(0.5, [0.995])),
    ),
    Case(
        "H = 0.7 with a weekly pattern that changes",
        0.7,
        lambda m: m.fgn(0.7) + ((m.time % 7 >= 5) - 2 / 7) * (3 + m.filtered(0.5, [0.99])),
    ),
    Case(
        "white noise with bursts of 20 times its size",
        0.5,
        lambda m: m.white() * (1 + 19 * (m.filtered(0.5, [0.95]) > 1.7)),
    ),
    Case(
        "rare shocks that die away",
        0.5,
        lambda m: (
            signal.lfilter([1], [1, -0.9], np.abs(m.outliers(0.01, 10) * m.white())) + m.white()
        ),
    ),
    Case("exp of H = 0.7 through AR(1) with 0.9", 0.7, lambda m: np.exp(m.filtered(0.7, [0.9]))),
    Case("H = 0.8, rounded to whole numbers", 0.8, lambda m: np.round(m.fgn(0.8))),
    Case("H = 0.8, clipped at its median", 0.8, lambda m: np.maximum(m.fgn(0.8), 0)),
    Case("H = 0.7, each value held for 4 points", 0.7, lambda m: m.fgn(0.7)[:, m.time // 4]),
    Case(
        "a walk with heavy-tailed steps",
        0.5,
        lambda m: m.rng.standard_t(1.5, (m.count, m.n)).cumsum(axis=1),
        "path",
    ),
    Case(
        "fBm of H = 0.7 with about 4 jumps",
        0.7,
        lambda m: m.fbm(0.7) + m.shifts(4, 30),
        "path",
    ),
    Case(
        "a walk whose steps are AR(1) with 0.9",
        0.5,
        lambda m: m.filtered(0.5, [0.9]).cumsum(axis=1),
        "path",
    ),
    Case(
        "fBm of H = 0.7; two points in seven missing",
        0.7,
        lambda m: np.where(m.time % 7 >= 5, np.nan, m.fbm(0.7)),
        "path",
    ),
    Case(
        "a seasonal lognormal flow of H = 0.75, partly through a reservoir",
        0.75,
        lambda m: signal.lfilter([1, -0.5], [1, -0.75], np.exp(0.4 * m.fgn(0.75) + m.cycle(52))),
    ),
    Case(
        "a price that moves by a tick in about ten steps",
        0.5,
        lambda m: np.round(1000 + 0.15 * m.fbm(0.5)),
        "path",
    ),
    Case(
        "steps of an fBm of H = 0.35 that is read at half its points",
        0.35,
        lambda m: np.diff(
            np.take_along_axis(
                m.fgn(0.35, 1).cumsum(axis=1),
                np.maximum.accumulate(
                    np.arange(m.n + 1) * (m.rng.random((m.count, m.n + 1)) < 0.5), axis=1
                ),
                axis=1,
            )
        ),
    ),
    Case(
        "H = 0.7 with a large cycle of 2 to 4 turns",
        0.7,
        lambda m: m.fgn(0.7) + m.cycle(m.n / m.each(2, 4), 4),
    ),
    Case(
        "rain on 15 to 45% of days, by the season",
        0.5,
        lambda m: (m.rng.random((m.count, m.n)) < 0.3 + m.cycle(365, 0.15)) * m.white() ** 2,
    ),
    Case("H = 0.7 on a logarithm", 0.7, lambda m: m.fgn(0.7) + m.each(1, 30) * np.log1p(m.time)),
    Case(
        "H = 0.7 that settles at the start",
        0.7,
        lambda m: m.fgn(0.7) + 10 * np.exp(-m.line(1) * m.each(10, 100)),
    ),
    Case(
        "H = 0.7; 70% missing, in a block",
        0.7,
        lambda m: np.where(abs(m.line(1) - 0.45) < 0.35, np.nan, m.fgn(0.7)),
    ),
    Case("H = 0.8; 40% missing, scattered", 0.8, lambda m: m.scattered(m.fgn(0.8), 0.4)),
    Case(
        "β = 3.3; 10% missing, scattered and in a block",
        1.15,
        lambda m: m.block(m.scattered(m.shaped(lambda f: f**-3.3), 0.05), 0.05),
        "path",
    ),
]
