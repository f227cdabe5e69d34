"""Numbers in bytevectors (R6RS libraries, chapter 2), and bytes as hexadecimal text."""

from __future__ import annotations

import math
import struct
import sys

from interpreter.data.errors import SchemeError, expected
from interpreter.data.numbers import to_float
from interpreter.data.types import TYPE_CHECKING, Bytevector, Symbol, Value, char, symbol
from interpreter.ports.port import Port
from interpreter.primitives.arguments import KINDS, Index, Positive, one_of
from interpreter.primitives.declare import primitive, pure
from interpreter.primitives.r7rs.output import put

if TYPE_CHECKING:
    from typing import Literal

    Endianness = Literal["big", "little"]

_HEX_DIGITS = frozenset("0123456789abcdefABCDEF")
_SEPARATORS = str.maketrans(":-,", "   ")
_DUMP_ROW = 16
_VISIBLE = bytes(byte if 32 <= byte < 127 else ord(".") for byte in range(256))

one_of("Endianness", "the symbol big or little", ("big", "little"))


def _field(bytevector: Bytevector, k: int, size: int) -> slice:
    if k + size > (length := len(bytevector.octets)):
        room = f"{size} byte{'s' * (size > 1)}"
        raise expected(f"an index with room for {room} in a bytevector of {length}", k)
    return slice(k, k + size)


def _encode(n: Value, size: int, order: Endianness, signed: bool) -> bytes:
    try:
        if type(n) is int:
            return n.to_bytes(size, order, signed=signed)
    except OverflowError:
        pass
    if size > 8:
        raise expected(f"{'a signed' if signed else 'an unsigned'} integer of {size} bytes", n)
    low = -(1 << 8 * size - 1) if signed else 0
    raise expected(f"an exact integer from {low} to {low + (1 << 8 * size) - 1}", n)


def _encode_float(x: Value, layout: struct.Struct) -> bytes:
    x = to_float(KINDS["Real"](x))
    try:
        return layout.pack(x)
    except OverflowError:  # IEEE 754 rounds to an infinity, where Python refuses.
        return layout.pack(math.copysign(math.inf, x))


def _declare_field(name: str, what: str, code: str) -> None:
    """The accessors of the type with this code in `struct`. A single byte takes no endianness."""
    layouts = {"big": struct.Struct(f">{code}"), "little": struct.Struct(f"<{code}")}
    size, is_float, signed = layouts["big"].size, code in "fd", code.islower()

    def ref(bytevector: Bytevector, k: Index, endianness: Endianness) -> Value:
        return layouts[endianness].unpack(bytevector.octets[_field(bytevector, k, size)])[0]

    def store(bytevector: Bytevector, k: Index, number: Value, endianness: Endianness) -> None:
        if is_float:
            octets = _encode_float(number, layouts[endianness])
        else:
            octets = _encode(number, size, endianness, signed)
        bytevector.octets[_field(bytevector, k, size)] = octets

    def native_ref(bytevector: Bytevector, k: Index) -> Value:
        return ref(bytevector, k, sys.byteorder)

    def native_store(bytevector: Bytevector, k: Index, number: Value) -> None:
        store(bytevector, k, number, sys.byteorder)

    name = f"bytevector-{name}"
    reads, stores = f"The {what} at index k", f"Stores the {what} at index k"
    if size > 1:
        pure(f"{name}-ref", doc=f"{reads}. The endianness is big or little.")(ref)
        pure(f"{name}-set!", doc=f"{stores}. The endianness is big or little.")(store)
        name += "-native"
    order = ", in this machine's byte order" * (size > 1)
    pure(f"{name}-ref", doc=f"{reads}{order}.")(native_ref)
    pure(f"{name}-set!", doc=f"{stores}{order}.")(native_store)


_declare_field("s8", "signed 8-bit integer", "b")
for _bits, _code in (16, "h"), (32, "i"), (64, "q"):
    _declare_field(f"s{_bits}", f"signed {_bits}-bit integer", _code)
    _declare_field(f"u{_bits}", f"unsigned {_bits}-bit integer", _code.upper())
_declare_field("ieee-single", "IEEE 754 single-precision number", "f")
_declare_field("ieee-double", "IEEE 754 double-precision number", "d")


