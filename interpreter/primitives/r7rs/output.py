"""Output (R7RS 6.13.3)."""

from __future__ import annotations

from interpreter.data import printer
from interpreter.data.errors import expected
from interpreter.data.types import Bytevector, Char, Procedure, String, Value
from interpreter.ports.output import Output
from interpreter.ports.port import Port
from interpreter.primitives.arguments import Byte, Index, span
from interpreter.primitives.declare import primitive, quick
from interpreter.primitives.r7rs.strings import text_of
from interpreter.runtime.standard_ports import current_output

_CURRENT = object()


def open_output(port: Value) -> Output:
    if type(port) is Port and port.output:
        return port.output
    raise expected("an open output port", port)


def put(text: str, port: Value) -> None:
    port = port or current_output.parameter()
    if not (type(port) is Port and port.textual and port.output):
        raise expected("an open textual output port", port)
    # Arguments and file names that are not UTF-8 go out as the bytes that came in.
    port.output.write(text.encode("utf-8", "surrogateescape"))


def _binary_output(port: Value) -> Output:
    port = port or current_output.parameter()
    if type(port) is Port and port.binary and port.output:
        return port.output
    raise expected("an open binary output port", port)


@primitive("write", "write-simple")
def write(obj: Value, port: Port | None = None) -> None:
    """Writes obj so that `read` can read it back, with datum labels only for cycles."""
    put(printer.write(obj), port)


@primitive("write-shared")
def write_shared(obj: Value, port: Port | None = None) -> None:
    """Writes obj with datum labels for all shared structure."""
    put(printer.write_shared(obj), port)


@primitive("display")
def display(obj: Value, port: Port | None = None) -> None:
    """Writes obj for people: strings and characters appear as they are."""
    put(printer.display(obj), port)


@primitive("newline")
def newline(port: Port | None = None) -> None:
    """Writes an end of line."""
    put("\n", port)


@primitive("write-char")
def write_char(char: Char, port: Port | None = None) -> None:
    """Writes the character."""
    put(char.text, port)


@quick("write-char")
def _add_to_buffer(checked: Procedure) -> Procedure:
    """Output that is already waiting needs no more than one byte added."""

    def procedure(char: Value, port: Value = _CURRENT) -> Value:
        if port is _CURRENT:
            port = current_output.parameter()
        if type(char) is Char and type(port) is Port and port.textual and (output := port.output):
            code, buffer = char.code, output.buffer
            if code < 128 and 0 < len(buffer) < output.room and not output.by_line:
                buffer.append(code)
                output.is_mid_line = code != 10
                return None
        return checked(char, port)

    return procedure


@primitive("write-string")
def write_string(
    string: String, port: Port | None = None, start: Index = 0, end: Index | None = None
) -> None:
    """Writes the characters from start up to end."""
    if type(text := string.chars) is not str or start or end is not None:
        text = text_of(string, start, end)
    put(text, port)


@primitive("write-u8")
def write_u8(byte: Byte, port: Port | None = None) -> None:
    """Writes the byte."""
    _binary_output(port).write(bytes([byte]))


@primitive("write-bytevector")
def write_bytevector(
    bytevector: Bytevector, port: Port | None = None, start: Index = 0, end: Index | None = None
) -> None:
    """Writes the bytes from start up to end."""
    octets = bytevector.octets
    is_part = start or end is not None
    _binary_output(port).write(octets[span(octets, start, end)] if is_part else octets)


@primitive("flush-output-port")
def flush_output_port(port: Port | None = None) -> None:
    """Sends what has been written to the port on to its file or device."""
    open_output(port or current_output.parameter()).flush()
