"""Life inside a pipeline: threads, fork, pickles, interrupts and memory."""

import contextlib
import itertools
import pickle
import signal
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import fgnfast

linux_only = pytest.mark.skipif(sys.platform != "linux", reason="it reads /proc")


def test_the_gil_is_released_during_work():
    out = np.zeros((20_000, 1000), np.float32)
    worker = threading.Thread(
        target=fgnfast.fgn, args=(1000, 0.7), kwargs={"paths": len(out), "out": out, "dtype": "f4"}
    )
    worker.start()
    seen_half_done = False
    while worker.is_alive():
        seen_half_done |= bool(out[0, 0] != 0 and out[-1, -1] == 0)
    assert seen_half_done


def test_concurrent_calls_are_right():
    def work(seed):
        path = fgnfast.fgn(5000 + seed % 3, 0.3 + seed % 5 / 10, method="exact", rng=seed)
        return fgnfast.whittle(path).hurst

    with ThreadPoolExecutor(8) as pool:
        assert list(pool.map(work, range(400))) == [work(seed) for seed in range(400)]


def test_a_shared_synthesizer_hands_out_each_path_once():
    plan = fgnfast.Synthesizer(5000, 0.7, rng=1)
    with ThreadPoolExecutor(8) as pool:
        paths = np.concatenate(list(pool.map(plan.sample, [2] * 300)))
    expected = fgnfast.fgn(5000, 0.7, paths=600, rng=1)
    np.testing.assert_array_equal(
        paths[np.argsort(paths[:, 0])], expected[np.argsort(expected[:, 0])]
    )


def test_fork_beside_busy_threads_does_not_hang_and_exit_is_clean(python):
    run = python("""
import multiprocessing, threading, warnings, fgnfast
warnings.simplefilter("ignore", DeprecationWarning)
plan = fgnfast.Synthesizer(2**18, 0.7, rng=1)
def work(k):
    return fgnfast.whittle(plan.sample(first=k, workers=2), workers=2).hurst
def stay_busy():
    while True:
        work(0)
for _ in range(2):
    threading.Thread(target=stay_busy, daemon=True).start()
expected = [work(k) for k in range(4)]
for _ in range(5):
    with multiprocessing.get_context("fork").Pool(2) as pool:
        assert pool.map(work, range(4)) == expected
""")
    assert (run.returncode, run.stderr) == (0, "")


def test_a_restored_synthesizer_goes_on_where_it_was():
    plan = fgnfast.Synthesizer(100, 0.7, approximation="paxson", terms=2, mean=1, std=2, dtype="f4")
    plan.sample(3)
    restored = pickle.loads(pickle.dumps(plan))
    np.testing.assert_array_equal(restored.sample(2), plan.sample(2))
    assert repr(restored) == repr(plan)
    estimate = fgnfast.whittle(fgnfast.fgn(500, 0.6, paths=2, rng=1))
    assert pickle.loads(pickle.dumps(estimate)) == estimate


@contextlib.contextmanager
def interrupted_once(has_begun):
    """Ctrl-C arrives as soon as the work is seen to have begun."""

    def handler(*_):
        if has_begun():
            signal.setitimer(signal.ITIMER_REAL, 0)
            raise KeyboardInterrupt

    previous = signal.signal(signal.SIGALRM, handler)
    signal.setitimer(signal.ITIMER_REAL, 0.01, 0.01)
    try:
        with pytest.raises(KeyboardInterrupt):
            yield
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, previous)


@pytest.mark.parametrize("workers", [1, 2])
def test_ctrl_c_stops_a_batch_and_leaves_the_plan_usable(workers):
    plan = fgnfast.Synthesizer(1000, 0.7, method="exact", rng=1)
    out = np.zeros((200_000, 1000))  # only the pages that are reached take memory
    with interrupted_once(lambda: out[0, 0] != 0):
        plan.sample(len(out), out=out, workers=workers)
    assert not out[-1].any()
    np.testing.assert_array_equal(plan.sample(), fgnfast.fgn(1000, 0.7, method="exact", rng=1))


@pytest.mark.parametrize(
    "call",
    [
        lambda: fgnfast.farima(10, 0.2, ar=[0] * 364 + [0.999]),
        lambda: fgnfast.farima(2**24, 0.2, ma=[0.1] * 1000),
        lambda: fgnfast.fgn(2**22, 0.7, approximation="truncated", terms=100_000, workers=2),
        lambda: fgnfast.fgn(2**15, [0.6] * 8, approximation="paxson", terms=100_000, workers=2),
        lambda: fgnfast.mle(fgnfast.fgn(2**21, 0.7), measurement_error=True),
        lambda: fgnfast.predict(np.resize([1, np.nan, 2], 2**21), hurst=0.7).sample(5),
        lambda: fgnfast.fit(np.resize([1, np.nan, 2, 5, 3], 2**20), "powerlaw + white"),
    ],
    ids=range(7),
)
def test_a_long_set_up_keeps_answering_signals(call):
    # Signals that wait are merged, so a call that is deaf for its whole length handles few.
    handled = itertools.count(1)
    with interrupted_once(lambda: next(handled) == 8):
        call()


@linux_only
def test_running_out_of_memory_is_a_memory_error(python):
    run = python(
        """
import resource, numpy, fgnfast
x = fgnfast.fgn(2**19 - 1, 0.7, paths=4, rng=1)
calls = [
    lambda: fgnfast.fgn(2**18, [0.6] * 4, method="exact", rng=1, workers=4)[3, 5],
    lambda: fgnfast.fgn(2**21, 0.7, rng=1, workers=4)[5],
    lambda: fgnfast.whittle(x, workers=4).hurst[3],
]
for call in calls:
    expected, outcomes = call(), set()
    for room in (*range(0, 64, 3), 100, 200, 800):
        fgnfast._backend.core.clear_cache()
        used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
        resource.setrlimit(resource.RLIMIT_AS, (used + room * 2**20, -1))
        try:
            outcomes.add(str(call() == expected))
        except MemoryError:
            outcomes.add("MemoryError")
        resource.setrlimit(resource.RLIMIT_AS, (-1, -1))
    print(*sorted(outcomes))
""",
        MALLOC_MMAP_THRESHOLD_="65536",
        MALLOC_ARENA_MAX="1",
    )
    assert (run.stdout, run.returncode) == ("MemoryError True\n" * 3, 0), run.stderr


@linux_only
def test_varied_calls_leave_memory_flat(python):
    run = python("""
import random, warnings, fgnfast
warnings.simplefilter("ignore")
random.seed(0)
for _ in range(5):
    for _ in range(10_000):
        n, method = random.randrange(16, 2000), random.choice(["paxson", "exact", "causal"])
        fgnfast.whittle(fgnfast.fgn(n, random.uniform(0.1, 0.9), method=method))
    print(open("/proc/self/statm").read().split()[1])
for n in range(2**20, 2**20 + 12):
    fgnfast.fgn(n, 0.7, method="exact")
print(fgnfast._backend.core.cached_bytes())
""")
    *pages, cached = map(int, run.stdout.split())
    assert pages[-1] - pages[0] < 500  # 2 MB: a leak of 26 bytes a call would show
    assert 0 < cached <= 128 * 2**20
