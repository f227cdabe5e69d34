"""Listing serial devices, and naming one by its path or by what it is."""

from __future__ import annotations

from interpreter.data.errors import FileError, expected
from interpreter.data.types import FALSE, Pair, String, Value, symbol
from interpreter.primitives.arguments import KINDS, Seconds, kind, proper_list
from interpreter.primitives.declare import primitive, to_scheme
from srfi205.primitives.arguments import options
from srfi205.serial import devices, finding
from srfi205.terminal.errors import TerminalError

SerialDevice = finding.Wanted

_FIELDS = {
    f"({field} {'number' if holds is int else 'text'})": "UsbId" if holds is int else "Label"
    for field, holds in devices.FIELDS.items()
}

kind(
    "UsbId",
    "an integer from 0 to #xffff",
    lambda x: x is FALSE or (type(x) is int and 0 <= x <= 0xFFFF),
    lambda x: None if x is FALSE else x,
)
KINDS["Label"] = lambda x: None if x is FALSE else KINDS["str"](x)


def _device(value: Value) -> SerialDevice:
    if type(value) is String:
        return finding.from_text(value.text)
    if type(value) is not Pair:
        raise expected("a path, or a description such as ((vendor #x0403))", value)
    return dict(options(proper_list(value), _FIELDS))


KINDS["SerialDevice"] = _device


def file_error(error: TerminalError) -> FileError:
    return FileError(error.errno or 0, error.call, message=str(error.strerror))


@primitive("serial-devices")
def serial_devices() -> list[str]:
    """A list of the paths of the serial devices that are present."""
    return devices.serial_devices()


@primitive("describe-serial-devices")
def describe_serial_devices(device: SerialDevice | None = None) -> list[Value]:
    """A list of the descriptions of all serial devices, or of those that fit a path or fields."""
    return [
        to_scheme([(symbol(field), to_scheme(value)) for field, value in each.items()])
        for each in finding.matching({} if device is None else device)
    ]


@primitive("wait-for-serial-device")
def wait_for_serial_device(device: SerialDevice, seconds: Seconds = None) -> str | None:
    """The device's path, once it is there and this user may open it. #f if the time runs out."""
    try:
        return finding.wait_for_device(device, seconds)
    except TerminalError as error:
        raise file_error(error) from None
