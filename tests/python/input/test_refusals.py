"""Values that no measurement gives, and how the core's refusals reach Python."""

import numpy as np
import pytest

import fgnfast
from fgnfast import _backend
from fgnfast._fitting import Refusal

X = fgnfast.fgn(4096, 0.75, method="exact", rng=1)


@pytest.mark.parametrize("fill", [1e20, -1e30, 9.96921e36, 1.7e308])
@pytest.mark.parametrize("places", [[700], slice(5, None, 10), slice(2000, 3000)])
def test_fill_values_are_named_and_left_out(fill, places):
    filled, gappy = X.copy(), X.copy()
    filled[places], gappy[places] = fill, np.nan
    found = fgnfast.analyze(filled)
    assert found.hurst == pytest.approx(fgnfast.analyze(gappy, nan_policy="omit").hurst, abs=0.01)
    assert "outliers" in [finding.code for finding in found.findings]


def test_a_mean_that_hides_the_noise_is_refused():
    with pytest.raises(ValueError, match="hide the noise: use float64"):
        fgnfast.fgn(100, 0.7, mean=1e9, dtype=np.float32)
    with pytest.raises(ValueError, match="mean"):
        fgnfast.fgn(100, 0.7, mean=1e20)
    assert fgnfast.fgn(1000, 0.7, mean=1e4, dtype=np.float32, rng=1).std() > 0.8


@pytest.mark.parametrize(
    ("rows", "kind", "code", "needed", "row"),
    [
        ([X[:5]], 0, "too_short", 16, None),
        ([X, X * np.nan], 0, "not_a_number", 0, 1),
        ([X, X, X * np.inf], 0, "infinite", 0, 2),
        ([X], 2, "not_a_price", 0, 0),
        ([X, 0 * X], 0, "other", 0, 1),
    ],
)
def test_a_refusal_has_its_code_and_figures(rows, kind, code, needed, row):
    with pytest.raises(ValueError, match=r"^x ") as caught:
        _backend.core.estimate("whittle", {"kind": kind}, np.array(rows), (1, False, 0.0))
    refusal = Refusal.of(caught.value)
    assert (refusal.code, refusal.needed, refusal.row) == (code, needed, row)
