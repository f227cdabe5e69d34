"""A time limit on a long call in C, such as the search for a regular expression."""

from __future__ import annotations

import signal
from collections.abc import Callable
from time import monotonic
from typing import TypeVar

from interpreter.system import signals
from interpreter.system.waiting import FOR_EVER

T = TypeVar("T")

_SHORTEST = 0.01


def limited(end: float, call: Callable[[], T]) -> T:
    """Raises TimeoutError if the call is still computing when the monotonic clock shows `end`.

    It uses the timer of processor time, which few programs want, and only if that is free.
    """
    is_running = True

    def ring(*_: object) -> None:
        if is_running and monotonic() >= end:
            raise TimeoutError

    if end == FOR_EVER or signal.getitimer(signal.ITIMER_VIRTUAL)[0]:
        return call()
    try:
        usual = signal.signal(signal.SIGVTALRM, ring)
    except ValueError:  # Only the main thread may.
        return call()
    try:
        signal.setitimer(signal.ITIMER_VIRTUAL, _SHORTEST, _SHORTEST)
        return call()
    finally:
        is_running = False
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        signals.forget(signal.SIGVTALRM)
        signal.signal(signal.SIGVTALRM, usual)
