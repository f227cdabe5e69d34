"""Holding a break for a given time, which `tcsendbreak` cannot do."""

from __future__ import annotations

import errno
import fcntl
import sys

from interpreter.system.waiting import turns
from srfi205.terminal import device, scopes
from srfi205.terminal.errors import TerminalError, system_call
from srfi205.terminal.platform import get_state

# Python's `termios` lacks these. macOS and the BSDs agree on theirs.
_TIOCSBRK, _TIOCCBRK = (0x5427, 0x5428) if sys.platform == "linux" else (0x2000747B, 0x2000747A)
_LOOK_EVERY = 0.05


class _Break(scopes.Scope):
    def apply(self) -> None:
        """Ctrl-Z ends a break for good: the far end would take a resumed one for a second."""

    def undo(self) -> None:
        _break_call(self.fd, _TIOCCBRK)


def hold_break(fd: int, seconds: float | None) -> None:
    """Sends the queued output first. As a scope, the break is released on every way out."""
    device.drain(fd)
    scope = _Break(fd)
    try:
        scopes.active.append(scope)
        _break_call(fd, _TIOCSBRK)
        for _ in turns(seconds, _LOOK_EVERY):
            get_state(fd)  # This fails once the device is unplugged.
    finally:
        scopes.leave(scope, drain=False)


def _break_call(fd: int, request: int) -> None:
    try:
        system_call("ioctl", fcntl.ioctl, fd, request)
    except TerminalError as error:
        if error.errno in (errno.ENOTTY, errno.EOPNOTSUPP):
            raise TerminalError(errno.ENOTTY, "ioctl", "this device cannot send a break") from None
        raise
