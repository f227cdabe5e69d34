"""Keys that were typed while a program polled, and that a read in cooked mode now wants.

The kernel echoes and edits a key as it arrives, and never later. So these are typed again, at a
spare pseudo-terminal that has the same settings.
"""

from __future__ import annotations

import fcntl
import os

from interpreter.system.waiting import Deadline, look, wait
from srfi205.terminal import device, modes, scopes
from srfi205.terminal.platform import device_of, get_state, set_state
from srfi205.terminal.state import State

_LONGEST_LINE = 4096
_LEFT_TO_THE_REAL_ONE = "parenb isig ixon icrnl inlcr igncr parmrk opost"
_ONLY_EDITING = modes.Mode(["cs8", *(f"no-{flag}" for flag in _LEFT_TO_THE_REAL_ONE.split())])


def finish_line(fd: int, typed: bytearray, deadline: Deadline) -> bytes | None:
    """The edited line, which is empty for an end of file. None if the time runs out first.

    `typed` has the keys that have been taken for this line, and waits with them for another try.
    """
    cooked = get_state(fd)
    modes.linger(fd)
    with _Editor(cooked) as editor:
        for key in typed:
            editor.press(key)
        while editor.line is None:
            if not wait([fd], (), deadline):
                return None
            if not (keys := os.read(fd, 1)):  # The terminal has hung up.
                return b""
            typed += keys
            echo = editor.press(keys[0])
            if 0 in scopes.unechoed.get(device_of(fd), [0]):
                _show(fd, echo)
            scopes.note_taken(fd, 1)
        typed.clear()
        if not device.bytes_waiting(fd):
            scopes.stop_lingering(fd)
        return editor.line


class _Editor:
    def __init__(self, settings: State) -> None:
        self._keyboard, self._terminal = os.openpty()
        set_state(self._terminal, _ONLY_EDITING.applied_to(settings))
        self.line: bytes | None = None

    def press(self, key: int) -> bytes:
        """Returns the echo. A look that finds nothing lets the kernel finish with the key."""
        os.write(self._keyboard, bytes([key]))
        if look([self._terminal]):
            self.line = os.read(self._terminal, _LONGEST_LINE)
            look([self._terminal])
        echo = b""
        while look([self._keyboard]):
            echo += os.read(self._keyboard, _LONGEST_LINE)
        return echo

    def __enter__(self) -> _Editor:
        return self

    def __exit__(self, *_: object) -> None:
        os.close(self._keyboard)
        os.close(self._terminal)


def _show(fd: int, echo: bytes) -> None:
    if fcntl.fcntl(fd, fcntl.F_GETFL) & os.O_ACCMODE == os.O_RDWR:
        scopes.send(fd, echo)
    else:
        with open(os.open(device.file_name(fd), os.O_WRONLY | os.O_NOCTTY), "wb") as screen:
            scopes.send(screen.fileno(), echo)
