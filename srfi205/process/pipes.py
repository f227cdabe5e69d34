"""Pipes between a child and bytes that we hold."""

from __future__ import annotations

import os
from collections.abc import Callable, Sequence
from contextlib import ExitStack, suppress
from functools import partial

from interpreter.system import signals, waiting
from interpreter.system.waiting import Deadline

_CHUNK = 65536
_MOST_IN_A_PIPE = 1 << 20


class Pipes:
    """Each method that makes one returns the child's end. `cleanup` closes them all."""

    def __init__(self, cleanup: ExitStack) -> None:
        self._childs_ends = cleanup.enter_context(ExitStack())
        self._feeding: dict[int, bytearray] = {}
        self._draining: dict[int, Callable[[bytes], None]] = {}
        cleanup.callback(self._finish)

    def from_bytes(self, data: bytearray) -> int:
        theirs, ours = os.pipe()
        self._feeding[ours] = data
        return self._pair(ours, theirs)

    def to(self, receiver: Callable[[bytes], None]) -> int:
        ours, theirs = os.pipe()
        self._draining[ours] = receiver
        return self._pair(ours, theirs)

    def _pair(self, ours: int, theirs: int) -> int:
        os.set_blocking(ours, False)
        self._childs_ends.callback(os.close, theirs)
        return theirs

    def pause(self, readable: Sequence[int], deadline: Deadline) -> None:
        """Waits, and passes on what can be."""
        for fd in waiting.wait([*readable, *self._draining], [*self._feeding], deadline):
            with suppress(BlockingIOError):
                if fd in self._draining:
                    self._draining[fd](os.read(fd, _CHUNK))
                elif (data := self._feeding.get(fd)) is not None:
                    del data[: os.write(fd, data)]
                    if not data:
                        del self._feeding[fd]
                        waiting.close(fd)

    def _finish(self) -> None:
        self._childs_ends.close()
        for fd in self._feeding:
            waiting.close(fd)
        for fd, receiver in self._draining.items():
            try:
                receiver(os.read(fd, _MOST_IN_A_PIPE))
                is_held = bool(os.read(fd, 1))
            except BlockingIOError:
                is_held = True
            if is_held:
                signals.start_thread(partial(_discard_rest, os.dup(fd)))
            waiting.close(fd)


def _discard_rest(fd: int) -> None:
    """A job that the child left in the background must not die of writing to its output."""
    os.set_blocking(fd, True)
    while os.read(fd, _CHUNK):
        pass
    os.close(fd)
