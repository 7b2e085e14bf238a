"""Batches, containers, bad input, pictures and the command line."""

import json
import pickle

import numpy as np
import pandas as pd
import polars as pl
import pytest
import xarray as xr
from matplotlib.figure import Figure

import fgnfast
from fgnfast.models import Model

MODEL = "powerlaw + white"
X = Model("powerlaw(1, 1) + white(1)").sample(400, paths=3, rng=1)
T = np.arange(400.0)
DAYS = pd.date_range("2020-01-01", periods=400)
UNEVEN = np.cumsum(np.random.default_rng(1).uniform(0.5, 2, 400))


@pytest.mark.parametrize("workers", [1, 2])
def test_a_batch_is_its_series_one_by_one(workers):
    table = pd.DataFrame(X.T, DAYS, ["a", "b", "c"])
    fits = fgnfast.fit(table, [MODEL, "fgn"], trend=1, workers=workers)
    assert fits["b"] == fgnfast.fit(table["b"], [MODEL, "fgn"], trend=1)
    assert list(fits.to_frame().index) == ["a", "b", "c"]
    assert fits.residuals.shape == X.shape
    assert "Trend a year" in str(fits)
    again = pickle.loads(pickle.dumps(fits))
    assert (again, str(again["c"])) == (fits, str(fits["c"]))
    assert json.loads(json.dumps(fits.to_dict(), allow_nan=False))["n"] == [400] * 3


def test_every_container_gives_one_answer():
    kept = np.delete(np.arange(400), [5, 6, 100])
    x, days = X[0, kept], DAYS[kept]
    options = {"trend": 1, "cycles": 30, "shifts": "2020-06-01"}
    expected = fgnfast.fit(x, MODEL, times=days.to_numpy(), **options).parameters
    for given in (
        pd.Series(x, days),
        pd.Series(x, days.strftime("%d %b %Y"))[::-1],
        pd.Series(x, days).reindex(DAYS),
        xr.DataArray(x, {"time": days}),
        pl.DataFrame({"day": days.to_numpy(), "x": x}),
    ):
        found = fgnfast.fit(given, MODEL, **options).parameters
        assert {name: np.ravel(own)[0] for name, own in found.items()} == pytest.approx(expected)


def test_working_days_are_steps_of_the_noise_but_the_trend_is_in_days():
    days = pd.bdate_range("2020-01-01", periods=400)
    elapsed = (days - days[0]).days.to_numpy()
    dated = fgnfast.fit(pd.Series(X[0], days), MODEL, trend=1)
    plain = fgnfast.fit(X[0], MODEL, regressors=elapsed)
    assert dated.loglikelihood == pytest.approx(plain.loglikelihood)
    assert dated.parameters["trend"] == pytest.approx(plain.parameters["regressor1"])


def test_a_bad_series_is_named_or_passed_over():
    x = np.vstack([X[0], np.ones(400)])
    with pytest.raises(ValueError, match="series 1 of x is constant"):
        fgnfast.fit(x, MODEL)
    fits = fgnfast.fit(x, MODEL, on_error="nan")
    assert list(np.isnan(fits.confidence_interval("level")[0])) == [False, True]
    assert "not usable" in str(fits)


GAPPY = np.where((T > 100) & (T < 120), np.nan, X[0])


