"""Reading a terminal that has much to say. It hands over only some 4 kB at a time."""

from __future__ import annotations

import os

from interpreter.ports.descriptors import CHUNK
from interpreter.system import waiting

FLOOD = 1024
"""After a read of so many bytes, more has probably come, and a wait would only cost time."""


def read_on(fd: int, first: bytes) -> bytes:
    """Adds what else has come. The descriptor must never block, nor be in cooked mode, where an end
    of file is given only once. Any other ending is left for the next read."""
    pieces, size = [first], len(first)
    try:
        # Other tasks get their turns between reads, so with those each read must stay small.
        while len(pieces[-1]) >= FLOOD and size < CHUNK and not waiting.task:
            pieces.append(os.read(fd, CHUNK))
            size += len(pieces[-1])
    except OSError:
        pass
    return b"".join(pieces)
