"""`ttyscheme --list-serial`: a table of the serial devices that are present."""

from __future__ import annotations

import signal
import sys

from wcwidth import wcswidth

from srfi205.serial.devices import Description, describe_all

_HELP = """\
usage: ttyscheme --list-serial

Prints a table of the serial devices that are present, and opens none of them.
A script can open a device by what is under PATH, USB or BY-ID.
"""
_HEADINGS = "PATH", "USB", "INTERFACE", "MANUFACTURER", "DESCRIPTION", "BY-ID"


def main(arguments: list[str]) -> int:
    if arguments in (["-h"], ["--help"]):
        return _show(_HELP)
    if arguments:
        print(f"ttyscheme: --list-serial takes no arguments, got {arguments[0]!r}", file=sys.stderr)
        return 2
    if devices := describe_all():
        return _show(_table([_HEADINGS, *map(_row, devices)]))
    print("No serial devices are present.", file=sys.stderr)
    return 0


def _show(text: str) -> int:
    try:
        with open(1, "wb", closefd=False) as output:
            output.write(text.encode())
    except BrokenPipeError:
        return 128 + signal.SIGPIPE
    except OSError as error:
        print(f"ttyscheme: cannot write the list: {error.strerror}", file=sys.stderr)
        return 70
    return 0


def _row(device: Description) -> tuple[str, ...]:
    usb = None
    if device["vendor"] is not None and device["product"] is not None:
        usb = f"usb:{device['vendor']:04x}:{device['product']:04x}"
        usb += f":{device['serial-number']}" if device["serial-number"] else ""
    cells = device | {"usb": usb}
    return tuple(_printable(cells[heading.lower()]) for heading in _HEADINGS)


def _printable(value: int | str | None) -> str:
    """A device chooses its own names, and must not send commands to the terminal in them."""
    if value is None:
        return "-"
    return "".join(char if char.isprintable() else "?" for char in str(value))


def _table(rows: list[tuple[str, ...]]) -> str:
    widths = [max(map(wcswidth, column)) for column in zip(*rows, strict=True)]
    lines = []
    for row in rows:
        cells = [cell + " " * (n - wcswidth(cell)) for cell, n in zip(row, widths, strict=True)]
        lines.append("  ".join(cells).rstrip() + "\n")
    return "".join(lines)
