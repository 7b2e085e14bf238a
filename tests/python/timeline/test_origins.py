"""Times, and values, in the less usual forms that containers give them."""

import cftime
import dask
import dask.dataframe as dd
import netCDF4
import numpy as np
import pandas as pd
import pyarrow as pa
import pytest
import xarray as xr

import fgnfast
import fgnfast.dask
from fgnfast import DataWarning

N = 300
X = fgnfast.fgn(N, 0.8, method="exact", rng=2)
DAYS = pd.date_range("2011-02-03", periods=N)
IS_KEPT = np.arange(N) % 9 != 3


@pytest.mark.parametrize(
    "index",
    [
        DAYS.strftime("%d %b %Y"),
        DAYS.strftime("%Y%m%d"),
        DAYS.strftime("%Y%m%d").astype(int),
        pd.CategoricalIndex(DAYS.strftime("%m/%d/%Y")),
        pd.interval_range(DAYS[0], periods=N),
        pd.Index(np.arange(1700, 1700 + N), name="year"),
    ],
    ids=["names", "digits", "numbers", "categories", "intervals", "years"],
)
def test_a_forecast_starts_from_the_newest_value(index):
    with pytest.warns(DataWarning, match="turned round"):
        found = fgnfast.predict(pd.Series(X, index)[::-1], 3)
    np.testing.assert_array_equal(found.mean, fgnfast.predict(X, 3).mean)


def test_absent_rows_are_gaps_in_a_forecast_and_in_its_paths():
    found = fgnfast.predict(pd.Series(X, DAYS)[IS_KEPT], 3)
    right, has_entry = fgnfast.predict(np.where(IS_KEPT, X, np.nan), 3), np.r_[IS_KEPT, [True] * 3]
    np.testing.assert_array_equal(found.mean, right.mean[has_entry])
    np.testing.assert_array_equal(found.sample(2, rng=1), right.sample(2, rng=1)[:, has_entry])
    assert found.to_frame().index[-1] == DAYS[-1] + pd.Timedelta(days=3)


def test_nulls_in_a_dictionary_stay_missing():
    column = pa.array(X, mask=~IS_KEPT).dictionary_encode()
    right = fgnfast.mle(np.where(IS_KEPT, X, np.nan), nan_policy="omit").hurst
    for x in (column, pa.table({"day": DAYS, "x": column})):
        assert fgnfast.mle(x, nan_policy="omit").hurst == right
        with pytest.raises(ValueError, match="NaN"):
            fgnfast.mle(x)


def test_dates_as_large_binary(read):
    days = pa.array(DAYS.strftime("%F")[::-1].tolist()).cast(pa.large_binary())
    table = pa.table({"day": days, "x": X[::-1]})
    assert fgnfast.dfa(table).hurst == fgnfast.dfa(X).hurst
    reading = read(table.to_pandas().to_parquet(schema=table.schema), details=True)
    np.testing.assert_array_equal(reading.values, X)


def test_the_index_that_dask_stores_is_no_series(tmp_path):
    dd.from_pandas(pd.DataFrame({"x": X}), npartitions=1).to_parquet(tmp_path / "parts")
    (file,) = (tmp_path / "parts").iterdir()
    assert "__null_dask_index__" in pa.parquet.read_schema(file).names
    np.testing.assert_array_equal(fgnfast.read_series(file), X)
    assert fgnfast.dfa(pa.parquet.read_table(file)).hurst == [fgnfast.dfa(X).hurst]


def test_a_netcdf_variable_is_read_by_one_thread_at_a_time(tmp_path):
    values = fgnfast.fgn(4096, 0.7, paths=256, rng=1)
    with netCDF4.Dataset(tmp_path / "x.nc", "w") as file:
        file.createDimension("site", 256)
        file.createDimension("time", 4096)
        file.createVariable("x", "f8", ("site", "time"), zlib=True, chunksizes=(4, 512))[:] = values
    with (
        netCDF4.Dataset(tmp_path / "x.nc") as file,
        dask.config.set({"array.chunk-size": "128KiB"}),
    ):
        found = fgnfast.dask.whittle(file["x"]).compute(num_workers=8)
    np.testing.assert_allclose(found.hurst, fgnfast.whittle(values).hurst, atol=1e-12)


def test_two_calendars_are_paired_by_their_dates():
    def monthly(calendar, years, values):
        dates = [cftime.datetime(y, m, 1, calendar=calendar) for y in years for m in range(1, 13)]
        return pd.Series(values, xr.CFTimeIndex(dates))

    forcing = np.random.default_rng(1).normal(size=N + 24)
    x = monthly("noleap", range(2002, 2027), X + 3 * forcing[24:])
    found = fgnfast.mle(x, regressors=monthly("360_day", range(2000, 2027), forcing))
    assert found.hurst == fgnfast.mle(x.to_numpy(), regressors=forcing[24:]).hurst


class TestPooled:
    PATHS = fgnfast.fbm(59, 0.4, paths=20, rng=3)
    FRAMES = np.flatnonzero(np.arange(60) % 4 != 2)

    def right(self, paths):
        return fgnfast.pooled(list(paths), times=self.FRAMES, kind="path").hurst

    def test_the_frames_in_an_index_count(self):
        tracks = [pd.Series(own)[self.FRAMES].rename_axis("frame") for own in self.PATHS]
        right = self.right(self.PATHS[:, self.FRAMES])
        assert fgnfast.pooled(tracks, kind="path").hurst == pytest.approx(right, abs=1e-9)
        assert abs(fgnfast.pooled([own.array for own in tracks], kind="path").hurst - right) > 1e-3

    @pytest.mark.parametrize("order", [("track", "time", "axis"), ("time", "track", "axis")])
    def test_time_in_three_dimensions(self, order):
        values = self.PATHS[:, self.FRAMES].reshape(10, 2, -1).transpose(0, 2, 1)
        array = xr.DataArray(values, {"time": self.FRAMES}, ("track", "time", "axis"))
        found = fgnfast.pooled(array.transpose(*order), kind="path")
        assert found.hurst == pytest.approx(self.right(values), abs=1e-9)

    def test_large_integers_keep_their_digits(self):
        counts = np.rint(200 * self.PATHS).astype(np.int64)
        table = pd.DataFrame({"id": np.arange(20).repeat(60), "x": counts.ravel() + 2**62})
        right = pytest.approx(fgnfast.pooled(counts, kind="path").hurst, abs=1e-7)
        assert fgnfast.pooled(counts + 2**62, kind="path").hurst == right
        assert fgnfast.pooled(table, by="id", kind="path").hurst == right
