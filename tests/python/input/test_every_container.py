"""Every function reads every container in the same way, under every policy."""

import functools
import warnings

import dask.dataframe as dd
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
import xarray as xr

import fgnfast
from fgnfast import traffic

N = 160
NAMES = ["good", "gappy", "dead"]
DAYS = pd.date_range("2021-03-01", periods=N, name="day")
GOOD, GAPPY = fgnfast.fgn(N, [0.4, 0.6], method="exact", rng=1)
GAPPY[70] = np.nan
PANEL = pd.DataFrame({"good": GOOD, "gappy": GAPPY, "dead": 2.0}, DAYS)


def as_arrow(frame):
    return pa.Table.from_pandas(frame.reset_index(), preserve_index=False)


#: Each holds the columns of a frame as a batch. The second entry says whether it has their labels.
PANELS = {
    "list": (lambda f: f.to_numpy().T.tolist(), False),
    "NumPy": (lambda f: f.to_numpy().T, False),
    "masked": (lambda f: np.ma.array(f.fillna(9).to_numpy().T, mask=f.isna().to_numpy().T), False),
    "pandas, dates": (lambda f: f, True),
    "pandas, newest first": (lambda f: f[::-1], True),
    "pandas, zone": (lambda f: f.tz_localize("Europe/Paris"), True),
    "pandas, periods": (lambda f: f.to_period(), True),
    "pandas, durations": (lambda f: f.set_axis(DAYS - DAYS[0]), True),
    "pandas, nullable": (lambda f: f.astype("Float64"), True),
    "pandas, dates across": (lambda f: f.T, True),
    "pandas, date column": (lambda f: f.reset_index()[::-1], True),
    "pandas, text column": (
        lambda f: f.assign(day=DAYS.strftime("%F")).reset_index(drop=True),
        True,
    ),
    "Dask": (lambda f: dd.from_pandas(f, npartitions=2), True),
    "Dask, date column": (lambda f: dd.from_pandas(f.reset_index(), npartitions=2), True),
    "Polars": (lambda f: pl.from_arrow(as_arrow(f)), True),
    "Polars, lazy, newest first": (lambda f: pl.from_arrow(as_arrow(f[::-1])).lazy(), True),
    "Arrow": (as_arrow, True),
    "Arrow, batch, newest first": (lambda f: as_arrow(f[::-1]).to_batches()[0], True),
    "xarray, dates": (lambda f: xr.DataArray(f, dims=["day", "site"]), True),
    "xarray, time": (
        lambda f: xr.DataArray(f.to_numpy(), {"site": list(f)}, ["time", "site"]),
        True,
    ),
    "xarray, Dask, newest first": (lambda f: xr.DataArray(f[::-1]).chunk(50), True),
    "pandas, day first": (lambda f: f.set_axis(DAYS.strftime("%d/%m/%Y"))[::-1], True),
    "pandas, month first": (lambda f: f.set_axis(DAYS.strftime("%m/%d/%Y"))[::-1], True),
    "xarray, stations": (
        lambda f: xr.DataArray(
            f.to_numpy(), {"time": ("obs", DAYS), "site": list(f)}, ["obs", "site"]
        )[::-1],
        True,
    ),
    "xarray, a model's calendar": (
        lambda f: (
            xr.DataArray(f, dims=["time", "site"])
            .convert_calendar("noleap")
            .rename(time="day")[::-1]
        ),
        True,
    ),
    "xarray, Dataset": (lambda f: f.to_xarray(), True),
}
ESTIMATORS = {
    "whittle": fgnfast.whittle,
    "farima": functools.partial(fgnfast.whittle, model="farima", order=(1, 0)),
    "local_whittle": fgnfast.local_whittle,
    "abry_veitch": fgnfast.abry_veitch,
    "dfa": fgnfast.dfa,
    "mle": functools.partial(fgnfast.mle, trend=1),
    "analyze": fgnfast.analyze,
    "rolling": lambda x, **options: fgnfast.rolling(x, 150, step=10, estimator="mle", **options),
    "dask": lambda x, **options: fgnfast.dask.whittle(x, **options).compute(scheduler="sync"),
}
TAKE_GAPS = ("mle", "analyze", "rolling")
#: What the gappy and the dead series get.
POLICIES = {
    ("raise", None): ("error", "error"),
    ("raise", "nan"): ("error", "nan"),
    ("propagate", None): ("nan", "nan"),
    ("propagate", "raise"): ("nan", "error"),
    ("omit", "raise"): ("estimate", "error"),
    ("omit", "nan"): ("estimate", "nan"),
}
REASONS = {"gappy": "NaN|masked|<NA>", "dead": "constant"}


