import io
import json
import tracemalloc

import numpy as np
import pytest

import fgnfast
from programs import PROGRAM, result_in, shell

SYNTH = ("synth", "-n", 500, "--hurst", 0.7)


@pytest.mark.parametrize("form", ["text", "npy"])
def test_synthesis_pipes_into_an_estimate(form):
    run = shell(
        f"{PROGRAM} synth -n 4096 -H 0.8 --seed 7 --format {form} | {PROGRAM} estimate - --json"
    )
    assert (run.returncode, run.stderr) == (0, "seed: 7\n")
    assert result_in(run.stdout) == fgnfast.whittle(fgnfast.fgn(4096, 0.8, rng=7)).to_dict()


def test_the_reported_seed_repeats_the_path(command):
    _, out, err = command(*SYNTH, "--method", "exact", "--mean", 2, "--std", 3)
    expected = fgnfast.fgn(500, 0.7, method="exact", mean=2, std=3, rng=int(err.split()[-1]))
    np.testing.assert_array_equal(np.loadtxt(io.StringIO(out)), expected)


def test_output_forms(command, tmp_path):
    paths = fgnfast.fgn(500, 0.7, paths=3, rng=1, dtype="f4")
    words = (*SYNTH, "--paths", 3, "--seed", 1, "--dtype", "float32", "-o")
    for name, extra in (("x.npy", ()), ("x.csv", ()), ("x.raw", ("--format", "raw"))):
        assert command(*words, tmp_path / name, *extra)[0] == 0
    np.testing.assert_array_equal(np.load(tmp_path / "x.npy"), paths)
    np.testing.assert_array_equal(np.loadtxt(tmp_path / "x.csv", "f4", delimiter=","), paths.T)
    np.testing.assert_array_equal(np.fromfile(tmp_path / "x.raw", "<f4"), paths.ravel())
    assert command("estimate", tmp_path / "x.npy")[1].count("H = ") == 3


def test_a_path_warns_in_the_words_of_the_command_line(command, tmp_path):
    command(*SYNTH, "--kind", "path", "--seed", 1, "-o", tmp_path / "path")
    status, out, err = command("estimate", tmp_path / "path")
    assert (status, "at a bound" in out, "--kind path" in err) == (0, True, True)
    _, out, err = command("estimate", tmp_path / "path", "--kind", "path", "--json")
    assert (result_in(out), err) == (
        fgnfast.whittle(fgnfast.fbm(500, 0.7, rng=1), kind="path").to_dict(),
        "",
    )


@pytest.mark.parametrize(
    ("words", "hurst"),
    [
        (["nile.csv", "--column", "nile"], 0.838850),
        (["ethernetTraffic.txt"], 0.691297),
        (["videoVBR.txt"], 0.999),
    ],
)
def test_real_files(command, data, words, hurst):
    out = command("estimate", data / "series" / words[0], *words[1:], "--json")[1]
    assert json.loads(out)["hurst"] == pytest.approx(hurst, abs=1e-5)


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ((), "a command is needed"),
        (("synth", "-n", 10), "--hurst"),
        (("synth", "-n", 2.5, "-H", 0.7), "not a whole number"),
        (("synth", "-n", 10, "-H", 1.5), "hurst must lie"),
        (("synth", "-n", "1e14", "-H", 0.7), "memory"),
        ((*SYNTH, "--seed", -1), "--seed must be at least 0"),
        ((*SYNTH, "--kind", "path", "--std", 2), "--std does not go with"),
        ((*SYNTH, "-o", "no/such/folder/x"), "no/such/folder/x: No such file"),
        (("estimate", "no-such-file"), "no-such-file: No such file"),
        (("synth", "--stream", "-H", 0.7, "-o", "x"), "-n is needed"),
        ((*SYNTH, "--stream", "--paths", 2), "--paths does not go with --stream"),
        ((*SYNTH, "--ar", 1), "ar is not stationary"),
        (("estimate", "."), "Is a directory"),
    ],
)
def test_mistakes_are_one_line(mistake, words, message):
    assert message in mistake(*words)


def test_a_closed_pipe_is_quiet_and_a_full_disk_is_not():
    run = shell(f"{PROGRAM} synth -n 1e6 -H 0.8 --seed 7 | head -n 1")
    assert (run.returncode, run.stderr) == (0, "seed: 7\n")
    run = shell(f"{PROGRAM} synth -n 100 -H 0.8 --seed 7 > /dev/full")
    assert (run.returncode, run.stderr.count("\n"), "No space" in run.stderr) == (2, 2, True)


def test_a_stream_runs_until_the_pipe_closes(command, tmp_path):
    expected = fgnfast.Stream(0.8, rng=7).read(100_000)
    run = shell(f"{PROGRAM} synth --stream -H 0.8 --seed 7 | head -n 100000")
    assert (run.returncode, run.stderr) == (0, "seed: 7\n")
    np.testing.assert_array_equal(np.loadtxt(io.StringIO(run.stdout)), expected)
    run = shell(
        f"{PROGRAM} synth --stream -H 0.8 --seed 7 --format raw | head -c 800000 > {tmp_path}/x"
    )
    assert (run.returncode, run.stderr) == (0, "seed: 7\n")
    np.testing.assert_array_equal(np.fromfile(tmp_path / "x"), expected)
    command("synth", "--stream", "-n", "1e5", "-H", 0.8, "--seed", 7, "-o", tmp_path / "x.npy")
    np.testing.assert_array_equal(np.load(tmp_path / "x.npy"), expected)


