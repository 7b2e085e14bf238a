"""Modelling traffic, and writing it for real clients."""

import os
import pickle
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import fgnfast
from fgnfast import DataWarning, traffic
from programs import ROOT, result_in, run
from theory import FALSE_ALARM, has_mean

COUNTS = traffic.counts(500, 0.8, mean=20, std=4, rng=1)
TIMES = traffic.arrivals(COUNTS, 0.01, rng=1)
SIZES = np.resize(np.arange(42, 1515), TIMES.size)


def many(n, hurst, seeds=60, **options):
    return np.array([traffic.counts(n, hurst, rng=seed, **options) for seed in range(seeds)])


@pytest.mark.filterwarnings("ignore:.*clipped at zero")
@pytest.mark.parametrize(
    ("marginal", "mean", "std", "hurst"),
    [
        ("normal", 100, 10, 0.95),
        ("normal", 0.3, 0.6, 0.7),
        ("normal", 5, 5, 0.8),
        ("normal", 1e9, 1e5, 0.3),
        ("lognormal", 0.3, 0.8, 0.7),
        ("lognormal", 5e4, 4e4, 0.85),
    ],
)
def test_counts_have_the_given_moments_and_hurst(marginal, mean, std, hurst):
    counts = many(4096, hurst, mean=mean, std=std, marginal=marginal)
    assert counts.dtype == np.int64
    assert counts.min() >= 0
    assert has_mean(counts.mean(axis=1), mean, slack=1e-4 * std)
    assert has_mean(((counts - mean) ** 2).mean(axis=1), std**2)
    assert has_mean(fgnfast.whittle(counts).hurst, hurst, slack=0.003)


def test_without_compensation_a_skewed_marginal_lowers_the_estimate():
    counts = many(4096, 0.85, mean=50, std=60, marginal="lognormal", compensate=False)
    assert not has_mean(fgnfast.whittle(counts).hurst, 0.85, slack=0.02)


def test_the_marginals_have_their_shapes():
    sample = [0, 0, 1, 7, 7, 7, 100, 100]
    values, found = np.unique(traffic.counts(40_000, 0.5, sample=sample, rng=0), return_counts=True)
    assert values.tolist() == [0, 1, 7, 100]
    assert stats.chisquare(found, np.array([2, 1, 3, 2]) * 5000).pvalue > FALSE_ALARM
    logs = np.log2(
        traffic.counts(4096, 0.7, mean=1e9, std=1e9, marginal="lognormal", compensate=False, rng=0)
    )
    assert np.corrcoef(logs, fgnfast.fgn(4096, 0.7, rng=0))[0, 1] == pytest.approx(1, abs=1e-9)


def test_what_cannot_be_had_is_a_warning_and_keeps_the_mean():
    with pytest.warns(DataWarning, match=r"\d% of the counts are clipped at zero") as caught:
        counts = traffic.counts(100_000, 0.5, mean=1000, std=1000, rng=0)
    assert float(str(caught[0].message).split("%")[0]) == pytest.approx(
        100 * np.mean(counts == 0), abs=0.6
    )
    for marginal in ("normal", "lognormal"):
        with pytest.warns(DataWarning, match="cannot have std 0.1: it is 0.458"):
            assert has_mean(
                traffic.counts(100_000, 0.5, mean=0.3, std=0.1, marginal=marginal, rng=0), 0.3
            )
    with pytest.warns(DataWarning, match="cannot show H = 0.99"):
        traffic.counts(1000, 0.99, sample=[0] * 99 + [1], rng=0)
    assert traffic.counts(3, 0.8, mean=7, std=0).tolist() == [7, 7, 7]


@pytest.mark.filterwarnings("ignore:.*clipped at zero")
@pytest.mark.parametrize("marginal", ["empirical", "lognormal", "normal"])
def test_a_model_of_the_bellcore_excerpt_makes_more_of_the_same(data, marginal):
    counts = traffic.read_trace(data / "series/BC-pAug89-small.TL").binned(0.1)
    model = traffic.fit(counts, marginal=marginal)
    assert round(model.beran.statistic, 2) == 36.44
    samples = np.array([model.sample(rng=seed) for seed in range(100)])
    assert samples.mean() == pytest.approx(counts.mean(), rel=0.02)
    assert samples.std(axis=1).mean() == pytest.approx(counts.std(), rel=0.1)
    assert fgnfast.whittle(samples).hurst.mean() == pytest.approx(0.902386, abs=0.03)


