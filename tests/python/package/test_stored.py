"""What users pickled with a release must open in every later one: add files, never change one.

The arrays inside are stored as lists, so that any version of NumPy opens them.
"""

import pickle
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import fgnfast
import samples
from fgnfast import traffic


def test_release_0_1():
    stored = pickle.loads((Path(__file__).parent / "stored/release-0.1.pickle").read_bytes())
    np.testing.assert_array_equal(
        stored["synthesizer"].sample(), fgnfast.fgn(100, 0.7, method="exact", first=3, rng=7)
    )
    np.testing.assert_allclose(
        stored["stream"].read(100), fgnfast.Stream(0.8, rng=7).read(170)[70:], atol=1e-10
    )
    x = fgnfast.fgn(64, 0.7, rng=1)
    assert str(stored["report"]) == str(fgnfast.validate(x, 0.7))
    assert stored["farima"].d == pytest.approx(fgnfast.whittle(x, model="farima").d, abs=1e-6)
    assert str(stored["model"]) == str(traffic.fit(traffic.counts(64, 0.6, mean=20, std=4, rng=1)))
    assert stored["trace"] == traffic.Trace([1, 2], 60)
    assert stored["queue"] == traffic.queue([3, 1], 2)


def assert_holds(today, stored, place):
    """Later releases may add fields."""
    if isinstance(stored, dict):
        for name, value in stored.items():
            assert_holds(today[name], value, f"{place}.{name}")
    elif isinstance(stored, list):
        for ours, theirs in zip(today, stored, strict=True):
            assert_holds(ours, theirs, place)
    elif isinstance(stored, float):
        assert today == pytest.approx(stored, rel=1e-9, abs=1e-9), place
    else:
        assert today == stored, place


def test_batches_of_release_0_2():
    stored = pickle.loads(
        (Path(__file__).parent / "stored/release-0.2-batches.pickle").read_bytes()
    )
    table = pd.DataFrame(fgnfast.fgn(200, [0.3, 0.7], method="exact", rng=1).T, columns=["a", "b"])
    analysis, rolling = stored["analysis"], stored["rolling"]
    assert analysis["b"].confidence_interval() == pytest.approx(stored["interval"], abs=1e-12)
    assert analysis.to_frame().index.tolist() == ["a", "b"]
    assert analysis["a"].plot().axes
    today = fgnfast.rolling(table, 100, step=50, estimator="mle")
    pd.testing.assert_frame_equal(rolling.to_frame(), today.to_frame(), atol=1e-6)
    assert rolling["b"].constancy_test().pvalue > 0.0025
    blocks = stored["dask_task"](table.to_numpy().T, "noise", (1, False), (0, 1e-7, None))
    np.testing.assert_array_equal(blocks[:, 0], fgnfast.whittle(table, axis=0).hurst)


def test_release_0_2():
    stored, expected = pickle.loads(
        (Path(__file__).parent / "stored/release-0.2.pickle").read_bytes()
    )
    for name, value in stored.items():
        assert expected[name], name
        assert_holds(samples.behaviour(value, expected[name]), expected[name], name)
        assert str(value)
    assert len(stored["analysis"].plot().axes) == 2
    assert stored["analysis"].exponent_interval() == stored["analysis"].confidence_interval()
    with pytest.raises(ValueError, match="analyse the series again"):
        stored["analysis"].sample()


def test_release_0_3():
    stored, expected = pickle.loads(
        (Path(__file__).parent / "stored/release-0.3.pickle").read_bytes()
    )
    today = samples.samples()
    for name, value in stored.items():
        assert type(value) is type(today[name]), name
        assert_holds(samples.behaviour(value, expected[name]), expected[name], name)
        assert str(value)
    np.testing.assert_allclose(stored["driven_path"], today["driven_path"], atol=1e-10)
    np.testing.assert_allclose(stored["pooled"].each.hurst, today["pooled"].each.hurst, atol=1e-4)
    assert stored["pooled"].plot().axes
