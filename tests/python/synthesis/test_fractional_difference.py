import io

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
import xarray as xr
from hypothesis import given
from hypothesis import strategies as st
from scipy import special

import fgnfast
from fgnfast import fractional_difference, reference

VALUES = np.random.default_rng(0).standard_normal((200, 2))
EXPECTED = np.column_stack([reference.fractional_difference(own, 0.4) for own in VALUES.T])
DATES = pd.date_range("2024-01-01", periods=200, tz="Europe/Paris", name="when")


@given(st.integers(1, 3000), st.floats(-4, 4))
def test_it_is_the_plain_sum_and_can_be_undone(n, d):
    x = np.random.default_rng(n).standard_normal(n)
    ours, plain = fractional_difference(x, d), reference.fractional_difference(x, d)
    assert np.all(np.abs(ours - plain) <= 1e-11 * np.maximum.accumulate(np.abs(plain)))
    growth = np.abs(ours).max() if d < 0 else n**d
    np.testing.assert_allclose(fractional_difference(ours, -d), x, atol=1e-12 * (1 + growth))


@pytest.mark.parametrize(
    ("n", "d"), [(10**6, 0.3), (10**6, -0.7), (500, 30.5), (5, 1e6 + 0.5), (150, -200.2)]
)
def test_no_weight_is_cut_off(n, d, level):
    k = np.unique(np.geomspace(1, n, 12).astype(int)) - 1
    response = fractional_difference(np.eye(1, n)[0], d)
    due = (-1.0) ** k * special.binom(d, k)
    np.testing.assert_allclose(response[k], due, rtol=1e-8, atol=1e-15 * np.abs(response).max())


def test_whole_orders_are_exact():
    x = VALUES[:, 0]
    assert np.array_equal(fractional_difference(x, 0), x)
    assert np.array_equal(fractional_difference(x, 2), np.diff(x, 2, prepend=[0, 0]))
    assert np.array_equal(fractional_difference(x, -1), np.cumsum(x))


def test_huge_later_values_leave_the_earlier_ones_their_digits():
    x = np.exp(np.linspace(0, 200, 2000)) * np.random.default_rng(1).uniform(1, 2, 2000)
    x[:300] = 0
    ours = fractional_difference(x, 0.4)
    assert np.all(np.abs(ours - reference.fractional_difference(x, 0.4)) <= 1e-10 * x)


def test_batches_axes_types_and_threads():
    np.testing.assert_allclose(fractional_difference(VALUES, 0.4, axis=0), EXPECTED, atol=1e-13)
    out = VALUES.astype("f4")
    assert fractional_difference(out, 0.4, axis=0, dtype="f4", out=out) is out
    np.testing.assert_allclose(out, EXPECTED, atol=1e-6)
    each = fractional_difference(VALUES.T, [0.4, 0])
    np.testing.assert_allclose(each, [EXPECTED[:, 0], VALUES[:, 1]], atol=1e-13)
    assert fractional_difference(np.empty((3, 0)), 0.4).shape == (3, 0)
    many = fgnfast.fgn(1000, 0.5, paths=300, rng=1)
    assert np.array_equal(
        fractional_difference(many, 0.4, workers=2), fractional_difference(many, 0.4)
    )


def frame(values):
    return pd.DataFrame({"a": values[:, 0], "when": DATES, "b": values[:, 1]})


def grid(values):
    return xr.DataArray(
        values, {"time": DATES.tz_localize(None).values, "site": ["a", "b"]}, name="flow"
    )


CONTAINERS = {
    "series": lambda values: pd.Series(values[:, 0], DATES, name="flow"),
    "indexed frame": lambda values: frame(values).set_index("when"),
    "dates across": lambda values: frame(values).set_index("when").T,
    "frame": frame,
    "polars": lambda values: pl.from_pandas(frame(values)),
    "polars series": lambda values: pl.Series("flow", values[:, 0]),
    "arrow": lambda values: pa.Table.from_pandas(frame(values)),
    "xarray": grid,
    "dataset": lambda values: grid(values).to_dataset("site"),
}


