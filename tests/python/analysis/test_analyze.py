"""A quick part of the study in tests/studies/analysis.py, and what an Analysis offers."""

import json
import pickle
import re

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import fgnfast
import real_life
from fgnfast import reference
from real_life import CLEAN, MIXED, PATHS, SINGLE, WITH_GAPS
from theory import FALSE_ALARM

N = 4096
NOISE = fgnfast.fgn(N, 0.7, method="exact", rng=1)
TIME = np.arange(N)


def cases(chosen):
    return pytest.mark.parametrize("case", chosen, ids=lambda case: case.name)


def at_least(events, rate):
    return stats.binomtest(int(np.sum(events)), len(events), rate, "less").pvalue > FALSE_ALARM


def covers(estimate, hurst):
    low, high = estimate.confidence_interval()
    return (low <= hurst) & (hurst <= high)


def finding(analysis, code):
    (found,) = (finding for finding in analysis.findings if finding.code == code)
    return found


@cases([CLEAN[0], CLEAN[3], CLEAN[4], CLEAN[7]])
def test_plain_fgn_gets_a_tight_interval_and_no_findings(case):
    x = case.make(N, 200)
    analysis = fgnfast.analyze(x)
    assert at_least(covers(analysis, case.hurst), 0.92)
    assert at_least([not findings for findings in analysis.findings], 0.9)
    assert at_least(analysis.stderr < 1.6 * fgnfast.whittle(x).stderr, 0.5)


@cases([*PATHS[1:], *SINGLE, *MIXED, *WITH_GAPS[::3]])
def test_real_life_is_covered_and_its_kind_is_found(case):
    analysis = fgnfast.analyze(case.make(N, 40), nan_policy="omit")
    low, high = analysis.exponent_interval()
    assert at_least((low <= case.exponent) & (case.exponent <= high), 0.85)
    assert at_least(analysis.kind == case.kind, 0.9)
    assert at_least(3.92 * analysis.stderr < 0.25, 0.5)


def test_the_same_check_fails_for_whittle():
    assert not at_least(covers(fgnfast.whittle(SINGLE[0].make(N, 50)), 0.5), 0.85)


@pytest.mark.parametrize("n", [17, 40, 256])
def test_short_series_say_so_and_are_still_covered(n):
    analysis = fgnfast.analyze(CLEAN[4].make(n, 200), kind="noise")
    assert at_least(covers(analysis, 0.7), 0.92)
    assert n > 128 or all(
        findings[0].code in ("too_short", "ambiguous_kind") for findings in analysis.findings
    )


@cases([CLEAN[0], CLEAN[4], PATHS[3], PATHS[5], SINGLE[16], SINGLE[22], WITH_GAPS[3]])
def test_where_plain_fgn_fits_the_reference_agrees(case):
    (x,) = case.make(N, 1)
    ours, theirs = fgnfast.analyze(x, nan_policy="omit"), reference.analyze(x)
    # They clean and weigh a little differently, by less than Whittle's standard error.
    assert (ours.kind, ours.hurst) == (theirs.kind, pytest.approx(theirs.hurst, abs=0.01))
    assert theirs.interval[1] - theirs.interval[0] == pytest.approx(0.033, abs=0.012)
    outliers = [f.figures["indices"] for f in ours.findings if f.code == "outliers"]
    assert outliers == ([theirs.outliers] if theirs.outliers else [])
    periods = [p for f in ours.findings if f.code == "cycle" for p in f.figures["periods"]]
    assert periods == pytest.approx(theirs.periods, rel=1e-3)


def test_every_instruction_set_agrees(level):
    x = MIXED[1].make(1000, 3)
    analysis = fgnfast.analyze(x)
    for row, series in enumerate(x):
        assert analysis[row] == fgnfast.analyze(series)
    assert fgnfast.analyze(NOISE).hurst == pytest.approx(fgnfast.whittle(NOISE).hurst, abs=0.003)


