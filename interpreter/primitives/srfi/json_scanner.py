"""JSON text (RFC 8259) to the events of SRFI 180, taking no byte beyond the end of the value.

The scanner never waits, and never calls Scheme. Its methods are coroutines that yield MORE when
the buffer is empty, and whoever drives them then adds bytes, or sets `has_ended`.
"""

from __future__ import annotations

import json
import re
from codecs import getincrementaldecoder, utf_8_decode
from collections.abc import Container, Generator

from interpreter.data.errors import SchemeError
from interpreter.data.numerals import parse_number
from interpreter.data.printer import abbreviate
from interpreter.data.types import FALSE, NIL, TRUE, Pair, String, Unique, Value, Vector, symbol
from interpreter.ports.input import Input

Steps = Generator[Value, None, Value]

MAX_DEPTH = 200_000
MAX_NUMBER_LENGTH = 100_000

MORE = Unique("#<more>")
NULL = symbol("null")
ARRAY_START, ARRAY_END = symbol("array-start"), symbol("array-end")
OBJECT_START, OBJECT_END = symbol("object-start"), symbol("object-end")

_BLANK = re.compile(rb"[ \t\r\n]*")
_BLANK_IN_LINE = re.compile(rb"[ \t\r]*")
_PLAIN_TEXT = re.compile(rb'[^"\\\x00-\x1f]*')
_NUMBER_PARTS = re.compile(rb"[-+.0-9eE]*")
_NUMBER = re.compile(r"-?(?:0|[1-9][0-9]*)(?:\.[0-9]+)?(?:[eE][-+]?[0-9]+)?")
_LITERALS = {"t": ("true", TRUE), "f": ("false", FALSE), "n": ("null", NULL)}
_ESCAPES = dict(zip('"\\/bfnrt', '"\\/\b\f\n\r\t', strict=True))
_OPENERS = {"[": (ARRAY_START, "]"), "{": (OBJECT_START, "}")}
_CLOSERS = {"]": ARRAY_END, "}": OBJECT_END}

_FIRST_WINDOW = 512
_LONGEST_ESCAPE = len(r"\ud83d\ude00")
_SHORTCUT_FAILURES = 4
"""How often Python's parser may fail on one buffer. With no bound, time could be quadratic."""


class JsonError(SchemeError):
    """Text that is not JSON, or an object that cannot be written as JSON."""


class LimitError(JsonError):
    """JSON that is too long or too deep."""


