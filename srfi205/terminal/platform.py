"""Reading and writing a terminal's state: by Linux's own calls, or else by those of POSIX."""

from __future__ import annotations

import errno
import fcntl
import os
import struct
import sys
import termios

from srfi205.terminal.constants import (
    IS_GENERIC_LINUX,
    KERNEL_SPEED_CODES,
    LIBRARY_SPEED_CODES,
    OTHER_SPEED,
    constant,
    speed_of,
)
from srfi205.terminal.errors import TerminalError, system_call
from srfi205.terminal.state import CONTROL, LOCAL, State

IS_LINUX = IS_GENERIC_LINUX
"""Whether to use Linux's calls, which take any speed and keep the two speeds apart.
`get_state` turns it off if they prove to be missing, as they are under qemu-user."""

_TERMIOS2 = struct.Struct("4IB19s2I")
_TCGETS2, _TCSETS2, _TIOCGDEV, _TIOCGPTN = 0x802C542A, 0x402C542B, 0x80045432, 0x80045430
_MISSING = errno.ENOTTY, errno.ENOSYS, errno.EINVAL
_PSEUDO_TERMINAL_MAJOR = 136
_BAUD, _INPUT_BAUD_SHIFT = 0o10017, 16
_EMPTY = bytes(_TERMIOS2.size)
_IOSSIOSPEED = 0x80005402 | struct.calcsize("L") << 16

DISABLED = 0 if sys.platform == "linux" else 0xFF
"""_POSIX_VDISABLE: the value of a special character that is turned off."""

CHARACTERS = 19 if IS_LINUX else termios.NCCS
"""How many special characters a state has. Linux's C library declares more than its kernel."""


class _States(dict[bytes, State]):
    """A program goes back and forth between a few states. `functools` is slow to import."""

    def __missing__(self, packed: bytes) -> State:
        if len(self) > 16:
            self.clear()
        fields = _TERMIOS2.unpack(packed)
        return self.setdefault(packed, State(fields[:4], fields[5], fields[6:], fields[4]))


_states = _States()

changes = 0
"""How many times we have set any terminal."""


def get_state(fd: int) -> State:
    global IS_LINUX, CHARACTERS
    if IS_LINUX:
        try:
            return _states[system_call("tcgetattr", fcntl.ioctl, fd, _TCGETS2, _EMPTY)]
        except TerminalError as error:
            if error.errno not in _MISSING:
                raise
    *flags, ispeed, ospeed, cells = system_call("tcgetattr", termios.tcgetattr, fd)
    IS_LINUX, CHARACTERS = False, termios.NCCS
    characters = bytes(cell if isinstance(cell, int) else cell[0] for cell in cells)
    # The BSDs raise this flag themselves on a return to canonical mode. It is not a setting.
    flags[LOCAL] &= ~(constant("PENDIN") or 0)
    ispeed, ospeed = (speed_of(code, LIBRARY_SPEED_CODES) for code in (ispeed, ospeed))
    return State(tuple(flags), characters, (ispeed or ospeed, ospeed))


def set_state(fd: int, state: State) -> None:
    """Takes effect at once. The device may silently ignore any part."""
    global changes
    changes += 1
    if IS_LINUX:
        system_call("tcsetattr", fcntl.ioctl, fd, _TCSETS2, _TERMIOS2.pack(*state.fields))
        return
    try:
        if sys.platform == "darwin" and state.speeds[1] not in LIBRARY_SPEED_CODES:
            _set_with_odd_speed(fd, state)
        else:
            _set_attributes(fd, state, state.speeds)
    except TerminalError as error:
        if error.errno != errno.EINVAL:  # Reading back will show what was refused.
            raise


def _set_attributes(fd: int, state: State, speeds: tuple[int, int]) -> None:
    codes = [LIBRARY_SPEED_CODES.get(speed, speed) for speed in speeds]
    attributes = [*state.flags, *codes, list(state.characters.ljust(termios.NCCS, b"\0"))]
    system_call("tcsetattr", termios.tcsetattr, fd, termios.TCSANOW, attributes)


def _set_with_odd_speed(fd: int, state: State) -> None:
    """The serial drivers of macOS refuse all of a state whose speed has no B constant."""
    _set_attributes(fd, state, (9600, 9600))
    try:
        system_call("ioctl", fcntl.ioctl, fd, _IOSSIOSPEED, struct.pack("L", state.speeds[1]))
    except TerminalError as error:
        if error.errno != errno.ENOTTY:
            raise
        _set_attributes(fd, state, state.speeds)  # A pseudo-terminal takes any speed this way.


def with_speeds(state: State, ispeed: int, ospeed: int) -> State:
    """An input speed of 0 means the same as the output speed."""
    flags = list(state.flags)
    if IS_LINUX:
        flags[CONTROL] &= ~(_BAUD | _BAUD << _INPUT_BAUD_SHIFT)
        flags[CONTROL] |= KERNEL_SPEED_CODES.get(ospeed, OTHER_SPEED)
        if ispeed not in (0, ospeed):
            flags[CONTROL] |= KERNEL_SPEED_CODES.get(ispeed, OTHER_SPEED) << _INPUT_BAUD_SHIFT
    return State(tuple(flags), state.characters, (ispeed or ospeed, ospeed), state.discipline)


def speed_in_flags(control: int) -> int | None:
    """The output speed that control flags name, where the system keeps it there."""
    code = control & _BAUD
    return speed_of(code) if IS_LINUX and code not in (0, OTHER_SPEED) else None


def is_controller(fd: int) -> bool:
    """Whether this is the far end of a pseudo-terminal, where reading may fail at the end."""
    return sys.platform == "linux" and os.fstat(fd).st_rdev == os.makedev(5, 2)


def device_of(fd: int) -> int:
    """A number that is the same for all descriptors on one terminal, /dev/tty included."""
    if IS_LINUX:
        try:
            return _number(fd, _TIOCGDEV)
        except TerminalError:  # Either it is missing, or the next call fails too.
            pass
    get_state(fd)
    number = os.fstat(fd).st_rdev
    if IS_GENERIC_LINUX and is_controller(fd):
        return os.makedev(_PSEUDO_TERMINAL_MAJOR, _number(fd, _TIOCGPTN))
    if sys.platform == "linux" and number == os.makedev(5, 0):  # /dev/tty
        standard = (other for other in range(3) if _is_own_terminal(other))
        return next((os.fstat(other).st_rdev for other in standard), number)
    return number


def _is_own_terminal(fd: int) -> bool:
    """Whether it is our controlling terminal, opened by its own name."""
    try:
        os.tcgetpgrp(fd)
        return os.major(os.fstat(fd).st_rdev) != 5
    except OSError:
        return False


def _number(fd: int, request: int) -> int:
    reply = system_call("tcgetattr", fcntl.ioctl, fd, request, bytes(4))
    return int.from_bytes(reply, sys.byteorder)
