"""Waiting for a child that shares our terminal, as a shell does."""

from __future__ import annotations

import os
import signal
from collections.abc import Callable
from contextlib import ExitStack

from interpreter.system import exits, signals
from interpreter.system.bells import Bell
from interpreter.system.waiting import Deadline
from srfi205.process import children, interrupts, loans, stops
from srfi205.process.children import Child, Pause
from srfi205.terminal import guard

_SECOND_LOOK = 0.05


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
        with interrupts.left_to(child):
            _attend(child.pid, lambda: child.poll() is not None, pause)
    assert child.status is not None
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
        _attend(pid, has_ended, pause)
        if os.WIFSIGNALED(found[1]):
            loans.repair(lent)
    return found


def _attend(pid: int, has_ended: Callable[[], bool], pause: Pause) -> None:
    """Until the child ends, follows its stops."""
    seen_stopped, bell = 0, Bell()

    def ring(_: int) -> bool:
        bell.wake()
        return False

    try:
        is_told = signals.claim(signal.SIGCHLD, ring)
        while not has_ended():
            notices = children.notices(pid)
            is_unsure = loans.watch()
            seen_stopped = seen_stopped + 1 if pid > 0 and stops.stopped_by(pid) else 0
            if seen_stopped == 2:  # Not at once: a stop of the whole job may reach the child first.
                stops.follow(pid)
            seconds = _SECOND_LOOK if is_unsure or seen_stopped == 1 else None
            seconds = seconds if notices or is_told else children.LOOK_EVERY
            pause([*notices, bell.fd], Deadline(seconds))
            bell.take()
    finally:
        signals.unclaim(signal.SIGCHLD, ring)
