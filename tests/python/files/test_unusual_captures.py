"""Captures of older and rarer writers."""

import struct

import pytest

from fgnfast import traffic

PACKETS = [(100, 5, 1500), (101, 6, 60), (103, 7, 900)]  # seconds, their fraction, and the size


def pcap(magic, minor, order, is_swapped=False, extra=b""):
    header = struct.pack(f"{order}IHHiIII", magic, 2, minor, 0, 0, 65535, 1) + extra
    return header + b"".join(
        struct.pack(f"{order}IIII", seconds, part, *((size, 40) if is_swapped else (40, size)))
        + bytes(40)
        for seconds, part, size in PACKETS
    )


@pytest.mark.parametrize("order", "<>")
@pytest.mark.parametrize(
    ("magic", "minor", "is_swapped", "extra", "tick"),
    [
        (0xA1B2C3D4, 2, True, b"", 1000),
        (0xA1B2C3D4, 3, True, b"", 1000),
        (0xA1B2C3D4, 3, False, b"", 1000),
        (0x1C0001AB, 4, False, bytes(4), 1000),
        (0x1C0001AC, 4, False, bytes(4), 1),
    ],
)
def test_old_versions_and_ixia(tmp_path, order, magic, minor, is_swapped, extra, tick):
    (tmp_path / "x").write_bytes(pcap(magic, minor, order, is_swapped, extra))
    trace = traffic.read_trace(tmp_path / "x")
    assert trace.times_ns.tolist() == [
        10**9 * seconds + tick * part for seconds, part, _ in PACKETS
    ]
    assert trace.sizes.tolist() == [size for *_, size in PACKETS]


def block(kind, body, closing=None):
    return (
        struct.pack("<II", kind, len(body) + 12)
        + body
        + struct.pack("<I", closing or len(body) + 12)
    )


def test_a_huge_block_of_no_interest_is_passed_over(tmp_path):
    start = block(0x0A0D0D0A, struct.pack("<IHHq", 0x1A2B3C4D, 1, 0, -1)) + block(
        1, struct.pack("<HHI", 1, 0, 0)
    )
    packet = block(6, struct.pack("<IIIII", 0, 0, 5, 0, 60))
    (tmp_path / "x").write_bytes(start + packet + block(10, bytes(17 * 2**20)) + packet)
    assert traffic.read_trace(tmp_path / "x").sizes.tolist() == [60, 60]
    (tmp_path / "x").write_bytes(start + packet + block(10, bytes(2**20), closing=4) + packet)
    with pytest.raises(ValueError, match="two lengths differ"):
        traffic.read_trace(tmp_path / "x")