@pytest.mark.parametrize(
    ("words", "given"),
    [
        ("regressor1 is collinear with trend", {"trend": 1, "regressors": 3 * T + 1}),
        ("cycle2 is collinear with cycle1", {"cycles": [12, 12]}),
        ("shift1 lies outside the record", {"shifts": 400}),
        ("shift1 lies outside the record", {"shifts": 0}),
        ("shift1 and shift2 have no value between", {"x": GAPPY, "shifts": [105, 110]}),
        ("shift must be a number", {"shifts": "2020-01-01"}),
        ("shift must be a date", {"times": DAYS, "shifts": 5}),
        ("longer than two steps", {"cycles": 1.9}),
        ("two steps has no phase", {"cycles": 2}),
        (
            "no outliers, but a sign of skew",
            {"x": np.exp(4 * X[0]), "model": "white", "outliers": "omit"},
        ),
        ("x has no dates", {"cycles": "1year"}),
        ("white.std and white2.std cannot be told apart", {"model": "white + white"}),
        ("cannot be told apart", {"model": "powerlaw(2) + fbm(0.5)"}),
        ("has 20 values, but farima.* needs 25", {"x": X[0, :20], "model": "farima(2, 2)"}),
        ("powerlaw needs times on a grid", {"times": UNEVEN}),
        ("times must differ", {"times": T // 2}),
        ("trend must be at most 5", {"trend": 6}),
        ("63 coefficients", {"shifts": range(1, 70)}),
        ("infinite value at index 3", {"x": np.where(T == 3, np.inf, X[0])}),
        ("has 0 values", {"x": T * np.nan}),
        ("explained exactly", {"x": 2 * T, "trend": 1}),
        ("errors must not be negative", {"errors": -T}),
        ("errors is not finite at index 101", {"errors": abs(GAPPY)}),
        ("no likelihood under this model", {"model": "white(0)"}),
        ("list of models is empty", {"model": []}),
    ],
)
def test_bad_input_is_named(words, given):
    with pytest.raises(ValueError, match=words):
        fgnfast.fit(**{"x": X[0], "model": MODEL, **given})


@pytest.mark.parametrize("times", [None, DAYS, UNEVEN], ids=["none", "days", "uneven"])
@pytest.mark.parametrize("kind", ["spectrum", "allan"])
def test_the_fitted_curve_passes_through_the_measured_points(kind, times):
    model = Model("fou(0.5, 0.1, 1) + white(1)")
    x = model.sample(times=T if times is None else times, rng=1)
    ax = fgnfast.fit(x, "fou(0.5) + white", times=times).plot(kind, Figure().subplots())
    lines = {line.get_label(): np.log(line.get_xydata()) for line in ax.lines}
    assert list(lines) == ["measured", "fitted", "fou", "white"]
    fitted = lines["fitted"][np.argsort(lines["fitted"][:, 0])]
    misses = lines["measured"][:, 1] - np.interp(lines["measured"][:, 0], *fitted.T)
    assert abs(np.nanmedian(misses)) < 0.4


def test_the_picture_of_the_series_has_its_curve():
    found = fgnfast.fit(X[0] + T, "fgn", trend=1)
    line = found.plot("series", Figure().subplots()).lines[1].get_ydata()
    assert line == pytest.approx(found.parameters["level"] + found.parameters["trend"] * T)


def test_the_command_gives_pythons_fit(command, tmp_path):
    table = pd.DataFrame({"day": DAYS, "east": X[0], "rain": X[1], "sigma": 0.2 + T / 1000})
    table = table.drop([7, 8, 200])
    table.to_csv(tmp_path / "s.csv", index=False)
    flags = "--column east --trend 1 --cycle 30d --shift 2020-06-01 --regressor rain --errors sigma"
    words = ("fit", tmp_path / "s.csv", "--model", MODEL, "--model", "fgn", *flags.split())
    table = table.set_index("day")
    found = fgnfast.fit(
        table["east"],
        [MODEL, "fgn"],
        trend=1,
        cycles=30,
        shifts="2020-06-01",
        regressors=table["rain"],
        errors=table["sigma"],
    )
    assert command(*words, "--plot", tmp_path / "fit.png")[:2] == (0, f"{found}\n")
    assert (tmp_path / "fit.png").read_bytes().startswith(b"\x89PNG")
    assert json.loads(command(*words, "--json")[1])["parameters"] == pytest.approx(found.parameters)


def test_synth_makes_a_model(command, mistake):
    text = "powerlaw(1, 0.6) + white(1)"
    out = command("synth", "--model", text, "-n", 50, "--seed", 3)[1]
    assert list(map(float, out.split())) == list(Model(text).sample(50, rng=3))
    assert "no value for powerlaw.std" in mistake("synth", "--model", "powerlaw(1)", "-n", 5)
    assert "--hurst" in mistake("synth", "--model", text, "-n", 5, "--hurst", 0.7)