def test_the_fit_tells_marginals_apart_and_pickles():
    counts = traffic.counts(20_000, 0.6, mean=100, std=60, marginal="lognormal", rng=0)
    right, wrong = traffic.fit(counts, marginal="lognormal"), traffic.fit(counts, marginal="normal")
    limit = stats.kstwo.isf(FALSE_ALARM, counts.size)
    assert right.marginal_distance < limit < wrong.marginal_distance
    np.testing.assert_array_equal(
        pickle.loads(pickle.dumps(right)).sample(50, rng=1), right.sample(50, rng=1)
    )


@given(
    st.lists(st.integers(0, 300), min_size=1, max_size=40),
    st.sampled_from([1e-5, 0.01, 0.1, 1 / 3, 60.0]),
    st.sampled_from([{}, {"placement": "even"}, {"placement": "midpoint", "hurst": 0.9}]),
    st.sampled_from([0, -5.5, 1.7e9]),
)
def test_binning_the_arrivals_gives_the_counts_back(counts, width, options, start):
    times = traffic.arrivals(counts, width, start=start, rng=1, **options)
    assert np.all(np.diff(times) >= 0)
    assert traffic.Trace(times).binned(width, start=start, bins=len(counts)).tolist() == counts
    assert (
        np.bincount(((times - start) // width).astype(int), minlength=len(counts)).tolist()
        == counts
    )


def test_placements():
    np.testing.assert_allclose(traffic.arrivals([2, 0, 1], 1, placement="even"), [0.25, 0.75, 2.5])
    assert stats.kstest(TIMES % 0.01 / 0.01, "uniform").pvalue > FALSE_ALARM
    counts = traffic.counts(2000, 0.8, mean=2000, std=300, rng=0)

    def halves_differ_by(placement):
        halves = traffic.Trace(traffic.arrivals(counts, 1, placement=placement, rng=0)).binned(
            0.5, start=0, bins=4000
        )
        return (halves[::2] - halves[1::2]) ** 2.0

    hurst = fgnfast.whittle(counts).hurst
    assert has_mean(
        halves_differ_by("midpoint"), counts.var() * (4 ** (1 - hurst) - 1)
    )  # as in fGn
    assert has_mean(halves_differ_by("uniform"), 2000)


def test_the_queue_follows_lindley():
    result = traffic.queue([5, 0, 9, 1, 0], 2, buffer=4)
    assert (result.backlog.tolist(), result.lost.tolist()) == ([3, 1, 4, 3, 1], [0, 0, 4, 0, 0])
    assert (result.loss_rate, result.tail(3), result.tail([0, 9]).tolist()) == (
        4 / 15,
        pytest.approx(0.2),
        [1, 0],
    )
    excess = np.cumsum(COUNTS - 21)
    np.testing.assert_array_equal(
        traffic.queue(COUNTS, 21).backlog, excess - np.minimum(0, np.minimum.accumulate(excess))
    )


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: traffic.counts(10, 0.8), "needs mean and std"),
        (lambda: traffic.counts(10, 0.8, mean=-1, std=1), "mean must be positive"),
        (lambda: traffic.counts(10, 0.8, mean=1, sample=[1, 2]), "needs sample, which gives"),
        (lambda: traffic.counts(10, 0.8, sample=[1, 2.5]), "whole numbers.*2.5 at index 1"),
        (lambda: traffic.fit(-COUNTS), "counts must not be negative"),
        (lambda: traffic.arrivals([1, np.nan], 1), "counts holds NaN at index 1"),
        (lambda: traffic.arrivals([1], 0), "width must be positive"),
        (lambda: traffic.arrivals([1], 1e-7, start=1.7e9), "width is too small"),
        (lambda: traffic.arrivals([9], 1, placement="midpoint"), "hurst is needed"),
        (lambda: traffic.arrivals([10**15], 1), "memory"),
        (lambda: traffic.queue([1], -1), "rate must not be negative"),
        (lambda: traffic.Trace([1, 2], [60]), "sizes has 1 values"),
        (lambda: traffic.Trace([1, 2]).binned(1, "bytes"), "no sizes"),
    ],
)
def test_mistakes(call, message):
    with pytest.raises((ValueError, MemoryError), match=message):
        call()


@pytest.mark.parametrize("name", ["x.csv", "x.pcap", "x.PCAP.gz"])
def test_written_traces_read_back(tmp_path, name):
    traffic.write_trace(tmp_path / name, TIMES[::-1] + 1.7e9, SIZES)
    assert traffic.read_trace(tmp_path / name) == traffic.Trace(TIMES[::-1] + 1.7e9, SIZES)


