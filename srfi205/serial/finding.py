"""Finding the device that a program means, and waiting until it is there."""

from __future__ import annotations

import errno
import os
import stat
import time

from interpreter.system import TYPE_CHECKING
from interpreter.system.waiting import FOR_EVER, turns
from srfi205.serial.devices import Description, describe_all
from srfi205.serial.line import explained
from srfi205.terminal.errors import SettingError, TerminalError, system_call

if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import TypeVar

    T = TypeVar("T")

Wanted = str | Description
"""A path, or the fields that a device must have."""

_USB_PREFIX = "usb:"
_USB_FIELDS = "vendor", "product", "serial-number"
_HEX_DIGITS = frozenset("0123456789abcdefABCDEF")
_LOOK_AT_PATH_EVERY = 0.05
_SEARCH_EVERY = 0.25  # A search reads an entry of sysfs for each terminal.

PATIENCE = {
    **dict.fromkeys([errno.ENOENT, errno.ENXIO, errno.ENODEV, errno.EIO], FOR_EVER),
    **dict.fromkeys([errno.ECONNREFUSED, errno.ECONNRESET, errno.ETIMEDOUT], FOR_EVER),
    **dict.fromkeys([errno.EHOSTUNREACH, errno.EHOSTDOWN, errno.ENETUNREACH], FOR_EVER),
    errno.EPROTO: 10.0,  # A server that is starting may not yet answer.
    errno.EACCES: 5.0,  # The kernel makes the node, and udev gives it its group afterwards.
    errno.EBUSY: 30.0,  # ModemManager probes each new device.
}
"""For how many seconds on end each failure may be a passing one. All the others are final."""


def is_url(text: str) -> bool:
    return text.lower().startswith(("socket://", "rfc2217://"))


def from_text(text: str) -> Wanted:
    """Text is a path, unless it has the form usb:VENDOR:PRODUCT:SERIAL and names no file."""
    if not text.startswith(_USB_PREFIX) or os.path.lexists(text):
        return text
    parts = text.removeprefix(_USB_PREFIX).split(":", 2)
    if not all(len(part) <= 4 and _HEX_DIGITS.issuperset(part) for part in parts[:2]):
        problem = "expected usb:VENDOR:PRODUCT:SERIAL, with two hexadecimal numbers, in"
        raise SettingError(problem, ("device", text))
    given = {field: part for field, part in zip(_USB_FIELDS, parts, strict=False) if part}
    if not given:
        raise SettingError("expected a vendor, a product or a serial number in", ("device", text))
    return {
        field: part if field == "serial-number" else int(part, 16) for field, part in given.items()
    }


def matching(wanted: Wanted) -> list[Description]:
    present = describe_all()
    if isinstance(wanted, str):
        target = os.path.realpath(wanted)
        return [each for each in present if os.path.realpath(str(each["path"])) == target]
    return [each for each in present if wanted.items() <= each.items()]


def path_of(wanted: Wanted) -> str:
    """A description must fit one device only, since writing to the wrong one can do harm."""
    if isinstance(wanted, str):
        return wanted
    paths = [str(each["path"]) for each in matching(wanted)]
    if len(paths) == 1:
        return paths[0]
    fields = ", ".join(_spell(field, value) for field, value in wanted.items())
    if not paths:
        message = f"no serial device has {fields}; ttyscheme --list-serial shows those present"
        raise TerminalError(errno.ENOENT, "open", message)
    message = f"{' and '.join(paths)} each have {fields}; add a serial-number or an interface"
    raise TerminalError(errno.EINVAL, "open", message)


def _spell(field: str, value: int | str | None) -> str:
    if value is None:
        return f"no {field}"
    return f"{field} {value:04x}" if field in ("vendor", "product") else f"{field} {value}"


def when_possible(
    attempt: Callable[[str], T], wanted: Wanted, seconds: float | None, is_remote: bool = False
) -> T:
    """Calls `attempt` with the device's path until it works, or raises its last failure."""
    failure, since = None, 0.0
    is_path = isinstance(wanted, str) and not is_remote
    for _ in turns(seconds, _LOOK_AT_PATH_EVERY if is_path else _SEARCH_EVERY):
        try:
            return attempt(path_of(wanted))
        except TerminalError as error:
            if failure is None or error.errno != failure.errno:
                since = time.monotonic()
            failure = error
            if time.monotonic() - since >= PATIENCE.get(error.errno or 0, 0):
                raise
    assert failure
    raise failure


def wait_for_device(wanted: Wanted, seconds: float | None) -> str | None:
    """The device's path once this user may open it, or None if the time runs out."""
    if isinstance(wanted, str) and is_url(wanted):
        problem = "only opening with open-timeout can wait for"
        raise SettingError(problem, ("device", wanted))
    start = time.monotonic()
    try:
        return when_possible(_require_usable, wanted, seconds)
    except TerminalError as error:
        if error.errno in PATIENCE and seconds is not None and time.monotonic() - start >= seconds:
            return None
        raise


def _require_usable(path: str) -> str:
    """This does not open the device, because opening resets many boards."""
    try:
        if not stat.S_ISCHR(system_call("stat", os.stat, path).st_mode):
            raise TerminalError(errno.ENOTTY, "stat")
        if not os.access(path, os.R_OK | os.W_OK, effective_ids=True):
            raise TerminalError(errno.EACCES, "access")
    except TerminalError as error:
        raise explained(error, path) from None
    return path
