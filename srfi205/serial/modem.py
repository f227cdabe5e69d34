"""The modem lines."""

from __future__ import annotations

import errno
import fcntl
import struct
import termios

from interpreter.system import TYPE_CHECKING
from interpreter.system.waiting import turns
from srfi205.terminal.device import is_pseudo_terminal
from srfi205.terminal.errors import TerminalError, system_call

if TYPE_CHECKING:
    from typing import Protocol

    class Lines(Protocol):
        def is_on(self, line: str) -> bool: ...
        def set(self, line: str, on: bool) -> None: ...
        def change_counts(self) -> dict[str, int]: ...


OUTPUT_LINES = {"dtr": termios.TIOCM_DTR, "rts": termios.TIOCM_RTS}
INPUT_LINES = {
    "cts": termios.TIOCM_CTS,
    "dsr": termios.TIOCM_DSR,
    "cd": termios.TIOCM_CD,
    "ri": termios.TIOCM_RI,
}
LINES = OUTPUT_LINES | INPUT_LINES

# Linux's TIOCMIWAIT has no time limit, and many drivers lack it, so the waits here look repeatedly.
_LOOK_EVERY = 0.01
_TIOCGICOUNT: int | None = getattr(termios, "TIOCGICOUNT", None)
_COUNTERS = struct.Struct("4i64x")
_COUNTED = "cts", "dsr", "ri", "cd"


class LocalLines:
    def __init__(self, fd: int) -> None:
        self._fd = fd

    def is_on(self, line: str) -> bool:
        return bool(_modem_call(self._fd, termios.TIOCMGET, 0) & LINES[line])

    def set(self, line: str, on: bool) -> None:
        _modem_call(self._fd, termios.TIOCMBIS if on else termios.TIOCMBIC, OUTPUT_LINES[line])

    def change_counts(self) -> dict[str, int]:
        """Where the driver has them, they show a pulse that came and went between two looks."""
        if _TIOCGICOUNT is None:
            return {}
        try:
            reply = system_call("ioctl", fcntl.ioctl, self._fd, _TIOCGICOUNT, bytes(_COUNTERS.size))
        except TerminalError:
            return {}
        return dict(zip(_COUNTED, _COUNTERS.unpack(reply), strict=True))


def wait_for_line(lines: Lines, line: str, on: bool, seconds: float | None) -> bool:
    return any(lines.is_on(line) == on for _ in turns(seconds, _LOOK_EVERY))


def wait_for_change(lines: Lines, names: list[str], seconds: float | None) -> list[str]:
    """The lines that have changed, as soon as one has. Empty if time runs out."""

    def look() -> dict[str, tuple[bool, int | None]]:
        # The counts come first, so that unplugging fails the second call and is not a change.
        counts = lines.change_counts()
        return {name: (lines.is_on(name), counts.get(name)) for name in names}

    before = look()
    for _ in turns(seconds, _LOOK_EVERY):
        if changed := [name for name, now in look().items() if now != before[name]]:
            return changed
    return []


def _modem_call(fd: int, request: int, bits: int) -> int:
    try:
        reply = system_call("ioctl", fcntl.ioctl, fd, request, struct.pack("i", bits))
    except TerminalError as error:
        if error.errno in (errno.ENOTTY, errno.EINVAL):  # Older kernels give the second.
            why = "; it is a pseudo-terminal, and those have none" * is_pseudo_terminal(fd)
            message = f"this device has no modem lines{why}"
            raise TerminalError(errno.ENOTTY, "ioctl", message) from None
        raise
    return int(struct.unpack("i", reply)[0])
