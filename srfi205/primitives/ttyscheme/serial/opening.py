"""Opening serial ports."""

from __future__ import annotations

from collections.abc import Callable

from interpreter.data.types import String, Symbol, Value
from interpreter.ports.descriptors import Descriptor
from interpreter.ports.input import Input
from interpreter.ports.output import Output
from interpreter.ports.port import Port
from interpreter.primitives.arguments import KINDS, Index
from interpreter.primitives.declare import primitive
from srfi205.dialogue.tracing import trace
from srfi205.ports.serial import SerialDescriptor
from srfi205.primitives.arguments import options, to_setting
from srfi205.primitives.ttyscheme.serial.devices import SerialDevice, file_error
from srfi205.primitives.ttyscheme.serial.reading import (
    set_port_line_ending,
    set_port_pacing,
    set_port_timeout,
    set_port_write_timeout,
)
from srfi205.serial import finding
from srfi205.serial.line import line_request, open_line
from srfi205.terminal import guard
from srfi205.terminal.errors import TerminalError

PORT_OPTIONS = {
    "(timeout seconds)": "Seconds",
    "(write-timeout seconds)": "Seconds",
    "(open-timeout seconds)": "Seconds",
    "(byte-pause seconds)": "Pause",
    "(line-pause seconds)": "Pause",
    "(line-ending name)": "LineEnding",
}
_OPTIONS = {"(framing text)": "Spelling", "(flow name)": "Spelling", **PORT_OPTIONS}

KINDS["Spelling"] = lambda x: x.name if type(x) is Symbol else x.text if type(x) is String else x


@primitive("open-serial-port")
def open_serial_port(device: SerialDevice, speed: Index, *given: Value) -> Port:
    """(open-serial-port device speed option ...)

    Opens a serial device at so many bits per second, and returns one port that reads and writes
    it. The device is a path, a description such as ((vendor #x0403)), "socket://host:port" or
    "rfc2217://host:port". An option is (framing "7E1"), (flow rts/cts), (timeout seconds),
    (write-timeout seconds), (open-timeout seconds), (byte-pause seconds), (line-pause seconds),
    (line-ending lf), or any setting that stty takes.
    """
    settings: list[object] = []
    own = dict(options(given, _OPTIONS, lambda other: settings.append(to_setting(other))))
    request = line_request(speed, own.get("framing", "8N1"), own.get("flow", "none"), settings)

    def attempt(path: str) -> Port:
        return port_on(path, SerialDescriptor(open_line(path, request), is_owned=True))

    if isinstance(device, str) and finding.is_url(device):
        from srfi205.ports.remote import open_remote  # It is slow to load.

        def connect(url: str) -> Port:
            return open_remote(url, request, own.get("open-timeout"), port_on)

        return open_device(connect, device, own, is_remote=True)
    guard.install()  # A fatal signal must not leave the line locked.
    return open_device(attempt, device, own)


def port_on(name: str, descriptor: Descriptor) -> Port:
    trace(descriptor, name)
    descriptor.stop_blocking()
    return Port(name, Input(descriptor), Output(descriptor, unbuffered=True))


def open_device(
    attempt: Callable[[str], Port],
    device: SerialDevice,
    own: dict[str, Value],
    is_remote: bool = False,
) -> Port:
    """Does what the PORT_OPTIONS ask for."""
    try:
        port = finding.when_possible(
            attempt, device, own.get("open-timeout", 0), is_remote=is_remote
        )
    except TerminalError as error:
        if error.refused:
            raise
        raise file_error(error) from None
    set_port_timeout(port, own.get("timeout"))
    set_port_write_timeout(port, own.get("write-timeout"))
    set_port_pacing(port, own.get("byte-pause", 0), own.get("line-pause", 0))
    set_port_line_ending(port, own.get("line-ending", b""))
    return port
