"""What every result for a batch can do."""

import dataclasses
import functools
import pickle

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from hypothesis import given
from hypothesis import strategies as st

import fgnfast

pytestmark = pytest.mark.filterwarnings("ignore::fgnfast.BoundWarning")
ROWS = fgnfast.fgn(200, np.linspace(0.3, 0.7, 6), method="exact", rng=1)
TABLE = pd.DataFrame(ROWS.T, pd.date_range("2020", periods=200), list("abcdef"))
ESTIMATORS = {
    "whittle": fgnfast.whittle,
    "farima": functools.partial(fgnfast.whittle, model="farima", order=(2, 1)),
    "local_whittle": fgnfast.local_whittle,
    "abry_veitch": fgnfast.abry_veitch,
    "dfa": fgnfast.dfa,
    "dfa, several q": functools.partial(fgnfast.dfa, q=[-1, 0, 1, 2, 3, 4]),
    "mle": functools.partial(fgnfast.mle, trend=2, nan_policy="omit"),
    "analyze": fgnfast.analyze,
    "rolling": lambda x: fgnfast.rolling(x, 100, step=20),
    "dask": lambda x: fgnfast.dask.whittle(x).compute(),
}
estimators = pytest.mark.parametrize("name", ESTIMATORS)


@estimators
def test_a_picked_series_is_that_series_alone(name):
    found, alone = ESTIMATORS[name](TABLE), [ESTIMATORS[name](row) for row in ROWS]
    assert list(found) == alone
    assert (len(found), found.ndim, found[1].ndim) == (6, 1, 0)
    assert (
        found["b"] == found[1] == found[-5] == found[["f", "b"]]["b"] == found[1:]["b"] == alone[1]
    )
    assert found[1].to_dict() == alone[1].to_dict()
    # Dask gives NumPy's scalars, and an analysis words its periods in the table's days.
    assert name == "dask" or repr(found[1]).replace(" days", " points") == repr(alone[1])
    assert pickle.loads(pickle.dumps(found))["e"] == alone[4]
    with pytest.raises(KeyError, match="the labels are 'a', 'b'"):
        found["g"]
    with pytest.raises(IndexError, match="no series 6"):
        found[6]
    with pytest.raises(TypeError, match="one series"):
        found[1][0]


@estimators
def test_a_batch_prints_a_line_for_each_series(name):
    lines = repr(ESTIMATORS[name](TABLE.rename(columns={"b": "two\nlines\x1b[2J"}))).splitlines()
    assert [line.split()[0] for line in lines] == ["Series", "a", r"'two\nlines\x1b[2J'", *"cdef"]
    assert repr(ESTIMATORS[name](np.tile(ROWS, (4, 1)))).endswith("\n... and 4 more")
    assert "(none)" in repr(ESTIMATORS[name](ROWS[:0]))


@pytest.mark.parametrize("name", [name for name in ESTIMATORS if name != "rolling"])
def test_a_frame_has_a_row_for_each_series(name):
    found = ESTIMATORS[name](TABLE)
    frame = found.to_frame(0.8)
    assert frame.index.tolist() == list("abcdef")
    np.testing.assert_array_equal(
        frame[["hurst", "stderr", "low", "high", "std"]].T,
        [found.hurst, found.stderr, *found.confidence_interval(0.8), found.std],
    )
    assert found["c"].to_frame(0.8).iloc[0].tolist() == frame.loc["c"].tolist()
    assert ESTIMATORS[name](ROWS[:0]).to_frame().columns.equals(frame.columns)
    assert f"{found.hurst[2]:.3f}" in repr(found).splitlines()[3]


def test_a_frame_names_each_entry_of_a_list():
    farima, mle, dfa = (ESTIMATORS[name](TABLE) for name in ("farima", "mle", "dfa, several q"))
    np.testing.assert_array_equal(farima.to_frame()[["ar1", "ar2"]], farima.ar)
    np.testing.assert_array_equal(mle.to_frame()["coefficients_t"], mle.coefficients[:, 1])
    np.testing.assert_array_equal(dfa.to_frame()["alpha_q-1"], dfa.alpha[:, 0])


