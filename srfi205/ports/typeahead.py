"""Keys that were typed while a program polled, and that a read in cooked mode now wants.

The kernel echoes and edits a key as it arrives, and never later. So these are typed again, at a
spare pseudo-terminal that has the same settings.
"""

from __future__ import annotations

import fcntl
import os
from io import FileIO

from interpreter.system.waiting import Deadline, look, wait
from srfi205.terminal import device, modes, scopes
from srfi205.terminal.platform import device_of, get_state, set_state

_LONGEST_LINE = 4096
_LEFT_TO_THE_REAL_ONE = "parenb isig ixon icrnl inlcr igncr parmrk opost"
_ONLY_EDITING = modes.Mode(["cs8", *(f"no-{flag}" for flag in _LEFT_TO_THE_REAL_ONE.split())])


def finish_line(fd: int, typed: bytearray, deadline: Deadline) -> bytes | None:
    """The edited line, which is empty for an end of file. None if the time runs out first.

    `typed` has the keys that have been taken for this line, and waits with them for another try.
    """
    cooked = get_state(fd)
    modes.linger(fd)
    keyboard, editor = os.openpty()
    line: bytes | None = None

    def press(key: int) -> bytes:
        """Returns the echo. A look that finds nothing lets the kernel finish with the key."""
        nonlocal line
        os.write(keyboard, bytes([key]))
        if look([editor]):
            line = os.read(editor, _LONGEST_LINE)
            look([editor])
        echo = b""
        while look([keyboard]):
            echo += os.read(keyboard, _LONGEST_LINE)
        return echo

    with FileIO(keyboard), FileIO(editor):  # These close them.
        set_state(editor, _ONLY_EDITING.applied_to(cooked))
        for key in typed:
            press(key)
        while line is None:
            if not wait([fd], (), deadline):
                return None
            if not (keys := os.read(fd, 1)):
                get_state(fd)  # This fails if the terminal has vanished.
                return b""
            typed += keys
            echo = press(keys[0])
            if 0 in scopes.unechoed.get(device_of(fd), [0]):
                _show(fd, echo)
            scopes.note_taken(fd, 1)
    typed.clear()
    if not device.bytes_waiting(fd):
        scopes.stop_lingering(fd)
    return line


def _show(fd: int, echo: bytes) -> None:
    if fcntl.fcntl(fd, fcntl.F_GETFL) & os.O_ACCMODE == os.O_RDWR:
        scopes.send(fd, echo)
    else:
        with open(os.open(device.file_name(fd), os.O_WRONLY | os.O_NOCTTY), "wb") as screen:
            scopes.send(screen.fileno(), echo)