@pytest.fixture(autouse=True)
def only_the_warnings_that_are_expected():
    for category, message in (
        (fgnfast.BoundWarning, ""),
        (
            fgnfast.DataWarning,
            "The series runs from its newest|No window can be|100% of the windows",
        ),
    ):
        warnings.filterwarnings("ignore", message, category)


@pytest.mark.parametrize("container", PANELS)
@pytest.mark.parametrize("name", ESTIMATORS)
def test_every_estimator_over_every_container_and_policy(name, container):
    estimator, (make, has_labels) = ESTIMATORS[name], PANELS[container]
    alone = {"good": estimator(GOOD, nan_policy="raise").hurst}
    if name in TAKE_GAPS:
        alone["gappy"] = estimator(GAPPY, nan_policy="omit").hurst
    for (nan_policy, on_error), outcomes in POLICIES.items():
        call = functools.partial(estimator, nan_policy=nan_policy, on_error=on_error)
        if nan_policy == "omit" and name not in TAKE_GAPS:
            with pytest.raises(ValueError, match="use mle or analyze"):
                call(make(PANEL))
            continue
        for other, outcome in zip(NAMES[1:], outcomes, strict=True):
            x = make(PANEL[["good", other]])
            if outcome == "error":
                with pytest.raises((ValueError, TypeError), match=REASONS[other]):
                    call(x)
                continue
            found = call(x)
            expected = alone[other] if outcome == "estimate" else np.nan
            np.testing.assert_allclose(found[0].hurst, alone["good"], atol=1e-6)
            np.testing.assert_allclose(found[other if has_labels else 1].hurst, expected, atol=1e-6)


COUNTS = np.round(20 + 4 * GOOD)
SERIES = {
    "list": lambda s: s.tolist(),
    "masked": lambda s: np.ma.array(s.to_numpy()),
    "pandas": lambda s: s,
    "pandas, newest first": lambda s: s[::-1],
    "pandas, one column": lambda s: s.reset_index()[::-1],
    "Dask": lambda s: dd.from_pandas(s, npartitions=2),
    "Polars": lambda s: pl.Series(s.to_numpy()),
    "Polars, one column": lambda s: pl.from_arrow(as_arrow(s[::-1].to_frame())),
    "Arrow": lambda s: pa.chunked_array([s.to_numpy()[:50], s.to_numpy()[50:]]),
    "xarray, newest first": lambda s: s[::-1].to_xarray(),
}
OF_ONE_SERIES = {
    "periodogram": lambda x: fgnfast.periodogram(x)[1].tolist(),
    "predict": lambda x: fgnfast.predict(x, 3),
    "queue": lambda x: traffic.queue(x, 20),
    "arrivals": lambda x: traffic.arrivals(x, 1, rng=1).tolist(),
    **{
        function.__name__: function
        for function in (
            fgnfast.beran_test,
            fgnfast.normality_test,
            fgnfast.stationarity_test,
            fgnfast.variance_time,
            fgnfast.rescaled_range,
            fgnfast.validate,
            traffic.fit,
        )
    },
}


@pytest.mark.parametrize("container", SERIES)
@pytest.mark.parametrize("name", OF_ONE_SERIES)
def test_every_function_of_one_series_over_every_container(name, container):
    x = SERIES[container](pd.Series(COUNTS, DAYS, name="flow"))
    assert OF_ONE_SERIES[name](x) == OF_ONE_SERIES[name](COUNTS)


