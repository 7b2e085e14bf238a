"""What all the processes next to fGn have in common."""

import io

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import fgnfast
from fgnfast import reference


def damped_wave(n):
    return 3 * 0.9 ** np.arange(n) * np.cos(0.4 * np.arange(n))


#: Each takes the package or its twin, a length, and a number from 0 to 1 that sets its parameter.
PROCESSES = {
    "power_law": lambda of, n, u, **more: of.power_law(n, 6 * u - 2, std=2, **more),
    "riemann_liouville": lambda of, n, u, **more: np.stack(
        of.riemann_liouville(n, 0.001 + 0.998 * u, length=3, **more), axis=-2
    ),
    "fou": lambda of, n, u, **more: of.fou(
        n, 0.001 + 0.998 * u, reversion=5, length=2, mean=1, sigma=3, **more
    ),
    "from_autocovariance": lambda of, n, u, **more: of.from_autocovariance(
        damped_wave(n) + u * 0.99 ** np.arange(n), mean=1, **more
    ),
}
each_process = pytest.mark.parametrize("make", PROCESSES.values(), ids=PROCESSES)


def assert_close(ours, theirs, tolerance):
    assert ours.shape == theirs.shape
    assert np.abs(ours - theirs).max() <= tolerance * max(1, np.abs(theirs).max())


@each_process
@pytest.mark.parametrize("n", [1, 2, 33, 312, 1100])
def test_paths_equal_their_twins(make, n, level):
    for u in (0, 0.3, 0.5, 0.6, 1):
        twins = make(reference, n, u, paths=2, first=3, rng=5)
        assert_close(make(fgnfast, n, u, paths=17, first=3, rng=5)[:2], twins, 1e-9)
        floats = make(fgnfast, n, u, paths=17, first=3, rng=5, dtype="f4")
        assert floats.dtype == np.float32
        assert_close(floats[:2], twins, 1e-4)


@each_process
@given(st.integers(1, 3000), st.floats(0, 1), st.integers(1, 20), st.sampled_from(["f4", "f8"]))
def test_a_path_is_the_same_alone_and_in_any_batch(make, n, u, paths, dtype):
    batch = make(fgnfast, n, u, paths=paths, rng=1, dtype=dtype)
    assert np.isfinite(batch).all()
    for row in {0, paths - 1}:
        assert np.array_equal(batch[row], make(fgnfast, n, u, first=row, rng=1, dtype=dtype))


@each_process
@pytest.mark.parametrize(("n", "paths"), [(100, 4000), (5000, 60), (300_000, 1)])
def test_threads_change_no_bit(make, n, paths):
    one, two = (make(fgnfast, n, 0.7, paths=paths, rng=1, workers=count) for count in (1, 2))
    assert np.array_equal(one, two)


@pytest.mark.parametrize("name", ["power_law", "fou", "from_autocovariance"])
def test_out_is_filled(name):
    expected = PROCESSES[name](fgnfast, 50, 0.7, paths=3, rng=1)
    out = np.empty_like(expected)
    assert PROCESSES[name](fgnfast, 50, 0.7, paths=3, rng=1, out=out) is out
    assert np.array_equal(out, expected)
    assert PROCESSES[name](fgnfast, 50, 0.7, paths=0).shape == (0, out.shape[1])


@each_process
def test_work_beyond_memory_is_refused(make):
    with pytest.raises(MemoryError, match="needs about"):
        make(fgnfast, 1000, 0.7, paths=10**10)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        ("power_law(9, 4.1)", "beta must be from -2 to 4"),
        ("power_law(9, np.nan)", "beta must be finite"),
        ("power_law(0, 1)", "n must be at least 1"),
        ("power_law(9, 1, std=-1)", "std must not be negative"),
        ("power_law(10**6, 4, std=1e30, dtype='f4')", "overflow"),
        ("riemann_liouville(9, 1)", "hurst must lie strictly between"),
        ("riemann_liouville(9, 0.1, length=0)", "length must be positive"),
        ("riemann_liouville(9, 0.1, length=1e100, dtype='f4')", "overflow"),
        ("fou(9, 1, reversion=1)", "hurst must be from 0.001 to 0.999"),
        ("fou(9, 0.7, reversion=0)", "reversion must be positive"),
        ("fou(9, 0.7, reversion=1e-40)", "round the path's steps away"),
        ("fou(9, 0.7, reversion=1e200)", "reversion . length / n must be"),
        ("fou(9, 0.7, reversion=1, sigma=-1)", "sigma must not be negative"),
        ("fou(9, 0.7, reversion=1, sigma=1e38, dtype='f4')", "overflow"),
        ("from_autocovariance([])", "a value for each lag"),
        ("from_autocovariance(np.eye(3))", "pass the first row"),
        ("from_autocovariance([1, np.nan])", "finite at lag 1"),
        ("from_autocovariance([0, 0])", "start with the variance"),
        ("from_autocovariance([0.5, 1, 0.5])", "must start at lag 0"),
        ("from_autocovariance([1e80, 0], dtype='f4')", "overflow"),
    ],
)
def test_bad_input_is_named(call, words):
    with pytest.raises(ValueError, match=words):
        eval(f"fgnfast.{call}")


