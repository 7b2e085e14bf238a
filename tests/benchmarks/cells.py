"""How figures are written in the tables."""

import re


def size(n):
    return f"2^{n.bit_length() - 1}" if n & (n - 1) == 0 else f"{n:,}"


def ns(outcome):
    return f"{outcome.nanoseconds:,.{1 if outcome.nanoseconds < 100 else 0}f}"


def times(ratio):
    return f"{ratio:.{2 if ratio < 3 else 1 if ratio < 100 else 0}f}\u00d7"


def judged(ratio, floor=None, ceiling=None):
    met = ratio >= floor if floor else ratio <= ceiling
    return f"{times(ratio)} ({'≥' if floor else '≤'} {floor or ceiling}{'' if met else ', **missed**'})"


def without_targets(text):
    """The floors and ceilings are the project's own, and no concern of the manual's reader."""
    return re.sub(r" \([≥≤] [^)]*\)", "", text)


def against(ours, peer, floor=None):
    ratio = peer.nanoseconds / ours.nanoseconds
    return f"{ns(ours)}: {judged(ratio, floor) if floor else times(ratio)}"
