"""Waiting for a child, by asking again and again.

No call waits for a child, a terminal, a signal and a time limit at once on every system, and
SIGCHLD belongs to the whole process, which may be another program that embeds us.
"""

from __future__ import annotations

import os
import signal
import termios
import time
from collections.abc import Callable, Iterable
from contextlib import ExitStack, suppress

from srfi205.process import children, loans, stops
from srfi205.terminal import guard
from srfi205.terminal.deadline import Deadline
from srfi205.terminal.errors import system_call
from srfi205.terminal.platform import get_state
from srfi205.terminal.state import LOCAL

_SHORTEST_PAUSE, _LONGEST_PAUSE = 0.0002, 0.05
_PAUSE_SHARE = 1 / 16  # Of the time so far, so that a quick child is not waited for much longer.


def until(
    has_ended: Callable[[], object], pause: Callable[[float], None], seconds: float | None = None
) -> bool:
    """Whether the child ended in time. `pause` spends at most so many seconds between two looks."""
    deadline, start = Deadline(seconds), time.monotonic()
    while not has_ended():
        length = min(_SHORTEST_PAUSE + (time.monotonic() - start) * _PAUSE_SHARE, _LONGEST_PAUSE)
        left = deadline.left()
        pause(length if left is None else min(length, left))
        if left == 0:
            return bool(has_ended())
    return True


def run_in_foreground(
    start: Callable[[], children.Process],
    streams: list[int],
    set_handler: guard.Installer,
    disturb: Callable[[], None],
) -> int:
    """Runs a program as a shell would: Ctrl-C and Ctrl-\\\\ are its own, unless it dies of them."""
    typed: set[int] = set()

    def pause(seconds: float) -> None:
        time.sleep(seconds)
        loans.watch()
        follower.look()
        typed.update(_take_keys())

    with ExitStack() as cleanup:
        if guard.install(set_handler):
            cleanup.callback(guard.uninstall)
        guard.on_death.append(cleanup.close)
        cleanup.callback(guard.on_death.remove, cleanup.close)
        lent = cleanup.enter_context(loans.lending(streams, disturb))
        process = start()
        cleanup.callback(_finish, process, lent)
        follower = stops.Follower(process.pid)
        mask = signal.pthread_sigmask(signal.SIG_BLOCK, children.FROM_KEYBOARD)
        try:
            until(lambda: process.poll() is not None, pause)
            typed.update(_take_keys())
        finally:
            signal.pthread_sigmask(signal.SIG_SETMASK, mask)
    if -(status := process.wait()) in typed:
        signal.raise_signal(-status)
    return status


def _finish(process: children.Process, lent: list[loans.Loan]) -> None:
    children.stop(process)
    # What a child such as stty has changed outside any mode is meant to last.
    if process.returncode is None or process.returncode < 0:
        loans.repair(lent)


def reap(pid: int, pause: Callable[[float], None], disturb: Callable[[], None]) -> tuple[int, int]:
    """As a waitpid that blocks, for a forked child. Signals keep their meaning, as in C."""
    found = 0, 0
    follower = stops.Follower(pid)

    def has_ended() -> bool:
        nonlocal found
        loans.watch()
        if pid > 0:
            follower.look()
        found = system_call("waitpid", os.waitpid, pid, os.WNOHANG)
        return bool(found[0])

    with loans.lending([0, 1, 2], disturb, has_started=True) as lent:
        until(has_ended, pause)
        if os.WIFSIGNALED(found[1]):
            loans.repair(lent)
    return found


def _take_keys() -> Iterable[int]:
    """The blocked signals that were typed. One that a process sent is meant for us, and acts."""
    for number in signal.sigpending() & children.FROM_KEYBOARD:
        if not _take_typed(number):
            signal.pthread_sigmask(signal.SIG_UNBLOCK, [number])
            signal.raise_signal(number)
            signal.pthread_sigmask(signal.SIG_BLOCK, [number])
        yield number


def _take_typed(number: int) -> bool:
    """Takes a pending signal, and says whether it came from the keyboard."""
    if hasattr(signal, "sigwaitinfo"):
        return not signal.sigwaitinfo([number]).si_pid
    # macOS does not name the sender, so the keyboard counts as that whenever it can be.
    signal.sigwait([number])
    with suppress(OSError), loans.controlling_terminal() as fd:
        if fd is not None and os.tcgetpgrp(fd) == os.getpgrp():
            return bool(get_state(fd).flags[LOCAL] & termios.ISIG)
    return False
