"""What all estimators share: prices, nan_policy, tables, the test of fit and advice."""

import functools
import math

import numpy as np
import pandas as pd
import pytest
from scipy import signal, special

import fgnfast
from fgnfast import _backend
from theory import has_rate

BATCH = fgnfast.fgn(300, 0.7, method="exact", paths=6, rng=1)
ESTIMATORS = {
    **{
        f.__name__: f
        for f in (
            fgnfast.whittle,
            fgnfast.mle,
            fgnfast.local_whittle,
            fgnfast.abry_veitch,
            fgnfast.analyze,
        )
    },
    "farima": functools.partial(fgnfast.whittle, model="farima", order=(1, 0)),
    "dask": lambda x, **options: fgnfast.dask.whittle(x, **options).compute(),
}
estimators = pytest.mark.parametrize("estimator", ESTIMATORS.values(), ids=ESTIMATORS)
quiet = pytest.mark.filterwarnings("ignore::fgnfast.BoundWarning")


@quiet
@estimators
def test_prices_are_a_path_of_logarithms(estimator):
    path = BATCH.cumsum(axis=1) / 20
    prices = 50 * np.exp(path)
    np.testing.assert_allclose(
        estimator(prices, kind="price").hurst,
        estimator(path, kind="path").hurst,
        atol=1e-3 if estimator is fgnfast.analyze else 1e-6,
    )
    with pytest.raises(ValueError, match="grows at one rate"):
        estimator(1.01 ** np.arange(300), kind="price")
    prices[2, 5] = 0
    with pytest.raises(
        ValueError, match=r"prices must be positive, but x holds 0.0 at index \(2, 5\)"
    ):
        estimator(prices, kind="price")


@pytest.mark.parametrize(
    "function",
    [
        fgnfast.beran_test,
        fgnfast.normality_test,
        fgnfast.stationarity_test,
        fgnfast.validate,
        fgnfast.variance_time,
        fgnfast.rescaled_range,
    ],
)
def test_the_tests_of_fit_take_prices(function):
    prices = np.exp(BATCH[0].cumsum() / 20)
    returns = np.diff([math.log(price) for price in prices])  # NumPy's own may round otherwise
    assert function(prices, kind="price") == function(returns)


@quiet
@estimators
@pytest.mark.parametrize("kind", ["noise", "path", "price"])
def test_propagate_gives_nan_for_unusable_series_alone(estimator, kind):
    x = {"noise": BATCH, "path": BATCH.cumsum(axis=1), "price": np.exp(BATCH.cumsum(axis=1) / 20)}[
        kind
    ]
    spoiled = np.ma.masked_array(x.copy())
    spoiled[0, 9], spoiled[2], spoiled[3, 0], spoiled[4, 7] = np.nan, 5, -np.inf, np.ma.masked
    found, clean = estimator(spoiled, kind=kind, nan_policy="propagate"), estimator(x, kind=kind)
    np.testing.assert_array_equal(found.hurst, np.where([0, 1, 0, 0, 0, 1], clean.hurst, np.nan))
    assert np.isnan(found.confidence_interval()[0][0])
    assert not found.at_bound[0]


def test_omit_names_the_estimators_that_take_gaps():
    with pytest.raises(ValueError, match="use mle or analyze"):
        fgnfast.whittle(BATCH, nan_policy="omit")


@quiet
@pytest.mark.parametrize("name", ["whittle", "mle", "dask"])
def test_a_table_without_an_axis_keeps_its_result_and_warns(name):
    table = pd.DataFrame(BATCH.reshape(30, 60))
    with pytest.warns(fgnfast.DataWarning, match="axis=0"):
        assert ESTIMATORS[name](table) == ESTIMATORS[name](table, axis=1)
    with pytest.raises(ValueError, match="pass axis=0"):
        fgnfast.whittle(BATCH[0][:, None])


@quiet
@pytest.mark.parametrize(("n", "hurst"), [(256, 0.5), (4096, 0.2), (4096, 0.5), (4096, 0.9)])
def test_the_fit_pvalue_is_uniform_on_fgn(level, n, hurst):
    pvalues = fgnfast.whittle(fgnfast.fgn(n, hurst, method="exact", paths=2000, rng=0)).fit_pvalue
    assert has_rate(pvalues < 0.05, 0.05)
    assert n < 1000 or has_rate(pvalues < 0.5, 0.5)  # the law holds for large n


def test_the_fit_pvalue_rejects_short_memory_unless_it_is_in_the_model():
    x = signal.lfilter([1], [1, -0.3], np.random.default_rng(0).standard_normal((300, 4096)))
    assert np.mean(fgnfast.whittle(x).fit_pvalue < 0.05) > 0.99
    assert has_rate(fgnfast.whittle(x, model="farima", order=(1, 0)).fit_pvalue < 0.05, 0.05)
    assert np.mean(fgnfast.whittle(x, model="farima").fit_pvalue < 0.05) > 0.99
    assert fgnfast.local_whittle(x[0]).fit_pvalue is None


@pytest.mark.parametrize(
    ("x", "kind", "right", "wrong"),
    [
        (np.exp(fgnfast.fbm(1000, 0.5, length=4, rng=1)), "noise", 'kind="price"', 'kind="path"'),
        (BATCH[0] + 9 * np.sin(np.arange(300) * np.pi / 6), "noise", "period of about 12", "kind="),
        (BATCH[0] + np.arange(300), "noise", "trend: the level rises", "kind="),
        (fgnfast.fgn(1000, 0.2, rng=0), "path", 'kind="noise"', "trend"),
    ],
    ids=["prices", "seasons", "trend", "noise"],
)
def test_a_bound_names_its_real_cause(x, kind, right, wrong):
    with pytest.warns(fgnfast.BoundWarning, match=f"{right}.*analyze") as caught:
        fgnfast.whittle(x, kind=kind)
    assert wrong not in str(caught[0].message)


@pytest.mark.parametrize("level", [1e-9, 0.01, 0.5, 0.95, 0.999999, 1 - 2**-53])
def test_intervals_use_the_normal_quantile(level):
    assert _backend.core.normal_reach(level) == pytest.approx(
        np.sqrt(2) * special.erfinv(level), rel=1e-12, abs=1e-15
    )
