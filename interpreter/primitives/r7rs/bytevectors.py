"""Bytevectors (R7RS 6.9)."""

from __future__ import annotations

from interpreter.data.types import Bytevector, String
from interpreter.primitives.arguments import Byte, Index, copy_into, index, span
from interpreter.primitives.declare import predicate, pure


def octets_of(bytevector: Bytevector, start: int, end: int | None) -> bytearray:
    return bytevector.octets[span(bytevector.octets, start, end)]


predicate("bytevector?", "a bytevector", lambda obj: type(obj) is Bytevector)


@pure("make-bytevector")
def make_bytevector(k: Index, fill: Byte = 0) -> Bytevector:
    """A new bytevector of k bytes."""
    return Bytevector(bytearray([fill]) * k)


@pure("bytevector")
def bytevector(*bytes: Byte) -> Bytevector:
    """A new bytevector of the arguments."""
    return Bytevector(bytearray(bytes))


@pure("bytevector-length", inline="len(a.octets)")
def bytevector_length(bytevector: Bytevector) -> int:
    """The number of bytes."""
    return len(bytevector.octets)


@pure("bytevector-u8-ref", inline="a.octets[b if b >= 0 else None]")
def u8_ref(bytevector: Bytevector, k: Index) -> int:
    """The byte at index k."""
    return bytevector.octets[index(bytevector.octets, k)]


@pure("bytevector-u8-set!", inline="a.octets[b if b >= 0 else None] = c")
def u8_set(bytevector: Bytevector, k: Index, byte: Byte) -> None:
    """Stores the byte at index k."""
    bytevector.octets[index(bytevector.octets, k)] = byte


@pure("bytevector-copy")
def copy(bytevector: Bytevector, start: Index = 0, end: Index | None = None) -> Bytevector:
    """A new bytevector of the bytes from start up to end."""
    return Bytevector(octets_of(bytevector, start, end))


@pure("bytevector-copy!")
def bytevector_copy_into(
    to: Bytevector, at: Index, source: Bytevector, start: Index = 0, end: Index | None = None
) -> None:
    """Copies the source's bytes from start up to end into another bytevector, at an index."""
    copy_into(to.octets, at, octets_of(source, start, end))


@pure("bytevector-append")
def append(*bytevectors: Bytevector) -> Bytevector:
    """A new bytevector of all the bytevectors' bytes."""
    return Bytevector(bytearray().join([each.octets for each in bytevectors]))


@pure("utf8->string")
def utf8_to_string(bytevector: Bytevector, start: Index = 0, end: Index | None = None) -> str:
    """Decodes the bytes from start up to end. Invalid ones give U+FFFD."""
    return octets_of(bytevector, start, end).decode(errors="replace")


@pure("string->utf8")
def string_to_utf8(string: String, start: Index = 0, end: Index | None = None) -> Bytevector:
    """Encodes the characters from start up to end."""
    text = "".join(string.chars[span(string.chars, start, end)])
    return Bytevector(bytearray(text, "utf-8", "surrogateescape"))
