"""Changes to terminals that must be undone: modes, and such things as a hidden cursor.

A scope is listed before it changes anything, and stays listed until it has been undone. So
whenever a signal or an exception strikes, `leave_all` puts everything back.
"""

from __future__ import annotations

import errno
import os
import sys
import termios

from interpreter.system import VANISHED, exits, waiting
from srfi205.terminal import device, settings
from srfi205.terminal.errors import TerminalError
from srfi205.terminal.platform import device_of, get_state, set_state
from srfi205.terminal.state import OUTPUT, State

_BLANK_ALTERNATE, _KEEPING_ALTERNATE = b"\x1b[?1049h", b"\x1b[?1047h"
_ADDS_RETURNS = termios.OPOST | termios.ONLCR
_PIECE = 256
"""A terminal that has room takes so many bytes at once."""


class Scope:
    lingers = False
    """No form of the program will leave it: it lasts until `stop_lingering`."""

    def __init__(self, fd: int) -> None:
        self.device = device_of(fd)
        self.fd = os.dup(fd)  # The program may close its own before the scope ends.
        self.owner = waiting.task
        self.is_released = False
        """Undone for the time being, because the terminal belongs to another job."""
        self.is_ending = False
        """Being undone for good, so that a SIGCONT at that moment must not apply it again."""
        self.is_lent = False
        """A child has the terminal, so a SIGCONT must not apply this over the child's settings."""

    def apply(self) -> None:
        raise NotImplementedError

    def undo(self) -> None:
        raise NotImplementedError

    def is_another_tasks(self) -> bool:
        """Whether its task runs beside the current one, rather than waiting for that to end."""
        task = waiting.task
        while task and task is not self.owner:
            task = task.starter
        return not (task or self.owner is None or self.owner.is_finished)

    def takes_over(self, earlier: Scope) -> bool:
        """Another task is leaving an earlier scope. Says whether this one will undo that."""
        return False


class ModeScope(Scope):
    outside: State
    inside: State
    timer: bytes = b""
    """MIN and TIME, if a read must end after TIME even when no byte comes."""

    def apply(self) -> None:
        set_state(self.fd, self.inside)

    def undo(self) -> None:
        set_state(self.fd, self.outside)

    def takes_over(self, earlier: Scope) -> bool:
        if isinstance(earlier, ModeScope):
            self.outside = earlier.outside
        return isinstance(earlier, ModeScope)


class ScreenScope(Scope):
    """A pair of escape sequences. Inside another of its kind it has nothing to do."""

    on: bytes
    messages: bytearray | None = None
    """What was written to the standard error, if that has to wait until this is undone."""

    def __init__(self, fd: int, on: bytes, off: bytes) -> None:
        super().__init__(fd)
        is_nested = any(other.on == on for other in screens_on(self.device))
        self.on, self.off = (b"", b"") if is_nested else (on, off)
        self._wanted = on

    def takes_over(self, earlier: Scope) -> bool:
        if isinstance(earlier, ScreenScope) and earlier.on == self._wanted:
            self.on, self.off, self.messages = earlier.on, earlier.off, earlier.messages
            return True
        return False

    @property
    def is_alternate(self) -> bool:
        return self.on.startswith(_BLANK_ALTERNATE)

    def apply(self) -> None:
        send(self.fd, self.on)

    def undo(self) -> None:
        send(self.fd, self.off)
        if messages := bytes(self.messages or b""):
            self.messages = bytearray()
            adds_returns = get_state(self.fd).flags[OUTPUT] & _ADDS_RETURNS == _ADDS_RETURNS
            send(self.fd, messages if adds_returns else messages.replace(b"\n", b"\r\n"))

    def renew(self) -> None:
        """Turns it on again in case a child turned it off, and keeps what the child printed."""
        send(self.fd, _KEEPING_ALTERNATE if self.is_alternate else self.on)


def send(fd: int, sequence: bytes) -> None:
    """A terminal whose output is stopped must not keep the other scopes from being undone."""
    sent = 0
    while sent < len(sequence) and waiting.look((), [fd], exits.PATIENCE):
        sent += os.write(fd, sequence[sent : sent + _PIECE])


active: list[Scope] = []
"""On all devices, outermost first."""

bottoms: dict[int, tuple[int, int, State]] = {}
"""For each device, the number and age of the file of its first mode call, and its state then."""

unechoed: dict[int, range] = {}
"""For each device, which of the bytes that wait to be read came while the program polled."""


def on_device(number: int) -> list[Scope]:
    return [scope for scope in active if scope.device == number]


