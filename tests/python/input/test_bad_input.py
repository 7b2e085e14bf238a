import numpy as np
import pandas as pd
import pytest

import fgnfast

NOISE = fgnfast.fgn(100, 0.7, rng=1)


def spoiled(value, shape=(100,)):
    series = np.resize(NOISE, shape)
    series.flat[-3] = value
    return series


def read_only():
    array = np.empty(10)
    array.flags.writeable = False
    return array


@pytest.mark.parametrize(
    ("arguments", "error", "message"),
    [
        *[
            ({"hurst": hurst}, ValueError, "hurst must")
            for hurst in (0, 1, -0.1, 1.5, np.nan, np.inf)
        ],
        *[
            ({"hurst": hurst}, TypeError, "hurst must be a real")
            for hurst in ("0.7", None, 0.5j, True)
        ],
        ({"hurst": [0.5, 1.2]}, ValueError, r"hurst\[1\] must lie"),
        ({"hurst": [0.5, np.nan]}, ValueError, "hurst holds NaN at index 1"),
        ({"hurst": [[0.5]]}, ValueError, "hurst must be a number or a 1-D"),
        ({"hurst": [0.5, 0.6], "paths": 3}, ValueError, "hurst has 2 values, but paths is 3"),
        *[({"n": n}, ValueError, "n must be at least 1") for n in (0, -5)],
        *[({"n": n}, ValueError, "n must be a whole number") for n in (2.5, np.nan, np.inf)],
        *[({"n": n}, TypeError, "n must be a whole number") for n in ("10", None, True)],
        ({"std": -1}, ValueError, "std must not be negative"),
        ({"std": np.nan}, ValueError, "std must be finite"),
        ({"std": 1e308}, ValueError, "std is so large"),
        ({"std": 1e38, "dtype": "f4"}, ValueError, "std is so large"),
        ({"mean": 1e39, "dtype": "f4"}, ValueError, "mean is too large"),
        ({"mean": np.inf}, ValueError, "mean must be finite"),
        ({"paths": -1}, ValueError, "paths must be at least 0"),
        ({"paths": 10**30}, ValueError, "paths is too large"),
        ({"first": 2**63}, ValueError, "first is too large"),
        ({"method": "fast"}, ValueError, "method must be one of 'paxson', 'exact'"),
        ({"method": "exact", "approximation": "paxson"}, ValueError, "approximation applies only"),
        ({"terms": 3}, ValueError, "terms applies only"),
        ({"approximation": "paxson", "terms": 10**9}, ValueError, "terms must be at most"),
        *[({"dtype": dtype}, TypeError, "dtype must be") for dtype in (int, "f2", ">f8", "text")],
        ({"rng": -1}, ValueError, "rng is not a seed"),
        ({"rng": 1.5}, TypeError, "rng is not a seed"),
        ({"workers": 0}, ValueError, "workers must not be 0"),
        ({"workers": -(10**6)}, ValueError, "workers must be at least"),
        ({"out": np.empty(11)}, ValueError, r"out has shape \(11,\)"),
        ({"out": np.empty(10, "f4")}, TypeError, "out has dtype float32"),
        ({"out": np.empty(10, ">f8")}, TypeError, "out has dtype >f8"),
        ({"out": [0.0] * 10}, TypeError, "out must be a NumPy array"),
        ({"out": np.empty(20)[::2]}, ValueError, "out must be C-contiguous"),
        ({"out": read_only()}, ValueError, "out is read-only"),
        *[({"n": n}, MemoryError, "needs .* of memory") for n in (10**13, 2**64, 10**400)],
        ({"paths": 10**15}, MemoryError, "needs .* of memory"),
    ],
)
def test_fgn_names_the_argument_and_the_cause(arguments, error, message):
    with pytest.raises(error, match=message):
        fgnfast.fgn(**{"n": 10, "hurst": 0.7, **arguments})


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda: fgnfast.fbm(10, 0.7, length=0), ValueError, "length must be positive"),
        (lambda: fgnfast.fbm(10, 0.9, length=1e60, dtype="f4"), ValueError, "length is so large"),
        (lambda: fgnfast.fbm(10**13, 0.7), MemoryError, "memory"),
        (lambda: fgnfast.Synthesizer(10**13, 0.7), MemoryError, "memory"),
        (lambda: fgnfast.Synthesizer(10, 1), ValueError, "hurst must lie"),
        (
            lambda: fgnfast.Synthesizer(10, 0.7).sample(2, out=np.empty(10)),
            ValueError,
            "out has shape",
        ),
        (lambda: fgnfast.spectrum([1, np.nan], 0.7), ValueError, "frequency holds NaN at index 1"),
        (lambda: fgnfast.spectrum(1j, 0.7), TypeError, "frequency is complex"),
        (lambda: fgnfast.spectrum(1, 0.7, approximation="corrected", terms=2), ValueError, "terms"),
        (lambda: fgnfast.autocovariance(0.5, 0.7), ValueError, "lag must be a whole number"),
        (lambda: fgnfast.periodogram(NOISE * 1e200), ValueError, "rescale"),
        (lambda: fgnfast.whittle(NOISE, tol=0), ValueError, "tol must lie"),
        (lambda: fgnfast.whittle(NOISE).confidence_interval(95), ValueError, "level must lie"),
    ],
)
def test_other_functions_name_the_cause(call, error, message):
    with pytest.raises(error, match=message):
        call()


