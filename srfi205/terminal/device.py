"""Operations on a terminal device."""

from __future__ import annotations

import errno
import fcntl
import os
import struct
import sys
import termios

from interpreter.system import waiting
from srfi205.terminal import draining, settings
from srfi205.terminal.constants import IS_GENERIC_LINUX
from srfi205.terminal.errors import TerminalError, system_call
from srfi205.terminal.platform import device_of, get_state, set_state, with_speeds
from srfi205.terminal.state import State

PIECE = 64
"""Linux ends a read after so many bytes if MIN is larger."""

_PSEUDO_TERMINAL_MAJORS = 2, 3, *range(128, 144)
_PSEUDO_TERMINALS = {
    **dict.fromkeys(("cs5", "cs6", "cs7"), "have only 8-bit characters"),
    "parenb": "have no parity",
    "no-cread": "cannot stop receiving",
}
"""Why Linux's refuse each of these settings."""

_TIOCGSERIAL, _SERIAL = 0x541E, struct.Struct("i12xi8xi2xB")  # type, flags, baud_base, io_type
_SERIAL_SIZE, _TTYS_MAJOR, _8250_TYPES, _REDEFINES_38400 = 128, 4, range(1, 14), 0x1030


def write_state(fd: int, old: State, new: State, asked: settings.Request | None = None) -> None:
    """The one way to change a device: set, read back, compare, and roll back if it refused.

    A driver reports success if it did any part of what was asked, or even none.
    """
    try:
        set_state(fd, new)
        got = true_state(fd) if asked and settings.OSPEED in asked else get_state(fd)
        if got.fields != new.fields:
            wanted = settings.whole(new) if asked is None else asked
            if refused := settings.refused(wanted, got):
                raise refusal(refused, old, got, is_pseudo_terminal(fd))
    except BaseException:
        try:
            set_state(fd, old)
        except TerminalError:  # The first error says more.
            pass
        raise


def true_state(fd: int) -> State:
    """The 8250 driver divides its clock by the nearest whole number, but reports the speed that it
    was asked for. Chips that are mapped into memory may divide more finely, and do not say so."""
    state = get_state(fd)
    if not IS_GENERIC_LINUX or os.major(device_of(fd)) != _TTYS_MAJOR:
        return state
    try:
        reply = fcntl.ioctl(fd, _TIOCGSERIAL, bytes(_SERIAL_SIZE))
    except OSError:  # A virtual console has the same major number.
        return state
    chip, flags, base, is_mapped = _SERIAL.unpack_from(reply)
    speed = state.speeds[1]
    is_redefined = speed == 38400 and flags & _REDEFINES_38400  # By setserial, on purpose.
    if chip not in _8250_TYPES or is_mapped or is_redefined or not 0 < speed <= base:
        return state
    true = round(base / int(base / speed + 0.5))
    return with_speeds(state, true, true)


def refusal(
    refused: settings.Request, old: State, got: State, is_pseudo: bool = False
) -> TerminalError:
    arguments = settings.spell(refused)
    names = [name if isinstance(name, str) else f"{name[0]} {name[1]}" for name in arguments]
    message = f"the device refused {', '.join(names)}"
    if settings.OSPEED in refused:
        speed = got.speeds[1]
        message += f"; its driver {'stays at' if speed == old.speeds[1] else 'offers'} {speed}"
    reasons = [why for name, why in _PSEUDO_TERMINALS.items() if is_pseudo and name in names]
    if reasons:
        message += f"; pseudo-terminals {' and '.join(reasons)}"
    return TerminalError(errno.EINVAL, "tcsetattr", message, arguments)


def is_pseudo_terminal(fd: int) -> bool:
    """Either end of one, even if it was opened as /dev/tty."""
    try:
        if sys.platform == "linux":
            return os.major(device_of(fd)) in _PSEUDO_TERMINAL_MAJORS
        return os.ttyname(fd).startswith(("/dev/pts/", "/dev/ttyp", "/dev/ttys0", "/dev/ptmx"))
    except OSError:
        return False


def has_speed(fd: int) -> bool:
    """Whether the speed can be changed at all. A USB modem only pretends to have one."""
    old = get_state(fd)
    other = 19200 if old.speeds[1] == 9600 else 9600
    try:
        set_state(fd, with_speeds(old, other, other))
        return get_state(fd).speeds != old.speeds
    finally:
        set_state(fd, old)


def drain(fd: int) -> None:
    """Waits until the output has been sent. A background job stops here until it is resumed."""
    if draining.limits or waiting.unsent or not waiting.is_alone():
        draining.require_sent(fd)
    system_call("tcdrain", termios.tcdrain, fd)


def discard(fd: int, queue: int) -> None:
    system_call("tcflush", termios.tcflush, fd, queue)


def send_break(fd: int, duration: int) -> None:
    from interpreter.system.errands import blocking

    blocking(lambda: system_call("tcsendbreak", termios.tcsendbreak, fd, duration))


def file_name(fd: int) -> str:
    return str(system_call("ttyname", os.ttyname, fd))


def dimensions(fd: int) -> tuple[int, int]:
    """The height and the width, as the kernel has them."""
    height, width = system_call("ioctl", termios.tcgetwinsize, fd)
    return height, width


def bytes_waiting(fd: int) -> int:
    reply = system_call("ioctl", fcntl.ioctl, fd, termios.FIONREAD, bytes(4))
    return int(struct.unpack("i", reply)[0])


def read_waiting(fd: int, most: int) -> bytes:
    """What has come, however small the pieces in which the kernel gives it."""
    data = b""
    while count := min(most - len(data), bytes_waiting(fd), PIECE):
        data += os.read(fd, count)
    return data


def in_background(fd: int) -> bool:
    """Whether this is our controlling terminal, and another job has it."""
    try:
        if (foreground := os.tcgetpgrp(fd)) == os.getpgrp():
            return False
        # The far end of a pseudo-terminal also names a foreground, but of another terminal.
        own = os.open(os.ctermid(), os.O_RDONLY | os.O_NONBLOCK)
        try:
            return os.tcgetpgrp(own) == foreground
        finally:
            os.close(own)
    except OSError:
        return False


def set_foreground(fd: int, group: int) -> None:
    """Works from the background too, where the call would otherwise stop us."""
    import signal  # It is slow to import, and few scripts get here.

    mask = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGTTOU])
    try:
        system_call("tcsetpgrp", os.tcsetpgrp, fd, group)
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, mask)