def modes_on(number: int) -> list[ModeScope]:
    return [scope for scope in active if scope.device == number and isinstance(scope, ModeScope)]


def screens_on(number: int) -> list[ScreenScope]:
    return [scope for scope in active if scope.device == number and isinstance(scope, ScreenScope)]


def leave(scope: Scope, drain: bool = True) -> None:
    """Undoes a scope, after any later ones on its device that this task never left."""
    while scope in active:
        last = scope
        for later in _after(scope):
            last = last if later.is_another_tasks() else later
        try:
            if drain and not last.is_released:
                _drain_if_possible(last.fd)
                if last not in active:  # Another task has ended a lingering mode meanwhile.
                    continue
            last.is_ending = True
            for later in _after(last):
                if later.takes_over(last):
                    break
            else:
                if not last.is_released:
                    last.undo()
        except OSError as error:
            if error.errno not in VANISHED:
                _forget(last)
                raise
        _forget(last)


def _after(scope: Scope) -> list[Scope]:
    if active[-1] is scope:
        return []
    return [each for each in active[active.index(scope) + 1 :] if each.device == scope.device]


def _drain_if_possible(fd: int) -> None:
    try:
        device.drain(fd)
    except TerminalError as error:
        if error.errno != errno.ETIMEDOUT:
            raise


def lingering(fd: int | None = None) -> list[Scope]:
    """The modes that polling for keys has left on, on one terminal or on all."""
    found = [scope for scope in active if scope.lingers]
    return [scope for scope in found if fd is None or scope.device == device_of(fd)]


def stop_lingering(fd: int | None = None) -> None:
    """Comes before anything that depends on the terminal's mode."""
    for scope in lingering(fd) if active else ():
        # Only screen scopes can have been entered since, and those must stay.
        active[:] = [*(other for other in active if other is not scope), scope]
        try:
            if keys := unechoed.pop(scope.device, None):
                stop = min(keys.stop, device.bytes_waiting(scope.fd))
                if stop > keys.start:
                    unechoed[scope.device] = range(keys.start, stop)
        except OSError:  # It has vanished.
            pass
        leave(scope)


def withholding() -> ScreenScope | None:
    """The scope that messages on the standard error now wait for."""
    screens = (s for s in active if isinstance(s, ScreenScope) and not s.is_released)
    return next((screen for screen in screens if screen.messages is not None), None)


def note_polling(fd: int) -> None:
    """The keys that are waiting were echoed, unless they came in an earlier spell of polling."""
    earlier = unechoed.get(device_of(fd))
    first = earlier[0] if earlier else device.bytes_waiting(fd)
    unechoed[device_of(fd)] = range(first, sys.maxsize)


def note_taken(fd: int, count: int) -> None:
    if (keys := unechoed.pop(device_of(fd), None)) and keys.stop > count:
        unechoed[device_of(fd)] = range(max(0, keys.start - count), keys.stop - count)


def _forget(scope: Scope) -> None:
    active.remove(scope)
    waiting.close(scope.fd)


def leave_all() -> None:
    """For when the program is ending: it waits for nothing, and no failure stops it."""
    for scope in active:
        scope.is_ending = True
    release()
    bottoms.clear()
    while active:
        _forget(active[-1])


def release() -> None:
    """Gives the terminals back as they were, until `reclaim`."""
    for scope in active[::-1]:
        try:
            if not scope.is_released and not device.in_background(scope.fd):
                scope.undo()
        except OSError:
            pass
        scope.is_released = True


def reclaim() -> None:
    """Sets the scopes again after a stop, except on a terminal that another job has now."""
    for scope in [scope for scope in active if not scope.is_ending]:
        try:
            if device.in_background(scope.fd):
                scope.is_released = True
            elif not scope.is_lent and (scope.is_released or isinstance(scope, ModeScope)):
                scope.is_released = False
                scope.apply()
        except OSError:
            pass


def await_foreground(fd: int) -> None:
    """Drains the output. In the background, that stops us until the terminal is ours again."""
    device.drain(fd)
    if active and any(scope.is_released for scope in active):
        reclaim()


def change(fd: int, new: State, asked: settings.Request | None = None) -> None:
    """Changes a device in a way that lasts until the mode around it, if any, is left."""
    modes = modes_on(device_of(fd)) if active else []
    old = get_state(fd)
    try:
        for scope in modes[-1:]:
            scope.inside = new
        device.write_state(fd, old, new, asked)
    except TerminalError:
        for scope in modes[-1:]:
            scope.inside = old
        raise


def _disown() -> None:
    while active:
        os.close(active.pop().fd)


exits.on_exit(exits.TERMINALS, leave_all, _disown)
