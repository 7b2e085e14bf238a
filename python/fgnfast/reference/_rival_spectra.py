"""The spectra that `analyze` fits side by side, each profiled over a fine grid of H."""

from __future__ import annotations

import itertools
import math

import numpy as np

from .._types import Doubles
from ._cleaning import Cleaned, periodogram_of
from ._estimation import HIGHEST, LOWEST
from ._spectrum import spectrum

HURSTS = np.linspace(LOWEST, HIGHEST, 500)
FIRST_PARTIAL, SECOND_PARTIAL, MA, ERROR, WANDER = range(5)
_SHAPES = (
    (),
    (FIRST_PARTIAL,),
    (MA,),
    (ERROR,),
    (FIRST_PARTIAL, SECOND_PARTIAL),
    (FIRST_PARTIAL, MA),
    (FIRST_PARTIAL, ERROR),
)
#: For each part, for error alone, and for error alone in counts.
TO_DOUBT, TO_BELIEVE = (4, 3.5, 1), (7, 5, 2.5)


class BandPower:
    """A periodogram in bands, and the matrix by which its gaps smear a spectrum."""

    def __init__(self, x: Doubles, like: Cleaned, is_path: bool) -> None:
        n, seen = x.size, ~np.isnan(x)
        self.n, self.is_path, self.is_counted = n, is_path, False
        last, edges = (n - 1) // 2, [1]
        while edges[-1] <= last:
            edges.append(min(last + 1, edges[-1] + max(1, min(edges[-1] // 7, last // 32))))
        self.edges = np.array(edges)
        sizes = np.diff(edges)
        self.frequency = np.pi * (self.edges[:-1] + self.edges[1:] - 1) / n
        self.gain = 4 * np.sin(self.frequency / 2) ** 2
        members = np.zeros((sizes.size, n))
        for band, (first, end) in enumerate(itertools.pairwise(edges)):
            members[band, first:end] = 1
        self.power = members[:, : n // 2 + 1] @ periodogram_of(x) / sizes
        self.smearing = np.eye(sizes.size)
        if seen.sum() + is_path < n:
            self.power /= seen.mean() ** 2
            window = np.abs(np.fft.fft(seen)) ** 2 / seen.sum() ** 2
            smeared = np.fft.ifft(2 * np.fft.fft(members).real * np.fft.fft(window)).real
            self.smearing = smeared @ members.T / sizes
        spent = 1 + like.is_curved + len(like.shifts)
        self.weight = (
            (self.edges[:-1] > spent) * sizes * np.mean(~np.isnan(like.values)) / like.volatility
        )
        leak = [
            max(0, 1 - 2 * h) * math.gamma(2 * h + 1) * math.cos(math.pi * h) / n for h in HURSTS
        ]
        self.fgn = np.array(
            [
                spectrum(self.frequency, h) + c * self.frequency ** (-2 * h)
                for h, c in zip(HURSTS, leak, strict=True)
            ]
        )
        self.fgn /= (1 - n ** (2 * HURSTS - 2))[:, np.newaxis]

    @property
    def end(self) -> int:
        return int(self.edges[1:][self.weight > 0][-1])

    def expected(self, sizes: Doubles) -> Doubles:
        """For each H of the grid, with the five parts' sizes in a row of its own."""
        first, second, ma, error, wander = sizes.T[:, :, np.newaxis]
        z = np.exp(1j * self.frequency)
        filtered = (
            self.fgn * np.abs((1 + ma * z) / (1 - first * (1 - second) * z - second * z**2)) ** 2
        )
        result: Doubles = (
            filtered + error * (self.gain / 2 if self.is_path else 1) + wander / self.gain
        ) @ self.smearing
        return result

    def deviance(self, sizes: Doubles) -> Doubles:
        expected, total = self.expected(sizes), self.weight.sum()
        fit = 2 * (
            total * np.log(self.power / expected @ self.weight / total)
            + np.log(expected) @ self.weight
        )
        roots = np.minimum(sizes[:, :3], [1, 1, 0])
        lean = 3 * (
            np.maximum(sizes[:, MA], 0) ** 2 - np.log1p(-(roots**2)).sum(axis=1)
        ) + np.log1p(sizes[:, ERROR])
        result: Doubles = fit + lean
        return result

    def profile(self, parts: tuple[int, ...]) -> tuple[Doubles, Doubles]:
        """The least deviance at each H, and the sizes that give it, from numerical derivatives."""
        low, high = np.array(
            [[-0.95, -0.95, -0.8, 0, 0], [0.95, 0.95, 0.99, 50 if self.is_path else 4, 0.25]]
        )
        sizes, reach = np.zeros((HURSTS.size, 5)), np.ones((HURSTS.size, 1))
        here, free = self.deviance(sizes), list(parts)
        nudges = (np.eye(5) * [1e-6, 1e-6, 1e-6, 1e-7, 1e-11])[free]
        for _ in range(25 if parts else 0):
            base, length = np.log(self.expected(sizes)), nudges.sum(axis=1)
            scores = (
                np.stack([np.log(self.expected(sizes + nudge)) - base for nudge in nudges], 1)
                / length[:, np.newaxis]
            )
            scores -= (scores @ self.weight / self.weight.sum())[..., np.newaxis]
            slope = np.stack([self.deviance(sizes + nudge) - here for nudge in nudges], 1) / length
            held = sizes[:, free] == np.where(slope > 0, low[free], high[free])
            information = 2 * (scores * self.weight) @ scores.transpose(0, 2, 1)
            information += (
                np.eye(len(free))
                * np.where(held, 1e60, 6 * (np.array(free) < ERROR) + 1e-6)[:, np.newaxis]
            )
            trial = sizes.copy()
            trial[:, free] -= (
                reach * ~held * np.linalg.solve(information, slope[..., np.newaxis])[..., 0]
            )
            trial = np.clip(trial, low, high)
            there = self.deviance(trial)
            better = (there < here)[:, np.newaxis]
            sizes, here, reach = (
                np.where(better, trial, sizes),
                np.minimum(here, there),
                np.where(better, np.minimum(1, 2 * reach), reach / 4),
            )
        return here, sizes


class Rivals:
    def __init__(self, data: BandPower) -> None:
        self.data = data
        candidates = [*_SHAPES, *((*shape, WANDER) for shape in _SHAPES)]
        self.parts = [parts for parts in candidates if len(parts) <= data.weight.sum() // 12]
        self.deviances, self.sizes = map(np.array, zip(*map(data.profile, self.parts), strict=True))

    def costs(self, price: tuple[float, float, float]) -> Doubles:
        """Of each candidate at each H."""
        charges = [
            price[1 + self.data.is_counted] if parts == (ERROR,) else price[0] * len(parts)
            for parts in self.parts
        ]
        result: Doubles = self.deviances + np.array(charges)[:, np.newaxis]
        return result

    def cheapest(self, price: tuple[float, float, float]) -> tuple[int, int]:
        """The candidate, and the place of its H in the grid."""
        return divmod(int(np.argmin(self.costs(price))), HURSTS.size)

    def interval(self) -> tuple[float, float]:
        own, costs = self.deviances[self.cheapest(TO_BELIEVE)[0]], self.costs(TO_DOUBT)
        inside = HURSTS[np.minimum(own - own.min(), costs.min(axis=0) - costs.min()) <= 3.8415]
        return float(inside[0]), float(inside[-1])

    def least_within(self, low: float, high: float, favour: float) -> float:
        least = math.inf
        for parts, costs in zip(self.parts, self.costs(TO_BELIEVE), strict=True):
            best = HURSTS[np.argmin(costs)]
            pressed = 0 if low <= best <= high else 2 * len(parts)
            least = min(
                least,
                float(np.interp(np.clip(best, low, high), HURSTS, costs))
                + pressed
                - favour * (FIRST_PARTIAL not in parts),
            )
        return least

    def misfit(self) -> float:
        which, place = self.cheapest(TO_DOUBT)
        weight = self.data.weight
        ratio = self.data.power / self.data.expected(self.sizes[which])[place]
        ratio /= np.average(ratio, weights=weight)
        worst = -math.inf
        for size in (1, max(2, int(np.count_nonzero(weight)) // 12)):
            counts, sums = (
                np.add.reduceat(part, np.arange(0, weight.size, size))
                for part in (weight, weight * ratio)
            )
            counts, sums = counts[counts > 0], sums[counts > 0]
            deviance = np.sum(
                2 * (sums - counts - counts * np.log(sums / counts)) / (1 + 1 / (6 * counts))
            )
            if (freedom := counts.size - 2 - len(self.parts[which])) >= 1:
                worst = max(
                    worst,
                    (np.cbrt(deviance / freedom) - 1 + 2 / (9 * freedom))
                    / math.sqrt(2 / (9 * freedom)),
                )
        return worst
