"""Reading and binning packet traces."""

import contextlib
import csv
import fcntl
import gzip
import json
import os
import pty
import struct
import subprocess
import sys
import termios
import tracemalloc
import warnings

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import captures
import fgnfast
from captures import MIXED, MIXED_PACKETS
from fgnfast import DataWarning, traffic
from fgnfast._files import source
from fgnfast._files.binning import bin_file
from fgnfast._files.choice import TraceColumns
from fgnfast._files.options import Dialect
from fgnfast._files.packets import PacketFile

PACKETS = [(1_700_000_000 * 10**9 + 250_000_000 * i + 1000, 60 + i) for i in range(40)]


@pytest.fixture
def read(tmp_path):
    def read(content, **options):
        (tmp_path / "trace").write_bytes(content.encode() if isinstance(content, str) else content)
        trace = traffic.read_trace(tmp_path / "trace", **options)
        sizes = [None] * len(trace) if trace.sizes is None else trace.sizes.tolist()
        return list(zip(trace.times_ns.tolist(), sizes, strict=True))

    return read


def rows(template):
    def row(t, size):
        iso = str(np.datetime64(t, "ns"))
        later = str(np.datetime64(t + 5400 * 10**9, "ns")).replace("T", " ")
        return template.format(
            t=f"{t // 10**9}.{t % 10**9:09}", e=f"{t}e-9", iso=iso, later=later, size=size
        )

    return "".join(row(*packet) + "\n" for packet in PACKETS)


@pytest.mark.parametrize("piece", [2**20, 7])
@pytest.mark.parametrize("compress", [bytes, gzip.compress])
@pytest.mark.parametrize("order", "<>")
@pytest.mark.parametrize("magic", [0xA1B2C3D4, 0xA1B23C4D, 0xA1B2CD34])
def test_every_kind_of_pcap(read, monkeypatch, piece, compress, order, magic):
    monkeypatch.setattr(source, "PIECE", piece)
    assert read(compress(captures.pcap(PACKETS[::-1], order, magic))) == PACKETS


def test_pcapng_with_sections_clocks_and_untimed_packets(read):
    with pytest.warns(DataWarning, match="1 of 5 packets have no time"):
        assert read(MIXED) == MIXED_PACKETS


def test_a_cut_anywhere_gives_the_whole_packets_and_a_warning(read):
    whole = captures.pcap(PACKETS[:3])
    for end in range(45, len(whole)):
        if (end - 24) % 20:
            with pytest.warns(DataWarning, match=f"cut short.* after {(end - 24) // 20} whole"):
                assert read(whole[:end]) == PACKETS[: (end - 24) // 20]
    with pytest.warns(DataWarning, match="cut short"):
        found = read(gzip.compress(captures.pcap(PACKETS))[:-40])
    assert found == PACKETS[: len(found)] != []


START = captures.section("<") + captures.interface("<")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (
            captures.pcap([]) + struct.pack("<4I", 1, 0, 2**31, 60),
            "byte 24: a record claims an absurd length of 2147483648",
        ),
        (captures.pcap([(10**9, 2**31)]), "absurd length"),
        (captures.pcap(PACKETS) + bytes(64), "all zeros"),
        (captures.pcap([])[:20], "cut short inside its header"),
        (START + struct.pack("<3I", 6, 2**31, 0), "absurd length"),
        (START + struct.pack("<3I", 6, 0, 0), "impossible length 0"),
        (START + struct.pack("<3I", 6, 12, 12), "too short"),
        (START + struct.pack("<3I", 7, 12, 16), "lengths differ"),
        (START + captures.packet("<", 1, 0, 60), "interface that was not described"),
        (START + captures.packet("<", 0, 2**63, 60), "centuries away"),
        (START + captures.interface("<", 99), "impossible time resolution"),
        (rows("{t} {size}") + "1.5 60.5\n", "line 41: '60.5' is not a size"),
        (rows("{t} {size}") + "1.5 -1\n", "line 41: '-1' is not a size"),
        (rows("{t} {size}") + "1.5 NaN\n", "line 41: the size is missing"),
        (rows("{t} {size}") + "1e18 60\n", "line 41: the time '1e18' is out of range"),
        (rows("{iso} {size}") + "2024-02-30T00:00:00 60\n", "line 41: .* is not a time"),
        (rows("02/01/2024 12:00,{size}"), "the day or the month may come first"),
        (rows("1 {t} {size}"), "which column holds the times.*one of 1, 2, 3"),
        ("5\n3\n8\n1\n" * 9, "which column holds the times"),
        ("time,size\nms,bytes\n" + rows("{t},{size}"), "not in seconds"),
        ("Capture,eth0\ntimeMs,size\n" + rows("{t},{size}"), "not in seconds"),
        (rows("{size} {t}"), "which column holds the times"),
        ("time,len,bytes\n" + rows("{t},{size},1"), r"which column holds the sizes.*2 \('len'\)"),
        ("time (ms),size\n" + rows("{t},{size}"), "not in seconds"),
    ],
    ids=lambda value: value if isinstance(value, str) and "\n" not in value else "",
)
def test_damage_is_refused_with_its_place(read, content, message):
    with pytest.raises(ValueError, match=f"trace: .*{message}"):
        read(content)