def test_a_refused_trace_leaves_no_file_and_resizing_warns(tmp_path):
    for name, times, message in (
        ("x.pcap", [-1], "from 0"),
        ("x.ns3", [], "no packets"),
        ("x.dat", [1], "give the format"),
    ):
        with pytest.raises(ValueError, match=message):
            traffic.write_trace(tmp_path / name, times)
    assert os.listdir(tmp_path) == []
    with pytest.warns(DataWarning, match="2 of 3 packets were resized"):
        traffic.write_trace(tmp_path / "x.pcap", [1, 2, 3], [0, 100, 9000])
    assert traffic.read_trace(tmp_path / "x.pcap").sizes.tolist() == [42, 100, 1514]


def test_tcpdump_accepts_the_pcap(tmp_path):
    traffic.write_trace(tmp_path / "x.pcap", TIMES + 1.7e9, SIZES)
    with open(tmp_path / "x.pcap") as capture:
        text = run("tcpdump", "-r", "-", "-tt", "-nn", "-vv", "--nano", stdin=capture)
    stamps = [
        int(line.split()[0].replace(".", "")) for line in text.splitlines() if line[0].isdigit()
    ]
    assert stamps == traffic.Trace(TIMES + 1.7e9).times_ns.tolist()
    assert text.count("192.0.2.1.49152 > 198.51.100.1.9: [udp sum ok]") == TIMES.size
    assert "bad cksum" not in text


def test_the_link_of_ns3_carries_the_sizes_of_the_trace(tmp_path):
    if not Path("/usr/include/ns3/udp-trace-client.h").exists():
        pytest.skip("libns3-dev is not installed")
    libraries = [
        f"-lns3-{name}"
        for name in ("applications", "internet", "point-to-point", "network", "core")
    ]
    run("g++", "-std=c++17", ROOT / "tests/cpp/ns3_replay.cc", *libraries, cwd=tmp_path)
    with pytest.warns(DataWarning, match="default MaxPacketSize|pads frames to 54") as caught:
        traffic.write_trace(tmp_path / "x.ns3", TIMES, SIZES)
    assert len(caught) == 2
    received = np.array(
        run(tmp_path / "a.out", tmp_path / "x.ns3", timeout=120).split(), int
    ).reshape(-1, 2)
    np.testing.assert_array_equal(received[:, 1], np.maximum(SIZES, 54))
    assert np.abs(received[:, 0] - 1000 * (TIMES - TIMES[0])).max() <= 2


def test_one_command_goes_from_a_real_trace_to_a_synthetic_one(command, tmp_path):
    source = traffic.Trace(TIMES, np.resize([60, 60, 1500], TIMES.size))
    traffic.write_trace(tmp_path / "real.pcap", source)
    words = (
        "traffic",
        "--like",
        tmp_path / "real.pcap",
        "--bin",
        0.01,
        "--duration",
        8.2,
        "--seed",
        3,
    )
    status, out, _ = command(*words, "-o", tmp_path / "like.pcap", "--json")
    model, written = traffic.fit(source.binned(0.01)), traffic.read_trace(tmp_path / "like.pcap")
    counts = model.sample(820, rng=3)
    fields = result_in(out)
    assert fields.pop("comparison")["measures"][0]["real"] == pytest.approx(
        source.binned(0.01).mean() / 0.01
    )
    assert (status, fields) == (
        0,
        {"seed": 3, "bins": 820, "packets": counts.sum(), "model": model.to_dict()},
    )
    assert written == traffic.Trace(
        traffic.arrivals(counts, 0.01, rng=3), source.draw_sizes(counts.sum(), rng=3)
    )
    assert has_mean(written.sizes, 540)
    assert command(*words, "--format", "counts")[1].split() == list(map(str, counts))


def test_traffic_from_figures_and_from_counts(command, mistake, tmp_path):
    words = ("traffic", "--bin", 0.01, "--seed", 1)
    figures = ("--hurst", 0.8, "--mean", 20, "--std", 4, "--duration", 5)
    command(*words, *figures, "--size", 200, "-o", tmp_path / "x.csv")
    assert traffic.read_trace(tmp_path / "x.csv") == traffic.Trace(TIMES, 200)
    np.savetxt(tmp_path / "counts", COUNTS)
    out = command(*words, "--like", tmp_path / "counts", "--counts", "--format", "counts")[1]
    assert out.split() == list(map(str, traffic.fit(COUNTS).sample(rng=1)))
    assert "give either --like" in mistake(*words)
    assert "--hurst does not go with --like" in mistake(*words, *figures, "--like", "x")
    assert "limit is" in mistake(*words, *figures, "--duration", 1e9)


def test_a_distance_is_printed_only_where_it_is_measured():
    counts = traffic.counts(500, 0.6, mean=100, std=60, marginal="lognormal", rng=0)
    assert "distance" not in str(traffic.fit(counts))
    normal = traffic.fit(counts, marginal="normal")
    assert f"at a distance of {normal.marginal_distance:.3f}" in str(normal)
