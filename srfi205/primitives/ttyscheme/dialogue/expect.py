"""What `expect` does before it runs a clause: it reads until a pattern matches."""

from __future__ import annotations

import errno
from weakref import WeakKeyDictionary

from interpreter.data.errors import PosixError, SchemeError, expected
from interpreter.data.printer import abbreviate, write
from interpreter.data.types import EOF, FALSE, Bytevector, Char, Pair, String, Symbol, Value, cons
from interpreter.ports.input import Input
from interpreter.ports.output import flush_all
from interpreter.ports.port import Port
from interpreter.primitives.declare import primitive
from srfi205.dialogue import passwords
from srfi205.dialogue.receiving import ENDED, ReplyDeadline, held, receive
from srfi205.dialogue.search import Found, Literal, Pattern, Search
from srfi205.primitives.arguments import Seconds
from srfi205.primitives.ttyscheme.serial.reading import open_input
from srfi205.terminal import scopes

MOST_MEBIBYTES = 32
_SHOWN_BYTES = 200
_PATTERNS = (
    "a regular expression, the eof object, a character, or a string or bytevector that is not empty"
)

_before: WeakKeyDictionary[Port, bytearray] = WeakKeyDictionary()

_unfinished: WeakKeyDictionary[Input, tuple[object, int]] = WeakKeyDictionary()
"""What the last search of a port was for, and how far it got before its time ran out. A loop that
polls would otherwise search the same bytes again and again."""


@primitive("%expect")
def expect(port: Port, seconds: Seconds, has_else: bool, *awaited: Value) -> Value:
    """The number of the clause to run paired with what it is given, or #f for the else clause."""
    reader = open_input(port)
    patterns = [None if value is EOF else _pattern(value) for value in awaited]
    search = Search([pattern for pattern in patterns if pattern])
    question = reader.dropped + reader.position, [pattern.key for pattern in search.patterns]
    if _unfinished and (earlier := _unfinished.pop(reader, None)) and earlier[0] == question:
        search.cleared = earlier[1]
    is_binary = not port.textual or {*map(type, awaited)} == {Bytevector}
    outcome = _read(reader, search, ReplyDeadline(seconds), is_binary)

    if isinstance(outcome, tuple):
        pattern, found = outcome
        _before[port] = reader.take(found.start - reader.position)
        reader.position = found.stop
        return cons(patterns.index(pattern), found.value)
    if outcome == errno.ETIMEDOUT:
        _unfinished[reader] = question, search.cleared
        if has_else:
            return FALSE
        problem = f"the time ran out after {seconds:g} s"
    elif outcome == errno.ENOBUFS:
        problem = f"more than {MOST_MEBIBYTES} MiB came"
    elif EOF in awaited:
        _before[port] = reader.take(len(reader.buffer))
        return cons(awaited.index(EOF), EOF)
    else:
        problem = "the input ended" if outcome == ENDED else "the device vanished"
    names = " or ".join(abbreviate(value, 80) for value in awaited)
    message = (
        f"{problem} while waiting for {names} from {port.name}; {_last_words(reader, is_binary)}"
    )
    raise SchemeError(message) if outcome == ENDED else PosixError(outcome, "read", message=message)


def _pattern(value: Value) -> Pattern:
    if type(value) in (String, Char) and value.text:
        return Literal(value.text.encode(errors="replace"), value)
    if type(value) is Bytevector and value.octets:
        return Literal(bytes(value.octets), value)
    # These are slow to load, and many dialogues have no regular expression.
    from interpreter.primitives.srfi.char_ranges import CharSet, UnicodeSet
    from interpreter.primitives.srfi.regexps import Regexp, to_regexp
    from srfi205.dialogue.expressions import expression

    if type(value) not in (Regexp, Pair, Symbol, CharSet, UnicodeSet):
        raise expected(_PATTERNS, value)
    return expression(to_regexp(value))


def _read(
    reader: Input, search: Search, deadline: ReplyDeadline, is_binary: bool
) -> tuple[Pattern, Found] | int:
    """A match, or else ENDED or the error number that says why there is none."""
    source = reader.source
    if source and source.is_terminal:
        scopes.stop_lingering(source.fd)
    flush_all(files=False)
    is_file = bool(source and source.is_file)
    ending = None
    while True:
        has_ended = ending is not None or not source
        is_cut = is_file and not has_ended
        if match := search.advance(reader.buffer, reader.position, has_ended, is_cut):
            # On a terminal an end of file is an event, which is owed to the next read.
            reader.end_pending |= bool(source) and ending == ENDED and not is_file
            return match
        if has_ended:
            return ending or ENDED
        if held(reader) > MOST_MEBIBYTES << 20:
            return errno.ENOBUFS
        if not deadline.wait_for_more(reader):
            return errno.ETIMEDOUT
        ending = receive(reader, is_binary)


def _last_words(reader: Input, is_binary: bool) -> str:
    start = max(reader.position, len(reader.buffer) - _SHOWN_BYTES)
    if start == len(reader.buffer):
        return "nothing came"
    margin = min(start, max(map(len, passwords.known), default=0))
    data = reader.buffer[start - margin :]
    for begin, end in passwords.places(data):
        data[begin:end] = b"*" * (end - begin)
    del data[:margin]
    shown = Bytevector(data) if is_binary else String(data.decode(errors="replace"))
    return f"the last that came was {write(shown)}"


@primitive("expect-before")
def text_before(port: Port) -> str:
    """The text that came before the latest match of expect on the port, or before its end."""
    return _before.get(port, b"").decode(errors="replace")


@primitive("expect-before-bytes")
def bytes_before(port: Port) -> Bytevector:
    """The bytes that came before the latest match of expect on the port, or before its end."""
    return Bytevector(bytearray(_before.get(port, b"")))
