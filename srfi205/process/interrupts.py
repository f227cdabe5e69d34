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
from srfi205.process import loans
from srfi205.process.children import FROM_KEYBOARD, Child
from srfi205.terminal.platform import get_state
from srfi205.terminal.state import LOCAL

_SIGSET_SIZE = 128

_is_typed: dict[int, bool] = {}
"""For the signal that is being handled, if its sender is known."""


@contextmanager
def left_to(child: Child) -> Iterator[set[int]]:
    """Gives the set of the signals that are typed meanwhile, which do not act on us."""
    typed: set[int] = set()

    def take(number: int) -> bool:
        if typed and waiting.look(child.notices()):
            return False  # It has ended, and a task that computes keeps us from going on.
        if is_typed := _is_typed[number] if number in _is_typed else _could_be_typed():
            typed.add(number)
        return is_typed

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
        yield typed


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
            _is_typed[came.si_signo] = not came.si_pid
            signal.raise_signal(came.si_signo)
            signal.pthread_sigmask(signal.SIG_UNBLOCK, [came.si_signo])
            signal.pthread_sigmask(signal.SIG_BLOCK, [came.si_signo])
    finally:
        _is_typed.clear()
        signal.pthread_sigmask(signal.SIG_SETMASK, mask)
