"""A way for a signal's handler or another thread to end a wait."""

from __future__ import annotations

import os

from interpreter.system.waiting import finalizer


class Bell:
    """Its descriptor is readable from `wake` until `take`."""

    _ends: tuple[int, ...] = ()

    def __init__(self) -> None:
        self._ends = self.fd, self._writing_end = os.pipe()
        for fd in self._ends:
            os.set_blocking(fd, False)

    def wake(self) -> None:
        try:
            os.write(self._writing_end, b".")
        except BlockingIOError:  # It holds thousands already.
            return

    def take(self) -> None:
        try:
            os.read(self.fd, 65536)
        except BlockingIOError:
            return

    @finalizer
    def __del__(self) -> None:
        for fd in self._ends:
            os.close(fd)
