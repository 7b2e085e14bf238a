"""The pictures of the page of ideas."""

import numpy as np

import fgnfast

from .canvas import BLUE, ORANGE, PALE, panels, save


def with_means(ax, x, block):
    ax.plot(x, color=PALE, linewidth=0.5)
    middles = np.arange(block / 2, len(x), block)
    ax.plot(middles, x.reshape(-1, block).mean(1), color=BLUE, label=f"means of {block}")
    ax.set_xlim(0, len(x))


def noise_and_path():
    axes = panels(2, 3, (9, 3.8), sharex=True, sharey="row")
    for (above, below), hurst in zip(axes.T, (0.2, 0.5, 0.8), strict=True):
        x = fgnfast.fgn(1024, hurst, method="exact", rng=1)
        with_means(above, x, 32)
        above.set_title(f"H = {hurst}")
        path = x.cumsum()
        below.plot((path - path.mean()) / path.std(), color=BLUE, linewidth=0.7)
        below.set_xlabel("time")
    axes[0, 0].legend(loc="lower left")
    axes[0, 0].set_ylabel("noise")
    axes[1, 0].set_ylabel("its path, rescaled")
    save(axes[0, 0], "noise_and_path")


def ranges():
    x = fgnfast.farima(2**16, 0.2, ar=[0.9], rng=1)
    frequencies, power = fgnfast.periodogram(x)
    edges = np.unique(np.geomspace(8, len(power), 50).astype(int))
    periods, power = (
        np.add.reduceat(values[: edges[-1]], edges[:-1]) / np.diff(edges)
        for values in (2 * np.pi / frequencies, power)
    )
    ax = panels(1, 1, (7, 3))
    ax.loglog(periods, power, ".", color="0.5")
    for own, colour in zip(fgnfast.analyze(x).ranges, (ORANGE, BLUE), strict=True):
        inside = (own.periods[0] <= periods) & (periods <= own.periods[1])
        line = periods[inside] ** (2 * own.exponent - 1)
        line *= np.exp(np.median(np.log(power[inside] / line)))
        ax.loglog(periods[inside], line, color=colour, label=f"exponent {own.exponent:.1f}")
    ax.set(xlabel="period, in points", ylabel="power")
    ax.invert_xaxis()
    ax.legend(loc="lower left")
    save(ax, "ranges")


def short_record():
    series = {
        "Long memory, H = 0.75": fgnfast.fgn(20_000, 0.75, method="exact", rng=1),
        "Short memory, H = 0.5": fgnfast.farima(20_000, 0, ar=[0.4], rng=2),
    }
    axes = panels(2, 2, (9, 3.8), sharex="col", sharey="col")
    for row, (name, x) in zip(axes, series.items(), strict=True):
        row[0].plot(x[:200], color=BLUE, linewidth=0.7)
        row[1].plot(
            np.arange(100, 20_000, 200), x.reshape(-1, 200).mean(1), color=BLUE, linewidth=0.7
        )
        for ax, n in zip(row, (200, 20_000), strict=True):
            low, high = fgnfast.analyze(x[:n], kind="noise").confidence_interval()
            ax.set_title(f"{name}. Found: {low:.2f} to {high:.2f}", fontsize=10)
    axes[1, 0].set_xlabel("the first 200 points")
    axes[1, 1].set(xlabel="20,000 points, in means of 200", xticks=range(0, 20_001, 5000))
    save(axes[0, 0], "short_record")


def draw():
    noise_and_path()
    ranges()
    short_record()