@pytest.mark.parametrize(
    ("call", "periods", "exponent"),
    [
        *(
            (f"power_law(2**15, {beta}, rng=1)", None, (beta + 1) / 2)
            for beta in (-0.6, 0.5, 1, 2, 3.3)
        ),
        *((f"riemann_liouville(2**15, {h}, rng=1).path", None, h + 1) for h in (0.1, 0.7)),
        ("fou(2**15, 0.3, reversion=1, rng=1)", (None, 1000), 1.3),
        ("fou(2**15, 0.7, reversion=2**15, rng=1)", None, 0.7),
        ("from_autocovariance(fgnfast.autocovariance(np.arange(2**15), 0.8), rng=1)", None, 0.8),
        ("fractional_difference(fgnfast.fbm(2**15, 0.4, rng=1), 0.7)", None, 0.7),
    ],
)
def test_analyze_recovers_the_exponent(call, periods, exponent):
    found = fgnfast.analyze(eval(f"fgnfast.{call}"), periods=periods)
    low, high = found.exponent_interval(0.999)
    assert low < exponent < high < low + 0.2


@pytest.mark.parametrize(
    ("words", "call"),
    [
        ("power_law -n 50 --beta -1 --std 2", "power_law(50, -1, std=2"),
        ("riemann_liouville -n 50 -H 0.1 --length 2", "riemann_liouville(50, 0.1, length=2"),
        (
            "fou -n 50 -H 0.7 --reversion 3 --length 2 --mean 1 --sigma 4",
            "fou(50, 0.7, reversion=3, length=2, mean=1, sigma=4",
        ),
        (
            "from_autocovariance --input lags --mean 1",
            "from_autocovariance(damped_wave(50), mean=1",
        ),
    ],
)
def test_the_command_line_makes_the_same_paths(words, call, command, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    np.savetxt("lags", damped_wave(50))
    made = eval(f"fgnfast.{call}, paths=3, rng=4)")
    expected = np.stack(made, axis=1) if isinstance(made, tuple) else made
    words = ("synth", "--process", *words.split(), "--seed", 4)
    assert command(*words, "--paths", 3, "-o", "x.npy") == (0, "", "seed: 4\n")
    assert np.array_equal(np.load("x.npy"), expected)
    assert np.array_equal(np.loadtxt(io.StringIO(command(*words)[1])), expected[0].T)


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("-n 9", "--hurst is required"),
        ("-n 9 -H 0.7 --beta 1", "--beta does not go with fGn"),
        ("--process fou -n 9", "needs --hurst and --reversion"),
        (
            "--process power_law -n 9 --beta 1 -H 0.7",
            "--hurst does not go with --process power_law",
        ),
        ("--process power_law -n 9 --beta 1 --stream", "--stream does not go"),
        ("--process power_law -n 9 --beta 5", "beta must be from"),
        ("--process fractional_difference --input x -d 1 --seed 1", "--seed does not go"),
    ],
)
def test_a_flag_that_would_be_ignored_is_a_mistake(words, message, mistake):
    assert message in mistake("synth", *words.split())


def test_float32_warns_where_it_rounds_the_detail_away():
    with pytest.warns(fgnfast.DataWarning, match="Use float64"):
        fgnfast.power_law(10**5, 4, dtype="f4", rng=1)
    with pytest.warns(fgnfast.DataWarning, match="Use float64"):
        fgnfast.fou(1000, 0.9, reversion=1, mean=1e4, dtype="f4", rng=1)
    steps = np.diff(fgnfast.power_law(3000, 4, dtype="f4", rng=1).astype(float), 2)
    assert steps.var() == pytest.approx(1, abs=4 * (2 / 3000) ** 0.5)