@pytest.mark.parametrize(
    ("text", "options"),
    [
        (rows("  {t}  {size} "), {}),
        (rows("{t},{size}"), {}),
        (rows("{e}\t{size}.0"), {}),
        (rows("{t};{size}").replace(".", ","), {}),
        (rows("{iso}Z,{size}"), {}),
        (rows("{later}+01:30 {size}"), {}),
        (rows("{later} +0130 {size}"), {}),
        ("Arrival log, site A\nsize,time\n" + rows("{size},{t}"), {}),
        ("Bytes,When\n" + rows("{size},{t}"), {}),
        (
            '"No.","Time","Source","Length","Info"\n'
            + rows('"1","{t}","192.0.2.1","{size}","a, b"'),
            {},
        ),
        ("frame.time_epoch\tframe.time_delta\tframe.len\n" + rows("{t}\t0.25\t{size}"), {}),
        (rows("7 {size} {t}"), {"column": 3, "size_column": 2}),
    ],
    ids=range(12),
)
def test_text_traces_keep_every_nanosecond(read, text, options):
    assert read(text, **options) == PACKETS


def test_times_in_milliseconds_are_not_taken_for_thousands(read):
    assert read("time,size\n1.054,487\n2.061,500\n") == [(1_054_000_000, 487), (2_061_000_000, 500)]


def test_a_start_read_from_the_trace_keeps_its_first_packet(tmp_path):
    for offset in range(0, 240, 20):  # doubles of this size are 238 ns apart
        (tmp_path / "x").write_bytes(
            captures.pcap([(t + offset, size) for t, size in PACKETS], magic=0xA1B23C4D)
        )
        trace = traffic.read_trace(tmp_path / "x")
        np.testing.assert_array_equal(trace.binned(1, start=trace.times[0]), trace.binned(1))


def test_sizes_are_optional(read):
    assert read("time,rtt\n" + rows("{t},0.25")) == read(rows("{t}"))
    assert (
        read(rows("{t}"))
        == read("time,port,ttl\n" + rows("{t},80,64"))
        == [(t, None) for t, _ in PACKETS]
    )


def test_real_captures_read_as_tshark_reads_them(data):
    with open(data / "captures/expected.tsv") as table:
        expected = list(csv.DictReader(table, delimiter="\t"))
    assert len(expected) > 20
    for row in expected:
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            trace = traffic.read_trace(data / "captures" / row["file"])
        ends = trace.times_ns[[0, -1]] if len(trace) else ["", ""]
        found = [
            row["file"],
            len(trace) + trace.untimed,
            trace.sizes.sum() + trace.untimed_bytes,
            trace.untimed,
            *ends,
        ]
        assert list(map(str, found)) == list(row.values())
        assert len(caught) == (trace.untimed > 0)


