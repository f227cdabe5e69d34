"""What makes a program draw its screen again: a resize, and a return from Ctrl-Z."""

from __future__ import annotations

import os
import signal
from collections.abc import Callable
from contextlib import suppress
from functools import cache

from interpreter.system import exits, signals
from srfi205.terminal import guard

count = 0
"""How many times the screen has been disturbed. A picture drawn at a lower count may be gone."""

on_resize: list[Callable[[], None]] = []


def watch() -> int:
    """A descriptor that is readable from a resize or a stop until `acknowledge`."""
    return _pipe()[0]


def acknowledge() -> None:
    with suppress(BlockingIOError):
        os.read(_pipe()[0], 65536)


def disturb() -> None:
    global count
    count += 1


@cache
def _pipe() -> tuple[int, int]:
    reading, writing = os.pipe()
    for fd in (reading, writing):
        os.set_blocking(fd, False)

    guard.on_continue.append(_note)
    on_resize.append(_note)
    with suppress(ValueError):  # Only the main thread may.
        signals.set_handler(signal.SIGWINCH, _resized)
    return reading, writing


def _note() -> None:
    disturb()
    with suppress(BlockingIOError):
        os.write(_pipe()[1], b".")


def _resized(_: int) -> None:
    for hook in on_resize:
        hook()


exits.on_fork(_pipe.cache_clear)
