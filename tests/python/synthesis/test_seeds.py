import numpy as np
import pytest

import fgnfast
from fgnfast import _backend, reference

# Random123's kat_vectors for philox4x32 with 10 rounds: key, counter's high and low half, output.
KNOWN_ANSWERS = [
    (0, 0, 0, "6627e8d5 e169c58d bc57ac4c 9b00dbd8"),
    (2**64 - 1, 2**64 - 1, 2**64 - 1, "408f276d 41c83b0e a20bc7c6 6d5451fd"),
    (
        0x299F31D0_A4093822,
        0x03707344_13198A2E,
        0x85A308D3_243F6A88,
        "d16cfe09 94fdcceb 5001e420 24126ea1",
    ),
]


@pytest.mark.parametrize(("seed", "path", "index", "answer"), KNOWN_ANSWERS)
def test_generator_gives_the_published_answers(level, seed, path, index, answer):
    words = [int(word, 16) for word in answer.split()]
    assert _backend.core.random_words(seed, path, index) == words
    assert reference.philox(seed, path, [index]).ravel().tolist() == words


def test_the_stream_is_pinned(level):
    """Users rely on these paths in every release: never change a number here."""
    pinned = [
        (fgnfast.Stream(0.8, rng=7).read(1000), [-0.634361042676105, -0.6043822960332091]),
        (fgnfast.Stream(0.2, rng=7).read(1000), [0.7014899211057494, -1.0981587271347648]),
        (
            fgnfast.farima(1000, 0.3, ar=[0.5], ma=[0.2], rng=7),
            [-0.5313978670588009, -2.6663800354850955],
        ),
        (fgnfast.fgn(32768, 0.8, rng=7), [1.2167211000593336, 2.2773864363937486]),
        (
            fgnfast.fgn(1001, 0.3, rng=2**64 - 1, first=5),
            [-0.6155848699280112, -0.2386883403852327],
        ),
        (fgnfast.fgn(1000, 0.8, method="exact", rng=7), [0.9139735059017647, 0.5621143266782868]),
        (
            fgnfast.fgn(1025, 0.95, method="exact", rng=0),
            [-0.38971420860563927, -0.3290608320421827],
        ),
        (fgnfast.fbm(100, 0.7, rng=7)[1:], [0.04196464939271698, -0.513687591691562]),
    ]
    for path, first_and_last in pinned:
        np.testing.assert_allclose(path[[0, -1]], first_and_last, rtol=0, atol=1e-12)


def test_transform_lengths_follow_the_documented_rule():
    for n, length in [(1, 2), (7, 8), (13, 16), (14, 16), (15, 16), (45, 48), (1001, 1024)]:
        np.testing.assert_array_equal(
            fgnfast.fgn(n, 0.7, rng=1), fgnfast.fgn(length, 0.7, rng=1)[:n]
        )


@pytest.mark.parametrize("method", ["paxson", "exact", "causal"])
def test_a_path_is_the_same_alone_in_a_batch_and_from_a_plan(method):
    options = {"method": method, "rng": 11}
    batch = fgnfast.fgn(300, 0.7, paths=20, **options)
    plan = fgnfast.Synthesizer(300, 0.7, **options)
    np.testing.assert_array_equal(plan.sample(), batch[0])
    np.testing.assert_array_equal(plan.sample(3, first=17), batch[17:])
    np.testing.assert_array_equal(plan.sample(4), batch[1:5])
    np.testing.assert_array_equal(fgnfast.fgn(300, 0.7, first=9, **options), batch[9])
    assert plan.next_path == 5
    assert len(np.unique(batch[:, 0])) == 20


@pytest.mark.parametrize("method", ["paxson", "exact", "causal"])
@pytest.mark.parametrize(("n", "paths"), [(1000, 500), (300_000, None), (2**20 + 1, 2)])
def test_workers_change_no_bit(level, method, n, paths):
    def run(workers):
        _backend.core.clear_cache()
        return fgnfast.fgn(n, 0.8, method=method, paths=paths, rng=1, workers=workers)

    alone = run(1)
    for workers in (2, 5, -1):
        assert np.array_equal(run(workers), alone)


@pytest.mark.parametrize(
    "make",
    [
        lambda: 2**64,
        lambda: [1, 2],
        lambda: np.random.SeedSequence(5),
        lambda: np.random.MT19937(5),
        lambda: np.random.default_rng(5),
    ],
)
def test_other_seeds_supply_one_draw_as_the_key(make):
    key = int(np.random.default_rng(make()).integers(2**64, dtype=np.uint64))
    np.testing.assert_array_equal(fgnfast.fgn(20, 0.7, rng=make()), fgnfast.fgn(20, 0.7, rng=key))
    assert fgnfast.Synthesizer(20, 0.7, rng=make()).seed == key


def test_a_generator_advances_by_one_draw_and_no_global_state_is_used():
    generator, twin = np.random.default_rng(1), np.random.default_rng(1)
    before = np.random.get_state()[1].copy()  # noqa: NPY002
    fgnfast.fgn(20, 0.7, paths=3, rng=generator)
    twin.integers(2**64, dtype=np.uint64)
    assert generator.random() == twin.random()
    assert not np.array_equal(fgnfast.fgn(20, 0.7), fgnfast.fgn(20, 0.7))
    np.testing.assert_array_equal(np.random.get_state()[1], before)  # noqa: NPY002
    np.testing.assert_array_equal(
        fgnfast.fgn(20, 0.7, rng=np.uint8(7)), fgnfast.fgn(20, 0.7, rng=7)
    )


def test_plans_used_in_turn_equal_fresh_ones():
    cases = [
        {"n": n, "hurst": hurst, "method": method, "std": std, "dtype": dtype, "rng": n}
        for n in (100, 4096)
        for method in ("paxson", "exact", "causal")
        for dtype in ("f8", "f4")
        for hurst, std in ((0.3, 1), (0.9, 2))
    ]
    fresh = [fgnfast.Synthesizer(**case).sample(2) for case in cases]
    plans = [fgnfast.Synthesizer(**case) for case in cases]
    for turn in range(2):
        for case, plan, expected in zip(cases, plans, fresh, strict=True):
            np.testing.assert_array_equal(plan.sample(), expected[turn])
            np.testing.assert_array_equal(fgnfast.fgn(**case, first=turn), expected[turn])


def test_traffic_is_pinned():
    """These are the first release's own values: they guard against change, not against error."""
    counts = fgnfast.traffic.counts(100, 0.8, mean=20, std=4, rng=7)
    skewed = fgnfast.traffic.counts(100, 0.8, mean=20, std=15, marginal="lognormal", rng=7)
    assert (counts[:6].tolist(), skewed[:6].tolist()) == (
        [30, 26, 19, 23, 20, 22],
        [81, 44, 15, 25, 17, 23],
    )
    times = fgnfast.traffic.arrivals(counts, 1, placement="midpoint", hurst=0.8, rng=7)
    assert times[100] == pytest.approx(4.028207733176048, abs=1e-12)
