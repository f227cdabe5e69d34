"""Waiting for a terminal's queued output no longer than its write time-out allows.

The kernel's own waits, in `tcdrain` and in `close`, know nothing of that time-out.
"""

from __future__ import annotations

import _thread
import errno
import fcntl
import os
import sys
import termios
import time
from _collections_abc import Callable

from interpreter.system import exits, signals, waiting
from interpreter.system.waiting import Deadline, wait
from srfi205.terminal.errors import TerminalError

CLOSING_TIME = 30.0
"""As long as Linux waits for a line's output when it is closed."""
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
    if count := left_unsent(lambda: queued(fd), min(own, default=None)):
        message = f"the write timed out with {count} bytes still queued for the device"
        raise TerminalError(errno.ETIMEDOUT, "tcdrain", message)


def finish(fd: int, close: Callable[[int], object]) -> None:
    """Calls `close`, after dropping the output that the device has stopped taking."""
    seconds = limits.pop(fd, None)
    is_stuck = seconds is not None  # It stays so if a deadline or Ctrl-C ends the wait.
    try:
        if is_stuck or waiting.running():  # The kernel's own wait would hold up the other tasks.
            patience = CLOSING_TIME if seconds is None else seconds
            is_stuck = left_unsent(lambda: queued(fd), patience) > 0
    finally:
        if is_stuck:
            _abandon(fd, close)
        else:
            close(fd)


def _abandon(fd: int, close: Callable[[int], object]) -> None:
    """Some drivers, such as Linux 6.1's for ttyACM, cannot drop their queue. Closing then waits
    for 30 seconds, unless a signal comes meanwhile."""
    import signal  # It is slow to import, and few scripts get here.
    from contextlib import suppress

    closer, is_closing = _thread.get_ident(), True

    def nudge() -> None:
        while is_closing:
            signal.pthread_kill(closer, signal.SIGURG)
            time.sleep(_LOOK_EVERY)

    try:
        with suppress(termios.error):  # The device may be gone, and its queue with it.
            termios.tcflush(fd, termios.TCOFLUSH)
        # Only the main thread may set a handler, and no thread starts while Python shuts down.
        with suppress(ValueError, RuntimeError):
            if signal.getsignal(signal.SIGURG) == signal.SIG_DFL:
                signals.set_handler(signal.SIGURG, lambda _: None)
            signals.start_thread(nudge)
        close(fd)
    finally:
        is_closing = False


def _finish_all() -> None:
    for fd in list(limits):
        finish(fd, _let_go)


def _let_go(fd: int) -> None:
    """Closes a device that the end of the process would wait for, but keeps its number in use."""
    if queued(fd):
        nothing = os.open(os.devnull, os.O_RDWR)
        os.dup2(nothing, fd)
        os.close(nothing)


def left_unsent(length: Callable[[], int], seconds: float | None) -> int:
    """Waits until a queue is empty, or has not shrunk for so long. Returns its length."""
    left, deadline = length(), Deadline(seconds)
    while left and not deadline.has_passed():
        wait(deadline=deadline.within(_LOOK_EVERY))
        before, left = left, length()
        if left < before:
            deadline = Deadline(seconds)
    return left


def queued(fd: int) -> int:
    try:
        return int.from_bytes(fcntl.ioctl(fd, termios.TIOCOUTQ, bytes(4)), sys.byteorder)
    except OSError:  # The device is gone.
        return 0


exits.on_exit(exits.DEVICES, _finish_all, limits.clear)