@pytest.mark.parametrize(
    "estimator", [fgnfast.whittle, fgnfast.mle, fgnfast.local_whittle, fgnfast.abry_veitch]
)
@pytest.mark.parametrize(
    ("x", "options", "error", "message"),
    [
        (spoiled(np.nan), {}, ValueError, "x holds NaN at index 97"),
        (spoiled(np.nan, (997,)), {}, ValueError, "x holds NaN at index 994"),
        (spoiled(-np.inf), {}, ValueError, "x holds an infinite value at index 97"),
        (spoiled(np.nan), {"kind": "path"}, ValueError, "x holds NaN at index 97"),
        (spoiled(np.nan, (100, 4)), {"axis": 0}, ValueError, r"x holds NaN at index \(99, 1\)"),
        (np.ma.masked_invalid(spoiled(np.nan)), {}, ValueError, "masked value at index 97"),
        ([NOISE, np.ma.masked_equal(spoiled(9), 9)], {}, ValueError, r"x\[1\] holds a masked"),
        ([*NOISE, None], {}, TypeError, "x holds None at index 100"),
        (pd.Series([*range(99), None], dtype="Int64"), {}, (TypeError, ValueError), "at index 99"),
        (NOISE + 0j, {}, TypeError, "x is complex"),
        (NOISE.astype(str), {}, TypeError, "x must hold numbers, got text"),
        ([NOISE, NOISE[1:]], {}, ValueError, "rows of different lengths"),
        (np.full(100, 0.1), {}, ValueError, "x is constant"),
        ([NOISE, np.zeros(100)], {}, ValueError, "series 1 of x is constant"),
        (np.linspace(5, 6, 100), {"kind": "path"}, ValueError, "straight line"),
        (np.resize([1.0, -1.0], 100), {}, ValueError, "only alternates|repeats exactly"),
        (NOISE[:15], {}, ValueError, r"x has 15 points, but at least \d\d are needed"),
        ([], {}, ValueError, "x has 0 points"),
        (3.0, {}, ValueError, "not a single number"),
        (NOISE[:, None], {}, ValueError, r"along axis -1 \(its shape is \(100, 1\)\)"),
        (NOISE, {"axis": 1}, ValueError, "axis must be below 1"),
        (NOISE, {"kind": "prices"}, ValueError, "kind must be one of 'noise', 'path'"),
    ],
)
def test_estimators_name_the_cause(estimator, x, options, error, message):
    with pytest.raises(error, match=message):
        estimator(x, **options)


def test_a_refused_call_leaves_out_untouched():
    out = np.zeros(10)
    with pytest.raises(ValueError, match="approximation"):
        fgnfast.fgn(10, 0.7, method="exact", approximation="paxson", out=out)
    assert not out.any()
