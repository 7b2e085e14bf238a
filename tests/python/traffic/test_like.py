import json

import numpy as np
import pytest
from scipy import signal

import fgnfast
from fgnfast import traffic

# Short and long memory, in the counts and in the sizes.
SLOW = fgnfast.farima(6000, 0.25, ar=[0.6], paths=2, rng=0)
COUNTS = np.random.default_rng(0).poisson(6 * np.exp(0.6 * SLOW[0]))
TIMES = traffic.arrivals(COUNTS, 0.1, rng=0)
TRACE = traffic.Trace(
    TIMES,
    np.where(
        np.repeat(SLOW[1], COUNTS) > np.random.default_rng(1).normal(0, 0.5, TIMES.size), 1500, 60
    ),
)


def medians(real, width, **options):
    found = [
        traffic.compare(real, traffic.like(real, width, rng=seed, **options), width).measures
        for seed in range(20)
    ]
    return {
        (m.unit, m.name): np.median([each[i].ratio for each in found])
        for i, m in enumerate(found[0])
    }


def assert_queues_alike(ratios):
    for unit, factor in (("packets", 1.5), ("bytes", 2)):
        for name in (
            f"{what} at {load}% load" for what in ("loss", "backlog") for load in (70, 90)
        ):
            assert 1 / factor < ratios[unit, name] < factor, (unit, name)
    for size in (1, 10, 100):
        assert 1 / 1.2 < ratios["packets", f"variance of means of {size}"] < 1.2


def test_it_queues_like_its_source():
    assert_queues_alike(medians(TRACE, 0.1))


@pytest.mark.parametrize("width", [0.01, 0.1])
def test_it_queues_like_the_bellcore_trace(data, width):
    assert_queues_alike(medians(traffic.read_trace(data / "series/BC-pAug89-small.TL"), width))


def test_it_is_new_traffic():
    source, one, other = (
        np.diff(t.binned(0.1))
        for t in (TRACE, *(traffic.like(TRACE, 0.1, rng=seed) for seed in (1, 2)))
    )
    for x, y in ((source, one), (one, other)):
        # The largest of 12,000 correlations, each with a spread of about 1.3 / sqrt(6,000).
        assert (
            np.abs(signal.correlate(x, y)).max() / np.sqrt((x @ x) * (y @ y)) < 7 * 1.3 / 6000**0.5
        )
    assert traffic.like(TRACE, 0.1, rng=1) == traffic.like(TRACE, 0.1, rng=1)


def test_a_longer_trace_goes_on_with_long_memory():
    source = traffic.Trace(
        traffic.arrivals(traffic.counts(1000, 0.8, mean=30, std=6, rng=0), 1, rng=0)
    )
    longer = np.array(
        [traffic.like(source, 1, duration=32_001, rng=seed).binned(1) for seed in range(10)]
    )
    # Copies of the source would all have its mean. fGn has 6 * 1000^-0.2 = 1.5, less that of the whole.
    assert 0.7 < longer.reshape(10, 32, 1000).mean(axis=2).std() < 2.2
    assert longer.mean() == pytest.approx(source.binned(1).mean(), rel=0.001)
    assert traffic.like(source, 1, duration=10, rng=0).times[-1] < 10


def test_seeded_traffic_stays():
    assert traffic.like(TRACE, 0.1, rng=7).binned(0.1, "bytes")[:6].tolist() == [
        180,
        120,
        180,
        180,
        4560,
        120,
    ]


def test_traffic_without_variation_and_bad_input():
    even = traffic.Trace(np.arange(400) / 4, 100)
    assert set(traffic.like(even, 1, duration=300, rng=1).binned(1, "bytes")) == {400}
    assert traffic.compare(even, even, 1).worst.factor == 1
    with pytest.raises(ValueError, match="fills 9 bins, but at least 32"):
        traffic.like(even, 10)
    with pytest.raises(TypeError, match="must be a Trace"):
        traffic.like(COUNTS, 1)
    with pytest.raises(ValueError, match="synthetic trace does not fill one bin"):
        traffic.compare(even, traffic.Trace([0.0]), 1)


def test_the_comparison_has_the_figures_of_a_plain_loop():
    counts, link, backlog, lost = TRACE.binned(0.1), TRACE.binned(0.1).mean() / 0.7, 0, 0
    for count in counts:
        backlog = max(0, backlog + count - link)
        lost, backlog = lost + max(0, backlog - link), min(backlog, link)
    comparison = traffic.compare(TRACE, traffic.Trace(TRACE.times[::2]), 0.1)
    found = {m.name: m for m in comparison.measures}
    assert found["loss at 70% load"].real == pytest.approx(lost / counts.sum())
    assert found["rate a second"].ratio == pytest.approx(0.5, abs=0.001)
    assert "Bytes" not in str(comparison)
    assert len(comparison.plot().axes) == 4


def test_the_command_names_the_better_model(command, mistake, tmp_path):
    traffic.write_trace(tmp_path / "real.csv", TRACE)
    words = (
        "traffic",
        "--like",
        tmp_path / "real.csv",
        "--bin",
        0.1,
        "--seed",
        1,
        "-o",
        tmp_path / "new.csv",
    )
    (warning,) = (line for line in command(*words)[2].splitlines() if "against" in line)
    assert "--model measured" in warning
    status, _, err = command(*words, "--model", "measured", "--plot", tmp_path / "x.png")
    expected = traffic.like(TRACE, 0.1, rng=1)
    assert (status, "synthetic over real, in bytes" in err) == (0, True)
    assert traffic.read_trace(tmp_path / "new.csv") == expected
    assert (tmp_path / "x.png").read_bytes().startswith(b"\x89PNG")
    assert json.loads(command(*words, "--model", "measured", "--json")[1])["packets"] == len(
        expected
    )
    assert "--marginal" in mistake(*words, "--model", "measured", "--marginal", "normal")
    assert "--size must be at most" in mistake(*words, "--size", "1e15")


def test_fit_says_that_fgn_fits_only_where_validate_does():
    assert "fits fGn" in str(traffic.fit(traffic.counts(3000, 0.8, mean=400, std=40, rng=1)))
    assert "fits fGn" not in str(traffic.fit(COUNTS))
    with pytest.warns(fgnfast.BoundWarning, match=r"traffic\.like") as caught:
        model = traffic.fit(np.rint(500 + 10 * fgnfast.fgn(500, 0.5, rng=1).cumsum()))
    assert "fits fGn" not in str(model)
    assert "kind" not in str(caught[0].message)