GRID = xr.DataArray(
    ROWS.T.reshape(200, 3, 2),
    {"lat": [-5.0, 0.0, 5.0], "depth": ["top", "deep"]},
    ["time", "lat", "depth"],
)


@pytest.mark.parametrize("name", ["whittle", "analyze", "rolling", "dask"])
def test_a_grid_has_labels_along_each_axis(name):
    found, alone = ESTIMATORS[name](GRID), ESTIMATORS[name](ROWS[1])
    assert found[0, 1] == found[-5.0, "deep"] == found[0]["deep"] == found[:, "deep"][-5.0] == alone
    assert repr(found).splitlines()[2].startswith("-5.0, deep")
    if name != "rolling":
        frame = found.to_frame()
        assert frame.index.names == ["lat", "depth"]
        assert frame.loc[(-5.0, "deep"), "hurst"] == alone.hurst


PLAIN = fgnfast.analyze(ROWS)


@given(
    st.one_of(
        st.slices(6), st.lists(st.integers(-6, 5)), st.lists(st.booleans(), min_size=6, max_size=6)
    )
)
def test_several_series_are_picked_as_numpy_picks_them(which):
    places = np.arange(6)[np.array(which, int) if which == [] else which]
    assert list(PLAIN[which]) == [PLAIN[int(place)] for place in places]


def test_labels_decide_wherever_a_position_could_be_mistaken_for_one():
    found = fgnfast.whittle(TABLE.set_axis([2, 0, 1, 5, 4, 3], axis=1))
    assert list(reversed(found)) == list(found)[::-1]
    assert (5 in found, 6 in found, found[5] in found) == (True, False, True)
    mask = found.to_frame()["hurst"].sort_values(ascending=False) > 0.6
    assert 0 < mask.sum() < 6
    assert found[mask] == found[found.hurst > 0.6]
    with pytest.raises(IndexError, match="mask's index"):
        found[mask.set_axis(list("uvwxyz"))]


@pytest.mark.parametrize("name", ["whittle", "analyze"])
def test_a_mask_picks_from_a_grid(name):
    found = ESTIMATORS[name](GRID)
    picked = found[found.hurst > 0.6]
    assert 0 < len(picked) < 6
    assert picked.to_frame().to_dict() == found.to_frame().query("hurst > 0.6").to_dict()
    assert picked[5.0, "deep"] == found[2, 1]


def test_a_regressor_keeps_its_name():
    found = fgnfast.mle(TABLE[["a", "b"]], trend=1, regressors=TABLE["f"].rename("rain"))
    np.testing.assert_array_equal(found.to_frame()["coefficients_rain"], found.coefficients[:, 2])
    assert "Per rain" in repr(found)


def test_the_result_for_one_series_is_still_one_value():
    estimate = fgnfast.whittle(ROWS[0])
    assert estimate
    assert len(dataclasses.astuple(estimate)) == 6
    assert repr(estimate).startswith("Estimate(hurst=0.")
    frame = pd.DataFrame({"found": [None, None]})
    frame.loc[1, "found"] = estimate
    assert frame.loc[1, "found"] is estimate
    assert pd.DataFrame([estimate, estimate]).shape == (2, 6)
    assert TABLE.apply(fgnfast.whittle)["a"] == estimate


def test_a_lazy_estimate_stays_lazy():
    lazy, found = fgnfast.dask.whittle(TABLE), fgnfast.whittle(TABLE)
    assert lazy["c"].compute() == found["c"]
    np.testing.assert_array_equal(
        lazy.confidence_interval()[0].compute(), found.confidence_interval()[0]
    )
    assert lazy.to_frame().equals(found.to_frame())
    assert "compute" in repr(lazy)