def test_long_causal_paths_are_written_in_pieces(command, tmp_path):
    n, options = 2**20 + 70, {"method": "causal", "rng": 2**70}
    words = ("synth", "--method", "causal", "-n", n, "-H", 0.8, "--seed", 2**70, "-o")
    tracemalloc.start()
    command(*words, tmp_path / "x.npy", "--paths", 2, "--mean", 3, "--std", 2)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    paths = fgnfast.fgn(n, 0.8, paths=2, mean=3, std=2, **options)
    assert peak < paths[0].nbytes / 2
    np.testing.assert_array_equal(np.load(tmp_path / "x.npy"), paths)
    command(*words, tmp_path / "x.npy", "--kind", "path")
    np.testing.assert_array_equal(np.load(tmp_path / "x.npy"), fgnfast.fbm(n, 0.8, **options))
    command(*words, tmp_path / "x.csv", "--paths", 2, "--dtype", "float32")
    np.testing.assert_allclose(
        np.loadtxt(tmp_path / "x.csv", delimiter=","), (paths.T - 3) / 2, atol=1e-6
    )
    for bad, message in (
        ("--ar", "always exact"),
        ("--paths", "paths must"),
        ("--workers", "workers must"),
    ):
        status, _, err = command(*words, tmp_path / "y", bad, -2 * (bad != "--workers"))
        assert (status, message in err, (tmp_path / "y").exists()) == (2, True, False)


def test_a_large_batch_is_written_some_rows_at_a_time(command, tmp_path):
    command(*SYNTH, "--paths", 9000, "--method", "causal", "--seed", 1, "-o", tmp_path / "x.npy")
    expected = fgnfast.fgn(500, 0.7, method="causal", paths=9000, rng=1)
    np.testing.assert_array_equal(np.load(tmp_path / "x.npy"), expected)


def test_farima_is_synthesised(command):
    out = command(*SYNTH, "--ar", 0.5, -0.2, "--ma", 0.3, "--seed", 1)[1]
    expected = fgnfast.farima(500, 0.7 - 0.5, ar=[0.5, -0.2], ma=[0.3], rng=1)
    np.testing.assert_array_equal(np.loadtxt(io.StringIO(out)), expected)


def test_unusual_shells(tmp_path):
    for line in (
        "estimate - <&-",
        "synth -n 9 -H 0.8 >&-",
        f"synth -n 9 -H 0.8 -o {tmp_path}/new/",
    ):
        run = shell(f"{PROGRAM} {line}")
        assert (run.returncode, run.stderr.splitlines()[-1][:15]) == (2, "fgnfast: error:")
    run = shell(f"FGNFAST_SIMD=sse {PROGRAM} --version")
    assert (run.returncode, run.stderr.count("\n")) == (2, 1)
    log = tmp_path / "log"
    run = shell(
        f"echo 5 > {log}; {PROGRAM} synth -n 2 -H 0.8 --mean -1e3 --std 0 -o /dev/stdout >> {log} 2>&-"
    )
    assert (run.returncode, log.read_text().split()) == (0, ["5", "-1000", "-1000"])


@pytest.mark.parametrize("name", ['kind="path"', "std::bad_alloc"])
def test_messages_quote_the_users_words_as_they_are(mistake, tmp_path, name):
    assert f"{tmp_path / name}: No such file" in mistake("estimate", tmp_path / name)
    (tmp_path / name).write_text(f"1\n2\n{name}\n4\n5\n6\n")
    assert f"{tmp_path / name}: line 3: {name!r} is not" in mistake("estimate", tmp_path / name)


def test_the_help_says_that_the_default_method_is_no_random_walk(command):
    for text in (command("synth", "--help")[1], fgnfast.fgn.__doc__):
        assert "returns to zero" in " ".join(text.split())
    assert abs(fgnfast.fgn(1000, 0.7, rng=1).sum()) < 1e-9


def test_analyze_takes_periods_in_points_or_in_time(command, tmp_path):
    x = fgnfast.fgn(2000, 0.7, rng=1)
    days = np.datetime64("2000-01-01") + np.arange(x.size)
    path = tmp_path / "flow.csv"
    path.write_text(
        "day,flow\n" + "".join(f"{d},{v}\n" for d, v in zip(days, x.tolist(), strict=True))
    )
    expected = fgnfast.analyze(x, periods=(4, None)).exponent
    for shortest in (4, "96h"):
        _, out, _ = command("analyze", path, "--periods", shortest, "-", "--json")
        assert json.loads(out)["exponent"] == pytest.approx(expected)
    assert "Over periods of 4 to 50 days" in command("analyze", path, "--periods", 4, 50)[1]


def test_periods_in_time_allow_for_absent_rows(command, tmp_path):
    days = np.arange(3000)
    x = fgnfast.fgn(days.size, 0.7, rng=1) + np.sin(2 * np.pi * days / 7)
    rows = [f"{np.datetime64('2000-01-01') + day},{x[day]}\n" for day in days]
    path = tmp_path / "flow.csv"
    path.write_text("day,flow\n" + "".join(rows[:1000] + rows[1400:]))
    out = command("analyze", path, "--missing", "gap", "--periods", "4days", "50days")[1]
    assert "Over periods of 4 to 50 days" in out
    assert "period of about 7 days" in out
