"""Lending terminals to a child, and taking them back.

The child starts with the terminal as our scopes have it, and may then do as it likes. It shares our
process group, so Ctrl-Z stops us both and `fg` wakes us both, in no fixed order.
"""

from __future__ import annotations

import os
import time
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from io import FileIO

from srfi205.screen import redraws
from srfi205.terminal import device, scopes
from srfi205.terminal.platform import device_of, get_state, is_controller, set_state
from srfi205.terminal.scopes import ModeScope, Scope, ScreenScope
from srfi205.terminal.state import State

_HEAD_START = 0.1
"""Seconds for a child to deal with a stop or a resumption itself, before we look at the result."""


class Loan(Scope):
    """It is the innermost scope on its terminal, so it is the first to be undone."""

    def __init__(self, fd: int) -> None:
        self.before = get_state(fd)
        super().__init__(fd)
        self.at_stop: State | None = None
        """The child's settings when the job was last stopped."""
        self.saw_full_screen = False
        """Whether the child has read single keys in a mode of its own, as an editor does."""

    @property
    def modes(self) -> list[ModeScope]:
        """Other tasks may enter and leave scopes while the child runs."""
        return scopes.modes_on(self.device)

    @property
    def screens(self) -> list[ScreenScope]:
        return scopes.screens_on(self.device)

    def takes_over(self, earlier: Scope) -> bool:
        if isinstance(earlier, ModeScope):
            self.before = earlier.outside
        return False

    def watch(self) -> None:
        state = get_state(self.fd)
        if state != self.before and not state.is_canonical:
            self.saw_full_screen = True

    def undo(self) -> None:
        """Gives the shell its terminal when the job stops, and notes what the child had."""
        if not self.is_ending:
            time.sleep(_HEAD_START)
            self.watch()
            self.at_stop = get_state(self.fd)
            _set(self.fd, self._for_shell())

    def apply(self) -> None:
        """After `fg`, a child that has not set its own modes again gets back those that it had."""
        time.sleep(_HEAD_START)
        if self.at_stop and get_state(self.fd).flags == self._for_shell().flags:
            _set(self.fd, self.at_stop)
        self.at_stop = None
        for mode in self.modes:
            mode.is_released = False
        for screen in self.screens:
            # An editor has drawn its screen again by now, and ours would wipe it.
            if screen.is_released and not self.saw_full_screen:
                screen.is_released = False
                screen.apply()

    def take_back(self) -> None:
        """Puts our scopes in force again."""
        in_background = device.in_background(self.fd)
        if self.modes and not in_background:
            _set(self.fd, self.modes[-1].inside)
        for screen in () if in_background else self.screens:
            if screen.is_released or self.saw_full_screen:
                screen.is_released = False
                screen.apply()
            else:
                screen.renew()
        for scope in (*self.modes, *self.screens):
            scope.is_released = in_background

    def _for_shell(self) -> State:
        return self.modes[0].outside if self.modes else self.before


def _set(fd: int, state: State) -> None:
    if get_state(fd) != state:
        set_state(fd, state)


@contextmanager
def lending(streams: Sequence[int], has_started: bool = False) -> Iterator[list[Loan]]:
    """Lends the terminals among the streams, and the controlling one, which any child can open.

    Once a child has started, only a mode of ours can tell what a terminal was like before it.
    """
    scopes.stop_lingering()
    loans: list[Loan] = []

    def lend(fd: int) -> None:
        if _can_lend(fd, has_started):
            loans.append(loan := Loan(fd))
            cleanup.callback(_end, loan)
            scopes.active.append(loan)
            if has_started and loan.modes:
                loan.before = loan.modes[-1].inside
            for scope in (*loan.modes, *loan.screens):
                scope.is_lent = True

    with ExitStack() as cleanup:
        for fd in streams:
            with suppress(OSError):  # The terminal has vanished.
                lend(fd)
        with suppress(OSError), controlling_terminal() as fd:
            lend(fd)
        yield loans


def _can_lend(fd: int, has_started: bool) -> bool:
    if not os.isatty(fd) or is_controller(fd):
        return False
    present = scopes.on_device(device_of(fd))
    if any(isinstance(scope, Loan) for scope in present):
        return False
    # In the background, too, the settings that we can see are somebody else's.
    return bool(present) or not (has_started or device.in_background(fd))


def _end(loan: Loan) -> None:
    loan.is_ending = True
    try:
        if loan in scopes.active:
            with suppress(OSError):
                loan.take_back()
            if loan.saw_full_screen:
                redraws.disturb()
    finally:
        for scope in (*loan.modes, *loan.screens):
            scope.is_lent = False
        scopes.leave(loan, drain=False)


def watch() -> bool:
    """Takes a look at what the child does inside our screen scopes. Says if another is needed."""
    unsure = [s for s in scopes.active if isinstance(s, Loan) and s.screens and not s.is_released]
    for loan in unsure:
        with suppress(OSError):
            loan.watch()
    return not all(loan.saw_full_screen for loan in unsure)


def repair(loans: list[Loan]) -> None:
    """Clears up after a child that was killed, as a shell does."""
    for loan in loans:
        with suppress(OSError):
            if device.in_background(loan.fd):
                _succeed_dead_job(loan.fd)
            if not loan.modes and not device.in_background(loan.fd):
                _set(loan.fd, loan.before)


def _succeed_dead_job(fd: int) -> None:
    """A shell takes the foreground for itself, and cannot give it back if it is killed."""
    try:
        os.killpg(os.tcgetpgrp(fd), 0)
    except ProcessLookupError:
        device.set_foreground(fd, os.getpgrp())


@contextmanager
def controlling_terminal() -> Iterator[int]:
    """Raises OSError if there is none."""
    with FileIO(os.open(os.ctermid(), os.O_RDWR | os.O_NONBLOCK)) as terminal:
        yield terminal.fileno()
