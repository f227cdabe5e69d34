"""Opening a serial line."""

from __future__ import annotations

import errno
import fcntl
import os
import termios
from _collections_abc import Sequence

from srfi205.serial import exclusive, lock_files
from srfi205.terminal import device, scopes, settings
from srfi205.terminal.errors import SettingError, TerminalError, system_call
from srfi205.terminal.platform import get_state, set_state
from srfi205.terminal.state import CONTROL, INPUT, LOCAL, State

_UNALTERED = "no-istrip no-inlcr no-igncr no-icrnl no-iuclc no-ixon no-parmrk no-isig no-icanon"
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
_WIRE = settings.parse([("speed", 0), "cs8", "no-cstopb", "no-crtscts", *_PARITIES["N"].split()])
"""Its keys are the settings that describe the signals on a wire."""
_ALTERING = settings.parse(_UNALTERED.split())
"""Its keys are the settings under which the kernel changes or removes bytes as they come."""
_FRAMING = termios.CSIZE | termios.PARENB | termios.PARODD
_WIRELESS = "/dev/ttyACM", "/dev/ttyGS", "/dev/rfcomm"
_ALL_ON = State((-1, -1, -1, -1), bytes(termios.NCCS), (0, 0))
_ABSENT = "does not exist or is not connected; (serial-devices) lists those present"
_ADVICE = {
    errno.EBUSY: "is in use by another program; close it there first",
    errno.ENOENT: _ABSENT,
    errno.ENXIO: _ABSENT,
    errno.ENODEV: _ABSENT,
    errno.EACCES: "may not be opened by this user; join the group that owns it, often dialout",
    errno.ENOTTY: "is not a serial device or a terminal",
}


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
    request = settings.parse([*names.split(), ("speed", speed), ("min", 1), ("time", 0)])
    return request | settings.parse(others)


def open_line(path: str, request: settings.Request) -> int:
    """Opens and locks a device, and only then changes it."""
    if holder := lock_files.holder(path):  # Even opening would disturb its session.
        message = f"{path} is in use by {holder}; close it there first"
        raise TerminalError(errno.EBUSY, "open", message)
    allowed = settings.changed(_ALL_ON, request).flags
    try:
        # Without O_NONBLOCK, opening a modem line waits for its carrier.
        fd = int(system_call("open", os.open, path, os.O_RDWR | os.O_NOCTTY | os.O_NONBLOCK))
    except TerminalError as error:
        raise explained(error, path) from None
    try:
        _take_turn(fd)
        _set_up(fd, request, allowed)
        exclusive.lock(fd)
    except BaseException as error:
        exclusive.unlock(fd)
        os.close(fd)
        if isinstance(error, TerminalError) and not error.refused:
            raise explained(error, path) from None
        raise
    return fd


def _take_turn(fd: int) -> None:
    try:
        system_call("flock", fcntl.flock, fd, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except TerminalError as error:
        if error.errno != errno.EOPNOTSUPP:  # Some of the BSDs lock only files.
            raise


def _set_up(fd: int, request: settings.Request, allowed: tuple[int, ...]) -> None:
    """The device may be talking already, and no call opens it in a given mode. So the flags that
    are not `allowed` go first, with nothing left to work out and nothing to tell the hardware."""
    old = get_state(fd)
    flags = list(old.flags)
    flags[INPUT] &= allowed[INPUT]
    flags[LOCAL] &= allowed[LOCAL]
    try:
        set_state(fd, State(tuple(flags), old.characters, old.speeds, old.discipline))
        early = device.bytes_waiting(fd)
        if any(request[setting] == 0 for setting in settings.refused(_ALTERING, old)):
            system_call("read", device.read_waiting, fd, early)
        _change(fd, request)
        if _has_misheard(fd, old):
            device.discard(fd, termios.TCIFLUSH)
    except TerminalError:
        scopes.change(fd, old, {})
        raise


def _has_misheard(fd: int, old: State) -> bool:
    """Whether a UART has been listening at another speed or with another framing."""
    new = get_state(fd)
    if old.speeds == new.speeds and not (old.flags[CONTROL] ^ new.flags[CONTROL]) & _FRAMING:
        return False
    return not (device.is_pseudo_terminal(fd) or device.file_name(fd).startswith(_WIRELESS))


def _change(fd: int, request: settings.Request) -> None:
    wanted = settings.changed(get_state(fd), request)
    try:
        scopes.change(fd, wanted, request)
    except TerminalError as error:
        if not error.refused or device.has_speed(fd):
            raise
        # A USB modem has no wire behind it, so its driver ignores all that describes one.
        scopes.change(fd, wanted, {s: value for s, value in request.items() if s not in _WIRE})


def explained(error: TerminalError, path: str) -> TerminalError:
    number = errno.EBUSY if error.errno == errno.EAGAIN else error.errno or errno.EIO
    advice = _ADVICE.get(number, f"cannot be opened: {error.strerror}")
    if number == errno.EBUSY and exclusive.is_ours(path):
        advice = "is already open in this program; use that port, or close it first"
    return TerminalError(number, error.call, f"{path} {advice}")
