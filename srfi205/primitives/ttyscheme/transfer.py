"""What the file transfers in Scheme need: options, reads and writes with a limit, and headers."""

from __future__ import annotations

import errno
import re

from interpreter.data.errors import PosixError, SchemeError, expected
from interpreter.data.types import Bytevector, String, Symbol, Value
from interpreter.ports.input import LATE
from interpreter.ports.matchers import Bytes
from interpreter.ports.port import Port
from interpreter.primitives.arguments import kind
from interpreter.primitives.declare import primitive, pure
from interpreter.primitives.r7rs.input import open_input
from interpreter.primitives.r7rs.output import open_output
from interpreter.system.waiting import FOR_EVER, Deadline
from srfi205.primitives.arguments import options

_LONGEST_NAME = 1000

kind("BlockSize", "128 or 1024", lambda x: type(x) is int and x in (128, 1024))


@primitive("%transfer-options")
def transfer_options(who: Symbol, port: Port, given: list[Value], size: int) -> list[Value]:
    """The time-out, the tries and the block size, which is 0 for a receiver."""
    if not (port.binary and port.input and port.output):
        raise expected("an open port that reads and writes bytes", port)
    table = {"(timeout seconds)": "Seconds", "(tries count)": "Positive"}
    chosen = dict(options(given, table | {"(block-size bytes)": "BlockSize"} if size else table))
    timeout = FOR_EVER if (seconds := chosen.get("timeout", 10)) is None else seconds
    return [timeout, chosen.get("tries", 10), chosen.get("block-size", size)]


@primitive("%gather")
def gather(who: Symbol, port: Port, most: int, seconds: Value) -> Bytevector:
    """So many bytes, or else all that have come in so many seconds."""
    reader = open_input(port)
    found = reader.read(Bytes(most), Deadline(seconds))
    if type(found) is Bytevector:
        return found
    return Bytevector(reader.take(most if found is LATE else 0))


@primitive("%transmit")
def transmit(who: Symbol, port: Port, data: Bytevector, seconds: Value) -> None:
    open_output(port).write_now(data.octets, seconds or None)


@primitive("%give-up")
def give_up(who: Symbol, is_late: bool, message: str) -> None:
    raise PosixError(errno.ETIMEDOUT, "read", message=message) if is_late else SchemeError(message)


@pure("%make-header")
def make_header(who: Symbol, name: str, size: int) -> Bytevector:
    encoded = name.encode(errors="surrogateescape")
    if not 0 < len(encoded) <= _LONGEST_NAME or 0 in encoded:
        raise expected(f"a name of 1 to {_LONGEST_NAME} bytes with no NUL", String(name))
    header = bytearray(b"%b\0%d 0\0" % (encoded, size))  # A date of 0 means that it is unknown.
    return Bytevector(header.ljust(128 if len(header) <= 128 else 1024, b"\0"))


@pure("%parse-header")
def parse_header(header: Bytevector) -> list[Value] | None:
    """The name and the size, which is 0 if the sender does not know it. #f if there is no file."""
    fields = re.match(rb"([^\0]+)\0?([0-9]*)", header.octets)
    return fields and [String(fields[1].decode(errors="surrogateescape")), int(fields[2] or 0)]
