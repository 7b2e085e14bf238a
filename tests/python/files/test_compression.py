"""Compressed files give all their data or an error, within the memory that there is."""

import bz2
import gzip
import io
import json
import lzma
import shutil
import subprocess
import sys

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import captures
import fgnfast
from fgnfast._files import cells, compression, formats, options, source

NOISE = fgnfast.fgn(400, 0.7, rng=1)
HALVES = [
    "".join(f"{value!r}\n" for value in half.tolist()).encode() for half in np.split(NOISE, 2)
]
codecs = pytest.mark.parametrize("codec", [gzip, bz2, lzma], ids=lambda codec: codec.__name__)


def npy(array):
    stream = io.BytesIO()
    np.save(stream, array)
    return stream.getvalue()


@codecs
@given(
    st.lists(st.tuples(st.binary(max_size=300), st.integers(0, 40)), min_size=1, max_size=4),
    st.integers(1, 99),
)
def test_any_streams_with_any_padding_are_read_whole(tmp_path, monkeypatch, codec, streams, piece):
    monkeypatch.setattr(source, "_COMPRESSED_PIECE", piece)
    monkeypatch.setattr(compression, "_OUTPUT", 100 - piece)
    streams = [(b"", 0), (b"start", 0), *streams]
    (tmp_path / "x").write_bytes(
        b"".join(codec.compress(data) + bytes(zeros) for data, zeros in streams)
    )
    with source.opened(tmp_path / "x") as stream:
        assert b"".join(stream.pieces()) == b"".join(data for data, _ in streams)
        assert not stream.cut_short


@codecs
def test_damage_anywhere_in_a_second_stream_never_gives_half_the_data(command, tmp_path, codec):
    first, second = (codec.compress(half) for half in HALVES)
    places = [*range(24), len(second) // 2, *range(len(second) - 12, len(second))]
    flipped = [second[:i] + bytes([second[i] ^ 0x55]) + second[i + 1 :] for i in places]
    for tail in [*flipped, *(second[:i] for i in places[1:]), b"rubbish after the data"]:
        (tmp_path / "x").write_bytes(first + tail)
        status, out, err = command("estimate", tmp_path / "x", "--json")
        if status == 0:  # a byte that nothing depends on, such as gzip's date
            assert json.loads(out)["hurst"] == fgnfast.whittle(NOISE).hurst
        else:
            assert "damaged" in err or "cut short" in err


def test_the_end_of_a_npy_file_is_checked(command, mistake, tmp_path):
    path = tmp_path / "x"
    path.write_bytes(gzip.compress(npy(NOISE))[:-8] + bytes(8))
    assert "damaged" in mistake("estimate", path)
    path.write_bytes(npy(NOISE) * 2)
    assert "more data follows the file's first array" in command("estimate", path)[2]


def expanding(start, filler, mebibytes=1024):
    piece = gzip.compress(filler * (2**22 // len(filler)), 1)
    return gzip.compress(start) + piece * (mebibytes // 4)


HUGE = io.BytesIO()
np.lib.format.write_array_header_1_0(
    HUGE, {"descr": "<f8", "fortran_order": False, "shape": (2**40,)}
)
RECORD = captures.pcap([(10**9, 60)])


@pytest.mark.skipif(sys.platform != "linux", reason="it reads /proc")
@pytest.mark.parametrize(
    ("start", "filler", "message"),
    [
        (npy(NOISE), b"\0", "H = 0."),
        (HUGE.getvalue(), b"\0", "needs about 8,192.0 GiB"),
        (b"\x93NUMPY\x02\x00\xff\xff\xff\xff", b" ", "header is damaged"),
        (b"", b"#\n", "comments and blanks"),
        (b"level\n", b"# " + b"x" * 1021 + b"\n", "comments and blanks"),
        (b"", b"\n", "comments and blanks"),
        (b"", b"1\n2\n", "reading on in the file needs"),
        (b"", b"1,", "longer than 64 MiB"),
        (b"", b"1," * (2**21 - 1) + b"1\n", "this wide needs"),
        (RECORD, RECORD[24:], "reading on in the file needs"),
    ],
    ids=range(10),
)
def test_a_small_file_that_expands_stays_within_the_memory(
    python, tmp_path, start, filler, message
):
    (tmp_path / "x").write_bytes(expanding(start, filler))
    call = "traffic.read_trace('x')" if start == RECORD else "cli.main(['estimate', 'x'])"
    run = python(f"""
import resource
from fgnfast import cli, traffic
used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (used + 300 * 2**20, -1))
{call}
""")
    assert message in run.stdout + run.stderr


@pytest.mark.parametrize(
    ("separator", "decimal"),
    [(",", "."), (", ", "."), (";", ","), ("\t", "."), (" ", "."), (" ", ",")],
)
def test_a_long_row_is_not_parsed_cell_by_cell_in_python(
    command, tmp_path, monkeypatch, separator, decimal
):
    monkeypatch.delattr(cells.Spelling, "number")
    x = fgnfast.fgn(20_000, 0.7, rng=1)
    row = separator.join(repr(value).replace(".", decimal) for value in x.tolist())
    (tmp_path / "x").write_text(f"# a comment\n{row}\n")
    with source.opened(tmp_path / "x") as stream:
        assert formats.open_table(stream, options.Dialect()).width < 1000
    assert (
        json.loads(command("estimate", tmp_path / "x", "--json")[1])["hurst"]
        == fgnfast.whittle(x).hurst
    )


def skippable(size, number=14):
    return bytes([0x50 + number, 0x2A, 0x4D, 0x18]) + size.to_bytes(4, "little") + b"x" * size


@pytest.mark.parametrize("words", ["zstd --long=28", "lz4 -l", "lz4"])
def test_what_the_tools_make_is_read_with_any_skippable_frames(read, words):
    if not shutil.which(words.split()[0]):
        pytest.skip(f"{words.split()[0]} is not installed")
    copies = 2200 if "-l" in words.split() else 1  # over a block of 8 MiB
    first, second = (
        subprocess.run(words.split(), input=text, capture_output=True, check=True).stdout
        for text in (HALVES[0] * copies, HALVES[1])
    )
    expected = np.append(np.tile(NOISE[:200], copies), NOISE[200:])
    for content in (
        first + second,
        skippable(70_000) + first + skippable(0, 0) + second + skippable(5),
    ):
        np.testing.assert_array_equal(read(content), expected)
    with pytest.raises(ValueError, match="cut short"):
        read(first + second[:-9])
