"""Rows that are absent from a labelled series."""

import numpy as np
import pandas as pd
import pytest

import fgnfast

N = 600
LABELS = {
    **{
        rule: pd.date_range("1678", periods=N, freq=rule)
        for rule in ("h", "D", "QS", "MS", "W", "10ms")
    },
    "durations": pd.timedelta_range(0, periods=N, freq="s"),
    "years": pd.Index(np.arange(1400, 1400 + N)),
}
each_estimator = pytest.mark.parametrize("estimate", [fgnfast.analyze, fgnfast.mle])


def noise(labels):
    return pd.Series(fgnfast.fgn(len(labels), 0.7, method="exact", rng=1), labels)


@each_estimator
@pytest.mark.parametrize("name", LABELS)
def test_absent_rows_are_counted(estimate, name):
    series = noise(LABELS[name])
    estimate(series)
    with pytest.warns(fgnfast.DataWarning, match="60 rows are absent"):
        estimate(series[np.arange(N) % 10 != 5])
    with pytest.warns(fgnfast.DataWarning, match="300 rows are absent"):
        estimate(series.drop(series.index[100:400]))


@each_estimator
def test_a_market_lacks_no_rows(estimate):
    days = pd.bdate_range("2020", periods=N).delete(np.s_[::25])
    hours = pd.date_range("2020", periods=N, freq="bh")
    for labels in (days, hours):
        assert estimate(noise(labels)).hurst == estimate(noise(labels).to_numpy()).hurst


def test_the_advice_mends_a_trend():
    years = LABELS["years"]
    flows = (noise(years) + 0.03 * np.arange(N)).drop(years[100:400])
    with (
        pytest.warns(fgnfast.DataWarning),
        pytest.warns(fgnfast.BoundWarning),
        pytest.warns(fgnfast.FitWarning),
    ):
        closed = fgnfast.mle(flows, trend=1)
    kept = fgnfast.mle(flows.reindex(years), trend=1, nan_policy="omit")
    assert abs(kept.coefficients[1] - 0.03) < 3 * kept.coefficient_stderr[1]
    assert closed.coefficients[1] > 0.045
