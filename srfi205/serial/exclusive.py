"""Keeping other programs off a line, and letting them back."""

from __future__ import annotations

import fcntl
import os
import termios

from interpreter.system import exits
from srfi205.terminal.errors import system_call

_locked: set[int] = set()


def lock(fd: int) -> None:
    """`flock` stops the programs that ask for it, and this stops all the others but root's."""
    _locked.add(fd)  # First, so that a signal may strike at any moment.
    system_call("ioctl", fcntl.ioctl, fd, termios.TIOCEXCL)


def unlock(fd: int) -> None:
    """A device stays exclusive while anyone has it open, and a pseudo-terminal even after that."""
    if fd not in _locked:  # A forked child leaves its parent's lock alone.
        return
    try:
        fcntl.ioctl(fd, termios.TIOCNXCL)
    except OSError:  # The device is gone.
        pass
    _locked.discard(fd)


def is_ours(path: str) -> bool:
    try:
        return any(os.fstat(fd).st_rdev == os.stat(path).st_rdev for fd in _locked)
    except OSError:
        return False


def _unlock_all() -> None:
    for fd in list(_locked):
        unlock(fd)


exits.on_exit(exits.DEVICES, _unlock_all, _locked.clear)