def test_findings_give_their_figures():
    spoiled = NOISE + 2 * np.sin(2 * np.pi * TIME / 23.5) + 8 * (TIME >= 1500) - 6 * TIME / N
    spoiled[[7, 3000]] = 60, -99.99
    analysis = fgnfast.analyze(spoiled)
    assert [f.code for f in analysis.findings] == ["outliers", "cycle", "trend"]
    assert "at indices 7 and 3000" in finding(analysis, "outliers").text
    assert "period of about 23.5 points" in finding(analysis, "cycle").text
    assert finding(analysis, "cycle").figures["amplitudes"] == [pytest.approx(2, abs=0.15)]
    trend = finding(analysis, "trend").figures
    assert trend["shifts"] == [[1500, pytest.approx(8, abs=0.8)]]
    assert trend["rise"] == pytest.approx(-6, abs=1.2)
    assert finding(fgnfast.analyze(SINGLE[2].make(N, 1)[0]), "short_range").figures["ar"] == [
        pytest.approx(0.7, abs=0.1)
    ]
    weekly = finding(fgnfast.analyze(SINGLE[19].make(N, 1)[0]), "cycle")
    assert weekly.figures["periods"] == [pytest.approx(7, abs=0.01)]
    noisy = fgnfast.analyze(
        real_life.Maker("", 2**16, 1).white()[0] + fgnfast.fgn(2**16, 0.8, rng=1)
    )
    assert finding(noisy, "measurement_error").figures["share"] == pytest.approx(0.5, abs=0.08)


@pytest.mark.parametrize(
    ("x", "words"),
    [
        (NOISE, "Read as noise.*above 0.5.*Nothing was found"),
        (fgnfast.fbm(N, 0.3, rng=1), "Read as a path.*below 0.5"),
        (np.exp(fgnfast.fbm(N, 0.5, length=4, rng=1)), "Read as prices.*does not differ"),
    ],
    ids=["noise", "path", "price"],
)
def test_it_prints_the_reading_and_the_meaning(x, words):
    assert re.search(words, str(fgnfast.analyze(x)), re.DOTALL)


@pytest.mark.parametrize(
    ("x", "given", "other"),
    [
        (NOISE, "path", "noise"),
        (fgnfast.fbm(N, 0.15, rng=1), "noise", "path"),
        (np.exp(fgnfast.fbm(N, 0.5, length=4, rng=1)), "path", "price"),
    ],
    ids=["noise", "path", "price"],
)
def test_a_given_kind_is_obeyed_but_questioned(x, given, other):
    analysis = fgnfast.analyze(x, kind=given)
    assert analysis.kind == given
    assert (
        f'kind="{other}", which gives H = {fgnfast.analyze(x).hurst:.2f}'
        in finding(analysis, "ambiguous_kind").text
    )


@pytest.mark.parametrize("periods", [None, (4, 40)])
@pytest.mark.parametrize("exponent", [0.9, 1.1])
def test_the_kind_is_called_unclear_just_when_the_interval_holds_one(exponent, periods):
    doubts = []
    for n in (100, 3000):
        x = fgnfast.power_law(n, 2 * exponent - 1, paths=30, rng=1)
        for one in fgnfast.analyze(x, periods=periods):
            low, high = one.exponent_interval()
            doubts.append("ambiguous_kind" in [found.code for found in one.findings])
            assert doubts[-1] == (low < 1 < high)
    assert any(doubts)
    assert not all(doubts)


@given(st.sampled_from([1e-200, -3.0, 1e200]), st.floats(-1e6, 1e6), st.floats(-5, 5))
def test_units_offset_and_slope_do_not_matter(factor, offset, slope):
    x = NOISE[:1500]
    moved = fgnfast.analyze(factor * (x + offset + slope * TIME[:1500] / 100), kind="noise")
    plain = fgnfast.analyze(x, kind="noise")
    assert (moved.hurst, moved.std / abs(factor)) == pytest.approx(
        (plain.hurst, plain.std), abs=1e-3
    )


@given(st.integers(17, 300), st.integers(0, 2**32), st.sampled_from(range(7)), st.floats(0, 0.9))
def test_any_series_gets_a_sound_result_or_a_reason(n, seed, shape, missing):
    rng = np.random.default_rng(seed)
    z, time = rng.standard_normal(n), np.arange(n)
    x = [
        z,
        z > 1.5,
        rng.standard_cauchy(n),
        np.exp(20 * z),
        z.cumsum().cumsum(),
        time % 3 + (time == 9),
        time > n // 2,
    ][shape]
    x = np.where(rng.random(n) < missing**3, np.nan, x)
    analysis = fgnfast.analyze([x], nan_policy="propagate")[0]
    try:
        analysis = fgnfast.analyze(x, nan_policy="omit")
    except ValueError as error:
        assert str(error).startswith("x ")  # noqa: PT017
        assert np.isnan(analysis.hurst)
        return
    low, high = analysis.confidence_interval()
    assert 0 <= low <= analysis.hurst <= high <= 1
    assert analysis.std > 0
    json.dumps(analysis.to_dict(), allow_nan=False)


