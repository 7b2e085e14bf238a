"""Output files appear whole or not at all, in the form that their names promise."""

import bz2
import gzip
import lzma
import os
import signal
import subprocess
import sys

import numpy as np
import pytest

import fgnfast
from fgnfast import traffic
from fgnfast._files import target
from fgnfast._files.target import replacing
from programs import PROGRAM, shell

SYNTH = ("synth", "-n", 500, "--hurst", 0.7, "--seed", 1, "-o")
as_root = pytest.mark.skipif(os.geteuid() != 0, reason="only root can give a file away")


@pytest.fixture(params=["unnamed", "named"])
def draft(request, monkeypatch):
    if request.param == "named":
        monkeypatch.setattr(target, "_unnamed_file", lambda *_: None)


def test_a_failed_write_keeps_the_old_file(tmp_path):
    path = tmp_path / "kept"
    path.write_text("old")
    run = shell(f"ulimit -f 8; {PROGRAM} synth -n 1e5 -H 0.8 -o {path}")
    assert (run.returncode, f"{path}: File too large" in run.stderr) == (2, True)
    assert (path.read_text(), os.listdir(tmp_path)) == ("old", ["kept"])


def test_replacing_a_file_keeps_its_links_and_mode(tmp_path, draft):
    path, link = tmp_path / "file", tmp_path / "link"
    path.touch(0o600)
    link.symlink_to(path)
    with replacing(link) as stream:
        stream.write(b"new")
    assert (link.is_symlink(), path.read_text(), path.stat().st_mode & 0o777) == (
        True,
        "new",
        0o600,
    )


@pytest.mark.parametrize(("ending", "codec"), [("gz", gzip), ("bz2", bz2), ("XZ", lzma)])
def test_a_name_gives_the_format_and_the_compression(command, tmp_path, ending, codec):
    command(*SYNTH, tmp_path / f"x.npy.{ending}")
    with codec.open(tmp_path / f"x.npy.{ending}") as file:
        np.testing.assert_array_equal(np.load(file), fgnfast.fgn(500, 0.7, rng=1))
    traffic.write_trace(tmp_path / f"x.csv.{ending}", [1.5], 60)
    assert (
        codec.decompress((tmp_path / f"x.csv.{ending}").read_bytes())
        == b"time,size\n1.500000000,60\n"
    )


@pytest.mark.parametrize("name", ["x.npy.7z", "x.zip", "x.npz", "x.txt.br"])
def test_a_compression_that_would_not_be_made_is_refused(mistake, tmp_path, name):
    assert "cannot be written" in mistake(*SYNTH, tmp_path / name)
    assert os.listdir(tmp_path) == []


def test_the_draft_of_a_private_file_is_private_and_a_new_file_follows_the_umask(tmp_path, draft):
    (tmp_path / "old").touch(0o640)
    (tmp_path / "plain").touch()
    with replacing(tmp_path / "old") as stream, replacing(tmp_path / "new"):
        assert os.fstat(stream.fileno()).st_mode & 0o077 == 0
    modes = {path.name: path.stat().st_mode & 0o777 for path in tmp_path.iterdir()}
    assert modes == {"old": 0o640, "new": modes["plain"], "plain": modes["plain"]}


@as_root
@pytest.mark.parametrize("may_give_away", [True, False])
@pytest.mark.parametrize("old", ["o", "a longer old text"])
def test_replacing_a_file_keeps_its_owner(tmp_path, draft, monkeypatch, may_give_away, old):
    def refuse(*_):
        raise PermissionError

    path = tmp_path / "file"
    path.write_text(old)
    os.chown(path, 1234, 5678)
    if not may_give_away:
        monkeypatch.setattr(os, "fchown", refuse)
    with replacing(path) as stream:
        stream.write(b"new")
    assert (path.read_text(), path.stat().st_uid, path.stat().st_gid) == ("new", 1234, 5678)
    assert os.listdir(tmp_path) == ["file"]


@pytest.mark.parametrize(
    ("name", "prepare"),
    [
        *((name, "del os.O_TMPFILE") for name in ("SIGHUP", "SIGTERM", "SIGQUIT", "SIGINT")),
        ("SIGKILL", ""),
    ],
)
@pytest.mark.skipif(sys.platform != "linux", reason="only Linux has files without names")
def test_no_signal_leaves_a_draft_behind(tmp_path, name, prepare):
    (tmp_path / "x").write_text("old")
    program = f"""import os, signal, fgnfast.cli
signal.signal(signal.SIGINT, signal.default_int_handler)
for number in (signal.SIGHUP, signal.SIGQUIT):  # the tests may run under nohup
    signal.signal(number, signal.SIG_DFL)
{prepare}
fgnfast.cli.main("synth --stream -n 1e9 -H 0.7 -o x".split())"""
    with subprocess.Popen(
        [sys.executable, "-c", program], cwd=tmp_path, stderr=subprocess.PIPE
    ) as child:
        assert child.stderr.readline().startswith(b"seed")  # printed once the draft is open
        child.send_signal(getattr(signal, name))
    assert (os.listdir(tmp_path), (tmp_path / "x").read_text()) == (["x"], "old")


@pytest.mark.parametrize("place", ["/dev/stdout", "/dev/fd/1", "/proc/self/fd/1", "//dev/./stdout"])
@pytest.mark.parametrize("redirection", [">>", ">"])
def test_a_link_to_standard_output_writes_where_the_shell_does(tmp_path, place, redirection):
    (tmp_path / "link").symlink_to(place)
    (tmp_path / "other").symlink_to("link")
    synth = f"{PROGRAM} synth -n 1 -H 0.8 --mean 2 --std 0 -o other"
    shell(f"cd {tmp_path}; (echo 1; {synth}; echo 3) {redirection} log")
    assert (tmp_path / "log").read_text().split() == ["1", "2", "3"]


def test_the_new_contents_are_on_the_disk_before_they_replace_the_old(tmp_path, monkeypatch):
    (file := tmp_path / "x").write_bytes(b"old")
    seen = []
    monkeypatch.setattr(
        os, "fsync", lambda own: seen.append((os.pread(own, 9, 0), file.read_bytes()))
    )
    with replacing(file) as stream:
        stream.write(b"new")
    assert (seen, file.read_bytes()) == ([(b"new", b"old")], b"new")