@pytest.mark.parametrize("pack", CONTAINERS.values(), ids=CONTAINERS)
def test_labels_are_kept(pack):
    ours, expected = (
        fractional_difference(pack(VALUES), 0.4),
        pack(fractional_difference(VALUES, 0.4, axis=0)),
    )
    assert type(ours) is type(expected)
    assert getattr(ours, "identical", ours.equals)(expected)
    assert getattr(ours, "name", None) == getattr(expected, "name", None)


def test_time_runs_as_the_dates_do():
    with pytest.warns(fgnfast.DataWarning, match="turned round"):
        ours = fractional_difference(pd.Series(VALUES[:, 0], DATES)[::-1], 0.4)
    pd.testing.assert_series_equal(ours, pd.Series(EXPECTED[:, 0], DATES)[::-1])


def test_a_level_gets_a_warning_and_its_removal_leaves_white_noise():
    white = fgnfast.power_law(5000, 0, rng=1)
    x = 500 + fractional_difference(white, -0.8)
    with pytest.warns(fgnfast.DataWarning, match="series 1 of x starts at 499.*first value away"):
        fractional_difference([white, x], 0.8)
    d = fgnfast.analyze(x).d
    assert np.corrcoef(fractional_difference(x - x[0], d), white)[0, 1] > 0.995


@pytest.mark.parametrize(
    ("x", "d", "words"),
    [
        ([1, np.nan], 0.4, "NaN at index 1$"),
        ([1, np.inf], 0.4, "infinite value at index 1"),
        ([1, 2], np.nan, "d must be finite"),
        ([1, 2], [0.1, 0.2], "d must be one number"),
        (np.ones(10**6), 5000.5, "overflow"),
        (np.full(500, 1e308), -0.4, "overflow"),
    ],
)
def test_bad_input_is_named(x, d, words):
    with pytest.raises(ValueError, match=words):
        fractional_difference(x, d)


def test_the_command_line_differences_a_column(command, tmp_path):
    frame(VALUES).drop(columns="when").to_csv(tmp_path / "x.csv", index=False)
    words = ("--input", tmp_path / "x.csv", "--column", "b", "-d", 0.4)
    status, out, err = command("synth", "--process", "fractional_difference", *words)
    assert (status, err) == (0, "")
    np.testing.assert_allclose(np.loadtxt(io.StringIO(out)), EXPECTED[:, 1], atol=1e-13)


def test_orders_with_labels_are_paired_by_those():
    x = [0, 1, 3, 2.0, 5]
    frame = pd.DataFrame({"a": x, "b": x})
    found = fractional_difference(frame, pd.Series({"b": 0, "c": 2, "a": 1}))
    assert found.to_dict("list") == {"a": [0, 1, 2, -1, 3], "b": x}
    with pytest.raises(ValueError, match="each label of the series of x once"):
        fractional_difference(frame, pd.Series({"c": 0, "a": 1}))
    grid = xr.DataArray(np.tile(x, (2, 2, 1)), {"u": [1, 2], "v": [3, 4]}, ("u", "v", "time"))
    orders = xr.DataArray([[0, 0], [1, 0]], {"v": [4, 3], "u": [2, 1]}, ("v", "u"))
    assert fractional_difference(grid, orders)[..., -1].values.tolist() == [[5, 5], [3, 5]]


def test_large_integers_keep_their_digits():
    nanoseconds = 1_700_000_000 * 10**9 + 1000 * np.arange(1000)
    assert fractional_difference(nanoseconds, 1).tolist() == [1.7e18] + [1000] * 999
    with pytest.warns(fgnfast.DataWarning, match="starts at 1.7e\\+18"):
        fractional_difference(nanoseconds, 0.5)


def test_a_column_of_an_array_is_not_differenced_across_in_silence():
    with pytest.warns(fgnfast.DataWarning, match="Pass axis=0"):
        fractional_difference(np.ones((100, 1)), 0.5)
