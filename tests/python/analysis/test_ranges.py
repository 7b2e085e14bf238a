"""The exponent, its ranges, `periods=`, and findings that can be believed."""

import datetime
import json
import re

import numpy as np
import pandas as pd
import pytest
from scipy import signal, stats

import fgnfast
from real_life import FIELDS, RANGES, Maker
from theory import FALSE_ALARM

N = 4096


def named(words):
    return next(case for case in RANGES + FIELDS if words in case.name)


def at_least(events, rate):
    return stats.binomtest(int(np.sum(events)), len(events), rate, "less").pvalue > FALSE_ALARM


def holds(interval, exponent):
    return (interval[0] <= exponent) & (exponent <= interval[1])


def codes(analysis):
    return [finding.code for finding in analysis.findings]


def printed(analysis):
    return " ".join(str(analysis).split())


@pytest.mark.parametrize("case", RANGES + FIELDS, ids=lambda case: case.name)
def test_the_interval_holds_the_exponent_of_the_longest_range(case):
    interval = fgnfast.analyze(case.make(N, 30), nan_policy="omit").exponent_interval()
    assert at_least(holds(interval, case.exponent), 0.85)
    assert np.median(interval[1] - interval[0]) < 0.85


def test_the_same_check_fails_for_the_finer_range():
    assert not at_least(holds(fgnfast.analyze(RANGES[1].make(N, 30)).exponent_interval(), 1.5), 0.5)


@pytest.mark.parametrize(
    ("name", "fine", "crossover"),
    [("AR(1) with 0.97", 1.5, 206), ("steps of 0.1", 0.5, 63), ("1.8 below", 1.8, 50)],
)
def test_each_range_has_its_own_exponent(name, fine, crossover):
    batch = fgnfast.analyze(named(name).make(2**14, 20))
    assert at_least([len(one.ranges) == 2 and "crossover" in codes(one) for one in batch], 0.9)
    assert at_least([holds(one.ranges[0].interval, fine) for one in batch], 0.85)
    assert np.median([one.periods[0] for one in batch]) == pytest.approx(crossover, rel=0.2)
    for one in batch:
        assert (one.ranges[-1].periods, one.ranges[-1].exponent) == (one.periods, one.exponent)
        assert (one.beta, one.d) == (2 * one.exponent - 1, one.exponent - 0.5)


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("1/f noise", r"^Exponent = .* This is 1/f noise"),
        ("β = 3.3", r"^Exponent = 2\.1.* smoother than any fBm.* end of its range"),
        ("differenced", r"^Exponent = -0\.[45].* rougher than any fGn"),
        ("AR(1) with 0.97", r"Over periods of .* over 2 to \d+ points it moves like a random walk"),
    ],
)
def test_the_print_says_what_it_is(name, words):
    prints = map(printed, fgnfast.analyze(named(name).make(N, 20)))
    assert at_least([bool(re.search(words, text)) for text in prints], 0.8)


def test_a_table_shows_that_an_interval_is_cut_off():
    assert "above 1" in str(fgnfast.analyze(named("β = 3.3").make(N, 2)))


@pytest.mark.parametrize(
    ("name", "wanted", "unwanted"),
    [
        ("Butterworth 4", "filtered", "not_normal"),
        ("high-passed", "filtered", "trend"),
        ("a broad peak", "oscillation", "cycle"),
        ("with bursts", "volatility", "trend"),
        ("summed twice", None, "volatility"),
        ("summed twice", None, "trend"),
    ],
)
def test_findings_name_the_cause(name, wanted, unwanted):
    found = [codes(one) for one in fgnfast.analyze(named(name).make(N, 30))]
    assert wanted is None or at_least([wanted in own for own in found], 0.9)
    assert at_least([unwanted not in own for own in found], 0.9)


def test_a_cycle_whose_size_drifts_is_one_cycle():
    for one in fgnfast.analyze(named("size drifts").make(N, 10)):
        (cycle,) = (finding for finding in one.findings if finding.code == "cycle")
        assert cycle.figures["periods"] == [pytest.approx(24, rel=0.01)]


