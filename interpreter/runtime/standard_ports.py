"""The ports on descriptors 0, 1 and 2, and the parameters that start out as them (R7RS 6.13.1)."""

from __future__ import annotations

from interpreter.data.errors import expected
from interpreter.data.types import Value
from interpreter.ports.descriptors import Descriptor
from interpreter.ports.input import Input
from interpreter.ports.output import Output
from interpreter.ports.port import Port
from interpreter.runtime.dynamic import Bindings, Parameter
from interpreter.runtime.host import Host

# All evaluators share these, or one would read ahead or hold back what belongs to another.
STDIN = Port("stdin", input=Input(Descriptor(0)))
STDOUT = Port("stdout", output=Output(Descriptor(1)))
STDERR = Port("stderr", output=Output(Descriptor(2), unbuffered=True))


def _current(name: str, default: Port) -> Parameter:
    def set_port(parameter: Value, port: Value) -> None:
        if type(port) is not Port or not (port.is_input if default.is_input else port.is_output):
            raise expected("an input port" if default.is_input else "an output port", port, name)
        parameter.__self__.store(port)

    return Parameter(default, setter=set_port)


current_input = _current("current-input-port", STDIN)
current_output = _current("current-output-port", STDOUT)
current_error = _current("current-error-port", STDERR)


def standard_input(host: Host) -> Port:
    """Nothing is read ahead from a terminal, so each host can read that in its own way."""
    return Port("stdin", input=Input(host.adopt(0))) if STDIN.is_terminal else STDIN


def bindings(stdin: Port) -> Bindings:
    """Cells of their own, so that a program that sets a current port does so for itself alone."""
    return {current_input: [stdin], current_output: [STDOUT], current_error: [STDERR]}
