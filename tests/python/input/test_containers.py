"""Whatever holds a series, neither a mask nor a digit is lost on the way."""

import collections
from decimal import Decimal
from fractions import Fraction

import dask.array as da
import dask.dataframe as dd
import numpy as np
import pandas as pd
import pytest

import fgnfast

COUNTS = np.round(fgnfast.fgn(200, 0.7, rng=1) * 20).astype(np.int64)
MASKED = np.ma.masked_array(COUNTS * 1.0, np.arange(200) == 150)
BIG = COUNTS + 2**62


class Variable:
    """As in netCDF4, whose conversion gives a masked array."""

    def __array__(self, dtype=None, copy=None):
        return MASKED


@pytest.mark.parametrize(
    "estimator",
    [fgnfast.whittle, lambda x: fgnfast.dask.whittle(x).compute()],
    ids=["local", "dask"],
)
@pytest.mark.parametrize(
    "x",
    [
        da.from_array(MASKED, chunks=50),
        da.ma.masked_equal(da.from_array(COUNTS, chunks=50), COUNTS[150]),
        da.concatenate([da.from_array(COUNTS), da.from_array(MASKED)]),
        [COUNTS.tolist(), MASKED],
        [[COUNTS, COUNTS], [COUNTS, MASKED]],
        [COUNTS, da.from_array(MASKED)],
        collections.deque([COUNTS, MASKED]),
        list(MASKED),
        Variable(),
    ],
    ids=range(9),
)
def test_a_mask_is_seen_wherever_it_sits(estimator, x):
    with pytest.raises(ValueError, match="holds a masked value"):
        estimator(x)


@pytest.mark.parametrize("kind", ["noise", "path"])
@pytest.mark.parametrize(
    "x",
    [
        pd.DataFrame({"a": BIG, "b": BIG}, dtype="Int64"),
        pd.DataFrame({"a": BIG, "b": COUNTS * 0.5}),
        pd.DataFrame({"a": BIG.astype("u8"), "b": COUNTS}),
        dd.from_pandas(pd.DataFrame({"a": BIG, "b": COUNTS * 0.5}), npartitions=2),
        [[int(big), 0.5 * int(small)] for big, small in zip(BIG, COUNTS, strict=True)],
        [[10**30 + int(count)] for count in COUNTS],
        [[Decimal(10**17) + Decimal(int(count)) / 8] for count in COUNTS],
        [[10**17 + Fraction(int(count), 3)] for count in COUNTS],
        BIG.astype(np.longdouble)[:, None],
    ],
    ids=range(9),
)
@pytest.mark.filterwarnings("ignore::fgnfast.BoundWarning")
def test_a_large_offset_costs_no_digits(x, kind):
    if getattr(x, "dtype", None) == np.longdouble and np.finfo(np.longdouble).nmant < 63:
        pytest.skip("longdouble is no wider than float64 here")
    expected = pytest.approx(fgnfast.whittle(COUNTS, kind=kind).hurst, abs=1e-6)
    assert fgnfast.whittle(x, axis=0, kind=kind).hurst[0] == expected
    assert fgnfast.dask.whittle(x, axis=0, kind=kind).compute().hurst[0] == expected


@pytest.mark.parametrize(
    "line",
    [
        *(np.linspace(5, 6, 100, dtype=dtype) for dtype in ("f2", "f4", np.longdouble, object)),
        np.arange(100, dtype=np.longdouble) / 7,
        np.arange(100, dtype=np.longdouble) / 7 + 10**6,
        np.linspace(5000, 5001, 100).astype(np.longdouble),
        np.arange(100) * (10**15 + 1),
        [Fraction(k, 7) for k in range(100)],
        [10**9 + Decimal(k) / 10 for k in range(100)],
    ],
    ids=range(10),
)
def test_a_straight_line_of_any_type_has_no_hurst(line):
    with pytest.raises(ValueError, match="straight line"):
        fgnfast.whittle(line, kind="path")