def test_only_a_path_can_be_prices():
    assert set(fgnfast.analyze(named("exp of H = 0.7").make(N, 10)).kind) == {"noise"}


def test_periods_do_not_make_prices_of_a_flow():
    flows = named("exp of H = 0.7").make(N, 5)
    assert "price" not in fgnfast.analyze(flows, periods=(4, 30)).kind
    prices = np.exp(fgnfast.fbm(N, 0.5, length=9, rng=1))
    assert fgnfast.analyze(prices, periods=(4, 30)).kind == "price"


def test_periods_vouch_for_nothing_outside_them():
    x = fgnfast.fgn(N, 0.7, method="exact", rng=1)
    assert "Nothing was found" in str(fgnfast.analyze(x))
    assert "Nothing was found" not in str(fgnfast.analyze(x, periods=(4, 400)))


def test_noise_with_every_other_value_missing_is_still_measured():
    x = np.where(np.arange(N) % 2, np.nan, fgnfast.fgn(N, 0.8, method="exact", paths=20, rng=1))
    assert at_least(holds(fgnfast.analyze(x, nan_policy="omit").exponent_interval(), 0.8), 0.9)


def test_a_given_kind_picks_its_range_and_is_questioned():
    analysis = fgnfast.analyze(RANGES[1].make(2**14, 1)[0], kind="path")
    assert (analysis.kind, analysis.hurst) == ("path", pytest.approx(0.5, abs=0.03))
    assert analysis.periods == analysis.ranges[0].periods
    assert "looks like noise, not a path" in printed(analysis)


def test_a_bend_among_the_lowest_frequencies_widens_the_interval():
    x = signal.lfilter([1], [1, -0.99], Maker("bend", 2 * N, 100).white())[:, N:]  # at the sixth
    bent = [one for one in fgnfast.analyze(x) if "too few frequencies" in printed(one)]
    assert bent
    assert all(holds(one.exponent_interval(), np.array([0.6, 1.45])).all() for one in bent)


def test_periods_measure_the_slope_between_them():
    x = named("1.8 below").make(2**14, 20)
    for periods, exponent in (((4, 16), 1.8), ((None, 40), 1.8), ((60, None), 1.3)):
        analysis = fgnfast.analyze(x, periods=periods)
        assert at_least(holds(analysis.exponent_interval(), exponent), 0.9)
        assert np.median(analysis.stderr) < 0.05
    assert fgnfast.analyze(x[0], periods=(4, 16)).periods == (4, 16)


@pytest.mark.parametrize("hurst", [0.8, 0.95])
def test_a_narrow_range_of_noise_is_not_taken_for_a_rough_path(hurst):
    found = fgnfast.analyze(Maker("narrow", 8192, 30).fgn(hurst), periods=(4, 16))
    assert at_least(abs(found.exponent - hurst) < 0.1, 0.95)  # 4 standard errors


def test_a_cycle_of_few_turns_is_named():
    batch = fgnfast.analyze(named("2 to 4 turns").make(1000, 20))
    assert at_least([codes(one) == ["cycle"] for one in batch], 0.8)


def test_rain_keeps_its_dry_days():
    for one in fgnfast.analyze(named("rain on").make(7300, 10)):
        assert np.mean(one.sample(rng=1) == 0) == pytest.approx(0.7, abs=0.05)


def test_a_hole_does_not_stretch_the_unit_of_time():
    x = fgnfast.fgn(4008, 0.7, rng=1) + 2 * np.sin(np.arange(4008) * 2 * np.pi / 24)
    hourly = pd.Series(x, pd.date_range("2020", periods=4008, freq="h"))
    with pytest.warns(fgnfast.DataWarning, match="480 rows are absent"):
        assert "period of about 24 h" in printed(
            fgnfast.analyze(hourly.drop(hourly.index[960:1440]))
        )


