"""New pseudo-terminals."""

from __future__ import annotations

import os
import termios
from contextlib import suppress

from srfi205.terminal.errors import TerminalError, system_call

_USUAL_SIZE = 24, 80
OF_OUR_WINDOW = "COLUMNS", "LINES"
"""Variables that a child in another window must not inherit: programs trust them over the size."""


def open_pty(size: tuple[int, int] = _USUAL_SIZE) -> tuple[int, int]:
    """The far end of a new pseudo-terminal, and the terminal itself."""
    controller, terminal = system_call("openpty", os.openpty)
    termios.tcsetwinsize(terminal, size)
    return controller, terminal


def open_far_end() -> tuple[int, str]:
    """The far end of a new pseudo-terminal, and the name of the terminal, which is not yet open.

    Once the terminal has been opened and closed, the far end reads as ended. `os.openpty` opens it,
    and before 3.13 Python has no other way to make one.
    """
    import ctypes

    libc = ctypes.CDLL(None, use_errno=True)
    libc.ptsname.restype = ctypes.c_char_p
    fd = libc.posix_openpt(os.O_RDWR | os.O_NOCTTY)
    if fd < 0 or libc.grantpt(fd) or libc.unlockpt(fd) or not (name := libc.ptsname(fd)):
        number = ctypes.get_errno()
        if fd >= 0:
            os.close(fd)
        raise TerminalError(number, "posix_openpt")
    os.set_inheritable(fd, False)
    with suppress(termios.error):  # macOS takes no size until the terminal is open.
        termios.tcsetwinsize(fd, _USUAL_SIZE)
    return fd, os.fsdecode(name)
