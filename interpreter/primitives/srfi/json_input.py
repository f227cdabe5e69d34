"""Reading JSON (SRFI 180) from a port, or from characters that Scheme supplies one by one."""

from __future__ import annotations

from interpreter.data.errors import expected
from interpreter.data.numbers import Real, to_float
from interpreter.data.types import EOF, Char, Symbol, Value, Vector, cons, make_list, symbol
from interpreter.ports.input import Input
from interpreter.ports.matchers import Parse
from interpreter.primitives.arguments import instances, kind
from interpreter.primitives.declare import constant, primitive, pure
from interpreter.primitives.r7rs.input import text_input
from interpreter.primitives.srfi.json_scanner import (
    ARRAY_END,
    ARRAY_START,
    MORE,
    OBJECT_END,
    OBJECT_START,
    JsonError,
    LimitError,
    Scanner,
    Steps,
)

_LINE_FEED, _RECORD_SEPARATOR = 0x0A, 0x1E


class Reader(Scanner):
    """Gives the events of one value, or one whole record after another."""

    def __init__(self, source: Value, mode: str, max_depth: float, max_length: float) -> None:
        self._port = None if callable(source) else source
        input = text_input(source) if self._port else Input(None)
        super().__init__(input, max_depth, max_length, in_line=mode == "lines")
        self._events = self.events(takes_shortcuts=False) if mode == "events" else None
        self._record = self._next_in_sequence if mode == "sequence" else self._next_value
        self._paused: Steps | None = None
        """What is waiting for Scheme to supply a character."""
        self._is_broken = False
        """The last record failed, and the rest of it has yet to be skipped."""

    def read(self) -> Value:
        if not self._port:
            steps, self._paused = self._events or self._paused or self._record(), None
            if (result := next(steps, EOF)) is MORE:
                self._paused = steps
            return result
        text_input(self._port)  # It may have been closed meanwhile.
        was_broken, parse = self._is_broken, Parse(self.input)
        if self._events:
            return self._advance(self._events, parse)
        try:
            return parse.run(lambda: self._advance(self._record(), parse))
        finally:
            if parse.is_undone:  # The record was cut short, and is left to be read again.
                self._is_broken = was_broken

    def _advance(self, steps: Steps, parse: Parse) -> Value:
        while (result := next(steps, EOF)) is MORE:
            self.has_ended = not parse.more()
        return result

    def _next_value(self) -> Steps:
        self.restart()
        if self._is_broken:
            yield from self.skip_past(_LINE_FEED)
        self._is_broken = True
        value = yield from _assemble(self.events(takes_shortcuts=True))
        self._is_broken = False
        yield value

    def _next_in_sequence(self) -> Steps:
        """RFC 7464 asks a reader to pass over a damaged record."""
        self.restart()
        while (yield from self.skip_past(_RECORD_SEPARATOR)):
            self.restart()
            try:
                yield (yield from _assemble(self.events(takes_shortcuts=True)))
            except LimitError:
                raise
            except JsonError:
                continue


def _assemble(events: Steps) -> Steps:
    """Returns the value that the events describe, or the eof object if there are none."""
    unfinished: list[list[Value]] = [[]]
    for event in events:
        if event is MORE:
            yield MORE
        elif event is ARRAY_START or event is OBJECT_START:
            unfinished.append([])
        elif event is ARRAY_END:
            elements = unfinished.pop()
            unfinished[-1].append(Vector(elements))
        elif event is OBJECT_END:
            parts = unfinished.pop()
            members = zip(parts[::2], parts[1::2], strict=True)
            unfinished[-1].append(make_list([cons(symbol(k.text), v) for k, v in members]))
        else:
            unfinished[-1].append(event)
    return unfinished[0][0] if unfinished[0] else EOF


instances("Reader", "a JSON reader", {Reader})
kind("JsonError", "a JSON error", lambda obj: isinstance(obj, JsonError))
constant(__name__, "%more", MORE, "")


@pure("%json-reader")
def make_reader(who: Symbol, source: Value, mode: Symbol, depth: Real, length: Real) -> Reader:
    """The mode is events, values, lines or sequence."""
    limits = (each if type(each) is int else to_float(each) for each in (depth, length))
    return Reader(source, mode.name, *limits)


@primitive("%json-next")
def next_result(who: Symbol, reader: Reader) -> Value:
    """The next result, or the eof object, or %more if Scheme must supply a character first."""
    return reader.read()


@primitive("%json-supply!")
def supply(who: Symbol, reader: Reader, char: Value) -> None:
    if char is EOF:
        reader.has_ended = True
    elif type(char) is Char:
        reader.input.buffer[:] = char.text.encode("utf-8", "surrogateescape")
        reader.input.position = 0
    else:
        raise expected("a character from the generator", char)


@pure("json-error?")
def is_json_error(obj: Value) -> bool:
    """Whether obj was raised for JSON that is wrong or past a limit, or for what cannot be JSON."""
    return isinstance(obj, JsonError)


@pure("json-error-reason")
def json_error_reason(error: JsonError) -> str:
    """What a JSON error says went wrong, and where."""
    return str(error)
