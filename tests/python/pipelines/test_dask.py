import dask
import dask.array as da
import numpy as np
import pytest
from distributed import Client, LocalCluster

import fgnfast
import fgnfast.dask


@pytest.mark.parametrize("chunks", ["auto", "20 KiB", 1, 7, -1, (7, 100), ((3, 0, 17), (500,))])
@pytest.mark.parametrize("hurst", [0.7, np.linspace(0.2, 0.8, 20)], ids=["one", "each"])
def test_values_equal_the_local_call_however_chunked(chunks, hurst):
    options = {"paths": 20, "method": "exact", "rng": 3, "first": 5, "std": 2, "dtype": "f4"}
    lazy, local = (
        fgnfast.dask.fgn(500, hurst, chunks=chunks, **options),
        fgnfast.fgn(500, hurst, **options),
    )
    assert (lazy.shape, lazy.dtype) == (local.shape, local.dtype)
    np.testing.assert_array_equal(lazy.compute(), local)
    assert fgnfast.dask.whittle(lazy).compute() == fgnfast.whittle(local)
    paths = np.cumsum(local, axis=1).T
    estimate = fgnfast.dask.whittle(da.from_array(paths, chunks=(90, 3)), axis=0, kind="path")
    assert estimate.compute() == fgnfast.whittle(paths, axis=0, kind="path")


def test_an_unseeded_array_is_fixed_once_it_is_made():
    lazy = fgnfast.dask.fgn(50, 0.7, paths=4, chunks=2)
    np.testing.assert_array_equal(lazy.compute(), lazy.compute())
    assert (lazy != fgnfast.dask.fgn(50, 0.7, paths=4, chunks=2)).all().compute()


def test_mistakes_and_bounds_are_reported(python):
    with pytest.raises(ValueError, match="std must not be negative"):
        fgnfast.dask.fgn(50, 0.7, paths=4, std=-1)
    with pytest.raises(ValueError, match="at least 16"):
        fgnfast.dask.whittle(da.zeros((4, 5)))
    paths = fgnfast.fbm(200, 0.7, paths=4, rng=1)
    with pytest.warns(fgnfast.BoundWarning, match="4 of 4"):
        fgnfast.dask.whittle(da.from_array(paths, chunks=2)).compute()
    paths[3, 9] = np.nan
    with pytest.raises(ValueError, match=r"starts at \(2, 0\): x holds NaN at index \(1, 9\)"):
        fgnfast.dask.whittle(da.from_array(paths, chunks=(2, -1))).hurst.compute()
    assert (
        "pip install"
        in python("import sys; sys.modules['dask'] = None; import fgnfast.dask").stderr
    )


@pytest.mark.filterwarnings("ignore::ResourceWarning", "ignore:Port 8787")
def test_a_cluster_runs_an_ensemble_larger_than_its_memory():
    limit = 400 * 2**20
    lazy = fgnfast.dask.fgn(2**15, 0.8, paths=8192, chunks=64, rng=1)
    assert lazy.nbytes > 2.5 * 2 * limit
    with (
        LocalCluster(
            n_workers=2,
            threads_per_worker=1,
            processes=True,
            memory_limit=limit,
            host="127.0.0.1",
            dashboard_address="127.0.0.1:0",
        ) as cluster,
        Client(cluster),
    ):
        estimate = fgnfast.dask.whittle(lazy).compute()
    local = fgnfast.whittle(fgnfast.fgn(2**15, 0.8, paths=100, first=8092, rng=1))
    np.testing.assert_array_equal(estimate.hurst[-100:], local.hurst)


def test_every_way_to_compute_an_estimate_warns_once():
    lazy = fgnfast.dask.whittle(da.from_array(fgnfast.fbm(200, 0.7, paths=4, rng=1), chunks=2))
    for compute in (lazy.compute, lambda: dask.compute(lazy), lambda: dask.compute({"a": [lazy]})):
        with pytest.warns(fgnfast.BoundWarning, match="4 of 4") as caught:
            compute()
        assert len(caught) == 1


@pytest.mark.parametrize("chunks", [0, -2, (0, 10), (2, 0), (2,), "big", ((1, 1), (50,))])
def test_bad_chunks_are_named(chunks):
    with pytest.raises(ValueError, match="chunks must be"):
        fgnfast.dask.fgn(50, 0.7, paths=4, chunks=chunks)
