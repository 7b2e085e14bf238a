"""The O(n) likelihood against dense algebra."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import fgnfast
from fgnfast import reference
from fgnfast.models import FARIMA, FBM, FGN, FOU, Model, PowerLaw, White

N = 400
ANY_TIMES = [
    "white(1.3)",
    *(f"fbm({hurst}, 0.7)" for hurst in (0.03, 0.3, 0.5, 0.500001, 0.8, 0.97)),
    *(f"fbm({hurst}, 0.7, exposure={share})" for hurst in (0.2, 0.5, 0.8) for share in (0.4, 1)),
    *(f"fou({hurst}, {rate}, 1.1)" for hurst in (0.1, 0.5, 0.9) for rate in (1e-4, 0.05, 3, 25)),
    "fbm(0.5, 0.1) + white(1)",
    "fou(0.5, 0.1, 1) + fou(0.3, 0.01, 0.5) + fbm(0.7, 0.05) + white(0.5)",
]
ON_A_GRID = [
    *(f"powerlaw({beta}, 0.8)" for beta in (-0.95, -0.4, 0.5, 0.999999, 1, 1.000001, 2, 2.9)),
    *(f"fgn({hurst}, 1.2)" for hurst in (0.03, 0.3, 0.5, 0.8, 0.99)),
    *(f"farima(d={d}, ar=0.6, ma=-0.3, sigma=0.9)" for d in (-0.45, 0, 0.3, 0.5, 1, 1.4)),
    "farima(d=0.2, ar=(1.2, -0.7), ma=(0.1, 0.2, 0.3), sigma=1)",
    "farima((1, 0), d=0.2, ar=(0.3, 0.6), ma=-0.4, sigma=1, seasonal=(1, 1, 12))",
    "powerlaw(1, 0.6) + white(1) + powerlaw(2, 0.05)",
    "farima(d=0, ar=0.9, sigma=0.4) + farima(d=0.4, ar=-0.5, sigma=1) + white(0.5)",
    "farima(d=0, ar=0.9, sigma=0.4) + fgn(0.8, 1) + fbm(0.3, 0.2) + fou(0.7, 0.1, 0.3)",
]


def assert_agrees(model, record="whole", seed=0):
    rng = np.random.default_rng(seed)
    steps = rng.uniform(0.5, 4, N) if record == "uneven" else np.ones(N)
    times = np.cumsum(steps) - steps[0]
    errors = rng.uniform(0.1, 1, N) if record == "errors" else None
    x = model.sample(times=times, rng=seed) + 0.01 * times
    x += 0 if errors is None else errors * rng.standard_normal(N)
    if record != "whole":
        x[rng.random(N) < (0.7 if record == "sparse" else 0.1)] = x[100:130] = np.nan
    regressor, angle = rng.standard_normal(N), 2 * np.pi * times / 37.5
    options = {"trend": 1, "cycles": 37.5, "shifts": 200, "regressors": regressor}
    found = fgnfast.fit(x, model, times=times, errors=errors, **options)
    design = np.column_stack([times, times >= 200, regressor, np.cos(angle), np.sin(angle)])
    dense, values, stderr = reference.restricted_likelihood(
        x, model, times=times, design=design, errors=0 if errors is None else errors
    )
    assert found.loglikelihood == pytest.approx(dense, abs=1e-6 * found.n)
    for k, name in enumerate(["trend", "shift1", "regressor1"]):
        assert found.parameters[name] == pytest.approx(values[k], abs=1e-3 * stderr[k])
        assert found.stderr[name] == pytest.approx(stderr[k], rel=1e-3)
    cycle = found.parameters["cycle1.amplitude"] * np.exp(1j * found.parameters["cycle1.phase"])
    assert cycle == pytest.approx(values[3] + 1j * values[4], abs=1e-3 * stderr[3])


@pytest.mark.parametrize("record", ["whole", "gaps", "sparse", "errors"])
@pytest.mark.parametrize("text", ANY_TIMES + ON_A_GRID)
def test_on_a_grid(text, record):
    assert_agrees(Model(text), record)


@pytest.mark.parametrize("text", ANY_TIMES)
def test_at_uneven_times(text):
    assert_agrees(Model(text), "uneven")


@pytest.mark.parametrize("record", ["whole", "gaps"])
def test_on_each_instruction_set(level, record):
    assert_agrees(Model(ON_A_GRID[-1]), record)


@pytest.mark.parametrize("root", [0.3, 0.9, 0.99])
@pytest.mark.parametrize("record", ["whole", "gaps"])
def test_an_ar_root_on_a_mode(root, record):
    """An Ornstein-Uhlenbeck term is one mode, whose decay can be set to the last bit."""
    mode = FOU(0.5, -np.log(root), 0.5)
    assert_agrees(FARIMA(d=0.3, ar=(np.exp(-mode.reversion),), sigma=1) + mode, record)


def test_ar_roots_and_reversions_all_across_the_modes():
    """The modes are less than a factor of 2 apart, so some of these lie within 2% of one."""
    for rate in np.geomspace(0.05, 0.1, 20):
        assert_agrees(FARIMA(d=0.3, ar=(np.exp(-rate),), sigma=1) + FOU(0.3, rate, 1))


sizes, shares = st.floats(0.05, 5), st.floats(0.05, 0.95)
terms = st.one_of(
    st.builds(White, sizes),
    st.builds(PowerLaw, st.floats(-0.9, 2.8), sizes),
    st.builds(FGN, shares, sizes),
    st.builds(FBM, shares, sizes),
    st.builds(FOU, shares, st.floats(1e-3, 10), sizes),
    st.builds(
        FARIMA,
        d=st.floats(-0.4, 1.2),
        ar=st.tuples(st.floats(-0.9, 0.9)),
        ma=st.tuples(st.floats(-0.9, 0.9)),
        sigma=sizes,
    ),
)


@given(st.lists(terms, min_size=1, max_size=3), st.sampled_from(["whole", "gaps", "errors"]))
def test_any_sum(some, record):
    assert_agrees(sum(some[1:], some[0]), record)


@pytest.mark.parametrize("text", ["powerlaw + white", "fgn"])
def test_a_long_record_at_its_maximum(text):
    x = (PowerLaw(1, 0.6) + White(1)).sample(6000, rng=1)
    x[np.random.default_rng(1).random(6000) < 0.05] = np.nan
    found = fgnfast.fit(x, text, trend=1)
    # With every value given, it has all the modes that the tests above check.
    exact = fgnfast.fit(x, found.model, trend=1)
    assert found.loglikelihood == pytest.approx(exact.loglikelihood, abs=5e-7 * found.n)


def test_the_comparison_can_fail():
    x = PowerLaw(1, 1).sample(N, rng=1)
    dense = reference.restricted_likelihood(x, PowerLaw(1.01, 1))[0]
    assert abs(fgnfast.fit(x, PowerLaw(1, 1)).loglikelihood - dense) > 1e-6 * N
