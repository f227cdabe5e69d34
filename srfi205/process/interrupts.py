"""Ctrl-C and Ctrl-\\ belong to a child on our terminal, but the same signals from `kill` are ours.

Linux names a signal's sender only to a thread that has it blocked. Other tasks must not run so,
since they would be deaf, and their children too. So with tasks it is blocked only while all of them
wait. At any other moment, or if another thread gets the signal, the sender has to be guessed.
"""

from __future__ import annotations

import ctypes
import os
import signal
import termios
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from functools import partial

from interpreter.system import signals, waiting
from srfi205.process import census, loans
from srfi205.process.children import FROM_KEYBOARD, Child
from srfi205.terminal.platform import get_state
from srfi205.terminal.state import LOCAL

_SIGSET_SIZE = 128

_TOO_YOUNG = 0.1
"""Seconds within which nobody can have meant a key for a child, unless that has asked for it."""

_is_typed: dict[int, bool] = {}
"""For the signal that is being handled, if its sender is known."""


@contextmanager
def left_to(child: Child) -> Iterator[None]:
    """What is typed meanwhile acts on us only afterwards, and only if the child has died of it."""
    typed: set[int] = set()
    youth = waiting.Deadline(_TOO_YOUNG)

    def take(number: int) -> bool:
        if _is_typed.get(number) and youth.has_passed():
            is_childs = True
        elif child.status is not None or (typed and waiting.look(child.notices())):
            is_childs = False  # It has ended. A task that computes may be keeping us from going on.
        else:
            # If the child would die of the signal, the script ends whoever has sent it.
            was_typed = _is_typed[number] if number in _is_typed else _could_be_typed()
            is_childs = was_typed and census.withstands(child.pid, number)
        if is_childs:
            typed.add(number)
        return is_childs

    with ExitStack() as cleanup:
        for number in FROM_KEYBOARD:
            cleanup.callback(signals.unclaim, number, take)
        claims = [signals.claim(number, take) for number in FROM_KEYBOARD]
        if any(claims) and (announcer := _announcer()) >= 0:
            cleanup.callback(waiting.close, announcer)
            sleeper = partial(_sleep, announcer)
            waiting.sleepers.append(sleeper)
            cleanup.callback(waiting.sleepers.remove, sleeper)
            if not waiting.task:
                cleanup.enter_context(_noting_senders())
        yield
    if child.status and -child.status in typed:
        _deliver(-child.status, is_typed=False)


def _deliver(number: int, is_typed: bool) -> None:
    try:
        _is_typed[number] = is_typed
        signal.raise_signal(number)
        signal.pthread_sigmask(signal.SIG_UNBLOCK, [number])
    finally:
        _is_typed.pop(number, None)


def _could_be_typed() -> bool:
    with suppress(OSError), loans.controlling_terminal() as fd:
        if os.tcgetpgrp(fd) == os.getpgrp():
            return bool(get_state(fd).flags[LOCAL] & termios.ISIG)
    return False


def _announcer() -> int:
    """A descriptor that is readable while one of the signals is pending, or else -1."""
    libc, mask = ctypes.CDLL(None), ctypes.create_string_buffer(_SIGSET_SIZE)
    if not (hasattr(libc, "signalfd") and hasattr(signal, "sigtimedwait")):
        return -1
    for number in FROM_KEYBOARD:
        libc.sigaddset(mask, number)
    return int(libc.signalfd(-1, mask, os.O_CLOEXEC))


def _sleep(
    announcer: int, readable: Sequence[int], writable: Sequence[int], seconds: float
) -> list[int]:
    with _noting_senders():
        ready = waiting.look([*readable, announcer], writable, seconds)
    return [fd for fd in ready if fd != announcer]


@contextmanager
def _noting_senders() -> Iterator[None]:
    """Blocks the signals, and afterwards handles those that came."""
    mask = signal.pthread_sigmask(signal.SIG_BLOCK, [])
    try:
        signal.pthread_sigmask(signal.SIG_BLOCK, FROM_KEYBOARD)
        yield
        while came := signal.sigtimedwait(FROM_KEYBOARD, 0):
            _deliver(came.si_signo, is_typed=not came.si_pid)
            signal.pthread_sigmask(signal.SIG_BLOCK, [came.si_signo])
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, mask)
