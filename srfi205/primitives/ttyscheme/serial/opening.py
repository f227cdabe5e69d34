"""Opening serial ports."""

from __future__ import annotations

from interpreter.data.types import String, Symbol, Value
from interpreter.ports.input import Input
from interpreter.ports.output import Output
from interpreter.ports.port import Port
from interpreter.primitives.arguments import KINDS, Index
from interpreter.primitives.declare import primitive
from srfi205.dialogue.tracing import trace
from srfi205.ports.serial import SerialDescriptor
from srfi205.primitives.arguments import options, to_setting
from srfi205.primitives.ttyscheme.serial.devices import SerialDevice, file_error
from srfi205.primitives.ttyscheme.serial.reading import set_port_line_ending, set_port_pacing
from srfi205.serial import finding
from srfi205.serial.line import line_request, open_line
from srfi205.terminal import guard
from srfi205.terminal.errors import TerminalError

_OPTIONS = {
    "(framing text)": "Spelling",
    "(flow name)": "Spelling",
    "(timeout seconds)": "Seconds",
    "(write-timeout seconds)": "Seconds",
    "(open-timeout seconds)": "Seconds",
    "(byte-pause seconds)": "Pause",
    "(line-pause seconds)": "Pause",
    "(line-ending name)": "LineEnding",
}

KINDS["Spelling"] = lambda x: x.name if type(x) is Symbol else x.text if type(x) is String else x


@primitive("open-serial-port")
def open_serial_port(device: SerialDevice, speed: Index, *given: Value) -> Port:
    """(open-serial-port device speed option ...)

    Opens a serial device at so many bits per second, and returns one port that reads and writes
    it. The device is a path, or a description such as ((vendor #x0403)). An option is
    (framing "7E1"), (flow rts/cts), (timeout seconds), (write-timeout seconds),
    (open-timeout seconds), (byte-pause seconds), (line-pause seconds), (line-ending lf), or any
    setting that stty takes.
    """
    settings: list[object] = []
    own = dict(options(given, _OPTIONS, lambda other: settings.append(to_setting(other))))
    request = line_request(speed, own.get("framing", "8N1"), own.get("flow", "none"), settings)

    def attempt(path: str) -> tuple[str, SerialDescriptor]:
        return path, SerialDescriptor(open_line(path, request), is_owned=True)

    guard.install()  # A fatal signal must not leave the line locked.
    try:
        path, descriptor = finding.when_possible(attempt, device, own.get("open-timeout", 0))
    except TerminalError as error:
        if error.refused:
            raise
        raise file_error(error) from None
    trace(descriptor, path)
    descriptor.stop_blocking()
    descriptor.timeout = own.get("timeout")
    descriptor.limit_writes(own.get("write-timeout"))
    port = Port(path, Input(descriptor), Output(descriptor, unbuffered=True))
    set_port_pacing(port, own.get("byte-pause", 0), own.get("line-pause", 0))
    set_port_line_ending(port, own.get("line-ending", b""))
    return port
