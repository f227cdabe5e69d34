"""Input (R7RS 6.13.2)."""

from __future__ import annotations

from interpreter.data.errors import expected
from interpreter.data.types import CHARS, EOF, Bytevector, Procedure, Value
from interpreter.ports.input import Input
from interpreter.ports.matchers import LONGEST_CHAR, Bytes, Characters, Line, Unit
from interpreter.ports.port import Port
from interpreter.primitives.arguments import Index, span
from interpreter.primitives.declare import predicate, primitive, pure, quick
from interpreter.runtime.standard_ports import current_input

_CURRENT = object()
_LINE = Line()
_CHAR, _NEXT_CHAR = Unit(is_binary=False, peeks=False), Unit(is_binary=False, peeks=True)
_BYTE, _NEXT_BYTE = Unit(is_binary=True, peeks=False), Unit(is_binary=True, peeks=True)


def open_input(port: Value) -> Input:
    if type(port) is Port and port.input:
        return port.input
    raise expected("an open input port", port)


def text_input(port: Value) -> Input:
    port = port or current_input.parameter()
    if type(port) is Port and port.textual and port.input:
        return port.input
    raise expected("an open textual input port", port)


def binary_input(port: Value) -> Input:
    port = port or current_input.parameter()
    if type(port) is Port and port.binary and port.input:
        return port.input
    raise expected("an open binary input port", port)


@primitive("read")
def read(port: Port | None = None) -> Value:
    """The next datum, or the eof object."""
    from interpreter.reader.plain import read_plain

    source = text_input(port)
    source.require_free()
    if (datum := read_plain(source)) is not None:
        return datum
    from interpreter.reader import parser  # Importing lark takes longer than most scripts run.

    return parser.read(source)


@primitive("read-char")
def read_char(port: Port | None = None) -> Value:
    """The next character, or the eof object."""
    char = text_input(port).read(_CHAR)
    return EOF if char is None else CHARS[char]


@primitive("peek-char")
def peek_char(port: Port | None = None) -> Value:
    """What read-char would return, without consuming it."""
    char = text_input(port).read(_NEXT_CHAR)
    return EOF if char is None else CHARS[char]


def _next_in_buffer(is_text: bool, step: int, checked: Procedure) -> Procedure:
    """Gives an ASCII character, or any byte, that has been read ahead already."""
    values = [CHARS[chr(code)] for code in range(128)] if is_text else list(range(256))

    def procedure(port: Value = _CURRENT) -> Value:
        if port is _CURRENT:
            port = current_input.parameter()
        try:
            reader: Value = (port.textual if is_text else port.binary) and port.input
            value = values[reader.buffer[reader.position]]
        except (AttributeError, IndexError):
            pass
        else:
            if not reader.is_awaited:
                reader.position += step
                return value
        return checked(port)

    return procedure


@primitive("read-line")
def read_line(port: Port | None = None) -> Value:
    """The next line without its ending, or the eof object."""
    return text_input(port).read(_LINE)


@primitive("read-string")
def read_string(k: Index, port: Port | None = None) -> Value:
    """The next k characters, or fewer if the input ends. With none left, the eof object."""
    return text_input(port).read(Characters(k))


@primitive("char-ready?")
def is_char_ready(port: Port | None = None) -> bool:
    """Whether read-char would return without waiting."""
    return text_input(port).is_ready(_NEXT_CHAR, LONGEST_CHAR)


predicate("eof-object?", "the eof object", lambda obj: obj is EOF, inline="a is EOF")


@pure("eof-object")
def eof_object() -> Value:
    """The eof object."""
    return EOF


@primitive("read-u8")
def read_u8(port: Port | None = None) -> Value:
    """The next byte, or the eof object."""
    byte = binary_input(port).read(_BYTE)
    return EOF if byte is None else byte


@primitive("peek-u8")
def peek_u8(port: Port | None = None) -> Value:
    """What read-u8 would return, without consuming it."""
    byte = binary_input(port).read(_NEXT_BYTE)
    return EOF if byte is None else byte


@primitive("u8-ready?")
def is_u8_ready(port: Port | None = None) -> bool:
    """Whether read-u8 would return without waiting."""
    return binary_input(port).is_ready(_NEXT_BYTE, 1)


@primitive("read-bytevector")
def read_bytevector(k: Index, port: Port | None = None) -> Value:
    """The next k bytes, or fewer if the input ends. With none left, the eof object."""
    return binary_input(port).read(Bytes(k))


@primitive("read-bytevector!")
def read_into(
    bytevector: Bytevector, port: Port | None = None, start: Index = 0, end: Index | None = None
) -> Value:
    """Reads into the bytevector from start up to end. Returns the count, or the eof object."""
    got = binary_input(port).read(Bytes(span(bytevector.octets, start, end).stop - start))
    if got is EOF:
        return EOF
    bytevector.octets[start : start + len(got.octets)] = got.octets
    return len(got.octets)


quick("read-char")(lambda checked: _next_in_buffer(True, 1, checked))
quick("peek-char")(lambda checked: _next_in_buffer(True, 0, checked))
quick("read-u8")(lambda checked: _next_in_buffer(False, 1, checked))
