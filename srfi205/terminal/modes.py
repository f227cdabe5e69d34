"""The four modes of SRFI 205, and the stack of states beneath them."""

from __future__ import annotations

import errno
import os
import sys
import termios
from _collections_abc import Sequence

from srfi205.terminal import device, scopes, settings
from srfi205.terminal.errors import TerminalError
from srfi205.terminal.platform import device_of, get_state, with_speeds
from srfi205.terminal.scopes import ModeScope
from srfi205.terminal.state import State

_ECHO = ["echo", "echoe", "echok"]
_PROCESSING = ["icanon", "iexten", "isig", "brkint", "icrnl", "inpck", "ixon", "opost"]


def _off(names: list[str]) -> list[str]:
    return [f"no-{name}" for name in names]


class Mode:
    def __init__(self, arguments: Sequence[object], from_bottom: bool = False) -> None:
        self.request = settings.parse_in_turn(arguments)
        self.required = self.request
        """The settings without which the mode cannot be entered."""
        self.from_bottom = from_bottom
        """Whether it starts from the state before any mode, rather than the current one."""
        self.timer = b""
        self._latest: tuple[State | None, State | None] = None, None

    def applied_to(self, state: State) -> State:
        """A program tends to enter a mode from the same state each time."""
        known, result = self._latest
        if result is None or known is not state:
            self._latest = state, (result := settings.changed(state, self.request))
        return result


# Outside Linux, IEXTEN gives Ctrl-V, Ctrl-O and Ctrl-Y a meaning even when lines are not edited.
_EDITING = ["icanon"] if sys.platform == "linux" else ["icanon", "iexten"]

RARE = Mode([*_off([*_ECHO, *_EDITING]), "isig", "cs8", ("min", 1), ("time", 0)])
NO_ECHO = Mode([*_off(_ECHO), "cs8"])
# The SRFI also lists ISTRIP, which mangles UTF-8, and PARENB, which changes a line's framing.
COOKED = Mode([*_ECHO, *_PROCESSING, "cs8"], from_bottom=True)

_raw_modes: dict[tuple[int, int], Mode] = {}


def raw(minimum: int, time: int) -> Mode:
    if type(minimum) is not int or type(time) is not int or (minimum, time) not in _raw_modes:
        flags = _off([*_ECHO, *_PROCESSING, "istrip", "parenb"])
        mode = _raw_modes[minimum, time] = Mode([*flags, "cs8", ("min", minimum), ("time", time)])
        mode.timer = bytes([minimum, time]) if time else b""
    return _raw_modes[minimum, time]


def enter(fd: int, mode: Mode) -> ModeScope:
    """`scopes.leave` ends the mode."""
    scopes.stop_lingering(fd)
    scopes.await_foreground(fd)
    old = get_state(fd)
    scope = ModeScope(fd)
    start = _bottom(scope, old)
    if not mode.from_bottom:
        start = old
    elif start.speeds != old.speeds:
        start = with_speeds(start, *old.speeds)
    scope.outside, scope.inside, scope.timer = old, mode.applied_to(start), mode.timer
    others = scopes.modes_on(scope.device) if scope.owner else ()
    if others and scope.inside != old and any(map(ModeScope.is_another_tasks, others)):
        os.close(scope.fd)
        message = f"another task has {device.file_name(fd)} in a different mode"
        raise TerminalError(errno.EBUSY, "tcsetattr", message)
    try:
        scopes.active.append(scope)
        device.write_state(fd, old, scope.inside, mode.required)
    except BaseException:
        scopes.leave(scope, drain=False)
        raise
    return scope


def linger(fd: int, is_polling: bool = True) -> None:
    """Enters rare mode, until something needs another."""
    enter(fd, RARE).lingers = True
    if is_polling:
        scopes.note_polling(fd)


def _bottom(scope: ModeScope, current: State) -> State:
    """A new pseudo-terminal may get the number of an old one. Its file's age tells them apart."""
    file = os.fstat(scope.fd)
    path, age, state = scopes.bottoms.setdefault(
        scope.device, (file.st_rdev, file.st_ctime_ns, current)
    )
    if path == file.st_rdev and age != file.st_ctime_ns and not scopes.on_device(scope.device):
        del scopes.bottoms[scope.device]
        return _bottom(scope, current)
    return state


def read_timeout(fd: int, state: State) -> float | None:
    """How long a read may wait for its first byte, in a state that is not canonical."""
    minimum, time = state.characters[termios.VMIN], state.characters[termios.VTIME]
    if minimum == 0:
        return time / 10
    if time and scopes.active:
        modes = scopes.modes_on(device_of(fd))
        if any(mode.timer == bytes([minimum, time]) for mode in modes):
            return time / 10
    return None
