"""Ports: making, testing and closing them (R7RS 6.13.1)."""

from __future__ import annotations

import os

from interpreter.data.errors import expected
from interpreter.data.types import Bytevector, String, Value
from interpreter.ports.descriptors import open_fd
from interpreter.ports.input import Input
from interpreter.ports.output import Output
from interpreter.ports.port import Port
from interpreter.primitives.arguments import kind
from interpreter.primitives.declare import constant, predicate, primitive, pure
from interpreter.runtime.host import Host
from interpreter.runtime.standard_ports import current_error, current_input, current_output

InputPort = Port
OutputPort = Port

constant(__name__, "current-input-port", current_input.parameter, "The default port for input.")
constant(__name__, "current-output-port", current_output.parameter, "The default port for output.")
constant(__name__, "current-error-port", current_error.parameter, "The port for error messages.")

predicate("port?", "a port", lambda obj: type(obj) is Port)
predicate("textual-port?", "a port for characters", lambda obj: type(obj) is Port and obj.textual)
predicate("binary-port?", "a port for bytes", lambda obj: type(obj) is Port and obj.binary)
predicate("input-port?", "a port for input", lambda obj: type(obj) is Port and obj.is_input)
predicate("output-port?", "a port for output", lambda obj: type(obj) is Port and obj.is_output)
kind("InputPort", "an input port", lambda obj: type(obj) is Port and obj.is_input)
kind("OutputPort", "an output port", lambda obj: type(obj) is Port and obj.is_output)


@pure("input-port-open?")
def is_input_open(port: Port) -> bool:
    """Whether the port can still be read."""
    return port.input is not None


@pure("output-port-open?")
def is_output_open(port: Port) -> bool:
    """Whether the port can still be written."""
    return port.output is not None


@primitive("close-port")
def close_port(port: Port) -> None:
    """Closes the port."""
    port.close()


@primitive("close-input-port")
def close_input_port(port: InputPort) -> None:
    """Closes the port for input."""
    port.close(output=False)


@primitive("close-output-port")
def close_output_port(port: OutputPort) -> None:
    """Closes the port for output."""
    port.close(input=False)


def _file_openers(infix: str, contents: str, binary: bool) -> None:
    @primitive(f"open-{infix}input-file", doc=f"A port that reads {contents} from the file.")
    def open_input(host: Host, path: str) -> Port:
        source = host.adopt(open_fd(path, os.O_RDONLY), is_owned=True)
        return Port(path, input=Input(source), textual=not binary, binary=binary)

    @primitive(f"open-{infix}output-file", doc=f"A port that replaces the file with {contents}.")
    def open_output(host: Host, path: str) -> Port:
        sink = host.adopt(open_fd(path, os.O_WRONLY | os.O_CREAT | os.O_TRUNC), is_owned=True)
        return Port(path, output=Output(sink), textual=not binary, binary=binary)


_file_openers("", "text", binary=False)
_file_openers("binary-", "bytes", binary=True)


@pure("open-input-string")
def open_input_string(string: str) -> Port:
    """A port that reads the string's characters."""
    return Port("string", input=Input(None, string.encode(errors="replace")), binary=False)


@pure("open-input-bytevector")
def open_input_bytevector(bytevector: Bytevector) -> Port:
    """A port that reads the bytevector's bytes."""
    return Port("bytevector", input=Input(None, bytes(bytevector.octets)), textual=False)


def _collector(name: str, units: str, binary: bool) -> None:
    @pure(f"open-output-{name}", doc=f"A port that collects {units} for get-output-{name}.")
    def open_output() -> Port:
        return Port(name, output=Output(None), textual=not binary, binary=binary)

    @pure(f"get-output-{name}", doc=f"The {units} written to the port so far.")
    def get_output(port: Port) -> Value:
        if (octets := port.collected) is None or port.name != name:
            raise expected(f"a port from open-output-{name}", port)
        return Bytevector(octets.copy()) if binary else String(octets.decode(errors="replace"))


_collector("string", "characters", binary=False)
_collector("bytevector", "bytes", binary=True)