def test_a_misfit_comes_first_and_gets_no_tight_interval():
    analysis = fgnfast.analyze(named("steps of 0.1").make(2**14, 1)[0], periods=(4, 2000))
    assert codes(analysis)[0] == "misfit"
    assert str(analysis).startswith("No model fits")
    assert holds(analysis.exponent_interval(), np.array([0.6, 1.1])).all()


@pytest.mark.parametrize("order", [1, 4])
def test_a_narrow_band_has_no_exponent(order):
    m = Maker("band", N, 20)
    batch = fgnfast.analyze(m.butterworth(m.fgn(0.5, 500), order, [0.1, 0.2], "bandpass"))
    assert at_least([printed(one).startswith("The power lies in a band") for one in batch], 0.8)
    assert at_least(holds(batch.exponent_interval(), 0.5), 0.85)


BAND_PASSES = {
    "Butterworth, both ways": lambda x: signal.sosfiltfilt(
        signal.butter(4, [0.004, 0.32], "bandpass", output="sos"), x
    ),
    "825 taps": lambda x: signal.fftconvolve(
        x, signal.firwin(825, [0.008, 0.36], pass_zero=False)[None], "valid"
    ),
    "elliptic": lambda x: signal.sosfiltfilt(
        signal.ellip(4, 0.1, 40, [0.008, 0.48], "bandpass", output="sos"), x
    ),
}


@pytest.mark.parametrize("name", BAND_PASSES)
def test_the_stop_band_of_a_steep_filter_is_never_the_headline(name):
    batch = fgnfast.analyze(BAND_PASSES[name](named("1/f noise").make(30_000, 30)))
    assert np.all(batch.exponent > 0)
    assert at_least(holds(batch.exponent_interval(), 1), 0.85)


def test_a_coarsely_rounded_walk_is_measured_where_it_moves():
    batch = fgnfast.analyze(np.round(0.05 * Maker("rounded", N, 30).fbm(0.5)))
    assert at_least(holds(batch.exponent_interval(), 1.5), 0.9)
    assert at_least(["mostly stands still" in printed(one) for one in batch], 0.95)
    assert at_least(["outliers" not in codes(one) for one in batch], 0.95)


def test_a_settling_curve_is_no_shift():
    batch = fgnfast.analyze(named("settles").make(N, 20))
    assert at_least([codes(one) == ["trend"] for one in batch], 0.9)
    assert at_least([not one.findings[0].figures["shifts"] for one in batch], 0.9)


def test_two_short_stretches_far_apart_are_measured_as_their_values_allow():
    m = Maker("apart", 20_000, 20)
    x = np.where(abs(m.line(1) - 0.5) < 0.48, np.nan, m.fgn(0.7))
    batch = fgnfast.analyze(x, nan_policy="omit")
    assert at_least(abs(batch.exponent - 0.7) < 0.1, 0.9)  # 4 standard errors of 800 values
    assert at_least(["oscillation" not in codes(one) for one in batch], 0.95)


@pytest.mark.parametrize("tie", [np.sign, lambda x: np.maximum(x, 0.5)])
def test_samples_of_tied_values_keep_their_memory(tie):
    x = tie(fgnfast.fgn(2**15, 0.8, method="exact", rng=1))
    theirs = [np.corrcoef(y[1:], y[:-1])[0, 1] for y in fgnfast.analyze(x).sample(30, rng=2)]
    assert abs(np.corrcoef(x[1:], x[:-1])[0, 1] - np.mean(theirs)) < 4 * np.std(theirs)


def test_periods_are_in_the_unit_of_the_data():
    x = RANGES[1].make(N, 1)[0] + np.sin(np.arange(N) * 2 * np.pi / 24)
    hourly = pd.Series(x, pd.date_range("2020", periods=N, freq="h"))
    assert re.search(
        r"period of about 24 h .* over 2 h to [\d.]+ days", printed(fgnfast.analyze(hourly))
    )
    in_points = fgnfast.analyze(x, periods=(4, 48)).exponent
    for spans in (
        ("4h", "2 days"),
        ("240min", f"{2 / 7}weeks"),
        (datetime.timedelta(hours=4), np.timedelta64(2, "D")),
    ):
        assert fgnfast.analyze(hourly, periods=spans).exponent == in_points


