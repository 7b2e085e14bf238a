"""One of everything that a user can pickle. At a release, run it to store them:

python tests/python/package/samples.py > tests/python/package/stored/release-X.Y.pickle
"""

import os
import pickle
import sys
import tempfile
from pathlib import Path

import numpy as np

import fgnfast
from fgnfast import traffic


def samples():
    x = fgnfast.fgn(64, 0.7, method="exact", rng=1)
    counts = traffic.counts(600, 0.7, mean=3, std=1, rng=1)
    trace = traffic.Trace(traffic.arrivals(counts, 0.1, rng=1), 60)
    synthesizer, stream = (
        fgnfast.Synthesizer(100, 0.7, method="exact", rng=7),
        fgnfast.Stream(0.8, rng=7),
    )
    synthesizer.sample(3), stream.read(70)
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "x.csv").write_text("day,flow\n2020-01-01,1.5\n2020-01-02,2.5\n2020-01-03,2\n")
        home = os.getcwd()
        os.chdir(folder)  # the result names its file
        reading = fgnfast.read_series("x.csv", details=True)
        os.chdir(home)
    rolling = fgnfast.rolling(x, 32, step=8, estimator="mle")
    return {
        "synthesizer": synthesizer,
        "stream": stream,
        "trace": traffic.Trace([1, 2], 60),
        "estimate": fgnfast.whittle(x),
        "farima": fgnfast.whittle(x, model="farima", order=(1, 0)),
        "mle": fgnfast.mle(x, trend=1),
        "sum": fgnfast.models.Model("farima(d=0.2, ar=0.5, sigma=1) + white(1)"),
        "fit": fgnfast.fit(x, ["fgn", "white"], trend=1),
        "analysis": fgnfast.analyze(x),
        "skewed_analysis": fgnfast.analyze(np.exp(fgnfast.fgn(200, 0.7, method="exact", rng=1))),
        "causal_synthesizer": fgnfast.Synthesizer(300, 0.7, method="causal", rng=7),
        "driven_path": fgnfast.riemann_liouville(8, 0.1, rng=1),
        "pooled": fgnfast.pooled(list(fgnfast.fbm(12, 0.4, paths=20, rng=1)), kind="path"),
        "fluctuation": fgnfast.dfa(x, q=[1, 2]),
        "rolling": rolling,
        "constancy": rolling.constancy_test(),
        "prediction": fgnfast.predict(x, 5),
        "report": fgnfast.validate(x, 0.7),
        "reading": reading,
        "model": traffic.fit(traffic.counts(64, 0.6, mean=20, std=4, rng=1)),
        "queue": traffic.queue([3, 1], 2),
        "comparison": traffic.compare(trace, traffic.like(trace, 0.1, rng=2), 0.1),
    }


def behaviour(value, known=None):
    """What an object says and does, as plain values. It advances one that makes noise.

    With `known`, only those of its methods: the ones that a release had.
    """
    calls = {"to_dict": {}, "confidence_interval": {}, "read": {"n": 3}, "binned": {"width": 0.5}}
    calls["sample"] = {} if isinstance(value, fgnfast.Synthesizer) else {"rng": 1}
    if isinstance(value, fgnfast.Fit):
        calls["confidence_interval"] = {"name": "trend"}
    elif isinstance(value, fgnfast.models.Model):
        calls["sample"]["n"] = 5
    results = {
        name: getattr(value, name)(**given)
        for name, given in calls.items()
        if hasattr(value, name) and name in (known or calls)
    }
    return {
        name: result if isinstance(result, dict) else np.asarray(result).tolist()
        for name, result in results.items()
    }


class PortablePickler(pickle.Pickler):
    """Stores arrays as lists, so that any version of NumPy opens them."""

    def reducer_override(self, value):
        if isinstance(value, np.ndarray | np.generic):
            return np.array, (
                value.view("i8").tolist() if value.dtype.kind == "M" else value.tolist(),
                value.dtype.str,
            )
        return NotImplemented


if __name__ == "__main__":
    expected = {name: behaviour(value) for name, value in samples().items()}
    PortablePickler(sys.stdout.buffer, protocol=4).dump((samples(), expected))
