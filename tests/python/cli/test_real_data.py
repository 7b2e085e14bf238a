"""The commands for real data: what they say was read, their warnings, groups and pictures."""

import csv
import io
import json
import warnings

import numpy as np
import pandas as pd
import pytest
from scipy import signal, stats

import fgnfast
from fgnfast._analysis.diagnosis import warn_if_misleading
from theory import FALSE_ALARM

NOISE = fgnfast.fgn(2000, 0.7, method="exact", rng=1)


@pytest.fixture
def file(tmp_path):
    def write(values):
        days = pd.date_range("2020-01-01", periods=len(values))
        pd.DataFrame({"day": days, "level": values}).to_csv(tmp_path / "x.csv", index=False)
        return tmp_path / "x.csv"

    return write


def test_analyze_names_its_column_and_the_lines_of_outliers(command, file, tmp_path):
    x = np.where(np.arange(2000) == 40, 30, NOISE)
    status, out, err = command("analyze", file(x), "--plot", tmp_path / "x.png")
    words = str(fgnfast.analyze(x)).replace("2 to 1,000 points", "2 days to 2.7 years")
    assert (status, out) == (0, words.replace("index 40", "line 42") + "\n")
    assert "column 2 ('level'), 2,000 values on lines 2 to 2001" in err
    assert (tmp_path / "x.png").read_bytes().startswith(b"\x89PNG")
    fields = json.loads(command("analyze", file(x), "--json")[1])
    assert (fields["hurst"], fields["kind"]) == (fgnfast.analyze(x).hurst, "noise")
    assert (fields["source"]["column"], fields["source"]["lines"]) == ("2 ('level')", [2, 2001])


@pytest.mark.parametrize(
    ("x", "words", "cause"),
    [
        (signal.lfilter([1], [1, -0.3], fgnfast.fgn(8000, 0.5, rng=1)), (), "short-range"),
        (np.where(np.arange(2000) == 40, 30, NOISE), (), "outlier, at line 42"),
        (NOISE + 2 * np.sin(np.arange(2000) * np.pi / 2), (), "period of about 4"),
        (fgnfast.fbm(2000, 0.15, rng=1), (), "--kind path"),
        (NOISE, ("--kind", "path"), "--kind noise"),
        (np.exp(fgnfast.fbm(2000, 0.5, length=30, rng=1)), ("--kind", "path"), "--kind price"),
    ],
    ids=["AR", "outlier", "cycle", "rough path", "noise", "prices"],
)
def test_estimate_warns_once_with_the_cause(command, file, x, words, cause):
    (warning,) = (
        line for line in command("estimate", file(x), *words)[2].splitlines() if "warning" in line
    )
    assert cause in warning
    assert "fgnfast analyze" in warning


@pytest.mark.parametrize("hurst", [0.2, 0.5, 0.85])
def test_estimate_seldom_warns_of_fgn(hurst):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        for x in fgnfast.fgn(1000, hurst, method="exact", paths=400, rng=0):
            warn_if_misleading(x, "noise", fgnfast.whittle(x), True)
    assert stats.binomtest(len(caught), 400, 0.01, "greater").pvalue > FALSE_ALARM


def test_gaps_reach_the_estimators_that_take_them(command, mistake, file):
    x = np.where(np.arange(2000) % 50 == 7, np.nan, NOISE)
    assert "--missing gap" in mistake("estimate", file(x))
    assert "--estimator mle" in mistake("estimate", file(x), "--missing", "gap")
    fields = json.loads(
        command("estimate", file(x), "--missing", "gap", "--estimator", "mle", "--json")[1]
    )
    assert fields["hurst"] == pytest.approx(fgnfast.mle(x, nan_policy="omit").hurst, abs=1e-7)


def test_prices_and_logarithms(command, file):
    prices = file(np.exp(NOISE.cumsum() / 100))
    for words in (("--kind", "price"), ("--log", "--kind", "path")):
        assert json.loads(command("estimate", prices, *words, "--json")[1])[
            "hurst"
        ] == pytest.approx(fgnfast.whittle(NOISE[1:]).hurst, abs=1e-6)


def test_a_short_group_is_reported_without_stopping(command, tmp_path):
    names = ["=1+1"] * 1000 + ["short"] * 5 + ["b"] * 995
    pd.DataFrame({"id": names, "x": NOISE}).to_csv(tmp_path / "x.csv", index=False)
    status, out, _ = command("estimate", tmp_path / "x.csv", "--by", "id", "--json")
    first, short, last = json.loads(out)
    assert (status, first["group"], short["group"]) == (0, "=1+1", "short")
    assert "at least 16" in short["error"]
    assert last["hurst"] == pytest.approx(fgnfast.whittle(NOISE[1005:]).hurst, abs=1e-7)
    out = command("predict", tmp_path / "x.csv", "--by", "id", "--steps", 1)[1]
    assert [row["group"] for row in csv.DictReader(io.StringIO(out))] == ["'=1+1", "b"]


def test_predict_writes_gaps_and_the_future(command, mistake, file, tmp_path):
    x = np.where(np.arange(300) == 7, np.nan, NOISE[:300])
    status, out, err = command(
        "predict", file(x), "--steps", 2, "--paths", 2, "--seed", 5, "--plot", tmp_path / "x.svg"
    )
    table, expected = pd.read_csv(io.StringIO(out)), fgnfast.predict(x, 2)
    assert (status, table["index"].tolist(), table["time"][0]) == (0, [7, 300, 301], "2020-01-08")
    np.testing.assert_allclose(table["low"], expected.band()[0][[7, 300, 301]], rtol=1e-9)
    np.testing.assert_allclose(
        table["path2"], expected.sample(2, rng=5)[1, [7, 300, 301]], rtol=1e-9
    )
    assert "not the error of hurst or std" in err
    assert "<svg" in (tmp_path / "x.svg").read_text()
    assert "--steps" in mistake("predict", file(NOISE))