@pytest.mark.parametrize(
    ("x", "options", "message"),
    [
        (np.full(99, 3.0), {}, "constant"),
        (np.linspace(0, 1, 99, dtype="f4"), {}, "straight line"),
        (np.sin(TIME / 5), {}, "smooth curve or repeats"),
        (TIME % 2, {}, "smooth curve or repeats"),
        (NOISE[:16], {}, "at least 17"),
        (np.append(NOISE, np.nan), {}, 'NaN at index 4096.*nan_policy="omit"'),
        (
            np.append(NOISE, [np.nan, np.inf]),
            {"nan_policy": "omit"},
            "infinite value at index 4097",
        ),
        (NOISE, {"kind": "price"}, "prices must be positive"),
        (
            np.where(TIME % 2, NOISE.cumsum(), np.nan),
            {"kind": "path", "nan_policy": "omit"},
            "use mle",
        ),
    ],
    ids=range(9),
)
def test_what_has_no_hurst_is_refused(x, options, message):
    with pytest.raises(ValueError, match=message):
        fgnfast.analyze(x, **options)


def test_a_table_gives_a_result_for_each_column():
    table = pd.DataFrame({"flow": NOISE, "level": NOISE.cumsum(), "flat": 1.0})
    analysis = fgnfast.analyze(table, nan_policy="propagate", workers=2)
    assert analysis.kind.tolist() == ["noise", "path", ""]
    assert analysis["flow"] == analysis[0] == fgnfast.analyze(NOISE)
    assert [line.split()[0] for line in str(analysis).splitlines()] == ["Series", *table]
    assert pickle.loads(pickle.dumps(analysis)) == analysis
    assert json.loads(json.dumps(analysis.to_dict(), allow_nan=False))["hurst"][2] is None
    cube = fgnfast.analyze(NOISE.reshape(2, 4, 512).transpose(0, 2, 1), axis=1)
    assert cube[1][2] == cube[1, 2] == fgnfast.analyze(NOISE[3072:3584])


def test_intervals_are_nested_and_the_plot_shows_them():
    analysis = fgnfast.analyze(SINGLE[0].make(N, 1)[0])
    ends = np.array(
        [analysis.confidence_interval(level) for level in (0.5, 0.9, 0.95, 0.99, 0.999999)]
    )
    assert (np.diff(ends[:, 0]) < 0).all()
    assert (np.diff(ends[:, 1]) > 0).all()
    spectrum, profile = analysis.plot().axes
    assert [
        line.get_label()[:9] for line in spectrum.lines if "crossover" not in line.get_label()
    ] == ["data", "fit", *["exponent "] * len(analysis.ranges)]
    assert np.interp(ends[2], *profile.lines[0].get_data()) == pytest.approx([3.84, 3.84], abs=0.2)


@pytest.mark.parametrize(
    ("name", "column", "kind", "hurst"),
    [
        ("nile.csv", "nile", "noise", 0.8389),
        ("spx-volatility.csv", "SPX", "price", 0.1575),
        ("snp500.dat", None, "price", 0.5),
        ("ethernetTraffic.txt", None, "noise", 0.8),
    ],
)
def test_real_series(data, name, column, kind, hurst):
    path = data / "series" / name
    analysis = fgnfast.analyze(pd.read_csv(path)[column] if column else np.loadtxt(path))
    assert (analysis.kind, covers(analysis, hurst)) == (kind, True)


@pytest.mark.parametrize("place", [0, 1, 498, 499])
@pytest.mark.parametrize("size", [30, 6000])
def test_an_outlier_at_an_end_is_found_where_it_is(place, size):
    x = fgnfast.fgn(500, 0.7, method="exact", rng=1)
    clean, x[place] = fgnfast.analyze(x), size
    found = fgnfast.analyze(x)
    assert [(own.code, list(own.figures["indices"])) for own in found.findings] == [
        ("outliers", [place])
    ]
    assert found.hurst == pytest.approx(clean.hurst, abs=clean.stderr / 2)