@pytest.mark.parametrize(
    ("periods", "message"),
    [
        (16, "must be a pair"),
        ((16, 4), "shortest first"),
        ((0, 4), "must be positive"),
        ((float("nan"), 4), "must be positive"),
        ((2000, None), "fewer than 6 frequencies"),
        (("4h", None), "no evenly spaced times"),
        (("1M", None), "number, or a time"),
        (("4 furlongs", None), "number, or a time"),
    ],
)
def test_periods_that_cannot_be_measured_are_refused(periods, message):
    with pytest.raises(ValueError, match=message):
        fgnfast.analyze(fgnfast.fgn(N, 0.7, rng=1), periods=periods)


def test_the_fields_go_to_a_frame_and_to_json():
    batch = fgnfast.analyze(RANGES[1].make(N, 2))
    row, one = batch.to_frame().iloc[1], batch[1]
    assert (row.exponent_low, row.exponent_high) == one.exponent_interval()
    assert (row.shortest_period, row.longest_period) == one.periods
    assert json.loads(json.dumps(one.to_dict()))["ranges"][0]["exponent"] == one.ranges[0].exponent


def test_the_picture_shows_the_ranges_and_what_was_left_out():
    x = Maker("picture", N, 1).butterworth(RANGES[1].make(2 * N, 1), 6, 0.4)[0]
    labels = [line.get_label().split()[0] for line in fgnfast.analyze(x).plot().axes[0].lines]
    assert (labels.count("exponent"), labels.count("crossover"), labels.count("left")) == (2, 1, 1)


def test_samples_have_the_spectrum_cycle_and_marginal():
    m = Maker("like", 2**14, 1)
    x = np.exp(0.5 * m.filtered(0.7, [0.8]) + m.cycle(24, 0.5))[0]
    analysis = fgnfast.analyze(x)
    like = analysis.sample(40, rng=1)
    assert like.shape == (40, x.size)
    np.testing.assert_array_equal(analysis.sample(rng=1), like[0])

    def features(y):
        logs = np.log(y)
        wave = np.mean(logs * np.exp(2j * np.pi * m.time / 24))
        steps = [np.mean((logs[lag:] - logs[:-lag]) ** 2) for lag in (1, 5, 48)]
        return [*np.quantile(y, [0.05, 0.5, 0.99]), wave.real, wave.imag, *steps]

    theirs = np.array([features(y) for y in like])
    assert np.all(abs(features(x) - theirs.mean(axis=0)) < 4 * theirs.std(axis=0))
    shuffled = features(m.rng.permutation(x))
    assert not np.all(abs(shuffled - theirs.mean(axis=0)) < 4 * theirs.std(axis=0))


def test_samples_have_no_trend_and_a_path_starts_where_it_did():
    noise = fgnfast.fgn(N, 0.6, method="exact", rng=1)
    like = fgnfast.analyze(noise + np.linspace(10, 30, N)).sample(n=500, rng=1)
    assert (like.size, like.mean(), like.std()) == (
        500,
        pytest.approx(20, abs=0.5),
        pytest.approx(1, abs=0.15),
    )
    prices = 50 * np.exp(0.02 * noise.cumsum())
    like = fgnfast.analyze(prices).sample(20, rng=1)
    assert like[:, 0] == pytest.approx(prices[0])
    again = fgnfast.whittle(like, kind="price")
    assert (again.hurst.mean(), again.std.mean()) == (
        pytest.approx(0.6, abs=0.04),
        pytest.approx(0.02, rel=0.05),
    )
    with pytest.raises(ValueError, match="pick one series"):
        fgnfast.analyze([noise, noise]).sample()