def _declare_any_size(sign: str, what: str, signed: bool) -> None:
    @pure(f"bytevector-{sign}int-ref", doc=f"The {what} of size bytes at index k.")
    def ref(bytevector: Bytevector, k: Index, endianness: Endianness, size: Positive) -> int:
        octets = bytevector.octets[_field(bytevector, k, size)]
        return int.from_bytes(octets, endianness, signed=signed)

    @pure(f"bytevector-{sign}int-set!", doc=f"Stores the {what} n in size bytes at index k.")
    def store(
        bytevector: Bytevector, k: Index, n: int, endianness: Endianness, size: Positive
    ) -> None:
        field = _field(bytevector, k, size)
        bytevector.octets[field] = _encode(n, size, endianness, signed)

    @pure(f"bytevector->{sign}int-list", doc=f"The bytes as a list of {what}s of size bytes each.")
    def to_list(bytevector: Bytevector, endianness: Endianness, size: Positive) -> list[Value]:
        if (length := len(bytevector.octets)) % size:
            raise expected(f"a length that is a multiple of {size}", length)
        return [ref(bytevector, k, endianness, size) for k in range(0, length, size)]

    @pure(f"{sign}int-list->bytevector", doc=f"A bytevector of the {what}s, in size bytes each.")
    def from_list(integers: list[Value], endianness: Endianness, size: Positive) -> Bytevector:
        return Bytevector(bytearray().join(_encode(n, size, endianness, signed) for n in integers))


_declare_any_size("s", "signed integer", signed=True)
_declare_any_size("u", "unsigned integer", signed=False)


@pure("%endianness")
def checked_endianness(name: Endianness) -> Symbol:
    return symbol(name)


@pure("native-endianness")
def native_endianness() -> Symbol:
    """This machine's byte order: the symbol big or little."""
    return symbol(sys.byteorder)


@pure("bytevector=?")
def are_equal(first: Bytevector, second: Bytevector) -> bool:
    """Whether two bytevectors have the same bytes."""
    return first.octets == second.octets


@pure("bytevector-fill!")
def fill(bytevector: Bytevector, byte: int) -> None:
    """Stores the byte, which may be signed, at every index."""
    bytevector.octets[:] = _encode(byte, 1, "big", byte < 0) * len(bytevector.octets)


@pure("bytevector->u8-list")
def to_u8_list(bytevector: Bytevector) -> list[Value]:
    """The bytes as a list."""
    return list(bytevector.octets)


@pure("u8-list->bytevector")
def from_u8_list(bytes: list[Value]) -> Bytevector:
    """A new bytevector of the bytes in a list."""
    return Bytevector(bytearray(map(KINDS["Byte"], bytes)))


@pure("number->hex-string")
def number_to_hex(n: int, digits: Index = 1) -> str:
    """The integer in lower-case hexadecimal, with zeros in front up to so many digits."""
    return "-" * (n < 0) + f"{abs(n):x}".zfill(digits)


@pure("bytevector->hex-string")
def to_hex(bytevector: Bytevector, separator: str = "") -> str:
    """Two lower-case hexadecimal digits for each byte, with the separator between bytes."""
    return bytevector.octets.hex(" ").replace(" ", separator)


@pure("hex-string->bytevector")
def from_hex(text: str) -> Bytevector:
    """The bytes that pairs of hex digits spell. Spaces, colons, hyphens or commas may part them."""
    spaced = text.translate(_SEPARATORS)
    try:
        return Bytevector(bytearray.fromhex(spaced))
    except ValueError:
        raise _not_hex(spaced, text) from None


def _not_hex(spaced: str, text: str) -> SchemeError:
    is_mid_byte = False
    for at, letter in enumerate(spaced):
        if letter in _HEX_DIGITS:
            is_mid_byte = not is_mid_byte
        elif is_mid_byte or not (letter.isascii() and letter.encode().isspace()):
            return expected(f"a hexadecimal digit at index {at}", char(text[at]))
    return SchemeError("the last byte has only one hexadecimal digit")


@primitive("hex-dump")
def hex_dump(bytevector: Bytevector, port: Port | None = None) -> None:
    """Writes the bytes in rows of 16, each with its offset, its hexadecimal and its ASCII."""
    for offset in range(0, len(bytevector.octets), _DUMP_ROW):
        row = bytevector.octets[offset : offset + _DUMP_ROW]
        halves = f"{row[:8].hex(' '):23}  {row[8:].hex(' '):23}"
        put(f"{offset:08x}  {halves}  |{row.translate(_VISIBLE).decode()}|\n", port)
