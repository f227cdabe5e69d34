"""Opening serial ports."""

from __future__ import annotations

from interpreter.data.types import FALSE, Symbol, Value
from interpreter.ports.descriptors import Descriptor
from interpreter.ports.input import Input
from interpreter.ports.output import Output, flush_all
from interpreter.ports.port import Port
from interpreter.primitives.arguments import KINDS, Index
from interpreter.primitives.declare import primitive
from interpreter.runtime import signals
from srfi205.dialogue.tracing import trace
from srfi205.ports.terminals import TerminalDescriptor
from srfi205.primitives.arguments import to_setting
from srfi205.primitives.ttyscheme.serial.devices import SerialDevice, file_error
from srfi205.primitives.ttyscheme.serial.reading import limit_writes
from srfi205.serial import exclusive, finding
from srfi205.serial.line import line_request, open_line
from srfi205.terminal import guard, scopes
from srfi205.terminal.errors import TerminalError

_QUEUE = 4096
"""The most that a terminal holds for reading."""


class SerialDescriptor(TerminalDescriptor):
    is_private = True

    def read(self, wanted: int = 1) -> bytes:
        """The settings need a look only for a mode's timer: the kernel keeps MIN and TIME."""
        if scopes.active:
            return super().read(wanted)
        return self.read_at_most(_QUEUE) if self.timeout is None else Descriptor.read(self, wanted)

    def close(self) -> None:
        exclusive.unlock(self.fd)
        super().close()


@primitive("open-serial-port")
def open_serial_port(device: SerialDevice, speed: Index, *options: Value) -> Port:
    """(open-serial-port device speed option ...)

    Opens a serial device at so many bits per second, and returns one port that reads and writes
    it. The device is a path, or a description such as ((vendor #x0403)). An option is
    (framing "7E1"), (flow rts/cts), (timeout seconds), (write-timeout seconds),
    (open-timeout seconds), or any setting that stty takes.
    """
    own: dict[str, Value] = {
        "framing": "8N1",
        "flow": "none",
        "timeout": FALSE,
        "write-timeout": FALSE,
        "open-timeout": 0,
    }
    others = []
    for option in map(to_setting, options):
        if isinstance(option, tuple) and option[0] in own:
            own[option[0]] = option[1].name if type(option[1]) is Symbol else option[1]
        else:
            others.append(option)
    request = line_request(speed, own["framing"], own["flow"], others)
    timeout = KINDS["Seconds"](own["timeout"])
    write_timeout = KINDS["Seconds"](own["write-timeout"])
    open_timeout = KINDS["Seconds"](own["open-timeout"])
    if open_timeout != 0:
        flush_all(files=False)

    def attempt(path: str) -> tuple[str, SerialDescriptor]:
        return path, SerialDescriptor(open_line(path, request), is_owned=True)

    guard.install(signals.set_handler)  # A fatal signal must not leave the line locked.
    try:
        path, descriptor = finding.when_possible(attempt, device, open_timeout)
    except TerminalError as error:
        if error.refused:
            raise
        raise file_error(error) from None
    trace(descriptor, path)
    descriptor.timeout = timeout
    limit_writes(descriptor, write_timeout)
    return Port(path, Input(descriptor), Output(descriptor, unbuffered=True))
