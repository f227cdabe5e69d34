"""What makes a program draw its screen again: a resize, and a return from Ctrl-Z."""

from __future__ import annotations

import signal
from collections.abc import Callable
from contextlib import suppress
from functools import cache

from interpreter.system import exits, signals
from interpreter.system.bells import Bell
from srfi205.terminal import guard

count = 0
"""How many times the screen has been disturbed. A picture drawn at a lower count may be gone."""

on_resize: list[Callable[[], object]] = []


def watch() -> int:
    """A descriptor that is readable from a resize or a stop until `acknowledge`."""
    return _bell().fd


def acknowledge() -> None:
    _bell().take()


def disturb() -> None:
    global count
    count += 1


@cache
def _bell() -> Bell:
    bell = Bell()
    guard.on_continue.append(_note)
    on_resize.append(_note)
    with suppress(ValueError):  # Only the main thread may.
        signals.set_handler(signal.SIGWINCH, _resized)
    return bell


def _note() -> None:
    disturb()
    _bell().wake()


def _resized(_: int) -> None:
    for hook in on_resize:
        hook()


exits.on_fork(_bell.cache_clear)
