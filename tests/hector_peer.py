"""Runs hector-ts, which needs Python 3.12, on a record that was saved for it."""

import contextlib
import io
import json
import os
import sys
from pathlib import Path

import numpy as np

CYCLES = (365.25, 182.625)
MODELS = {
    "powerlaw + white": "GGM White\nGGM_1mphi 6.9e-06",
    "powerlaw": "GGM\nGGM_1mphi 6.9e-06",
    "farima(1, 0, d=0)": "ARMA\nAR_p 1\nMA_q 0",
}


def save(folder, days, values, shifts=(), model="powerlaw + white"):
    seen = ~np.isnan(values)
    head = [f"sampling period {np.diff(days).min()}", *(f"offset {own}" for own in shifts)]
    np.savetxt(Path(folder, "x.mom"), np.c_[days, values][seen], "%.8f", header="\n".join(head))
    Path(folder, "estimatetrend.ctl").write_text(
        "DataFile x.mom\nDataDirectory .\nOutputFile out.mom\ninterpolate no\nPhysicalUnit mm\n"
        f"TimeUnit days\nScaleFactor 1.0\nperiodicsignals {' '.join(map(str, CYCLES))}\n"
        f"estimateoffsets yes\nuseRMLE yes\nNoiseModels {MODELS[model]}\n"
    )


def run(folder):
    from hector import control, estimatetrend

    os.chdir(folder)
    control.SingletonMeta.clear_all()
    sys.argv[1:] = []
    with contextlib.redirect_stdout(io.StringIO()):
        estimatetrend.main()
    return json.loads(Path("estimatetrend.json").read_text())


if __name__ == "__main__":
    print(json.dumps(run(sys.argv[1])))
