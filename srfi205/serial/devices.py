"""Which serial devices are present, and what the system knows of each. None is ever opened.

A `root` is the folder that holds `sys` and `dev`.
"""

from __future__ import annotations

import os
import sys

Description = dict[str, int | str | None]
"""Some or all of the `FIELDS`. None stands for what is not known."""

FIELDS: dict[str, type] = {
    "path": str,
    "by-id": str,
    "vendor": int,
    "product": int,
    "serial-number": str,
    "interface": int,
    "manufacturer": str,
    "description": str,
}

# Those of macOS, of FreeBSD and OpenBSD, and of NetBSD.
_CALL_OUT_DEVICES = "dev/cu.*", "dev/cua*[0-9]", "dev/dty*[0-9]"
# Since Linux 6.5, two devices with these drivers stand between a UART and its hardware.
_GO_BETWEENS = "port", "ctrl"


def serial_devices(root: str = "/") -> list[str]:
    """The paths of the serial devices present."""
    if sys.platform != "linux":
        from glob import glob

        return sorted(path for each in _CALL_OUT_DEVICES for path in glob(os.path.join(root, each)))
    sysfs = os.path.join(root, "sys/class/tty")
    names = [name for name in names_in(sysfs) if _is_present(f"{sysfs}/{name}")]
    return [os.path.join(root, "dev", name) for name in names]


def describe_all(root: str = "/") -> list[Description]:
    """Every field of each device that is present."""
    by_id = os.path.join(root, "dev/serial/by-id")
    links = {os.path.realpath(f"{by_id}/{name}"): f"{by_id}/{name}" for name in names_in(by_id)}
    return [
        {
            **dict.fromkeys(FIELDS),
            "path": path,
            "by-id": links.get(os.path.realpath(path)),
            **_hardware(os.path.join(root, "sys/class/tty", os.path.basename(path), "device")),
        }
        for path in serial_devices(root)
    ]


def _is_present(entry: str) -> bool:
    if os.path.basename(entry).startswith(("rfcomm", "ttyGS")):  # They name no hardware.
        return True
    if (uart_type := _text(f"{entry}/type")) is not None:
        return uart_type != "0"  # The 8250 driver lists absent ports too.
    return os.path.exists(f"{entry}/device")


def _hardware(link: str) -> Description:
    folder = os.path.realpath(link)
    # A modem's device is a USB interface, and an adapter's is a port just below one.
    for interface in folder, os.path.dirname(folder):
        if (number := _number(f"{interface}/bInterfaceNumber")) is not None:
            usb = os.path.dirname(interface)
            return {
                "vendor": _number(f"{usb}/idVendor"),
                "product": _number(f"{usb}/idProduct"),
                "serial-number": _text(f"{usb}/serial"),
                "interface": number,
                "manufacturer": _text(f"{usb}/manufacturer"),
                "description": _text(f"{usb}/product") or _driver(folder),
            }
    return {"description": _driver(folder)}


def _driver(folder: str) -> str | None:
    try:
        name = os.path.basename(os.readlink(f"{folder}/driver"))
    except OSError:
        return None
    return _driver(os.path.dirname(folder)) if name in _GO_BETWEENS else name


# A device may be unplugged at any moment, so whatever cannot be read counts as absent.


def names_in(folder: str) -> list[str]:
    try:
        return sorted(os.listdir(folder))
    except OSError:
        return []


def _text(path: str) -> str | None:
    try:
        with open(path, "rb", buffering=0) as file:
            return file.read().decode(errors="replace").strip() or None
    except OSError:
        return None


def _number(path: str) -> int | None:
    text = _text(path)
    return int(text, 16) if text else None
