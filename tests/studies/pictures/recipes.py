"""The pictures of the recipes. Each function takes the names that its page's examples define."""

import numpy as np

import fgnfast
from fgnfast import traffic

from .canvas import BLUE, ORANGE, curves, panels, save


def prices(close, log_variance, **_):
    axes = panels(2, 1, (7, 3), sharex=True)
    for ax, label, x in zip(axes, ("price", "log variance"), (close, log_variance), strict=True):
        ax.plot(x, color=BLUE, linewidth=0.5)
        ax.set_ylabel(label)
    axes[1].set_xlabel("day")
    save(axes[0], "prices")


def rivers(years, flows, linregress, **_):
    axes = panels(1, 3, (9, 2.4), sharey=True)
    misleading = [flow for flow in flows if linregress(years, flow).pvalue < 0.05]
    for ax, flow in zip(axes, misleading, strict=False):
        line = linregress(years, flow)
        ax.plot(years, flow, color=BLUE, linewidth=0.7)
        ax.plot(years, line.intercept + line.slope * years, color=ORANGE)
        ax.set(xlabel="year", title=f"least squares: p = {line.pvalue:.1g}")
    axes[0].set_ylabel("flow")
    save(axes[0], "rivers")


def queue(loads, **_):
    levels = np.geomspace(1, 10**4, 200)
    lines = {name: (levels, traffic.queue(x, 105).tail(levels)) for name, x in loads.items()}
    curves("queue", "backlog, in packets", "share of bins above it", lines, log=True)


def training(**_):
    lines = {}
    for method in ("exact", "paxson"):
        x = fgnfast.fgn(200, 0.9, method=method, paths=20_000, rng=1)
        lines[f'"{method}"'] = (np.arange(200), np.corrcoef(x.T)[0])
    curves("training", "point, at H = 0.9", "correlation with the first", lines)


BY_PAGE = {
    "prices": prices,
    "rivers": rivers,
    "traffic": queue,
    "training": training,
}
