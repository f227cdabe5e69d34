"""The passwords that a program has met, which error reports and transcripts leave out."""

from __future__ import annotations

_SHORTEST_PIECE = 3
"""Shorter pieces turn up by chance, and to hide one then would give it away."""

known: set[bytes] = set()


def keep(secret: str) -> None:
    if secret:
        known.add(secret.encode(errors="replace"))


def places(data: bytes | bytearray, new: int = 0) -> list[tuple[int, int]]:
    """The start and the end of each secret in the data that ends after the index `new`."""
    found = []
    for secret in known:
        start = max(0, new - len(secret) + 1)
        while (start := data.find(secret, start)) >= 0:
            found.append((start, start + len(secret)))
            start += 1
    return found


def undecided(data: bytes | bytearray) -> int:
    """How many of the last bytes may yet turn out to be the start of a secret."""
    return max((_overlap(data, secret) for secret in known), default=0)


def _overlap(left: bytes | bytearray, right: bytes | bytearray) -> int:
    """The size of the longest end of `left` that starts `right`, and is not all of that."""
    sizes = range(1, min(len(left) + 1, len(right)))
    return max((size for size in sizes if left.endswith(right[:size])), default=0)


def masked(data: bytes | bytearray, is_sequel: bool = False) -> bytearray:
    """Data with stars for each secret, and for a piece of one that its start or end cuts off.

    A sequel follows bytes that are gone, so even a short piece at its start is suspect.
    """
    pieces = [(len(data) - undecided(data), len(data))]
    for secret in known:
        size = len(data) if data in secret else _overlap(secret, data)
        pieces.append((0, size))
    result = bytearray(data)
    for start, end in pieces:
        if end - start >= _SHORTEST_PIECE or (is_sequel and not start):
            result[start:end] = b"*" * (end - start)
    for start, end in places(data):
        result[start:end] = b"*" * (end - start)
    return result


def hide(text: str) -> str:
    """A message with stars for each secret, whether it is bare or Scheme or Python quoted it."""
    for secret in sorted(map(bytes.decode, known), key=len, reverse=True):
        written = secret.replace("\\", "\\\\").replace('"', '\\"')
        for spelling in (written, repr(secret)[1:-1], secret):
            text = text.replace(spelling, "*" * len(spelling))
    return text
