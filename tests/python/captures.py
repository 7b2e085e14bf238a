"""Captures built byte by byte. As a program, it writes some into a folder, to seed the fuzzer."""

import struct
import sys
from pathlib import Path


def pcap(packets, order="<", magic=0xA1B2C3D4):
    """Packets are (nanoseconds, size); 4 bytes of each are captured."""
    unit, extra = (1 if magic == 0xA1B23C4D else 1000), bytes(8 * (magic == 0xA1B2CD34))
    records = [
        struct.pack(f"{order}4I", t // 10**9, t % 10**9 // unit, 4, size) + extra + b"data"
        for t, size in packets
    ]
    return struct.pack(f"{order}IHH4I", magic, 2, 4, 0, 0, 65535, 1) + b"".join(records)


def block(order, kind, layout, *fields):
    body = struct.pack(order + layout, *fields)
    length = struct.pack(f"{order}I", len(body) + 12)
    return struct.pack(f"{order}I", kind) + length + body + length


def section(order):
    return block(order, 0x0A0D0D0A, "IHHq", 0x1A2B3C4D, 1, 0, -1)


def interface(order, resolution=6, offset=0):
    return block(order, 1, "HHI HHB3x HHq", 1, 0, 0, 9, 1, resolution, 14, 8, offset)


def packet(order, number, ticks, size):
    return block(order, 6, "5I4s", number, ticks >> 32, ticks % 2**32, 4, size, b"data")


#: Two sections of either byte order, with every kind of clock and packet.
MIXED = b"".join(
    [
        section("<"),
        interface("<", 9),
        interface("<", 0x80 | 10, 100),
        packet("<", 0, 5_000_000_001, 60),
        packet("<", 1, 1536, 70),
        block("<", 0xBAD, "8x"),
        block("<", 3, "I4x", 80),
        section(">"),
        interface(">", 3, -1),
        packet(">", 0, 3500, 90),
        block(">", 2, "HH4I", 0, 0, 0, 8000, 0, 100),
    ]
)
MIXED_PACKETS = [
    (2_500_000_000, 90),
    (5_000_000_001, 60),
    (7_000_000_000, 100),
    (101_500_000_000, 70),
]

if __name__ == "__main__":
    for name, content in {
        "ng": MIXED,
        "pcap": pcap(MIXED_PACKETS, ">"),
        "text": b'# a\n1,5;"2 ""3"\r\n2024-01-31 12:00 4\n',
    }.items():
        (Path(sys.argv[1]) / name).write_bytes(content)
