"""The modem lines."""

from __future__ import annotations

import errno
import fcntl
import struct
import termios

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

_TIOCGICOUNT: int | None = getattr(termios, "TIOCGICOUNT", None)
_COUNTERS = struct.Struct("4i64x")
_COUNTED = "cts", "dsr", "ri", "cd"


class LocalLines:
    """A line across a network has the same methods."""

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
