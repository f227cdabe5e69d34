"""Packets: their fields, by the formats of Python's `struct`, and their framing on a line."""

from __future__ import annotations

import re
import struct

from interpreter.data.errors import SchemeError, expected
from interpreter.data.numbers import to_float
from interpreter.data.types import FALSE, TRUE, Bytevector, String, Value
from interpreter.primitives.arguments import KINDS, Index
from interpreter.primitives.declare import pure

_FIELD = re.compile(r"(\d*)([?a-zA-Z])")
_LONGEST_RUN = 254
_END, _ESCAPE, _ESCAPED_END, _ESCAPED_ESCAPE = b"\xc0", b"\xdb", b"\xdb\xdc", b"\xdb\xdd"
_NOT_SLIP = re.compile(rb"\xc0|\xdb(?![\xdc\xdd])")


def _layout(format: str) -> struct.Struct:
    try:
        return struct.Struct(format)
    except (struct.error, ValueError):
        raise expected('a format of Python\'s struct, such as "<Bh4s"', String(format)) from None


def _to_field(value: Value, order: str, code: str) -> object:
    if code == "?":
        return value is not FALSE
    if code[-1] in "csp":
        octets = value.text.encode() if type(value) is String else KINDS["Bytevector"](value).octets
        field: Value = bytes(octets)
    else:
        field = to_float(KINDS["Real"](value)) if code in "efd" else KINDS["int"](value)
    try:
        [kept] = struct.unpack(order + code, struct.pack(order + code, field))
        if type(field) is not bytes or kept.startswith(field):  # `struct` would cut it short.
            return field
    except (struct.error, OverflowError):
        pass
    raise expected(f"a value that fits the field {code}", value)


@pure("bytevector-pack")
def pack(format: str, *values: Value) -> Bytevector:
    """The values as bytes, laid out by a format of Python's struct, such as "<Bh"."""
    layout, order = _layout(format), format[:1] if format[:1] in "@=<>!" else ""
    runs = [
        (1, count + letter) if letter in "sp" else (int(count or 1), letter)
        for count, letter in _FIELD.findall(format)
        if letter != "x"
    ]
    if (wanted := sum(count for count, _ in runs)) != len(values):
        raise expected(
            f'{wanted} value{"s" * (wanted != 1)} for the format "{format}"', len(values)
        )
    codes = [code for count, code in runs for _ in range(count)]
    fields = [_to_field(value, order, code) for value, code in zip(values, codes, strict=True)]
    return Bytevector(bytearray(layout.pack(*fields)))


@pure("bytevector-unpack")
def unpack(format: str, bytevector: Bytevector, start: Index | None = None) -> list[Value]:
    """The values that bytevector-pack made the bytes of. With a start, more bytes may follow."""
    layout, size = _layout(format), len(bytevector.octets) - (start or 0)
    if size < layout.size or (start is None and size > layout.size):
        raise expected(f'{layout.size} bytes for the format "{format}"', max(size, 0))
    return [_from_field(field) for field in layout.unpack_from(bytevector.octets, start or 0)]


def _from_field(field: Value) -> Value:
    if type(field) is bool:
        return TRUE if field else FALSE
    return Bytevector(bytearray(field)) if type(field) is bytes else field


@pure("cobs-encode")
def cobs_encode(bytevector: Bytevector) -> Bytevector:
    """The bytes in Consistent Overhead Byte Stuffing, which has no zero. Send a zero after them."""
    encoded, runs = bytearray(), bytevector.octets.split(b"\0")
    for number, run in enumerate(runs, 1):
        # A full block stands for no zero, so an empty one follows it unless the packet ends there.
        for start in range(0, len(run) + (number < len(runs) or not run), _LONGEST_RUN):
            block = run[start : start + _LONGEST_RUN]
            encoded += bytes([len(block) + 1]) + block
    return Bytevector(encoded)


@pure("cobs-decode")
def cobs_decode(frame: Bytevector) -> Bytevector:
    """Undoes cobs-encode. Zeros around the frame are ignored, and a damaged one is an error."""
    octets, decoded = frame.octets.rstrip(b"\0"), bytearray()
    at = len(octets) - len(octets.lstrip(b"\0"))
    while at < len(octets):
        end = at + octets[at]
        if not at < end <= len(octets) or 0 in octets[at:end]:
            raise SchemeError("the frame is damaged in the block at index", at)
        decoded += octets[at + 1 : end]
        if end < len(octets) and octets[at] <= _LONGEST_RUN:
            decoded.append(0)
        at = end
    return Bytevector(decoded)


@pure("slip-encode")
def slip_encode(bytevector: Bytevector) -> Bytevector:
    """The bytes as a SLIP frame (RFC 1055), with the byte #xc0 that ends it."""
    escaped = bytevector.octets.replace(_ESCAPE, _ESCAPED_ESCAPE).replace(_END, _ESCAPED_END)
    return Bytevector(escaped + _END)


@pure("slip-decode")
def slip_decode(frame: Bytevector) -> Bytevector:
    """Undoes slip-encode. Any #xc0 around the frame is ignored, and a damaged one is an error."""
    octets = frame.octets.rstrip(_END)
    body = octets.lstrip(_END)
    if damage := _NOT_SLIP.search(octets, len(octets) - len(body)):
        raise SchemeError("the frame is damaged at index", damage.start())
    return Bytevector(body.replace(_ESCAPED_END, _END).replace(_ESCAPED_ESCAPE, _ESCAPE))