def test_the_order_of_the_dates_is_what_decides():
    assert fgnfast.predict(COUNTS[::-1], 3) != fgnfast.predict(COUNTS, 3)
    numbered = pd.Series(COUNTS)[::-1]
    assert fgnfast.predict(numbered, 3) == fgnfast.predict(COUNTS[::-1], 3)
    with pytest.warns(fgnfast.DataWarning, match="out of order at index 30 .2021-03-01"):
        found = fgnfast.dfa(pd.Series(COUNTS, np.roll(DAYS, 30)))
    assert found == fgnfast.dfa(COUNTS)
    with pytest.warns(fgnfast.DataWarning, match="out of order"):
        fgnfast.dfa(pd.Series(COUNTS, DAYS.strftime("%d/%m/%Y")).sort_index())
    with pytest.warns(fgnfast.DataWarning, match="several series.*unstack"):
        fgnfast.dfa(pd.DataFrame({"a": GOOD, "b": COUNTS}, DAYS).stack())


@pytest.mark.parametrize("make", [pd.DataFrame, pl.DataFrame, pa.table])
def test_a_table_without_dates_is_read_as_released(make):
    rows = fgnfast.fgn(70, 0.7, paths=40, rng=1)
    table = make({f"t{k}": column for k, column in enumerate(rows.T)})
    with pytest.warns(fgnfast.DataWarning, match="axis=0"):
        assert fgnfast.whittle(table) == fgnfast.whittle(rows)
    assert fgnfast.dfa(table) == fgnfast.dfa(rows.T) == fgnfast.dfa(table, axis=0)


def test_a_given_axis_is_obeyed():
    rows = fgnfast.fgn(30, 0.7, paths=N, rng=1)
    found = fgnfast.whittle(pd.DataFrame(rows, DAYS), axis=1)
    assert found == fgnfast.whittle(rows)
    assert found[DAYS[3]] == fgnfast.whittle(rows[3])


@pytest.mark.parametrize(
    ("x", "error", "message"),
    [
        (PANEL.assign(site="Aswan"), TypeError, "column 'site' of x"),
        (pl.DataFrame({"x": GOOD, "site": ["Aswan"] * N}), TypeError, "column 'site' of x"),
        (xr.Dataset({"x": ("time", GOOD), "y": ("site", [1, 2])}), ValueError, "pick one"),
        (PANEL[::-1], ValueError, r"NaN at index \(89, 1\) \(series 'gappy', 2021-05-10"),
        (PANEL[:3], ValueError, "its dates run along that axis, so pass `axis`"),
        (PANEL[["good", "dead"]], ValueError, "series 'dead' of x is constant.*on_error"),
    ],
    ids=range(6),
)
def test_what_cannot_be_read_is_named(x, error, message):
    with pytest.raises(error, match=message):
        fgnfast.whittle(x)


def test_large_integers_keep_their_digits_beside_nulls_and_floats():
    big = [None, *(int(count) + 2**62 for count in COUNTS)]
    expected = pytest.approx(fgnfast.mle(COUNTS).hurst, abs=1e-6)
    for x in (pl.Series(big), pa.array(big)):
        assert fgnfast.mle(x, nan_policy="omit").hurst == expected
    table = pl.DataFrame({"day": DAYS, "big": big[1:], "small": GOOD})
    assert fgnfast.mle(table)["big"].hurst == expected


def test_places_are_the_callers_own_in_a_series_that_was_turned_round():
    x = pd.Series(fgnfast.fgn(1000, 0.7, rng=1), pd.date_range("2020", periods=1000))[::-1].copy()
    x.iloc[17] = 50
    assert fgnfast.analyze(x).findings[0].figures["indices"] == [17]
    x.iloc[17] = np.nan
    with pytest.raises(ValueError, match="NaN at index 17"):
        fgnfast.whittle(x, kind="path")


@pytest.mark.parametrize("x", [GOOD, GAPPY, 50 * np.exp(GOOD.cumsum() / 5)], ids=range(3))
def test_missing_ends_change_nothing(x):
    whole = fgnfast.analyze(x, nan_policy="omit")
    for ends in ((1, 0), (0, 300), (700, 45)):
        padded = np.pad(x, ends, constant_values=np.nan)
        assert fgnfast.analyze(padded, nan_policy="omit") == whole
        assert str(fgnfast.analyze([padded], nan_policy="omit")[0]) == str(whole)
