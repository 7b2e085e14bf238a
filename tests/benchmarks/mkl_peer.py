"""Exact fGn by circulant embedding on Intel's MKL, as fast as a few lines of NumPy can make it."""

import mkl_fft
import mkl_random
import numpy as np


class Plan:
    def __init__(self, n, hurst):
        self.n = n
        self.length = min(
            length
            for length in (
                2**a * 3**b * 5**c for a in range(1, 27) for b in range(4) for c in range(4)
            )
            if length >= 2 * (n - 1)
        )
        lag = np.minimum(np.arange(self.length), np.arange(self.length, 0, -1))
        row = (abs(lag - 1) ** (2 * hurst) - 2 * lag ** (2 * hurst) + (lag + 1) ** (2 * hurst)) / 2
        power = np.maximum(np.fft.rfft(row).real, 0) * self.length / 2
        power[[0, -1]] *= 2
        self.amplitudes = np.sqrt(power).repeat(2)
        self.random = mkl_random.RandomState(1, brng="SFMT19937")

    def sample(self, paths):
        out, block = np.empty((paths, self.n)), max(1, 2**15 // self.n)
        for first in range(0, paths, block):
            rows = out[first : first + block]
            z = self.random.standard_normal((len(rows), self.length + 2), method="ICDF")
            z *= self.amplitudes
            rows[:] = mkl_fft.irfft(z.view(complex), self.length)[:, : self.n]
        return out
