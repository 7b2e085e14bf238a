"""Long work shows a bar on a terminal, and small stacks are enough."""

import io
import re
import sys

import pytest

import fgnfast
from fgnfast import _progress

X = fgnfast.fgn(1000, 0.6, method="exact", rng=1)


class Terminal(io.StringIO):
    def isatty(self):
        return True


WORK = {
    "plot": lambda: fgnfast.rolling(X[:600], 100, step=10, estimator="mle").plot(),
    "rolling": lambda: fgnfast.rolling(fgnfast.fgn(12_000, 0.6, rng=1), 500, estimator="mle"),
    "fits": lambda: fgnfast.fit(fgnfast.fgn(2000, 0.6, paths=100, rng=1), "fgn + white"),
    "blocks": lambda: fgnfast.whittle(fgnfast.fgn(1000, 0.6, paths=600, dtype="f4", rng=1)),
}


@pytest.mark.parametrize("name", WORK)
def test_work_is_counted_on_a_terminal_and_silent_elsewhere(name, monkeypatch):
    monkeypatch.setattr(_progress, "_SILENT_SECONDS", 0)
    for stream in (Terminal(), io.StringIO()):
        fgnfast._backend.core.clear_cache()
        monkeypatch.setattr(sys, "stderr", stream)
        WORK[name]()
        assert bool(re.search(r"fgnfast: +\d+%.* estimates", stream.getvalue())) == stream.isatty()
        assert not _progress._bars


def test_a_thread_with_a_small_stack_can_call_everything(python):
    run = python(
        """
import threading, numpy as np, fgnfast as f
def work():
    for n in (100, 1021, 5000):
        x = f.fgn(n, 0.7, method="exact", rng=1)
        gappy = np.where(np.arange(n) == 50, np.nan, x)
        f.whittle([x] * 9), f.whittle(x, model="farima", order=(1, 1)), f.dfa(x), f.validate(x)
        f.mle(gappy, nan_policy="omit", trend=2), f.analyze(gappy, nan_policy="omit")
        f.predict(gappy, 5).sample(), f.farima(n, 0.2, ar=[0.5]), f.Stream(0.7).read(n)
        f.fit(gappy, "farima(1, 0) + white", trend=1)
    f.rolling(x[:80], 64, step=8, estimator="mle").constancy_test()
    print("done")
threading.stack_size(96 * 1024)  # 64 for the core, and the rest for Python
threading.Thread(target=work).start()
"""
    )
    assert (run.returncode, run.stdout) == (0, "done\n"), run.stderr
