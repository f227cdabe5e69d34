"""What `expect` does before it runs a clause: it reads until a pattern matches."""

from __future__ import annotations

import errno
from collections.abc import Sequence
from functools import lru_cache

from interpreter.data import secrets
from interpreter.data.errors import PosixError, SchemeError, expected
from interpreter.data.printer import abbreviate, write
from interpreter.data.types import (
    EOF,
    FALSE,
    Bytevector,
    Char,
    Pair,
    String,
    Symbol,
    Value,
    cons,
)
from interpreter.ports.descriptors import Vanished
from interpreter.ports.input import ENDED, FULL, LATE, Input
from interpreter.ports.port import Port
from interpreter.primitives.arguments import Seconds
from interpreter.primitives.declare import primitive
from interpreter.primitives.r7rs.input import open_input
from interpreter.system.waiting import Deadline
from srfi205.dialogue.search import MOST_MEBIBYTES, Literal, Pattern, Search

_SHOWN_BYTES = 200
_PATTERNS = (
    "a regular expression, the eof object, a character, or a string or bytevector that is not empty"
)
_CHANGEABLE = {String, Bytevector, Pair}


@primitive("%expect")
def expect(port: Port, seconds: Seconds, has_else: Value, *awaited: Value) -> Value:
    """The number of the clause to run paired with what it is given, or #f for the else clause."""
    reader = port.input or open_input(port)
    keys = []
    for value in awaited:
        if type(value) is String and type(value.chars) is str:
            keys.append(value.chars)
        else:
            keys.append(frozen(value) if type(value) in _CHANGEABLE else value)
    try:
        search = _search(*keys)
    except TypeError:  # One of them cannot even be a key.
        search = _search.__wrapped__(*keys)
    matcher = search.start(search, reader) if search.start else search
    try:
        outcome = reader.read(matcher, Deadline(seconds))
    except Vanished as error:
        outcome = error.number
    if type(outcome) is tuple:
        number, value, port.before_match = outcome
        return cons(number, value or awaited[number])
    if outcome is LATE and has_else is not FALSE:
        return FALSE
    if outcome not in (LATE, FULL) and EOF in awaited:
        port.before_match = reader.take(reader.held)
        return cons(awaited.index(EOF), EOF)
    came = last_words(reader, search.is_binary or not port.textual)
    raise failure(outcome, seconds, awaited, port.name, came)


def failure(
    outcome: Value, seconds: float | None, awaited: Sequence[Value], name: str, came: str
) -> SchemeError:
    names = " or ".join(abbreviate(value, 80) for value in awaited)
    details = f"while waiting for {names} from {name}; {came}"
    if outcome is ENDED:
        return SchemeError(f"the input ended {details}")
    if outcome is LATE:
        number, problem = errno.ETIMEDOUT, f"the time ran out after {seconds:g} s"
    elif outcome is FULL:
        number, problem = errno.ENOBUFS, f"more than {MOST_MEBIBYTES} MiB came"
    else:
        number, problem = outcome, "the device vanished"
    return PosixError(number, "read", message=f"{problem} {details}")


def frozen(value: Value) -> Value:
    """What a pattern is now, as a key. The program may change it later."""
    if type(value) is String:
        return value.text
    if type(value) is Bytevector:
        return bytes(value.octets) or value
    from interpreter.primitives.srfi.regexps import to_regexp

    return to_regexp(value)


@lru_cache(maxsize=256)
def _search(*keys: Value) -> Search:
    return Search([to_pattern(key) for key in keys], {*map(type, keys)} == {bytes})


def to_pattern(key: Value) -> Pattern:
    if isinstance(key, Pattern):
        return key
    if key is EOF:
        return Pattern()
    key = key.text if type(key) is Char else key
    if type(key) in (str, bytes) and key:
        return Literal(key if type(key) is bytes else key.encode(errors="replace"))
    # These are slow to load, and many dialogues have no regular expression.
    from interpreter.primitives.srfi.char_ranges import CharSet, UnicodeSet
    from interpreter.primitives.srfi.regexps import Regexp, to_regexp
    from srfi205.dialogue.expressions import expression

    if type(key) not in (Regexp, Symbol, CharSet, UnicodeSet):
        raise expected(_PATTERNS, String("") if key == "" else key)
    return expression(to_regexp(key))


def last_words(reader: Input, is_binary: bool) -> str:
    start = max(reader.position, len(reader.buffer) - _SHOWN_BYTES)
    if start == len(reader.buffer):
        return "nothing came"
    margin = min(start, max(map(len, secrets.known), default=0))
    is_sequel = margin == start and reader.dropped > 0
    data = secrets.masked(reader.buffer[start - margin :], is_sequel)[margin:]
    shown = Bytevector(data) if is_binary else String(data.decode(errors="replace"))
    return f"the last that came was {write(shown)}"


@primitive("expect-before")
def text_before(port: Port) -> str:
    """The text that came before the latest match of expect on the port, or before its end."""
    return port.before_match.decode(errors="replace")


@primitive("expect-before-bytes")
def bytes_before(port: Port) -> Bytevector:
    """The bytes that came before the latest match of expect on the port, or before its end."""
    return Bytevector(bytearray(port.before_match))
