"""Waiting for a terminal's queued output no longer than its write time-out allows.

The kernel's own waits, in `tcdrain` and in `close`, know nothing of that time-out.
"""

from __future__ import annotations

import errno
import fcntl
import os
import sys
import termios

from interpreter.system import exits
from interpreter.system.waiting import Deadline, wait
from srfi205.terminal.errors import TerminalError

_LOOK_EVERY = 0.01

limits: dict[int, float] = {}
"""The write time-outs of open descriptors."""


def set_limit(fd: int, seconds: float | None) -> None:
    if seconds is None:
        limits.pop(fd, None)
    else:
        limits[fd] = seconds


def require_sent(fd: int) -> None:
    """Comes before `tcdrain`, and raises where that would outlast a time-out on the device."""
    own = [seconds for limited, seconds in limits.items() if os.path.sameopenfile(fd, limited)]
    if count := _left_unsent(fd, min(own, default=None)):
        message = f"the write timed out with {count} bytes still queued for the device"
        raise TerminalError(errno.ETIMEDOUT, "tcdrain", message)


def finish(fd: int) -> None:
    """Comes before `close`, and drops the output that the device has stopped taking."""
    seconds = limits.pop(fd, None)
    if seconds is not None and _left_unsent(fd, seconds):
        try:
            termios.tcflush(fd, termios.TCOFLUSH)
        except termios.error:  # The device is gone, and its queue with it.
            pass


def _finish_all() -> None:
    for fd in list(limits):
        finish(fd)


def _left_unsent(fd: int, seconds: float | None) -> int:
    """Waits until the queue is empty, or has not shrunk for so long. Returns its length."""
    queued, deadline = _queued(fd), Deadline(seconds)
    while queued and not deadline.has_passed():
        wait(deadline=deadline.within(_LOOK_EVERY))
        before, queued = queued, _queued(fd)
        if queued < before:
            deadline = Deadline(seconds)
    return queued


def _queued(fd: int) -> int:
    try:
        return int.from_bytes(fcntl.ioctl(fd, termios.TIOCOUTQ, bytes(4)), sys.byteorder)
    except OSError:  # The device is gone.
        return 0


exits.on_exit(exits.DEVICES, _finish_all, limits.clear)