class Scanner:
    def __init__(self, input: Input, max_depth: float, max_length: float, in_line: bool) -> None:
        self.input = input
        self._max_depth = min(max_depth, MAX_DEPTH)
        self._max_length = max_length
        self._blank = _BLANK_IN_LINE if in_line else _BLANK
        self.restart()

    def restart(self) -> None:
        """Each value has its own count of characters and lines."""
        self._decode = getincrementaldecoder("utf-8")("replace").decode
        self._length = self._line_start = self._failures = 0
        self._line = 1
        self.has_ended = False

    def events(self, takes_shortcuts: bool) -> Steps:
        """Of one value. With shortcuts, a whole array or object may stand in place of its own."""
        closers: list[str] = []
        if not (char := (yield from self._next_token(_BLANK))):
            return
        while True:
            if closers and closers[-1] == "}":
                self._accept(char, '"', "a key in double quotes")
                yield (yield from self._rest_of_string())
                self._accept((yield from self._next_token(self._blank)), ":", "a colon")
                char = yield from self._next_token(self._blank)
            if char not in _OPENERS:
                yield (yield from self._scalar(char))
            elif takes_shortcuts and (whole := self._shortcut(len(closers))):
                yield whole
            else:
                if len(closers) + 1 > self._max_depth:
                    raise self._error(f"nested more than {self._max_depth:,} deep", LimitError)
                self._take(1)
                event, closer = _OPENERS[char]
                closers.append(closer)
                yield event
                if (char := (yield from self._next_token(self._blank))) != closer:
                    continue
            while closers and (char := (yield from self._next_token(self._blank))) == closers[-1]:
                self._take(1)
                yield _CLOSERS[closers.pop()]
            if not closers:
                return
            self._accept(char, ",", f"a comma or {closers[-1]}")
            char = yield from self._next_token(self._blank)

    def skip_past(self, byte: int) -> Steps:
        """Drops all through the next such byte, uncounted. Returns whether there was one."""
        input = self.input
        while (found := input.buffer.find(byte, input.position)) < 0:
            input.position = len(input.buffer)
            input.kept_from = None if input.kept_from is None else input.place
            if not (yield from self._peek()):
                return False
        input.position = found + 1
        return True

    # Tokens

    def _scalar(self, char: str) -> Steps:
        if char == '"':
            self._take(1)
            return (yield from self._rest_of_string())
        if char in _LITERALS:
            word, value = _LITERALS[char]
            for letter in word:
                yield from self._one_of(letter, word)
            return value
        if not (char and char in "-0123456789"):
            raise self._unexpected("a value", char)
        text = yield from self._run(_NUMBER_PARTS, MAX_NUMBER_LENGTH)
        if len(text) > MAX_NUMBER_LENGTH:
            raise self._error(f"a number of over {MAX_NUMBER_LENGTH:,} characters", LimitError)
        if not _NUMBER.fullmatch(text):
            raise self._error(f"{abbreviate(String(text))} is not a number, and ends")
        return parse_number(text)

    def _rest_of_string(self) -> Steps:
        pieces = [(yield from self._run(_PLAIN_TEXT))]
        while (yield from self._one_of('"\\', "the closing quote of a string")) == "\\":
            letter = yield from self._one_of([*_ESCAPES, "u"], "an escape such as \\n")
            if letter == "u":
                digits = ""
                for _ in range(4):
                    digits += yield from self._one_of("0123456789abcdefABCDEF", "a hex digit")
                pieces.append(chr(int(digits, 16)))
            else:
                pieces.append(_ESCAPES[letter])
            pieces.append((yield from self._run(_PLAIN_TEXT)))
        return String(_scalar_values("".join(pieces)))

    # Bytes

    def _peek(self) -> Steps:
        """The next byte as a character, or at the end, the empty string."""
        input = self.input
        while input.position >= len(input.buffer):
            if self.has_ended:
                return ""
            yield MORE
            self._failures = 0
        return chr(input.buffer[input.position])

    def _next_token(self, blank: re.Pattern[bytes]) -> Steps:
        while (char := (yield from self._peek())) <= " " and (size := self._matching(blank)):
            self._take(size)
        return char

    def _one_of(self, chars: Container[str], wanted: str) -> Steps:
        return self._accept((yield from self._peek()), chars, wanted)

    def _accept(self, char: str, chars: Container[str], wanted: str) -> str:
        """Takes the character that comes next, which must be one of these."""
        if not char or char not in chars:
            raise self._unexpected(wanted, char)
        self._take(1)
        return char

    def _run(self, pattern: re.Pattern[bytes], enough: float = float("inf")) -> Steps:
        """The text that a repeated class of bytes matches, however it is split on arrival."""
        pieces, start = [], self._length
        while (yield from self._peek()) and (size := self._matching(pattern)):
            pieces.append(self._take(size))
            if self._length - start > enough:
                break
        return "".join(pieces) + self._decode(b"", True)

    def _matching(self, pattern: re.Pattern[bytes]) -> int:
        match = pattern.match(self.input.buffer, self.input.position)
        return match.end() - match.start() if match else 0

    def _take(self, size: int) -> str:
        text = self._decode(self.input.take(size))
        if self._length + len(text) > self._max_length:
            raise LimitError(f"the JSON is longer than {self._max_length:,} characters")
        if "\n" in text:
            self._line += text.count("\n")
            self._line_start = self._length + text.rindex("\n") + 1
        self._length += len(text)
        return text

    def _error(self, problem: str, kind: type[JsonError] = JsonError) -> JsonError:
        column = self._length - self._line_start + 1
        return kind(f"{problem} at line {self._line}, column {column} of the JSON")

    def _unexpected(self, wanted: str, char: str) -> JsonError:
        ahead = self.input.buffer[self.input.position : self.input.position + 4]
        found = abbreviate(String(ahead.decode(errors="replace")[0])) if char else "the end"
        return self._error(f"expected {wanted}, got {found}")

    # Python's parser is many times faster, but it needs all of the text at once.

    def _shortcut(self, depth: int) -> Value:
        """The array or object that starts here, if it is sound and has all arrived. Else None."""
        buffer, start, size = self.input.buffer, self.input.position, _FIRST_WINDOW
        while self._failures < _SHORTCUT_FAILURES:
            try:
                text = utf_8_decode(buffer[start : start + size])[0]
                parsed, end = _DECODER.raw_decode(text)
                if self._blank is _BLANK_IN_LINE and text.find("\n", 0, end) >= 0:
                    break
                whole = _converted(parsed, self._max_depth - depth)
            except json.JSONDecodeError as error:
                is_cut = error.pos > len(text) - _LONGEST_ESCAPE or "Unterminated" in error.msg
                if not is_cut or start + size >= len(buffer) or len(text) > self._max_length:
                    break
                size *= 8
            except (ValueError, RecursionError):
                break
            else:
                self._take(len(text[:end].encode()))
                return whole
        self._failures += 1
        return None


def _refuse(constant: str) -> None:
    raise ValueError(constant)


_DECODER = json.JSONDecoder(object_pairs_hook=tuple, parse_constant=_refuse)
_CONSTANTS = {True: TRUE, False: FALSE, None: NULL}


def _converted(parsed: Value, room: float) -> Value:
    """What Python's parser made, as Scheme data. `room` is how deep they may be nested."""
    kind = type(parsed)
    if kind is str:
        return String(parsed if parsed.isascii() else _scalar_values(parsed))
    if kind is int or kind is float:
        return parsed
    if kind is not list and kind is not tuple:
        return _CONSTANTS[parsed]
    if room < 1:
        raise ValueError("too deep")
    if kind is list:
        return Vector([_converted(element, room - 1) for element in parsed])
    members: Value = NIL
    for key, value in reversed(parsed):
        member, link = Pair(), Pair()
        member.car = symbol(key if key.isascii() else _scalar_values(key))
        member.cdr = _converted(value, room - 1)
        link.car, link.cdr = member, members
        members = link
    return members


def _scalar_values(text: str) -> str:
    """Joins pairs of surrogates. One on its own is no character, so it becomes U+FFFD."""
    return text.encode("utf-16-le", "surrogatepass").decode("utf-16-le", "replace")
