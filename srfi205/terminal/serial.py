"""Serial lines: opening one, and its modem lines."""

from __future__ import annotations

import errno
import fcntl
import os
import struct
import termios

from srfi205.terminal import scopes, settings
from srfi205.terminal.errors import TYPE_CHECKING, SettingError, TerminalError, system_call
from srfi205.terminal.platform import get_state

if TYPE_CHECKING:
    from collections.abc import Sequence

OUTPUT_LINES = {"dtr": termios.TIOCM_DTR, "rts": termios.TIOCM_RTS}
LINES = OUTPUT_LINES | {
    "cts": termios.TIOCM_CTS,
    "dsr": termios.TIOCM_DSR,
    "cd": termios.TIOCM_CD,
    "ri": termios.TIOCM_RI,
}

_TRANSPARENT = """cread clocal no-ignbrk no-brkint no-ignpar no-parmrk no-inpck no-istrip no-inlcr
    no-igncr no-icrnl no-iuclc no-ixany no-imaxbel no-opost no-isig no-icanon no-iexten no-echo
    no-echoe no-echok no-echonl no-xcase no-extproc"""
_PARITIES = {
    "N": "no-parenb no-parodd no-cmspar",
    "E": "parenb no-parodd no-cmspar",
    "O": "parenb parodd no-cmspar",
    "M": "parenb parodd cmspar",
    "S": "parenb no-parodd cmspar",
}
_STOP_BITS = {"1": "no-cstopb", "2": "cstopb"}
_FLOWS = {
    "none": "no-crtscts no-ixon no-ixoff",
    "rts/cts": "crtscts no-ixon no-ixoff",
    "xon/xoff": "no-crtscts ixon ixoff",
}
_BUSY = "is in use by another program; close it there first"
_ABSENT = "does not exist or is not connected; (serial-devices) lists those present"
_ADVICE = {
    errno.EBUSY: _BUSY,
    errno.ENOENT: _ABSENT,
    errno.ENXIO: _ABSENT,
    errno.ENODEV: _ABSENT,
    errno.EACCES: "may not be opened by this user; join the group that owns it, often dialout",
    errno.ENOTTY: "is not a serial device or a terminal",
}
_locked: set[int] = set()
os.register_at_fork(after_in_child=_locked.clear)


def _known(names: str) -> list[str]:
    """A flag that the system lacks is as good as off."""
    return [name for name in names.split() if name in settings.SWITCHES or name[:3] != "no-"]


def line_request(
    speed: object, framing: object, flow: object, others: Sequence[object]
) -> settings.Request:
    """The settings for a line that passes every byte as it is."""
    text = framing.upper() if isinstance(framing, str) and len(framing) == 3 else "???"
    if text[0] not in "5678" or text[1] not in _PARITIES or text[2] not in _STOP_BITS:
        raise SettingError('expected a framing such as "8N1" or "7E2" in', ("framing", framing))
    if not isinstance(flow, str) or flow not in _FLOWS:
        raise SettingError("expected none, rts/cts or xon/xoff in", ("flow", flow))
    names = f"{_TRANSPARENT} cs{text[0]} {_PARITIES[text[1]]} {_STOP_BITS[text[2]]} {_FLOWS[flow]}"
    request = settings.parse([*_known(names), ("speed", speed), ("min", 1), ("time", 0)])
    return request | settings.parse(others)


def open_line(path: str, request: settings.Request) -> int:
    """Opens and locks a device, and only then changes it."""
    try:
        # Without O_NONBLOCK, opening a modem line waits for its carrier.
        fd = int(system_call("open", os.open, path, os.O_RDWR | os.O_NOCTTY | os.O_NONBLOCK))
    except TerminalError as error:
        raise _explained(error, path) from None
    try:
        system_call("flock", fcntl.flock, fd, fcntl.LOCK_EX | fcntl.LOCK_NB)
        scopes.change(fd, settings.changed(get_state(fd), request), request)
        # The lock stops the programs that ask for it, and this stops all the others but root's.
        system_call("ioctl", fcntl.ioctl, fd, termios.TIOCEXCL)
        _locked.add(fd)
        os.set_blocking(fd, True)
    except BaseException as error:
        os.close(fd)
        if isinstance(error, TerminalError) and not error.refused:
            raise _explained(error, path) from None
        raise
    return fd


def _explained(error: TerminalError, path: str) -> TerminalError:
    number = errno.EBUSY if error.errno == errno.EAGAIN else error.errno or errno.EIO
    advice = _ADVICE.get(number, f"cannot be opened: {error.strerror}")
    return TerminalError(number, error.call, f"{path} {advice}")


def unlock(fd: int) -> None:
    """A pseudo-terminal would stay exclusive after it is closed."""
    _locked.discard(fd)
    try:
        fcntl.ioctl(fd, termios.TIOCNXCL)
    except OSError:  # The device is gone.
        pass


def unlock_all() -> None:
    for fd in list(_locked):
        unlock(fd)


def line_is_on(fd: int, line: str) -> bool:
    status = _modem_call(fd, termios.TIOCMGET, 0)
    return bool(status & LINES[line])


def set_line(fd: int, line: str, on: bool) -> None:
    _modem_call(fd, termios.TIOCMBIS if on else termios.TIOCMBIC, OUTPUT_LINES[line])


def _modem_call(fd: int, request: int, bits: int) -> int:
    try:
        reply = system_call("ioctl", fcntl.ioctl, fd, request, struct.pack("i", bits))
    except TerminalError as error:
        if error.errno == errno.ENOTTY:
            raise TerminalError(errno.ENOTTY, "ioctl", "this device has no modem lines") from None
        raise
    return int(struct.unpack("i", reply)[0])
