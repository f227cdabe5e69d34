"""Signal handlers that are sure to run.

Scheme code often has Python's stack nearly full, and Python drops a signal whose handler does not
fit. So each signal also leaves its number in a pipe, which is read again when the stack is emptied.
"""

from __future__ import annotations

import os
import sys

from interpreter.data.descriptors import Descriptor
from interpreter.data.errors import Signalled
from interpreter.data.types import TYPE_CHECKING
from interpreter.runtime import machine
from interpreter.runtime.stack import widen

if TYPE_CHECKING:
    import signal
    from collections.abc import Callable
else:
    import _signal as signal  # The same, without the slow import of `enum`.

ENDING = signal.SIGINT, signal.SIGTERM, signal.SIGHUP

_handlers: dict[int, Callable[[int], None]] = {}
_pipe: list[int] = []
_unhandled: set[int] = set()


def set_handler(number: int, handler: Callable[[int], None]) -> None:
    _handlers[number] = handler
    signal.signal(number, _on_signal)


def _on_signal(number: int, _: object) -> None:
    limit = widen()
    try:
        _collect()
        _unhandled.discard(number)
        _handlers[number](number)
    finally:
        sys.setrecursionlimit(limit)


def _collect() -> None:
    try:
        # Within one call, so that no handler can run between the reading and the noting.
        _unhandled.update(*map(os.read, _pipe[:1], [4096]))
    except BlockingIOError:
        return


def _handle_dropped() -> None:
    _collect()
    while _unhandled:
        if (number := _unhandled.pop()) in _handlers:
            _handlers[number](number)


def listen() -> None:
    """Starts the notes in the pipe. It must be called again after a fork or an asyncio loop."""
    signal.set_wakeup_fd(-1)
    for fd in _pipe:
        os.close(fd)
    _pipe[:] = os.pipe()
    for fd in _pipe:
        os.set_blocking(fd, False)
    signal.set_wakeup_fd(_pipe[1], warn_on_full_buffer=False)
    machine.on_overflow[:] = [_handle_dropped]


class Endings:
    """Turns SIGINT, SIGTERM and SIGHUP into an exception that no Scheme handler sees."""

    def __init__(self) -> None:
        self.may_raise = False
        """Cleared by a plain assignment, at which no handler can run, to start cleaning up."""
        self.received: list[int] = []
        listen()
        for number in ENDING:
            if signal.getsignal(number) != signal.SIG_IGN:
                set_handler(number, self._receive)

    def _receive(self, number: int) -> None:
        self.received.append(number)
        Descriptor.patience = 1.0
        if self.may_raise:
            raise Signalled(number)

    def allow(self) -> None:
        self.may_raise = True
        if self.received:
            raise Signalled(self.received[0])

    def forgive_interrupts(self) -> None:
        self.received = [number for number in self.received if number != signal.SIGINT]
        Descriptor.patience = None


def die_by(number: int) -> None:
    signal.signal(number, signal.SIG_DFL)
    signal.raise_signal(number)
