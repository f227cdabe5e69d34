"""The modem lines."""

from __future__ import annotations

import errno
import fcntl
import struct
import termios

from interpreter.system.waiting import turns
from srfi205.terminal.device import is_pseudo_terminal
from srfi205.terminal.errors import TerminalError, system_call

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


def line_is_on(fd: int, line: str) -> bool:
    status = _modem_call(fd, termios.TIOCMGET, 0)
    return bool(status & LINES[line])


def set_line(fd: int, line: str, on: bool) -> None:
    _modem_call(fd, termios.TIOCMBIS if on else termios.TIOCMBIC, OUTPUT_LINES[line])


def wait_for_line(fd: int, line: str, on: bool, seconds: float | None) -> bool:
    return any(line_is_on(fd, line) == on for _ in turns(seconds, _LOOK_EVERY))


class Watch:
    """Notices changes to some input lines, from the moment that it is made."""

    def __init__(self, fd: int, lines: list[str]) -> None:
        self._fd = fd
        self._lines = lines
        self._before = self._look()

    def wait(self, seconds: float | None) -> list[str]:
        """The lines that have changed, as soon as one has. Empty if time runs out."""
        for _ in turns(seconds, _LOOK_EVERY):
            now = self._look()
            if changed := [line for line in now if now[line] != self._before[line]]:
                return changed
        return []

    def _look(self) -> dict[str, tuple[int, int | None]]:
        # The counts come first, so that unplugging fails the second call and is not a change.
        counts = _change_counts(self._fd)
        status = _modem_call(self._fd, termios.TIOCMGET, 0)
        return {line: (status & INPUT_LINES[line], counts.get(line)) for line in self._lines}


def _change_counts(fd: int) -> dict[str, int]:
    """Where the driver counts changes, they show a pulse that came and went between two looks."""
    if _TIOCGICOUNT is None:
        return {}
    try:
        reply = system_call("ioctl", fcntl.ioctl, fd, _TIOCGICOUNT, bytes(_COUNTERS.size))
    except TerminalError:
        return {}
    return dict(zip(_COUNTED, _COUNTERS.unpack(reply), strict=True))


def _modem_call(fd: int, request: int, bits: int) -> int:
    try:
        reply = system_call("ioctl", fcntl.ioctl, fd, request, struct.pack("i", bits))
    except TerminalError as error:
        if error.errno in (errno.ENOTTY, errno.EINVAL):  # Older kernels give the second.
            why = "; it is a pseudo-terminal, and those have none" * is_pseudo_terminal(fd)
            raise TerminalError(
                errno.ENOTTY, "ioctl", f"this device has no modem lines{why}"
            ) from None
        raise
    return int(struct.unpack("i", reply)[0])
