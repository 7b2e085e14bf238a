"""Packets as the bytes of a CSV file, an ns-3 trace or a pcap capture."""

from __future__ import annotations

import struct
from collections.abc import Callable, Iterator

import numpy as np

from .._types import Integers
from .._warnings import DataWarning, warn

_PIECE = 2**13
_SECOND = 10**9
# Ethernet, IPv4 and UDP headers, and the largest frame within an MTU of 1500.
_HEADERS, _LARGEST_FRAME = 42, 1514
_LEAST_NS3_PAYLOAD = 12  # its sequence number and time
# Addresses reserved for documentation (RFC 7042 and RFC 5737), and the port of "discard".
_ETHERNET = bytes.fromhex("00005e005302 00005e005301 0800")
_ADDRESSES = bytes([192, 0, 2, 1, 198, 51, 100, 1])
_PORTS = (49152, 9)


def _pieces(count: int) -> Iterator[slice]:
    return (slice(first, first + _PIECE) for first in range(0, count, _PIECE))


def csv(times: Integers, sizes: Integers) -> Iterator[bytes]:
    yield b"time,size\n"
    for piece in _pieces(times.size):
        rows = zip(times[piece].tolist(), sizes[piece].tolist(), strict=True)
        yield "".join(
            f"{'-' * (t < 0)}{abs(t) // _SECOND}.{abs(t) % _SECOND:09},{size}\n" for t, size in rows
        ).encode()


def ns3(times: Integers, sizes: Integers) -> Iterator[bytes]:
    """For UdpTraceClient: a row a packet, with its index from 1 and its time in milliseconds."""
    if not times.size:
        raise ValueError("there are no packets, and ns-3 cannot replay an empty trace")
    milliseconds = times // 10**6
    if not 0 <= milliseconds[0] < 86_400_000:  # a date, which the client's 32 bits cannot hold
        milliseconds -= milliseconds[0]
    if milliseconds[-1] >= 2**32:
        raise ValueError("an ns-3 trace cannot last longer than 49 days")
    # A row gives the UDP payload, to which ns-3 adds the headers that a size on the wire includes.
    payloads = np.maximum(sizes - _HEADERS, _LEAST_NS3_PAYLOAD)
    if unfit := np.count_nonzero((payloads + _HEADERS != sizes) | (sizes > _LARGEST_FRAME)):
        warn(
            f"{unfit} of {sizes.size} packets cannot keep their size in ns-3: it pads frames to "
            f"{_HEADERS + _LEAST_NS3_PAYLOAD} bytes, and fragments those "
            f"above {_LARGEST_FRAME} unless the MTU is raised",
            DataWarning,
        )
    if awkward := np.count_nonzero(payloads % 1024 < _LEAST_NS3_PAYLOAD):
        warn(
            f"ns-3 adds up to 12 bytes to {awkward} of {sizes.size} packets at its default MaxPacketSize "
            "of 1024: set it above the largest size",
            DataWarning,
        )
    # The client sends rows at time 0 a second time when it reaches the end.
    milliseconds = np.maximum(milliseconds, 1)
    for piece in _pieces(times.size):
        rows = enumerate(
            zip(milliseconds[piece].tolist(), payloads[piece].tolist(), strict=True),
            piece.start + 1,
        )
        yield "".join(f"{index} I {time} {size}\n" for index, (time, size) in rows).encode()


def pcap(times: Integers, sizes: Integers) -> Iterator[bytes]:
    """Whole Ethernet/IPv4/UDP frames with a payload of zeros, and times in nanoseconds."""
    if times.size and not (times[0] >= 0 and times[-1] < 2**32 * _SECOND):
        raise ValueError("times in a pcap file must be from 0 to 2**32 seconds")
    frames = np.clip(sizes, _HEADERS, _LARGEST_FRAME)
    if changed := np.count_nonzero(frames != sizes):
        warn(
            f"{changed} of {sizes.size} packets were resized "
            f"to fit an Ethernet frame of {_HEADERS} to {_LARGEST_FRAME} bytes",
            DataWarning,
        )
    yield struct.pack("<IHHiIII", 0xA1B23C4D, 2, 4, 0, 0, 65535, 1)
    rest_of_record = {
        size: struct.pack("<II", size, size) + _frame(size) for size in np.unique(frames).tolist()
    }
    stamp = struct.Struct("<II").pack
    for piece in _pieces(times.size):
        rows = zip(times[piece].tolist(), frames[piece].tolist(), strict=True)
        yield b"".join(
            [
                part
                for t, size in rows
                for part in (stamp(*divmod(t, _SECOND)), rest_of_record[size])
            ]
        )


def _frame(size: int) -> bytes:
    ip_length = size - len(_ETHERNET)
    udp_length = ip_length - 20
    ip_start = struct.pack(">BBHHHBB", 0x45, 0, ip_length, 0, 0x4000, 64, 17)
    udp_start = struct.pack(">HHH", *_PORTS, udp_length)
    pseudo_header = _ADDRESSES + struct.pack(">HH", 17, udp_length)
    ip = ip_start + _checksum(ip_start + _ADDRESSES) + _ADDRESSES
    return (_ETHERNET + ip + udp_start + _checksum(pseudo_header + udp_start)).ljust(size, b"\0")


def _checksum(data: bytes) -> bytes:
    """The ones' complement sum of 16-bit words is the whole number modulo 0xFFFF. Never 0."""
    return (0xFFFF - int.from_bytes(data, "big") % 0xFFFF).to_bytes(2, "big")


WRITERS: dict[str, Callable[[Integers, Integers], Iterator[bytes]]] = {
    "csv": csv,
    "ns3": ns3,
    "pcap": pcap,
}