@pytest.mark.parametrize(
    ("width", "weight", "n", "total", "hurst", "stderr", "z"),
    [
        (0.1, "packets", 2520, 99_973, 0.902386, 0.0136, 36.44),
        (0.1, "bytes", 2520, 46_398_111, 0.822534, 0.0134, 1.22),
        (0.01, "packets", 25_208, 100_000, 0.844688, 0.0042, 21.87),
    ],
)
def test_the_bellcore_excerpt(data, command, width, weight, n, total, hurst, stderr, z):
    path = data / "series/BC-pAug89-small.TL"
    counts = traffic.read_trace(path).binned(width, weight)
    assert (counts.size, counts.sum()) == (n, total)
    report = json.loads(
        command("validate", path, "--bin", width, *["--bytes"] * (weight == "bytes"), "--json")[1]
    )
    assert report["estimate"] == fgnfast.whittle(counts).to_dict()
    assert report["estimate"]["hurst"] == pytest.approx(hurst, abs=1e-5)
    assert (round(report["estimate"]["stderr"], 4), round(report["beran"]["statistic"], 2)) == (
        stderr,
        z,
    )


def test_bins_are_cut_in_whole_nanoseconds():
    trace = traffic.Trace([0, 0.29, 0.57, 0.58, 0.6], [1, 2, 3, 4, 5])  # 0.29 / 0.01 < 29 in floats
    assert np.flatnonzero(trace.binned(0.01)).tolist() == [0, 29, 57, 58]
    assert trace.binned(0.25, "bytes", start=0.25, bins=3).tolist() == [2, 12, 0]
    assert traffic.Trace([]).binned(1).size == 0
    with pytest.raises(ValueError, match="600,000,000, and the limit is"):
        trace.binned(1e-9)


@given(
    st.lists(st.integers(1, 3000), min_size=1, max_size=80),
    st.integers(1, 500),
    st.booleans(),
    st.booleans(),
)
def test_binning_in_pieces_equals_binning_at_once(
    tmp_path, monkeypatch, times, width, by_bytes, is_pipe
):
    monkeypatch.setattr(source, "PIECE", 100)
    monkeypatch.setattr(PacketFile, "rereadable", not is_pipe)
    (tmp_path / "x").write_bytes(captures.pcap([(t, t % 7) for t in times], magic=0xA1B23C4D))
    expected = [
        sum(t % 7 if by_bytes else 1 for t in times if (t - min(times)) // width == k)
        for k in range((max(times) - min(times)) // width)
    ]
    assert (
        bin_file(
            PacketFile(tmp_path / "x", TraceColumns(), Dialect()), width, by_bytes
        ).counts.tolist()
        == expected
    )


def test_the_command_line_keeps_bins_and_not_packets(command, mistake, tmp_path):
    records = np.zeros((2_000_000, 4), "<u4")
    records[:, 0], records[:, 3] = (
        np.sort(np.random.default_rng(0).integers(1, 1000, len(records))),
        60,
    )
    (tmp_path / "x").write_bytes(captures.pcap([]) + records.tobytes())
    tracemalloc.start()
    out = command("estimate", tmp_path / "x", "--bin", 1)[1]
    assert "limit is" in mistake("estimate", tmp_path / "x", "--bin", 1e-7)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert "n = 998" in out
    assert peak < 8 * len(records)  # less than the times alone would take
    assert "give --bin" in mistake("estimate", tmp_path / "x")
    assert "fill 9 bins" in mistake("estimate", tmp_path / "x", "--bin", 100)


def test_a_terminal_shows_progress():
    leader, follower = pty.openpty()
    fcntl.ioctl(follower, termios.TIOCSWINSZ, struct.pack("4H", 24, 80, 0, 0))
    words = [sys.executable, "-m", "fgnfast", "estimate", "-", "--bin", "0.1"]
    with subprocess.Popen(
        words, stdin=subprocess.PIPE, stdout=subprocess.DEVNULL, stderr=follower, bufsize=0
    ) as child:
        os.set_blocking(leader, False)
        child.stdin.write(captures.pcap([]))
        shown = b""
        for _ in range(100_000):  # the bar appears once reading has taken a while
            child.stdin.write(captures.pcap(PACKETS * 100)[24:])
            with contextlib.suppress(BlockingIOError):
                shown += os.read(leader, 4096)
            if b"reading" in shown:
                break
        child.kill()
    os.close(leader)
    os.close(follower)
    assert b"reading" in shown
