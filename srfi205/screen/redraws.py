"""What makes a program draw its screen again: a resize, and a return from Ctrl-Z."""

from __future__ import annotations

import os
import signal
from functools import cache

from interpreter.data.types import TYPE_CHECKING
from interpreter.runtime import signals
from srfi205.terminal import guard

if TYPE_CHECKING:
    from collections.abc import Callable

count = 0
"""How many times the screen has been disturbed. A picture drawn at a lower count may be gone."""

on_resize: list[Callable[[], None]] = []


def watch() -> int:
    """A descriptor that is readable from a resize or a stop until `acknowledge`."""
    reading = _pipe()[0]
    # The REPL's editor takes the handler away at each prompt.
    if signal.getsignal(signal.SIGWINCH) in (signal.SIG_DFL, signal.SIG_IGN):
        _handle_resizes()
    return reading


def acknowledge() -> None:
    os.read(_pipe()[0], 65536)


def disturb() -> None:
    global count
    count += 1


@cache
def _pipe() -> tuple[int, int]:
    reading, writing = os.pipe()
    os.set_blocking(writing, False)

    def note() -> None:
        disturb()
        try:
            os.write(writing, b".")
        except BlockingIOError:
            return

    guard.on_continue.append(note)
    on_resize.append(note)
    _handle_resizes()
    return reading, writing


def _handle_resizes() -> None:
    def resized(_: int) -> None:
        for hook in on_resize:
            hook()

    try:
        signals.set_handler(signal.SIGWINCH, resized)
    except ValueError:  # Only the main thread may.
        return
