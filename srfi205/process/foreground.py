"""Waiting for a child that shares our terminal, as a shell does."""

from __future__ import annotations

import os
import signal
import termios
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress

from interpreter.system import exits, signals, waiting
from interpreter.system.waiting import Deadline
from srfi205.process import children, loans, stops
from srfi205.process.children import FROM_KEYBOARD, Child, Pause
from srfi205.terminal import guard
from srfi205.terminal.platform import get_state
from srfi205.terminal.state import LOCAL

_SECOND_LOOK = 0.05
_SIGSET_SIZE = 128

_typed: list[int] = []
"""The signals that the user has typed while a child was running."""


def run(start: Callable[[], Child], streams: list[int], pause: Pause) -> int:
    """Runs a program: Ctrl-C and Ctrl-\\\\ are its own, unless it dies of them."""
    with ExitStack() as cleanup:
        guard.install()
        cleanup.callback(guard.uninstall)
        exits.duties[cleanup.close] = exits.CHILDREN
        cleanup.callback(exits.duties.pop, cleanup.close)
        lent = cleanup.enter_context(loans.lending(streams))
        child = start()
        cleanup.callback(_finish, child, lent)
        earlier = len(_typed)
        _attend(child.pid, lambda: child.poll() is not None, pause, FROM_KEYBOARD)
    assert child.status is not None
    if -child.status in _typed[earlier:]:
        signal.raise_signal(-child.status)
    return child.status


def _finish(child: Child, lent: list[loans.Loan]) -> None:
    child.stop()
    # What a child such as stty has changed outside any mode is meant to last.
    if child.status is None or child.status < 0:
        loans.repair(lent)


def reap(pid: int, pause: Pause) -> tuple[int, int]:
    """As a waitpid that blocks, for a forked child. Signals keep their meaning, as in C."""
    found = 0, 0

    def has_ended() -> bool:
        nonlocal found
        found = children.reap(pid)
        return bool(found[0])

    with loans.lending([0, 1, 2], has_started=True) as lent:
        _attend(pid, has_ended, pause, [])
        if os.WIFSIGNALED(found[1]):
            loans.repair(lent)
    return found


def _attend(
    pid: int, has_ended: Callable[[], bool], pause: Pause, keys: list[signal.Signals]
) -> None:
    """Until the child ends, follows its stops and takes the signals that are typed for it."""
    seen_stopped = 0
    with _holding([signal.SIGCHLD, *keys]) as announcers:
        while True:
            _take_held()
            if has_ended():
                return _take_held()
            notices = children.notices(pid)
            is_unsure = loans.watch() or not announcers
            seen_stopped = seen_stopped + 1 if pid > 0 and stops.stopped_by(pid) else 0
            if seen_stopped == 2:  # Not at once: a stop of the whole job may reach the child first.
                stops.follow(pid)
            seconds = _SECOND_LOOK if is_unsure or seen_stopped == 1 else None
            pause([*notices, *announcers], Deadline(seconds if notices else children.LOOK_EVERY))


@contextmanager
def _holding(numbers: list[int]) -> Iterator[list[int]]:
    """Blocks signals. On Linux it gives a descriptor that is readable while one is pending."""
    import ctypes

    libc, mask = ctypes.CDLL(None), ctypes.create_string_buffer(_SIGSET_SIZE)
    with ExitStack() as cleanup:
        signals.hold(numbers)
        cleanup.callback(signals.release, numbers)
        for number in numbers if hasattr(libc, "signalfd") else ():
            libc.sigaddset(mask, number)
        fd = libc.signalfd(-1, mask, os.O_CLOEXEC) if any(mask.raw) else -1
        if fd >= 0:
            cleanup.callback(waiting.close, fd)
        yield [fd] if fd >= 0 else []


def _take_held() -> None:
    """A signal that a process sent is meant for us, and acts."""
    for number in signal.sigpending() & {*signals.held}:
        if number in FROM_KEYBOARD and _take_typed(number):
            _typed.append(number)
            continue
        try:
            if number in FROM_KEYBOARD:
                signal.raise_signal(number)
            signal.pthread_sigmask(signal.SIG_UNBLOCK, [number])
        finally:
            signal.pthread_sigmask(signal.SIG_BLOCK, [number])


def _take_typed(number: int) -> bool:
    """Takes a pending signal, and says whether it came from the keyboard."""
    if hasattr(signal, "sigwaitinfo"):
        return not signal.sigwaitinfo([number]).si_pid
    # macOS does not name the sender, so the keyboard counts as that whenever it can be.
    signal.sigwait([number])
    with suppress(OSError), loans.controlling_terminal() as fd:
        if os.tcgetpgrp(fd) == os.getpgrp():
            return bool(get_state(fd).flags[LOCAL] & termios.ISIG)
    return False
