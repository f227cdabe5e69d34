"""Which serial devices are present, and what the system knows of each. None is ever opened."""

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

ROOT = "/"
"""The folder that holds `sys` and `dev`."""

_TERMINALS = "sys/class/tty"
# Those of macOS, of FreeBSD and OpenBSD, and of NetBSD.
_CALL_OUT_DEVICES = "dev/cu.*", "dev/cua*[0-9]", "dev/dty*[0-9]"
# Since Linux 6.5, two devices with these drivers stand between a UART and its hardware.
_GO_BETWEENS = "port", "ctrl"


def serial_devices() -> list[str]:
    """The paths of the serial devices present."""
    if sys.platform != "linux":
        from glob import glob

        return sorted(path for each in _CALL_OUT_DEVICES for path in glob(ROOT + each))
    present = filter(_is_present, paths_in(ROOT + _TERMINALS))
    return [f"{ROOT}dev/{os.path.basename(entry)}" for entry in present]


def describe_all() -> list[Description]:
    """Every field of each device that is present."""
    links = {os.path.realpath(link): link for link in paths_in(f"{ROOT}dev/serial/by-id")}
    return [
        {
            **dict.fromkeys(FIELDS),
            "path": path,
            "by-id": links.get(os.path.realpath(path)),
            **_hardware(f"{ROOT}{_TERMINALS}/{os.path.basename(path)}/device"),
        }
        for path in serial_devices()
    ]


def _is_present(entry: str) -> bool:
    if os.path.basename(entry).startswith(("rfcomm", "ttyGS")):  # They name no hardware.
        return True
    if (uart_type := text_of(f"{entry}/type")) is not None:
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
                "serial-number": text_of(f"{usb}/serial"),
                "interface": number,
                "manufacturer": text_of(f"{usb}/manufacturer"),
                "description": text_of(f"{usb}/product") or _driver(folder),
            }
    return {"description": _driver(folder)}


def _driver(folder: str) -> str | None:
    try:
        name = os.path.basename(os.readlink(f"{folder}/driver"))
    except OSError:
        return None
    return _driver(os.path.dirname(folder)) if name in _GO_BETWEENS else name


# A device may be unplugged at any moment, so whatever cannot be read counts as absent.


def paths_in(folder: str) -> list[str]:
    try:
        return [f"{folder}/{name}" for name in sorted(os.listdir(folder))]
    except OSError:
        return []


def start_of(path: str, size: int = 4096) -> bytes:
    try:
        if not os.path.isfile(path):  # Anyone may leave a named pipe among the lock files.
            return b""
        with open(path, "rb", buffering=0) as file:
            return file.read(size)
    except OSError:
        return b""


def text_of(path: str) -> str | None:
    return start_of(path).decode(errors="replace").strip() or None


def _number(path: str) -> int | None:
    text = text_of(path)
    return int(text, 16) if text else None
